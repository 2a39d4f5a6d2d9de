"""maximize(), minimize() and Search, against brute force."""

import itertools
import math
import pickle
from types import SimpleNamespace

import numpy as np
import pytest

import ttcross
from ttcross import Linear

TABLE = np.random.default_rng(1).normal(size=(4, 5, 3))
TENS = {"a": [10, 20], "b": [10, 20]}
MODELS = {"model": ["tree", "svm"], "depth": [2, 4, 8], "kernel": ["rbf", "poly"], "degree": [2, 3]}
CONDITIONS = {
    "degree": {"kernel": "poly"},
    "kernel": {"model": ["svm"]},
    "depth": {"model": "tree"},
}


def lookup(x):
    return TABLE[tuple(x)]


def bowl(x):
    return -float(((x - np.arange(len(x))) ** 2).sum())


def visited(space, **options):
    """Every point that an exhaustive run evaluates."""
    points = []
    result = ttcross.maximize(lambda point: points.append(point) or 0, space, 2000, **options)
    assert result.stop in ("exhausted", "stalled")
    return points


@pytest.mark.parametrize("method", ["auto", "greedy", "maxvol"])
def test_finds_both_ends_of_a_table(method):
    for run, pick in (ttcross.maximize, np.argmax), (ttcross.minimize, np.argmin):
        result = run(lookup, TABLE.shape, budget=1e3, method=method)
        assert result.index == np.unravel_index(pick(TABLE), TABLE.shape) == tuple(result.point)
        assert result.value == TABLE[result.index]


def test_result_accounts_for_the_run():
    kept = []
    result = ttcross.maximize(lambda x: kept.append(x) or bowl(x), [9] * 6, 80, best_count=5)
    values = [bowl(x) for x in kept]
    assert (result.evaluations, result.stop) == (80, "budget")
    assert len({tuple(x) for x in kept}) == 80
    assert [value for _, value in result.best] == sorted(values, reverse=True)[:5]
    assert all(bowl(point) == value for point, value in result.best)
    records = [(i + 1, v) for i, v in enumerate(values) if v > max(values[:i], default=-math.inf)]
    assert result.history == records
    assert pickle.loads(pickle.dumps(result)) == result
    assert "evaluations=80, stop='budget'" in repr(result)


def test_seed_decides_the_run():
    one, same, other = (ttcross.maximize(bowl, [30] * 6, 40, seed=seed) for seed in (1, 1, 2))
    assert one == same != other


@pytest.mark.parametrize(
    "f",
    [
        lambda p: -abs(p["rate"] - 0.1) - (p["kind"] != "b"),
        lambda rate, kind: -abs(rate - 0.1) - (kind != "b"),
        lambda kind, rate=5: -abs(rate - 0.1) - (kind != "b"),
        lambda *, rate, kind: -abs(rate - 0.1) - (kind != "b"),
        lambda **p: -abs(p["rate"] - 0.1) - (p["kind"] != "b"),
        lambda rate: -abs(rate["rate"] - 0.1) - (rate["kind"] != "b"),
    ],
)
def test_named_space_as_dict_or_keywords(f):
    result = ttcross.maximize(f, {"rate": np.array([0.01, 0.1, 1]), "kind": ("a", "b", None)})
    assert result.point == {"rate": 0.1, "kind": "b"}
    assert (result.index, type(result.point["rate"])) == ((1, 1), float)


def test_strings_are_unordered():
    def order(values, **options):
        search = ttcross.Search({"a": values, "b": range(40)}, 60, **options)
        asked = []
        for point in search:
            asked.append((int(point["a"]), point["b"]))
            search.tell(point, -abs(asked[-1][0] - 7) - abs(point["b"] - 9))
        return asked

    words = order([str(i) for i in range(30)])
    assert words == order(range(30), unordered=["a"]) != order(range(30))


def test_conditions_leave_out_what_does_not_matter():
    expected = [{"model": "tree", "depth": depth} for depth in (2, 4, 8)]
    expected += [{"model": "svm", "kernel": "rbf"}]
    expected += [{"model": "svm", "kernel": "poly", "degree": degree} for degree in (2, 3)]
    assert sorted(visited(MODELS, conditions=CONDITIONS), key=str) == sorted(expected, key=str)

    def f(model, depth, kernel, degree=1):
        assert (depth is None, kernel is None) == (model == "svm", model == "tree")
        return degree

    assert ttcross.maximize(f, MODELS, conditions=CONDITIONS).point == expected[-1]


