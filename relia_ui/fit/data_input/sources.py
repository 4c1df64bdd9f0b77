"""The ways in: a file, pasted text, a typed table, an example or a simulation."""

from functools import cache

import streamlit as st

from relia_core import ReliaError
from relia_core.caching import Memo
from relia_core.data.reader.limits import FILE_BYTES
from relia_ui import controls, layout, uploads, url_state
from relia_ui.escaping import for_markdown
from relia_ui.fit.data_input import simulation, typed_table
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.examples import examples
from relia_ui.fit.data_input.kept_session import fit_session, resume_view, show_made, take_data

_KINDS = {kind: kind for kind in ("example", "own", "simulated")}


def choose_data() -> Dataset:
    """Draw the ways in, and give the data that are chosen."""
    resume_view()
    kind = controls.choice("data", _KINDS)
    with st.container(horizontal=True, vertical_alignment="center", key="fit-sources"):
        _ways_in(kind)
    if editor := fit_session().editor:
        with st.container(border=True):
            _paste() if editor == "paste" else _table()
    if kind == "simulated":
        return simulation.simulated()
    if kind == "own" and (own := fit_session().own):
        return own
    if kind == "own" and (awaited := fit_session().awaited):
        layout.say(
            "warning",
            f"{awaited['name']:.60} was too large for this browser to keep, so an example is shown. Give Relia the "
            "same data again, and your answers and corrections will come back with them.",
        )
    elif kind == "own":
        layout.say(
            "warning",
            "The data did not travel with this link: Relia keeps them only in the tab that they were given to. "
            "An example is shown instead. Upload the same file to get the same view.",
        )
    return _example(fit_session().scope if kind == "own" else "")


def _ways_in(kind: str) -> None:
    page, own = url_state.settings(), fit_session().own
    # A new box after each file, so that a corrected file can follow it.
    key = f"fit-upload-{fit_session().brought + fit_session().refused}"
    st.file_uploader(
        f"Upload a file of life data: CSV, text, xlsx, xls or ods, up to {FILE_BYTES >> 20} MB",
        key=key,
        on_change=_take_file,
        args=(key,),
        label_visibility="collapsed",
    )
    st.button("Paste", on_click=_open_editor, args=("paste",))
    st.button("Type a table", on_click=_open_editor, args=("table",))
    controls.examples("Examples", {example.title: {"example": key} for key, example in examples().items()})
    st.button("Simulate", on_click=page.adopt, args=({"data": "simulated"},), disabled=kind == "simulated")
    if page.written and page.written.get("data") == "own":
        fit_session().link = page.written
    if own and kind != "own":
        st.button(
            for_markdown(f"Back to {own.name:.30}"),
            on_click=page.adopt,
            args=(fit_session().link | {"data": "own"},),
        )


def _take_file(key: str) -> None:
    if file := st.session_state[key]:
        try:
            _take(file.name, uploads.take(file))
        except ReliaError as refusal:
            fit_session().refused += 1
            url_state.settings().notices.append(str(refusal))


def _take(name: str, content: bytes | str) -> None:
    take_data(name, content)
    url_state.settings().put("data", "own")


def _open_editor(editor: str | None) -> None:
    fit_session().editor = None if fit_session().editor == editor else editor


def _paste() -> None:
    def save() -> None:
        fit_session().pasted = st.session_state["fit-pasted"]

    st.session_state["fit-pasted"] = fit_session().pasted
    st.text_area(
        "Paste cells from a spreadsheet, or type times with + after each one that is censored (still running)",
        key="fit-pasted",
        on_change=save,
        height=160,
        placeholder="120, 250+, 310, 480, 500+",
    )
    _editor_buttons("Pasted data", fit_session().pasted)


def _table() -> None:
    fit_session().typed = typed_table.editor(fit_session().typed)
    _editor_buttons("Typed table", typed_table.as_csv(fit_session().typed))


def _editor_buttons(name: str, text: str) -> None:
    """Draw the editor's buttons. A callback would miss an edit that the same click completes, so none is
    used.
    """
    with st.container(horizontal=True):
        if st.button("Fit these data", type="primary"):
            _take(name, text)
            st.rerun()
        st.button("Close", on_click=_open_editor, args=(None,))


def _example(scope: str) -> Dataset:
    """Give the chosen example. With a `scope`, it stands in for missing data and leaves the link's
    settings alone.
    """
    key = controls.choice("example", {key: example.title for key, example in examples().items()})
    example, made = examples()[key], fit_session().made
    if made is None or (made.name, made.scope) != (example.title, scope or key):
        made = show_made(shared_example(key).copy(scope or key))
    return made


@cache
def shared_example(key: str) -> Dataset:
    """A class looks at the same few examples, so each of their fits is worked out once for everyone."""
    example = examples()[key]
    credit = f"{example.shows} Source: {example.credit}."
    options = {"treat_as": "history"} if example.settings.get("analysis") == "repairs" else {}
    dataset = Dataset(
        example.title, example.text, key, options, example.settings, credit, memo=Memo(capacity=512)
    )
    dataset.analysis = example.settings.get("analysis", dataset.analysis)
    return dataset
