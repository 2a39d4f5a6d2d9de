#!/usr/bin/env bash
# Builds the committed source as others get it: as a Meson subproject from a git URL, and from the
# release tarball without the optional parts. Usage: tests/packaged.sh BUILD
set -euo pipefail
build=$1
source=$(cd "$(dirname "$0")/.." && pwd)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cd "$outside"
best='best 0 at 3 4 5 6 7 8 9 10'

mkdir subprojects
cp "$source/examples/maximize.c" .
printf '[wrap-git]\nurl = file://%s\nrevision = head\n' "$source" >subprojects/ttcross.wrap
cat >meson.build <<'END'
project('user', 'c')
ttcross = dependency('ttcross', fallback: 'ttcross', default_options: ['ttcme=false', 'mpi=disabled'])
executable('user', 'maximize.c', dependencies: ttcross)
END
meson setup --wrap-mode=forcefallback -Doptimization=0 user >/dev/null
ninja --quiet -C user
user/user | grep "$best"

rm -rf "$build/meson-dist" # it may hold the tarball of another version
meson dist -C "$build" --no-tests --allow-dirty --formats gztar >/dev/null
tar xf "$build"/meson-dist/ttcross-*.tar.gz
meson setup minimal ttcross-*/ -Dttcme=false -Dmpi=disabled -Dtests=enabled -Doptimization=1 >/dev/null
ninja --quiet -C minimal
minimal/examples/maximize | grep "$best"
meson test -C minimal --print-errorlogs | grep -E '^(Ok|Fail|Timeout)|FAIL|ERROR'
