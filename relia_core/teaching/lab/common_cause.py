"""Common-cause failure, by the beta-factor model: a shared shock puts a floor under what redundancy can do."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted, number, percent
from relia_core.lifetimes import Exponential
from relia_core.scenes import SEED, Axis, Chart, Control, Line, Mark, Points, Readout, Rule, Scene, Values
from relia_core.systems import System
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_clock

PUMP, MISSION, MOST, SHOWN = Exponential(mean=1000), 100, 5, 5
SIZES = np.arange(1, MOST + 1)


def simulate(values: Values) -> Array:
    """Simulate a row for each system: the time of its shock, and then when each pump would fail by itself."""
    rates = PUMP.rate * np.append(values["common"], np.full(MOST, 1 - values["common"]))
    return np.asarray(generator(values).exponential(size=(int(values["systems"]), MOST + 1)) / rates)


def system_lives(rows: Array) -> Array:
    """Find each system's life, with a column for each number of pumps in parallel."""
    return np.asarray(np.minimum(np.maximum.accumulate(rows[:, 1:], axis=1), rows[:, :1]))


def unreliabilities(common: float) -> Array:
    """Find the exact chance of failing the mission, for each number of pumps in parallel."""
    groups = (
        f"system = parallel({n} * exponential(mean={PUMP.mean}), common_cause={common})" for n in SIZES[1:]
    )
    return np.array([life.unreliability(MISSION) for life in (PUMP, *map(System.parse, groups))])


def _timelines(title: str, rows: Array, fitted: int, end: float, now: float, drags: str = "") -> Chart:
    shock, own = rows[:, :1], rows[:, 1 : fitted + 1]
    places = (fitted + 2) * np.arange(len(rows))[:, None] + np.arange(1.0, fitted + 1)
    struck = (shock < own) & (shock <= min(now, end))
    lives = np.minimum(own, shock)
    groups = [
        units.UnitGroup(lives[~struck], "On its own", "blue", places[~struck]),
        units.UnitGroup(lives[struck], "Common cause", "orange", places[struck]),
    ]
    height, caption = (fitted + 2) * SHOWN - 2, "Each bundle of lines is one system's pumps."
    age = units.age_axis(end)
    return units.lifelines(title, age, groups, now, drags=drags, height=height, caption=caption, tab="Pumps")


def set_up(values: Values) -> Scene:
    rows = simulate(values)
    struck = rows[(rows.argmin(axis=1) == 0) & (rows[:, 0] > 2 * MISSION)]
    rows = np.insert(
        rows[: SHOWN - 1], 2, struck[:1], axis=0
    )  # so that one of the five shows the common cause
    return Scene([_timelines("Five systems", rows, int(values["n"]), 4000, values["elapsed"], "elapsed")])


def reveal(values: Values) -> Scene:
    rows, fitted, exact = simulate(values), int(values["n"]), unreliabilities(values["common"])
    failed, independent = system_lives(rows) <= MISSION, exact[0] ** SIZES
    simulated, lost = failed.mean(axis=0), failed[:, fitted - 1]
    drawn: list[Mark] = [
        Line(SIZES, independent, "If independent", "grey", "dash"),
        Line(SIZES, exact, "Exact", "orange"),
        Points(SIZES[simulated > 0], simulated[simulated > 0], "Simulated", size=1.2),
        Rule(fitted, drags="n"),
    ]
    ticks = [(10.0**-power, percent(10.0**-power)) for power in range(1, 5)]
    axes = (
        marks.count_axis("Pumps in parallel", MOST),
        Axis("Failure (log scale)", (5e-6, 0.3), True, ticks=ticks),
    )
    return Scene(
        [
            Chart(
                f"The risk, from {counted(len(rows), 'mission')}",
                *axes,
                drawn,
                "More pumps soon stop helping.",
                "Chance",
            ),
            _timelines("The latest missions that failed", rows[lost][-SHOWN:], fitted, MISSION, MISSION),
        ],
        f"With {counted(fitted, 'pump')}, 1 mission in {number(1 / exact[fitted - 1], 2)} fails. If the pumps were "
        f"independent, it would be 1 in {number(1 / independent[fitted - 1], 2)}.",
        [
            Readout("Simulated missions that failed", units.tally(lost)),
            Readout(
                "Of those, by the common cause",
                units.tally(rows[lost, 0] == system_lives(rows[lost])[:, fitted - 1]),
            ),
        ],
    )


COMMON_CAUSE = Experiment(
    title="Common cause: the limit of redundancy",
    question="A pump fails on 9.5% of missions, so four independent pumps in parallel would fail on 1 in 12,000. "
    "But a tenth of each pump's failure rate comes from causes that stop all four at once, such as dirty fuel. "
    "How often does the system fail?",
    options={"100": "1 mission in 100", "1000": "1 in 1,000", "5000": "1 in 5,000", "11000": "1 in 11,000"},
    answer="100",
    controls=(
        draws("systems", "Missions", 10_000, 20_000),
        Control("n", "Pumps in parallel", 4, (1, MOST), whole=True, limits=(1, MOST)),
        Control("common", "Common-cause fraction β", 0.1, (0.001, 0.5), log=True, limits=(0.001, 0.9)),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", 4000, 4000),),
    stated=("n", "common"),
    set_up=set_up,
    reveal=reveal,
    formula=r"R = e^{-\beta \lambda t} \left[ 1 - \left( 1 - e^{-(1 - \beta) \lambda t} \right)^n \right]",
    symbols="Each of the n pumps has the failure rate λ, of which the fraction β is common to all (the beta-factor "
    "model; this β is not a Weibull shape). Here λ is 0.001 per hour, and t is 100 hours.",
    why="The common cause acts as one more block, in series with all the pumps. It strikes on 1% of missions, "
    "however many pumps there are. Once the independent failures are rarer than that, another like pump adds "
    "almost nothing. What helps then is to separate the pumps, or to use different kinds.",
    try_it="Go from 4 pumps to 5, and almost nothing changes. Go back to 3 and cut the common-cause fraction to "
    "0.01: that system is more than five times safer than the five pumps were.",
)
