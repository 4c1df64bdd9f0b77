"""Probability plots: one fit, several groups or modes, or several candidates, on one paper."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from relia_core import FitResult, fitting
from relia_core.arrays import Array, Integers
from relia_core.fitting import Paper, ProbabilityPlot, Trace
from relia_core.fitting.labels import rows_by_label
from relia_core.formatting import counted, duration, number, percent, rounded
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Area, Axis, Chart, Colour, Dash, Line, Mark, Points, Rule, colour
from relia_core.teaching.plot_ranges import round_up
from relia_ui.fit.analysis import Analysis
from relia_ui.fit.charts.picks import Pick, where
from relia_ui.fit.tables import title_of, written

MOST_BANDS = 3  # more would hide one another
_MOST_DESCRIBED = 6  # fits whose parameters the legend has room for
_HIGHEST_LABEL = 0.99991  # longer labels do not fit beside the axis
_FAILED_BY_ETA = -math.expm1(-1)  # 63.2%, whatever the Weibull's shape
_LABEL_HEIGHT = 0.06  # of a tick's label, as a fraction of the axis
_WIDEST_MINOR_GRID = 1e8  # a ratio of times; on a longer axis the lines would run together
_LONGEST_LABEL = 7  # characters
SYMBOLS = ("circle", "square", "diamond", "cross", "star")
_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "dot")


class Sheet:
    """A sheet of paper, ruled to hold some plots of an analysis's data, or of parts of them.

    It also reaches to any `fractions` failed.
    """

    def __init__(
        self,
        paper: Paper,
        plots: Sequence[ProbabilityPlot],
        analysis: Analysis,
        fractions: Sequence[float] = (),
    ) -> None:
        self.paper, self.unit, self.data = paper, analysis.unit, analysis.data
        self.noun = "time" if analysis.repaired else "unit"
        times = [plot.points.time for plot in plots] + [plot.suspensions.time for plot in plots]
        times += [trace.time for plot in plots for trace in (plot.line, plot.lower, plot.upper) if trace]
        self.across = self._across(np.concatenate(times) - paper.shift)
        shown = [plot.points for plot in plots if plot.points.time.size]
        shown = shown or [trace for plot in plots for trace in (plot.lower, plot.upper) if trace]
        self.up = self._up(np.concatenate([paper.y(fractions), *(self.heights(trace) for trace in shown)]))

    def heights(self, trace: Trace) -> Array:
        return self.paper.y(trace.unreliability)

    @property
    def title(self) -> str:
        return self.paper.title.replace("paper", "probability plot")

    def chart(self, marks: Sequence[Mark], title: str = "", caption: str = "") -> Chart:
        paper = self.paper
        time = f"Time beyond t₀ = {rounded(paper.shift)}" if paper.shift else "Time"
        across = (_ruled if paper.log_time else Axis)(f"{time} ({self.unit})", self.across)
        ruled = paper.ticks(self.up[0], min(self.up[1], float(paper.y(_HIGHEST_LABEL))))
        ticks = [(float(y), percent(fraction)) for y, fraction in zip(paper.y(ruled), ruled, strict=True)]
        if (y := self._characteristic_height()) is not None:
            clear = _LABEL_HEIGHT * (self.up[1] - self.up[0])
            ticks = sorted(
                [(y, percent(_FAILED_BY_ETA)), *(tick for tick in ticks if abs(tick[0] - y) > clear)]
            )
            marks = [*marks, Rule(y=y)]
        up = Axis("Unreliability (fraction failed)", self.up, ticks=ticks)
        return Chart(title or self.title, across, up, marks, caption)

    def _characteristic_height(self) -> float | None:
        """Find the 63.2% line, which a Weibull crosses at its characteristic life, if this sheet has one."""
        y = float(self.paper.y(_FAILED_BY_ETA))
        is_weibull = self.paper.title == fitting.probability_paper("weibull").title
        return y if is_weibull and self.up[0] < y < self.up[1] else None

    def points(
        self,
        plot: ProbabilityPlot,
        name: str,
        ink: Colour,
        symbol: str = "circle",
        part: Integers | None = None,
    ) -> Points:
        """`part` gives the rows of the data that the plot is of, if it is not of them all."""
        trace = plot.points
        tips = [
            f"{percent(fraction)} failed by {duration(t, self.unit)}"
            for t, fraction in zip(trace.time.tolist(), trace.unreliability.tolist(), strict=True)
        ]
        size = 1.0 if len(tips) < 150 else 0.6
        mark = Points(
            trace.time - self.paper.shift, self.heights(trace), name if tips else "", ink, symbol, size, tips
        )
        return self._with_rows(mark, plot.point_rows, part)

    def suspensions(
        self, plot: ProbabilityPlot, name: str, ink: Colour, row: int = 0, part: Integers | None = None
    ) -> Iterator[Points]:
        """Along the foot of the paper, since they have no height."""
        time, units = plot.suspensions
        low, high = self.up
        tips = [
            f"{counted(count, self.noun)} censored (still running) at {duration(t, self.unit)}"
            for t, count in zip(time.tolist(), units.tolist(), strict=True)
        ]
        if tips:
            foot = np.full(time.size, low + (0.018 + 0.025 * row) * (high - low))
            mark = Points(time - self.paper.shift, foot, name, ink, "triangle-right", 0.9, tips)
            yield self._with_rows(mark, plot.suspension_rows, part)

    def _with_rows(self, mark: Points, behind: Sequence[Integers], part: Integers | None) -> Points:
        """Make each point name its rows on hovering, and send them when it is clicked."""
        picks = [Pick.of(rows, part, place) for place, rows in enumerate(behind)]
        tips = [
            f"{tip} ({where(self.data, pick)})" if pick.rows else tip
            for tip, pick in zip(mark.tips, picks, strict=True)
        ]
        return replace(mark, tips=tips, picks=[pick.text for pick in picks])

    def fit(self, plot: ProbabilityPlot, name: str, band: str, ink: Colour) -> Iterator[Mark]:
        """The fitted line within its band. A one-sided band is a single edge."""
        edges = [edge for edge in (plot.lower, plot.upper) if edge and edge.time.size]
        if len(edges) == 2:
            time, *places = np.intersect1d(edges[0].time, edges[1].time, return_indices=True)
            low, high = self.up
            reach = (2 * low - high, 2 * high - low)
            top, foot = (np.clip(self.heights(e)[at], *reach) for e, at in zip(edges, places, strict=True))
            yield Area(time - self.paper.shift, top, foot, band, ink, 0.17)
        elif edges:
            yield Line(edges[0].time - self.paper.shift, self.heights(edges[0]), band, ink, "dash", 0.7)
        if plot.line:
            yield Line(plot.line.time - self.paper.shift, self.heights(plot.line), name, ink)

    def curve(self, life: Lifetime, name: str, ink: Colour, dash: Dash = "solid") -> Line:
        x = (np.geomspace if self.paper.log_time else np.linspace)(*self.across, 200)
        return Line(
            x, self.paper.y_at(np.asarray(life.cumulative_hazard(x + self.paper.shift))), name, ink, dash
        )

    def _across(self, x: Array) -> tuple[float, float]:
        if self.paper.log_time:
            return _log_range(x)
        low, high = (float(x.min()), float(x.max())) if x.size else (1.0, 10.0)
        margin = 0.02 * (high - low) or 0.5 * high or 1.0
        return low - margin, high + margin

    def _up(self, y: Array) -> tuple[float, float]:
        y = y[np.isfinite(y)]
        y = y if y.size else self.paper.y([0.01, 0.99])
        low, high = float(y.min()), float(y.max())
        if not self.paper.standard:
            return -0.08 * (high or 1.0), 1.2 * (high or 1.0)
        margin = min(0.2 * (high - low), 0.8) or 2.0
        return low - margin, high + margin


def log_axis(title: str, values: Array) -> Axis:
    """A logarithmic axis that holds these values, with labels that are short enough to stand beside a plot."""
    axis = _ruled(title, _log_range(values))
    short = [(place, f"{place:.3g}".replace("e+0", "e").replace("e+", "e")) for place, _ in axis.ticks]
    return replace(axis, ticks=short) if any(len(label) > _LONGEST_LABEL for _, label in axis.ticks) else axis


def _log_range(values: Array) -> tuple[float, float]:
    values = values[values > 0]
    low, high = (float(values.min()), float(values.max())) if values.size else (1.0, 10.0)
    margin = (high / low) ** 0.02 if high > low else 2.0
    return low / margin, high * margin


def _ruled(title: str, ends: tuple[float, float]) -> Axis:
    """A logarithmic axis with the minor grid of printed paper. Plotly's own labels on one are bare digits."""
    low, high = ends
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if high / low < 3:
        step = round_up((high - low) / 6)
        places = [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    else:
        digits = (1, 2, 3, 5, 7) if high / low < 15 else (1, 2, 5) if high / low < 100 else (1,)
        places = [digit * 10.0**power for power in powers[:: 1 + len(powers) // 10] for digit in digits]
    ticks = [(place, number(place, 12)) for place in places if low <= place <= high]
    return Axis(title, ends, True, ticks=ticks, minor_grid=3 <= high / low <= _WIDEST_MINOR_GRID)


def band_name(analysis: Analysis) -> str:
    options = analysis.options
    bounds = "confidence bounds" if options.sides == "two" else f"{options.sides} confidence bound"
    return f"{percent(options.level)} {bounds}"


def fit_caption(analysis: Analysis) -> str:
    """Give the fitted parameters, the sample size and the confidence level, which a copied plot needs."""
    result, data = analysis.result, analysis.data
    found = f": {written(result)}" if result.has_estimate else ""
    sample = f"{counted(data.units, 'unit')}, {data.units - data.counts['right_censored']:,} failed"
    sample = analysis.sample if analysis.repaired else sample
    return f"{result.title}{found}. Data: {sample}; {percent(analysis.options.level)} confidence."


def parameters_caption(result: FitResult) -> str:
    """Name a fit and its parameters, in few enough words for a small chart."""
    return f"{title_of(result.name)}: {written(result)}" if result.has_estimate else ""


def fit_chart(analysis: Analysis) -> Chart:
    plot = analysis.plot
    sheet = Sheet(plot.paper, [plot], analysis)
    marks = [*sheet.fit(plot, "Fit", band_name(analysis), "blue"), *_data(sheet, plot)]
    if analysis.truth:
        marks.append(sheet.curve(analysis.truth, "True distribution", "green", "dash"))
    return sheet.chart(marks, caption=fit_caption(analysis))


def data_chart(analysis: Analysis) -> Chart:
    """The points alone, for data that have no fit."""
    options = analysis.options
    plot = fitting.data_plot(analysis.data, options.dist, options.positions, options.ties)
    sheet = Sheet(plot.paper, [plot], analysis)
    return sheet.chart(_data(sheet, plot))


def parts_chart(analysis: Analysis, fits: Mapping[str, FitResult], whole: Lifetime | None = None) -> Chart:
    """Groups, or failure modes with the `whole` life that they make. Each has its own colour."""
    data, options, few = analysis.data, analysis.options, len(fits) <= MOST_BANDS
    grouped = any(len(result.data) < len(data) for result in fits.values())  # a mode's data keep every row
    groups = rows_by_label(data.group, data.count > 0, "group") if grouped else None
    level, most = options.level if few else None, max(2000 // len(fits), 100)
    plots = {
        label: fitting.probability_plot(result, level, options.sides, analysis.part(result).kind, most)
        for label, result in fits.items()
    }
    sheet = Sheet(fitting.probability_paper(options.dist), list(plots.values()), analysis)
    marks: list[Mark] = []
    for index, (label, plot) in enumerate(plots.items()):
        part = np.flatnonzero(groups[label]) if groups else None
        described = len(fits) <= _MOST_DESCRIBED and fits[label].has_estimate
        entry = f"{label}: {written(fits[label])}" if described else label
        name = entry if plot.points.time.size else ""
        marks += sheet.fit(plot, "" if name else entry, "", colour(index))
        marks.append(sheet.points(plot, name, colour(index), SYMBOLS[index % len(SYMBOLS)], part))
        if few and whole is None:
            marks += sheet.suspensions(plot, "", colour(index), index, part)
    if whole:
        marks.append(sheet.curve(whole, "All modes in series", "grey", "dash"))
    censored = few and whole is None and data.right_censored.any()
    caption = "The triangles along the foot are censored (still running)." if censored else ""
    return sheet.chart(marks, f"{sheet.title}, with {band_name(analysis)}" if few else "", caption)


def candidates_chart(analysis: Analysis, ranking: fitting.Ranking, most: int = 4) -> Chart:
    plot = fitting.probability_plot(ranking.candidates[0].result, level=None)
    sheet = Sheet(fitting.probability_paper("weibull"), [plot], analysis)
    curves = [
        sheet.curve(
            candidate.result.distribution, parameters_caption(candidate.result), colour(index), _DASHES[index]
        )
        for index, candidate in enumerate(ranking.candidates[:most])
    ]
    return sheet.chart(
        [sheet.points(plot, "Failures", "grey"), *curves], "The best-fitting distributions, on Weibull paper"
    )


def _data(sheet: Sheet, plot: ProbabilityPlot) -> list[Mark]:
    return [
        sheet.points(plot, "Failures", "orange"),
        *sheet.suspensions(plot, "Censored (still running)", "grey"),
    ]
