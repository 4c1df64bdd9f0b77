import html

import pytest

from tests.pages.harness import alerts, assert_sound, open_page, views, words
from tests.pages.test_fit import FIVE, HARD_DATA, box, show_tab, upload

DECISIONS = ("forecast", "replacement", "spares", "interference")


def said(app):
    return html.unescape(" ".join([words(app), *(one.proto.body for one in app.get("html"))]))


def script(app):
    return show_tab(app, "export").code[0].value


def test_the_bearing_cages_forecast_includes_the_fits_error():
    app = open_page("fit", example="bearing_cages", tab="forecast", horizon=300, level=0.95)
    assert "Expect 5.058 failures among the 1,697 units in the next 300 hours." in said(app)
    assert "The 95% prediction interval is 0 to 14." in said(app)
    assert views(app)[0]["scene"]["charts"]


@pytest.mark.parametrize("name", ["no failures", "one failure", "late entry"])
def test_hard_data_get_an_answer_or_a_reason(name):
    app = upload(HARD_DATA[name], dist="exponential" if name == "no failures" else "weibull")
    for tab in DECISIONS:
        assert_sound(show_tab(app, tab))
        assert name == "one failure" or views(app)[0]["scene"]["charts"]


def test_a_negative_cost_is_named_and_nothing_is_lost():
    app = upload(FIVE, tab="replacement", failure_cost=9)
    before = views(app)[0]["scene"]
    box(app.text_input, "Cost of a planned replacement").set_value("-1").run()
    assert "Cost of a planned replacement is -1. Give a value above 0." in str(alerts(app)).replace("\\", "")
    assert views(app)[0]["scene"] == before


def test_the_script_holds_the_decisions_that_were_opened_or_set_and_gives_the_pages_numbers(capsys):
    app = open_page("fit", data="own")
    app = upload(FIVE, app=app)
    assert "decisions" not in script(app)
    box(show_tab(app, "spares").text_input, "Time to cover (hours)").set_value("40").run()
    page = said(app)
    show_tab(app, "interference")
    assert "overlap(" not in script(app)
    box(app.checkbox, "When to replace").check().run()
    code, found = script(app), {}
    exec(code.replace("'pumps.csv'", repr(FIVE.encode())), found)
    assert found["stock"].sentence("hours") in page
    assert found["policy"].sentence("hours") in said(show_tab(app, "replacement"))
    assert "mean_demand" in capsys.readouterr().out
    box(show_tab(app, "export").checkbox, "Spares").uncheck().run()
    assert "spares_plan" not in script(app)


def test_the_decisions_leave_the_links_of_simulations_and_plans_alone():
    app = open_page("fit", data="simulated", units=30, tab="forecast", fleet="other", fleet_units=70)
    assert "30 units" in said(app)
    assert "among the 70 units" in said(app)


def test_example_costs_stay_out_of_the_report_and_are_named_as_examples():
    app = upload(FIVE, tab="replacement")
    assert "The planned cost and the failure cost are Relia's example values" in said(app).replace("\\", "")
    assert "best_replacement" not in script(app)
    box(show_tab(app, "replacement").text_input, "Cost of a failure, with the new part").set_value("9").run()
    assert "The planned cost is Relia's example value" in said(app).replace("\\", "")
    assert "best_replacement" in script(app)