@pytest.mark.parametrize(
    ("values", "low", "high"),
    [
        (range(10, 0, -2), 17, 24),
        ([1, 2, 4, 8, 16], 7, 20),
        (np.linspace(0.1, 0.9, 9), 1.5, 1.5),
        ([1000.1, 1000.2, 1000.3], 4000.8, 4000.8),
        ([0.1, 0.2, 0.7], 0.6, 0.6),
    ],
)
def test_linear_constraints_are_over_values(values, low, high):
    points = visited(
        dict.fromkeys("abc", values), constraints=Linear({"a": 1, "b": 2, "c": 1}, low, high)
    )
    every = itertools.product(values, repeat=3)
    expected = {(a, b, c) for a, b, c in every if low - 1e-9 <= a + 2 * b + c <= high + 1e-9}
    assert {tuple(point.values()) for point in points} == expected


def test_idle_variable_adds_nothing_to_a_sum():
    space = {"on": [False, True], "extra": [3, 4], "base": range(6)}
    points = visited(
        space, conditions={"extra": {"on": True}}, constraints=Linear([0, 1, 1], high=3)
    )
    expected = [(False, base) for base in range(4)] + [(True, 3, 0)]
    assert sorted(tuple(point.values()) for point in points) == expected


def test_constraints_combine():
    as_scipy_has_it = SimpleNamespace(A=np.ones((1, 6)), lb=3, ub=3)
    points = visited([2] * 6, constraints=[as_scipy_has_it, lambda x: x[0] != x[1]])
    expected = [x for x in itertools.product((0, 1), repeat=6) if sum(x) == 3 and x[0] != x[1]]
    assert sorted(map(tuple, points)) == expected


def test_permutations():
    points = visited(dict.fromkeys("wxyz", tuple("ABCD")), permutations=[list("wxyz")])
    assert sorted(tuple(p.values()) for p in points) == list(itertools.permutations("ABCD"))


def test_starts_and_known_results():
    space, seen = {"a": [0.1, 0.2, 0.1 * 3], "b": [(1,), [2], {"c": 3}]}, []
    result = ttcross.maximize(
        lambda p: seen.append(p) or 0,
        space,
        starts=[{"a": 0.2, "b": [2]}],
        known=[({"a": 0.3, "b": {"c": 3}}, 7)],
    )
    assert seen[0] == {"a": 0.2, "b": [2]}
    assert (result.value, result.index, len(seen)) == (7, (2, 2), 8)


def test_limits_end_the_run():
    assert ttcross.maximize(bowl, [9] * 6, target=-3).stop == "target"
    assert ttcross.maximize(bowl, [99] * 60, math.inf, max_seconds=0.05).stop == "time"
    result = ttcross.maximize(bowl, [9] * 6, callback=lambda so_far: so_far.evaluations == 7)
    assert (result.stop, result.evaluations) == ("request", 7)
    assert ttcross.maximize(bowl, [9] * 6, callback=lambda _: next(iter([]))).evaluations == 1


def test_noise_is_averaged():
    noise = np.random.default_rng(0)
    result = ttcross.maximize(lambda x: x[0] + noise.normal(0, 0.3), [3], 300, noisy=True)
    assert (result.index, result.evaluations) == ((2,), 300)


def test_failed_points_are_skipped():
    result = ttcross.minimize(lambda x: np.array([x[0]]) if x[0] > 2 else math.nan, [6])
    assert (result.value, result.failures) == (3, 3)
    for workers in 1, 2:
        with pytest.raises(ttcross.NoPointError):
            ttcross.maximize(lambda x: math.nan, [6], workers=workers)


@pytest.mark.parametrize("workers", [None, 3])
def test_vectorized(workers):
    result = ttcross.maximize(
        lambda rows: TABLE[tuple(rows.T)], TABLE.shape, vectorized=True, workers=workers
    )
    assert result.value == TABLE.max()
    result = ttcross.minimize(
        lambda x, word: (x - 4) ** 2 + (word != "b"),
        {"x": range(-10, 10, 2), "word": ["a", "b"]},
        vectorized=True,
        workers=workers,
    )
    assert result.point == {"x": 4, "word": "b"}


def test_progress_bar(capsys):
    ttcross.maximize(lambda x: 1.5, [9] * 6, 20, progress=True)
    out, err = capsys.readouterr()
    assert not out
    assert "#] 20/20 evaluations, best 1.5" in err.split("\r")[-1]
    assert err.endswith("\n")


def test_journal_knows_its_values(tmp_path):
    def run(values, **options):
        return ttcross.maximize(lambda a: a, {"a": values}, journal=tmp_path / "j", **options)

    assert run([1, 2, 3]).replayed == 0
    assert run(np.array([1, 2, 3])).replayed == 3
    with pytest.raises(ttcross.FormatError):
        run([1, 2, 4])
    with pytest.raises(ttcross.FormatError):
        run([1, 2, 3], label="another objective")


