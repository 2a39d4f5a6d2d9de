"""The interpreter keeps its Ctrl-C, its threads, its output, its imports and its locale."""

import locale
import signal
import subprocess
import sys
import threading

import pytest

from ttcross import epidemic

RATES = "beta=1, gamma=0.5, epsilon=0.1"


def python(code, **keywords):
    command = [sys.executable, "-c", "from ttcross.epidemic import *\n" + code]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **keywords)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize(
    "call",
    [
        "sample(study, effective_draws=10**5, sweeps=10**9, report=report)",
        f"loglik(study, network='chain', solver='tt', {RATES})",  # which reports no progress
    ],
)
def test_ctrl_c(call, tmp_path):
    """Another thread says when to send the signal, which it can do only if the lock is free."""
    code = f"""
import signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
report = {str(tmp_path / "report.html")!r}
study = simulate(network="chain:100", {RATES}, duration=10000, step=1)
threading.Timer(0.5, print, ["running"], dict(flush=True)).start()
try:
    {call}
except KeyboardInterrupt:
    after = loglik("clean.csv", network="chain", beta=0.4, gamma=0.3, epsilon=0.08)
    print(round(after.log_likelihood))
"""
    with python(code) as child:
        watchdog = threading.Timer(60, child.kill)
        watchdog.start()
        assert child.stdout.readline() == "running\n"
        child.send_signal(signal.SIGINT)
        rest = child.stdout.read()
        child.wait()
        watchdog.cancel()
    assert (rest, child.returncode) == ("-20\n", 0)
    assert not list(tmp_path.iterdir())


def test_nothing_is_printed_or_imported_unasked():
    code = f"""
import sys
study = simulate(network=[("a", "b")], {RATES}, duration=50, step=1)
repr(fit(study.times, study.states, network=[[0, 1], [1, 0]])), infer(study)
sample(study, network='chain')
assert not {{"pandas", "networkx"}} & set(sys.modules)
"""
    with python(code, stderr=subprocess.STDOUT) as child:
        assert child.communicate()[0] == ""
    assert child.returncode == 0


def test_json_is_printed_on_request(capsys):
    result = epidemic.fit("clean.csv", network="chain", json=True)
    assert capsys.readouterr().out == result.to_json() + "\n"


def test_decimal_comma(tmp_path):
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    except locale.Error:
        pytest.skip("there is no German locale")
    try:
        result = epidemic.sample(
            "clean.csv", network="chain", beta=0.4, draws=tmp_path / "draws.csv"
        )
        assert locale.localeconv()["decimal_point"] == ","
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
    assert result.rates["beta"] == 0.4
    assert len({row.count(",") for row in (tmp_path / "draws.csv").read_text().splitlines()}) == 1
