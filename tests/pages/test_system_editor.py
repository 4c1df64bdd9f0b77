"""The System page's editor without a browser: its forms, and the messages that its script sends."""

import math
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from relia_core.scenes import Values
from relia_ui import url_state
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.diagram import read_junction, read_pick, stamp_of
from relia_ui.system.editor import canvas, panel, table
from relia_ui.system.examples import BLANK, example_models
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession, Version
from tests.pages.harness import alerts, components, open_page, words
from tests.pages.test_system_page import choose_block, press, readouts, text, type_in

THREE = "a = 0.9\nb = 0.8\nc = 0.7\nsystem = series(a, b, c)"
BRIDGE = "e = 0.5\nsystem = network(in -> x: 0.9, in -> y: 0.9, x -- y: e, x -> out: 0.8, y -> out: 0.7)"


@pytest.fixture
def start(monkeypatch):
    """Make a session outside any page."""
    monkeypatch.setattr(url_state, "st", SimpleNamespace(session_state={}))
    return lambda model: SystemSession(Version(model), cached_design_of(model), in_use=True)


def send(session, **message):
    return canvas.respond(session, {"stamp": stamp_of(session.design.structure), **message})


def targets(model):
    picture = SystemView(cached_design_of(model), "hours", click="edit").scene(Values({"t": 1.0})).picture
    return [node.attrib for node in ElementTree.fromstring(picture.partition("<template>")[0]).iter()]


@pytest.mark.parametrize(
    "message",
    [
        {},
        {"kind": ["add"], "target": 5},
        {"kind": "add", "block": "fixed", "target": "series:3:system"},
        {"kind": "add", "block": "fixed", "target": "series:-1:system"},
        {"kind": "add", "block": "fixed", "target": "link:0:system"},
        {"kind": "add", "block": "fixed", "target": "member:0:system"},
        {"kind": "add", "block": "0.5", "target": "series:0:system"},
        {"kind": "move", "source": "block:0:gone", "target": "series:1:system"},
        {"kind": "delete", "source": "link:0:a"},
        {"kind": "link", "start": ":1", "target": "7.:in"},
        {"kind": "link", "start": ":²", "target": None},
    ],
    ids=str,
)
def test_a_message_that_makes_no_sense_changes_nothing(start, message):
    session = start(THREE)
    send(session, **message)
    assert (session.version.text, session.undos) == (THREE, [])


def test_a_gesture_is_stale_once_the_shape_has_changed_but_not_a_value(start):
    session = start(THREE)
    gesture = {"kind": "delete", "source": "block:0:system", "stamp": stamp_of(session.design.structure)}
    session.write(THREE.replace("0.8", "0.85"))
    canvas.respond(session, gesture)
    assert "changed meanwhile" in canvas.respond(session, gesture)
    assert session.version.text == "b = 0.85\nc = 0.7\nsystem = series(b, c)"


@pytest.mark.parametrize("key", ["plant", "bridge", "shared_supply"])
def test_every_spot_that_is_drawn_takes_a_block(start, key):
    model = example_models()[key].text
    spots = [found["data-spot"] for found in targets(model) if "data-spot" in found]
    assert len(spots) > 10 and all(read_pick(spot)[1] for spot in spots)
    for spot in spots:
        session = start(model)
        send(session, kind="add", block="exponential", target=spot)
        assert session.undos and session.selected, (spot, session.refusal)


def test_a_series_on_a_backward_link_is_drawn_and_linked_the_way_that_it_runs(start):
    model = "a = 0.9\nb = 0.8\nc = 0.7\nsystem = network(out -- in: series(a, b, c))"
    across = {
        found["aria-label"]: (float(found["transform"][10:].split()[0]), found.get("data-junction"))
        for found in targets(model)
        if found.get("role") == "button"
    }
    order = [
        "Junction in",
        "Edit c",
        "Junction after b",
        "Edit b",
        "Junction after a",
        "Edit a",
        "Junction out",
    ]
    assert sorted(order, key=lambda label: across[label][0]) == order
    session, ends = start(model), [across[label][1] for label in ("Junction in", "Junction after b")]
    assert all(map(read_junction, ends))
    send(session, kind="link", start=ends[0], target=ends[1])
    assert session.version.text.endswith("series(a, b, parallel(c, d)))")


