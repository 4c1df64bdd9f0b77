"""Age replacement: the long-run cost of an hour's service, against the age at which a working part is replaced."""

import math

import numpy as np

from relia_core.arrays import Array
from relia_core.decisions import best_replacement
from relia_core.formatting import duration, number, percent
from relia_core.lifetimes import Weibull
from relia_core.scenes import SEED, Axis, Chart, Control, Line, Mark, Points, Readout, Rule, Scene, Values
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_clock, typical

PLANNED, END, SHOWN = 100, 2000, 20


def _life(values: Values) -> Weibull:
    return Weibull(eta=1000, beta=values["beta"])


def simulate(values: Values) -> Array:
    """Simulate how long each belt would last if it were left in place."""
    return _life(values).sample(int(values["n"]), generator(values))


def spent(lives: Array, age: float, failure_cost: float) -> float:
    """Divide all that these belts cost by the hours that they ran, if they are replaced at `age`."""
    return float(np.where(lives <= age, failure_cost, PLANNED).sum() / np.minimum(lives, age).sum())


def set_up(values: Values) -> Scene:
    belts, age = [units.UnitGroup(typical(_life(values), SHOWN))], units.age_axis(END)
    return Scene([units.lifelines("Belts left to fail", age, belts, values["elapsed"], drags="elapsed")])


def reveal(values: Values) -> Scene:
    lives, age, cost = simulate(values), values["age"], values["cost"]
    best = best_replacement(_life(values), PLANNED, cost)
    t, tried, here = np.linspace(10, END, 200), np.arange(100, END, 100), float(best.cost_rate_at(age))
    drawn: list[Mark] = [
        Points(tried, [spent(lives, float(each), cost) for each in tried], "Simulated", size=0.9),
        Line(t, best.cost_rate_at(t), "Exact", "orange"),
        Rule(y=best.run_to_failure_cost_rate, label="run to failure"),
        Rule(age, drags="age"),
    ]
    verdict = "No replacement age costs less than running to failure."
    if math.isfinite(best.age):
        drawn.append(marks.latest(best.age, best.cost_rate, "Least cost"))
        verdict = f"The least cost is {number(best.cost_rate, 3)}, at {duration(best.age, 'hours', 3)}."
    shown = np.sort(lives[-SHOWN:])
    rows, failed = np.arange(shown.size) + 1.0, shown <= age
    belts = [
        units.UnitGroup(shown[failed], "Failed", "orange", rows[failed]),
        units.UnitGroup(shown[~failed], "Replaced in time", "blue", rows[~failed]),
    ]
    x = units.age_axis(END, title="Replacement age (hours)")
    y = Axis("Cost per hour", (0, 1.7 * best.run_to_failure_cost_rate))
    caption = "An early replacement wastes life, and a late one risks a failure."
    return Scene(
        [
            Chart("The cost of each policy", x, y, drawn, caption, "Cost"),
            units.lifelines(
                "The latest belts",
                units.age_axis(END),
                belts,
                age,
                drags="age",
                height=SHOWN,
                caption="Each runs until it fails or reaches the replacement age.",
            ),
        ],
        f"Replacing at {duration(age, 'hours', 3)} costs {number(here, 3)} an hour. {verdict}",
        [
            Readout("Simulated cost", number(spent(lives, age, cost), 3), "an hour"),
            Readout("Belts that fail first", percent(_life(values).unreliability(age), 2)),
            Readout("Running to failure costs", number(best.run_to_failure_cost_rate, 3), "an hour"),
        ],
    )


REPLACEMENT_AGE = Experiment(
    title="Preventive replacement: the cheapest age",
    question="A drive belt wears out (a Weibull with shape 3), with an MTTF of about 900 hours. A planned "
    "replacement costs 100, and a failure in service costs 1,000. At what age should you replace a working belt, "
    "to spend least in the long run?",
    options={
        "100": "At about 100 hours",
        "400": "At about 400 hours",
        "900": "At about 900 hours",
        "never": "Never",
    },
    answer="400",
    controls=(
        draws("n", "Belts", 1000, 5000, 20_000),
        Control("age", "Replacement age", 900, (50, END), unit="hours", limits=(1, 10_000), plays=True),
        Control("beta", "Weibull shape β", 3, (0.7, 6), limits=(0.5, 10), refits=True),
        Control(
            "cost",
            "Cost of a failure",
            1000,
            (100, 10_000),
            log=True,
            limits=(100, 1e6),
            refits=True,
            advanced=True,
        ),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", END, END),),
    stated=("beta", "cost"),
    set_up=set_up,
    reveal=reveal,
    formula=r"C(t) = \frac{c_p R(t) + c_f F(t)}{\int_0^t R(u)\,du}",
    symbols="C is the long-run cost per hour of replacing at age t: the mean cost of one belt, planned (p) or "
    "failed (f), over the mean time for which it runs.",
    why="By the MTTF, half of the belts have already failed, so replacing then saves little. At 382 hours only 5% "
    "fail first, and the cost is about a third of that of running to failure. Any earlier, and you pay for "
    "too many new belts.",
    try_it="Drag the replacement age to the bottom of the curve. Then lower the shape to 1. The dip disappears: "
    "with no wear-out, a new belt is no better than the one that it replaces.",
)
