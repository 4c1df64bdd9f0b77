"""On a slow machine, a click carries a URL that has since been rewritten. It must not take back an edit."""

import pytest

from relia_ui import url_state
from tests.pages.harness import follow_link, open_page
from tests.pages.test_system_units import link, press, text

FIRST, SECOND, THIRD = (f"system = {reliability}" for reliability in (0.9, 0.8, 0.7))


@pytest.fixture
def edited(monkeypatch):
    """A page that was opened with FIRST and edited to SECOND, long ago."""
    monkeypatch.setattr(url_state, "_ECHO_SECONDS", 0)
    return text(open_page("system", model=FIRST)).set_value(SECOND).run()


def lagging(app, model):
    app.query_params["model"] = model
    return app


def show_table(app):
    """Use a widget that changes no setting."""
    return app.button_group(key="system-source-as").set_value("Table of blocks").run()


def test_a_click_with_the_old_url_keeps_the_edit(edited):
    assert link(show_table(lagging(edited, FIRST)))["model"] == SECOND


def test_a_url_that_was_replaced_before_the_browser_ever_sent_it_is_an_echo_too(edited):
    app = text(lagging(edited, FIRST)).set_value(THIRD).run()
    assert link(show_table(lagging(app, SECOND)))["model"] == THIRD


def test_an_undo_survives_a_click_with_the_url_that_it_undid(edited):
    app = press(lagging(edited, FIRST), "Undo")
    assert link(show_table(lagging(app, SECOND)))["model"] == FIRST


def test_a_link_to_an_earlier_view_is_still_followed(edited):
    assert text(follow_link(edited, model=FIRST)).value == FIRST
