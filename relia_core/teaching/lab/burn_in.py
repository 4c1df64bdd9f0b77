"""The bathtub curve: its three periods, and what burn-in does for the units that survive it."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import duration, percent
from relia_core.lifetimes import Bathtub, Exponential, Weibull
from relia_core.scenes import (
    SEED,
    Axis,
    Bars,
    Chart,
    Control,
    Line,
    Mark,
    Note,
    Readout,
    Rule,
    Scene,
    Values,
    Zone,
)
from relia_core.teaching.lab import units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_clock, typical

END, MISSION, BIN = 10_000, 1000, 500
AGE = Axis("Age (hours)", (0, END))
SUPPLY = Bathtub(
    early=Weibull(eta=200_000, beta=0.4), random=Exponential(rate=3e-5), wear_out=Weibull(eta=10_000, beta=6)
)
PERIODS: list[Mark] = [
    Zone(0, 1500, colour="orange"),
    Zone(6000, END, colour="purple"),
    Note(250, 0.56, "Infant mortality", "left"),
    Note(3750, 0.2, "Useful life"),
    Note(7500, 0.46, "Wear-out"),
]


def simulate(values: Values) -> Array:
    """Simulate the power supplies' lives. Each ends with the first of its three causes of failure."""
    hazards = generator(values).exponential(size=(int(values["n"]), 3)).T
    causes = SUPPLY.early, SUPPLY.random, SUPPLY.wear_out
    lives = [cause.inverse_cumulative_hazard(row) for cause, row in zip(causes, hazards, strict=True)]
    return np.asarray(np.min(lives, axis=0))


def set_up(values: Values) -> Scene:
    supplies, age = [units.UnitGroup(typical(SUPPLY, 25))], units.age_axis(12_000)
    return Scene([units.lifelines("Power supplies", age, supplies, values["elapsed"], drags="elapsed")])


def _next_mission(age: Array) -> Array:
    return np.asarray(1 - SUPPLY.reliability(age + MISSION) / SUPPLY.reliability(age))


def reveal(values: Values) -> Scene:
    lives, burn_in = simulate(values), values["burn_in"]
    starts, t = np.arange(0.0, END, BIN), np.append(0, np.geomspace(5, END, 200))
    ran = np.clip(lives - starts[:, None], 0, BIN).sum(axis=1)
    counted_rate = np.histogram(lives, starts.size, (0, END))[0] / np.maximum(ran, 1)
    edge = Rule(burn_in, drags="burn_in")
    hazard: list[Mark] = [
        *PERIODS,
        Bars(starts + BIN / 2, 1000 * counted_rate, BIN, "Simulated"),
        Line(t[1:], 1000 * SUPPLY.hazard(t[1:]), "Exact", "orange"),
        edge,
    ]
    new, used = _next_mission(np.array([0, burn_in]))
    risk: list[Mark] = [Line(t, _next_mission(t), "", "orange"), Rule(y=new, label="a new supply"), edge]
    shipped = lives[lives > burn_in]
    return Scene(
        [
            Chart(
                "The bathtub curve",
                AGE,
                Axis("Failures per 1,000 hours", (0, 0.65)),
                hazard,
                "The hazard rate falls, stays nearly level, and then rises.",
                "Hazard rate",
            ),
            Chart(
                "Failing in the next 1,000 hours",
                AGE,
                Axis("Probability", (0, 0.5)),
                risk,
                "This is the risk for a supply that has survived to each age.",
                "Risk",
            ),
        ],
        f"After a burn-in of {duration(burn_in, 'hours', 3)}, {percent(used, 2)} of the survivors fail in their "
        f"first 1,000 hours of service. Of new supplies, {percent(new, 2)} do.",
        [
            Readout("Simulated, with burn-in", units.tally(shipped <= burn_in + MISSION)),
            Readout("Simulated, without it", units.tally(lives <= MISSION)),
            Readout("Lost during burn-in", percent(SUPPLY.unreliability(burn_in), 2)),
        ],
    )


BURN_IN = Experiment(
    title="The bathtub curve: is burn-in worth it?",
    question="A few power supplies have defects and fail early, some fail at random, and the rest wear out. The "
    "maker runs each for 500 hours (burn-in) and ships the survivors. Compared with a new supply, how likely is "
    "a survivor to fail in its first 1,000 hours of service?",
    options={
        "more": "More likely",
        "same": "Just as likely",
        "half": "About half as likely",
        "never": "It cannot fail",
    },
    answer="half",
    controls=(
        draws("n", "Power supplies", 5000, 10_000, 20_000),
        Control("burn_in", "Burn-in", 500, (0, 8000), unit="hours", limits=(0, END), plays=True),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", 12_000, 12_000),),
    stated=("burn_in",),
    set_up=set_up,
    reveal=reveal,
    formula=r"h(t) = h_{\text{early}}(t) + \lambda + h_{\text{wear}}(t)",
    symbols="The hazard rate h is the sum of a falling one (a Weibull with β below 1), a constant one λ, and a "
    "rising one (a Weibull with β above 1).",
    why="Burn-in improves no single supply. It removes the defective ones, so the survivors start their service "
    "further down the falling side of the bathtub. The price is the 10% that fail at the factory. Random "
    "failures go on as before, so no burn-in brings the risk to zero.",
    try_it="Lengthen the burn-in. Past about 3,000 hours it gains nothing more, and by 7,000 hours the survivors "
    "are worse than new, because they have begun to wear out.",
)
