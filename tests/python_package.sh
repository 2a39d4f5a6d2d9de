#!/usr/bin/env bash
# Installs the Python package as users do, outside the checkout, and runs its tests and its page.
# The sdist and the git URL hold what is committed.
#
#     tests/python_package.sh PYTHON    a Python with the packages of .ci/requirements.txt
#
# TTCME is the full path of the command, with which the package's numbers are compared.
set -euo pipefail
python=$1
: "${TTCME:?must name the command}"
source=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The three builds are of the same sources in different folders, so they share their objects.
export CC="ccache ${CC:-cc}" CCACHE_BASEDIR=$scratch TMPDIR=$scratch PIP_DISABLE_PIP_VERSION_CHECK=1

# The wheel is built from the sdist.
"$python" -m build --outdir dist "$source" >build.log 2>&1 || { tail -n 50 build.log; exit 1; }

# check NAME REQUIREMENT: installs into a new environment, which gets only what the package asks for.
check() {
    "$python" -m venv --without-pip "$1"
    "$python" -m pip --python "$1/bin/python" install -q --no-compile --no-cache-dir "$2"
    "$1/bin/python" "$source/bindings/python/tests/run_installed.py"
}
check wheel dist/*.whl
check sdist dist/*.tar.gz
check git "git+file://$source@$(git -C "$source" rev-parse HEAD)"

nm -D --defined-only wheel/lib/*/site-packages/ttcross/_core.abi3.so | awk '{ print $3 }' |
    diff - <(echo PyInit__core)

"$python" -m pip install -q --no-deps --target package dist/*.whl
export PYTHONPATH=$scratch/package PYTHONDONTWRITEBYTECODE=1
"$python" -X dev -m pytest -q -p no:cacheprovider "$source/bindings/python/tests"
"$python" "$source/bindings/python/tests/run_page.py" "$source/docs/python.md"
