"""Every released fit, side by side with the first release: `python -m benchmarks.release`. It needs git."""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.timing import table_with_misses
from relia_core.fitting.diagnostics.model_selection import USUAL_CANDIDATES

RELEASE = "667e9ae"
MOST_SLOWDOWN = 1.2
ROUNDS = 9  # the two versions take turns, so that a change in the machine's speed affects both
ROOT = Path(__file__).parents[1]
CASES = {  # the method, the rows, the time between inspections, and whether half the units enter late
    "50 rows": ("mle", 50, None, False),
    "100,000 rows": ("mle", 100_000, None, False),
    "200 intervals": ("mle", 200, 100, False),
    "50 rows with late entry": ("mle", 50, None, True),
    "50 rows, rank regression": ("rrx", 50, None, False),
}

Timer = Callable[..., float]


@contextmanager
def released(*paths: str) -> Iterator[Path]:
    """A folder that holds these paths as they were in the first release, or all of it if none is given."""
    archive = subprocess.run(["git", "archive", RELEASE, *paths], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)


@contextmanager
def timer(folder: Path) -> Iterator[Timer]:
    """A process that times fits with the `relia_core` in this folder."""
    command = [sys.executable, "-c", Path(__file__).with_name("release_workload.py").read_text("utf-8")]
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as worker:

        def seconds(*request: object) -> float:
            assert worker.stdin and worker.stdout
            print(json.dumps(request), file=worker.stdin, flush=True)
            return float(worker.stdout.readline())

        yield seconds


def line(case: str, then: Timer, now: Timer) -> tuple[list[object], bool]:
    names = [name for name in USUAL_CANDIDATES if (name, CASES[case][0]) != ("gamma", "rrx")]
    ratios = {
        name: statistics.median(now(name, *CASES[case]) / then(name, *CASES[case]) for _ in range(ROUNDS))
        for name in names
    }
    worst = max(ratios, key=ratios.__getitem__)
    span = f"{min(ratios.values()):.2f} to {ratios[worst]:.2f}"
    return [case, span, worst, f"{MOST_SLOWDOWN} at most"], ratios[worst] <= MOST_SLOWDOWN


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):  # on a shared machine one core can be half as fast as another
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with released("relia_core") as folder, timer(folder) as then, timer(ROOT) as now:
        header = ["Fit", "Time over the release's", "Highest for", "Target"]
        print(table_with_misses(header, [line(case, then, now) for case in CASES]))
