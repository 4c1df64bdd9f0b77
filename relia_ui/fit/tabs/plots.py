"""The fit in pictures: probability paper, the three curves and the likelihood."""

from contextlib import suppress

from relia_core import ReliaError
from relia_core.formatting import rounded_probability
from relia_core.scenes import Scene
from relia_ui import controls, layout
from relia_ui.fit import point_rows, tables, widgets
from relia_ui.fit.charts import curves, likelihood_and_ttt, probability_plot
from relia_ui.fit.options import Study
from relia_ui.live import show

_CONTOURS = (
    "Each contour encloses the pairs of values that are consistent with the data at its confidence level."
)


def plot(study: Study) -> None:
    analysis = study.analysis
    chart = analysis.keep("paper", lambda: probability_plot.fit_chart(analysis))
    point_rows.show_plot(study, Scene([chart]), widgets.HEIGHT)
    if not analysis.result.has_estimate:
        widgets.notes(
            [
                "With no failures there are no points, only an upper confidence bound on the fraction failed.",
                *analysis.plot.notes,
            ]
        )
        return
    correlation = analysis.result.correlation
    line = (
        []
        if correlation is None
        else [f"Their correlation coefficient is {rounded_probability(correlation)}."]
    )
    guide = (
        "If the distribution suits the data, the points follow the line. A bend may show a poor fit, but "
        "chance also makes bends when failures are few; the Checks tab tests which it is."
    )
    widgets.notes(
        [guide, point_rows.HINT, f"The points use {analysis.plot.basis}.", *line, *analysis.plot.notes]
    )


def points_alone(study: Study) -> None:
    with suppress(ReliaError):  # the refusal to fit has said what is wrong
        chart = study.analysis.keep("points", lambda: probability_plot.data_chart(study.analysis))
        point_rows.show_plot(study, Scene([chart]), widgets.HEIGHT - 80)


def functions(study: Study) -> None:
    analysis = study.analysis
    charts = analysis.keep("curves", lambda: curves.fitted_curves(analysis))
    show("fit", Scene(charts, lead=True), height=widgets.HEIGHT + 40)
    widgets.notes(
        [
            "The smooth curves are the fitted distribution. The stepped estimate and the histograms come from the "
            "data alone. The last bars are based on little data, so expect them to stray from the curve."
        ]
    )


def likelihood(study: Study) -> None:
    analysis, result = study.analysis, study.analysis.result
    names = {one.quantity: one.label for one in tables.parameters(result, analysis.unit)}
    free = {name: names[name] for name in reversed(result.estimated)}
    if not (free and result.has_estimate):
        layout.say(
            "info", "A profile likelihood needs at least one failure, and a parameter that is not fixed."
        )
        return
    parameter = controls.choice("along", free, scope=" ".join(free))
    charts = [
        analysis.keep(
            ("likelihood", parameter), lambda: likelihood_and_ttt.likelihood_chart(analysis, parameter)
        )
    ]
    notes = [
        "The values at which the curve is above the cut-off form the plain likelihood-ratio confidence interval; "
        "the table's bounds may differ, as its note explains. "
        "A flat curve means that the data say little about the parameter."
    ]
    with suppress(ReliaError):  # with one free parameter there are no contours
        contours, cautions = analysis.keep("contours", lambda: likelihood_and_ttt.contour_chart(analysis))
        charts, notes = [*charts, contours], [*notes, _CONTOURS, *cautions]
    if result.method != "mle":
        notes.append("The peak is the maximum-likelihood estimate, not the rank regression estimate.")
    if len(free) > 1:
        controls.choose(
            "along", "Parameter to profile", free, style="buttons", scope=" ".join(free), show_label=False
        )
    show("fit", Scene(charts), height=widgets.HEIGHT - 30)
    widgets.notes(notes)
