"""The steady-state availability of 1,000 repairable blocks, beside RePyability.

Run as `python -m benchmarks.availability`. The unlike Weibulls are those of `benchmarks.systems`, and every block has
its own exponential repair time. Each program is timed from three starting points. From a built system, it only
solves. From its own objects, it starts with new blocks and their connections in memory, and builds and solves the
system. From the description, Relia also parses and checks the model's text, and RePyability makes its distributions
from numbers. Relia's caches are always emptied.
"""

import sys
import time
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import repyability
import surpyval

from benchmarks.systems import stages
from benchmarks.timing import duration, table_with_misses
from relia_core import System
from relia_core.formatting import number
from relia_core.systems import parse_model
from relia_core.systems.evaluation.modules import DIAGRAMS, PLANS
from relia_core.systems.language.expansion import expand

STAGES, WIDTH, TARGET, RUNS = 250, 4, 5, 15
CASE = stages(STAGES, WIDTH)
MTTRS = np.random.default_rng(2).uniform(20, 200, CASE.blocks).round(1).tolist()
BLOCKS = {name: (*pair, mttr) for (name, pair), mttr in zip(CASE.weibulls.items(), MTTRS, strict=True)}
LINES = [f"{name} = repairable(weibull(eta={e}, beta={b}), mttr={m})" for name, (e, b, m) in BLOCKS.items()]
TEXT = "\n".join([*LINES, f"system = {CASE.top}"])
LAYERS = [["in"], *np.reshape(list(BLOCKS), (STAGES, WIDTH)).tolist(), ["out"]]
EDGES = [edge for pair in pairwise(LAYERS) for edge in product(*pair)]


class Run(NamedTuple):
    from_system: float
    from_objects: float
    from_description: float
    availability: float
    failure_frequency: float


def with_relia() -> Run:
    PLANS.clear()
    DIAGRAMS.clear()
    start = time.process_time()
    structure = expand(parse_model(TEXT))
    made = time.process_time()
    system = System(structure)
    built = time.process_time()
    availability, end = system.availability(), time.process_time()
    return Run(end - built, end - made, end - start, availability, system.failure_frequency)


def with_repyability() -> Run:
    start = time.process_time()
    components = {
        name: {
            "reliability": surpyval.Weibull.from_params([eta, beta]),
            "repairability": surpyval.Exponential.from_params([1 / mttr]),
        }
        for name, (eta, beta, mttr) in BLOCKS.items()
    }
    made = time.process_time()
    system = repyability.RepairableRBD(EDGES, components)
    built = time.process_time()
    availability, end = system.mean_availability(), time.process_time()
    return Run(end - built, end - made, end - start, availability, system.system_failure_frequency())


def main() -> int:
    ours, theirs = np.min([(with_relia(), with_repyability()) for _ in range(RUNS)], axis=0)
    difference = np.abs(theirs[3:] / ours[3:] - 1).max()
    agree, rows = difference < 1e-9, []
    for title, relia, peer in zip(
        ("A built system", "Its own objects", "The description"), ours, theirs, strict=False
    ):
        ratio = [f"{number(peer / relia, 3)}×", f"{TARGET}×", number(difference, 1)]
        rows.append(([title, duration(relia), duration(peer), *ratio], agree and peer / relia >= TARGET))
    header = [
        "Starting from",
        "Relia",
        "RePyability",
        "Against RePyability",
        "Target",
        "Largest difference",
    ]
    print(table_with_misses(header, rows))
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
