#!/usr/bin/env bash
# Uses an installed copy as an outsider would, away from the checkout: tests/installed.sh PREFIX
set -euo pipefail
prefix=$1
source=$(cd "$(dirname "$0")/.." && pwd)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cp "$source"/examples/* "$source/tests/wrapper.cpp" "$outside"
cd "$outside"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

# The command runs with no help from the environment.
rates=(--beta 1 --gamma 0.5 --epsilon 0.01)
"$prefix/bin/ttcme" simulate --network chain:6 "${rates[@]}" --duration 500 --step 0.1 >chain.csv
"$prefix/bin/ttcme" infer chain.csv --truth chain --json --output found.dot | grep -o '"wrong_links": 0'
dot -Tplain found.dot | grep -c '^edge' | grep -x 5
for flag in $(for c in simulate fit infer; do "$prefix/bin/ttcme" $c --help; done | grep -o '^  --[a-z-]*'); do
    grep -qF -- "${flag//-/\\-}" "$prefix/share/man/man1/ttcme.1" || { echo "the man page lacks $flag"; exit 1; }
done

export LD_LIBRARY_PATH=$prefix/lib
strict=(-Wall -Wextra -Wpedantic -Werror)

# example PACKAGES EXPECTED FILE COMPILER...
example() {
    local flags
    read -ra flags <<<"$(pkg-config --cflags --libs $1)"
    "${@:4}" "$3" "${flags[@]}" -lm -o example
    ./example | grep -m1 "$2"
}
best='best 0 at 3 4 5 6 7 8 9 10'
awk '/^```$/ { inside = 0 } inside; /^```c$/ { inside = 1 }' "$source/README.md" >readme.c
cmp readme.c maximize.c
example ttcross "$best" readme.c cc -std=c11 "${strict[@]}"
example ttcross 'features 1111100000' tune.c cc -O2
example ttcross 'yield 100.0 from 2 5 1 4 after 300 trials' ask_tell.c cc -std=c11 "${strict[@]}"
./example trials.journal | grep '300 trials, 0 of them from the journal'
./example trials.journal | grep 'from 2 5 1 4 after 300 trials, 300 of them from the journal'
example ttcross 'integral 0.014442[0-9]*, exact 0.014442' integral.c cc
example ttcme '^0-1 0-2 0-3 0-4 0-5 beta' simulator.c cc
example ttcme '^converged: yes' posterior.c cc -std=c11 "${strict[@]}"
example ttcross 'worth 51' lambda.cpp c++ -std=c++17 "${strict[@]}"
example ttcross 'best at 2 7 1 8' maximize.f90 gfortran -ffpe-trap=invalid,zero,overflow
c++ -std=c++17 "${strict[@]}" -pthread wrapper.cpp $(pkg-config --cflags --libs ttcross) -o wrapper
./wrapper
mpicc infer_mpi.c $(pkg-config --cflags --libs ttcross-mpi ttcme) -o infer_mpi
"$source/tools/local-mpiexec" 2 ./infer_mpi chain.csv | xargs | grep -x '1-2 2-3 3-4 4-5 5-6'

for header in "$prefix"/include/ttcross/*; do
    [[ $header == *.hpp ]] || mpicc -std=c11 "${strict[@]}" -I"$prefix/include" -fsyntax-only -x c "$header"
    mpicxx -std=c++17 "${strict[@]}" -DOMPI_SKIP_MPICXX -I"$prefix/include" -fsyntax-only -x c++ "$header"
done
if ldd "$prefix/lib/libttcross.so" "$prefix/lib/libttcme.so" | grep -E 'libmpi|expat|jansson'; then exit 1; fi

# The manual's two recipes for static linking, with no shared ttcross library in reach.
unset LD_LIBRARY_PATH
cp simulator.c program.c
eval "$(grep '^    cc -static program.c' "$source/docs/installing.md")"
./a.out | grep '^0-1'
if readelf -d a.out | grep NEEDED; then exit 1; fi
rm a.out
eval "$(grep '^    cc program.c' "$source/docs/installing.md")"
./a.out | grep '^0-1'
if readelf -d a.out | grep libttc; then exit 1; fi

cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.16)
project(user C)
find_package(ttcross 1.0 REQUIRED COMPONENTS ttcme)
add_executable(user maximize.c)
target_link_libraries(user ttcross::ttcross)
END
cmake -S . -B cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build cmake >/dev/null
cmake/user | grep "$best"
