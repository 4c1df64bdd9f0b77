"""Large fault trees, written as block diagrams: the processor time from the text to each answer.

Run as `python -m benchmarks.fault_trees FOLDER`. The folder holds `.rbd` files of fixed blocks, and may hold an
`expected.json`: a list of {"file", "unreliability"} to six digits. Each model is also solved with its members
and definitions shuffled and renamed, since no result should rest on the order in which a model is written.
"""

import argparse
import json
import random
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.timing import best_time, duration, table_with_misses
from relia_core import ReliaError, System
from relia_core.systems.analysis.cut_sets import count_minimal_sets, leading_cut_sets
from relia_core.systems.evaluation.modules import DIAGRAMS, PLANS

TARGET = 10.0  # seconds from the text to the unreliability
_GROUP = re.compile(r"(\w+ = (?:series\(|parallel\(|k_of_n\(\d+, ))([\w, ]+)\)")


def shuffled(text: str, seed: int) -> str:
    """Rename the definitions, and reorder them and the members of each group that is a plain list of names."""
    pick, lines = random.Random(seed), []
    for line in (line for line in text.splitlines() if not line.startswith("#")):
        if group := _GROUP.fullmatch(line):
            members = group[2].split(", ")
            line = f"{group[1]}{', '.join(pick.sample(members, len(members)))})"
        lines.append(line)
    names = [name for name in re.findall(r"^(\w+) =", text, re.MULTILINE) if name != "system"]
    new = {name: f"x{number}" for number, name in enumerate(pick.sample(names, len(names)))}
    return re.sub(r"\w+", lambda word: new.get(word[0], word[0]), "\n".join(pick.sample(lines, len(lines))))


def once(work: Callable[[], object]) -> float:
    return best_time(work, repeats=1, budget=0, clock=time.process_time)


def solved(text: str) -> tuple[System, float, float]:
    """The system, its unreliability to six digits, and the time that they took with empty caches."""
    PLANS.clear()
    DIAGRAMS.clear()
    start = time.process_time()
    system = System.parse(text)
    return system, float(f"{system.unreliability():.6g}"), time.process_time() - start


def measure(path: Path, expected: float | None, shuffles: int) -> tuple[list[str], bool]:
    """A row of the table, and whether every answer was right and in time."""
    text = path.read_text(encoding="utf-8")
    system, answer, seconds = solved(text)
    others = [solved(shuffled(text, seed))[1:] for seed in range(shuffles)]
    right = {answer, *(other for other, _ in others)} == {answer if expected is None else expected}
    slowest = max((other for _, other in others), default=seconds)
    later: list[Callable[[], object]] = [
        system.chances,
        lambda: dict(system.importance()),
        partial(leading_cut_sets, system, 0),
    ]
    times = map(duration, [seconds, slowest, *map(once, later)])
    sizes = [f"{len(system.structure.blocks):,}", f"{count_minimal_sets(system):,}"]
    return [path.stem, *sizes, f"{answer:.6g}", *times], right and max(seconds, slowest) <= TARGET


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--shuffles", type=int, default=1, help="shuffled copies of each model to solve")
    arguments = parser.parse_args()
    if not (paths := sorted(arguments.folder.glob("*.rbd"))):
        parser.error(f"{arguments.folder} has no .rbd files")
    key = arguments.folder / "expected.json"
    entries = json.loads(key.read_text(encoding="utf-8")) if key.exists() else []
    expected = {entry["file"]: entry["unreliability"] for entry in entries}
    header = ["Model", "Blocks", "Minimal cut sets", "Unreliability", "Text to answer", "Shuffled, slowest"]
    header += ["Every group", "Importance", "Leading cut sets"]
    results = []
    for path in paths:
        try:
            results.append(measure(path, expected.get(path.name), arguments.shuffles))
        except ReliaError:
            results.append(([path.stem, "refused", *["–"] * (len(header) - 2)], False))
    print(f"The target is the expected answer within {TARGET:g} s, in every order.\n")
    print(table_with_misses(header, results))
    return 0 if all(on_target for _, on_target in results) else 1


if __name__ == "__main__":
    sys.exit(main())
