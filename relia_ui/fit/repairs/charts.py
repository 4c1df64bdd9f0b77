"""The charts of a repair history."""

import numpy as np

from relia_core.formatting import number, percent, rounded
from relia_core.scenes import Area, Axis, Chart, Line, Points, Rule
from relia_core.scenes.charts import Mark
from relia_ui.fit.repairs.study import MODELS, RepairStudy
from relia_ui.fit.repairs.tables import busiest, spread

MOST_MACHINES = 50  # timelines; more cannot be told apart
_MOST_NAMED = 25  # timelines that are labelled
_MOST_POINTS = 1500
_MOST_DECADES = 3.5  # of a log axis that is labelled at 2 and 5 too
_LONGEST_NAME = 14
_FORECAST_POINTS = 13


def _age(study: RepairStudy) -> Axis:
    return Axis(f"Age ({study.unit})", from_zero=not study.history.start.all())


def _log_axis(title: str, values: np.ndarray) -> Axis:
    """Label the round numbers, where the values span enough of them."""
    low, high = np.log10([values.min(), values.max()]) if values.size else (0, 0)
    steps = (1, 2, 5) if high - low < _MOST_DECADES else (1,)
    ticks = [step * 10.0**power for power in range(int(np.floor(low)), int(high) + 2) for step in steps]
    return Axis(
        title,
        log=True,
        ticks=[(t, number(t)) for t in ticks] if 1 / 2 < high - low < 3 * _MOST_DECADES else (),
    )


def mean_cumulative(study: RepairStudy) -> Chart:
    history, curve = study.history, study.curve
    start, end, kept = history.start.min(), history.end.max(), spread(curve.age.size, _MOST_POINTS)
    age = np.repeat(np.concatenate([[start], curve.age[kept], [end]]), 2)[1:-1]
    mcf, lower, upper = (
        np.repeat(np.append(0, np.asarray(v)[kept]), 2) for v in (curve.mcf, *curve.bounds(study.level))
    )
    alone = history.machines == 1
    marks: list[Mark] = [
        Area(age, upper, lower, f"{percent(study.level)} bounds", opacity=0.15),
        Line(age, mcf, "Repairs so far" if alone else "Mean cumulative function"),
    ]
    if not study.refusal:
        grid = np.linspace(start, end, 200)
        fitted = study.fit.expected_repairs(grid)
        marks.append(Line(grid, fitted - fitted[0], "Power law", "orange"))
        marks.append(
            Line(
                [start, end], [0, (end - start) / study.fit.cumulative_mtbf], "Constant rate", "grey", "dash"
            )
        )
    return Chart(
        "Mean cumulative function (MCF)",
        _age(study),
        Axis("Repairs" if alone else "Repairs per machine", from_zero=True),
        marks,
        "A straight line means a steady rate. Bending up is worsening, and bending down is improving.",
    )


def timelines(study: RepairStudy) -> Chart:
    history, shown = study.history, busiest(study, MOST_MACHINES)
    height = np.full(history.machines, np.nan)
    height[shown] = np.arange(shown.size, 0, -1)
    spans = np.column_stack([history.start[shown], history.end[shown], np.full(shown.size, np.nan)]).ravel()
    repairs = np.flatnonzero(~np.isnan(height[history.machine]))
    every = repairs.size
    repairs, ended = repairs[spread(every, 2 * _MOST_POINTS)], shown[history.end_known[shown]]
    names = {place: str(history.names[place]) for place in shown.tolist()}

    def points(machine: np.ndarray, age: np.ndarray, name: str, symbol: str) -> Points:
        tips = [
            f"{names[m]:.40}: {rounded(t, study.unit)}"
            for m, t in zip(machine.tolist(), age.tolist(), strict=True)
        ]
        size = 1.0 if shown.size <= _MOST_NAMED else 0.7
        return Points(
            age, height[machine], name, "orange" if symbol == "circle" else "blue", symbol, size, tips
        )

    marks: list[Mark] = [
        Line(spans, np.repeat(height[shown], 3), "Observed", "grey", weight=0.6),
        points(history.machine[repairs], history.age[repairs], "Repair", "circle"),
    ]
    if ended.size:
        marks.append(points(ended, history.end[ended], "End of observation", "triangle-right"))
    step = -(-shown.size // _MOST_NAMED)
    ticks = [(float(height[place]), names[place][-_LONGEST_NAME:]) for place in shown[::step].tolist()]
    caption = "Repairs that crowd to the right mean worsening."
    if shown.size < history.machines:
        caption += f" These are the {shown.size} machines with the most repairs, of {history.machines:,}."
    if repairs.size < every:
        caption += f" Only {repairs.size:,} of their {every:,} repairs are drawn."
    return Chart("Timelines", _age(study), Axis("", (0.3, shown.size + 0.7), ticks=ticks), marks, caption)


def duane(study: RepairStudy) -> Chart:
    plot = study.duane
    kept = np.unique(np.geomspace(1, max(plot.age.size, 1), _MOST_POINTS).round().astype(int) - 1)[
        : plot.age.size
    ]
    kept = kept if plot.age.size > _MOST_POINTS else np.arange(plot.age.size)
    marks: list[Mark] = [Points(plot.age[kept], plot.cumulative_mtbf[kept], "Cumulative MTBF")]
    caption = "A power law is a straight line here, and a rising line is reliability growth."
    if plot.age.size and not study.refusal:
        ends = np.array([plot.age[0], study.history.end.max()])
        marks.append(Line(ends, ends / study.fit.expected_repairs(ends), "Power law", "orange"))
        marks.append(Line(ends, 1 / study.fit.intensity(ends), "Instantaneous MTBF", "green", "dash"))
        caption += f" The growth rate 1 − β is {rounded(1 - study.fit.params['beta'])}."
    if plot.age.size > 1:
        caption += f" Duane's least-squares slope is {rounded(plot.growth_rate)}."
    return Chart(
        "Duane plot",
        _log_axis(f"Age ({study.unit})", plot.age),
        _log_axis(f"MTBF ({study.unit})", plot.cumulative_mtbf),
        marks,
        caption,
    )


def gaps(study: RepairStudy) -> Chart:
    history = study.history
    kept = spread(history.repairs, _MOST_POINTS)
    first = np.flatnonzero(history.is_first)
    order = (np.arange(history.repairs) - first[np.cumsum(history.is_first) - 1] + 1)[kept]
    marks: list[Mark] = [Points(order, history.gaps[kept])]
    if not study.refusal:
        marks.append(Rule(y=study.fit.cumulative_mtbf, label="Cumulative MTBF"))
    return Chart(
        "Times between failures, in order",
        Axis("Number of the machine's repair", from_zero=True),
        Axis(f"Gap ({study.unit})", from_zero=True),
        marks,
        "With no trend, one machine's gaps neither shrink nor grow."
        + (
            " In a fleet, only machines with short gaps reach the later repairs."
            if history.machines > 1
            else ""
        ),
    )


def forecast(study: RepairStudy) -> Chart:
    times = np.linspace(0, study.horizon, _FORECAST_POINTS)
    found = [study.forecast(time) for time in times[1:].tolist()]
    expected, lower, upper = (
        [0, *(getattr(one, name) for one in found)] for name in ("expected", "lower", "upper")
    )
    return Chart(
        "Repairs to expect",
        Axis(f"Further {study.unit}" + (" of each machine" if study.history.machines > 1 else "")),
        Axis("Repairs", from_zero=True),
        [
            Area(times, upper, lower, f"{percent(study.level)} prediction bounds", "orange", 0.15),
            Line(times, expected, MODELS[study.model], "orange"),
        ],
    )
