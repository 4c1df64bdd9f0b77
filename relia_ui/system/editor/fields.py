"""The editor's input fields. Each shows a value from the model, and changing it edits the model."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from relia_core.systems import Structure
from relia_ui.escaping import for_markdown
from relia_ui.system.session import SystemSession

Edit = Callable[[Structure, str], str]  # from what was typed or chosen to the model's new text


def set_widget(key: str, value: object) -> None:
    """Set a widget only if it differs, so that a rerun does not disturb someone who is typing in it."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value


def text_field(
    session: SystemSession, name: str, label: str, value: str, edit: Edit, width: int = 130
) -> None:
    """Show a text field that edits the model. An entry that is refused stays in the box, to be corrected."""
    key = f"system-field-{name}"
    set_widget(key, session.refused_input.get(key, value))
    st.text_input(for_markdown(label), key=key, width=width, on_change=_saving(session, key, edit))


def menu_field(
    session: SystemSession,
    name: str,
    label: str,
    value: str,
    options: Mapping[str, str],
    edit: Edit,
    width: int = 160,
) -> None:
    key = f"system-field-{name}"
    set_widget(key, value)
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        key=key,
        width=width,
        on_change=_saving(session, key, edit),
    )


def wanted(label: str, subject: str) -> bool:
    """Show a quiet button for fields that few models need. Says whether it has been pressed for this subject."""
    key = f"system-wanted-{label}"
    if st.session_state.get(key) == subject:
        return True
    st.button(
        label,
        on_click=st.session_state.update,
        args=({key: subject},),
        type="tertiary",
        icon=":material/add:",
    )
    return False


def menu_button(label: str, options: Mapping[str, str], act: Callable[[str], None], **looks: Any) -> None:
    key = f"system-menu-{label}"
    st.menu_button(
        label,
        list(options),
        format_func=lambda option: for_markdown(options[option]),
        key=key,
        on_click=lambda: act(st.session_state[key]),
        **looks,
    )


def _saving(session: SystemSession, key: str, edit: Edit) -> Callable[[], None]:
    def save() -> None:
        typed = st.session_state[key]
        if not session.edit(lambda structure: edit(structure, typed)):
            session.refused_input[key] = typed

    return save
