"""The System page's session, as the browser's tab keeps it: the model, valid or not, and its latest history."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from relia_core import ReliaError
from relia_core.scenes.controls import LARGEST
from relia_core.systems.editing import read_block
from relia_core.systems.language.units import unit_named
from relia_ui import kept, url_state
from relia_ui.kept.cover import add_drafts, read_cover
from relia_ui.report import Cover
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.examples import DEFAULT, example_model_of, example_models
from relia_ui.system.session import Arrival, Resumption, SystemSession, Version

_TEXT, _STATE, _HISTORY = "system/text", "system/state", "system/history"
_COVER, _ARRIVAL, _EARLIER = "system/cover", "system/arrival", "system/earlier"
_DRAFT = "system/draft/system-text"
_MOST_STEPS, _MOST_CHARACTERS = 20, 200_000  # of the history, each way
_UNLINKED_SETTINGS = ("failed", "target", "improve", "method", "among", "parts")


def current_session() -> SystemSession:
    return kept.state_of(_PART)


def resume(session: SystemSession) -> None:
    """Before the link is followed: put a restored model on show, unless the link asks for another."""
    if (waiting := session.resumption) is None:
        return
    page, asked = url_state.settings(), st.query_params.keys() - {"present"}
    if not waiting.has_model or {"model", "example"} & asked:
        return
    if asked and "block" not in asked and session.last_unlinked is None:
        return  # a link to the default example
    if asked and session.last_unlinked and "block" not in asked:
        session.take(session.last_unlinked)
    page.followed = False
    session.publish()
    for name, text in waiting.settings.items():
        page.put(name, text)
    waiting.is_on_show = True


def finish_resuming(session: SystemSession) -> None:
    """After the link is followed: add any text that was still being typed, and say where the user's work is."""
    waiting, session.resumption = session.resumption, None
    if waiting is None:
        return
    is_displaced = waiting.has_model and not waiting.is_on_show and waiting.text != session.version.text
    is_displaced &= example_model_of(waiting.text) is None
    if (draft := waiting.draft) and draft["text"] != session.version.text:
        typed_at = dict(parse_qsl(draft["link"]))
        if waiting.is_on_show or _models_in(typed_at) == _models_in(st.query_params.to_dict()):
            session.write(draft["text"])
            waiting.is_on_show, is_displaced = True, False
        else:
            typed_in = session.undos[-1] if is_displaced else session.version
            session.undos.append(typed_in._replace(text=draft["text"]))
            is_displaced = True
    if is_displaced:
        session.messages.append(
            "This is the link's model. Undo brings back the one that you were working on."
        )
    elif waiting.is_on_show and not example_model_of(session.version.text):
        session.messages.append("The model that was open in this tab has been restored.")


def _models_in(query: dict[str, str]) -> tuple[str | None, str | None]:
    return query.get("model"), query.get("example")


def _write(session: SystemSession) -> dict[str, kept.Entry]:
    entries: dict[str, kept.Entry] = {}
    if (cover := st.session_state.get("system-cover")) and cover != Cover():
        entries[_COVER] = kept.record(**asdict(cover))
    if session.arrival:
        entries[_ARRIVAL] = kept.record(**asdict(session.arrival))
    if session.resumption and session.resumption.draft:
        entries[_DRAFT] = session.resumption.draft
    if not _has_own_work(session):
        return entries
    version, apart = session.version, session.last_unlinked
    is_apart = apart is not None and apart.text == version.text
    valid = session.design.text if session.mistake and session.has_been_valid else None
    return entries | {
        _TEXT: kept.record(text=version.text, last_valid=valid),
        _STATE: kept.record(
            unit=version.unit,
            time=version.time,
            from_file=version.from_file,
            unlinked=is_apart,
            settings=_settings(session),
        ),
        _HISTORY: kept.record(
            undos=_latest(session.undos),
            redos=_latest(session.redos),
            last_unlinked=None if is_apart or apart is None else list(apart),
            pin=session.resumption.settings.get("pin") if session.resumption else _pin(session),
            pin_from_file=session.pinned_from_file,
        ),
    }


def _has_own_work(session: SystemSession) -> bool:
    """Examples, and a link that has not been edited, can be opened again, so nothing is kept of them."""
    if session.last_unlinked or session.version.from_file:
        return True
    steps = [*session.undos, *session.redos]
    return bool(steps) and not all(example_model_of(each.text) for each in (session.version, *steps))


