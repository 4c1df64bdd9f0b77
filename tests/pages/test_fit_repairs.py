"""The Fit page on a repair history."""

import pytest

from tests.pages.harness import alerts, assert_sound, open_page, views, words
from tests.pages.test_fit import box, every_view, press, rows, show_tab, upload

LOG = "Equipment,Start,End\n" + "".join(
    f"<b>Press</b> 1,2024-{day} 06:00,2024-{day} 12:00\n"
    for day in [
        "01-05",
        "01-30",
        "02-09",
        "03-20",
        "04-01",
        "05-06",
        "05-20",
        "06-25",
        "07-10",
        "08-14",
        "08-30",
    ]
)
GAPS = "Hours between failures\n" + "\n".join(
    map(str, [1400, 900, 950, 400, 250, 350, 110, 70, 90, 30, 35, 20])
)


def analysed(text):
    return press(upload(text), "Analyse the repair history")


def test_a_log_goes_from_the_question_to_its_availability_and_on_to_life_data():
    app = analysed(LOG)
    assert "Steady: no evidence of a trend." in words(app)
    assert app.query_params["analysis"] == "repairs"
    # Ten stoppages of six hours lie in the 238 days from the first to the last.
    assert rows(app)["Cumulative MTBF (days)"][0] == "23.55"
    assert rows(app)["MTTR (hours)"][0] == "6"
    box(app.text_input, "Observed until (as of)").set_value("2024-09-09 12:00").run()
    assert rows(app)["Cumulative MTBF (days)"][0] == "24.55"
    app = press(app, "Fit the times between failures")
    assert_sound(app)
    assert "10 times between failures and 1 censored time" in words(app)
    assert "analysis" not in app.query_params


@pytest.mark.parametrize("text", [LOG, "Cumulative hours,Event\n0,Repair\n50,End\n"])
def test_every_view_draws(text):
    for app in every_view(upload(text, analysis="repairs")):
        assert_sound(app)
        assert not app.error
        assert "<b>Press" not in "".join(one.proto.body for one in app.get("html"))


def test_a_trend_in_times_between_failures_leads_to_the_analysis():
    app = upload(GAPS)
    assert "No verdict: there is a trend." in words(app) and views(app)
    assert "Worsening." in words(press(app, "Analyse the repair history"))


def test_a_poor_fit_qualifies_the_forecast():
    app = open_page("fit", example="halfbeak_engine", tab="calculator", ahead="1000")
    assert "Do not rely on this" in words(app) and "in the next 1,000 hours" in words(app)


def test_nobody_is_trapped_in_the_wrong_analysis():
    app = upload("serial,hours\na,10\nb,25\nc,31\n", analysis="repairs")
    assert "cannot be read as a repair history" in " ".join(alerts(app))
    app = box(app.radio, "Analyse these data as").set_value("lives").run()
    assert "Weibull" in words(app) and not alerts(app)
    app = box(show_tab(app, "reading").selectbox, "Treat the rows as").set_value("history").run()
    assert app.query_params["analysis"] == "repairs"


def test_a_bad_end_is_refused_and_can_be_corrected():
    app = analysed(LOG)
    box(app.text_input, "Observed until (as of)").set_value("2024-08-20").run()
    assert "Line 12" in " ".join(alerts(app))
    box(app.text_input, "Observed until (as of)").set_value("2024-09-20").run()
    assert not alerts(app)
