"""The buttons above the diagram."""

import streamlit as st

from relia_core import ReliaError
from relia_core.systems import decode_model
from relia_core.systems.editing import TOP_PLACE
from relia_core.systems.language.rewriting import unit_in_comment
from relia_ui import controls, layout, uploads, url_state
from relia_ui.downloads import on_demand
from relia_ui.system import units
from relia_ui.system.editor.fields import menu_button
from relia_ui.system.examples import BLANK, example_models
from relia_ui.system.report_button import report_button
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession, Version
from relia_ui.system.url_state import set_failed

_CLICKS = {"edit": "Click to edit", "fail": "Click to fail"}
_UPLOAD = "system-upload"


def model_buttons(session: SystemSession) -> None:
    def open_example(key: str) -> None:
        session.start(Version(example_models()[key].text, example_models()[key].unit))

    def start_afresh() -> None:
        session.start(Version(BLANK, session.version.unit))
        session.select(TOP_PLACE)
        url_state.settings().put("click", "edit")

    menu_button("Examples", {key: example.title for key, example in example_models().items()}, open_example)
    if not layout.presenting():
        st.button("New", on_click=start_afresh)
    if not layout.presenting() or session.undos or session.redos:
        st.button("Undo", on_click=session.undo, disabled=not session.undos)
        st.button("Redo", on_click=session.redo, disabled=not session.redos)


def click_switch(failed: frozenset[str]) -> str:
    """Show the switch that chooses whether a click on a block edits it or fails it, and return the choice."""
    usual = "fail" if layout.presenting() else "edit"
    click = controls.choose("click", "A click on a block", _CLICKS, usual, style="buttons", show_label=False)
    if failed:
        st.button("Repair all", on_click=set_failed, args=((),))
    return click


def pin_button(session: SystemSession) -> None:
    page = url_state.settings()

    def pin() -> None:
        page.put("pin", session.design.text)
        session.pinned_from_file = session.version.from_file

    if session.pinned:
        st.button("Unpin", on_click=page.put, args=("pin", None))
    else:
        st.button("Pin to compare", on_click=pin)


def file_menu(session: SystemSession, view: SystemView, t: float) -> None:
    """Show the menu that opens and saves files. Each download is made only when it is asked for."""
    text = units.saved_text(session, t)
    downloads = {
        "Save the model (.rbd)": (lambda: text, "system.rbd", "text/plain"),
        "Export the diagram (.svg)": (
            lambda: view.picture(t, standalone=True),
            "system.svg",
            "image/svg+xml",
        ),
    }
    with st.popover("Open and save"):
        st.file_uploader(
            "Open a model",
            type=["rbd", "txt"],
            key=_upload_key(),
            on_change=_open,
            args=(session,),
            max_upload_size=9,
        )
        for label, (make, name, kind) in downloads.items():
            st.download_button(label, on_demand(make), name, kind, on_click="ignore", width="stretch")
        report_button(view, t)
        st.caption("The page's address holds the model: copy it to share this view.")


def _upload_key() -> str:
    """Give a new box after each file, so that Streamlit lets the file go."""
    return f"{_UPLOAD}-{st.session_state.get(_UPLOAD, 0)}"


def _open(session: SystemSession) -> None:
    if (file := st.session_state.get(_upload_key())) is not None:
        st.session_state[_UPLOAD] = st.session_state.get(_UPLOAD, 0) + 1
        try:
            text = decode_model(uploads.take(file))
        except ReliaError as refusal:
            url_state.settings().notices.append(f"{file.name:.60} could not be opened. {refusal}")
            return
        session.start(Version(text, unit_in_comment(text) or session.version.unit, from_file=True))
        if not (session.mistake or session.design.system.is_fixed or session.design.structure.model.unit):
            session.messages.append(
                f"{file.name:.60} has no @unit line, so its times are read in {session.version.unit}. If that is "
                "wrong, choose another unit in the menu. Saving the model records its unit and mission time."
            )
