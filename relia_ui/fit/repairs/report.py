"""The report on a repair history, and the Python that reproduces it."""

from collections.abc import Sequence

from relia_core.formatting import percent
from relia_ui.fit import report_parts
from relia_ui.fit.data_input.option_labels import with_labels
from relia_ui.fit.python_snippet import imports_first
from relia_ui.fit.repairs import charts, tables
from relia_ui.fit.repairs.study import RepairStudy
from relia_ui.fit.report_parts import MOST_ROWS, Origin, examples_used, paragraph, section, table
from relia_ui.report import Report

_MCF_ROWS = 12
_ADVICE = {
    "worsening": "Look for the cause, and weigh an overhaul or a replacement against the cost of these repairs.",
    "improving": "Plan on the present MTBF only while whatever brought the improvement goes on.",
    "steady": "Plan on the cumulative MTBF. To see whether a part wears out, fit the times between failures.",
    "too_few": "Plan on the lower bound of the MTBF until there are more repairs.",
    "unclear": "Plan on the higher of the two models' forecasts until the record is longer.",
}


def repairs_report(study: RepairStudy, origin: Origin) -> str:
    report = Report(f"Repair history: {origin.name}", origin.cover)
    _first_page(report, study, origin)
    with section(report, "Is there a trend?"):
        table(report, tables.tests(study))
        lines = min(study.history.machines, charts.MOST_MACHINES)
        report.chart(charts.timelines(study), 130 + min(18 * lines, 330))
    if not study.refusal:
        with section(report, "Repairs to expect"):
            table(report, tables.forecast(study))
        with section(report, "The power law (Crow-AMSAA)"):
            table(report.paragraph(tables.goodness(study)), tables.power_law(study))
            report.chart(charts.duane(study), 280)
    if study.history.machines > 1:
        table(report.heading("Mean cumulative function"), tables.mean_cumulative(study, _MCF_ROWS))
    paragraph(report.heading("Method"), _method(study))
    paragraph(report.heading("The data, and how they were read"), [origin.sentence, *origin.notes])
    for summary in (tables.machines(study, MOST_ROWS), tables.repairs(study, MOST_ROWS)):
        if summary.rows:
            report.long_table(summary.title, summary.columns, summary.rows).note(" ".join(summary.notes))
    report_parts.excluded_lines(report, origin.trace(()))
    report_parts.python(report, repairs_snippet(study, origin.loading))
    return report.html()


def _first_page(report: Report, study: RepairStudy, origin: Origin) -> None:
    paragraph(report, [f"The data are from {origin.name}: {study.sample}.", origin.changes])
    report.verdict(study.verdict.headline).paragraph(study.verdict.reason)
    for caution in study.cautions:
        report.caution(with_labels(caution.text))
    report.chart(charts.mean_cumulative(study), 400).heading("Estimates")
    paragraph(report, [study.refusal])
    if (summary := tables.estimates(study)).rows:
        table(report, summary)
    decided = [] if study.refusal else [study.outlook, _advice(study)]
    if decided and not study.is_chosen:
        decided.append(examples_used(["length of the forecast"]))
    report_parts.end_first_page(
        report, [study.uptime, " ".join(decided) or "The record is too short for a forecast."]
    )


def _advice(study: RepairStudy) -> str:
    if study.tests.is_bathtub and not study.verdict.has_trend:
        return "Plan on the recent repairs alone, since both models understate the present rate."
    return _ADVICE[study.verdict.pattern]


def _method(study: RepairStudy) -> list[str]:
    return [
        "The mean cumulative function is Nelson's estimate.",
        study.curve.bounds(study.level).basis,
        "The power law is a non-homogeneous Poisson process in which a machine expects (t / η)^β = λ t^β repairs by "
        "age t. It takes each repair to leave the machine as old as it was, and is fitted by maximum likelihood.",
        f"All bounds are two-sided, at the {percent(study.level)} level. Those on the cumulative MTBF and on the "
        "availability assume no trend.",
    ]


def repairs_snippet(study: RepairStudy, loading: Sequence[str]) -> str:
    lines = [
        "from relia_core import mean_cumulative_function",
        "from relia_core.repairable import repair_verdict",
        *loading,
        "",
        f"level = {study.level!r}",
        "print(repair_verdict(data).sentence)",
        "curve = mean_cumulative_function(data)  # with curve.age, curve.mcf and curve.bounds(level)",
    ]
    if not study.refusal:
        lines += [
            "from relia_core import fit_repairs",
            "trend = fit_repairs(data)",
            "print(trend, trend.laplace, trend.mil_hdbk_189, *(c.text for c in trend.cautions), sep='\\n')",
            "for quantity in ('beta', 'present_mtbf', 'cumulative_mtbf'):",
            "    found = trend.bounds(quantity, level)",
            "    print(quantity, found.estimate, 'bounds', found.lower, found.upper)",
            f"print(trend.forecast({study.horizon!r}, level, model={study.model!r}))",
        ]
    if study.availability:
        lines += [
            "from relia_core.repairable import repair_availability",
            "uptime = repair_availability(data, level)  # the MTTR is in the unit of the ages",
            "for name, found in (('mttr', uptime.mttr), ('availability', uptime.availability)):",
            "    print(name, found.estimate, 'bounds', found.lower, found.upper)",
        ]
    return imports_first(lines)
