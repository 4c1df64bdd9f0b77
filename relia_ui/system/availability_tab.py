"""The tab for a system that is repaired: how often it is down, for how long, and why."""

import streamlit as st

from relia_core import ReliaError
from relia_core.scenes import Chart, Scene
from relia_ui import layout
from relia_ui.escaping import for_markdown
from relia_ui.live import show
from relia_ui.system import availability, results
from relia_ui.system.availability import RepairFigure, plain_refusal
from relia_ui.system.long_results import long_table
from relia_ui.system.scene import SystemView


def availability_tab(view: SystemView, t: float) -> None:
    design, unit = view.current, view.unit
    system = design.system
    if not system.is_repairable:
        st.markdown(
            "No block in this model is repaired, so its availability is the same as its reliability. To repair a "
            "block, give it a mean time to repair (MTTR), as in `pump = repairable(exponential(mean=5000), mttr=8)`."
        )
        return
    if not system.paths.works:
        st.markdown("The system has failed, and a block that you fail by hand is never repaired.")
        return
    if view.failed:
        st.caption("A block that you have failed by hand stays failed.")
    try:
        steady = design.remember(("steady state", unit), lambda: availability.steady_state(system, unit))
    except ReliaError as refusal:
        layout.say("info", availability.no_availability(refusal))
        return
    layout.prose(for_markdown(availability.outage_sentence(system, unit)))
    for note in system.availability_notes:
        layout.say("info", note)
    if not layout.presenting():
        _charts(view, t)
    left, right = st.columns(2)
    means = results.means(view)
    with right:
        _figures("Mean times", means)
        if layout.presenting():
            _refusals(means)
    if layout.presenting():
        with left:
            _charts(view, t)
        return
    mission = results.mission_figures(view, t)
    # The left column has the answer, which for a system that fails for good is not its steady state of 0.
    with left if steady[0].value else right:
        _figures("In the long run", steady)
    with right if steady[0].value else left:
        _figures("For a new system", mission)
    _refusals([*means, *mission])
    if rows := results.downtime_rows(view):
        long_table("Causes of downtime", results.DOWNTIME_COLUMNS, rows, "downtime.csv")
        st.caption(results.DOWNTIME_NOTE)


def _charts(view: SystemView, t: float) -> None:
    charts: list[Chart] = []
    try:
        charts.append(results.availability_chart(view, t))
    except ReliaError as refusal:
        layout.say("info", plain_refusal(refusal))
    if (causes := results.downtime_chart(view)) and not layout.presenting():
        charts.append(causes)
    if charts:
        show("system-availability", Scene(charts), height=300)


def _figures(title: str, figures: list[RepairFigure]) -> None:
    layout.table(title, (title, "Value"), results.figure_rows(figures))


def _refusals(figures: list[RepairFigure]) -> None:
    for refusal in availability.refusals_of(figures):
        st.caption(for_markdown(refusal))
