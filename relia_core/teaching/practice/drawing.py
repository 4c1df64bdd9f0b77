"""Axes, curves and tables that several kinds of problem share. Grids are fine enough to read values from."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from relia_core.formatting import number
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Axis, Chart, Line
from relia_core.teaching.practice.exhibits import ProblemPlot, ProblemTable


def ruled_axis(title: str, end: float, labelled: float, parts: int = 2, start: float = 0.0) -> Axis:
    """Make a linear axis with a label at every `labelled`, and each such interval ruled into `parts`."""
    step = labelled / parts
    places = [
        round(start + at * step, 14 - math.ceil(math.log10(step)))
        for at in range(round((end - start) / step) + 1)
    ]
    labels = [number(place if abs(place) > step / 100 else 0).replace("-", "−") for place in places]
    return Axis(
        title, (start, end), ticks=[(p, "" if at % parts else labels[at]) for at, p in enumerate(places)]
    )


def decades_axis(title: str, first: int, last: int) -> Axis:
    """Make a logarithmic axis from 10^`first` to 10^`last`, ruled at 1 to 9 and labelled at 1, 2 and 5."""
    places = [(digit, digit * 10.0**power) for power in range(first, last) for digit in range(1, 10)]
    ticks = [(place, number(place) * (digit in (1, 2, 5))) for digit, place in [*places, (1, 10.0**last)]]
    return Axis(title, (10.0**first, 10.0**last), log=True, ticks=ticks)


def reliability_axis(title: str = "Reliability R(t)") -> Axis:
    return ruled_axis(title, 1, 0.1)


def in_a_list(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def listed(values: Iterable[float]) -> str:
    return in_a_list(map(number, values))


def passing(function: Callable[[float], float], places: Iterable[float], unit: str) -> str:
    """Describe a curve by its heights, about as precisely as they could be read."""
    return "; ".join(f"{number(function(place), 3)} at {number(place)} {unit}" for place in places)


def reliability_plot(life: Lifetime, ages: Axis, unit: str, described_at: Iterable[float]) -> ProblemPlot:
    end = ages.ticks[-1][0]
    t = np.union1d(np.linspace(0, end, 121), [life.support[0]])
    return ProblemPlot(
        Chart("Reliability against age", ages, reliability_axis(), [Line(t, life.reliability(t))]),
        f"A curve of reliability against age. It is {passing(life.reliability, described_at, unit)}.",
    )


def side_by_side(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> ProblemTable:
    """Set the second half of a narrow table beside its first half, as books of tables do."""
    half = len(rows) // 2
    return ProblemTable(
        [*columns, *columns], [[*a, *b] for a, b in zip(rows[:half], rows[half:], strict=True)]
    )


def distinct(pick: Callable[[Sequence[int]], int], options: Iterable[int], count: int) -> list[int]:
    """Draw some different whole numbers, and put them in order."""
    left = list(options)
    return sorted(left.pop(left.index(pick(left))) for _ in range(count))
