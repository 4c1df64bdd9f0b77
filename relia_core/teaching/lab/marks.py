"""Lines, bars and axes that several of the lab's experiments draw."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.fitting import Paper
from relia_core.fitting.nonparametric.step_curve import thin
from relia_core.formatting import number, percent
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Axis, Bars, Colour, Line, Points
from relia_core.teaching import plot_ranges

WORKING = Axis("Fraction still working", (0, 1.03))


def curve(life: Lifetime, function: str, end: float, name: str = "Exact", colour: Colour = "orange") -> Line:
    """Draw one of a distribution's functions, starting just after time 0, where it may be infinite.

    Args:
        life: The distribution.
        function: The name of one of its methods, such as "reliability" or "pdf".
        end: The last time to draw.
        name: The line's name in the legend.
        colour: The line's colour.

    >>> from relia_core import Exponential
    >>> line = curve(Exponential(mean=100), "reliability", end=100)
    >>> float(line.x[-1]), round(float(line.y[-1]), 4)
    (100.0, 0.3679)
    """
    t = np.linspace(end / 400, end, 200)
    return Line(t, getattr(life, function)(t), name, colour)


def dashed(line: Line) -> Line:
    """Make a thin, dashed copy of a line.

    Args:
        line: The line to copy.

    >>> dashed(Line([0, 1], [1, 0])).dash
    'dash'
    """
    return replace(line, dash="dash", weight=0.8)


def survivors(lives: Array, name: str, colour: Colour) -> Line:
    """Draw the empirical reliability function: the fraction of simulated lives that are longer than each time.

    Args:
        lives: The simulated lives. A large sample is thinned to about 300 steps.
        name: The line's name in the legend.
        colour: The line's colour.

    >>> survivors(np.array([30.0, 10.0, 40.0, 20.0]), "Simulated", "blue").y.tolist()
    [1.0, 0.75, 0.5, 0.25, 0.0]
    """
    kept = thin(lives.size, 300)
    t, fraction = np.sort(lives)[kept], 1 - (kept + 1) / lives.size
    return Line(np.append(0, t), np.append(1, fraction), name, colour, steps=True)


def bars(
    draws: Array, span: plot_ranges.Span, name: str = "Simulated", colour: Colour = "sky", bins: int = 0
) -> Bars:
    """Draw a histogram whose heights are on the scale of a probability density.

    Args:
        draws: The simulated values. Those outside the span are not drawn, but count in the total.
        span: The left edge of the first bar and the right edge of the last.
        name: The bars' name in the legend.
        colour: Their colour.
        bins: The number of bars, or 0 to choose it from the number of draws.

    >>> bars(np.array([0.5, 0.6, 1.5, 9.0]), (0, 2), bins=2).y.tolist()
    [0.5, 0.25]
    """
    return replace(plot_ranges.histogram(draws, span, name, bins), colour=colour)


def density_axis(peak: float, *histograms: Bars, title: str = "Probability density") -> Axis:
    """Make a density axis that stands still as histograms settle, and grows only if a bar would be cut off.

    Args:
        peak: The height that the tallest bar approaches with many draws.
        *histograms: The bars that must fit.
        title: The axis's title.

    >>> density_axis(1.0, Bars([0.5], [1.1], 1)).range, density_axis(1.0, Bars([0.5], [4.0], 1)).range
    ((0, 1.3), (0, 4.2))
    """
    tallest = max((float(np.max(histogram.y)) for histogram in histograms), default=0.0)
    return Axis(title, (0, max(1.3 * peak, 1.05 * tallest)))


def latest(x: ArrayLike, y: ArrayLike = 0.0, name: str = "Latest draw") -> Points:
    """Mark the latest draw of a simulation, in the colour that every experiment keeps for it.

    Args:
        x: Its x value, or several if one draw gives several points.
        y: Its y value. The default puts it at the foot of a histogram.
        name: The marker's name in the legend.

    >>> latest(2.5).colour
    'gold'
    """
    across, up = np.broadcast_arrays(np.atleast_1d(x), y)
    return Points(across, up, name, "gold", "diamond", 1.8)


def strokes(xs: list[ArrayLike], ys: list[ArrayLike], name: str, colour: Colour, weight: float) -> Line:
    """Draw many short paths as a single line, with a gap (nan) after each path.

    Args:
        xs: The x coordinates. The k-th item holds the k-th corner of every path, or one value that they all
            share.
        ys: The y coordinates, in the same form.
        name: The line's name in the legend.
        colour: The line's colour.
        weight: Its thickness, where 1 is usual.

    >>> strokes([0, [5, 8]], [[1, 2], [1, 2]], "Lives", "blue", 1).x.tolist()
    [0.0, 5.0, nan, 0.0, 8.0, nan]
    """
    corners = np.broadcast_arrays(*xs, np.nan, *ys, np.nan)
    x, y = (np.column_stack(half).ravel() for half in (corners[: len(xs) + 1], corners[len(xs) + 1 :]))
    return Line(x, y, name, colour, weight=weight)


def paper_axis(paper: Paper, lowest: float, highest: float, most: int = 8) -> Axis:
    """Make the unreliability axis of probability paper, labelled in percentages.

    Args:
        paper: The probability paper.
        lowest: The fraction failed at the bottom of the axis.
        highest: The fraction failed at the top.
        most: The greatest number of labels.

    On Weibull paper, the height of an unreliability F is ln(-ln(1 - F)):

    >>> from relia_core.fitting import probability_paper
    >>> axis = paper_axis(probability_paper("weibull"), 0.01, 0.99)
    >>> np.allclose(axis.range, np.log(-np.log(1 - np.array([0.01, 0.99]))))
    True
    """
    low, high = paper.y([lowest, highest])
    fractions = paper.ticks(low, high, most)
    return Axis(
        "Fraction failed F",
        (low, high),
        ticks=list(zip(paper.y(fractions), map(percent, fractions), strict=True)),
    )


def count_axis(title: str, most: int) -> Axis:
    """Make an axis that is labelled at each whole number from 1.

    Args:
        title: The axis's title.
        most: The last number.

    >>> count_axis("Pumps", 2).ticks
    [(1, '1'), (2, '2')]
    """
    return Axis(title, (0.5, most + 0.5), ticks=[(place, str(place)) for place in range(1, most + 1)])


def log_axis(title: str, low: float, high: float) -> Axis:
    """Make a logarithmic axis that is labelled at round numbers, written in full.

    Args:
        title: The axis's title.
        low: The value at its start.
        high: The value at its end.

    >>> [label for _, label in log_axis("Life (hours)", 10, 99).ticks]
    ['10', '20', '50']
    """
    steps = (1, 2, 5) if high < 50 * low else (1,)
    powers = range(int(np.floor(np.log10(low))), int(np.log10(high)) + 1)
    places = [step * 10.0**power for power in powers for step in steps]
    places = places[:: 1 + len(places) // 14]
    return Axis(title, (low, high), log=True, ticks=[(place, number(place)) for place in places])
