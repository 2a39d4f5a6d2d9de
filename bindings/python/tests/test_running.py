"""Executors, exceptions, signals, threads, forks and leaks."""

import contextlib
import gc
import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import traceback
import tracemalloc
import weakref
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pytest

import ttcross

PATIENCE = 30  # seconds, after which a test is taken to hang


class Trouble(Exception):
    pass


@dataclass(frozen=True)
class Frozen(Exception):
    """Refuses the new traceback that a context manager made from a generator would give it."""


def bowl(x):
    return -float(((x - np.arange(len(x))) ** 2).sum())


def named_bowl(a, b):
    return (a - 3) ** 2 + (b != "y")


def trouble(*_):
    raise Trouble


def small_run():
    return ttcross.maximize(bowl, [9] * 5, 60)


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_executors(kind):
    with kind(2) as pool:
        result = ttcross.minimize(named_bowl, {"a": range(8), "b": list("xyz")}, executor=pool)
        assert (result.point, result.stop) == ({"a": 3, "b": "y"}, "exhausted")
        result = ttcross.maximize(bowl, [9] * 5, 30, executor=pool)
        assert (result.evaluations, result.stop) == (30, "budget")
        assert ttcross.maximize(bowl, [9] * 5, executor=pool, callback=bool).stop == "request"
        batched = ttcross.maximize(bowl, [9] * 5, 30, executor=pool, batch_size=6)
        assert batched == ttcross.maximize(bowl, [9] * 5, 30, batch_size=6)
        with pytest.raises(Trouble):
            ttcross.maximize(trouble, [9], executor=pool)


def test_slow_point_holds_up_no_other():
    calls, others_done = itertools.count(), threading.Event()

    def f(x):
        call = next(calls)
        if call == 0:
            assert others_done.wait(PATIENCE)
        if call == 39:
            others_done.set()
        return bowl(x)

    assert ttcross.maximize(f, [9] * 5, 40, workers=2).evaluations == 40


def test_every_worker_has_a_point():
    barrier = threading.Barrier(5, timeout=PATIENCE)
    with ThreadPoolExecutor(5) as pool:
        assert ttcross.maximize(lambda x: barrier.wait(), [9] * 5, 20, executor=pool).value == 4


@pytest.mark.parametrize("place", ["f", "constraints", "callback"])
@pytest.mark.parametrize("error", [Trouble(), Frozen(), SystemExit(3)])
@pytest.mark.parametrize("options", [{}, {"workers": 2}, {"workers": 2, "batch_size": 4}])
def test_exception_comes_back_as_itself(place, error, options):
    calls = itertools.count()

    def culprit(_):
        if next(calls) >= 5:
            raise error
        return place != "callback"

    with pytest.raises(type(error)) as caught:
        ttcross.maximize(**{"f": bowl, place: culprit}, space=[9] * 5, **options)
    assert caught.value is error
    assert "culprit" in [frame.name for frame in traceback.extract_tb(caught.tb)]


@pytest.mark.parametrize("place", ["f", "constraints"])
@pytest.mark.parametrize("options", [{}, {"workers": 2}, {"vectorized": True}])
def test_stop_iteration_comes_back_too(place, options):
    with pytest.raises(StopIteration):
        ttcross.maximize(**{"f": bowl, place: lambda _: next(iter([]))}, space=[9], **options)


def test_error_cancels_queued_points():
    calls, queued = [], threading.Event()

    class Queue(ThreadPoolExecutor):
        """Runs the first point, and leaves the others waiting."""

        def submit(self, f, point):
            calls.append(Future() if calls else super().submit(f, point))
            if len(calls) == 4:
                queued.set()
            return calls[-1]

    with Queue(1) as pool, pytest.raises(Trouble):
        ttcross.maximize(lambda _: trouble(queued.wait(PATIENCE)), [9], executor=pool, workers=4)
    assert [call.cancelled() for call in calls] == [False, True, True, True]


