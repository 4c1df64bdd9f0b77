"""The model as text or as a table, under its answer, so that both are in sight however tall the diagram is."""

from contextlib import suppress

import streamlit as st

from relia_core.budget import OverBudget
from relia_ui.escaping import for_markdown
from relia_ui.system import units
from relia_ui.system.answer import key_numbers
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
        with suppress(OverBudget):  # the diagram has said so, and the text must stay within reach
            st.markdown(_answer(view, t), width="content")
    if shows_table(session):
        block_table(session)
    else:
        model_text(session)
        units.mission_note(session)


def _answer(view: SystemView, t: float) -> str:
    """Repeat the first of the numbers that stand above the diagram."""
    first = key_numbers(view.design, view.unit, t)[0]
    label = first.label.replace("Steady-state a", "A") + view.when(t) * first.label.startswith("Reliability")
    return f"{for_markdown(f'Last valid {label.lower()}' if view.stale else label)}: **{for_markdown(first.value)}**"
