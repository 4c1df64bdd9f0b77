"""relia_ui/internals/held_files.py: Streamlit's stores of uploads, downloads and sessions, and Starlette's spooling."""

import sys
import tempfile
import types

import pytest
from starlette.applications import Starlette
from starlette.formparsers import MultiPartParser
from streamlit.web.server.starlette import starlette_routes

from relia_ui.internals import held_files
from relia_ui.uploads import UploadGate, room, sweeper
from tests.event_loop import run_to_end
from tests.internals.real_runtime import Tab, running

MB = 2**20
SCRIPT = """
import probe, weakref
import streamlit as st
from streamlit.runtime import get_instance
from streamlit.runtime.uploaded_file_manager import UploadedFile
from relia_core import ReliaError
from relia_ui import uploads
from relia_ui.internals.interruptions import session_id

class Data:
    def __init__(self, content):
        self.content, self.cycle = content, self

def take(record):
    try:
        data = Data(uploads.take(UploadedFile(record, None)))
        uploads.hold("fit", data)
        st.session_state.setdefault("page", {})["data"] = data
        st.button("Use", on_click=id, args=(data,))
        probe.taken.append(weakref.ref(data))
    except ReliaError as refusal:
        probe.refusals.append(str(refusal))

list(map(take, get_instance()._uploaded_file_mgr.get_files(session_id(), ["file"])))
"""


@pytest.fixture
def play(monkeypatch, tmp_path):
    """Run a story on a server with 20 MB of room, on which opening a temporary file is a fault."""
    probe = types.SimpleNamespace(taken=[], refusals=[])
    monkeypatch.setitem(sys.modules, "probe", probe)
    monkeypatch.setattr(room, "ROOM", 20 * MB)
    monkeypatch.setattr(room.LEDGER, "sessions", type(room.LEDGER.sessions)())
    monkeypatch.setattr(MultiPartParser, "spool_max_size", MB)
    monkeypatch.setattr(starlette_routes, "is_xsrf_enabled", lambda: False)
    monkeypatch.setattr(
        tempfile, "TemporaryFile", lambda *_, **__: pytest.fail("An upload went to the disk.")
    )

    async def serve(story):
        async with running(tmp_path, SCRIPT) as runtime:
            await story(runtime, probe)

    return lambda story: run_to_end(serve(story))


async def upload(tab, size, run=True):
    routes = starlette_routes.create_upload_routes(tab.runtime, tab.runtime._uploaded_file_mgr, None)
    start = b'--x\r\nContent-Disposition: form-data; name="f"; filename="a.csv"\r\n\r\n'
    chunks, sent = [start, bytes(size), b"\r\n--x--\r\n"], []
    headers = {
        b"content-type": b"multipart/form-data; boundary=x",
        b"content-length": b"%d" % sum(map(len, chunks)),
    }
    scope = {
        "type": "http",
        "method": "PUT",
        "path": f"/_stcore/upload_file/{tab.session}/file",
        "query_string": b"",
    }

    async def receive():
        return {"type": "http.request", "body": chunks.pop(0), "more_body": bool(chunks)}

    async def send(message):
        sent.append(message)

    await UploadGate(Starlette(routes=routes))(scope | {"headers": list(headers.items())}, receive, send)
    assert sent[0]["status"] == 204
    if run:
        await tab.run()


def test_each_upload_frees_the_one_before(play):
    async def story(runtime, probe):
        tab = Tab(runtime)
        for _ in range(6):
            await upload(tab, 5 * MB)
        sweeper.Sweeper().sweep()
        assert [data() is not None for data in probe.taken] == [False] * 5 + [True]
        assert (held_files.bytes_held(), room.LEDGER.in_use() // MB) == (0, 5)

    play(story)


def test_an_expired_session_is_freed_with_no_other_visitor(play):
    async def story(runtime, probe):
        await upload(tab := Tab(runtime), 5 * MB)
        tab.close()
        sweeper.Sweeper().sweep()
        assert probe.taken[0]() is not None  # it may yet reconnect
        expiries = runtime._session_mgr._session_storage._cache._expirations
        expiries[tab.session] = 0
        sweeper.Sweeper().sweep()
        assert (probe.taken[0](), room.LEDGER.in_use()) == (None, 0)

    play(story)


def test_a_full_server_says_so_takes_small_files_and_ends_closed_tabs_early(play):
    async def story(runtime, probe):
        tabs = [Tab(runtime) for _ in range(4)]
        for tab in tabs[:3]:
            await upload(tab, 5 * MB)
        assert len(probe.taken) == 2 and "is full" in probe.refusals[0]
        await upload(tabs[3], 1000)
        tabs[0].close()
        await upload(tabs[2], 5 * MB)
        assert len(probe.refusals) == 1
        assert [data() is not None for data in probe.taken] == [False, True, True, True]

    play(story)


def test_downloads_and_uploads_that_no_page_takes_are_counted_and_then_dropped(play):
    async def story(runtime, probe):
        await upload(Tab(runtime), 2 * MB, run=False)
        media = runtime.media_file_mgr
        media.execute_deferred(media.add_deferred(lambda: bytes(MB), "text/csv", "place"))
        held, sweeping = [room.LEDGER.in_use() // MB], sweeper.Sweeper()
        for _ in range(13):
            sweeping.sweep()
            held.append(room.LEDGER.in_use() // MB)
        assert held == [3, 3, *[2] * 11, 0]

    play(story)
