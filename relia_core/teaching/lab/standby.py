"""Cold standby with a changeover that may fail, against the same two units in active parallel."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import duration, number, percent
from relia_core.scenes import SEED, Axis, Chart, Colour, Control, Mark, Points, Readout, Rule, Scene, Values
from relia_core.systems import System
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_clock

MTTF, END, SHOWN = 1000, 5000, 10
AGE = Axis("Age (hours)", (0, END))
COLOURS: dict[str, Colour] = {"Standby": "blue", "Parallel": "orange"}


def simulate(values: Values) -> Array:
    """Simulate a row for each pair: the two generators' running lives, and 1 if the changeover works."""
    u = generator(values).random((int(values["pairs"]), 3))
    return np.column_stack([-MTTF * np.log1p(-u[:, :2]), u[:, 2] < values["switch"]])


def pair_lives(pairs: Array) -> dict[str, Array]:
    """Find how long the same pairs last in each arrangement."""
    first, second, switched = pairs.T
    return {"Standby": first + switched * second, "Parallel": np.maximum(first, second)}


def _timelines(pairs: Array, now: float, *more: Mark) -> Chart:
    first, ends, rows = pairs[:, 0], pair_lives(pairs)["Standby"], np.arange(len(pairs)) + 1.0
    spare, refused = (first <= now) & (ends > first), (first <= now) & (ends == first)
    over = spare & (ends <= now)
    drawn: list[Mark] = [
        marks.strokes([0, np.minimum(first, now)], [rows, rows], "First", "sky", 1.2),
        marks.strokes([first[spare], np.minimum(ends, now)[spare]], [rows[spare]] * 2, "Spare", "green", 1.2),
        Points(ends[over], rows[over], colour="green", symbol="x", size=1.3),
        Points(ends[refused], rows[refused], "Failed changeover", "purple", "x", 1.3),
        *more,
    ]
    y = Axis("", (0.3, SHOWN + 1), hidden=True)
    return Chart("Standby pairs", AGE, y, drawn, "The spare starts when the first generator fails.", "Pairs")


def set_up(values: Values) -> Scene:
    now = values["elapsed"]
    return Scene([_timelines(simulate(values)[-SHOWN:], now, Rule(now, drags="elapsed"))])


def reveal(values: Values) -> Scene:
    pairs, mission, both = simulate(values), values["mission"], f"2 * exponential(mean={MTTF})"
    lives = pair_lives(pairs)
    systems = {
        "Standby": System.parse(f"system = standby({both}, switch={values['switch']:.12f})"),
        "Parallel": System.parse(f"system = parallel({both})"),
    }
    drawn: list[Mark] = [Rule(mission, drags="mission")]
    for name, system in systems.items():
        drawn += [
            marks.survivors(lives[name], name, COLOURS[name]),
            marks.dashed(marks.curve(system, "reliability", END, "", "grey")),
        ]
    standby, parallel = (system.unreliability(mission) for system in systems.values())
    return Scene(
        [
            Chart("Reliability", AGE, marks.WORKING, drawn, "The steps are simulated, and the dashes exact."),
            _timelines(pairs[-SHOWN:], END),
        ],
        f"Within {duration(mission, 'hours', 3)}, {percent(standby, 2)} of standby pairs fail, and "
        f"{percent(parallel, 2)} of parallel pairs.",
        [
            *(Readout(f"{name}: MTTF", number(system.mean, 4), "hours") for name, system in systems.items()),
            *(
                Readout(f"{name}: simulated failures", units.tally(lives[name] <= mission))
                for name in systems
            ),
        ],
    )


STANDBY = Experiment(
    title="Standby: a spare that has to start",
    question="Two generators each have a constant hazard rate and an MTTF of 1,000 hours. You can run both in "
    "parallel, or keep one in cold standby, where it cannot fail but starts only 8 times in 10. Which is better "
    "on MTTF, and which on a 100-hour mission?",
    options={
        "standby": "Standby on both",
        "parallel": "Parallel on both",
        "mission": "Standby only on the mission",
        "mttf": "Standby only on MTTF",
    },
    answer="mttf",
    controls=(
        draws("pairs", "Pairs", 2000, 10_000, 20_000),
        Control("switch", "Chance that the spare starts", 0.8, (0, 1), limits=(0, 1)),
        Control("mission", "Mission", 100, (10, 4000), unit="hours", limits=(1, END)),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", END, END),),
    stated=("switch", "mission"),
    set_up=set_up,
    reveal=reveal,
    formula=r"R(t) = e^{-\lambda t} (1 + p \lambda t), \quad \text{MTTF} = \frac{1 + p}{\lambda}",
    symbols="These are for cold standby. λ is the hazard rate of a running unit, and p the probability that the "
    "changeover works.",
    why="A waiting spare uses up none of its life, so standby lasts 1,800 hours on average, against 1,500. But on "
    "a short mission the parallel pair needs two rare failures, while the standby pair needs only one and a bad "
    "start. The arrangement with the longer MTTF is not always the safer one.",
    try_it="Drag the mission past 464 hours, where the curves cross. Then make the start certain, and standby wins "
    "at every age. At a chance of 0.5, the two MTTFs are equal.",
)
