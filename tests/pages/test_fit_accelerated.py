"""Accelerated tests on the Fit page."""

import re

import pytest

from relia_ui.paths import ROOT
from tests.pages.harness import alerts, assert_sound, open_page, words
from tests.pages.test_fit import box, every_view, press, rows, show_tab, upload

DEVICE_A = (ROOT / "data/life/device_a.csv").read_text()


def test_every_view_of_a_test_with_a_stress_and_a_factor():
    lots = "".join(f"{line},{('<b>A', 'B')[place % 2]}\n" for place, line in enumerate(DEVICE_A.split()[1:]))
    app = upload(
        f"hours,status,count,celsius,lot\n{lots}", analysis="accelerated", stress="4;5:factor", use="4:10;5:2"
    )
    assert "At 10 °C, lot = B" in words(app)
    for view in every_view(app):
        assert_sound(view)
        assert not view.error and not any("<b>A" in one.proto.body for one in view.get("html"))


def test_the_caution_leads_to_the_published_answer_once_the_scale_is_confirmed():
    app = press(
        upload(DEVICE_A.replace("celsius", "temp"), dist="lognormal"), "Analyse as an accelerated test"
    )
    assert "Which temperature scale" in words(app) and "B10" not in words(app)
    app = press(app, "Degrees Celsius")
    assert rows(app)["Activation energy (eV)"][0] == "0.6279"
    assert "No use level has been given" in words(app) and "Not used" not in words(app)
    app = app.text_input[0].set_value("-300").run()
    assert "absolute zero" in app.error[0].value and rows(app)
    app = app.text_input[0].set_value("40").run()
    assert rows(app)["B10 life (hours)"][0] == "5,145"  # 60,536 at 10 °C, over the factor 11.766
    assert "temp" not in str(app.query_params)


def test_the_exported_python_reproduces_the_page(tmp_path, monkeypatch, capsys):
    app = upload(
        DEVICE_A, "a.csv", analysis="accelerated", dist="lognormal", use="4:10", level=0.95, bounds="fisher"
    )
    (tmp_path / "a.csv").write_text(DEVICE_A)
    monkeypatch.chdir(tmp_path)
    exec(show_tab(app, "export").code[0].value, {})
    found = re.search(r"quantile \{'at': 0.1\} (\S+) bounds (\S+) (\S+)", capsys.readouterr().out)
    assert list(map(float, found.groups())) == pytest.approx(
        [60535.708256, 25583.011736, 143242.39898], rel=1e-4
    )
    assert rows(app)["B10 life (hours)"] == ["60,540", "25,580", "143,200"]


@pytest.mark.parametrize(
    ("text", "query", "message"),
    [
        ("hours,celsius\n90,85\n70,85\n", {"stress": "2"}, "has only one level"),
        ("hours,celsius\n90,85\n70,-300\n20,99\n", {"stress": "2"}, "Line 3"),
        ("hours\n90\n70\n", {}, "needs a column"),
    ],
)
def test_a_refusal_leaves_a_way_back(text, query, message):
    app = upload(text, analysis="accelerated", **query)
    assert message in app.error[0].value
    assert rows(box(app.radio, "Analyse these data as").set_value("lives").run())


def test_the_use_level_life_goes_to_the_explorer():
    app = open_page("fit", example="insulating_fluid")
    assert not alerts(app)
    assert re.match(
        r"family=weibull&eta=12475\d\.\d*&beta=0\.77655", app.get("page_link")[0].proto.query_string
    )


@pytest.mark.parametrize(
    ("example", "b10"),
    [("device_a", "60,540"), ("insulating_fluid", "6,879"), ("tantalum_capacitors", "343,200,000")],
)
def test_each_example_opens_on_its_reference_life(example, b10):
    assert f"the B10 life is {b10} " in words(open_page("fit", example=example))
