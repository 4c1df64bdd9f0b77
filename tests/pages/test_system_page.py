"""The System page, without a browser. The figures are those of the worked examples, or closed forms."""

import math

import pytest

from relia_core import System
from relia_core.lifetimes import FAMILIES
from relia_ui.system import tabs
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.examples import example_models
from relia_ui.system.report import report
from relia_ui.system.scene import SystemView
from tests.pages.harness import alerts, assert_sound, open_page, views, words
from tests.systems.language.test_language import grid

PAIR = "a = 0.9  # mine\nb = 0.8\nsystem = series(a, b)"


def readouts(app):
    return {label: value for label, value, *_ in views(app)[0]["scene"]["readouts"]}


def link(app):
    return {name: value if isinstance(value, str) else value[0] for name, value in app.query_params.items()}


def text(app):
    return app.text_area(key="system-text")


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def choose_block(app, name):
    return app.selectbox(key="system-finder").select(name).run()


def type_in(app, field, value):
    return app.text_input(key=f"system-field-{field}").set_value(value).run()


def arrive(app, **query):
    app.query_params.clear()
    app.query_params.update(query)
    return app.run()


@pytest.mark.parametrize(
    ("query", "label", "value"),
    [
        ({"example": "series_parallel"}, "Reliability", "0.7689"),
        ({"example": "unlike_series"}, "Reliability", "0.6703"),
        ({"example": "unlike_series", "t": 2000}, "Unreliability", "0.2941"),
        ({"example": "unlike_parallel"}, "Reliability", "0.97534"),
        ({"example": "thousand_parts"}, "Mean time to failure (MTTF)", "38.03"),
        ({"example": "bridge"}, "Reliability", "0.97848"),
        ({"example": "bridge", "failed": "a,e"}, "Reliability", "0.729"),
        ({"example": "bridge", "failed": "a,b"}, "Reliability", "0"),
        ({"model": "system = parallel(2 * fixed(unreliability=1e-9))"}, "Unreliability", "1e-18"),
        ({"model": PAIR, "pin": "system = 0.5"}, "Pinned design", "0.5"),
    ],
)
def test_a_link_gives_its_answer(query, label, value):
    app = open_page("system", **query)
    assert (readouts(app)[label], alerts(app)) == (value, [])
    assert link(app) == {name: str(value) for name, value in query.items()}


@pytest.mark.parametrize(
    "query",
    [
        *({"example": key} for key in example_models()),
        {"t": 0},
        {"t": 1e9},
        {"failed": "supply"},
        {"failed": "pump[1]", "pin": PAIR, "present": 1},
        {"model": PAIR, "pin": example_models()["voting"].text},
        {"model": "system = 1"},
        {"model": "system = series(0, exponential(mean=5))"},
        {"model": "system = parallel(1, weibull(eta=5, beta=0.5))", "t": 0},
        {"model": "system = series(0.1, normal(mu=1, sigma=5), beta(a=2, b=0.5))"},
        {"model": "system = network(in -> out)"},
        {"model": 'system = parallel(2 * hazard("exp(-t)"))'},
        {"model": "system = loglogistic(mu=1, sigma=2)"},
    ],
    ids=str,
)
def test_every_tab_is_sound(query):
    app = open_page("system", **query)
    for tab in tabs.TABS:
        assert_sound(arrive(app, **{name: str(value) for name, value in query.items()}, tab=tab))
        assert (not app.error and not app.warning) or "Line" in alerts(app)[0], tab


def test_the_tabs_give_known_results():
    app = open_page("system", example="bridge", tab="sets")
    assert all(names in words(app) for names in ("4 minimal cut sets", "a, c, e", "b, c, d"))
    assert "0.99952" in words(arrive(app, example="series_parallel", tab="working"))
    assert f"{0.99 * 0.9975 * 0.99952 * 0.95:.4f}" in words(
        arrive(app, example="series_parallel", tab="importance")
    )  # Birnbaum of e
    legend = views(arrive(app, example="voting"))[1]["scene"]["charts"][0]["legend"]
    assert f"{10000 * math.log(2):,.0f} hours" in legend[-1]["name"]


@pytest.mark.parametrize(
    ("example", "ending"),
    [("standby", "The weakest blocks are pump[3] and pump[4]."), ("voting", "at 2,000 hours is 0.91334.")],
)
def test_equal_blocks_are_not_ranked(example, ending):
    assert views(open_page("system", example=example))[0]["scene"]["headline"].endswith(ending)


def test_a_target_is_solved_and_can_be_used():
    app = open_page("system", model="u = 0.9\nsystem = u", tab="target", target=0.9995)
    assert "4 × u in parallel" in words(app)
    assert readouts(press(app, "Use this design"))["Reliability"] == "0.9999"


def test_a_mistake_keeps_the_text_and_the_last_good_answer():
    app = open_page("system", model=PAIR)
    text(app).set_value(PAIR.replace("(a, b)", "(a, bb)")).run()
    assert alerts(app)[0].startswith("Line 3, column 20")
    assert "bb" in text(app).value and "bb" in link(app)["model"]
    assert readouts(app)["Reliability"] == "0.72"
    assert views(app)[0]["scene"]["headline"].startswith("In the last valid model")
    assert (text(press(app, "Undo")).value, alerts(app)) == (PAIR, [])


def test_a_link_with_a_mistake_shows_no_other_models_answer():
    app = open_page("system", model="system = 95", tab="working", t=7)
    assert (views(app), len(alerts(app)), text(app).value) == ([], 1, "system = 95")
    text(app).set_value("system = exponential(mean=7)").run()
    assert readouts(app)["Reliability"] == "0.3679"