def test_ask_and_tell_matches_minimize():
    with ttcross.Search([9] * 6, 50, direction="minimize", seed=3) as search:
        assert search.result.point is None
        for point in search:
            search.tell(point, bowl(point))
        assert search.ask() is None
    assert search.result == ttcross.minimize(bowl, [9] * 6, 50, seed=3)
    with pytest.raises(ValueError, match="closed"):
        search.ask()


def test_ask_and_tell_resumes(tmp_path):
    options = {"conditions": CONDITIONS, "journal": tmp_path / "j"}
    with ttcross.Search(MODELS, **options) as search:
        points = search.ask(4)
        for value, point in enumerate(reversed(points)):
            search.tell(point, value)
        with pytest.raises(OSError):
            ttcross.Search(MODELS, **options)
    with ttcross.Search(MODELS, **options) as search:
        assert (search.result.point, search.result.evaluations) == (points[0], 4)
        assert len(search.ask(10)) == 2


def test_constraint_cannot_use_its_search():
    holder = []
    search = ttcross.Search([50, 50], constraints=lambda x: not (holder and holder[0].close()))
    holder.append(search)
    with pytest.raises(RuntimeError, match="own constraints"):
        search.ask(5)
    holder.clear()
    assert len(search.ask(5)) == 5


@pytest.mark.parametrize("value", [None, "1.5", b"1", 1j, np.complex64(1), [1], np.zeros(2)])
@pytest.mark.parametrize("workers", [None, 2])
def test_value_must_be_a_number(value, workers):
    with pytest.raises(TypeError, match="objective's value must be a real number"):
        ttcross.maximize(lambda x: value, [3], workers=workers)


@pytest.mark.parametrize(
    ("space", "options", "kind", "words"),
    [
        ([], {}, ValueError, "no variables"),
        ([3, 0], {}, ValueError, "size of variable 1"),
        ([2**40], {}, ValueError, "at most"),
        ([2.5], {}, TypeError, "integer"),
        (5, {}, TypeError, "list of sizes"),
        ({"a": "xyz"}, {}, TypeError, "sequence"),
        ({"a": {1, 2}}, {}, TypeError, "sequence"),
        ({"a": []}, {}, ValueError, "values of 'a'"),
        ([3], {"budget": 0}, ValueError, "budget"),
        ([3], {"seed": -1}, ValueError, "seed"),
        ([3], {"max_seconds": -1}, ValueError, "max_seconds"),
        ([3], {"method": "best"}, ValueError, "greedy"),
        ([3], {"vectorised": True}, TypeError, "did you mean 'vectorized'"),
        ([3], {"vectorized": True}, ValueError, "one value for each"),
        ([3], {"starts": [[3]]}, ValueError, "from 0 to 2"),
        ([3], {"starts": [[1, 1]]}, ValueError, "1 entries"),
        ([3], {"known": [1]}, TypeError, "pairs"),
        ([3], {"journal": "no/such/folder"}, OSError, "no/such/folder"),
        ([3], {"executor": 4}, TypeError, "Executor"),
        ([3], {"constraints": lambda x: None}, TypeError, "True or False"),
        ([3], {"constraints": lambda x: 5 - x[0]}, TypeError, "True or False"),
        ([3], {"constraints": lambda x: False}, ValueError, "point"),
        ([3], {"constraints": Linear([1], low=5)}, ValueError, "constraint"),
        ([3], {"constraints": Linear([1, 1])}, ValueError, "1 coefficients"),
        ([3] * 3, {"permutations": [(0, 2)]}, ValueError, "neighbouring"),
        ([2, 2], {"permutations": [(0, 1)], "method": "greedy"}, ValueError, "cross"),
        (MODELS, {"constraints": Linear({"model": 1})}, ValueError, "'model' needs finite"),
        (MODELS, {"conditions": {"depth": {"model": "x"}}}, ValueError, "values of 'model'"),
        (MODELS, {"conditions": {"depth": {"depth": 2}}}, ValueError, "circle"),
        (TENS, {"constraints": Linear([1, 1], 35, 35)}, ValueError, "^a linear .* be met$"),
        (
            TENS,
            {"permutations": [["a", "b"]], "starts": [{"a": 20, "b": 20}]},
            ValueError,
            "starts at 'a': 'b' repeats a value$",
        ),
        (MODELS, {"starts": [{"model": "svm"}]}, ValueError, "no value for 'depth'"),
        (MODELS, {"constraints": lambda a, b: True}, TypeError, "one dict, or else the keywords"),
    ],
)
def test_bad_input(space, options, kind, words):
    with pytest.raises(kind, match=words):
        ttcross.maximize(lambda x: 0.0, space, **options)


def test_an_objectives_error_is_not_reworded():
    def objective(point):
        raise ttcross.ArgumentError("variable 7")

    with pytest.raises(ttcross.ArgumentError, match=r"^variable 7$"):
        ttcross.maximize(objective, TENS)
