#!/usr/bin/env bash
# Uses an installed copy as an outsider would: tests/installed.sh PREFIX
set -euo pipefail
prefix=$1
source=$(cd "$(dirname "$0")/.." && pwd)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cp "$source"/examples/* "$outside"
cd "$outside"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

read -ra flags <<<"$(pkg-config --cflags --libs ttcross)"
cc -std=c11 -Wall -Wextra -Werror maximize.c "${flags[@]}" -o maximize
LD_LIBRARY_PATH=$prefix/lib ./maximize | grep 'best 0 at 3 4 5 6 7 8 9 10'

rates=(--beta 1 --gamma 0.5 --epsilon 0.01)
"$prefix/bin/ttcme" simulate --network chain:5 "${rates[@]}" --duration 500 --step 0.1 >chain.csv
"$prefix/bin/ttcme" infer chain.csv "${rates[@]}" --truth chain --json | grep -o '"wrong_links": 0'