def test_editing_undoing_and_redoing():
    app = type_in(choose_block(open_page("system", model=PAIR), "a"), "reliability", "95%")
    type_in(press(app, "Add in parallel"), "name", "spare pump")
    expected = 'a = 0.95  # mine\nb = 0.8\n"spare pump" = 0.95\nsystem = series(parallel(a, "spare pump"), b)'
    assert (text(app).value, readouts(app)["Reliability"]) == (expected, "0.798")
    for _ in range(3):
        press(app, "Undo")
    assert text(app).value == PAIR
    assert readouts(press(app, "Redo"))["Reliability"] == "0.76"


def test_a_refused_value_stays_in_its_box():
    app = type_in(choose_block(open_page("system", model=PAIR), "a"), "reliability", "95")
    assert "0.95" in alerts(app)[0]
    assert (app.text_input(key="system-field-reliability").value, text(app).value) == ("95", PAIR)


def test_every_kind_of_life_has_a_form_that_changes_it():
    app = choose_block(open_page("system", model=PAIR), "a")
    for label in app.selectbox(key="system-field-kind").options[1:]:
        kind = {family.title: name for name, family in FAMILIES.items()}.get(label, "hazard")
        assert_sound(app.selectbox(key="system-field-kind").select(kind).run())
        name = [box.key for box in app.text_input if "-field-" in box.key][1].removeprefix("system-field-")
        first_line = text(type_in(app, name, "0.125")).value.splitlines()[0]
        assert first_line.startswith(f"a = {kind}(") and "0.125" in first_line and "# mine" in first_line


def test_another_parameterisation_is_the_same_life():
    app = choose_block(open_page("system", model="p = weibull(eta=100, beta=2)\nsystem = p"), "p")
    app.selectbox(key="system-field-way-weibull").select("coefficient").run()
    assert text(app).value.startswith("p = weibull(coefficient=0.0001, beta=2)")


def test_a_group_can_be_changed_and_the_time_stays():
    app = choose_block(open_page("system", example="voting"), "system")
    assert readouts(type_in(app, "k", "3"))["Reliability"] == f"{math.exp(-0.6):.4f}"
    assert link(app)["t"] == "2000" and "example" not in link(app)


def test_a_block_from_another_page_joins_the_model_once_and_can_be_undone():
    app = arrive(open_page("system", model=PAIR), block="a = exponential(mean=10)", unit="days", t="10")
    assert (
        text(app.run()).value
        == "a = 0.9  # mine\nb = 0.8\na2 = exponential(mean=10)\nsystem = series(a, b, a2)"
    )
    assert readouts(app)["Reliability"] == f"{0.72 / math.e:.4f}"
    assert link(app).keys() == {"model", "unit", "t"}
    assert text(press(app, "Undo")).value == PAIR


def test_a_block_alone_starts_a_model():
    assert text(open_page("system", block="pump = 0.5")).value == "pump = 0.5\nsystem = pump\n"


def test_a_block_in_another_unit_is_converted():
    app = arrive(
        open_page("system", example="thousand_parts"), block="p = exponential(mean=10)", unit="hours"
    )
    assert "converted from hours to years" in alerts(app)[0]
    assert f"p = exponential(mean={10 / 8766:.12g})" in text(app).value
    assert (link(app)["unit"], link(app)["t"]) == ("years", "30")


def test_a_bad_block_leaves_the_model():
    app = arrive(open_page("system", model=PAIR), block="x = series(a, b)")
    assert "not one block" in alerts(app)[0] and text(app).value == PAIR


def test_a_new_link_can_be_undone():
    app = arrive(open_page("system", model=PAIR), example="bridge")
    assert text(press(app, "Undo")).value == PAIR


@pytest.mark.parametrize("padding", ["x" * 7000, "é" * 1500], ids=["long", "long once encoded"])
def test_a_model_too_long_for_a_link_says_so_and_is_kept(padding):
    app = open_page("system", example="voting")
    text(app).set_value(f"# {padding}\n{PAIR}").run()
    assert "too long for a link" in words(app) and link(app) == {}
    assert readouts(app.run())["Reliability"] == "0.72"


def test_a_large_model_is_worked_out_once_and_its_sets_wait_to_be_asked(monkeypatch):
    app = open_page(
        "system", model="u = exponential(mean=1e5)\nsystem = series(500 * parallel(2 * u))", tab="sets"
    )
    assert "minimal cut" not in words(app)
    assert "500 minimal cut sets" in words(press(app, "List the minimal sets"))
    for method in ("parse", "levels_at", "minimal_cut_sets", "minimal_path_sets"):
        monkeypatch.setattr(System, method, None)
    assert_sound(app.run())


def test_the_report_holds_the_answer_the_picture_and_the_model_as_text():
    model = example_models()["unlike_series"].text.replace("first", '"<img src=x>"')
    document = report(SystemView(cached_design_of(model), "hours"), 2500, working=True)
    assert all(part in document for part in ("0.6703", "<svg", "Birnbaum", "exp(−", "&lt;img src=x&gt;"))
    assert "<img src=x>" not in document


@pytest.mark.parametrize(
    ("model", "measure", "said"),
    [
        (grid(5), "birnbaum", "Choose it above to see it"),
        (grid(6), "birnbaum", "left undefined"),
        ("a = 0.9\nsystem = parallel(a, series(0.8, 0.7))", "risk_reduction_worth", "There is no bar"),
    ],
    ids=["slow", "undefined", "infinite"],
)
def test_an_importance_that_is_not_shown_is_explained(model, measure, said):
    app = open_page("system", model=model, tab="importance", measure=measure)
    assert any(said in caption.value for caption in app.caption)


def test_the_report_explains_an_undefined_importance():
    assert "left undefined" in report(SystemView(cached_design_of(grid(6)), "hours"), 0)
