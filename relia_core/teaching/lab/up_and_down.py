"""Availability: a repaired machine's up-and-down timeline, and two ways to improve it."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import percent
from relia_core.scenes import SEED, Axis, Chart, Control, Line, Mark, Readout, Rule, Scene, Values, colour
from relia_core.systems import System
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, set_up_clock

END, MOST = 1000, 5000
_FIRST_RUN = 849  # with this, the first seed's timelines have typical numbers of repairs
DESIGNS = {"Today": (1, 1), "MTTF × 2": (2, 1), "MTTR ÷ 2": (1, 0.5)}  # the factors on the MTTF and the MTTR


def _means(values: Values) -> Array:
    return np.array(list(DESIGNS.values())) * [values["mttf"], values["mttr"]]


def simulate(values: Values) -> Array:
    """Simulate exponential times, by cycle and by design: the time up, and then the time under repair."""
    shape = int(values["cycles"]), len(DESIGNS), 2
    return np.asarray(
        _means(values) * np.random.default_rng(int(values["seed"]) + _FIRST_RUN).exponential(size=shape)
    )


def _timelines(cycles: Array, now: float, *more: Mark) -> Chart:
    drawn, ticks = list(more), []
    for place, name in enumerate(list(DESIGNS)[: cycles.shape[1]]):
        changes = np.append(0, cycles[:, place].cumsum())
        t = np.append(changes[changes < now], min(now, changes[-1]))
        is_up = np.minimum(np.arange(t.size), max(t.size - 2, 0)) % 2 == 0
        drawn.append(Line(t, 0.6 * is_up - place, colour=colour(place), weight=0.8, steps=True))
        ticks.append((0.3 - place, name))
    y = Axis("", (0.7 - len(ticks), 0.9), ticks=ticks if ticks[1:] else [(0, "Down"), (0.6, "Up")])
    caption = "The line is high while the machine works, and low during a repair."
    return Chart("Up and down", units.age_axis(END, title="Time (hours)"), y, drawn, caption, "Timeline")


def set_up(values: Values) -> Scene:
    now = values["elapsed"]
    return Scene([_timelines(simulate(values)[:, :1], now, Rule(now, drags="elapsed"))])


def reveal(values: Values) -> Scene:
    cycles = simulate(values)
    so_far = cycles[:, :, 0].cumsum(axis=0) / cycles.sum(axis=2).cumsum(axis=0)
    exact = [
        float(System.parse(f"system = repairable(exponential(mean={up}), mttr={down})").availability())
        for up, down in _means(values)
    ]
    counts = np.unique(np.geomspace(1, len(cycles), 200).round().astype(int))
    drawn: list[Mark] = [Rule(y=exact[0]), Rule(y=exact[1])]
    drawn += [
        Line(counts, so_far[counts - 1, place], name, colour(place), weight=0.8)
        for place, name in enumerate(DESIGNS)
    ]
    axes = (
        marks.log_axis("Repairs so far (log scale)", 1, MOST),
        Axis("Fraction of time up", (max(2.5 * exact[0] - 1.5, 0), 1)),
    )
    return Scene(
        [
            _timelines(cycles, END),
            Chart(
                "Availability so far",
                *axes,
                drawn,
                "The dotted lines are the exact long-run values.",
                "Availability",
            ),
        ],
        f"The availability is {percent(exact[0])} today. Doubling the MTTF gives {percent(exact[1])}, and halving "
        f"the MTTR gives {percent(exact[2])}.",
        [
            Readout(f"{name}: simulated", percent(seen))
            for name, seen in zip(DESIGNS, so_far[-1], strict=True)
        ],
    )


UP_AND_DOWN = Experiment(
    title="Availability: fail less, or repair faster?",
    question="A machine runs for 100 hours on average before it fails (its MTTF), and a repair takes 10 hours on "
    "average (its mean time to repair, MTTR). You can afford to double the MTTF or to halve the MTTR. Which keeps "
    "it working for more of the time?",
    options={"mttf": "Doubling the MTTF", "mttr": "Halving the MTTR", "same": "They do equally well"},
    answer="same",
    controls=(
        draws("cycles", "Repairs", 2000, MOST),
        Control("mttf", "MTTF", 100, (20, 500), log=True, unit="hours", limits=(10, 10_000), refits=True),
        Control("mttr", "MTTR", 10, (1, 100), log=True, unit="hours", limits=(0.1, 1000), refits=True),
        SEED,
    ),
    set_up_controls=(set_up_clock("Time", END, END),),
    set_up=set_up,
    reveal=reveal,
    formula=r"A = \frac{\text{MTTF}}{\text{MTTF} + \text{MTTR}}",
    symbols="A is the long-run (steady-state) availability: the fraction of the time for which the machine works.",
    why="Availability depends only on the ratio of repair time to running time, and both changes halve it: "
    "200 / 210 and 100 / 105 are the same fraction. The two machines are not equally reliable, though. The one "
    "with quick repairs stops twice as often, which matters if every stop spoils a batch.",
    try_it="Start again, and draw one repair at a time. A few repairs can rank the three designs in any order, and "
    "it takes hundreds for the lines to settle.",
)
