"""What each move of the default search is worth: the mean gaps when it is left out."""

from collections.abc import Callable
from functools import partial

from common import print_table
from library import MOVES, WITHOUT
from noisy import noisy_errors
from small import small_gaps, small_headings
from suite import CHAINS, OTHERS, SMALL, SUITE, column_means, gap_row, gaps_in_both_orders, headings


def on_problems(names: list[str], method: str) -> list[float]:
    return column_means(gaps_in_both_orders(method, name) for name in names)


def on_pbo(method: str) -> list[float]:
    from pbo import pbo_gaps

    return column_means(pbo_gaps(method).values())


def on_small(method: str) -> list[float]:
    return column_means(small_gaps(method, name) for name in SMALL)


def on_noisy(method: str) -> list[float]:
    wrong, _, overstated = noisy_errors(method)
    return [wrong, overstated]


ABLATION_SUITES: dict[str, tuple[list[str], Callable[[str], list[float]]]] = {
    "twelve": (headings(), partial(on_problems, SUITE)),
    "others": (headings(), partial(on_problems, OTHERS)),
    "chains": (headings(), partial(on_problems, CHAINS)),
    "pbo": (headings(), on_pbo),
    "small": (small_headings(), on_small),
    "noisy": (["Wrong bits", "Value overstated by"], on_noisy),
}


def ablation(suites: list[str], left_out: list[str] | None) -> None:
    """An entry of `left_out` is a row: moves joined by commas. The default is each move alone."""
    methods = {"nothing": "auto"} | {moves: WITHOUT + moves for moves in left_out or MOVES}
    for suite in suites:
        columns, measure = ABLATION_SUITES[suite]
        rows = (gap_row(moves, measure(method)) for moves, method in methods.items())
        print_table([f"Left out, on {suite}", *columns], rows)
