"""The frame route's bounds."""

import asyncio
import json
import threading

from starlette.requests import Request

from relia_core.budget import checkpoint
from relia_core.scenes import Control, Scene
from relia_ui.live import preview
from tests.event_loop import run_to_end


def view(draw):
    return preview.Preview([Control("x", "Shape", 1, (0, 2))], {"x": 1}, {}, draw, False)


def endless(values):
    while True:
        checkpoint()


async def ask(shown, text="2", leaves=False):
    body = json.dumps({"token": shown.token, "texts": {"x": text}}).encode()
    messages = [{"type": "http.request", "body": body}, *[{"type": "http.disconnect"}] * leaves]

    async def receive():
        return messages.pop(0) if messages else await asyncio.Future()

    scope = {"type": "http", "method": "POST", "headers": [(b"content-length", b"%d" % len(body))]}
    return await preview.serve_frame(Request(scope, receive))


def test_half_a_surrogate_pair_gets_the_usual_refusal():
    reply = run_to_end(ask(view(lambda values: Scene([])), "\ud800"))
    assert reply.status_code == 200 and "Shape" in json.loads(reply.body)["refusal"]


def test_an_endless_frame_is_refused(monkeypatch):
    monkeypatch.setattr(preview, "FRAME_SECONDS", 0)
    assert "too slow to redraw" in json.loads(run_to_end(ask(view(endless))).body)["refusal"]


def test_a_frame_stops_when_its_browser_goes(monkeypatch):
    monkeypatch.setattr(preview, "FRAME_SECONDS", float("inf"))
    assert "scene" not in json.loads(run_to_end(ask(view(endless), leaves=True)).body)


def test_one_view_cannot_take_every_thread():
    let_go = threading.Event()
    shown = view(lambda values: let_go.wait() and Scene([]))

    async def crowd():
        asked = [asyncio.create_task(ask(shown, str(i / 10))) for i in range(9)]
        await asyncio.wait(asked, return_when=asyncio.FIRST_COMPLETED)
        let_go.set()
        return [reply.status_code for reply in await asyncio.gather(*asked)]

    assert run_to_end(crowd()) == [200] * 8 + [429]
    assert not preview._DRAWING
