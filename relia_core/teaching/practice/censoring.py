"""Practice problems on censored data and the Kaplan-Meier estimate."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting import kaplan_meier
from relia_core.formatting import percent
from relia_core.scenes import Axis, Chart, Line, Mark, Points
from relia_core.teaching.practice.drawing import distinct, in_a_list, reliability_axis, ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot, ProblemTable
from relia_core.teaching.practice.problem import Problem, figure

_HOURS = ruled_axis("Age (hours)", 1000, 200, parts=4)
_CLEAR = 0.025  # no step lies this near the height to be read, or it would be unclear which step crosses it


def censored_sample(draws: Draws, units: int, censored: int, step: int) -> tuple[list[int], list[int]]:
    """Draw failure times and censoring times, all different. The longest time is a failure."""
    times = distinct(draws.pick, range(100, 1001, step), units)
    running = distinct(draws.pick, times[:-1], censored)
    return [t for t in times if t not in running], running


def status_table(failures: Sequence[int], running: Sequence[int]) -> ProblemTable:
    rows = [[f"{t:,}", "Failed" if t in failures else "Censored"] for t in sorted([*failures, *running])]
    return ProblemTable(["Age (hours)", "Status"], rows)


def _product_limit(opening: str, failures: list[int], running: list[int], age: int) -> Problem:
    answer = float(kaplan_meier(LifeData.from_times(failures, running)).at(age))
    units, failed = len(failures) + len(running), [t for t in failures if t <= age]
    at_risk = [sum(other >= t for other in failures + running) for t in failed]
    return (
        Problem(
            f"{opening} Find the Kaplan-Meier estimate of the reliability at {age} hours.",
            answer,
            "probability",
            {"F for R": 1 - answer},
            "At each failure, count the n units that are still at risk, and multiply the estimate by (n − 1) / n. "
            "A censored unit leaves the count without making a step.",
            [
                *(
                    f"At {t} hours, 1 of the {n} units at risk fails."
                    for t, n in zip(failed, at_risk, strict=True)
                ),
                f"R = {' × '.join(f'{n - 1}/{n}' for n in at_risk)} = {figure(answer)}",
            ],
        )
        .with_mistake(
            "Ignored suspensions",
            1 - len(failed) / len(failures),
            "You have left out the censored units. Each was at risk until it was censored, and counts until then.",
        )
        .with_mistake(
            "Suspensions as failures",
            sum(t > age for t in failures + running) / units,
            "You have counted the censored units as failures. They leave the number at risk, but make no step.",
        )
        .with_mistake(
            "Suspensions as survivors",
            1 - len(failed) / units,
            "You have kept the censored units at risk to the end. Nothing is known of them after they are censored.",
        )
    )


def product_limit(draws: Draws) -> Problem:
    failures, running = censored_sample(draws, 7, draws.whole(2, 3), 20)
    opening = (
        "The table gives the ages at which seven pumps failed or were censored (removed while still running)."
    )
    problem = _product_limit(opening, failures, running, failures[draws.whole(1, 2)] + 10)
    return replace(problem, table=status_table(failures, running))


def timelines(draws: Draws) -> Problem:
    failures, running = censored_sample(draws, 7, draws.whole(2, 3), 100)
    left = failures + running
    ends = [left.pop(draws.whole(0, len(left) - 1)) for _ in range(7)]
    marks: list[Mark] = [Line([0, end], [row, row], weight=1.4) for row, end in enumerate(ends, 1)]
    for times, name, symbol in ((failures, "Failed", "x"), (running, "Censored", "circle-open")):
        rows = [ends.index(t) + 1 for t in times]
        marks.append(Points(times, rows, name, "orange" if times is failures else "blue", symbol))
    motors = Axis("Motor", (0.4, 7.6), ticks=[(row, str(row)) for row in range(1, 8)])
    fates = (f"{'fails' if end in failures else 'is censored'} at {end:,} hours" for end in ends)
    opening = (
        "Each line follows one motor from new until it failed or was censored (removed while still running)."
    )
    return replace(
        _product_limit(opening, failures, running, failures[draws.whole(1, 2)] + 50),
        plot=ProblemPlot(
            Chart("The motors' timelines", ruled_axis("Age (hours)", 1000, 200), motors, marks),
            f"Seven timelines. {' '.join(f'Motor {row} {fate}.' for row, fate in enumerate(fates, 1))}",
        ),
    )


def step_plot(draws: Draws) -> Problem:
    fraction = draws.pick((0.2, 0.3, 0.4, 0.5))
    while True:
        failures, running = censored_sample(draws, draws.whole(10, 12), 3, 50)
        curve = kaplan_meier(LifeData.from_times(failures, running))
        heights = curve.at(failures)
        if np.abs(heights - (1 - fraction)).min() > _CLEAR:
            break
    step = int(np.argmax(heights < 1 - fraction))
    marks: list[Mark] = [
        Line([0, *failures], [1, *heights], steps=True),
        Points(running, curve.at(running), "Censored", symbol="circle-open"),
    ]
    falls = in_a_list(f"to {height:.2f} at {t:,} hours" for t, height in zip(failures, heights, strict=True))
    return Problem(
        "The plot shows the Kaplan-Meier estimate of the reliability of some valves. Estimate the age by which "
        f"{percent(fraction)} of such valves have failed.",
        failures[step],
        "hours",
        {"R for F": failures[int(np.argmax(heights < fraction))]} if fraction < 0.5 else {},
        "Turn the fraction failed into a reliability, and find the first age at which the steps fall below it.",
        [
            f"If {percent(fraction)} have failed, the reliability is {1 - fraction:.1f}.",
            f"The estimate falls from {heights[step - 1]:.2f} to {heights[step]:.2f} at t = {failures[step]} hours",
        ],
        plot=ProblemPlot(
            Chart("The Kaplan-Meier estimate", _HOURS, reliability_axis("Estimated reliability"), marks),
            f"A step plot of reliability against age. It starts at 1, and falls {falls}.",
        ),
        margin=20,
    ).with_mistake(
        "The step before",
        failures[step - 1],
        "That is one step too early. After that step, the estimate is still above the height that you need.",
    )
