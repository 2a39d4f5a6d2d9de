"""interpolate(), trains and maxvol, against dense arrays and closed forms."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ttcross

RANDOM = np.random.default_rng(2)
CORES = [RANDOM.random(shape) for shape in [(1, 3, 2), (2, 4, 3), (3, 5, 1)]]
DENSE = np.einsum("aib,bjc,ckd->ijk", *CORES)
TRAIN = ttcross.Train(CORES)


@pytest.mark.parametrize("options", [{}, {"method": "maxvol"}, {"workers": 2}])
def test_sine_of_a_sum_has_rank_two(options):
    train = ttcross.interpolate(lambda x: math.sin(x.sum() / 7), [6] * 6, **options)
    assert_allclose(train.full(), np.sin(np.indices([6] * 6).sum(axis=0) / 7), atol=1e-8)
    assert train.round(1e-8).ranks == (1, 2, 2, 2, 2, 2, 1)
    assert (train.stop, train.shift) == ("tolerance", 0)
    assert train.error < 1e-8
    assert repr(pickle.loads(pickle.dumps(train))) == repr(train)


def test_integral_in_named_variables():
    nodes, weights = np.polynomial.legendre.leggauss(8)
    space = {f"x{k}": nodes for k in range(10)}
    train = ttcross.interpolate(lambda x: np.cos(sum(x.values())), space, vectorized=True)
    assert train.sum([weights] * 10) == pytest.approx((2 * math.sin(1)) ** 10)


def test_temperature():
    train = ttcross.interpolate(lambda x: 1000 + x.sum(), [4] * 3, temperature=2)
    assert train.shift + 2 * math.log(train([1, 2, 0])) == pytest.approx(1003)


def test_entries():
    assert (TRAIN.shape, TRAIN.ranks) == ((3, 4, 5), (1, 2, 3, 1))
    assert_allclose(np.einsum("aib,bjc,ckd->ijk", *TRAIN.cores), DENSE)
    assert_allclose(TRAIN.full(), DENSE)
    assert_allclose(TRAIN(np.moveaxis(np.indices(DENSE.shape), 0, -1)), DENSE)
    assert TRAIN((2, 1, 4)) == pytest.approx(DENSE[2, 1, 4])


def test_algebra():
    weights = np.arange(4)
    assert TRAIN.sum([None, weights, None]) == pytest.approx((DENSE * weights[:, None]).sum())
    assert TRAIN.sum(log=True) == pytest.approx(math.log(DENSE.sum()))
    assert TRAIN.norm() == pytest.approx(np.linalg.norm(DENSE))
    assert TRAIN.dot(TRAIN + TRAIN) == pytest.approx(2 * (DENSE**2).sum())
    assert (TRAIN - TRAIN).norm() < 1e-12
    assert (TRAIN + TRAIN).round().ranks == TRAIN.ranks
    assert TRAIN.round(max_rank=1).ranks == (1, 1, 1, 1)
    assert_allclose(TRAIN.marginals()[1], DENSE.sum(axis=(0, 2)) / DENSE.sum())


def test_largest_and_sample():
    points, values = TRAIN.largest(4)
    assert_allclose(values, np.sort(DENSE.ravel())[:-5:-1])
    assert_allclose(DENSE[tuple(points.T)], values)
    counts = np.zeros(DENSE.shape)
    np.add.at(counts, tuple(TRAIN.sample(50_000, seed=1).T), 1)
    expected = 50_000 * DENSE / DENSE.sum()
    assert (abs(counts - expected) < 5 * np.sqrt(expected)).all()


def test_files(tmp_path):
    TRAIN.save(tmp_path / "train")
    assert_allclose(ttcross.Train.load(tmp_path / "train").full(), DENSE)
    with pytest.raises(OSError, match="missing"):
        ttcross.Train.load(tmp_path / "missing")
    (tmp_path / "train").write_text("not a train")
    with pytest.raises(ttcross.FormatError):
        ttcross.Train.load(tmp_path / "train")


def test_maxvol():
    matrix = RANDOM.normal(size=(6, 80)).T
    rows, coefficients = ttcross.maxvol(matrix)
    assert_allclose(coefficients, matrix @ np.linalg.inv(matrix[rows]), atol=1e-12)
    assert abs(coefficients).max() <= 1.05
    rows, coefficients = ttcross.maxvol(matrix, 0.8, max_rows=80)
    assert 6 < len(rows) < 80
    assert_allclose(coefficients @ matrix[rows], matrix, atol=1e-12)
    assert np.linalg.norm(np.delete(coefficients, rows, axis=0), axis=1).max() <= 0.8


@pytest.mark.parametrize(
    ("call", "kind"),
    [
        (lambda: ttcross.Train([]), ValueError),
        (lambda: ttcross.Train(CORES[:2]), ValueError),
        (lambda: ttcross.Train(CORES[::2]), ValueError),
        (lambda: ttcross.Train([[[[math.nan]]]]), ttcross.NumericError),
        (lambda: TRAIN([0, 0, 2**32]), ValueError),
        (lambda: TRAIN([0, 0]), ValueError),
        (lambda: TRAIN([0, 0, 0.5]), TypeError),
        (lambda: TRAIN.sum([[1], None, None]), ValueError),
        (lambda: TRAIN.largest(61), ValueError),
        (lambda: TRAIN + ttcross.Train([[[[1]]]]), ValueError),
        (lambda: ttcross.maxvol(np.ones((2, 3))), ValueError),
        (lambda: ttcross.maxvol(np.ones((3, 2))), ttcross.NumericError),
        (lambda: ttcross.maxvol(np.eye(2) * 1j), TypeError),
        (lambda: ttcross.interpolate(lambda x: math.nan, [3, 3]), ttcross.NumericError),
        (lambda: ttcross.interpolate(sum, [3, 3], noisy=True), TypeError),
    ],
)
def test_bad_input(call, kind):
    with pytest.raises(kind):
        call()
