#!/usr/bin/env bash
# Cross-builds for Windows with MinGW, and runs the tests under Wine. It is too slow for every
# change. Arguments go to `meson test`. It needs Debian, and `tools/setup.sh python wine`.
set -euo pipefail
cd "$(dirname "$0")/.."
host=x86_64-w64-mingw32
build=$PWD/build-wine
fetched=$build/fetched
prefix=$build/prefix # BLAS, LAPACK, CMocka, Expat and Jansson, for Windows
jobs=$(nproc)

# Unpacks Debian's source packages. The lists of sources are kept apart from the system's own.
fetch_sources() (
    mkdir -p "$fetched/lists/partial"
    cd "$fetched"
    # shellcheck disable=SC2016 # apt fills in the fields
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian' |
        sort -u >sources.list
    local apt=(apt-get -qq -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=-
        -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD")
    "${apt[@]}" update
    "${apt[@]}" source "$@"
)

# build_source NAME OPTION...: builds and installs an unpacked source package. Expat keeps its
# sources in a folder of its own name.
build_source() {
    local source
    source=$(echo "$fetched/$1"-*/)
    [[ -f $source/CMakeLists.txt ]] || source+=$1
    cmake -S "$source" -B "$fetched/build-$1" -G Ninja -DCMAKE_SYSTEM_NAME=Windows \
        -DCMAKE_C_COMPILER=$host-gcc-posix -DCMAKE_INSTALL_PREFIX="$prefix" "${@:2}"
    ninja -C "$fetched/build-$1" -j "$jobs" install
}

# SciPy's OpenBLAS calls dgemm_ "scipy_dgemm_", and so on. An import library restores the names.
install_openblas() {
    python3 -m venv "$fetched/python"
    "$fetched/python/bin/pip" install -q --no-deps --platform win_amd64 --only-binary :all: \
        --target "$fetched/wheel" scipy-openblas32==0.3.34.481.6
    cp "$fetched/wheel/scipy_openblas32/lib/scipy_openblas.dll" "$prefix/bin"
    {
        echo EXPORTS
        exports_of "$prefix/bin/scipy_openblas.dll" | sed -n 's/^scipy_\([a-z0-9]*_\)$/\1 == &/p'
    } >"$fetched/openblas.def"
    $host-dlltool -d "$fetched/openblas.def" -D scipy_openblas.dll -l "$prefix/lib/libopenblas.dll.a"
}

exports_of() {
    $host-objdump -p "$1" | sed -n '/Name Pointer\] Table/,/^$/s/^\t\[.*\] //p' | sort
}

if [[ ! -f $prefix/lib/libopenblas.dll.a || ! -f $prefix/lib/pkgconfig/expat.pc ]]; then
    fetch_sources cmocka expat jansson
    build_source cmocka -DWITH_EXAMPLES=OFF >/dev/null
    # Debian's patches to the support for DTDs, which the command does not use, fail under CMake.
    build_source expat -DEXPAT_DTD=OFF -DEXPAT_BUILD_{DOCS,EXAMPLES,TESTS,TOOLS}=OFF >/dev/null
    build_source jansson -DJANSSON_BUILD_DOCS=OFF -DJANSSON_EXAMPLES=OFF \
        -DJANSSON_WITHOUT_TESTS=ON >/dev/null
    install_openblas
fi

cat >"$build/cross.ini" <<END
[binaries]
c = '$host-gcc-posix'
ar = '$host-ar'
strip = '$host-strip'
pkgconfig = 'pkg-config'
exe_wrapper = 'wine'
[properties]
pkg_config_libdir = '$prefix/lib/pkgconfig'
[built-in options]
c_link_args = ['-L$prefix/lib']
[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END

folder_of() { dirname "$(realpath "$($host-gcc-posix -print-file-name="$1")")"; }
WINEPATH="$prefix/bin;$(folder_of libwinpthread-1.dll);$(folder_of libgcc_s_seh-1.dll)"
WINEPATH+=";$build/ttcross/lib/ttcross;$build/ttcross/lib/ttcme"
export WINEPATH WINEPREFIX=$build/wine WINEDEBUG=-all OPENBLAS_NUM_THREADS=1 LC_ALL=C.UTF-8

# One server for all the programs saves seconds on each. It serves this build's prefix alone.
mkdir -p "$WINEPREFIX"
wineserver -p
trap 'wineserver -k' EXIT
wineboot >/dev/null 2>&1

[[ -f $build/ttcross/build.ninja ]] ||
    meson setup "$build/ttcross" --cross-file "$build/cross.ini" --werror -Dtests=enabled \
        -Dcommand=enabled -Dmpi=disabled -Dblas=openblas
ninja --quiet -C "$build/ttcross" -j "$jobs"

for name in ttcross ttcme; do
    diff <(exports_of "$build/ttcross/lib/$name/lib$name-1.dll") \
        <(sed -n 's/^ *\(ttc\w*\);$/\1/p' lib/$name/$name.map | sort)
    echo "lib$name-1.dll exports the public functions, and nothing else"
done

# A program on the static libraries must print what it prints on the DLLs.
$host-gcc-posix -Iinclude examples/simulator.c "$build"/ttcross/lib/{ttcme/libttcme,ttcross/libttcross}.a \
    -L"$prefix/lib" -lopenblas -pthread -o "$build/static.exe"
wine "$build/static.exe" >"$build/static.txt"
wine "$build/ttcross/examples/simulator.exe" | diff "$build/static.txt" -
echo "the static libraries and the DLLs agree"

meson test -C "$build/ttcross" --print-errorlogs -t 3 "$@"

# The command's tests are lines for a POSIX shell, so they run here and call ttcme.exe through Wine.
printf '#!/bin/sh\nexec wine "%s" "$@"\n' "$build/ttcross/tools/ttcme.exe" >"$build/ttcme"
chmod +x "$build/ttcme"
# shellcheck disable=SC2046 # a list of flags
cc -Iinclude -Itests -D_GNU_SOURCE tests/command/test_command.c -o "$build/test_command" \
    $(pkg-config --cflags --libs cmocka jansson) -lm
TTCME=$build/ttcme "$build/test_command"
