"""B-life, reliability and conditional reliability, with bounds."""

import streamlit as st

from relia_core.scenes import Scene
from relia_ui import controls, layout, plan
from relia_ui.fit import tables, widgets
from relia_ui.fit.charts import curves
from relia_ui.fit.options import Study
from relia_ui.live import show


def calculator(study: Study) -> None:
    analysis = study.analysis
    with st.container(horizontal=True, key="fit-questions"):
        values = {box.name: controls.number(box, scope=study.scope) for box in study.questions}
    summary = tables.estimates(analysis, "Calculator", study.asked())
    layout.table(summary.title, summary.columns, summary.rows)
    if analysis.result.has_estimate:
        plan.link_from_fit(analysis.life, analysis.unit, values["at"])
    for caution in (note for note in summary.notes if note.startswith(tables.FAR)):
        layout.say("warning", caution)
    disagreement = st.container()
    marked = {"mission time": values["at"]}
    if analysis.result.has_estimate:
        marked[f"B{values['b']:g}"] = float(analysis.life.quantile(values["b"] / 100))
    chart = analysis.keep(("asked", *marked.items()), lambda: curves.reliability_chart(analysis, marked))
    show("fit", Scene([chart]), height=260)
    beside = tables.fit_summary(analysis).notes  # the panel of estimates gives these
    widgets.notes(note for note in summary.notes if not (note.startswith(tables.FAR) or note in beside))
    if analysis.can_rank:
        with disagreement:  # last, so that the answers do not wait for the other fits
            widgets.notes([tables.disagreement(analysis.ranking(), study.asked())])
