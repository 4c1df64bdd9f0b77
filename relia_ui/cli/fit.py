"""`relia fit`: from a file of life data to a fitted distribution."""

import argparse
import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from relia_core import FitResult, LifeData, ReliaError, fit
from relia_core.data import Reading
from relia_core.data.reader.kinds.times_between_failures import describe_gaps
from relia_core.data.reader.results import line_ranges
from relia_core.fitting import (
    KINDS,
    METHODS,
    MODELS,
    POSITIONS,
    TIES,
    GroupFits,
    NoEstimate,
    fit_groups,
    verdict,
)
from relia_core.fitting.options import as_share, choose
from relia_core.formatting import number, percent, rounded
from relia_ui.cli import accelerated
from relia_ui.cli.cautions import caution_lines, caution_reports
from relia_ui.cli.decisions import add_decision_arguments, decide, decision_lines, decision_reports
from relia_ui.cli.json_output import json_text
from relia_ui.cli.reading import (
    add_reading_arguments,
    as_flags,
    flag,
    read_file,
    reading_report,
)
from relia_ui.cli.report import add_report_arguments, origin_of, write_report
from relia_ui.fit.analysis import PLAIN_UNIT, Analysis, FitOptions
from relia_ui.fit.predictions.outcome import DecisionOutcome, Grounds
from relia_ui.fit.report import fit_report
from relia_ui.fit.report_parts import Origin
from relia_ui.tables import RoundedScore

Report = dict[str, Any]
_MEANINGS = {
    "dist": "the distribution",
    "method": "maximum likelihood, or rank regression on X or on Y",
    "positions": "the plotting positions",
    "ties": "which tied failures get a point",
    "bounds": f"the method for confidence bounds, of which calibrated is {KINDS['calibrated']}",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, text, xlsx, xls or ods; - for standard input")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_report_arguments(parser)
    fitting = parser.add_argument_group("the fit")
    for name, default, known in (
        ("dist", "weibull", MODELS),
        ("method", "mle", METHODS),
        ("positions", "exact", POSITIONS),
        ("ties", "each", TIES),
        ("bounds", "auto", KINDS),
    ):
        text = f"{_MEANINGS[name]}: {', '.join(known)} (default {default})"
        fitting.add_argument(flag(name), default=default, help=text)
    fitting.add_argument(
        "--level", type=float, default=0.9, help="the two-sided confidence level (default 0.9)"
    )
    fitting.add_argument("--fix", action="append", metavar="NAME=VALUE", help="fix a parameter, as in beta=2")
    accelerated.add_arguments(parser)
    add_decision_arguments(parser)
    add_reading_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    report, lines = (accelerated.run if arguments.stress or arguments.use else _fit_lives)(arguments)
    if arguments.json:
        print(json_text(report))
    else:  # a file's text stays text
        print("\n".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line) for line in lines))


def _fit_lives(arguments: argparse.Namespace) -> tuple[Report, list[str]]:
    """Fit the file and write any report. Gives the JSON object, and the lines of plain text."""
    level, kind = as_share(arguments.level, "--level"), choose(arguments.bounds, KINDS, "kind of bounds")
    settings = (arguments.dist, arguments.method, _fixed(arguments.fix), arguments.positions, arguments.ties)
    source, reading = read_file(arguments)
    data = reading.require_data()
    try:
        result = fit(data, *settings)
        report: Report = {"cautions": [], "reading": reading_report(reading)}
        report |= _described(result, reading, level, kind)
    except NoEstimate as refusal:
        if arguments.json and data.cautions:  # a program can still learn what kind of file it is
            print(json.dumps({"cautions": caution_reports(data.cautions, reading)}, indent=2))
        raise ReliaError(_with_flags(refusal, reading, data)) from None
    decided = decide(arguments, Grounds(result, reading.time_unit or PLAIN_UNIT, level))
    report |= decision_reports(decided)
    if arguments.report is not None:
        html = _html(result, level, kind, reading, origin_of(arguments, source, reading), decided)
        write_report(arguments.report, html, arguments.file)
    if arguments.group is not None and data.group is not None:
        report["cautions"] = caution_reports(result.cautions, reading, grouped=True)
        report |= _by_group(fit_groups(data, *settings), reading, level, kind)
    elif "group" in reading.choices and data.group is not None:
        flags = as_flags({"group": reading.choices["group"]})
        report["notes"] += (f"All groups are fitted together. Give {flags} for a fit of each.",)
    return report, _plain(report, decided)


def _html(
    result: FitResult,
    level: float,
    kind: str,
    reading: Reading,
    origin: Origin,
    decided: Mapping[str, DecisionOutcome],
) -> str:
    estimator = (result.name, result.method, tuple(result.fixed.items()), result.positions, result.ties)
    options = FitOptions(*estimator, level=level, kind=kind)
    repaired = _is_of_repairs(reading)
    analysis = Analysis(
        result.data, options, reading.time_unit or PLAIN_UNIT, fitted=result, repaired=repaired
    )
    return fit_report(analysis, origin, decisions=[outcome.for_report for outcome in decided.values()])


def _is_of_repairs(reading: Reading) -> bool:
    return reading.choices.get("treat_as") == "repairs"


