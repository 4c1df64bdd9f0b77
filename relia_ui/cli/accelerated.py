"""`relia fit --stress`: from the file of an accelerated test to the life at its use level."""

import argparse
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from relia_core import LifeData, ReliaError
from relia_core.data import Reading
from relia_core.data.reader.stress_data import (
    column_named,
    columns_behind,
    notes_beside,
    stress_candidates,
    with_stresses,
)
from relia_core.fitting import KINDS, POSITIONS, TIES, Bounds
from relia_core.fitting.accelerated import STRESS_MODELS, TRANSFORMS, propose_transform
from relia_core.fitting.accelerated.intervals import checked_kind
from relia_core.fitting.options import as_share, choose
from relia_ui.cli.cautions import caution_lines, caution_reports
from relia_ui.cli.decisions import aligned, decide, decision_lines, decision_reports
from relia_ui.cli.reading import as_flags, read_file, reading_report
from relia_ui.cli.report import origin_of, write_report
from relia_ui.fit.accelerated import tables
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.accelerated.report import stress_report
from relia_ui.fit.analysis import PLAIN_UNIT, FitOptions
from relia_ui.fit.predictions.outcome import DecisionOutcome, Grounds
from relia_ui.fit.tables import FAR
from relia_ui.tables import RoundedScore

Entries = dict[str, Any]
_B_LIVES = {"b1": 0.01, "b10": 0.1, "median": 0.5}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("an accelerated test", "Repeat each flag for several stresses.")
    group.add_argument(
        "--stress",
        action="append",
        metavar="COLUMN=TRANSFORM",
        help=f"a stress and its transform: {', '.join(TRANSFORMS)}; with COLUMN alone, the likely one is used",
    )
    group.add_argument("--use", action="append", metavar="COLUMN=VALUE", help="a stress's value in use")


def run(arguments: argparse.Namespace) -> tuple[Entries, list[str]]:
    """Fit the test and write any report. Gives the JSON object, and the lines of plain text."""
    options = _options(arguments)
    source, reading = read_file(arguments)
    reading.require_data()
    asked = _settings("--stress", arguments.stress, reading)
    data = with_stresses(source, reading, asked)
    laws = {name: _transform(name, law, data) for name, law in asked.items()}
    analysis = StressAnalysis(data, options, reading.time_unit or PLAIN_UNIT, stresses=tuple(laws.items()))
    _ = analysis.test
    if arguments.use:
        analysis = replace(analysis, given=_use(analysis, _settings("--use", arguments.use, reading)))
    decided = decide(arguments, Grounds(analysis.use, analysis.unit, options.level))
    if decided and not analysis.given:
        raise ReliaError(
            "A decision needs the life at the use level. Give --use COLUMN=VALUE for each stress."
        )
    reading = replace(reading, notes=notes_beside(reading.notes, columns_behind(reading, laws)))
    if arguments.report is not None:
        decisions = [outcome.for_report for outcome in decided.values()]
        html = stress_report(analysis, origin_of(arguments, source, reading), decisions=decisions)
        write_report(arguments.report, html, arguments.file)
    report = _described(analysis, reading) | decision_reports(decided)
    reasons = [
        propose_transform(name, data.covariates[name]).reason for name, law in asked.items() if not law
    ]
    return report, _plain(analysis, report, reasons, decided)


def _options(arguments: argparse.Namespace) -> FitOptions:
    if not arguments.stress:
        raise ReliaError(
            "--use is for an accelerated test. Name each stress too, as in --stress celsius=arrhenius."
        )
    if arguments.fix or arguments.method.strip().lower() != "mle":
        flag = "--fix" if arguments.fix else "--method"
        raise ReliaError(
            f"An accelerated test is fitted by maximum likelihood, with nothing fixed. Leave out {flag}."
        )
    return FitOptions(
        choose(arguments.dist, STRESS_MODELS, "distribution for an accelerated test"),
        positions=choose(arguments.positions, POSITIONS, "plotting position"),
        ties=choose(arguments.ties, TIES, "rule for ties"),
        level=as_share(arguments.level, "--level"),
        kind=checked_kind(choose(arguments.bounds, KINDS, "kind of bounds")),
    )


def _settings(flag: str, settings: list[str], reading: Reading) -> dict[str, str]:
    """Split each COLUMN=VALUE, and find its column by name or number. The name may itself hold an equals sign."""
    found: dict[str, str] = {}
    for setting in settings:
        whole = "=" not in setting or setting in stress_candidates(reading)
        wanted, value = (setting, "") if whole else setting.rsplit("=", 1)
        try:
            name = column_named(reading, wanted)
        except ReliaError as refusal:
            raise ReliaError(f"{flag}: {refusal}") from None
        if name in found:
            raise ReliaError(f"{flag} names '{name:.40}' twice. Give each column once.")
        found[name] = value.strip()
    return found


