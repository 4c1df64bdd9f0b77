"""Freeing what nobody will use again, without waiting for another visitor. All of this runs on the server's loop."""

import asyncio
import ctypes
import gc
import sys
from collections import Counter

from relia_ui.internals import held_files
from relia_ui.uploads.room import LEDGER, SMALL

INTERVAL = 10.0  # seconds
_UNTAKEN_SWEEPS = 12  # after which an upload that no page has taken is dropped
_SWEEPS_TO_COLLECT = 6  # a collection pauses every session, so a little garbage waits this long


class Sweeper:
    def __init__(self) -> None:
        self._untaken: Counter[tuple[str, str]] = Counter()
        self._waited = 0

    def sweep(self) -> None:
        _forget_ended_sessions()
        held_files.drop_old_downloads()
        self._untaken = Counter({upload: self._untaken[upload] + 1 for upload in held_files.uploads()})
        for upload, sweeps in self._untaken.items():
            if sweeps > _UNTAKEN_SWEEPS:
                held_files.drop_upload(*upload)
        self._waited += bool(LEDGER.let_go)
        if LEDGER.let_go > 4 * SMALL or self._waited >= _SWEEPS_TO_COLLECT:
            self._waited = 0
            _collect()


async def keep_sweeping() -> None:
    sweeper = Sweeper()
    while True:
        await asyncio.sleep(INTERVAL)
        sweeper.sweep()


def make_room(size: int, replaced: int) -> None:
    """End disconnected sessions early, the largest first. A reload leaves one behind each time."""
    for holdings in sorted(LEDGER.holdings(), key=lambda each: -each.size):
        if holdings.size > SMALL and not LEDGER.has_room(size, replaced):
            held_files.end_if_disconnected(holdings.session)
            _forget_ended_sessions()
    if LEDGER.let_go > SMALL:
        _collect()


def _forget_ended_sessions() -> None:
    every = LEDGER.holdings()
    alive = held_files.end_expired_sessions()
    for holdings in every:
        if holdings.session not in alive:
            for slot in list(holdings.things):
                LEDGER.drop(holdings, slot)


def _collect() -> None:
    """Data and their results refer to each other, so only the cycle collector frees them, and it seldom runs."""
    LEDGER.let_go = 0
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)  # glibc would keep the freed memory, in a separate pool for each thread that used it