@pytest.mark.parametrize("run", [ttcross.maximize, ttcross.interpolate])
@pytest.mark.parametrize("options", [{}, {"workers": 3}, {"workers": 3, "batch_size": 8}])
def test_journal_keeps_what_was_done(tmp_path, run, options):
    calls, done = itertools.count(), []

    def f(x):
        if next(calls) == 21:
            raise Trouble
        done.append(tuple(x))
        return bowl(x)

    with pytest.raises(Trouble):
        run(f, [9] * 5, 60, journal=tmp_path / "j", **options)
    run(f, [9] * 5, 60, journal=tmp_path / "j", **options)
    assert 21 < len(done) == len(set(done)) <= 60


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.parametrize(
    "call",
    [
        "maximize(f, [50] * 200, 10**9)",
        "maximize(f, [50] * 200, 10**9, constraints=lambda x: f(x) < 2)",
        "maximize(lambda x: f(x) + time.sleep(999), [50] * 9, workers=2)",
        "maximize(lambda x: f(x) + time.sleep(999), [50] * 9, workers=2, batch_size=4)",
        "interpolate(lambda x: [f(row) for row in x], [50] * 20, 10**9, vectorized=True)",
    ],
)
def test_ctrl_c(call):
    script = f"""
import os, random, signal, time, ttcross
signal.signal(signal.SIGINT, signal.default_int_handler)
first = [1]
def f(x):
    if first:
        first.clear()
        os.write(1, b"!")
    return random.random()
try:
    ttcross.{call}
except KeyboardInterrupt:
    os._exit(42 if ttcross.maximize(sum, [3, 3]).value == 4 else 1)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.read(1) == b"!"
            time.sleep(0.1)
            child.send_signal(signal.SIGINT)
            assert child.wait(PATIENCE) == 42
        finally:
            child.kill()


NAMED = dict.fromkeys(range(20), range(9))  # NumPy may release the lock to make each point
TRAIN = ttcross.Train([np.ones((1, 9, 40)), *[np.ones((40, 9, 40))] * 9, np.ones((40, 9, 1))])


@pytest.mark.parametrize(
    "call",
    [
        lambda: ttcross.maximize(lambda x: 1.0 * x[0], NAMED, 100),
        lambda: ttcross.interpolate(lambda x: 1.0 * x[0], NAMED),
        TRAIN.round,
    ],
)
def test_lock_is_released(call):
    """With switching off, the other thread can run only where the lock is given up."""
    ticks, finished = [], threading.Event()

    def tick():
        while not finished.wait(1e-4):
            ticks.append(None)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    thread = threading.Thread(target=tick)
    thread.start()
    try:
        deadline = time.monotonic() + PATIENCE
        most = 0
        while most < 10 and time.monotonic() < deadline:  # checking the arguments gives fewer
            before = len(ticks)
            call()
            most = max(most, len(ticks) - before)
    finally:
        finished.set()
        sys.setswitchinterval(interval)
        thread.join()
    assert most >= 10


def test_threads_run_apart():
    with ThreadPoolExecutor(4) as pool:
        results = [pool.submit(small_run) for _ in range(8)]
    assert [each.result() for each in results] == [small_run()] * 8


def test_threads_share_a_search():
    search = ttcross.Search([4] * 4, constraints=lambda x: x[0] != 3)

    def work(_):
        for point in search:
            search.tell(point, bowl(point))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert (search.result.evaluations, search.result.index) == (192, (0, 1, 2, 3))


def test_objective_may_optimise():
    def inner(x):
        return ttcross.minimize(lambda y: x[0] * (y[0] + 1), [3]).value

    assert ttcross.maximize(inner, [4]).value == 3


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forks")
def test_after_fork():
    expected = small_run()
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert pool.submit(small_run).result(PATIENCE) == expected


def test_search_in_a_cycle_is_collected():
    class Owner:
        def allows(self, x):
            return True

    owner = Owner()
    owner.search = ttcross.Search([3], constraints=owner.allows)
    reference = weakref.ref(owner)
    del owner
    gc.collect()
    assert reference() is None


def test_no_objects_leak():
    def tour():
        ttcross.maximize(bowl, [3], constraints=lambda x: True, callback=lambda _: False)
        train = ttcross.interpolate(lambda x: x.sum(axis=1), [2, 2], vectorized=True)
        ttcross.Train((train + train).round().cores).marginals()
        search = ttcross.Search([3])
        search.tell(search.ask(), 1)
        search.close()
        for options in {}, {"vectorized": True}, {"max_seconds": -1}, {"constraints": trouble}:
            with contextlib.suppress(Trouble, ValueError):
                ttcross.maximize(trouble, [3], **options)

    # The interpreter keeps the names of attributes that were looked up.
    clear_caches = getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache

    def memory_after(tours):
        for _ in range(tours):
            tour()
        gc.collect()
        clear_caches()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        # Caches fill at first, but a leak takes at least 16 bytes in every tour.
        sizes = [memory_after(50) for _ in range(6)]
    finally:
        tracemalloc.stop()
    assert min(np.diff(sizes)) < 16 * 50
