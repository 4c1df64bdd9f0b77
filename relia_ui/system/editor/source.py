"""The model as text or as a table, under its answer, so that both are in sight however tall the diagram is."""

import streamlit as st

from relia_ui.escaping import for_markdown
from relia_ui.system import units
from relia_ui.system.answer import reliability_term
from relia_ui.system.diagram import written_chance
from relia_ui.system.editor.table import block_table
from relia_ui.system.editor.text_box import model_text
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession

_KEY = "system-source-as"


def shows_table(session: SystemSession) -> bool:
    """Say whether the table is on show. A mistake can only be corrected in the text."""
    return st.session_state.get(_KEY) == "Table of blocks" and not session.mistake


def model_source(session: SystemSession, view: SystemView, t: float) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="system-source-bar"):
        st.segmented_control(
            "Show the model as",
            ("Text", "Table of blocks"),
            default="Text",
            required=True,
            key=_KEY,
            label_visibility="collapsed",
        )
        term = ("last valid " * view.stale + reliability_term(view.design)).capitalize()
        st.markdown(
            f"{for_markdown(term + view.when(t))}: **{written_chance(view.design.chance(t))}**",
            width="content",
        )
    if shows_table(session):
        block_table(session)
    else:
        model_text(session)
        units.mission_note(session)
