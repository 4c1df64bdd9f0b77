"""Frames during a drag, served by a route of their own.

A Streamlit rerun, even of a fragment, costs several times as much as the frame. So a drag asks this route,
which calls the view's `draw` and changes nothing; the release goes through Streamlit as usual. A view is
found by a secret token, and is forgotten with the session that holds it.
"""

import json
import secrets
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

from anyio import from_thread
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response

from relia_core import ReliaError
from relia_core.budget import Budget, OverBudget
from relia_core.scenes import Control, Scene, Values
from relia_ui import priority
from relia_ui.live.payload import Payload, frame_payload
from relia_ui.progress import Abandoned
from relia_ui.serving.role import addressed

_LONGEST_REQUEST = 10_000  # bytes
FRAME_SECONDS = 3.0  # of processor time; the run that follows the drag has a page's whole budget
_TOO_SLOW = "This view is too slow to redraw while the slider moves. Let go of it, or type a value, to see the result."
_MOST_AT_ONCE = 8  # frames of one view; its browser asks for at most five
_DRAWING: Counter[str] = Counter()  # by token
_OPEN: WeakValueDictionary[str, "Preview"] = WeakValueDictionary()


@dataclass(frozen=True)
class Preview:
    """A view as its page last drew it."""

    controls: Sequence[Control]
    values: Mapping[str, float]
    held: dict[str, Any]
    draw: Callable[[Values], Scene]
    large: bool
    token: str = field(default_factory=lambda: addressed(secrets.token_urlsafe()))
    draw_moving: Callable[[bool, Values], Scene] | None = None

    def __post_init__(self) -> None:
        _OPEN[self.token] = self

    def frame(self, texts: Mapping[str, object], fit: bool = False, phone: bool = False) -> Payload:
        """With `fit`, the frame is drawn as it would be at rest, and holds nothing from the drag."""
        try:
            moved = {c.name: c.read(_as_text(texts[c.name])) for c in self.controls if c.name in texts}
        except ReliaError as refusal:
            return {"refusal": str(refusal)}
        draw = partial(self.draw_moving, phone) if self.draw_moving and not fit else self.draw
        return frame_payload(draw, Values({**self.values, **moved}, {} if fit else self.held), self.large)


def _as_text(value: object) -> str:
    """JSON can hold half of a surrogate pair, which could not be sent back in a message."""
    return str(value).encode(errors="replace").decode()


def _within_budget(request: Request, draw: Callable[[], Payload]) -> Payload:
    """Draw a frame in a worker thread, unless it takes too long or its browser goes away."""

    def watch(budget: Budget) -> None:
        if budget.left <= 0 or from_thread.run(request.is_disconnected):
            raise Abandoned
        priority.give_way(budget)

    try:
        with Budget(FRAME_SECONDS, watch) as budget, priority.going_first(budget):
            return draw()
    except (Abandoned, OverBudget):
        return {"refusal": _TOO_SLOW}


async def serve_frame(request: Request) -> Response:
    length = request.headers.get("Content-Length", "")
    if not length.isdecimal() or int(length) > _LONGEST_REQUEST:
        return Response(status_code=413)
    try:
        asked = json.loads(await request.body())
        preview, texts = _OPEN[asked["token"]], dict(asked["texts"])
    except (ValueError, KeyError, TypeError, RecursionError, ClientDisconnect):
        return Response(status_code=404)
    start = time.perf_counter()
    draw = partial(preview.frame, texts, asked.get("fit") is True, asked.get("phone") is True)
    if _DRAWING[preview.token] >= _MOST_AT_ONCE:
        return Response(status_code=429)
    _DRAWING[preview.token] += 1
    try:
        frame = await run_in_threadpool(_within_budget, request, draw)
    finally:
        _DRAWING[preview.token] -= 1
        if not _DRAWING[preview.token]:
            del _DRAWING[preview.token]
    frame["cost"] = round(1000 * (time.perf_counter() - start))  # the browser paces its requests by this
    unpacked = {"Content-Encoding": "identity"}  # packing would take longer than it saves
    return JSONResponse(frame, headers=unpacked)
