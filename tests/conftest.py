"""What spares every test some waste."""

import gc
from unittest.mock import patch

import pytest
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import local_script_runner


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk through all the libraries and thousands of tests


@pytest.fixture(scope="session", autouse=True)
def quick_app_tests():
    """AppTest compiles its scripts anew for each run, and interrupts the run every millisecond to see if it is over."""
    scripts, poll = ScriptCache(), local_script_runner.require_widgets_deltas

    def wait(runner, timeout):
        runner._script_thread.join(timeout)
        poll(runner, 1)  # which raises AppTest's own error if the run is not over

    with (
        patch.object(local_script_runner, "require_widgets_deltas", wait),
        patch.object(local_script_runner, "ScriptCache", lambda: scripts),
        patch("streamlit.testing.v1.app_test.ScriptCache", lambda: scripts),
    ):
        yield
