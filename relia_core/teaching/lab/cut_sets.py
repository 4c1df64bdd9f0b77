"""Minimal cut sets: blocks fail one by one, until every block of some cut set has failed."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import duration, percent
from relia_core.scenes import (
    SEED,
    Area,
    Axis,
    Bars,
    Chart,
    Colour,
    Control,
    Mark,
    Note,
    Points,
    Readout,
    Scene,
    Values,
)
from relia_core.systems import System
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_count

# The stages are in series, and each one's blocks are in parallel, so each stage is a minimal cut set.
STAGES: Mapping[str, tuple[str, int, float]] = {  # a block's name, their number, and the MTTF of each
    "The supply": ("Supply", 1, 4000),
    "Both pumps": ("Pump", 2, 1000),
    "All 3 fans": ("Fan", 3, 500),
}
STAGE_OF = np.repeat(np.arange(len(STAGES)), [size for _, size, _ in STAGES.values()])
BLOCKS = STAGE_OF.size
_SET_UP_LIVES = np.array([3100.0, 420, 1500, 150, 1900, 610])  # no cut set is complete after three failures
_HALF_WIDTH, _HALF_HEIGHT, _REACH = 0.33, 0.34, 0.43


def simulate(values: Values) -> Array:
    """Simulate a row of the blocks' lives for each system."""
    means = np.array([mean for *_, mean in STAGES.values()])[STAGE_OF]
    return np.asarray(means * generator(values).exponential(size=(int(values["systems"]), BLOCKS)))


def completions(lives: Array) -> Array:
    """Find the age at which each cut set is complete, which is when its last block fails."""
    return np.stack([lives[..., stage == STAGE_OF].max(axis=-1) for stage in range(len(STAGES))], axis=-1)


@cache
def _stages() -> list[System]:
    return [
        System.parse(f"system = parallel({n} * exponential(mean={mean}))") for _, n, mean in STAGES.values()
    ]


def stopped_by(mission: float) -> Array:
    """Find each cut set's probability of stopping the system: its density times the others' R, integrated."""
    t = np.linspace(0, mission, 401)
    working = np.array([stage.reliability(t) for stage in _stages()])
    others = working.prod(axis=0) / working
    return np.asarray((-np.diff(working) * (others[:, 1:] + others[:, :-1]) / 2).sum(axis=1))


def _diagram(title: str, lives: Array, failures: int) -> Chart:
    """Draw one system after some of its blocks have failed. None fails once the system has stopped."""
    ends = completions(lives)
    now = min(np.append(0, np.sort(lives))[failures], ends.min())
    drawn: list[Mark] = []
    for x, (name, size, _) in enumerate(STAGES.values()):
        rows = (size - 1) / 2 - np.arange(size)
        for side in (-1, 1):
            corners = [x + side * reach for reach in (0.5, _REACH, _REACH, _HALF_WIDTH)]
            drawn.append(marks.strokes([*corners], [0, 0, rows, rows], "", "grey", 0.6))
        for y, life in zip(rows, lives[x == STAGE_OF], strict=True):
            colour: Colour = "green" if life > now else "orange" if ends[x] <= now else "grey"
            box = [x - _HALF_WIDTH, x + _HALF_WIDTH]
            drawn += [
                Area(box, [y + _HALF_HEIGHT] * 2, y - _HALF_HEIGHT, colour=colour, opacity=0.45),
                Note(x, y, name if life > now else f"✗ {name}"),
            ]
    state = "the orange cut set has stopped it" if ends.min() <= now else "a path of working blocks remains"
    axes = Axis("", (-0.55, 2.55), hidden=True), Axis("", (-1.5, 1.5), hidden=True)
    return Chart(title, *axes, drawn, f"At {duration(now, 'hours', 3)}, {state}.", "Blocks")


def set_up(values: Values) -> Scene:
    return Scene([_diagram("One cooling system", _SET_UP_LIVES, int(values["elapsed"]))])


def reveal(values: Values) -> Scene:
    lives, mission, names = simulate(values), values["mission"], list(STAGES)
    ends, exact, places = completions(lives), stopped_by(mission), np.arange(len(STAGES))
    stopped = ends.min(axis=1) <= mission
    simulated = np.bincount(ends.argmin(axis=1)[stopped], minlength=len(STAGES)) / len(lives)
    drawn: list[Mark] = [
        Bars(places, 100 * simulated, 0.6, "Simulated"),
        Points(places, 100 * exact, "Exact", "orange", size=1.3),
    ]
    x = Axis("Minimal cut set", (-0.5, 2.5), ticks=list(enumerate(names)))
    y = Axis("Missions stopped (%)", (0, 130 * max(exact.max(), simulated.max())))
    return Scene(
        [
            _diagram("The latest system, left running", lives[-1], int(values["failures"])),
            Chart(
                "What stops the system", x, y, drawn, "The first cut set to be complete stops it.", "Causes"
            ),
        ],
        f"On a mission of {duration(mission, 'hours', 3)}, the likeliest cause is the loss of "
        f"{names[int(exact.argmax())].lower()}, with {percent(exact.max() / exact.sum(), 2)} of the stoppages.",
        [
            Readout("Simulated missions that failed", units.tally(stopped)),
            Readout("Exact chance of failure", percent(exact.sum())),
        ],
    )


CUT_SETS = Experiment(
    title="Cut sets: blocks fail one by one",
    question="A cooling system needs its power supply (MTTF 4,000 hours), one of two pumps (1,000 hours each) and "
    "one of three fans (500 hours each). All the hazard rates are constant. What most often stops it during a "
    "100-hour mission?",
    options={"supply": "Losing the supply", "pumps": "Losing both pumps", "fans": "Losing all three fans"},
    answer="supply",
    controls=(
        draws("systems", "Systems", 5000, 10_000, 20_000),
        Control("failures", "Blocks failed", BLOCKS, (0, BLOCKS), whole=True, limits=(0, BLOCKS), plays=True),
        Control("mission", "Mission", 100, (20, 3000), log=True, unit="hours", limits=(1, 5000), refits=True),
        SEED,
    ),
    set_up_controls=(set_up_count("Blocks failed", 3, start=0),),
    stated=("mission",),
    set_up=set_up,
    reveal=reveal,
    formula=r"F \approx F_{\text{supply}} + F_{\text{pump}}^2 + F_{\text{fan}}^3",
    symbols="F is an unreliability over the mission. Each term is one minimal cut set, and their sum is close to "
    "the system's F while all are small.",
    why="A minimal cut set is a set of blocks that stops the system if they all fail, with none to spare. The "
    "supply is the best block, but it is a cut set by itself (a single point of failure), with a chance of 2.5%. "
    "A fan fails on 18% of missions, but all three do on only 0.6%.",
    try_it="Draw one system, and play its failures until a cut set is complete. Then lengthen the mission to "
    "1,000 hours. The redundancy is used up, and the fans become the likeliest cause.",
)
