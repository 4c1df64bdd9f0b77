"""The charts that the worked examples share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from relia_core.arrays import Array
from relia_core.fitting import FitResult, plotting_positions
from relia_core.formatting import per
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Axis, Chart, Line, Mark, Points, Rule, colour
from relia_core.teaching import plot_ranges
from relia_core.teaching.reliability_functions import FUNCTION_NAMES, FUNCTION_TABS

_SYMBOLS = {"pdf": "f(t)", "unreliability": "F(t)", "reliability": "R(t)", "hazard": "h(t)"}


def function_chart(
    function: str,
    lives: Mapping[str, Lifetime],
    end: float,
    unit: str,
    more: Sequence[Mark] = (),
    start: float = 0,
) -> Chart:
    """Chart one reliability function for several distributions, which are given by their names in the legend."""
    lines = []
    for index, (name, life) in enumerate(lives.items()):
        t = _time_grid(life, start, end)
        lines.append(Line(t, getattr(life, function)(t), name, colour(index)))
    if function in ("pdf", "hazard"):
        top = max(
            float(np.nanmax(np.asarray(line.y)[np.asarray(line.x) >= start + (end - start) / 100]))
            for line in lines
        )
        y = Axis(f"{_SYMBOLS[function]}, {per(unit)}", (0, 1.15 * top))
    else:
        y = Axis(_SYMBOLS[function], (0, 1.18))  # with room for a label above a curve at 1
    x = plot_ranges.time_axis((start, end), unit)
    return Chart(FUNCTION_NAMES[function], x, y, [*lines, *more], tab=FUNCTION_TABS[function])


@lru_cache(maxsize=32)
def _time_grid(life: Lifetime, start: float, end: float) -> Array:
    """An example draws several functions of one life, whose quantiles may each need a search."""
    return plot_ranges.time_grid(life, (start, end))


def with_marks(chart: Chart, *more: Mark) -> Chart:
    return replace(chart, marks=[*chart.marks, *more])


def handle(name: str, x: float, label: str = "") -> Rule:
    """Mark the value of an input with an upright line that can be dragged."""
    return Rule(x, label=label, drags=name)


def four_functions(life: Lifetime, end: float, unit: str) -> list[Chart]:
    return [function_chart(function, {"": life}, end, unit) for function in _SYMBOLS]


def dot(x: float, y: float) -> Points:
    """Mark an answer on a curve, in a shape and colour that cannot be taken for a point of the data."""
    return Points([x], [y], colour="gold", symbol="diamond", size=1.4)


def exponential_paper(fits: Mapping[str, FitResult], unit: str) -> Chart:
    """Draw an exponential probability plot, with a line for each fit and points for each different set of data."""
    end = plot_ranges.round_up(1.05 * max(float(result.data.lower.max()) for result in fits.values()))
    shared = len({id(result.data) for result in fits.values()}) == 1
    drawn: list[Mark] = []
    for index, (name, result) in enumerate(fits.items()):
        life, points = result.distribution, plotting_positions(result.data, result.positions, result.ties)
        t = np.array([life.support[0], end])
        drawn.append(Line(t, life.cumulative_hazard(t), name, colour(index)))
        if not (shared and index):
            heights = result.paper.y(points.unreliability)
            drawn.append(Points(points.time, heights, colour="grey" if shared else colour(index)))
    return _paper(end, unit, drawn)


def bare_paper(t: Array, y: Array, unit: str) -> Chart:
    """Draw the points of an exponential probability plot, before any line is fitted to them."""
    chart = _paper(plot_ranges.round_up(1.05 * t.max()), unit, [Points(t, y, "Failures", "grey")])
    return replace(chart, y=replace(chart.y, range=(0, 1.1 * y.max())))


def _paper(end: float, unit: str, drawn: Sequence[Mark]) -> Chart:
    x, y = plot_ranges.time_axis((0, end), unit), Axis("y = −ln(1 − F)", from_zero=True)
    return Chart("Exponential probability plot", x, y, drawn, tab="Probability plot")
