"""The largest class that a server holds, beside the first release: `python -m benchmarks.load`. It needs git.

A class holds if it meets no error, and its 95th percentile is within 5 times the median of a lone student on the
same server. Everything is on loopback, and every phase ends by the clock or by a count.
"""

import asyncio
import os
import statistics
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks import classroom
from benchmarks.classroom import Record, lesson
from benchmarks.release import RELEASE, released
from benchmarks.rush import BROWSERS, Rush, rush
from benchmarks.timing import duration, markdown_table
from tests.browser.harness import ROOT, Server

MOST_SLOWDOWN, LEAST_GAIN, MOST_WORK = 5, 3, 0.5
SECONDS = 25  # for each size of class
FIRST_SIZE, LARGEST_SIZE, CLOSE_ENOUGH = 60, 2000, 1.15
CORES = os.cpu_count() or 1


@dataclass
class Trial:
    """One way of serving, with its lone student and its classes by size."""

    lone: Record
    work: float  # processor seconds for each of the lone student's changes
    classes: dict[int, Record] = field(default_factory=dict)
    rush: Rush | None = None
    overload: dict[str, Record] = field(default_factory=dict)

    def holds(self, size: int) -> bool:
        return self.classes[size].high <= MOST_SLOWDOWN * self.lone.median and not self.classes[size].faults

    @property
    def capacity(self) -> int:
        return max(filter(self.holds, self.classes), default=0)

    def next_size(self) -> int | None:
        """Double the class until it fails, and then halve the gap."""
        held, failed = self.capacity, min((n for n in self.classes if not self.holds(n)), default=None)
        if failed is None:
            return None if held >= LARGEST_SIZE else 2 * held or FIRST_SIZE
        if failed <= max(CLOSE_ENOUGH * held, held + 4):
            return None
        return (held + failed) // 2


async def measure(server: Server, processes: int) -> Trial:
    port = classroom.port_of(server)
    await classroom.warm_up(port, processes)
    before = classroom.processor_seconds(server)
    lone = await classroom.alone(port)
    trial = Trial(lone, (classroom.processor_seconds(server) - before) / len(lone.responses))
    while (
        size := trial.next_size()
    ):  # each class has new seeds, or shared results would flatter the later ones
        trial.classes[size] = await lesson(port, size, SECONDS, 10_000 * (1 + len(trial.classes)))
    trial.rush = await rush(server, FIRST_SIZE)
    if processes > 1:
        for title, size in {"Three times capacity": 3 * trial.capacity, "Then a class": FIRST_SIZE}.items():
            trial.overload[f"{title}: {size}"] = await lesson(port, size or FIRST_SIZE, SECONDS, 1000 * size)
    return trial


def tried(folder: Path, processes: int = 1) -> Trial:
    with classroom.dashboard([f"--workers={processes}"] if processes > 1 else [], folder) as server:
        return asyncio.run(measure(server, processes))


def report(trials: dict[str, Trial]) -> None:
    first, one, *_ = trials.values()
    rows: list[list[object]] = [
        [
            title,
            duration(each.lone.median),
            duration(each.work),
            f"{each.work / first.work:.2f}",
            each.capacity,
        ]
        for title, each in trials.items()
    ]
    print(markdown_table(["", "Lone median", "Processor time a change", "Over the release's", "Class"], rows))
    gain = max(each.capacity for each in list(trials.values())[1:]) / max(first.capacity, 1)
    print(f"\nThe class is {gain:.1f} times the release's. The target is {LEAST_GAIN} or more.")
    print(f"A change takes {one.work / first.work:.2f} of its time. The target is {MOST_WORK} at most.\n")
    records = [
        (title, name, record, each.lone.median)
        for title, each in trials.items()
        for name, record in (*sorted(each.classes.items()), *each.overload.items())
    ]
    rows = [[title, name, *record.cells(lone)] for title, name, record, lone in records]
    print(markdown_table(["", "Students", *classroom.COLUMNS], rows), end="\n\n")
    rushes = {title: each.rush for title, each in trials.items() if each.rush}
    rows = [
        [title, len(faults), *map(duration, (statistics.median(times), max(times), browsers))]
        for title, (times, browsers, faults) in rushes.items()
    ]
    columns = [
        f"{FIRST_SIZE} open one link",
        "Errors",
        "Median",
        "Slowest",
        f"Last of {BROWSERS} real browsers",
    ]
    print(markdown_table(columns, rows))
    outcomes: list[Record | Rush] = [*(record for _, _, record, _ in records), *rushes.values()]
    for fault in {fault for outcome in outcomes for fault in outcome.faults}:
        print(f"Error: {fault}")


def main() -> None:
    with released() as folder:
        trials = {f"Release {RELEASE}": tried(folder)}
    trials["Now, one process"] = tried(ROOT)
    if CORES > 1:
        trials[f"Now, {CORES} workers"] = tried(ROOT, CORES)
    report(trials)


if __name__ == "__main__":
    main()
