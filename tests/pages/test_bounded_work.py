"""Pages whose work passes the budget, which here counts checkpoints, or whose files pass the room."""

import itertools
from functools import partial

import numpy as np
import pytest

from benchmarks.limits import repeated_sheet
from relia_core.budget import Budget, checkpoint
from relia_core.caching import Memo
from relia_ui import downloads, progress, uploads
from relia_ui.fit.data_input.reader_process import small_source
from relia_ui.uploads import room
from tests.pages.harness import alerts, assert_sound, follow_link, open_page, views, words
from tests.test_budget import MULTIPLYING


def allow(monkeypatch, checkpoints):
    for module in (progress, downloads):
        monkeypatch.setattr(module, "Budget", partial(Budget, interval=0, clock=itertools.count().__next__))
    monkeypatch.setattr(progress, "REQUEST_SECONDS", checkpoints)


def test_a_typed_model_past_the_budget_keeps_its_text_and_the_last_valid_model(monkeypatch):
    app = open_page("system", model="system = series(0.9, 0.8)")
    allow(monkeypatch, 12_000)
    app.text_area(key="system-text").set_value(MULTIPLYING).run()
    assert_sound(app)
    assert any("Relia stopped while working out the standby group on line 3" in said for said in alerts(app))
    assert app.text_area(key="system-text").value == MULTIPLYING


def test_wherever_the_budget_ends_the_model_can_still_be_edited_and_is_right_afterwards(monkeypatch):
    app, refusals = open_page("system"), 0
    for mean in (2, 4, 8, 16, 32, 64, 128):
        allow(monkeypatch, mean)
        follow_link(app, model=f"system = parallel(2 * exponential(mean={mean}))", tab="importance")
        assert_sound(app)
        assert app.text_area(key="system-text")
        refusals += any("Relia stopped" in said for said in alerts(app))
    monkeypatch.undo()
    assert refusals >= 5
    assert "192" in [readout[1] for readout in views(app.run())[0]["scene"]["readouts"]]  # 1.5 times the mean


def test_a_refused_fit_is_not_remembered_for_the_class(monkeypatch):
    allow(monkeypatch, 3)
    assert "Relia stopped" in words(open_page("fit", dist="gamma"))
    monkeypatch.undo()
    assert not alerts(app := open_page("fit", dist="gamma"))
    assert "Gamma by maximum likelihood" in words(app)


def test_a_download_past_the_budget_says_why(monkeypatch):
    allow(monkeypatch, 3)
    assert (
        "could not be made. Relia stopped" in downloads.on_demand(lambda: [checkpoint() for _ in range(9)])()
    )


@pytest.mark.parametrize("route", ["fit", "system"])
def test_a_file_with_no_room_leaves_the_page_working(route, monkeypatch):
    app = open_page(route)
    monkeypatch.setattr(room, "ROOM", 1)
    app.file_uploader[0].set_value(("a.txt", b"system = series(300 * 0.9)", "text/plain")).run()
    assert_sound(app)
    assert any("is full" in said for said in alerts(app)) and views(app)


def test_results_that_outgrow_the_room_are_forgotten(monkeypatch):
    monkeypatch.setattr(room, "session_id", lambda: "one")
    monkeypatch.setattr(room.st, "session_state", {})
    monkeypatch.setattr(room, "ROOM", 10**9)
    uploads.hold("fit", memo := Memo())
    memo.get("fit", lambda: np.zeros(10**6))
    uploads.measure_again()
    assert "fit" in memo and room.st.session_state[room._KEY].size // 10**6 == 8
    monkeypatch.setattr(room, "ROOM", 10**7)
    uploads.measure_again()
    assert "fit" not in memo and room.st.session_state[room._KEY].size < 10**4


def test_a_tiny_workbook_that_stands_for_a_huge_table_is_not_loaded_in_the_server():
    assert len(huge := repeated_sheet(rows=6000, columns=100)) < 2000
    assert small_source(huge) is None
    assert small_source(repeated_sheet(rows=6, columns=1)).sheets == ("A",)
