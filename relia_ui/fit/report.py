"""The report of a fit to life data: a first page that stands alone, and then the details."""

from collections.abc import Iterator, Sequence

from relia_core import fitting
from relia_core.fitting.diagnostics.goodness_of_fit import UNTESTABLE
from relia_core.fitting.explain.advice import advice
from relia_core.formatting import number, percent, rounded_probability
from relia_ui.fit import report_parts, tables
from relia_ui.fit.analysis import Analysis
from relia_ui.fit.charts import curves, probability_plot
from relia_ui.fit.python_snippet import snippet
from relia_ui.fit.report_parts import Decision, Origin, paragraph, section, table
from relia_ui.fit.tables import Asked, Summary
from relia_ui.report import Report
from relia_ui.tables import RoundedScore

MOST_ROWS_TESTED = 2000  # past this, p-values are approximate unless the user has waited for better ones


def fit_report(
    analysis: Analysis, origin: Origin, asked: Sequence[Asked] = (), decisions: Sequence[Decision] = ()
) -> str:
    """`asked` are the calculator's questions."""
    report = Report(f"Life data analysis: {origin.name}", origin.cover)
    _first_page(report, analysis, origin, decisions)
    report_parts.decision_details(report, decisions)
    with section(report, "Life and reliability"):
        table(report, tables.outlook(analysis, asked))
        if analysis.can_rank:
            questions = [*tables.usual_lives(analysis), *asked]
            paragraph(report, [tables.disagreement(analysis.ranking(), questions)])
        if analysis.result.has_estimate:
            reliability, *_, hazard = curves.fitted_curves(analysis)
            report.chart(reliability, 240).chart(hazard, 200)
    _parts(report, analysis, asked)
    if analysis.result.has_estimate:
        _judgement(report, analysis)
    paragraph(report.heading("Method"), _method(analysis))
    report_parts.life_data(report, origin, analysis.data)
    more = [line for decision in decisions for line in decision.python]
    report_parts.python(report, snippet(analysis, origin.loading, asked, more))
    return report.html()


def _first_page(report: Report, analysis: Analysis, origin: Origin, decisions: Sequence[Decision]) -> None:
    groups, cautions = len(analysis.group_labels), analysis.cautions
    together = f" Its {groups} groups are fitted together here, and one by one later." if groups > 1 else ""
    paragraph(report, [f"The data are from {origin.name}. {analysis.sample}.{together}", origin.changes])
    report_parts.cautions(report, cautions)
    if not any(caution.withholds_verdict for caution in cautions):
        report.verdict(analysis.verdict)
    paragraph(report, ["" if cautions else _tests(analysis)[0] if analysis.check else UNTESTABLE])
    report.chart(probability_plot.fit_chart(analysis), 400)
    summary = tables.fit_summary(analysis)
    report.heading(analysis.result.title).table(summary.title, summary.columns, summary.rows)
    report.note(" ".join([*summary.notes, *analysis.notes, *analysis.plot.notes]))
    general = advice(analysis.finding.pattern)
    report_parts.end_first_page(report, [decision.sentence for decision in decisions] or [general])


def _method(analysis: Analysis) -> Iterator[str]:
    result, options = analysis.result, analysis.options
    fixed = "".join(f", with {name} fixed at {number(value)}" for name, value in result.fixed.items())
    yield f"The distribution is the {result.model.title}, fitted by {fitting.METHODS[result.method]}{fixed}."
    yield f"The log-likelihood is {RoundedScore(result.log_likelihood).text}."
    if result.correlation is not None:
        yield f"The correlation coefficient of the plotted points is {rounded_probability(result.correlation)}."
    yield f"The plot uses {analysis.plot.basis}."
    yield (
        f"The confidence bounds are at the {percent(options.level)} level ({fitting.SIDES[options.sides]}). "
        "A confidence band is pointwise: it holds at each time separately."
    )
    if analysis.repaired:
        yield "Here the B10 life is the time within which 10% of repairs are followed by another failure."
    else:
        yield "The B10 life is the age by which 10% of the units have failed."


def _parts(report: Report, analysis: Analysis, asked: Sequence[Asked]) -> None:
    if len(analysis.group_labels) > 1:
        with section(report, "Groups"):
            groups = analysis.groups
            table(report.paragraph(groups.sentence), tables.group_counts(analysis))
            if groups.fits:
                table(report, tables.by_label(analysis, "Group", groups.fits))
                report.chart(probability_plot.parts_chart(analysis, groups.fits))
            paragraph(report, tables.part_notes(groups))
    if len(analysis.mode_labels) > 1:
        with section(report, "Failure modes (competing risks)"):
            modes = analysis.modes
            report.paragraph(tables.combined(analysis))
            if modes.combined:
                table(report, tables.in_series(analysis, asked))
            if modes.fits:
                table(report, tables.by_label(analysis, "Mode", modes.fits))
                report.chart(probability_plot.parts_chart(analysis, modes.fits, modes.combined))
            paragraph(report, tables.part_notes(modes))


def _judgement(report: Report, analysis: Analysis) -> None:
    with section(report, "Goodness of fit"):
        sentence, summary = _tests(analysis)
        table(report.paragraph(sentence), summary)
    if analysis.is_ranked or not analysis.is_large:
        with section(report, "Other distributions"):
            ranking = analysis.ranking()
            table(report.paragraph(ranking.sentence), tables.candidates(ranking, analysis.unit))


def _tests(analysis: Analysis) -> tuple[str, Summary]:
    return tables.goodness(analysis, analysis.is_tested or len(analysis.data) <= MOST_ROWS_TESTED)
