"""The coordinates of a probability plot, for any data and any fit."""

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array, Integers, Mask
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.censored_sample import Rows, merged
from relia_core.fitting.nonparametric.kaplan_meier import entry_notes, first_entry, last_time, last_truncation
from relia_core.fitting.nonparametric.plotting_positions import Positions, plotting_positions
from relia_core.fitting.nonparametric.step_curve import MOST_POINTS, thin
from relia_core.fitting.nonparametric.turnbull import truncation_note
from relia_core.fitting.options import as_whole
from relia_core.fitting.parametric.probability_paper import Paper, probability_paper
from relia_core.fitting.result import FitResult
from relia_core.formatting import counted, number, percent
from relia_core.lifetimes import Lifetime

LINE_POINTS = 120  # enough for a curved band to look smooth
_LOG_RANGE = 708.0  # a float can hold times from about e^-708 to e^708
_MARGIN = 0.15  # the fraction of the data's range by which the line extends beyond them on each side
_FEWEST_POINTS, _MOST_POINTS_ALLOWED = 12, 10**7  # thinning needs a few points for each tail and the middle


@dataclass(frozen=True, eq=False)
class Trace:
    """A set of points or a curve on probability paper. All its coordinates are finite.

    Attributes:
        time: The time of each point.
        unreliability: The fraction failed by that time.
        x: The time on the paper's horizontal scale.
        y: The unreliability on the paper's vertical scale.

    >>> points = data_plot(LifeData.from_times([10, 20, 40]), "weibull").points
    >>> np.allclose(points.x, np.log(points.time)), np.allclose(points.y, np.log(-np.log(1 - points.unreliability)))
    (True, True)
    """

    time: Array
    unreliability: Array
    x: Array
    y: Array


@dataclass(frozen=True, eq=False)
class ProbabilityPlot:
    """Everything that is drawn on a probability plot. Points near a straight line support the distribution.

    Attributes:
        paper: The scales of the axes.
        points: The failures at their plotting positions.
        suspensions: The `time` and number of units (`weight`) of the suspensions, to mark along the time axis.
        basis: A sentence on how the plotting positions were found.
        notes: Cautions, such as that some points lie off the paper.
        line: The fitted distribution, if there is one.
        lower: The lower confidence bound on life, which is the left-hand or pessimistic edge of the band.
        upper: The upper confidence bound on life.
        band: The same bounds on the cumulative hazard, with their `kind` and `basis`.
        point_rows: For each point, the rows of the data that it stands for, counted from 0. They are the rows
            that were found failed at its time, or between then and the next point if the plot is thinned or
            uses Turnbull's estimate.
        suspension_rows: The same for each suspension mark.

    >>> plot = data_plot(LifeData.from_times([10, 20, 40], suspensions=[30]))
    >>> plot.points.time.tolist(), plot.suspensions.time.tolist(), plot.line
    ([10.0, 20.0, 40.0], [30.0], None)
    >>> [rows.tolist() for rows in plot.point_rows], [rows.tolist() for rows in plot.suspension_rows]
    ([[0], [1], [2]], [[3]])
    """

    paper: Paper
    points: Trace
    suspensions: Rows
    basis: str
    notes: tuple[str, ...]
    line: Trace | None = None
    lower: Trace | None = None
    upper: Trace | None = None
    band: Bounds | None = None
    point_rows: tuple[Integers, ...] = ()
    suspension_rows: tuple[Integers, ...] = ()


def data_plot(
    data: LifeData, distribution: str = "weibull", positions: str = "exact", ties: str = "each"
) -> ProbabilityPlot:
    """Make a probability plot of the data alone, which is possible even where no distribution can be fitted.

    Args:
        data: The life data.
        distribution: The name of the distribution whose probability paper is used.
        positions: The formula for the plotting positions, as in `plotting_positions`.
        ties: How tied failures are plotted, as in `plotting_positions`.

    >>> data_plot(LifeData.from_times([10, 20, 40]), "lognormal").points.unreliability.round(3).tolist()
    [0.206, 0.5, 0.794]
    """
    return with_points(data, probability_paper(distribution), plotting_positions(data, positions, ties), None)


def probability_plot(
    result: FitResult,
    level: float | None = 0.9,
    sides: str = "two",
    kind: str = "auto",
    most: int = MOST_POINTS,
) -> ProbabilityPlot:
    """Make the probability plot of a fit: the data's points, the fitted line and a pointwise confidence band.

    Args:
        result: The fit.
        level: The confidence level of the band, or None for no band.
        sides: `two`, or `lower` or `upper` for a one-sided bound on life.
        kind: The method for the bounds, as in `FitResult.bounds`.
        most: The greatest number of points to plot. Larger data are thinned, keeping both tails.

    >>> from relia_core import fit
    >>> plot = probability_plot(fit(LifeData.from_times([10, 20, 40], [30])))
    >>> plot.points.unreliability.round(3).tolist(), plot.suspensions.time.tolist(), plot.band.kind
    ([0.159, 0.386, 0.728], [30.0], 'likelihood_ratio')
    """
    data, paper = result.data, result.paper
    points = plotting_positions(data, result.positions, result.ties)
    life = result.distribution if result.has_estimate else None
    plot = with_points(
        data,
        paper,
        points,
        life,
        as_whole(most, "The number of points", _FEWEST_POINTS, _MOST_POINTS_ALLOWED),
    )
    times, notes = _line_times(plot, last_time(data)), plot.notes
    line = (
        trace_of(paper, times, result.distribution.cumulative_hazard(times)) if result.has_estimate else None
    )
    lower = upper = band = None
    if level is not None:
        hazard_sides = {"lower": "upper", "upper": "lower"}.get(
            sides, sides
        )  # a lower bound on life is an upper one on H
        try:
            band = result.bounds("cumulative_hazard", times, level, hazard_sides, kind)
            lower, upper = (trace_of(paper, times, side) for side in (band.upper, band.lower))
            lower, upper = None if sides == "upper" else lower, None if sides == "lower" else upper
        except ReliaError as refusal:
            notes += (f"There is no confidence band. {refusal}",)
    return replace(plot, notes=notes, line=line, lower=lower, upper=upper, band=band)


