"""Timing, memory and Markdown tables, for every benchmark."""

import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence

from relia_core.formatting import number


def best_time(
    work: Callable[[], object],
    repeats: int = 3,
    budget: float = 0.5,
    clock: Callable[[], float] = time.perf_counter,
) -> float:
    """Seconds for the quickest run, of at least `repeats` runs and as many more as fit in `budget` seconds."""
    times: list[float] = []
    while len(times) < repeats or sum(times) < budget:
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def peak_memory(work: Callable[[], object]) -> int:
    """The most bytes that Python and NumPy held for one run."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def duration(seconds: float) -> str:
    return f"{number(seconds, 3)} s" if seconds >= 1 else f"{number(1000 * seconds, 3)} ms"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def table_with_misses(
    header: Sequence[str], results: Iterable[tuple[Sequence[object], bool]], naming_cells: int = 1
) -> str:
    """A table, then a sentence for each row that misses its target.

    Each result is a row and whether it is on target. A sentence names its row by the first `naming_cells` cells.
    """
    results = list(results)
    missed = [", ".join(map(str, row[:naming_cells])) for row, on_target in results if not on_target]
    table = markdown_table(header, [row for row, _ in results])
    return "\n\n".join([table, *(f'The row "{name}" misses its target.' for name in missed)])
