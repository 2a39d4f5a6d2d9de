#!/usr/bin/env bash
# Cross-builds for AArch64 and runs the tests under qemu. It is too slow for every change.
# On Debian it needs: gcc-aarch64-linux-gnu qemu-user, and, for the foreign architecture arm64,
# libblas-dev liblapack-dev libcmocka-dev. SYSROOT may name a folder in which those were unpacked.
set -euo pipefail
cd "$(dirname "$0")/.."
build=build-aarch64
root=${SYSROOT:-}
libs=$root/usr/lib/aarch64-linux-gnu
path=$libs:$libs/blas:$libs/lapack:/usr/aarch64-linux-gnu/lib
mkdir -p $build
cat >$build/cross.ini <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
ar = 'aarch64-linux-gnu-ar'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu']
[properties]
pkg_config_libdir = '$libs/pkgconfig'
[built-in options]
c_link_args = ['-L$libs', '-L$libs/blas', '-L$libs/lapack', '-Wl,-rpath,$path']
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
meson setup $build --cross-file $build/cross.ini --werror -Dtests=enabled -Dmpi=disabled \
    -Dcommand=disabled -Dblas=blas -Dlapack=lapack
ninja --quiet -C $build
echo "NEON multiply-adds in the kernel:"
aarch64-linux-gnu-objdump -d $build/lib/ttcme/libttcme-kernel0.a | grep -c 'fmla.*\.2d'
LD_LIBRARY_PATH=$path meson test -C $build --print-errorlogs -t 10 "$@"
