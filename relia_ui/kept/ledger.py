"""One session's account of what its browser holds, and of what it has yet to fetch."""

import secrets
from collections.abc import Mapping
from threading import Event, Lock
from weakref import WeakValueDictionary

from relia_ui.kept.records import Entry
from relia_ui.serving.role import addressed

_OPEN: WeakValueDictionary[str, "BrowserLedger"] = WeakValueDictionary()


class BrowserLedger:
    """It is shared by the session's runs and the routes, which find it by a secret token.

    Attributes:
        revision: The number of changes so far.
        fetched: The revision that the browser was last given.
        received: What the browser has sent back, and no page has yet claimed.
        is_receiving: Whether the browser is sending that now.
        is_awaited: Whether a run is waiting for it. If none is, the browser must ask for one afterwards.
        answered: Set once it has been sent, or refused for want of room.
        is_forgotten: Whether the user has asked for everything to be forgotten.
    """

    def __init__(self) -> None:
        self.token = addressed(secrets.token_urlsafe())
        self.revision = self.fetched = 0
        self.received: dict[str, bytes] = {}
        self.is_receiving = self.is_awaited = self.is_forgotten = False
        self.answered = Event()
        self._held: dict[str, Mapping[str, Entry]] = {}  # by part
        self._changes: dict[str, tuple[int, Entry | None]] = {}
        self._lock = Lock()
        _OPEN[self.token] = self

    def holds(self, part: str, entries: Mapping[str, Entry]) -> None:
        """Note what the browser holds already."""
        self._held[part] = entries

    def update(self, part: str, entries: Mapping[str, Entry]) -> None:
        """Note what the browser should hold. Only the entries that differ are changes."""
        with self._lock:
            if entries == (before := self._held.get(part, {})) or self.is_forgotten:
                return
            self.revision += 1
            for name in {*before, *entries}:
                if entries.get(name) != before.get(name):
                    self._changes[name] = self.revision, entries.get(name)
            self._held[part] = entries

    def changes_since(self, revision: int) -> tuple[int, dict[str, Entry | None]]:
        """Give the present revision, and each entry that has changed. None stands for one that has gone."""
        with self._lock:
            self.fetched = self.revision
            return self.revision, {
                name: entry for name, (at, entry) in self._changes.items() if at > revision
            }

    def forget(self) -> None:
        with self._lock:
            self.is_forgotten, self.received, self._held, self._changes = True, {}, {}, {}


def ledger_with(token: str) -> BrowserLedger | None:
    return _OPEN.get(token)
