"""What a run of a page does about kept state: it asks for it once, and says when it has changed.

A browser that keeps anything sets a cookie that says so. A new session then waits for it before it draws the page,
so that no example stands in for the user's own work. Where cookies are refused, it arrives a run later.
"""

import json
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st

from relia_core import ReliaError
from relia_core.budget import OverBudget
from relia_ui import scripts, uploads, url_state
from relia_ui.kept.ledger import BrowserLedger
from relia_ui.kept.records import DamagedRecord, Entries, Entry, NewerRecord, decoded

State = TypeVar("State")

COOKIE = "relia-kept"
_ROUTES = ("fit", "system", "practice", "learn")  # the pages that show anything kept
_PATIENCE, _PATIENCE_WHILE_SENDING, _LOOK_EVERY = 10, 120, 0.1  # seconds
_KEY = "kept"


@dataclass(frozen=True)
class KeptPart(Generic[State]):
    """Some state that the browser keeps.

    Attributes:
        name: What its entries' names start with, before a slash.
        key: Its key in the session's state.
        noun: What a message calls it.
        read: Makes the state from its entries, of which there may be none. It may raise `DamagedRecord`.
        write: Gives the state's entries, and none while there is nothing to lose. Each run calls it.
    """

    name: str
    key: str
    noun: str
    read: Callable[[Entries], State]
    write: Callable[[State], Mapping[str, Entry]]


@dataclass
class _Keeping:
    ledger: BrowserLedger = field(default_factory=BrowserLedger)
    parts: dict[str, KeptPart[Any]] = field(default_factory=dict)  # those that a page has used
    has_asked: bool = False
    said: int = 0  # the revision that this run has announced
    messages: int = 0
    counted: Mapping[str, bytes] = field(default_factory=dict)


def state_of(part: KeptPart[State]) -> State:
    """Give the session's state for this part, starting from what the browser kept."""
    if part.key not in st.session_state:
        keeping, page = _keeping(), url_state.settings()
        ledger = keeping.ledger
        received = _received(part, ledger)
        if received:
            uploads.release(_KEY)
        restored, held, causes = _restored(part, received)
        st.session_state[part.key] = (
            restored  # a run may be cut short up to here, and the next then starts again
        )
        ledger.holds(part.name, held)
        keeping.parts[part.name] = part
        if received:
            _drop_received(part, ledger)
        if causes:
            why = " ".join(sorted(causes))
            page.notices.append(f"Relia could not restore all that this browser kept of {part.noun}. {why}")
    state: State = st.session_state[part.key]
    return state


def begin_run(route: str) -> None:
    """Take in what the browser kept, and offer what a callback has changed without waiting for a slow page."""
    keeping = _keeping()
    ledger, keeping.said = keeping.ledger, 0
    if ledger.is_forgotten:
        for name in (_KEY, *keeping.parts):
            uploads.release(name)
        st.session_state.clear()
        st.stop()
    if route in _ROUTES and not keeping.has_asked:
        ledger.is_awaited = COOKIE in list(st.context.cookies)  # under AppTest, a bare `in` is always true
        _tell(keeping, asks=True, waits=ledger.is_awaited)
        _await(ledger)
        keeping.has_asked = True
    for part in list(keeping.parts.values()) if ledger.received else ():  # it came after the page was drawn
        if _received(part, ledger):
            if part.write(st.session_state[part.key]):
                _drop_received(part, ledger)  # what the user has entered since then is newer
            else:
                del st.session_state[part.key], keeping.parts[part.name]
    _offer(keeping)


def offer_changes() -> None:
    """End a run of a page or a fragment: tell the browser if it has anything to fetch, and otherwise add nothing."""
    keeping = _keeping()
    _offer(keeping)
    keeping.said = 0  # the next run says it again, unless the browser has fetched it by then


def _offer(keeping: _Keeping) -> None:
    ledger = keeping.ledger
    for name, part in keeping.parts.items():
        ledger.update(name, part.write(st.session_state[part.key]))
    if ledger.revision > max(ledger.fetched, keeping.said):
        keeping.said = ledger.revision
        _tell(keeping)
    if ledger.received is not keeping.counted and (ledger.received or keeping.counted):
        keeping.counted = ledger.received  # what waits for another page takes room too
        with suppress(ReliaError):
            uploads.hold(_KEY, ledger.received)


def _keeping() -> _Keeping:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = _Keeping()
    keeping: _Keeping = st.session_state[_KEY]
    return keeping


def _tell(keeping: _Keeping, **more: bool) -> None:
    keeping.messages += 1  # a browser does not run an unchanged element again
    ledger = keeping.ledger
    detail = json.dumps(
        {"token": ledger.token, "revision": ledger.revision, "number": keeping.messages, **more}
    )
    event = f'dispatchEvent(new CustomEvent("relia-kept", {{detail: {detail}}}))'
    script = f"import({scripts.address_of('page.js')}).then(() => {event})"
    st.html(f'<div class="relia-kept-news"></div><script>{script}</script>', unsafe_allow_javascript=True)


def _await(ledger: BrowserLedger) -> None:
    start = time.monotonic()
    while ledger.is_awaited and not ledger.answered.wait(_LOOK_EVERY):
        _keeping()  # Streamlit can end a run only when it uses the page or the session
        if time.monotonic() - start > (_PATIENCE_WHILE_SENDING if ledger.is_receiving else _PATIENCE):
            ledger.is_awaited = False


def _received(part: KeptPart[Any], ledger: BrowserLedger) -> dict[str, bytes]:
    return {name: stored for name, stored in ledger.received.items() if name.startswith(f"{part.name}/")}


def _drop_received(part: KeptPart[Any], ledger: BrowserLedger) -> None:
    ledger.received = {
        name: each for name, each in ledger.received.items() if not name.startswith(f"{part.name}/")
    }


def _restored(
    part: KeptPart[State], received: Mapping[str, bytes]
) -> tuple[State, Mapping[str, Entry], set[str]]:
    """Give the state, the entries that it may replace or remove, and the causes of any loss.

    So a damaged entry is removed from the browser, and one that may yet be of use is left there.
    """
    entries: dict[str, Entry] = {}
    damaged: dict[str, Entry] = {}
    causes = set()
    for name, stored in received.items():
        try:
            entries[name] = decoded(name, stored)
        except DamagedRecord:
            damaged[name] = b"damaged"
        except NewerRecord:
            causes.add("A newer version of Relia stored it, so open it there, or press Forget my data.")
    try:
        state = part.read(entries)
    except DamagedRecord:
        state, damaged = part.read({}), damaged | entries
    except (ReliaError, OverBudget) as refusal:
        state = part.read({})
        causes.add(f"{refusal} Reload the page to try again.")
    held = {} if causes else entries | damaged
    if damaged and not causes:
        causes.add("The stored copy is damaged, so please enter what is missing again.")
    return state, held, causes
