"""`relia system`: work out a block diagram."""

import argparse
import json
import math
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from relia_core import ModelError, ReliaError, System
from relia_core.systems import (
    ALLOCATION_METHODS,
    Requirement,
    allocate,
    decode_model,
    rank_subsystems,
    read_model,
    weakest_subsystem,
)
from relia_core.systems.analysis.cut_sets import count_minimal_sets, leading_cut_sets
from relia_core.systems.language.units import UNNAMED
from relia_ui.cli.report import add_cover_arguments, cover_of, write_report
from relia_ui.cli.system_text import Results, lines, printable
from relia_ui.system import availability
from relia_ui.system.availability import RepairFigure

_LEADING = 20  # cut sets


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE.rbd", help="the model; - reads standard input")
    add(
        "--time",
        type=float,
        metavar="T",
        help="the mission time, if any block ages; the default is the model's @mission",
    )
    add("--cut-sets", action="store_true", help="list the minimal cut sets too, and the most probable")
    add("--path-sets", action="store_true", help="list the minimal path sets too")
    add("--all-subsystems", action="store_true", help="rank every subsystem, however long that takes")
    add("--target", type=float, metavar="R", help="allocate this reliability over several parts")
    add("--method", choices=list(ALLOCATION_METHODS), help="the method of allocation; the default is arinc")
    add(
        "--over",
        action="append",
        metavar="NAME",
        help="a block or subsystem that may be improved; the default is every stage",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("--report", metavar="OUT.html", type=Path, help="also write a report that opens offline")
    add("--working", action="store_true", help="put the working in the report")
    add_cover_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    system = _read(arguments.file)
    t = system.structure.model.mission if arguments.time is None else arguments.time
    _check(arguments, has_time=t is not None or system.is_fixed)
    results = _results(system, t, arguments)
    figures = _repair_figures(system, t, results) if system.is_repairable else []
    if arguments.report is not None:
        write_report(arguments.report, _html(system, system.mission_time(t), arguments), arguments.file)
    for notice in system.notices:
        print(f"relia: {printable(str(notice))}", file=sys.stderr)
    if arguments.json:
        print(json.dumps(_strict(results), indent=2, allow_nan=False))
    else:
        print("\n".join(map(printable, lines(system, results, figures))))


def _read(file: str) -> System:
    try:
        return System.parse(decode_model(sys.stdin.buffer.read()) if file == "-" else read_model(file))
    except ModelError as error:
        raise ReliaError(printable(f"{file}: {error}")) from None


def _check(arguments: argparse.Namespace, has_time: bool) -> None:
    if arguments.time is not None and not 0 <= arguments.time < math.inf:
        raise ReliaError(f"--time is {arguments.time:g}. Give a time of 0 or more, such as --time 1000.")
    for flag, needs in (("working", "report"), ("method", "target"), ("over", "target")):
        if getattr(arguments, flag) and getattr(arguments, needs) is None:
            raise ReliaError(
                f"--{flag} has no effect without --{needs}. Add --{needs}, or leave out --{flag}."
            )
    for flag in ("report", "target"):
        if getattr(arguments, flag) is not None and not has_time:
            raise ReliaError(
                f"--{flag} needs a mission time, because some blocks age. Give one, such as --time 1000, or add a "
                "line such as @mission 1000 to the model."
            )


def _results(system: System, t: float | None, arguments: argparse.Namespace) -> Results:
    """Without a time, a system that ages still has its MTTF, B-lives and structure."""
    known = t is not None or system.is_fixed
    ages = not system.is_fixed
    importance = system.importance(t) if known else None
    weakest = weakest_subsystem(system, t) if known else None
    results = {
        "time": t,
        "unit": system.structure.model.unit,
        "blocks": len(system.structure.blocks),
        "reliability": system.reliability(t) if known else None,
        "unreliability": system.unreliability(t) if known else None,
        "hazard": system.hazard(t) if t is not None and ages else None,
        "mttf": system.mean,
        "b10": system.quantile(0.1) if ages else None,
        "median": system.median if ages else None,
        "weakest": system.weakest(t) if known else None,
        "weakest_subsystem": weakest.label if weakest else None,
        "single_points_of_failure": system.single_points_of_failure(),
        "importance": dict(importance) if importance else None,
        "importance_note": importance.note() or None if importance else None,
        **(asdict(rank_subsystems(system, t, arguments.all_subsystems)) if known else {"subsystems": None}),
        "availability": None,
        "notices": [str(notice) for notice in system.notices],
    }
    results["subsystems_left_out"] = results.pop("left_out", 0)
    if arguments.cut_sets:
        results |= _sets(system, "cut")
        leading = leading_cut_sets(system, system.mission_time(t), _LEADING) if known else []
        results["leading_cut_sets"] = [
            {"names": sorted(c.names), "probability": c.probability} for c in leading
        ]
    if arguments.path_sets:
        results |= _sets(system, "path")
    if arguments.target is not None:
        results["allocation"] = _allocation(system, t, arguments)
    return results


def _sets(system: System, kind: str) -> Results:
    """Count the sets, and list them unless there are too many."""
    count = count_minimal_sets(system, cuts=kind == "cut")
    try:
        sets = [
            sorted(s) for s in (system.minimal_cut_sets() if kind == "cut" else system.minimal_path_sets())
        ]
    except ReliaError:
        sets = None
    return {
        f"minimal_{kind}_set_count": count if count < sys.float_info.max else math.inf,
        f"minimal_{kind}_sets": sets,
    }


def _allocation(system: System, t: float | None, arguments: argparse.Namespace) -> Results:
    def described(part: Requirement) -> Results:
        chances = {"present": part.present._asdict(), "needed": part.needed._asdict()}
        return asdict(part) | chances | {"rate_factor": part.rate_factor}

    plan = allocate(system, arguments.target, t, arguments.over, arguments.method or "arinc")
    return {
        "target": arguments.target,
        "method": plan.method,
        "reliability": plan.system.reliability(t),
        "unreliability": plan.system.unreliability(t),
        "parts": [described(part) for part in plan.parts],
        "blocks": [described(block) for block in plan.blocks],
        "model": plan.text,
    }


def _repair_figures(system: System, t: float | None, results: Results) -> list[RepairFigure]:
    """Work out the figures with repair, and put them in the results, where one that is refused is None."""
    unit, found = system.structure.model.unit, dict.fromkeys(availability.KEYS, None)
    try:
        figures = availability.steady_state(system, unit)
    except ReliaError as refusal:
        sentence = availability.no_availability(refusal)
        results["availability"] = found | {"answer": sentence, "causes": [], "notes": []}
        return []
    figures += availability.four_means(system, unit)
    figures += [] if t is None else availability.over_the_mission(system, unit, t)
    results["availability"] = {
        **found,
        **{figure.key: figure.value for figure in figures},
        **{
            availability.COMPLEMENTS[f.key]: f.complement
            for f in figures
            if f.key in availability.COMPLEMENTS
        },
        "answer": availability.availability_answer(system, unit, t),
        "causes": [cause._asdict() for cause in availability.downtime_causes(system)],
        "notes": [*system.availability_notes, *availability.refusals_of(figures)],
    }
    return figures


def _html(system: System, t: float, arguments: argparse.Namespace) -> str:
    from relia_ui.system.cached_results import CachedDesign
    from relia_ui.system.report import report
    from relia_ui.system.scene import SystemView

    view = SystemView(CachedDesign(system), system.structure.model.unit or UNNAMED)
    return report(view, t, arguments.working, cover_of(arguments))


def _strict(value: Any) -> Any:
    """JSON has no infinity and no nan: both become null."""
    if isinstance(value, dict):
        return {key: _strict(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(inner) for inner in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