def _fixed(settings: list[str] | None) -> dict[str, float]:
    try:
        pairs = [setting.split("=") for setting in settings or ()]
        return {name.strip(): float(value) for name, value in pairs}
    except ValueError:
        raise ReliaError("--fix takes a name and a number. Write it as --fix beta=2.") from None


def _with_flags(refusal: NoEstimate, reading: Reading, data: LifeData) -> str:
    """Why there is no estimate, and the flags for each fit that does work."""
    if any(caution.withholds_verdict for caution in data.cautions):
        return "\n".join(
            [
                *caution_lines(caution_reports(data.cautions, reading)),
                "No distribution can be fitted to the data as they stand.",
            ]
        )
    lines = [refusal.reason]
    for remedy in refusal.remedies:
        fixed = [f"{name}={value:.15g}" for name, value in remedy.fixed.items()]
        flags = as_flags({"dist": remedy.distribution, "method": remedy.method, "fix": fixed})
        if remedy.rows is not None and data.line is not None:
            rows = line_ranges(tuple(sorted(set(data.line[remedy.rows].tolist()))), 200)
            shared = np.isin(data.line, data.line[remedy.rows]).sum() > len(
                remedy.rows
            )  # as in a list on one line
            flags = f"--exclude {rows}" if remedy.action == "leave out" and not shared else "in the file"
        lines.append(f"  {flags}: {remedy.label}")
    return "\n".join([*lines, f"This is how the file was read. {reading.sentence}"])


def _described(result: FitResult, reading: Reading, level: float, kind: str) -> Report:
    return {
        "cautions": caution_reports(result.cautions, reading),
        "counts": result.data.counts,
        "summary": describe_gaps(result.data) if _is_of_repairs(reading) else result.data.summary(),
        "distribution": result.name,
        "method": result.method,
        "title": result.title,
        "params": result.params,
        "standard_errors": _standard_errors(result),
        "fixed": list(result.fixed),
        "log_likelihood": result.log_likelihood,
        "level": level,
        "bounds": {name: _bounds(result, name, level, kind) for name in result.estimated},
        "verdict": _verdict(result, level, kind),
        "notes": result.notes,
    }


def _standard_errors(result: FitResult) -> dict[str, float | None]:
    try:
        return {**result.standard_errors}
    except ReliaError:  # the likelihood is not rounded at its peak
        return dict.fromkeys(result.params)


def _bounds(result: FitResult, name: str, level: float, kind: str) -> Report:
    """An estimate is still worth having where it has no bounds."""
    try:
        bounds = result.bounds(name, level=level, kind=kind)
    except ReliaError as refusal:
        return {"lower": None, "upper": None, "kind": None, "basis": str(refusal)}
    return {"lower": bounds.lower, "upper": bounds.upper, "kind": bounds.kind, "basis": bounds.basis}


def _verdict(result: FitResult, level: float, kind: str) -> Report:
    try:
        found = verdict(result, level, kind)
    except ReliaError:  # this kind of bounds does not apply to the shape
        found = verdict(result, level)
    return {"pattern": found.pattern, "sentence": found.sentence}


def _by_group(groups: GroupFits, reading: Reading, level: float, kind: str) -> Report:
    fits = {label: _described(result, reading, level, kind) for label, result in groups.fits.items()}
    log_rank = groups.log_rank
    return {
        "groups": fits | {label: {"refusal": refusal.reason} for label, refusal in groups.refused.items()},
        "comparison": {
            "sentence": groups.sentence,
            "p_value": groups.test.p_value if groups.test else None,
            "log_rank": log_rank
            and {"statistic": log_rank.statistic, "degrees": log_rank.degrees, "p_value": log_rank.p_value},
            "notes": groups.notes,
        },
    }


def _plain(report: Report, decided: Mapping[str, DecisionOutcome]) -> list[str]:
    reading = report["reading"]
    lines = [line for caution in caution_lines(report["cautions"]) for line in (caution, "")]
    lines += [reading["sentence"], *reading["notes"], "", report["title"], *_fit_lines(report)]
    for label, group in report.get("groups", {}).items():
        if "refusal" in group:
            lines += ["", f"{label}: no estimate. {group['refusal']}"]
        else:
            lines += [
                "",
                f"{label}, {group['summary']}",
                *caution_lines(group["cautions"]),
                *_fit_lines(group),
            ]
    if comparison := report.get("comparison"):
        lines += ["", comparison["sentence"], *comparison["notes"]]
        lines += ["", "What follows rests on the fit to all the groups together."] * bool(decided)
    return lines + decision_lines(decided)


def _fit_lines(report: Report) -> list[str]:
    lines = []
    for name, value in report["params"].items():
        bounds = report["bounds"].get(name)
        if bounds is None or bounds["kind"] is None:
            beside = "fixed" if bounds is None else "no confidence interval"
        else:
            ends = f"{rounded(bounds['lower'])} to {rounded(bounds['upper'])}"
            beside = f"{percent(report['level'])} confidence interval {ends}"
        shown = number(value) if name in report["fixed"] else rounded(value)
        lines.append(f"  {name:<14} {shown:>12}   {beside}")
    lines.append(f"  {'log-likelihood':<14} {RoundedScore(report['log_likelihood']).text:>12}")
    bases = dict.fromkeys(bounds["basis"] for bounds in report["bounds"].values())
    return [*lines, *dict.fromkeys([report["verdict"]["sentence"], *bases, *report["notes"]])]
