"""The results of `relia system` as plain text."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from relia_core import System
from relia_core.formatting import counted, duration, per, probability, rounded, rounded_probability
from relia_core.systems import ALLOCATION_METHODS, MEASURES
from relia_core.systems.analysis.labels import single_point_label, with_copies, written_count
from relia_core.systems.analysis.subsystems import SUBSYSTEM_MEASURES
from relia_ui.system.availability import RepairFigure

Results = dict[str, Any]

_MOST_SHOWN = 20
_LIVES = (
    ("Mean time to failure (MTTF)", "mttf"),
    ("B10 life (design life at 90% reliability)", "b10"),
    ("Median life", "median"),
)


def lines(system: System, results: Results, figures: Sequence[RepairFigure]) -> Iterator[str]:
    if results["availability"]:
        yield from _with_repair(results["availability"], figures)
        yield from ("", "Without repair")
    yield from _table([(label, text) for label, text in _summary(system, results) if text], numeric=False)
    if results["subsystems"] is not None and any(not part.is_unit for part in system.rows[:-1]):
        yield from ("", *_subsystems(results))
    if results["importance"]:
        yield from ("", *_importance(results["importance"]), *filter(None, [results["importance_note"]]))
    else:
        yield from ("", "For the reliability and each block's importance, give a mission time with --time.")
    if cuts := results.get("leading_cut_sets"):
        rows = [(", ".join(cut["names"]), rounded(cut["probability"])) for cut in cuts]
        yield from ("", *_table([("Most probable cut sets", "Probability"), *rows], numeric=True))
    for kind in ("cut", "path"):
        if f"minimal_{kind}_sets" in results:
            yield from ("", *_sets(results, kind))
    if "allocation" in results:
        yield from ("", *_allocation(results["allocation"]))


def printable(text: str) -> str:
    """A name must not be able to send commands to the terminal."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def _with_repair(found: Results, figures: Sequence[RepairFigure]) -> Iterator[str]:
    yield found["answer"]
    if figures:
        yield from ("", *_table([(figure.label, figure.text) for figure in figures], numeric=False))
    yield from found["notes"]
    rows = [
        (
            with_copies(cause["label"], len(cause["names"])),
            rounded(cause["downtime"]),
            rounded(cause["failures"]),
        )
        for cause in found["causes"]
    ]
    if rows:
        yield from (
            "",
            *_ranking(("Cause of downtime", "Fraction of downtime", "Fraction of failures"), rows),
        )


def _summary(system: System, results: Results) -> Iterator[tuple[str, str | None]]:
    up, down, unit = results["reliability"], results["unreliability"], results["unit"] or ""
    if up is not None:
        at = "" if results["time"] is None else f" at {duration(results['time'], unit)}"
        yield f"Reliability{at}", rounded_probability(up, down)
        yield f"Unreliability{at}", rounded_probability(down, up)
        if results["hazard"] is not None:
            yield f"Hazard rate{at}", rounded(results["hazard"]) + f" {per(unit)}" * bool(unit)
    if results["median"] is not None:
        for label, key in _LIVES:
            yield label, rounded(results[key], unit)
    yield "Blocks", f"{results['blocks']:,}"
    yield "Weakest subsystem", results["weakest_subsystem"]
    yield "Weakest block", results["weakest"]
    singles = [
        single_point_label(system.structure.parts[name]) for name in results["single_points_of_failure"]
    ]
    more = f" and {len(singles) - _MOST_SHOWN:,} more" * (len(singles) > _MOST_SHOWN)
    yield "Single points of failure", (", ".join(singles[:_MOST_SHOWN]) or "none") + more


def _subsystems(results: Results) -> Iterator[str]:
    found = results["subsystems"]
    rows = [
        (
            with_copies(each["label"], len(each["names"])) + " *" * each["shares_blocks"],
            *(rounded(each[key]) for key in SUBSYSTEM_MEASURES),
        )
        for each in found
    ]
    yield from _ranking(("Subsystem", *SUBSYSTEM_MEASURES.values()), rows)
    if any(each["shares_blocks"] for each in found[:_MOST_SHOWN]):
        yield "* shares blocks with the rest, and is measured with them perfect, or failed, wherever they are used"
    if left_out := results["subsystems_left_out"]:
        yield f"To save time, the ranking leaves out {counted(left_out, 'subsystem')}; --all-subsystems ranks them all."


def _importance(importance: dict[str, dict[str, float]]) -> Iterator[str]:
    names = sorted(importance["birnbaum"], key=lambda name: -round(importance["criticality"][name], 12))
    rows = [(name, *(rounded(importance[key][name]) for key in MEASURES)) for name in names]
    return _ranking(("Block", *MEASURES.values()), rows)


def _sets(results: Results, kind: str) -> Iterator[str]:
    count, sets = results[f"minimal_{kind}_set_count"], results[f"minimal_{kind}_sets"]
    noun = f"minimal {kind} set"
    yield (written_count(count, noun) if count < math.inf else f"More than 10^308 {noun}s") + (
        ", which are too many to list" * (sets is None)
    )
    yield from (f"  {', '.join(names)}" for names in sets or ())


def _allocation(plan: Results) -> Iterator[str]:
    def row(part: Results) -> tuple[str, ...]:
        chances = (rounded_probability(*part[key].values()) for key in ("present", "needed"))
        return with_copies(part["label"], part["count"]), *chances, rounded(part["rate_factor"])

    target, reached = (
        probability(plan["target"]),
        rounded_probability(plan["reliability"], plan["unreliability"]),
    )
    if not plan["blocks"]:
        yield f"The system already meets the target of {target}."
        return
    method = ALLOCATION_METHODS[plan["method"]]
    yield f"Allocation of {target} ({method}): these changes give a reliability of {reached}."
    columns = ("Reliability now", "Reliability needed", "Failure rate factor")
    if any(not part["old_text"] for part in plan["parts"]):
        yield from (*_table([("Part", *columns), *map(row, plan["parts"])], numeric=True), "")
    rows = [(*row(block), " ".join(block["new_text"].split())) for block in plan["blocks"]]
    yield from _table([("Block", *columns, "New life"), *rows], numeric=True)


def _ranking(columns: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> Iterator[str]:
    yield from _table([columns, *rows[:_MOST_SHOWN]], numeric=True)
    if len(rows) > _MOST_SHOWN:
        yield f"and {len(rows) - _MOST_SHOWN:,} more; --json lists them all"


def _table(rows: list[tuple[str, ...]], numeric: bool) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        cells = [cell.rjust(width * numeric) for cell, width in zip(rest, widths[1:], strict=True)]
        yield "  ".join([first.ljust(widths[0]), *cells])
