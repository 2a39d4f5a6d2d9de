#!/bin/sh
# Makes sure that what the project needs is there: on Debian and Ubuntu by installing what is
# missing, and elsewhere by listing it.
#
#     tools/setup.sh [python] [ci] [wine]
set -eu

missing=
# need PACKAGE COMMAND...: the Debian package is missing if the command fails.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}
has_lapack() { pkg-config --exists openblas || pkg-config --exists blas lapack; }
installed() { dpkg-query -W -f '${Status}' "$1" | grep -q 'ok installed'; }

# shellcheck disable=SC2086 # CC may be several words, as in "ccache gcc"
need build-essential ${CC:-cc} --version
need meson command -v meson
need ninja-build command -v ninja
need pkg-config command -v pkg-config
need libopenblas-dev has_lapack
need libjansson-dev pkg-config --exists jansson
need libexpat1-dev pkg-config --exists expat
need libcmocka-dev pkg-config --exists cmocka

for extra in "$@"; do
    case $extra in
    python) need python3-venv python3 -c 'import ensurepip' ;;
    ci)
        for name in abigail-tools clang clang-format clang-tidy cmake doxygen gfortran git graphviz \
            libblas-dev libclang-rt-dev liblapack-dev libopenmpi-dev locales openmpi-bin; do
            need "$name" installed "$name"
        done
        # Debian ranks MPICH below Open MPI, so mpicc and mpiexec stay those of Open MPI.
        for name in liblapack64-dev libmpich-dev lld-16 mpich; do
            need "$name" installed "$name"
        done
        for name in r-base-dev r-cran-lintr r-cran-testthat; do
            need "$name" installed "$name"
        done
        need ccache installed ccache
        need python3-dev installed python3-dev
        need gcc-mingw-w64-x86-64-posix installed gcc-mingw-w64-x86-64-posix
        ;;
    wine)
        for name in cmake dpkg-dev gcc-mingw-w64-x86-64-posix wine wine64; do
            need "$name" installed "$name"
        done
        ;;
    *)
        echo "usage: tools/setup.sh [python] [ci] [wine]" >&2
        exit 2
        ;;
    esac
done

[ -n "$missing" ] || exit 0
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-env}" >/dev/null; then
    echo "Please install these, or your system's equivalents:$missing" >&2
    exit 1
fi
echo "Installing missing packages with ${as_root:+sudo }apt-get:$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
