"""Trend in a repair history: the same times between failures, in three orders."""

import numpy as np

from relia_core.arrays import Array
from relia_core.data import LifeData, RepairData
from relia_core.fitting import fit
from relia_core.formatting import number
from relia_core.lifetimes import Exponential
from relia_core.repairable import fit_repairs
from relia_core.scenes import SEED, Axis, Chart, Line, Mark, Points, Readout, Rule, Scene, Values, colour
from relia_core.teaching.lab import marks
from relia_core.teaching.lab.experiment import Experiment, count, set_up_clock, story, typical

END = 1200
_FIRST_SHUFFLE = 10  # with this, the first seed gives an order with no chance likeness to a trend
AGE = Axis("Machine's age (hours)", (0, 1.03 * END))


def simulate(values: Values) -> dict[str, Array]:
    """Give each machine's times between failures: growing for A, shuffled for B, and shrinking for C."""
    gaps = typical(Exponential(mean=1), int(values["n"]))
    gaps *= END / gaps.sum()
    shuffled = np.random.default_rng(int(values["seed"]) + _FIRST_SHUFFLE).permutation(gaps)
    return {"A": gaps, "B": shuffled, "C": gaps[::-1]}


def _ages(gaps: Array, now: float) -> Array:
    ages = np.minimum(gaps.cumsum(), END)  # rounding must not put the last failure past the end
    return np.asarray(ages[ages <= now])


def _timelines(machines: dict[str, Array], now: float, drags: str) -> Chart:
    drawn: list[Mark] = [Rule(now, drags=drags)]
    for place, gaps in enumerate(machines.values()):
        ages = _ages(gaps, now)
        drawn += [
            Line([0, now], [-place] * 2, colour=colour(place), weight=0.5),
            Points(ages, np.full(ages.size, -place), colour=colour(place), symbol="x", size=1.3),
        ]
    y = Axis("Machine", (-2.6, 0.6), ticks=[(-place, name) for place, name in enumerate(machines)])
    return Chart(
        "Three repair histories", AGE, y, drawn, "Each cross is a failure and its repair.", "Timelines"
    )


def set_up(values: Values) -> Scene:
    return Scene([_timelines(simulate(values), values["elapsed"], "elapsed")])


def reveal(values: Values) -> Scene:
    machines, now, t = simulate(values), values["time"], np.linspace(0, END, 100)
    drawn: list[Mark] = [Rule(now, drags="time")]
    readouts, shapes = [], []
    for place, (name, gaps) in enumerate(machines.items()):
        trend, ages = fit_repairs(RepairData.from_gaps(gaps)), _ages(gaps, now)
        counts = np.append(np.arange(ages.size + 1), ages.size)
        drawn += [
            Line(np.concatenate([[0], ages, [now]]), counts, name, colour(place), steps=True),
            marks.dashed(Line(t, trend.expected_repairs(t), colour=colour(place))),
        ]
        shapes.append(number(fit(LifeData.from_times(gaps), "weibull").params["beta"], 3))
        laplace = f"(trend U = {number(trend.laplace.statistic, 2)})"
        readouts.append(Readout(f"{name}: power-law β", number(trend.params["beta"], 2), laplace))
    y, caption = (
        Axis("Failures so far", (0, 1.1 * values["n"])),
        "The dashes are power laws fitted to the whole record.",
    )
    return Scene(
        [
            _timelines(machines, now, "time"),
            Chart("Cumulative failures", AGE, y, drawn, caption, "Cumulative"),
        ],
        f"A is improving and C is worsening, yet Weibull fits to the gaps give shapes of {shapes[0]}, "
        f"{shapes[1]} and {shapes[2]}.",
        readouts,
        main=1,
    )


TREND = Experiment(
    title="Repair histories: the same gaps in three orders",
    question="Three repaired machines have the same twelve times between failures. The gaps grow for A, come in "
    "random order for B, and shrink for C. You fit a Weibull distribution to each machine's gaps. Which machine "
    "gets the largest shape β?",
    options={"a": "Machine A", "b": "Machine B", "c": "Machine C", "same": "All get the same"},
    answer="same",
    controls=(story("time", "Age", END, END, "hours"), count("n", "Failures", 12, (5, 50)), SEED),
    set_up_controls=(set_up_clock("Age", END, END),),
    set_up=set_up,
    reveal=reveal,
    formula=r"E[N(t)] = \lambda t^{\beta}",
    symbols="This is the power law (Crow-AMSAA). N(t) counts one machine's failures up to age t. Its β is below 1 "
    "for a machine that is improving, and above 1 for one that is worsening.",
    why="A distribution fit ignores the order of its data, and here the order is the whole story. So plot the "
    "cumulative failures first: the curve bends down if the machine is improving, and up if it is worsening. A "
    "Laplace test statistic U beyond ±1.96 shows a trend at the 5% level. Fit a distribution to the gaps only if "
    "there is no trend.",
    try_it="Change the seed to shuffle B again. Its curve wanders, but its U seldom passes ±1.96. Then cut the "
    "failures to 5, and even the sorted gaps give too little evidence.",
)
