#!/usr/bin/env bash
# The ABI guard, for x86-64 Linux. BUILD must have debug information.
#
#     tools/abi.sh check BUILD    fail if a library breaks its baseline in abi/
#     tools/abi.sh update BUILD   write the baselines; for a release, after a check
#     tools/abi.sh prove          show on a small library what the guard passes and fails
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# dump LIBRARY HEADERS. Without debug information only names would be compared.
dump() {
    readelf -S "$1" | grep debug_info >/dev/null || { echo "$1 has no debug information" >&2; return 1; }
    abidw --headers-dir "$2" --drop-private-types --exported-interfaces-only --no-corpus-path \
        --no-comp-dir-path --no-show-locs --no-elf-needed --type-id-style hash "$1"
}

# compare BASELINE LIBRARY HEADERS
compare() { dump "$2" "$3" >"$scratch/new.xml" && abidiff --no-added-syms "$1" "$scratch/new.xml"; }

# sample EDIT: builds a library from the real header and problem.c, edited by a sed script.
sample() {
    mkdir -p "$scratch/include/ttcross"
    sed "$1" "$source/include/ttcross/ttcross.h" >"$scratch/include/ttcross/ttcross.h"
    sed "$1" "$source/lib/ttcross/problem/problem.c" >"$scratch/problem.c"
    cc -g -shared -fPIC -fvisibility=hidden -I"$scratch/include" -I"$source/lib" -I"$source/lib/ttcross" \
        "$scratch/problem.c" "$source/lib/base/error.c" -o "$scratch/sample.so"
}

# expect passes|fails WHAT EDIT
expect() {
    local verdict=passes
    sample "$3"
    compare "$scratch/sample.xml" "$scratch/sample.so" "$scratch/include" >/dev/null || verdict=fails
    echo "the guard $verdict $2"
    [[ $verdict == "$1" ]]
}

if [[ ${1:-} == prove ]]; then
    sample ''
    dump "$scratch/sample.so" "$scratch/include" >"$scratch/sample.xml"
    expect passes 'an added function' '/^size_t ttc_problem_dims/i TTC_API int ttc_new(void) { return 1; }'
    expect passes 'a renamed private field' 's|^#include "problem/problem.h"|#define scalar scalar_renamed\n&|'
    expect fails 'a changed parameter' 's/ttc_problem_create(size_t dims/ttc_problem_create(unsigned dims/'
    expect fails 'a renumbered enum' 's/TTC_ERROR_IO = 6/TTC_ERROR_IO = 60/'
    expect fails 'a removed function' '/^size_t ttc_problem_dims/d'
    exit
fi

for library in ttcross/libttcross ttcme/libttcme mpi/libttcross-mpi; do
    baseline=$source/abi/${library#*/}.xml
    case $1 in
    check) compare "$baseline" "$2/lib/$library.so" "$source/include/ttcross" ;;
    update)
        dump "$2/lib/$library.so" "$source/include/ttcross" >"$scratch/new.xml"
        cp "$scratch/new.xml" "$baseline"
        ;;
    *) exit 2 ;;
    esac
done