def _transform(name: str, given: str, data: LifeData) -> str:
    if given:
        return choose(given, TRANSFORMS, "transform")
    proposal = propose_transform(name, data.covariates[name])
    if proposal.must_confirm:
        scales = (
            f"\n  {as_flags({'stress': f'{name}={one.name}'})}: {one.unit}"
            for one in TRANSFORMS.values()
            if one.unit
        )
        raise ReliaError(f"Which temperature scale is '{name:.40}' in? {proposal.reason}{''.join(scales)}")
    return proposal.transform


def _use(analysis: StressAnalysis, typed: Mapping[str, str]) -> tuple[tuple[str, float | str], ...]:
    try:
        return tuple(analysis.test.at(typed).conditions.items())
    except ReliaError as refusal:
        raise ReliaError(f"--use: {refusal}") from None


def _entry(bounds: Bounds) -> Entries:
    return {"estimate": bounds.estimate, "lower": bounds.lower, "upper": bounds.upper, "kind": bounds.kind}


def _described(analysis: StressAnalysis, reading: Reading) -> Entries:
    test, confidence, found = analysis.test, analysis.confidence, analysis.finding
    estimated = [name for name in test.params if name != "sigma" or test.model.spread]
    bounds = {name: test.bounds(name, *confidence) for name in estimated}
    return {
        "cautions": caution_reports(test.cautions, reading),
        "reading": reading_report(reading),
        "counts": test.data.counts,
        "summary": test.data.summary(),
        "distribution": test.name,
        "method": "mle",
        "title": test.title,
        "stresses": dict(analysis.stresses),
        "coefficients": test.coefficients.tolist(),
        "sigma": test.sigma,
        "params": test.params,
        "standard_errors": test.standard_errors,
        "log_likelihood": test.log_likelihood,
        "level": analysis.options.level,
        "bounds": {name: _entry(one) | {"basis": one.basis} for name, one in bounds.items()},
        "effects": [
            {"stress": term.stress.name, "title": term.title, **_entry(test.effect(term, *confidence))}
            for term in test.terms
        ],
        "levels": [
            {"conditions": level.conditions, "units": level.data.units, "failures": level.failures}
            for level in test.levels
        ],
        "tests": [
            {
                name: getattr(one, name)
                for name in ("title", "statistic", "degrees", "p_value", "chi_square_p_value", "sentence")
            }
            for one in test.assumption_tests
        ],
        "use": _at_use(analysis) if analysis.given else None,
        "verdict": {"pattern": found.pattern, "sentence": found.sentence},
        "notes": test.notes,
    }


def _at_use(analysis: StressAnalysis) -> Entries:
    test, use, reach = analysis.test, analysis.use, analysis.use.extrapolation
    return {
        "conditions": use.conditions,
        "params": use.params,
        "mean": _entry(analysis.bounds("mean")),
        **{name: _entry(analysis.bounds("quantile", fraction)) for name, fraction in _B_LIVES.items()},
        "acceleration_factors": [
            {
                "conditions": one.conditions,
                **_entry(test.acceleration_factor(use.conditions, one.conditions, *analysis.confidence)),
            }
            for one in test.levels
        ],
        "extrapolation": {
            "outside": reach.outside,
            "factor": reach.acceleration_factor,
            "sentence": reach.sentence,
        },
    }


def _plain(
    analysis: StressAnalysis, report: Entries, reasons: list[str], decided: Mapping[str, DecisionOutcome]
) -> list[str]:
    test, reading = analysis.test, report["reading"]
    lines = [line for caution in caution_lines(report["cautions"]) for line in (caution, "")]
    lines += [reading["sentence"], *reading["notes"], *reasons, "", f"{test.title}: {tables.written(test)}"]
    lines += [
        *aligned(tables.coefficients(analysis)),
        f"  log-likelihood {RoundedScore(test.log_likelihood).text}",
    ]
    lines += [analysis.verdict, report["bounds"]["b0"]["basis"]]
    lines += dict.fromkeys([*(one.sentence for one in test.assumption_tests if not one.rejects), *test.notes])
    if not analysis.given:
        flags = as_flags({"use": [f"{stress.name}=VALUE" for stress in test.stresses]})
        return [*lines, "", f"For the life at the use level, give {flags}."]
    summary = tables.estimates(analysis)
    lines += [
        "",
        analysis.answer,
        *aligned(summary),
        *(note for note in summary.notes if note.startswith(FAR)),
    ]
    lines += ["", *aligned(tables.factors(analysis))] if test.levels else []
    return [*lines, analysis.use.extrapolation.sentence, *decision_lines(decided)]
