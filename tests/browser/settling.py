"""Waiting until a page has finished all that an action began. `settling.js` gathers the evidence."""

import json
import time
from pathlib import Path
from weakref import WeakKeyDictionary

from playwright.sync_api import Error, Frame, Page, Request
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

_LIMIT = 90  # seconds
_FIELDS = {field.name: field.number for kind in (BackMsg, ForwardMsg) for field in kind.DESCRIPTOR.fields}
_FIELDS["cut_short"] = ForwardMsg.FINISHED_EARLY_FOR_RERUN
_WATCH = f"({Path(__file__).with_suffix('.js').read_text(encoding='utf-8')})({json.dumps(_FIELDS)})"


class _Loading:
    """The scripts, styles and fonts that are on their way, which a page cannot see for itself."""

    def __init__(self, page: Page) -> None:
        self.pending: set[Request] = set()
        self.arrived = 0
        page.on("request", self.begin)
        page.on("requestfinished", self.end)
        page.on("requestfailed", self.end)

    def begin(self, request: Request) -> None:
        if request.is_navigation_request():
            self.pending.clear()
        elif request.resource_type in ("script", "stylesheet", "font"):
            self.pending.add(request)

    def end(self, request: Request) -> None:
        self.arrived += request in self.pending
        self.pending.discard(request)


_WATCHED: WeakKeyDictionary[Page, _Loading] = WeakKeyDictionary()


def watch(page: Page) -> _Loading:
    """Begin to follow a page's work. `settle` does so itself, but is surer of a page followed from its start."""
    if page not in _WATCHED:
        _WATCHED[page] = _Loading(page)
        page.add_init_script(_WATCH)
        for frame in page.frames:
            frame.evaluate(_WATCH)
    return _WATCHED[page]


def settle(page: Page | Frame) -> None:
    """Wait until every run that the page has asked for has ended, and its elements and charts are drawn."""
    loading, deadline = watch(page.page if isinstance(page, Frame) else page), time.monotonic() + _LIMIT
    work = None
    while (left := deadline - time.monotonic()) > 0:
        arrived = loading.arrived
        try:
            work = page.evaluate("limit => unsettled(limit)", 1000 * left)
        except Error as error:
            if "context was destroyed" not in error.message:
                raise
            continue  # the action led to another document, which must settle in turn
        if not work and not loading.pending and loading.arrived == arrived:
            return
    raise TimeoutError(f"After {_LIMIT} s, {page.url} is still waiting for {work or loading.pending}.")
