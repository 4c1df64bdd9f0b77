"""The views of an accelerated test."""

import streamlit as st

from relia_core.fitting.accelerated.working import stress_working
from relia_core.scenes import Scene
from relia_ui import controls, layout
from relia_ui.fit import point_rows, widgets
from relia_ui.fit.accelerated import charts, tables
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.options import Study
from relia_ui.fit.tabs.working import steps
from relia_ui.live import show

_HEIGHT = widgets.HEIGHT - 40  # the answer above the chart has two sentences


def plot(study: Study, analysis: StressAnalysis) -> None:
    point_rows.show_plot(
        study, Scene([analysis.keep("paper", lambda: charts.paper_chart(analysis))]), _HEIGHT
    )
    guide = (
        "The model gives every level the same slope, and spaces the lines by the life-stress relationship. If it "
        "suits the data, each level's points follow their own line. The triangles along the foot are censored."
        if charts.shows_levels(analysis)
        else "The stresses have too many values to plot each, so every time is scaled to the use level by its "
        "acceleration factor. If the model suits the data, the points follow the line."
    )
    widgets.notes([guide, point_rows.HINT])


def against_stress(study: Study, analysis: StressAnalysis) -> None:
    stresses = analysis.test.stresses
    names = {str(place): stress.name for place, stress in enumerate(stresses, 1)}
    chosen = "1"
    if len(names) > 1:
        scope = f"{study.scope}-{len(names)}"
        chosen = controls.choose(
            "against", "Stress to plot", names, style="buttons", scope=scope, show_label=False
        )
    chart = analysis.keep(
        ("against", chosen), lambda: charts.stress_chart(analysis, stresses[int(chosen) - 1])
    )
    show("fit", Scene([chart]), height=_HEIGHT - 40 * (len(names) > 1))
    if analysis.test.levels and not layout.presenting():
        widgets.table(tables.factors(analysis))


def checks(_: Study, analysis: StressAnalysis) -> None:
    said, summary = tables.checks(analysis)
    for sentence in said:
        widgets.headline(sentence)
    if summary.rows:
        widgets.table(summary, download=False)
    else:
        widgets.notes(summary.notes)
    if analysis.test.levels and not layout.presenting():
        st.markdown("Each level fitted by itself shows where any departure lies.")
        widgets.table(tables.own_fits(analysis))


def residuals(_: Study, analysis: StressAnalysis) -> None:
    show(
        "fit",
        Scene(analysis.keep("residuals", lambda: charts.residual_charts(analysis)), lead=True),
        height=widgets.HEIGHT + 40,
    )
    widgets.notes(
        [
            "A residual is what is left of a life once its stresses are allowed for. If the model is right, the points "
            "follow the lines, and the standardised residuals have the same spread at every fitted life. Where most "
            "units are still running, only the lowest residuals have been seen."
        ]
    )


def compare(_: Study, analysis: StressAnalysis) -> None:
    sentence, summary = tables.candidates(analysis)
    widgets.headline(sentence)
    widgets.table(summary)


def working(_: Study, analysis: StressAnalysis) -> None:
    steps(analysis.keep("working", lambda: stress_working(analysis.use)))
    widgets.headline("The coefficients, with their confidence bounds")
    widgets.table(tables.coefficients(analysis))
