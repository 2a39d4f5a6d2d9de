#!/usr/bin/env bash
# Checks the R package outside the checkout, against installed libraries, and runs the examples of
# docs/r.md, which must print what the page shows.
#
#     tests/r_package.sh PREFIX
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
prefix=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

unset LD_LIBRARY_PATH
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig TTCME=$prefix/bin/ttcme
R CMD build "$source/bindings/r" >build.log 2>&1 || { cat build.log; exit 1; }
tar -xzf ttcross_*.tar.gz

# refuses WORDS: configure fails, and says so, when it sees only the libraries described in fake/.
refuses() {
    if (cd ttcross && PKG_CONFIG_PATH='' PKG_CONFIG_LIBDIR=$scratch/fake ./configure) 2>refusal; then
        echo "configure should have said: $1" >&2
        return 1
    fi
    grep -q "$1" refusal
}
mkdir fake
refuses 'cannot find libttcme'
printf 'Name: ttcme\nDescription: An old release\nVersion: 1.0.0\n' >fake/ttcme.pc
refuses 'version 1.0.0, which is too old'

# The PDF manual needs LaTeX. Without it, the pages are still parsed, checked and turned into LaTeX.
Rscript -e 'for (page in Sys.glob("ttcross/man/*.Rd")) {
    found <- tools::checkRd(page, encoding = "UTF-8")
    tools::Rd2latex(page, "page.tex", encoding = "UTF-8")
    print(found)
    stopifnot(length(found) == 0, length(tools::showNonASCIIfile("page.tex")) == 0)
}'

# The check would otherwise ask CRAN for its index.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$scratch/repository'))" >profile.R
echo 'CFLAGS = -O1 -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wvla -Werror' >Makevars
R_PROFILE_USER=$scratch/profile.R R_MAKEVARS_USER=$scratch/Makevars _R_CHECK_TESTS_NLINES_=0 \
    R CMD check --no-manual ttcross_*.tar.gz >check.log 2>&1 || true
if ! grep -E '^Status: (OK|[0-9]+ NOTEs?)$' check.log; then
    cat ttcross.Rcheck/00install.out check.log
    exit 1
fi
grep -A 10 'NOTE$' check.log || true
grep 'FAIL' ttcross.Rcheck/tests/testthat.Rout | tail -n 1

awk '/^```/ { inside = ($0 == "```r"); next } inside' "$source/docs/r.md" >examples.R
[[ -s examples.R ]]
R_LIBS=$scratch/ttcross.Rcheck Rscript examples.R >examples.log 2>&1 || { cat examples.log; exit 1; }
sed -n 's/^#> \{0,1\}//p' examples.R | diff -b - examples.log
echo "the examples of docs/r.md print what it shows"
