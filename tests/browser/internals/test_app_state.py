"""Streamlit's `data-test-connection-state` and `data-test-script-state`, and its R shortcut for a run."""

from relia_ui.bundles import source

RUN_AND_WATCH = """() => new Promise((ended) => {
  let began = false;
  watchApp(() => {
    began ||= appIsRunning();
    if (began && !appIsRunning()) ended(true);
  });
  setTimeout(() => ended(false), 90000);
  runApp();
})"""


def test_the_states_can_be_read_and_the_shortcut_starts_a_run(visit):
    page = visit("/glossary")
    page.add_script_tag(content=source("internals/app_state.js"))
    assert page.evaluate("appState('data-test-connection-state')") == "CONNECTED"
    assert page.evaluate("appState('data-test-script-state')") == "notRunning"
    assert page.evaluate(RUN_AND_WATCH), "Pressing R started no run, or its state was not shown."
