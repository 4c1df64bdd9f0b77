"""What a page offers its browser opens the same work in a new session, and nothing that comes back can break a page."""

import json
import math
from unittest.mock import patch

import pytest

from relia_ui.kept import DamagedRecord
from relia_ui.kept.ledger import BrowserLedger
from relia_ui.kept.records import decoded, encoded, joined, parted
from tests.pages.harness import alerts, assert_sound, open_page, words
from tests.pages.test_fit import press, rows

PAIR = "a = 0.9\nb = 0.8\nsystem = series(a, b)"


def stored(app):
    """What the browser holds once it has fetched every change."""
    _, changes = app.session_state["kept"].ledger.changes_since(0)
    return {name: encoded(entry) for name, entry in changes.items() if entry is not None}


def reopened(entries, route, **query):
    """A new session, to which the browser has sent these entries."""
    make = BrowserLedger.__init__

    def with_entries(ledger):
        make(ledger)
        ledger.received = parted(joined(entries))

    with patch.object(BrowserLedger, "__init__", with_entries):
        app = open_page(route, **query)
    assert_sound(app)
    return app


def changed(entries, name, **fields):
    return entries | {name: json.dumps(json.loads(entries[name]) | fields).encode()}


def model_text(app):
    return app.text_area(key="system-text")


@pytest.fixture(scope="module")
def pasted():
    app = press(open_page("fit", dist="exponential"), "Paste")
    return stored(press(app.text_area[0].set_value("100, 200+, 300").run(), "Fit these data").run())


@pytest.fixture(scope="module")
def edited():
    return stored(model_text(open_page("system")).set_value(PAIR).run())


@pytest.mark.parametrize(
    ("route", "query"),
    [("fit", {}), ("system", {"model": PAIR}), ("practice", {})],
    ids=["fit", "system", "practice"],
)
def test_a_visitor_who_enters_nothing_is_given_nothing_to_keep(route, query):
    app = open_page(route, **query).run()
    assert not stored(app)
    assert not [html for html in app.get("html") if "relia-kept" in html.proto.body]


def test_pasted_data_come_back_with_their_view_unless_a_link_asks_for_another(pasted):
    assert rows(reopened(pasted, "fit"))["MTTF (time units)"][0] == "300"
    linked = reopened(pasted, "fit", example="grouped_failures")
    assert "Pasted data" not in words(linked)
    assert rows(press(linked, "Back to Pasted data"))["MTTF (time units)"][0] == "300"


def test_a_left_out_value_stays_out(pasted):
    remedy = {"group": None, "label": "Leave out 100", "distribution": "exponential", "action": "leave out"}
    entries = changed(pasted, "fit/choices", amendments=[remedy | {"rows": [0]}])
    app = reopened(entries, "fit")
    assert rows(app)["Failure rate λ (per time unit)"][0] == "0.002"  # one failure in 500 hours
    entries = changed(pasted, "fit/choices", amendments=[remedy | {"rows": [99]}])
    assert "damaged" in alerts(reopened(entries, "fit"))[0]


def test_a_typed_table_comes_back_before_it_is_fitted():
    app = press(open_page("fit"), "Type a table")
    for row, time in zip(app.session_state["fit-table-start"], ("10", "20", "60"), strict=False):
        row["time"] = time
    app = press(reopened(stored(app.run()), "fit", dist="exponential"), "Fit these data")
    assert rows(app)["MTTF (time units)"][0] == "30"


def test_a_report_on_an_example_keeps_its_title():
    app = open_page("fit", tab="export").text_input(key="fit-report-title").set_value("Homework 3").run()
    assert reopened(stored(app), "fit", tab="export").text_input(key="fit-report-title").value == "Homework 3"


def test_a_link_wins_over_a_kept_model_which_undo_brings_back(edited):
    assert model_text(reopened(edited, "system")).value == PAIR
    assert not alerts(reopened(edited, "system", model=PAIR))
    linked = reopened(edited, "system", model="system = 0.5")
    assert model_text(linked).value == "system = 0.5" and "Undo brings back" in alerts(linked)[0]
    assert model_text(press(linked, "Undo")).value == PAIR


def test_a_linked_block_joins_the_kept_model(edited):
    app = reopened(edited, "system", block="c = 0.5")
    assert app.session_state["system-session"].design.system.reliability(1) == pytest.approx(0.9 * 0.8 * 0.5)


@pytest.mark.parametrize(
    ("route", "name", "fields"),
    [
        ("fit", "fit/choices", {"options": {"corrections": {"x": {"a": "1"}}}}),
        ("fit", "fit/text", {"text": "1, 2, 3"}),
        ("system", "system/state", {"time": -1}),
        ("system", "system/history", {"undos": [[1, 2, 3, 4]]}),
    ],
)
def test_a_damaged_record_gets_a_message_and_is_removed(pasted, edited, route, name, fields):
    app = reopened(changed(pasted | edited, name, **fields), route)
    assert "damaged" in alerts(app)[0]
    assert app.session_state["kept"].ledger.changes_since(0)[1][name] is None


def test_a_newer_record_gets_a_message_and_is_left_alone(edited):
    app = reopened(changed(edited, "system/state", version=2), "system")
    assert "newer version" in alerts(app)[0]
    assert not app.session_state["kept"].ledger.changes_since(0)[1]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        '{"version": true}',
        '{"version": 1, "a": "\\ud800"}',
        json.dumps({"version": 1, "a": math.nan}),
        "[" * 10**5,
    ],
    ids=["empty", "list", "flag", "surrogate", "nan", "deep"],
)
def test_what_is_no_record_is_refused(text):
    with pytest.raises(DamagedRecord):
        decoded("fit/choices", text.encode())


@pytest.mark.parametrize(
    "body", [b"", b"\xff\n", b'{"lengths": {"a": 4}}\nxyz', b'{"lengths": {"a": -1}}\nxyz']
)
def test_a_message_that_is_cut_short_is_refused(body):
    with pytest.raises(DamagedRecord):
        parted(body)
