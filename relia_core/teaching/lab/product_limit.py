"""The Kaplan-Meier (product-limit) estimate, built a step at a time from the units' timelines."""

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting import kaplan_meier
from relia_core.fitting.nonparametric.kaplan_meier import counted_sample, risk_sets
from relia_core.formatting import duration, number
from relia_core.lifetimes import Weibull
from relia_core.scenes import SEED, Axis, Chart, Line, Mark, Points, Readout, Rule, Scene, Values
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, count, set_up_clock, story

END, TRUTH, SHOWN = 1600, Weibull(eta=1000, beta=1.5), 40
AGE = Axis("Age (hours)", (0, END))
ASKED_AT = 900  # the third failure has happened by this age, and nothing since
_STREAM = 16_376  # with this, the first seed gives the order of events that the question describes


def simulate(values: Values) -> LifeData:
    """Simulate units that each leave the study at a random age, unless they fail first."""
    u = np.random.default_rng([_STREAM, int(values["seed"])]).random((int(values["n"]), 2))
    lives, leaves = TRUTH.quantile(u[:, 0]), END * (0.05 + 0.93 * u[:, 1])
    return LifeData(np.minimum(lives, leaves), np.where(lives <= leaves, lives, np.inf))


def _timelines(data: LifeData, now: float, drags: str) -> Chart:
    title = "The units" if data.units <= SHOWN else f"The first {SHOWN} units"
    return units.censored_lifelines(title, AGE, data.lower[:SHOWN], data.failed[:SHOWN], now, drags)


def set_up(values: Values) -> Scene:
    return Scene([_timelines(simulate(values), values["elapsed"], "elapsed")])


def reveal(values: Values) -> Scene:
    data, now = simulate(values), values["time"]
    estimate, risk = kaplan_meier(data), risk_sets(counted_sample(data))
    steps, reached = int((estimate.time <= now).sum()), min(now, estimate.end)
    t, heights = np.append(0, estimate.time[:steps]), np.append(1, estimate.reliability[:steps])
    left = data.lower[~data.failed & (data.lower <= now)]
    drawn: list[Mark] = [
        marks.dashed(marks.curve(TRUTH, "reliability", END, "Truth")),
        Line(np.append(t, reached), np.append(heights, heights[-1]), "Kaplan-Meier", "blue", steps=True),
        Points(left[:SHOWN], estimate.at(left[:SHOWN]), "Censored", "green", "circle-open", 1.2),
        Rule(now, drags="time"),
    ]
    headline = "No unit has failed yet, so the estimate is still 1."
    if steps:
        at_risk = int(risk.at_risk[steps - 1])
        headline = (
            f"At {duration(t[-1], 'hours', 3)}, 1 of the {at_risk} at risk failed, so the estimate became "
            f"{number(heights[-2], 3)} × {at_risk - 1}/{at_risk} = {number(heights[-1], 3)}."
        )
    caption = "It steps down at a failure, and stays level when a unit is censored."
    return Scene(
        [
            _timelines(data, now, "time"),
            Chart(
                "The Kaplan-Meier estimate", AGE, Axis("Reliability", (0, 1.03)), drawn, caption, "Estimate"
            ),
        ],
        headline,
        [
            Readout("Failed", f"{steps}"),
            Readout("Censored", f"{left.size}"),
            Readout("Still at risk", f"{(data.lower > now).sum()}"),
            Readout("True reliability", number(TRUTH.reliability(now), 3)),
        ],
        main=1,
    )


PRODUCT_LIMIT = Experiment(
    title="Kaplan-Meier: from timelines to steps",
    question="Ten units start a study. Two fail, which takes the estimated reliability to 0.8. Four are then "
    "censored (suspended): they leave the study while still working. Next, one of the remaining four fails. "
    "What should the estimate be now?",
    options={"0.7": "0.7", "0.6": "0.6", "0.5": "0.5", "0.3": "0.3"},
    answer="0.6",
    controls=(story("time", "Age", ASKED_AT, END, "hours"), count("n", "Units", 10, (5, 500)), SEED),
    set_up_controls=(set_up_clock("Age", ASKED_AT, ASKED_AT),),
    stated=("n", "seed"),
    set_up=set_up,
    reveal=reveal,
    formula=r"\hat R(t) = \prod_{t_i \le t} \frac{n_i - d_i}{n_i}",
    symbols="At each failure time tᵢ, nᵢ units were at risk and dᵢ of them failed. Π means multiply.",
    why="Three of the four units at risk survived this failure, so the estimate is 0.8 × 3/4 = 0.6. The step is "
    "twice as tall as the first two, because each unit at risk now also stands for one that left. An answer of "
    "0.7 assumes that the censored units never fail, 0.5 drops them, and 0.3 counts them as failures.",
    try_it="Play the age to the end, and watch the steps grow as fewer units are at risk. Then raise the units to "
    "500: the steps follow the true curve, although about half of the units are censored.",
)
