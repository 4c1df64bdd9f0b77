"""The charts of an accelerated test: every level on one paper, life against stress, and the residuals."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from relia_core import Exponential, fitting
from relia_core.arrays import Array, Integers, Mask
from relia_core.fitting.accelerated import Stress
from relia_core.fitting.accelerated.plots import (
    ALWAYS_SHOWN,
    FRACTIONS,
    LifeStressPlot,
    level_plots,
    life_stress_plot,
    points_on,
    use_plot,
)
from relia_core.formatting import counted, number, percent, rounded
from relia_core.scenes import Area, Axis, Chart, Colour, Dash, Line, Mark, Note, Points, Rule
from relia_ui.fit.accelerated import tables
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.charts.probability_plot import SYMBOLS, Sheet, band_name, log_axis

MOST_LEVELS = 12  # more would hide one another, so the points are then scaled to the use level
_LEVEL_COLOURS: tuple[Colour, ...] = ("green", "orange", "purple", "gold", "sky", "grey")
_QUANTILE_DASHES: tuple[Dash, ...] = ("solid", "dash", "dot")
_MOST_POINTS = 1500
_MOST_TICKS, _TICK_GAP = 10, 0.07  # values on a stress's axis, and the least gap as a fraction of the axis


def shows_levels(analysis: StressAnalysis) -> bool:
    return 0 < len(analysis.test.levels) <= MOST_LEVELS


def paper_chart(analysis: StressAnalysis) -> Chart:
    """Each level's points and fitted line, and the use level's line within its band."""
    test, use, options = analysis.test, analysis.use, analysis.options
    if shows_levels(analysis):
        plots = level_plots(test, options.positions, options.ties)
    else:
        plots = [points_on(test.paper, use.data, use, options.positions, options.ties)]
    at_use = use_plot(use, plots, *analysis.confidence)
    sheet = Sheet(test.paper, [*plots, at_use], analysis, ALWAYS_SHOWN)
    marks: list[Mark] = []
    if shows_levels(analysis):
        for index, (level, plot) in enumerate(zip(test.levels, plots, strict=True)):
            ink, failed = _LEVEL_COLOURS[index % len(_LEVEL_COLOURS)], bool(plot.points.time.size)
            line = sheet.curve(test.at(level.conditions), "", ink, "solid" if failed else "dot")
            marks.append(replace(line, weight=0.6))
            marks.append(sheet.points(plot, level.label, ink, SYMBOLS[index % len(SYMBOLS)], level.rows))
            marks += sheet.suspensions(
                plot, "" if failed else f"{level.label}, no failures", ink, index % 4, level.rows
            )
    else:
        marks.append(sheet.points(plots[0], "Failures, scaled to the use level", "orange"))
        marks += sheet.suspensions(plots[0], "Censored (still running)", "grey")
    name = f"{'Use level' if analysis.given else 'Mildest level'}, {use.label}"
    marks += sheet.fit(at_use, name, band_name(analysis), "blue")
    return sheet.chart(marks, caption=_caption(analysis))


def _caption(analysis: StressAnalysis) -> str:
    test = analysis.test
    sample = f"{counted(test.data.units, 'unit')}, {test.problem.failures:,.0f} failed"
    return (
        f"{test.title}: {tables.written(test)}. Data: {sample}; {percent(analysis.options.level)} confidence."
    )


def stress_chart(analysis: StressAnalysis, stress: Stress) -> Chart:
    """Life against one stress, on scales that make the relationship a straight line."""
    use, data, unit = analysis.use, analysis.data, analysis.unit
    plot = life_stress_plot(use, stress, *analysis.confidence)
    x, own = plot.place(plot.values), stress.value_of(use.conditions[stress.name])
    lower, upper = np.array([list(bounds) for bounds in plot.band], dtype=float).T
    seen = (data.count > 0) & (plot.times > 0)
    lives = np.concatenate([plot.times[seen], plot.quantiles.ravel(), lower, [2 * plot.quantiles.max()]])
    up = log_axis(f"Life ({unit})", lives[np.isfinite(lives) & (lives > 0)])
    assert up.range is not None
    lower, upper = np.clip([lower, upper], up.range[0] / 10, up.range[1] * 10)
    marks = [*_lives_against(analysis, plot, lower, upper)]
    kinds: tuple[tuple[Mask, str, Colour, str], ...] = (
        (data.failed, "Failures", "orange", "circle"),
        (data.interval, "Failed between inspections", "orange", "circle-open"),
        (data.left_censored, "Failed before then", "orange", "triangle-down"),
        (data.right_censored, "Censored (still running)", "green", "triangle-up"),
    )
    for kind, name, ink, symbol in kinds:
        if (rows := _some(kind & seen)).size:
            tips = [
                f"{counted(data.count[row], 'unit')}, {rounded(plot.times[row], unit)} ({data.place(row)})"
                for row in rows
            ]
            marks.append(
                Points(plot.place(stress.values[rows]), plot.times[rows], name, ink, symbol, 0.85, tips)
            )
    if stress.name in dict(analysis.given):
        place = float(plot.place(np.array(own)))
        marks += [
            Rule(x=place, colour="blue"),
            Note(place, up.range[0] * (up.range[1] / up.range[0]) ** 0.06, "use level", "left"),
        ]
    margin = 0.5 if stress.labels else 0.05 * np.ptp(x)
    scale = {"arrhenius": ", on the Arrhenius scale", "log": ", on a log scale"}.get(
        stress.transform.name.split("_")[0], ""
    )
    title = (
        f"{stress.name}{f' ({stress.unit})' if stress.unit and stress.unit not in stress.name else ''}{scale}"
    )
    across = Axis(title, (float(x.min() - margin), float(x.max() + margin)), ticks=_stress_ticks(plot, own))
    others = " Times are scaled to the use level of the other stresses." * (len(use.conditions) > 1)
    return Chart(f"Life against {stress.name}", across, up, marks, _caption(analysis) + others, stress.name)


def _lives_against(
    analysis: StressAnalysis, plot: LifeStressPlot, lower: Array, upper: Array
) -> Iterator[Mark]:
    """The lines of the quantiles and the band on the first. A factor has a short step at each level."""
    x, columns, sides = plot.place(plot.values), np.arange(plot.values.size), analysis.options.sides
    if plot.stress.labels:
        x, columns = (x[:, None] + [-0.3, 0.3, np.nan]).ravel(), np.repeat(columns, 3)
    band = f"{band_name(analysis)} on B10"
    if sides == "two" and not plot.stress.labels:
        yield Area(x, upper, lower, band, "blue", 0.17)
    else:
        for place, edge in enumerate({"two": (lower, upper), "lower": (lower,), "upper": (upper,)}[sides]):
            yield Line(x, edge[columns], "" if place else band, "sky", "solid", 0.6)
    for fraction, lives, dash in zip(FRACTIONS, plot.quantiles, _QUANTILE_DASHES, strict=True):
        name = "Median" if fraction == 0.5 else f"B{100 * fraction:g} life"
        yield Line(x, lives[columns], name, "blue", dash, 1.0 if dash == "solid" else 0.6)


def _stress_ticks(plot: LifeStressPlot, own: float) -> list[tuple[float, str]]:
    """The use level and the values that were tested, or round values if there are many."""
    stress = plot.stress
    if stress.labels:
        return [(float(place), label[:20]) for place, label in enumerate(stress.labels)]
    tested, span = np.unique(stress.values), np.ptp(plot.place(plot.values))
    values = (
        tested if tested.size <= _MOST_TICKS else np.array([float(f"{value:.3g}") for value in plot.values])
    )
    ticks: list[tuple[float, str]] = []
    for value in (own, values[-1], *values):
        place = float(plot.place(np.array(value)))
        if all(abs(place - other) > _TICK_GAP * span for other, _ in ticks):
            ticks.append((place, number(float(value))))
    return sorted(ticks)


def _some(rows: Mask) -> Integers:
    """The chosen rows, or a random few of them if they are too many to draw."""
    every = np.flatnonzero(rows)
    return (
        every
        if every.size <= _MOST_POINTS
        else np.random.default_rng(0).choice(every, _MOST_POINTS, replace=False)
    )


def residual_charts(analysis: StressAnalysis) -> list[Chart]:
    """The standardised residuals against the fitted life and on probability paper, and the Cox-Snell residuals."""
    test, data, options = analysis.test, analysis.data, analysis.options
    found = test.residuals
    z, medians = found.standardised, np.exp(found.fitted + test.sigma * float(test.paper.y(0.5)))
    marks: list[Mark] = [Rule(y=float(test.paper.y(0.5)))]
    kinds: tuple[tuple[Mask, str, Colour, str], ...] = (
        (~found.censored, "Failures", "orange", "circle"),
        (found.censored, "Censored (still running)", "grey", "triangle-up"),
    )
    for kind, name, ink, symbol in kinds:
        if (rows := _some(kind & (data.count > 0) & np.isfinite(z))).size:
            tips = [f"{number(z[row], 3)} ({data.place(row)})" for row in rows]
            marks.append(Points(medians[rows], z[rows], name, ink, symbol, 0.85, tips))
    across = log_axis(f"Fitted median life ({analysis.unit})", medians)
    scatter = Chart(
        "Standardised residuals against the fit", across, Axis("(ln t − μ) / σ"), marks, tab="Against the fit"
    )

    use = analysis.use
    pooled = points_on(test.paper, use.data, use, options.positions, options.ties)
    sheet = Sheet(test.paper, [pooled], analysis)
    on_paper = sheet.chart(
        [sheet.curve(use, "Fit", "blue"), _plain(sheet.points(pooled, "Failures", "orange"))],
        f"All the failures, scaled to {use.label}",
    )

    hazards = points_on(fitting.probability_paper("exponential"), found.cox_snell, Exponential(rate=1)).points
    top = 1.05 * float(max(hazards.x.max(initial=0), hazards.y.max(initial=0))) or 1.0
    cox_snell = Chart(
        "Cox-Snell residuals",
        Axis("Fitted cumulative hazard", (0, top)),
        Axis("Observed", (0, top)),
        [Line([0, top], [0, top], "Fit"), Points(hazards.x, hazards.y, "Failures", "orange", size=0.85)],
        tab="Cox-Snell",
    )
    return [replace(on_paper, tab="On paper"), scatter, cox_snell]


def _plain(points: Points) -> Points:
    return replace(points, picks=())
