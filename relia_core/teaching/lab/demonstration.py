"""A pass-or-fail demonstration test, and how often it rejects a design that is good enough."""

import numpy as np

from relia_core.arrays import Array
from relia_core.fitting.demonstration_tests import chance_of_passing_units, units_to_demonstrate
from relia_core.formatting import counted, percent
from relia_core.scenes import (
    SEED,
    Axis,
    Chart,
    Control,
    Line,
    Mark,
    Points,
    Readout,
    Rule,
    Scene,
    Values,
    Zone,
)
from relia_core.teaching.lab import units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_count

TARGET, CONFIDENCE, TESTS, LOWEST = 0.9, 0.9, 100, 0.8


def _size(values: Values) -> int:
    return units_to_demonstrate(TARGET, CONFIDENCE, int(values["allowed"]))


def simulate(values: Values) -> Array:
    """Simulate the number of valves that fail in each test."""
    u = generator(values).random((int(values["tests"]), _size(values)))
    return np.asarray((u > values["reliability"]).sum(axis=1))


def set_up(values: Values) -> Scene:
    done = np.arange(_size(values)) < values["elapsed"]
    states: list[units.State] = [(done, "Survived", "blue"), (~done, "Not yet tested", "grey")]
    return Scene([units.grid("One test", states, done.size, "A single failure would fail the whole test.")])


def reveal(values: Values) -> Scene:
    size, allowed, true = _size(values), int(values["allowed"]), values["reliability"]
    passed, r = simulate(values) <= allowed, np.linspace(LOWEST, 1, 81)

    def chance(reliability: float) -> float:
        return chance_of_passing_units(1 - reliability, size, allowed)

    drawn: list[Mark] = [
        Zone(LOWEST, TARGET, "Below the target"),
        Line(r, [*map(chance, r)], "Exact", "orange"),
        Points([true], [passed.mean()], "Simulated", size=1.5),
        Rule(true, drags="reliability"),
    ]
    axes = Axis("True reliability", (LOWEST, 1.003)), Axis("Chance of passing", (0, 1.03))
    states: list[units.State] = [(passed, "Passed", "blue"), (~passed, "Failed", "orange")]
    caption = f"Each mark is a whole test of {size} valves."
    return Scene(
        [
            Chart(
                "The operating characteristic",
                *axes,
                drawn,
                "Only a very good design is sure to pass.",
                "Chance",
            ),
            units.grid(
                counted(passed.size, "test"), states, max(TESTS, passed.size), caption, passed.size - 1
            ),
        ],
        f"A design with {percent(true)} reliability passes {percent(chance(true), 2)} of tests of {size} valves "
        f"with {counted(allowed, 'failure')} allowed.",
        [
            Readout("Simulated tests passed", units.tally(passed)),
            Readout("A design at the 90% target passes", percent(chance(TARGET), 2)),
        ],
    )


DEMONSTRATION = Experiment(
    title="Demonstration tests: will a good design pass?",
    question="To demonstrate 90% reliability with 90% confidence, 22 valves must all survive a test. Your design "
    "is better than it needs to be: its true reliability is 95%. How often will it pass?",
    options={
        "third": "1 time in 3",
        "two_thirds": "2 times in 3",
        "90": "9 times in 10",
        "95": "19 times in 20",
    },
    answer="third",
    controls=(
        draws("tests", "Tests", TESTS, 1000, 2000),
        Control("reliability", "True reliability", 0.95, (LOWEST, 0.999), limits=(LOWEST, 0.9999)),
        Control("allowed", "Failures allowed", 0, (0, 10), whole=True, limits=(0, 20)),
        SEED,
    ),
    set_up_controls=(set_up_count("Valves tested", 15, start=0),),
    stated=("reliability", "allowed"),
    set_up=set_up,
    reveal=reveal,
    formula=r"P(\text{pass}) = R^n, \quad n \ge \frac{\ln(1 - C)}{\ln R_0}",
    symbols="With no failures allowed (a success run), n units demonstrate the reliability R₀ with confidence C. "
    "R is the true reliability.",
    why="The test is built to protect the customer: a design at the 90% target passes less than 1 time in 10, "
    "which is what 90% confidence means. It promises the maker nothing. All 22 valves must survive, and 0.95 to "
    "the power of 22 is only 0.32.",
    try_it="Allow 5 failures. The test grows to 91 valves and protects the customer just as well, but your design "
    "now passes 70% of the time.",
)
