"""The Fit page's session, as the browser's tab keeps it: the user's data, and every choice made about them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from relia_core import ReliaError
from relia_core.data import ReadOptions
from relia_core.fitting import MODELS, Remedy
from relia_ui import kept, url_state
from relia_ui.fit.data_input import typed_table
from relia_ui.fit.data_input.datasets import Dataset, FitSession, digest_of
from relia_ui.kept.cover import add_drafts, read_cover

_CONTENT, _CHOICES, _VIEW = "fit/content.bytes", "fit/choices", "fit/view"
_TEXT, _PASTED, _TYPED = "fit/text", "fit/pasted", "fit/typed"
_MADE = "fit/example"
_REASON_DRAFT = "fit/draft/fit-reason-"
_REMEDY = {
    "group": (str, None),
    "label": str,
    "distribution": tuple(MODELS),
    "rows": [int],
    "action": ("leave out", "left-censor"),
}
_CHOICES_SHAPE = {
    "name": str,
    "digest": str,
    "options": {str: (str, int, float, [(str, int)], {str: {str: str}})},
    "amendments": [_REMEDY],
    "left_out": [int],
    "reasons": {str: str},
    "analysis": ("lives", "accelerated", "repairs"),
    "cover": dict,
}
_VIEW_SHAPE = {"link": {str: str}, "shown": bool, "reported": {str: bool}}


def fit_session() -> FitSession:
    return kept.state_of(_PART)


def take_data(name: str, content: bytes | str) -> None:
    """Adopt the user's data. If they are the ones that were too large to keep, the choices about them come back."""
    session = fit_session()
    awaited = session.awaited
    session.take(name, content)
    if session.own and awaited and awaited["digest"] == session.digest:
        try:
            _apply(awaited, session.own)
        except kept.DamagedRecord:
            session.take(name, content)


def show_made(dataset: Dataset) -> Dataset:
    """Put an example or a simulation in view, with any choices that were kept about it."""
    session = fit_session()
    choices, session.made_choices = session.made_choices, None
    session.made, session.made_untouched = dataset, _choices(dataset, "")
    if choices and choices["digest"] == _identity(dataset):
        changed = replace(dataset, amendments={})
        with suppress(kept.DamagedRecord):
            _apply(choices, changed)
            session.made = changed
    return session.made


def _identity(made: Dataset) -> str:
    return digest_of(f"{made.truth.expression()} {made.options}" if made.truth else made.name)


def _write(session: FitSession) -> dict[str, kept.Entry]:
    entries: dict[str, kept.Entry] = {}
    if session.pasted:
        entries[_PASTED] = kept.record(text=session.pasted, open=session.editor == "paste")
    if rows := typed_table.filled(session.typed):
        entries[_TYPED] = kept.record(rows=rows, open=session.editor == "table")
    if own := session.own:
        entries |= {_CHOICES: _choices(own, session.digest), _VIEW: _view(session)}
        if isinstance(own.content, bytes):
            entries[_CONTENT] = own.content
        else:
            entries[_TEXT] = kept.record(text=own.content)
    elif session.awaited:
        entries[_CHOICES] = session.awaited
    if session.made_choices:
        entries[_MADE] = session.made_choices
    elif made := session.made:
        choices = _choices(made, "")
        if choices != session.made_untouched | {"analysis": made.analysis}:  # the link holds the analysis
            entries[_MADE] = choices | {"digest": _identity(made)}
    return entries


def _choices(own: Dataset, digest: str) -> dict[str, Any]:
    amendments = [
        {"group": group, "label": one.label, "distribution": one.distribution, "action": one.action}
        | {"rows": one.rows.tolist()}
        for group, taken in own.amendments.items()
        for one in taken
        if one.rows is not None
    ]
    return kept.record(
        name=own.name,
        digest=digest,
        options={name: _plain(value) for name, value in own.options.items()},
        amendments=amendments,
        left_out=list(own.taken_out),
        reasons={str(line): reason for line, reason in own.reasons.items()},
        analysis=own.analysis,
        cover=dict(vars(own.cover)),
    )


def _plain(value: object) -> object:
    """Write a reading option in JSON's own types."""
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value if type(value) in (int, float) else str(value)


