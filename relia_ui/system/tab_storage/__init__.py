"""Keeping a model that is not in the page's link in the browser's tab, so that a reload does not lose it.

A model that came from a file, or is too long, stays out of the link. The tab's session storage is private to
that tab, and is emptied when the tab is closed.
"""

import json
from contextlib import suppress

import streamlit as st

from relia_core import ReliaError
from relia_core.scenes.controls import LARGEST
from relia_core.systems.language.units import unit_named
from relia_ui import scripts
from relia_ui.system.session import SystemSession, Version

_KEY = "system-tab-storage"


def keep_through_reload(session: SystemSession) -> None:
    """Store the model while the link lacks it. A new session that opens with no link asks for a stored one."""
    is_blank = session.awaits_stored and not session.undos and not session.unlinked
    session.awaits_stored = False
    if is_blank or session.unlinked or session.is_stored:
        data = {"restore": is_blank, "model": json.dumps(session.version) if session.unlinked else None}
        scripts.mount("tab_storage", _KEY, data, on_stored_change=lambda: _restore(session))
        session.is_stored |= session.unlinked


def _restore(session: SystemSession) -> None:
    with suppress(ReliaError, ValueError, TypeError):  # what a browser holds may be anything
        match json.loads(st.session_state[_KEY].get("stored")):
            case [str(text), str(unit), float() | int() | None as time, bool(from_file)]:
                if unit_named(f'"{unit}"') == unit and 0 <= (time or 0) <= LARGEST and not session.undos:
                    session.start(Version(text, unit, None if time is None else float(time), from_file))
                    session.messages.append("The model that was open in this tab has been restored.")
