#!/usr/bin/env bash
# Builds with other flags, libraries, linkers and layouts than the default ones. Each must work, or
# be refused with its reason. Usage: tests/builds.sh [CASE...]
# On Debian it needs: cmake liblapack64-dev libmpich-dev lld-16 mpich
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cd "$outside"
best='best 0 at 3 4 5 6 7 8 9 10'
minimal=(-Dttcme=false -Dmpi=disabled -Dtests=disabled -Ddefault_library=shared)

# Shows a command's output only if it fails.
quietly() {
    "$@" >log 2>&1 || { cat log; echo "failed: $*"; exit 1; }
}

# refused REASON COMMAND...: the command fails, and gives the reason.
refused() {
    if "${@:2}" >log 2>&1; then
        echo "not refused: ${*:2}"
        exit 1
    fi
    grep -m1 -e "$1" log || { cat log; echo "not the reason: $1"; exit 1; }
}

# Sets up the smallest build afresh, with these further options.
set_up() {
    rm -rf small
    meson setup small "$source" "${minimal[@]}" "$@"
}

# One build serves several cases: with MPICH, lld 16, and the GNU forms of the C library's functions.
build_unusual() {
    [[ ! -d unusual ]] || return 0
    PATH=/usr/lib/llvm-16/bin:$PATH CC_LD=lld CFLAGS=-D_GNU_SOURCE MPICC=mpicc.mpich \
        quietly meson setup unusual "$source" --werror -Doptimization=0 -Ddefault_library=shared \
        -Dmpi=enabled -Dcommand=enabled -Dtests=enabled
    PATH=/usr/lib/llvm-16/bin:$PATH quietly ninja -j2 -C unusual tools/ttcme tests/test_mpi
}

# install_small OPTION...: installs libttcross alone, compiling it only the first time.
install_small() {
    [[ -d layout ]] || quietly meson setup layout "$source" "${minimal[@]}" -Doptimization=0
    quietly meson configure layout "$@"
    quietly ninja -j2 -C layout
    quietly meson install -C layout --no-rebuild
}

# cmake_user PREFIX: a CMake project finds the package there, builds and runs.
cmake_user() {
    mkdir -p user
    cp "$source/examples/maximize.c" user
    cat >user/CMakeLists.txt <<'EOF'
cmake_minimum_required(VERSION 3.16)
project(user C)
find_package(ttcross REQUIRED PATHS ${WHERE} NO_DEFAULT_PATH)
add_executable(user maximize.c)
target_link_libraries(user ttcross::ttcross)
EOF
    quietly cmake -S user -B user/build -U ttcross_DIR -DWHERE="$outside/$1"
    quietly cmake --build user/build
    user/build/user | grep "$best"
}

# cmake_finds PREFIX VERSION [OPTION...]: whether CMake accepts the package there for that version.
cmake_finds() {
    rm -rf finder
    mkdir finder
    cat >finder/CMakeLists.txt <<EOF
cmake_minimum_required(VERSION 3.19)
project(finder NONE)
find_package(ttcross $2 REQUIRED PATHS "$outside/$1" NO_DEFAULT_PATH)
EOF
    cmake -S finder -B finder/build "${@:3}"
}

case_fast_math() {
    for flag in -ffast-math -Ofast -ffinite-math-only; do
        CFLAGS="-g $flag" refused "remove $flag from CFLAGS" set_up
    done
    LDFLAGS=-ffast-math refused 'remove -ffast-math from LDFLAGS' set_up
    CC='cc -Ofast' refused 'remove -Ofast from CC' set_up

    # Set-up cannot see a parent project's global flags, so the compiler must stop.
    mkdir -p parent/subprojects
    ln -s "$source" parent/subprojects/ttcross
    cat >parent/meson.build <<'EOF'
project('parent', 'c', default_options: 'default_library=shared')
add_global_arguments('-ffinite-math-only', language: 'c')
subproject('ttcross', default_options: ['ttcme=false', 'mpi=disabled'])
EOF
    quietly meson setup parent/build parent -Doptimization=0
    refused 'needs IEEE arithmetic' ninja -j2 -C parent/build ../subprojects/ttcross/lib/base/dense.c^
}