def test_a_link_with_no_block_is_selected_and_deleted(start):
    session = start(BRIDGE.replace(": e", ""))
    panel.picked(session, "edit", frozenset(), "link:2:system")
    assert session.link == ("system", 2)
    send(session, kind="delete", source="link:2:system")
    assert session.design.system.reliability() == pytest.approx(1 - (1 - 0.72) * (1 - 0.63))


def test_a_frame_of_a_drag_holds_one_layout_and_no_spots():
    view = SystemView(cached_design_of(example_models()["plant"].text), "hours", click="edit")
    wide, narrow = (view.moving_scene(phone, Values({"t": 5.0})).picture for phone in (False, True))
    at_rest = view.scene(Values({"t": 5.0})).picture
    assert all(frame.count("<svg") == 1 and "relia-spots" not in frame for frame in (wide, narrow))
    assert at_rest.startswith(wide[:200]) and f"<template>{narrow[:200]}" in at_rest


def test_the_table_keeps_a_bad_row_until_it_is_corrected(start):
    session, state = start(BLANK), table.TableState()
    rows = "Part\tMTBF (days)\tCost\nfan\t10\t3\npsu\tten\t4"
    table.respond(session, state, {"kind": "paste", "key": "", "column": 0, "text": rows})
    ((key, (row, problems)),) = state.drafts.items()
    assert (row.parameters, list(problems)) == ("mtbf=ten days", [2])
    assert all(part in state.note for part in ("1 of 2 rows", "not used: Cost"))
    for junk in ({"kind": "row", "cells": [1, 2, 3, 4]}, {"kind": "paste", "column": [0]}, {"kind": "row"}):
        table.respond(session, state, junk)
    table.respond(session, state, {"kind": "row", "key": key, "cells": ["psu", "", "mtbf=10 days", ""]})
    assert (state.drafts, session.design.system.mean) == ({}, pytest.approx(120))


def test_the_table_asks_what_bare_numbers_are():
    app = open_page("system", model=BLANK)
    app.segmented_control(key="system-source-as").set_value("Table of blocks").run()
    rows = table.read_pasted("fan\t500\npsu\t1500", []).rows
    app.session_state["system-table-state"].drafts = {
        f'"{n}': table.Draft(row, {}) for n, row in enumerate(rows)
    }
    assert "What are the numbers" in words(app.run())
    assert readouts(press(app, "FIT"))["Mean time to failure (MTTF)"] == "500,000"


def test_the_forms_add_repair_and_dependence_only_when_asked():
    app = open_page("system", model="p = exponential(mtbf=1000)\nsystem = parallel(2 * p)", t=100)
    choose_block(app, "p[1]")
    assert not any("MTTR" in field.label for field in app.text_input)
    type_in(type_in(press(app, "Repair time"), "repair", "2 days"), "mean", "1,000 h")
    press(press(app, "Select its group"), "Common cause or crews")
    type_in(type_in(app, "crews", "1"), "common_cause", "10%")
    assert text(app).value == (
        "@unit hours\np = repairable(exponential(mtbf=1000 h), mttr=2 days)\n"
        "system = parallel(2 * p, crews=1, common_cause=0.1)"
    )
    assert all(part in words(app) for part in ("1 shared repair crew", "common cause: 10%"))
    expected = math.exp(-0.01) * (1 - (1 - math.exp(-0.09)) ** 2)
    assert app.session_state["system-session"].design.system.reliability(100) == pytest.approx(expected)


def test_a_links_form_turns_it_empties_it_and_fills_it():
    app = choose_block(open_page("system", model=BRIDGE), "e")
    assert "y -> x: e" in text(app.selectbox(key="system-field-direction").select("backwards").run()).value
    press(app, "Leave a plain wire")
    app.selectbox(key="system-field-direction").select("both").run()
    assert (readouts(app)["Reliability"], alerts(app)) == ("0.9306", [])  # 0.99 × 0.94
    assert "y -- x: a" in text(press(app, "Put a block on it")).value


def test_a_mistake_is_marked_where_it_stands():
    app = open_page("system", model=THREE)
    text(app).set_value("a = 0.9\r\nsystem = series(a, pmup)").run()
    (mark,) = next(data["marks"] for data in components(app, "editor") if data["role"] == "lines")
    assert (mark["line"], mark["words"][mark["column"] - 1 :][: mark["length"]]) == (2, "pmup")
