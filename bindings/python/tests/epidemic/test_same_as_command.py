"""The five functions give the command's numbers, from files and from frames."""

import inspect
import io
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ttcross import epidemic

RATES = {"beta": 0.4, "gamma": 0.3, "epsilon": 0.08}
HOUSES = {"group": "house", "network": "complete", "sensitivity": 0.8, "specificity": 0.99}
SHORT = {"seed": 3, "sweeps": 300, "chains": 2}

pytestmark = pytest.mark.filterwarnings("ignore::ttcross.epidemic.StudyWarning")


def assert_same(ours, theirs):
    if isinstance(theirs, dict):
        assert list(ours) == list(theirs)
        for key in theirs.keys() - {"seconds"}:
            assert_same(ours[key], theirs[key])
    elif isinstance(theirs, list):
        for a, b in zip(ours, theirs, strict=True):
            assert_same(a, b)
    elif isinstance(theirs, float):
        assert ours == pytest.approx(theirs, rel=1e-13)
    else:
        assert ours == theirs


@pytest.mark.parametrize("command", ["simulate", "loglik", "fit", "infer", "sample"])
def test_keywords_are_the_flags(ttcme, command):
    flags = set(re.findall(r"^  --([a-z-]+)", ttcme(command, "--help"), re.MULTILINE))
    function = getattr(epidemic, command)
    keywords = set(inspect.signature(function).parameters) - {"data", "states", "times"}
    assert keywords == {flag.replace("-", "_") for flag in flags}
    assert all(f"\n{keyword}: " in function.__doc__ for keyword in keywords)


@pytest.mark.parametrize("as_frame", [False, True])
@pytest.mark.parametrize(
    ("command", "file", "keywords"),
    [
        ("loglik", "clean.csv", {"network": "links.graphml", **RATES}),
        ("loglik", "row-per-animal.csv", {"network": "chain", **RATES}),
        ("loglik", "columns/remarks.csv", {"network": "chain", "ignore": "Remarks", **RATES}),
        ("fit", "models/households.csv", {"first": "stationary", **HOUSES}),
        ("fit", "columns/cohort.csv", {"network": "empty"}),
        (
            "infer",
            "clean.csv",
            {"probabilities": True, "truth": "chain", "threads": 1, **RATES},
        ),
        ("infer", "models/sis/tests.csv", {"group": "house", "sensitivity": 0.85, **RATES}),
        ("sample", "clean.csv", {"truth": "ring", **SHORT}),
        ("sample", "models/sis/tests.csv", {**HOUSES, **SHORT}),
    ],
)
def test_result(ttcme, command, file, keywords, as_frame):
    expected = json.loads(ttcme(command, file, "--json", **keywords))
    result = getattr(epidemic, command)(pd.read_csv(file) if as_frame else file, **keywords)
    expected["notes"] = [n.replace(file, "<data>") if as_frame else n for n in expected["notes"]]
    assert_same(json.loads(result.to_json()), expected)
    assert all(getattr(result, key) is not None for key in expected)
    assert result.rates == result.to_dict()["rates"]


@pytest.mark.parametrize(
    "keywords",
    [
        {"network": "chain:4", "step": 0.1},
        {"network": "ring:3", "step": 2, "repeats": 3, "missed": 0.2, "model": "seir", "sigma": 1},
        {"network": "complete:3", "step": 1, "groups": 12, "sensitivity": 0.8, "missed": 0.1},
        {"network": "links.graphml", "step": 1, "groups": 2, "repeats": 2, "group": "pen"},
    ],
)
def test_simulate(ttcme, tmp_path, keywords):
    keywords = {"duration": 10, "seed": 5, **RATES, **keywords}
    printed = ttcme("simulate", **keywords)
    study = epidemic.simulate(**keywords)
    study.to_csv(tmp_path / "study.csv")
    expected = pd.read_csv(io.StringIO(printed))
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "study.csv"), expected)
    assert pd.DataFrame(study).shape == study.to_pandas().shape == expected.shape

    model = {k: v for k, v in keywords.items() if k in ("network", "model", "sigma", "sensitivity")}
    groups = {"group": study.group} if study.group else {}
    theirs = json.loads(
        ttcme("loglik", tmp_path / "study.csv", "--json", **model, **groups, **RATES)
    )
    ours = epidemic.loglik(study, **model, **RATES)
    assert ours.log_likelihood == pytest.approx(theirs["log_likelihood"], rel=1e-13)


def test_files_and_arrays_of_sample(ttcme, tmp_path):
    names = {"draws": "d.csv", "infected_chances": "c.csv", "output": "n.graphml"}
    ours = {key: tmp_path / name for key, name in names.items()}
    theirs = {key: tmp_path / f"their-{name}" for key, name in names.items()}
    keywords = {"sensitivity": 0.9, **SHORT}
    ttcme("sample", "row-per-animal.csv", **keywords, **theirs)
    result = epidemic.sample("row-per-animal.csv", **keywords, **ours, report=tmp_path / "r.html")
    assert all(ours[key].read_bytes() == theirs[key].read_bytes() for key in names)
    assert "<svg" in (tmp_path / "r.html").read_text("utf-8")

    draws = pd.read_csv(theirs["draws"])
    assert list(result.draws) == list(draws.columns[3:])
    np.testing.assert_allclose(result.draws["gamma"][1], draws["gamma"][draws[".chain"] == 2])
    chances = pd.read_csv(theirs["infected_chances"], parse_dates=["time"])
    pd.testing.assert_frame_equal(
        pd.DataFrame(result.infected_chances), chances, check_dtype=False, rtol=1e-3
    )


def model_cases():
    return [line.split("\t") for line in Path("models/expected.tsv").read_text().splitlines()[1:]]


def test_models_against_independent_values():
    for case, expected, flags in model_cases():
        keywords = {"effect": []}
        for flag in flags.removeprefix("--").split(" --"):
            name, _, value = flag.partition(" ")
            keywords[name] = [*keywords[name], value] if name == "effect" else value or True
        frames = [pd.read_csv(f"models/{case}/{name}.csv") for name in ("tests", "links")]
        result = epidemic.loglik(frames[0], network=frames[1], **keywords)
        assert result.log_likelihood == pytest.approx(float(expected), abs=1e-6), case


def test_fits_against_independent_values():
    pen = epidemic.fit(pd.read_csv("pen20.csv"), network="complete")
    assert pen.log_likelihood == pytest.approx(-107.382335, abs=1e-5)
    assert pen.rates == pytest.approx({"beta": 0.04716, "gamma": 0.18975, "epsilon": 0.01837}, 1e-3)
    cohort = epidemic.fit(pd.read_csv("columns/cohort.csv"), network="empty", group="person")
    assert cohort.log_likelihood == pytest.approx(-50.298417, abs=1e-5)
    assert np.isnan(cohort.rates["beta"])
    assert "left out" in repr(cohort)
