"""What redundancy buys: like units in parallel, in series, or k-out-of-n."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import duration, percent
from relia_core.lifetimes import Weibull
from relia_core.scenes import SEED, Axis, Bars, Chart, Control, Mark, Points, Readout, Rule, Scene, Values
from relia_core.systems import System
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_clock

MOST, END, MISSION = 6, 5000, 100
AGE = Axis("Age (hours)", (0, END))


def _pump(values: Values) -> Weibull:
    return Weibull(mean=1000, beta=values["beta"])


def _system(values: Values, needed: int, fitted: int) -> System:
    return System.parse(f"system = k_of_n({needed}, {fitted} * weibull(mean=1000, beta={values['beta']}))")


def simulate(values: Values) -> Array:
    """Simulate a row of pumps' lives for each system. A system with fewer pumps uses the first of them."""
    return _pump(values).sample(int(values["systems"]) * MOST, generator(values)).reshape(-1, MOST)


def system_lives(pumps: Array, needed: int, fitted: int) -> Array:
    """Find when each system is left with fewer working pumps than it needs."""
    return np.sort(pumps[:, :fitted], axis=1)[:, fitted - needed]


def set_up(values: Values) -> Scene:
    pairs, rows = simulate(values)[:5, :2], 3 * np.arange(5.0)
    groups = [
        units.UnitGroup(pairs[:, 0], "First pump", "blue", rows + 2),
        units.UnitGroup(pairs[:, 1], "Second pump", "green", rows + 1),
    ]
    return Scene([units.lifelines("Five pairs", AGE, groups, values["elapsed"], drags="elapsed", height=14)])


def reveal(values: Values) -> Scene:
    fitted = int(values["n"])
    needed, pumps = min(int(values["k"]), fitted), simulate(values)
    sizes = range(needed, MOST + 1)
    systems = {size: _system(values, needed, size) for size in sizes}
    system, lives = systems[fitted], system_lives(pumps, needed, fitted)
    working: list[Mark] = [
        marks.dashed(marks.curve(_pump(values), "reliability", END, "One pump", "grey")),
        marks.survivors(lives, "Simulated", "blue"),
        marks.curve(system, "reliability", END),
        marks.latest(lives[-1]),
    ]
    means: list[Mark] = [
        Bars(sizes, [system_lives(pumps, needed, size).mean() for size in sizes], 0.7, "Simulated"),
        Points(sizes, [each.mean for each in systems.values()], "Exact", "orange", size=1.3),
        Rule(y=1000),
    ]
    axes = marks.count_axis("Pumps fitted", MOST), Axis("MTTF (hours)", (0, 3000))
    kind = (
        "in parallel" if needed == 1 else "in series" if needed == fitted else f"of which {needed} must work"
    )
    subject = "One pump has" if fitted == 1 else f"A system of {fitted} pumps {kind} has"
    return Scene(
        [
            Chart(
                "The system's reliability", AGE, marks.WORKING, working, "Nothing is repaired.", "Reliability"
            ),
            Chart("What each pump adds", *axes, means, f"The system needs {needed} of them.", "MTTF"),
        ],
        f"{subject} an MTTF of {duration(system.mean, 'hours', 4)}.",
        [
            Readout.of("Simulated MTTF", lives.mean(), "hours"),
            Readout("System fails within 100 hours", percent(system.unreliability(MISSION), 2)),
            Readout("One pump fails within 100 hours", percent(_pump(values).unreliability(MISSION), 2)),
        ],
    )


REDUNDANCY = Experiment(
    title="Redundancy: what does a second pump buy?",
    question="A pump has a constant hazard rate and an MTTF of 1,000 hours. You run two side by side, in parallel, "
    "and either one is enough. Neither is repaired. What is the MTTF of the pair?",
    options={"500": "500 hours", "1000": "1,000 hours", "1500": "1,500 hours", "2000": "2,000 hours"},
    answer="1500",
    controls=(
        draws("systems", "Systems", 2000, 5000, 10_000),
        Control("n", "Pumps fitted, n", 2, (1, MOST), whole=True, limits=(1, MOST)),
        Control("k", "Pumps needed, k (up to n)", 1, (1, MOST), whole=True, limits=(1, MOST)),
        Control("beta", "Weibull shape β", 1, (1, 5), limits=(1, 10), advanced=True),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", 4000, 4000),),
    stated=("n", "k", "beta"),
    set_up=set_up,
    reveal=reveal,
    formula=r"\text{MTTF} = \frac{1}{\lambda} \left( \frac{1}{k} + \frac{1}{k + 1} + \dots + \frac{1}{n} \right)",
    symbols="The system needs k of its n units (k-out-of-n), and each has the constant hazard rate λ. Parallel is "
    "k = 1, and series is k = n.",
    why="While both pumps run, failures come twice as fast, so the first comes after 500 hours on average. The "
    "survivor is as good as new, and adds 1,000. A third pump would add only 333 hours. Redundancy pays best on a "
    "short mission: over 100 hours, the chance of failure falls from 9.5% to 0.91%.",
    try_it="Fit 3 pumps and need 2. The MTTF is 833 hours, which is less than one pump's, and yet the system is "
    "much safer over 100 hours. Then need all 3, which puts them in series.",
)
