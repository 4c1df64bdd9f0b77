"""The report of an accelerated test, and the Python that reproduces it."""

from collections.abc import Iterator, Sequence

from relia_core import fitting
from relia_core.fitting.accelerated.cautions import scale_doubts
from relia_core.formatting import percent
from relia_ui.fit import python_snippet, report_parts
from relia_ui.fit import tables as life_tables
from relia_ui.fit.accelerated import charts, tables
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.python_snippet import call
from relia_ui.fit.report_parts import Decision, Origin, paragraph, section, table
from relia_ui.fit.tables import Asked
from relia_ui.report import Report
from relia_ui.tables import RoundedScore

_MOST_CHARTS = 3  # of life against a stress
_READING = "data = read_life_data("


def stress_report(
    analysis: StressAnalysis, origin: Origin, asked: Sequence[Asked] = (), decisions: Sequence[Decision] = ()
) -> str:
    """`asked` are the calculator's questions."""
    test, report = analysis.test, Report(f"Accelerated life test: {origin.name}", origin.cover)
    _first_page(report, analysis, origin, decisions)
    report_parts.decision_details(report, decisions)
    with section(report, "Life against stress"):
        for stress in test.stresses[:_MOST_CHARTS]:
            report.chart(charts.stress_chart(analysis, stress), 300)
        if test.levels:
            table(report, tables.factors(analysis))
    with section(report, f"Life and reliability at {analysis.use.label}"):
        table(report, life_tables.outlook(analysis.at_use, asked))
    with section(report, "Checks of the model"):
        said, summary = tables.checks(analysis)
        paragraph(report, said)
        table(report, summary)
        if test.levels:
            table(report, tables.own_fits(analysis))
        for chart in charts.residual_charts(analysis)[:2]:
            report.chart(chart, 240)
    with section(report, "Other distributions"):
        sentence, summary = tables.candidates(analysis)
        table(report.paragraph(sentence), summary)
    paragraph(report.heading("Method"), _method(analysis))
    table(report, tables.coefficients(analysis))
    report_parts.life_data(report, origin, analysis.data, list(dict(analysis.stresses)))
    more = [line for decision in decisions for line in decision.python]
    report_parts.python(report, snippet(analysis, origin.loading, asked, more))
    return report.html()


def _first_page(
    report: Report, analysis: StressAnalysis, origin: Origin, decisions: Sequence[Decision]
) -> None:
    test, use, cautions = analysis.test, analysis.use, analysis.cautions
    names = " and ".join(f"{stress.quoted} ({stress.transform.described})" for stress in test.stresses)
    levels = f"at {len(test.levels)} levels of" if test.levels else "under many values of"
    tested = f"They were tested {levels} {names}."
    paragraph(report, [f"The data are from {origin.name}. {analysis.sample}.", tested, origin.changes])
    doubts = list(scale_doubts(test))
    for doubt in doubts:
        report.caution(doubt)
    report_parts.cautions(report, cautions)
    if not any(caution.withholds_verdict for caution in cautions):
        report.verdict(analysis.verdict)
    report.chart(charts.paper_chart(analysis), 400)
    summary = tables.estimates(analysis)
    report.heading(f"{test.title}, with lives at {use.label}").table(
        summary.title, summary.columns, summary.rows
    )
    report.note(" ".join([*summary.notes, *(note for note in test.notes if note not in doubts)]))
    doubted = "The caution above puts this in doubt." if doubts or cautions else ""
    answer = " ".join(
        filter(None, [analysis.assumed_use, analysis.answer, doubted, use.extrapolation.sentence])
    )
    report_parts.end_first_page(report, [answer, *(decision.sentence for decision in decisions)])


def _method(analysis: StressAnalysis) -> Iterator[str]:
    test, options = analysis.test, analysis.options
    terms = "".join(f" + b{place} x{place}" for place in range(1, len(test.terms) + 1))
    yield f"The model is ln T = b0{terms} + σW, for {test.model.title} life T, fitted by maximum likelihood."
    for place, term in enumerate(test.terms, 1):
        stress = term.stress
        if term.label is not None:
            yield f"x{place} is 1 where {stress.describe(term.label)}, and otherwise 0."
        elif stress.transform.unit:
            yield f"x{place} is 1 / kT, for {stress.quoted} converted from {stress.unit} to kelvin and k in eV/K."
        else:
            yield f"x{place} is {'the natural logarithm of ' * (stress.transform.name == 'log')}{stress.quoted}."
    yield f"The log-likelihood is {RoundedScore(test.log_likelihood).text}."
    yield (
        f"The confidence bounds are at the {percent(options.level)} level ({fitting.SIDES[options.sides]}), and a "
        "band is pointwise. The B10 life is the age by which 10% of the units have failed."
    )


def snippet(
    analysis: StressAnalysis, loading: Sequence[str], asked: Sequence[Asked] = (), more: Sequence[str] = ()
) -> str:
    """`asked` is printed after the key numbers. `more` are further lines, which may use `data` and `result`."""
    test, (level, sides, kind) = analysis.test, analysis.confidence
    lines = ["from relia_core import fit_accelerated", *(_with_stresses(line) for line in loading), ""]
    lines.insert(1, f"stresses = {dict(analysis.stresses)!r}")
    lines += [
        f"test = {call('fit_accelerated', 'data', repr(test.name), 'stresses')}",
        f"result = test.at({dict(analysis.use.conditions)!r})",
        f"confidence = {call('dict', level=level, sides=sides, kind=kind)}",
        "print(data.summary(), test, result, sep='\\n')",
        "print('log-likelihood', test.log_likelihood)",
        "for term in test.terms:",
        "    found = test.effect(term, **confidence)",
        "    print(term.title, found.estimate, 'bounds', *found)",
        "for level in test.levels:",
        "    found = test.acceleration_factor(result.conditions, level.conditions, **confidence)",
        "    print('acceleration factor at', level.label, found.estimate, 'bounds', *found)",
        "for check in test.assumption_tests:",
        "    print(check.sentence)",
        *python_snippet.showing(
            analysis.at_use, [*tables.spread_of(test), *tables.use_numbers(analysis), *asked]
        ),
    ]
    return python_snippet.imports_first([*lines, *more])


def _with_stresses(line: str) -> str:
    """Change a line that reads life data into one that also keeps the stresses' columns."""
    if line.startswith(_READING):
        return f"data = read_accelerated_data({line.removeprefix(_READING).removesuffix(')')}, stresses=stresses)"
    return "from relia_core import read_accelerated_data" if line.endswith(" import read_life_data") else line
