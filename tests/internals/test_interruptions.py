"""Stopping a run: Streamlit's `yield_check`, `ThreadState`, waiting `RerunData` and `is_active_session`."""

import asyncio
import sys
import types

import pytest

from tests.event_loop import run_to_end
from tests.internals.real_runtime import Tab, running, until

SCRIPT = """
import probe
import streamlit as st
from relia_core.budget import checkpoint
from relia_ui import progress

@st.fragment
def part():
    st.text("part")
    if probe.endless:
        probe.endless = False
        try:
            with progress.request():
                probe.started = True
                while True:
                    checkpoint()
        except BaseException as ending:
            probe.ending = type(ending).__name__
            raise

with progress.request():
    part()
"""


@pytest.fixture
def probe(monkeypatch):
    module = types.SimpleNamespace(endless=False, started=False, ending=None)
    monkeypatch.setitem(sys.modules, "probe", module)
    return module


@pytest.mark.parametrize(
    "event", ["the tab closes", "the page's input changes", "the fragment's input changes"]
)
def test_endless_work_stops_when(event, probe, tmp_path):
    async def play():
        async with running(tmp_path, SCRIPT) as runtime:
            await (tab := Tab(runtime)).run()
            assert not any(message.delta.HasField("new_transient") for message in tab.messages)
            fragment = (
                max(message.delta.fragment_id for message in tab.messages) if "fragment" in event else ""
            )
            probe.endless = True
            tab.rerun(fragment)
            await until(lambda: probe.started)
            tab.close() if "closes" in event else tab.rerun(fragment)
            await until(lambda: probe.ending)

    run_to_end(play())
    assert probe.ending == ("RerunException" if "fragment" in event else "StopException")


def test_a_download_stops_when_its_tab_closes(probe, tmp_path):
    script = (
        "import probe\nfrom relia_core.budget import checkpoint\nfrom relia_ui.downloads import on_demand\n"
        "def endless():\n    while True: checkpoint()\nprobe.make = on_demand(endless)"
    )

    async def play():
        async with running(tmp_path, script) as runtime:
            await (tab := Tab(runtime)).run()
            tab.close()
            return await asyncio.to_thread(probe.make)

    assert "the connection was lost" in run_to_end(play())
