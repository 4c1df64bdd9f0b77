"""The tab that ranks the subsystems and the blocks."""

import streamlit as st

from relia_core.scenes import Scene
from relia_core.systems import MEASURES
from relia_core.systems.analysis.subsystems import SUBSYSTEM_MEASURES, SubsystemRanking
from relia_ui import controls, layout
from relia_ui.escaping import for_markdown
from relia_ui.live import show
from relia_ui.system import results
from relia_ui.system.answer import listed
from relia_ui.system.long_results import asked, long_table
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession

_RANKS = {"subsystems": "Subsystems", "blocks": "Blocks"}
_RANK_ALL = "Rank them all"


def importance_tab(session: SystemSession, view: SystemView, t: float) -> None:
    design = view.current
    if not design.system.paths.works:
        st.markdown("The system has failed. Repair a block to see which blocks matter most.")
        return
    ranking = results.subsystems(design, t, complete=_RANK_ALL in session.asked)
    layout.prose(for_markdown(results.most_to_gain(view, t)))
    if design.system.is_repairable and not layout.presenting():
        st.caption("These measures are without repair. The Availability tab ranks the causes of downtime.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = controls.choose("measure", "Importance measure", MEASURES, "criticality", width=240)
        usual = "subsystems" if design.at(t).weakest_subsystem and measure in SUBSYSTEM_MEASURES else "blocks"
        rank = (
            controls.choose("rank", "Rank", _RANKS, usual, style="buttons", show_label=False)
            if results.has_subsystems(design)
            else "blocks"
        )
    if rank == "blocks":
        _blocks(view, t, measure)
    else:
        _subsystems(session, view, t, ranking, measure)


def _blocks(view: SystemView, t: float, measure: str) -> None:
    _chart(view, t, results.block_values(view, t, measure), measure, "block")
    if singles := view.current.single_point_labels:
        layout.prose(f"Single points of failure: {for_markdown(listed(singles, 12, 80))}.")
    found = results.importance(view.current, t)
    left_out = [key for key in found.slow_measures if key != measure]
    shown = [key for key in MEASURES if key not in left_out]
    if note := found.note(shown):
        st.caption(note)
    for key in left_out:
        st.caption(f"{MEASURES[key]} takes some seconds for this model. Choose it above to see it.")
    columns = ("Block", "Reliability", *(MEASURES[key] for key in shown))
    long_table("Importance", columns, results.importance_rows(view, t, measure, shown), "importance.csv")


def _subsystems(
    session: SystemSession, view: SystemView, t: float, ranking: SubsystemRanking, measure: str
) -> None:
    if measure not in SUBSYSTEM_MEASURES:
        st.caption(
            f"{MEASURES[measure]} is given only for blocks, so the subsystems are ranked by criticality."
        )
        measure = "criticality"
    _chart(view, t, results.subsystem_values(ranking, measure), measure, "subsystem")
    if not layout.presenting():
        st.caption(results.subsystem_note(ranking))
    if ranking.left_out:
        asked(session, _RANK_ALL)
    columns = ("Subsystem", "Reliability", *SUBSYSTEM_MEASURES.values())
    long_table(
        "Importance", columns, results.subsystem_rows(view.current, t, ranking, measure), "subsystems.csv"
    )


def _chart(view: SystemView, t: float, values: list[tuple[str, float]], measure: str, noun: str) -> None:
    question = results.QUESTIONS[measure].replace("block", noun)
    chart = results.ranking_chart(
        f"Importance of each {noun}{view.when(t)}", MEASURES[measure], values, question
    )
    if chart.marks and not layout.presenting():
        show("system-importance", Scene([chart]), height=300)
        if infinite := results.off_the_chart(values, noun):
            st.caption(for_markdown(infinite))
    else:
        st.markdown(question)
