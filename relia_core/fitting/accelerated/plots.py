"""The coordinates of an accelerated test's plots: probability paper, and life against stress."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.data import LifeData
from relia_core.fitting.accelerated.result import AcceleratedFit
from relia_core.fitting.accelerated.stresses import Stress
from relia_core.fitting.accelerated.use_level import LifeAtStress
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.censored_sample import NO_ROWS
from relia_core.fitting.diagnostics.probability_plot import ProbabilityPlot, trace_of, with_points
from relia_core.fitting.nonparametric.plotting_positions import plotting_positions
from relia_core.fitting.nonparametric.step_curve import MOST_POINTS
from relia_core.fitting.parametric.probability_paper import Paper
from relia_core.lifetimes import Lifetime

FRACTIONS = (0.1, 0.5, 0.9)  # the quantiles that are drawn against a stress
ALWAYS_SHOWN = (0.01, 0.1)  # the use level's line covers at least these fractions failed
_BAND_POINTS, _STRESS_POINTS = 33, 7
_MARGIN = 0.8  # in z, by which that line runs past the fractions that are plotted
_WIDEST_BAND = 12.0  # in ln t: the lower bound is followed no further from the line
_LARGEST_LOG = 700.0


def points_on(
    paper: Paper,
    data: LifeData,
    life: Lifetime,
    positions: str = "exact",
    ties: str = "each",
    most: int = MOST_POINTS,
) -> ProbabilityPlot:
    """The points and suspensions of some data on this paper. `life` supplies any fraction that truncation hides."""
    return with_points(data, paper, plotting_positions(data, positions, ties), life, most)


def level_plots(test: AcceleratedFit, positions: str = "exact", ties: str = "each") -> list[ProbabilityPlot]:
    """The points of each level, in the order of `test.levels`."""
    most = max(MOST_POINTS // max(len(test.levels), 1), 100)
    return [
        points_on(test.paper, one.data, test.at(one.conditions), positions, ties, most) for one in test.levels
    ]


def use_plot(
    use: LifeAtStress,
    beside: Sequence[ProbabilityPlot],
    level: float = 0.9,
    sides: str = "two",
    kind: str = "auto",
) -> ProbabilityPlot:
    """The use level's line and its pointwise band, over the fractions that the plots `beside` it cover."""
    paper, (mu, sigma, _) = use.paper, use.point
    heights = np.concatenate([paper.y(ALWAYS_SHOWN), *(plot.points.y for plot in beside)])
    low, high = mu + sigma * np.array([heights.min() - _MARGIN, heights.max() + _MARGIN])
    with np.errstate(divide="ignore", over="ignore"):
        earliest = np.log(use.bounds("quantile", use.unreliability(np.exp(low)), level, sides, kind).lower)
    start = max(earliest, low - _WIDEST_BAND) if sides != "upper" else low
    times = np.exp(np.linspace(max(min(start, low), -_LARGEST_LOG), min(high, _LARGEST_LOG), _BAND_POINTS))
    # A lower bound on life is an upper one on the cumulative hazard.
    band = use.bounds(
        "cumulative_hazard", times, level, {"lower": "upper", "upper": "lower"}.get(sides, sides), kind
    )
    line, lower, upper, none = (
        trace_of(paper, t, np.asarray(hazard))
        for t, hazard in (
            (times, band.estimate),
            (times, band.upper),
            (times, band.lower),
            (times[:0], times[:0]),
        )
    )
    plot = ProbabilityPlot(paper, none, NO_ROWS, "", (), line, band=band)
    return replace(plot, lower=None if sides == "upper" else lower, upper=None if sides == "lower" else upper)


@dataclass(frozen=True, eq=False)
class LifeStressPlot:
    """Life against one stress, with any others held at the use level.

    Attributes:
        stress: That stress.
        values: Its values along the lines, from the use level or the lowest tested to the highest.
        quantiles: The life at each of those values, with a row for each of `FRACTIONS`.
        band: The bounds on the first of those quantiles at each value.
        times: Each row's time, scaled to the use level of the other stresses. An interval gives its geometric middle.
    """

    stress: Stress
    values: Array
    quantiles: Array
    band: tuple[Bounds, ...]
    times: Array

    def place(self, values: Array) -> Array:
        """Where some `values` stand on the axis: on the scale of x, which makes the lines straight, but rising."""
        transform = self.stress.transform
        return np.asarray(transform.x(values) * (-1 if transform.unit else 1))


def life_stress_plot(
    use: LifeAtStress, stress: Stress, level: float = 0.9, sides: str = "two", kind: str = "auto"
) -> LifeStressPlot:
    """Work out the plot of life against one of the test's stresses."""
    test, data = use.test, use.test.data
    own = stress.value_of(use.conditions[stress.name])
    values = np.arange(len(stress.labels), dtype=float)
    if not stress.labels:
        spacing = np.geomspace if stress.transform.name == "log" else np.linspace
        values = spacing(min(stress.values.min(), own), max(stress.values.max(), own), _STRESS_POINTS)
    lives = [test.at({**use.conditions, stress.name: stress.setting(value)}) for value in values]
    slopes = test.coefficients[1:][[term.stress is stress for term in test.terms]]
    effect = slopes @ (stress.columns(stress.values) - stress.columns(np.array([own])))
    upper = np.where(data.right_censored, data.lower, data.upper)
    middle = np.sqrt(np.where(data.left_censored, upper, data.lower)) * np.sqrt(upper)
    with np.errstate(over="ignore"):
        times = middle * np.exp(use.point.mu + effect - test.problem.mu)
    band = tuple(life.bounds("quantile", FRACTIONS[0], level, sides, kind) for life in lives)
    return LifeStressPlot(
        stress, values, np.transpose([life.quantile(FRACTIONS) for life in lives]), band, times
    )
