"""The System page's unit, mission time and arriving fits. The expected reliabilities are closed forms."""

import math
from unittest.mock import DEFAULT, patch

from relia_core import Exponential, Lognormal
from relia_ui import url_state
from relia_ui.system import handover
from relia_ui.system.units import saved_text
from tests.pages.harness import alerts, assert_sound, follow_link, open_page, views, words
from tests.pages.test_system_page import link, press, readouts, text

PUMP = "pump = exponential(mean=1200)\nsystem = pump"
STATED = f"@unit hours\n@mission 600\n{PUMP}"
HALF = f"{math.exp(-0.5):.4f}"


def session(app):
    return app.session_state["system-session"]


def said(app):
    assert_sound(app)
    return words(app).replace("\\", "")


def choose_unit(app, unit):
    return app.selectbox(key="system--unit").select(unit).run()


def send(app, name, lives, unit):
    with patch.multiple(handover, current_session=lambda: session(app), st=DEFAULT, layout=DEFAULT):
        handover.send(name, lives, unit)
    return app.run()


def test_the_text_sets_the_menu_and_the_slider():
    app = open_page("system", model=PUMP, t=7)
    text(app).set_value(f"@unit days\n@mission 600\n{PUMP}").run()
    assert f"at 600 days is {HALF}" in said(app)
    assert (app.selectbox(key="system--unit").value, link(app).keys()) == ("days", {"model"})


def test_a_slider_that_leaves_the_text_says_so_and_is_what_is_saved():
    app = open_page("system", model=STATED, t=1200)
    assert "slider's 1,200 hours, and not the text's mission time of 600 hours" in said(app)
    assert saved_text(session(app), 1200) == STATED.replace("600", "1200")
    assert readouts(press(app, "Go back to 600 hours"))["Reliability"] == HALF


def test_a_links_unit_cannot_overrule_the_text():
    app = open_page("system", model=STATED, unit="days")
    assert "text says hours" in alerts(app)[0] and "at 600 hours" in said(app)


def test_a_label_is_relabelled_and_can_be_converted_instead():
    app = choose_unit(open_page("system", model=PUMP, t=600), "days")
    assert "relabelled, and not converted" in said(app) and f"at 600 days is {HALF}" in said(app)
    assert saved_text(session(app), 600) == f"@unit days\n@mission 600\n{PUMP}"
    assert f"at 25 days is {HALF}" in said(press(app, "Convert it instead")) and "mean=50)" in text(app).value
    assert f"at 600 hours is {HALF}" in said(press(app, "Undo")) and text(app).value == PUMP


def test_a_stated_unit_is_converted_with_the_pinned_design():
    app = choose_unit(open_page("system", model=STATED, pin="system = exponential(mean=600)"), "days")
    assert "converted from hours to days" in said(app) and "@mission 25\n" in text(app).value
    assert (readouts(app)["Reliability"], readouts(app)["Pinned design"]) == (HALF, "0.3679")
    assert f"at 600 days is {HALF}" in said(press(app, "Only relabel it"))


def test_a_design_pinned_in_hours_is_not_compared_with_another_model_in_days():
    app = open_page("system", model=PUMP, t=600, pin=PUMP)
    text(app).set_value("@unit days\n@mission 5\nsystem = exponential(mean=10)").run()
    assert readouts(app)["Reliability"] == HALF and "Pinned design" not in readouts(app)


def test_a_unit_that_cannot_be_converted_is_asked_about():
    app = choose_unit(open_page("system", model=STATED), "cycles")
    assert "What is its usage?" in said(app.run()) and text(app).value == STATED
    app.text_input(key="system-change-usage").set_value("10").run()
    assert f"at 6,000 cycles is {HALF}" in said(press(app, "Convert the model"))


def test_typed_units_are_asked_about_and_answered_by_a_click():
    app = open_page("system", model=PUMP, t=600)
    text(app).set_value(PUMP.replace("1200", "2400 cycles")).run()
    press(app, "Use hours").text_input(key="system-text-usage").set_value("48").run()
    app.selectbox(key="system-text-usage-per").select("days").run()
    assert f"at 600 hours is {HALF}" in said(press(app, "Use this rate"))
    assert "@usage 48 cycles per day" in text(app).value


def test_a_slip_does_not_spoil_the_mission_time():
    app = open_page("system", model="system = lognormal(mu=5000, sigma=1)")
    assert "at 1,000 hours" in said(app) and "natural logarithm" in alerts(app)[0]
    text(app).set_value("system = lognormal(mu=2, sigma=1)").run()
    assert 1 < float(link(app)["t"]) < 50


def test_a_fit_is_converted_named_and_kept_out_of_the_link(monkeypatch):
    monkeypatch.setattr(url_state, "_ECHO_SECONDS", 0)  # this goes Back faster than a person can
    app = send(open_page("system", model=PUMP, t=600), "Leeds seals", {"all": Exponential(mean=50)}, "days")
    assert "1 day is 24 hours" in said(app.run()) and text(app).value == PUMP
    assert readouts(press(app, "Add the fit"))["Reliability"] == "0.3679"
    assert '"Leeds seals" = exponential(' in text(app).value and link(app) == {}
    assert text(follow_link(app, model=PUMP, t=600)).value == PUMP  # Back
    assert text(follow_link(app)).value.count("Leeds seals") == 2  # Forward: its definition, and one use


def test_a_fit_fills_the_block_of_its_name():
    life = Lognormal(mu=math.log(25), sigma=1)
    app = press(send(open_page("system", model=STATED), "pump", {"all": life}, "days"), "Add the fit")
    assert readouts(app)["Reliability"] == "0.5" and text(app).value.endswith("system = pump")


def test_a_fit_waits_for_its_unit_and_for_a_usage_rate():
    modes = {"seal": Exponential(mean=12_000), "shaft": Exponential(mean=6000)}
    app = send(open_page("system", model=STATED), "rig", modes, None)
    assert next(button for button in app.run().button if button.label == "Add the fit").disabled
    app.selectbox(key="system-arrival-unit").select("cycles").run()
    assert "has not been added" in said(press(app, "Add the fit"))
    app.text_input(key="system-arrival-usage").set_value("5").run()
    assert readouts(press(app, "Add the fit"))["Reliability"] == f"{math.exp(-1.25):.4f}"


def test_a_links_block_is_added_once_however_often_the_link_is_followed():
    app = open_page("system", model=PUMP, t=600)
    for _ in range(2):
        follow_link(app, block="seal = exponential(mean=50)", unit="days")
    assert "at 600 hours is 0.3679" in views(app)[0]["scene"]["headline"]
