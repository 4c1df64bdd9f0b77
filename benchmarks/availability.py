"""Repairable block diagrams beside RePyability: build, the steady-state availability and the failure frequency.

Run as `python -m benchmarks.availability`. The 1,000 unlike Weibulls are those of `benchmarks.systems`,
and every block has its own exponential repair time. Relia starts from the model's text, with its caches emptied;
RePyability starts from Python objects.
"""

import sys
from functools import partial
from itertools import pairwise, product

import numpy as np
import repyability
import surpyval

from benchmarks.systems import stages
from benchmarks.timing import best_time, duration, markdown_table, verdict
from relia_core import System
from relia_core.arrays import Array
from relia_core.formatting import number
from relia_core.systems.evaluation.modules import DIAGRAMS, PLANS

STAGES, WIDTH, TARGET = 250, 4, 5
CASE = stages(STAGES, WIDTH)
MTTRS = np.random.default_rng(2).uniform(20, 200, CASE.blocks).round(1).tolist()
BLOCKS = {name: (*pair, mttr) for (name, pair), mttr in zip(CASE.weibulls.items(), MTTRS, strict=True)}
TEXT = "".join(
    f"{name} = repairable(weibull(eta={eta}, beta={beta}), mttr={mttr})\n"
    for name, (eta, beta, mttr) in BLOCKS.items()
)


def with_relia(frequency: bool) -> Array:
    PLANS.clear()
    DIAGRAMS.clear()
    system = System.parse(f"{TEXT}system = {CASE.top}")
    return np.array([system.availability(), *([system.failure_frequency] if frequency else [])])


def with_repyability(frequency: bool) -> Array:
    names = np.reshape(list(BLOCKS), (STAGES, WIDTH)).tolist()
    edges = [edge for pair in pairwise([["in"], *names, ["out"]]) for edge in product(*pair)]
    components = {
        name: {
            "reliability": surpyval.Weibull.from_params([eta, beta]),
            "repairability": surpyval.Exponential.from_params([1 / mttr]),
        }
        for name, (eta, beta, mttr) in BLOCKS.items()
    }
    system = repyability.RepairableRBD(edges, components)
    return np.array([system.mean_availability(), *([system.system_failure_frequency()] if frequency else [])])


def measure(title: str, frequency: bool) -> tuple[list[str], bool]:
    """A row of the table, and whether the answers agree."""
    ours, theirs = partial(with_relia, frequency), partial(with_repyability, frequency)
    difference = np.abs(theirs() / ours() - 1).max()
    relia, peer, agree = best_time(ours), best_time(theirs), bool(difference < 1e-9)
    ratio = [f"{number(peer / relia, 3)}×", f"{TARGET}×", number(difference, 1)]
    return [title, duration(relia), duration(peer), *ratio, verdict(agree and peer / relia >= TARGET)], agree


def main() -> int:
    titles = "Steady-state availability", "With the failure frequency"
    rows, agreed = zip(*map(measure, titles, (False, True)), strict=True)
    header = [
        CASE.title,
        "Relia",
        "RePyability",
        "Against RePyability",
        "Target",
        "Largest difference",
        "Verdict",
    ]
    print(markdown_table(header, rows))
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
