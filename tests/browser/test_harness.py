"""What the other browser tests rely on: that `settle` waits for a run, and that each visitor starts afresh."""

import sys

from tests.browser.harness import STREAMLIT_OPTIONS, serve, settle

COUNTER = """import streamlit as st
st.title("Counter")
st.session_state.count = st.session_state.get("count", 0) + st.button("Add")
st.text(st.session_state.count)
"""
# Beneath the harness's own watch, as a slow network is.
DELAY = """const send = WebSocket.prototype.send, later = setTimeout;
WebSocket.prototype.send = function (data) { later(() => send.call(this, data), window.delay ?? 0); };"""
STORE = """async () => {
  document.cookie = localStorage.left = sessionStorage.left = "left=1";
  await new Promise((opened) => { indexedDB.open("left").onsuccess = opened; });
}"""
STORED = """async () => [
  document.cookie.includes("left"), "left" in localStorage, "left" in sessionStorage,
  (await indexedDB.databases()).some(({ name }) => name === "left"),
]"""


def test_settling_waits_for_a_run_that_is_slow_to_begin(visitors, tmp_path):
    (tmp_path / "counter.py").write_text(COUNTER)
    options = (*STREAMLIT_OPTIONS, "--server.address=127.0.0.1", "--browser.gatherUsageStats=false")
    with serve([sys.executable, "-m", "streamlit", "run", "counter.py", *options], tmp_path) as server:
        page = visitors.new_tab()
        page.add_init_script(DELAY)
        page.goto(server.url)
        settle(page)
        page.evaluate("window.delay = 1500")
        page.get_by_role("button", name="Add").click()
        settle(page)
        assert page.get_by_test_id("stText").all_inner_texts() == ["1"]
        visitors.leave()


def test_a_visitor_finds_nothing_that_another_stored(visit, visitors):
    first = visit("/glossary")
    first.evaluate(STORE)
    assert first.evaluate(STORED) == [True] * 4
    assert visit("/glossary").evaluate(STORED) == [False] * 4
    visitors.leave()
    later = [visit("/glossary") for _ in range(2)]
    assert first.context in [page.context for page in later]
    assert [page.evaluate(STORED) for page in later] == [[False] * 4] * 2
