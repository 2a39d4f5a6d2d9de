"""Calling ttc_maximize() through ctypes."""

import ctypes as c
from collections.abc import Callable
from typing import Any

OBJECTIVE = c.CFUNCTYPE(c.c_double, c.POINTER(c.c_int32), c.c_size_t, c.c_void_p)

ttc = c.CDLL("libttcross.so.1")
ttc.ttc_last_error.restype = c.c_char_p
ttc.ttc_abort_value.restype = c.c_double
ttc.ttc_result_index.restype = c.POINTER(c.c_int32)


def maximize(sizes: list[int], f: Callable[[list[int]], float]) -> list[int]:
    raised: list[BaseException] = []

    def call(index: Any, dims: int, _user: int) -> float:
        try:
            return float(f(index[:dims]))
        except BaseException as error:  # it cannot pass through C
            raised.append(error)
            return float(ttc.ttc_abort_value())

    objective, problem, result = OBJECTIVE(call), c.c_void_p(), c.c_void_p()
    array = (c.c_int32 * len(sizes))(*sizes)
    try:
        if ttc.ttc_problem_create(
            c.c_size_t(len(sizes)), array, objective, None, c.byref(problem)
        ) or ttc.ttc_maximize(problem, None, c.byref(result)):
            raise raised[0] if raised else RuntimeError(ttc.ttc_last_error().decode())
        return list(ttc.ttc_result_index(result)[: len(sizes)])
    finally:
        ttc.ttc_result_destroy(result)
        ttc.ttc_problem_destroy(problem)


if __name__ == "__main__":
    print("best at", maximize([50] * 3, lambda x: -abs(x[0] - 3) - abs(x[1] - 14) - abs(x[2] - 15)))