def with_points(
    data: LifeData, paper: Paper, points: Positions, life: Lifetime | None, most: int = MOST_POINTS
) -> ProbabilityPlot:
    """Make a plot that has the points and the suspensions, but no line yet.

    Truncated data show only the failures between two ages. The fitted `life` supplies the fraction outside them.
    """
    kept, notes = thin(points.time.size, most), list(points.notes)
    entry, limit = first_entry(data), last_truncation(data)
    missed, seen = 0.0, 1.0  # the cumulative hazard before the first entry, and the chance of failing in time
    if life and entry:
        missed = float(life.cumulative_hazard(entry))
        notes = [note for note in notes if note != entry_notes(data, np.empty(0))[0]]
        notes.append(
            f"The data are left-truncated (late entry) at age {number(entry)}, so the points include the fitted "
            "fraction that failed before then."
        )
    if life and limit < np.inf:
        seen = -float(np.expm1(missed - life.cumulative_hazard(limit)))
        notes = [note for note in notes if note != truncation_note(limit)]
        notes.append(
            f"The data hold only the units that failed by age {number(limit)}. The points are scaled by the "
            f"fitted probability of that, {percent(seen)}, so only their shape is evidence for the fit."
        )
    with np.errstate(divide="ignore"):
        times, hazards = points.time[kept], missed - np.log1p(-seen * points.unreliability[kept])
    trace = trace_of(paper, times, hazards)
    if kept.size < points.time.size:
        notes.append(f"{kept.size:,} points stand for all the failures, with both tails kept.")
    if off := kept.size - trace.time.size:
        notes.append(f"This paper cannot show {counted(off, 'point')} at its time origin or at 100% failed.")
    running = _seen_running(data)
    time, units = merged(Rows(data.lower[running], data.count[running]))
    time, units = (column[np.isfinite(paper.x(time))] for column in (time, units))
    shown = thin(time.size, most // 4 + 9)
    suspensions = Rows(time[shown], np.add.reduceat(units, shown) if shown.size else units)
    failed_by = data.upper if data.right_truncation is None else np.minimum(data.upper, data.right_truncation)
    return ProbabilityPlot(
        paper,
        trace,
        suspensions,
        points.basis,
        tuple(notes),
        point_rows=_rows_at(trace.time, times, failed_by, (failed_by < np.inf) & (data.count > 0)),
        suspension_rows=_rows_at(suspensions.time, suspensions.time, data.lower, running),
    )


def _seen_running(data: LifeData) -> Mask:
    """The suspensions, but for those that were never watched and those that right truncation says must fail."""
    running = data.right_censored & (data.count > 0)
    if data.entry is not None:
        running &= (data.lower > data.entry) | (data.lower == 0)
    return running if data.right_truncation is None else running & (data.right_truncation == np.inf)


def _rows_at(shown: Array, marked: Array, ages: Array, used: Mask) -> tuple[Integers, ...]:
    """For each time that is `shown`, the `used` rows whose ages lie from there up to the next `marked` time."""
    rows = np.flatnonzero(used)
    rows = rows[np.argsort(ages[rows], kind="stable")]
    following = np.append(marked, np.inf)[np.searchsorted(marked, shown, "right")]
    return tuple(rows[start:stop] for start, stop in np.searchsorted(ages[rows], [shown, following]).T)


def trace_of(paper: Paper, time: Array, cumulative_hazard: Array) -> Trace:
    x, y = paper.x(time), paper.y_at(cumulative_hazard)
    finite = np.isfinite(x) & np.isfinite(y)
    return Trace(time[finite], -np.expm1(-cumulative_hazard[finite]), x[finite], y[finite])


def _line_times(plot: ProbabilityPlot, last: float) -> Array:
    """Times for the fitted line, evenly spaced on the paper and reaching a little beyond the data on both sides."""
    paper = plot.paper
    x = np.append(plot.points.x if plot.points.x.size else paper.x(plot.suspensions.time), paper.x(last))
    low, high = (x[np.isfinite(x)].min(), x.max()) if np.isfinite(x).any() else (0.0, 0.0)
    if paper.log_time:
        margin = _MARGIN * (high - low) or 1.0
        along = np.linspace(max(low - margin, -_LOG_RANGE), min(high + margin, _LOG_RANGE), LINE_POINTS)
        return np.asarray(paper.shift + np.exp(along))
    margin = _MARGIN * (high - low) or 0.5 * high or 1.0
    return np.linspace(max(low - margin, 0.0) if paper.standard else 0.0, high + margin, LINE_POINTS)