def _pin(session: SystemSession) -> str | None:
    return session.pinned.text if session.pinned else None


def _settings(session: SystemSession) -> dict[str, str]:
    if session.resumption:
        return {name: text for name, text in session.resumption.settings.items() if name != "pin"}
    page = st.session_state.get("settings", {}).get("system")
    return {name: page.texts["", name] for name in _UNLINKED_SETTINGS if page and ("", name) in page.texts}


def _latest(steps: Sequence[Version]) -> list[list[object]]:
    latest: list[list[object]] = []
    room = _MOST_CHARACTERS
    for step in reversed(steps[-_MOST_STEPS:]):
        if (room := room - len(step.text)) < 0 and latest:
            break
        latest.append(list(step))
    return latest[::-1]


def _read(entries: kept.Entries) -> SystemSession:
    example = example_models()[DEFAULT]
    session, waiting = SystemSession(Version(example.text), cached_design_of(example.text)), Resumption()
    if _STATE in entries and _TEXT in entries:
        _read_model(session, waiting, entries)
    elif _STATE in entries:
        session.messages.append(
            "The model that was open in this tab was too large to keep. Open its file again."
        )
    elif _EARLIER in entries:
        session.last_unlinked = _version(entries[_EARLIER].get("model"))
        _start(session, waiting, session.last_unlinked, None)
    if _DRAFT in entries:
        waiting.draft = kept.shaped(entries[_DRAFT], {"text": str, "link": str})
    if _ARRIVAL in entries:
        session.arrival = _arrival(entries[_ARRIVAL])
    cover = read_cover(entries[_COVER]) if _COVER in entries else Cover()
    add_drafts(cover, entries, "system")
    if cover != Cover():
        st.session_state["system-cover"] = cover
    session.resumption = waiting if entries else None
    return session


def _read_model(session: SystemSession, waiting: Resumption, entries: kept.Entries) -> None:
    texts = kept.shaped(entries[_TEXT], {"text": str, "last_valid": (str, None)})
    state = kept.shaped(entries[_STATE], {"unlinked": bool, "settings": {str: str}})
    version = _version([texts["text"], *(state.get(name) for name in ("unit", "time", "from_file"))])
    _start(session, waiting, version, texts["last_valid"])
    waiting.settings = {name: text for name, text in state["settings"].items() if name in _UNLINKED_SETTINGS}
    if _HISTORY in entries:
        shape = {
            "undos": list,
            "redos": list,
            "last_unlinked": (list, None),
            "pin": (str, None),
            "pin_from_file": bool,
        }
        history = kept.shaped(entries[_HISTORY], shape)
        session.undos, session.redos = (
            [*map(_version, history[way][-_MOST_STEPS:])] for way in ("undos", "redos")
        )
        session.last_unlinked = _version(history["last_unlinked"]) if history["last_unlinked"] else None
        session.pinned_from_file = history["pin_from_file"]
        waiting.settings |= {"pin": history["pin"]} if history["pin"] else {}
    if state["unlinked"]:
        session.last_unlinked = session.version


def _start(session: SystemSession, waiting: Resumption, version: Version, last_valid: str | None) -> None:
    if last_valid is not None:
        session.take(version._replace(text=last_valid))
        session.has_been_valid = session.mistake is None
    session.take(version)
    session.in_use, session.has_been_valid = True, session.has_been_valid or session.mistake is None
    waiting.has_model, waiting.text = True, version.text


def _version(stored: Any) -> Version:
    match stored:
        case [str(text), str(unit), float() | int() | None as time, bool(from_file)]:
            if _is_unit(unit) and 0 <= (time or 0) <= LARGEST:
                return Version(text, unit, None if time is None else float(time), from_file)
    raise kept.DamagedRecord


def _is_unit(name: str) -> bool:
    with suppress(ReliaError):
        return unit_named(f'"{name}"') == name
    return False


def _arrival(stored: object) -> Arrival:
    found = kept.shaped(stored, {"name": str, "lives": {str: str}, "unit": (str, None), "from_file": bool})
    with suppress(ReliaError):
        if [read_block(f"block = {life}") for life in found["lives"].values()] and _is_unit(
            found["unit"] or "hours"
        ):
            return Arrival(found["name"], found["lives"], found["unit"], found["from_file"])
    raise kept.DamagedRecord


_PART = kept.KeptPart("system", "system-session", "your model", _read, _write)