def _view(session: FitSession) -> dict[str, Any]:
    page = st.session_state.get("settings", {}).get("fit")
    written = page.written if page else None
    shown = session.resumes if written is None else written.get("data") == "own"
    reported = dict(st.session_state.get("fit-reported", {}).get(session.scope, {}))
    link = {
        name: text
        for name, text in (written if written and shown else session.link).items()
        if name != "present"
    }
    return kept.record(link=link, shown=shown, reported=reported)


def _read(entries: kept.Entries) -> FitSession:
    session = FitSession()
    if _TYPED in entries:
        typed = kept.shaped(entries[_TYPED], {"rows": [typed_table.ROW_SHAPE], "open": bool})
        session.typed, session.editor = (
            typed_table.restored(typed["rows"]),
            "table" if typed["open"] else None,
        )
    if _PASTED in entries:
        pasted = kept.shaped(entries[_PASTED], {"text": str, "open": bool})
        session.pasted, session.editor = pasted["text"], "paste" if pasted["open"] else session.editor
    if draft := entries.get("fit/draft/fit-pasted"):
        session.pasted, session.editor = kept.shaped(draft, {"text": str})["text"], "paste"
    if _CHOICES in entries:
        _read_data(session, entries)
    if _MADE in entries:
        session.made_choices = kept.shaped(entries[_MADE], _CHOICES_SHAPE)
    return session


def _read_data(session: FitSession, entries: kept.Entries) -> None:
    choices, editor = kept.shaped(entries[_CHOICES], _CHOICES_SHAPE), session.editor
    content = (
        kept.shaped(entries[_TEXT], {"text": str})["text"] if _TEXT in entries else entries.get(_CONTENT)
    )
    if content is None:
        session.awaited = choices
        return
    if digest_of(content) != choices["digest"]:
        raise kept.DamagedRecord
    session.take(choices["name"], content)
    own, session.editor = session.own, editor
    assert own
    _apply(choices, own)
    add_drafts(own.cover, entries, "fit")
    for name in (name for name in entries if name.startswith(_REASON_DRAFT)):
        own.reasons[_line(name.removeprefix(_REASON_DRAFT))] = kept.shaped(entries[name], {"text": str})[
            "text"
        ]
    if _VIEW in entries:
        view = kept.shaped(entries[_VIEW], _VIEW_SHAPE)
        session.link, session.resumes = view["link"], view["shown"]
        st.session_state.setdefault("fit-reported", {})[session.scope] = dict(view["reported"])


def _apply(choices: dict[str, Any], own: Dataset) -> None:
    options = {
        name: tuple(value) if isinstance(value, list) else value for name, value in choices["options"].items()
    }
    if "corrections" in options:
        cells = kept.shaped(options["corrections"], {str: {str: str}})
        options["corrections"] = {_line(line): dict(row) for line, row in cells.items()}
    own.cover, own.analysis = read_cover(choices["cover"]), choices["analysis"]
    own.reasons = {_line(line): reason for line, reason in choices["reasons"].items()}
    own.taken_out = tuple(choices["left_out"])
    if own.truth is None and options != own.options:
        own.read_with(dict.fromkeys(own.options) | options)
    if own.cover.author:
        st.session_state.setdefault("report-author", own.cover.author)
    try:
        ReadOptions.checked({name: value for name, value in options.items() if name == "corrections"})
        for one in choices["amendments"]:
            rows = np.array(one["rows"], dtype=np.int64)
            remedy = Remedy(one["label"], one["distribution"], rows=rows, action=one["action"])
            own.amendments[one["group"]] = (*own.amendments.get(one["group"], ()), remedy)
        for group in own.amendments if own.amendments and own.reading.data is not None else ():
            own.selection(group)  # the rows and the group must be ones that these data have
    except (ReliaError, LookupError, OverflowError):
        raise kept.DamagedRecord from None


def _line(text: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise kept.DamagedRecord
    return int(text)


def resume_view() -> None:
    """Go back to the user's own data after a reload, if they were on show and the address asks for nothing else."""
    session, page = fit_session(), url_state.settings()
    if session.resumes and not st.query_params.keys() - {"present"}:
        page.adopt(session.link | {"data": "own"})
    session.resumes = False


_PART = kept.KeptPart("fit", "fit-session", "your data", _read, _write)
