"""Cautions on the Fit page, and the new kinds of fit."""

import pytest

from tests.fitting.explain.test_cautions import FILES
from tests.pages.harness import assert_sound, open_page, words
from tests.pages.test_fit import every_view, press, rows, show_tab, upload


def test_a_poor_fit_offers_the_mixture_in_one_click():
    app = upload((FILES / "bathtub.csv").read_text())
    assert "No verdict" in words(app) and "Infant mortality" not in words(app)
    press(app, "Fit two populations")
    assert "No single pattern" in words(app) and "No verdict" not in words(app)
    assert "Shape β₂" in rows(app)


def test_an_outlier_is_left_out_in_one_click():
    app = press(upload((FILES / "sentinel.csv").read_text()), "Leave out line 10")
    assert float(rows(app)["Shape β"][0]) == pytest.approx(1.580, abs=5e-4)
    assert "outlier" not in words(app)
    assert "outlier" in words(press(app, "Put back line 10"))


def test_claims_ask_for_the_number_in_service():
    claims = "claim_no,months_in_service\n" + "".join(
        f"C{i},{t}\n" for i, t in enumerate([2, 3, 5, 8, 9, 11, 12])
    )
    app = upload(claims)
    assert "Are the survivors missing?" in words(app)
    app.text_input(key="fit-read-on_testoffered").set_value("500").run()
    assert "493" in words(app) and "survivors missing" not in words(app)
    assert_sound(show_tab(app, "data"))


def test_a_repair_history_is_asked_about_before_any_fit_is_shown():
    ages = {"P1": [90, 260, 410, 700, 950], "P2": [150, 380, 520, 800], "P3": [60, 330, 640, 710, 990]}
    app = upload("pump id,total hours\n" + "".join(f"{pump},{t}\n" for pump in ages for t in ages[pump]))
    assert "Is this a repair history?" in words(app) and "by maximum likelihood" not in words(app)
    found = rows(press(app, "times between failures"))
    assert "Shape β" in found and any(label.startswith("MTBF") for label in found)
    assert "14 units" not in words(app)


def test_mixed_conditions_lead_to_a_fit_of_each():
    app = press(upload((FILES / "oven_test.csv").read_text()), "Fit each value")
    assert "The groups differ" in words(app)
    assert "No verdict" not in words(app) and "No verdict" in words(show_tab(app, "plot"))


def test_a_column_name_stays_text():
    text = (FILES / "oven_test.csv").read_text().replace("temp_c", "<b>*x*</b>")
    body = "".join(html.proto.body for html in upload(text).get("html"))
    assert "&lt;b&gt;*x*" in body and "<b>*x*" not in body


@pytest.mark.parametrize("dist", ["gumbel", "weibull_mixture", "weibull_lfp", "right truncation"])
def test_every_view_of_each_new_fit(dist):
    if dist == "right truncation":
        app = upload(
            "hours,right truncation\n" + "".join(f"{t},{t + 90}\n" for t in (12, 19, 23, 27, 31, 38, 44, 58))
        )
    else:
        app = open_page("fit", example="alloy_fatigue", dist=dist)
    assert "no bound" not in str(rows(app))
    for view in every_view(app):
        assert_sound(view)


def test_a_machine_that_gets_worse_shows_its_fit_and_no_verdict():
    ages = (1400, 2300, 2900, 3300, 3550, 3700, 3810, 3880, 3930, 3960)
    app = press(upload("Cumulative hours\n" + "".join(f"{age}\n" for age in ages)), "times between failures")
    assert "Laplace trend test" in words(app) and "No verdict" in words(app)
    assert "Shape β" in rows(app) and "No trend shown" not in words(app)


def test_claims_with_dates_need_only_the_number_in_service():
    app = upload(
        "Claim,Sold,Repair date\n1,2023-01-01,2023-01-31\n2,2023-02-01,2023-02-11\n3,2023-03-01,2023-03-21\n"
    )
    app.text_input(key="fit-read-on_testoffered").set_value("100").run()
    assert "97 are censored" in words(app) and "survivors missing" not in words(app)
