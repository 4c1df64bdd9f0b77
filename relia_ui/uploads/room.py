"""The account of what each session holds, and the refusal when the server has no room for more."""

from dataclasses import dataclass, field
from threading import RLock
from weakref import WeakSet

import streamlit as st

from relia_core import ReliaError
from relia_ui.environment import positive_number
from relia_ui.internals import held_files
from relia_ui.internals.interruptions import session_id
from relia_ui.uploads.footprint import footprint

ROOM = round(positive_number("RELIA_UPLOAD_MB", 1000) * 2**20)
SMALL = 2**20  # bytes
FOR_LARGE = (
    0.8  # of the room; the rest is kept for small files, so that a few large ones cannot shut out a class
)
FULL = (
    "The server's memory for users' files is full, so there is no room for this one. Try again in a few minutes, "
    "use a smaller file, or run Relia on your own computer."
)
_KEY = "upload-holdings"


@dataclass(eq=False)
class Holdings:
    """What one session holds, and its size in bytes, by the page that it is for."""

    session: str
    things: dict[str, tuple[object, ...]] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(self.sizes.values())


@dataclass
class Ledger:
    """All that the server holds of users' files.

    Attributes:
        sessions: Each session's holdings, which drop out when the session is freed.
        arriving: The bytes that are set aside for uploads on their way.
        let_go: The bytes that have been given up since the last collection of garbage.
    """

    sessions: WeakSet[Holdings] = field(default_factory=WeakSet)
    arriving: int = 0
    let_go: int = 0
    lock: RLock = field(default_factory=RLock)

    def in_use(self) -> int:
        with self.lock:
            return self.arriving + held_files.bytes_held() + sum(each.size for each in self.sessions)

    def has_room(self, size: int, replaced: int = 0) -> bool:
        return self.in_use() - replaced + size <= ROOM * (1 if size <= SMALL else FOR_LARGE)

    def holdings(self) -> list[Holdings]:
        with self.lock:
            return list(self.sessions)

    def drop(self, holdings: Holdings, slot: str) -> None:
        with self.lock:
            holdings.things.pop(slot, None)
            self.let_go += holdings.sizes.pop(slot, 0)


LEDGER = Ledger()


def hold(slot: str, *things: object) -> None:
    """Count these things against the room, in place of what this session held in the slot, or refuse them."""
    if (session := session_id()) is None:
        return
    mine: Holdings = st.session_state.setdefault(_KEY, Holdings(session))
    size = footprint(things).size
    with LEDGER.lock:
        require_room(size, mine.sizes.get(slot, 0))
        LEDGER.drop(mine, slot)
        mine.things[slot], mine.sizes[slot] = things, size
        LEDGER.sessions.add(mine)


def release(slot: str) -> None:
    if mine := st.session_state.get(_KEY):
        LEDGER.drop(mine, slot)


def require_room(size: int, replaced: int = 0) -> None:
    if size > max(ROOM * FOR_LARGE, SMALL):
        raise ReliaError(
            f"This file takes {size >> 20:,} MB of memory, and the server allows {int(ROOM * FOR_LARGE) >> 20:,} MB. "
            "Use a smaller file, or run Relia on your own computer."
        )
    if not LEDGER.has_room(size, replaced):
        raise ReliaError(FULL)


def measure_again() -> None:
    """Count the results that this session has added. If they do not fit, forget them: they can be worked out again."""
    if (mine := st.session_state.get(_KEY)) is None:
        return
    for slot, things in mine.things.copy().items():
        size, memos = footprint(things)
        if size > SMALL and (size > ROOM / 2 or not LEDGER.has_room(size, mine.sizes.get(slot, 0))):
            for memo in memos:
                memo.clear()
            LEDGER.let_go += size
            size = footprint(things).size
        with LEDGER.lock:
            if mine.things.get(slot) is things:  # else a later run has replaced them
                mine.sizes[slot] = size