case_blas() {
    local wide='64-bit integers are not supported'
    refused "$wide" set_up -Dblas=blas64 -Dlapack=lapack64
    refused "$wide" set_up -Dblas=blas64 -Dlapack=lapack
    refused "$wide" set_up -Dlapack=lapack64
    refused "'misspelt' not found" set_up -Dblas=misspelt -Dlapack=lapack

    # The name need not give the width away.
    mkdir renamed
    printf 'Name: a\nDescription: a\nVersion: 1\nRequires: lapack64 blas64\n' >renamed/algebra.pc
    PKG_CONFIG_PATH=$outside/renamed refused "$wide" set_up -Dblas=algebra

    # A cross build cannot run them.
    cat >cross.ini <<'EOF'
[binaries]
c = 'cc'
ar = 'ar'
pkgconfig = 'pkg-config'
[properties]
needs_exe_wrapper = true
EOF
    refused "$wide" set_up --cross-file cross.ini -Dblas=blas64 -Dlapack=lapack64
}

case_mpich() {
    build_unusual
    readelf -d unusual/lib/mpi/libttcross-mpi.so | grep -o 'libmpich\.so'
    MPIEXEC=mpiexec.mpich quietly timeout 120 "$source/tools/local-mpiexec" 2 unusual/tests/test_mpi
    refused 'do not link an MPI program' set_up -Dmpi=auto -Dmpicc=false

    # As after `module load mpich`, where Open MPI is installed too.
    mkdir module
    ln -s "$(command -v mpicc.mpich)" module/mpicc
    PATH=$outside/module:$PATH quietly set_up -Dmpi=enabled
    grep -o -e -lmpich small/meson-private/ttcross-mpi.pc
}

case_lld() {
    build_unusual
    readelf -p .comment unusual/lib/ttcross/libttcross.so | grep -o 'LLD 16'
    nm -D unusual/lib/ttcross/libttcross.so | grep -o 'ttc_maximize@@TTCROSS_1.0'
    nm -D unusual/lib/ttcme/libttcme.so | grep -o 'ttcme_data_create@@TTCME_1.0'
    nm -D unusual/lib/mpi/libttcross-mpi.so | grep -o 'ttc_mpi_distribute@@TTCROSS_MPI_1.0'
}

case_gnu_source() {
    build_unusual
    refused 'No such file or directory' unusual/tools/ttcme infer absent.csv
}

case_cmake() {
    install_small --prefix="$outside/merged/usr" --libdir=lib --includedir=include
    ln -s usr/lib merged/lib
    cmake_user merged

    local version
    version=$(PKG_CONFIG_PATH=merged/lib/pkgconfig pkg-config --modversion ttcross)
    for wanted in '' 0.1 "$version EXACT" "0.1...$version" "$version...<99"; do
        quietly cmake_finds merged "$wanted"
    done
    for wanted in 99 '0.1...<1.0' 0.1...0.9 "0.1...<$version" 98...99; do
        refused 'considered but not accepted' cmake_finds merged "$wanted"
    done
    refused 'for pointers of' cmake_finds merged '' -DCMAKE_SIZEOF_VOID_P=2

    # The tree is moved, and then its library folder alone, which leaves a link behind.
    mv merged/usr moved
    mv moved/lib elsewhere
    ln -s ../elsewhere moved/lib
    cmake_user moved
    rm elsewhere/libttcross.so
    refused 'the library of ttcross is not in' cmake_finds moved ''
    rm -r moved/include
    refused 'the headers of ttcross are not in' cmake_finds moved ''

    install_small --prefix="$outside/split" --includedir="$outside/headers"
    cmake_user split
    install_small --prefix="$outside/main" --includedir=include --libdir="$outside/apart/lib"
    cmake_user apart
}

# The installed command finds its libraries from a folder that is not directly in the prefix.
case_bindir() {
    build_unusual
    (
        PATH=/usr/lib/llvm-16/bin:$PATH
        quietly meson configure unusual --prefix="$outside/deep" --bindir=libexec/ttcross \
            -Dtests=disabled -Dmpi=disabled
        quietly ninja -j2 -C unusual
        quietly meson install -C unusual --no-rebuild
    )
    rm -r unusual
    ldd deep/libexec/ttcross/ttcme | grep -o "libttcme.* => $outside/deep"
}

[[ $# -gt 0 ]] || set -- fast_math blas mpich lld gnu_source bindir cmake
for name in "$@"; do
    echo "-- $name"
    "case_$name"
done
