import re

import pytest
from playwright.sync_api import expect

from relia_core import __version__
from tests.browser.actions import click, fill, open_from_menu, overflow, query, select
from tests.browser.harness import settle

FIVE = b"hours\n10\n20\n30\n40\n50\n"  # Weibull eta 33.9429, beta 2.29381: ReliaSoft's example
MESSY = (
    "Pump trial, <i>spring</i>\r\n\r\n"
    "Serial;Hours;Cens;Group\r\n"
    "A1;120,5;1;<img src=x>\r\nA2;310,25;1;<img src=x>\r\nA3;4OO;1;<img src=x>\r\n"
    "A4;569,25;0;Süd\r\nA5;250;1;Süd\r\nA6;350;0;Süd\r\n"
).encode("utf-16")


def upload(page, content, name="pumps.csv"):
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": content}
    )
    settle(page)
    expect(page.locator(".relia-fit-reading b")).to_have_text(name)


def estimate(page, label):
    table = page.get_by_role("group", name="Estimates")
    return table.get_by_role("row").filter(has_text=label).get_by_role("cell").nth(1)


def test_an_uploaded_file_is_fitted_and_kept_but_does_not_travel_in_a_link(visit):
    page = visit("/fit")
    expect(page.get_by_test_id("stFileUploaderDropzone")).to_be_in_viewport()
    upload(page, FIVE)
    expect(estimate(page, "Shape β")).to_have_text("2.294")
    expect(estimate(page, "η")).to_have_text("33.94")
    assert estimate(page, "η").locator("span").get_attribute("title").startswith("33.9429")
    expect(page.get_by_role("button", name="Download report")).to_be_in_viewport()
    click(page, "To the explorer")
    assert float(query(page)["beta"]) == pytest.approx(2.29381, rel=1e-5)
    open_from_menu(page, "Fit")
    expect(estimate(page, "Shape β")).to_have_text("2.294")
    assert query(page) == {"data": "own"}
    expect(visit(page.url).get_by_role("alert")).to_contain_text("did not travel")


def test_bad_files_get_a_message_that_names_the_line_and_the_input_is_kept(visit):
    page = visit("/fit")
    upload(page, b"", "empty.csv")
    expect(page.get_by_role("alert")).to_contain_text("empty")
    upload(page, FIVE + b"-5\n", "negative.csv")
    expect(page.get_by_role("alert")).to_contain_text("Line 7: '-5'")
    click(page, "Leave out line 7")
    expect(estimate(page, "Shape β")).to_have_text("2.294")
    upload(page, FIVE.replace(b"30", b"thirty"), "word.csv")
    expect(page.get_by_role("alert")).to_contain_text("Line 4: 'thirty'")
    expect(page.get_by_label("Line 4, hours")).to_have_value("thirty")
    fill(page, "Line 4, hours", "30")
    expect(estimate(page, "Shape β")).to_have_text("2.294")


def test_a_messy_file_goes_through_a_question_to_a_report_that_opens_offline(visit, tmp_path):
    page = visit("/fit?dist=exponential")
    upload(page, MESSY)
    page.get_by_role("button", name="'1' means failed").click()
    settle(page)
    fill(page, "Line 6, Hours", "400")
    expect(estimate(page, "MTTF")).to_have_text("500")  # 2,000 hours on test, 4 failures
    click(page, "Groups")
    expect(page.locator(".relia-chart .relia-legend")).to_contain_text(
        "<img src=x>: λ = 0.003611"
    )  # 3 / 830.75
    with page.expect_download() as download:
        page.get_by_role("button", name="Download report").click()
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)

    page.context.set_offline(True)
    page.goto(saved.as_uri())
    expect(estimate(page, "MTTF")).to_have_text("500")
    for said in (
        "4 units failed and 2 are censored",
        "Line 6 was corrected",
        "maximum likelihood",
        f"Relia {__version__}",
    ):
        expect(page.locator("main")).to_contain_text(said)
    expect(page.locator("figure .scatterlayer").first).to_be_visible()
    expect(page.locator("figure .plot-container")).to_have_count(page.locator("figure").count())
    expect(page.locator("img")).to_have_count(0)


def test_example_c(visit):
    page = visit("/fit?example=grouped_failures")
    expect(estimate(page, "Failure rate")).to_have_text(re.compile(r"^0\.00539[23]$"))
    expect(estimate(page, "Guaranteed life")).to_have_text("51.82")
    click(page, "Curves")
    expect(page.locator(".relia-chart b")).to_have_text(
        ["Reliability (survival function)", "Probability density (PDF)", "Hazard rate (failure rate)"]
    )
    select(page, "Method", "Maximum likelihood")
    expect(estimate(page, "Failure rate")).to_have_text("0.006452")
    expect(estimate(page, "Guaranteed life")).to_have_text("100")


def test_example_d_on_one_screen_of_a_projector(visit):
    page = visit("/fit?example=leukaemia_remission&present=1")
    expect(page.locator(".relia-chart")).to_have_count(1)
    legend = page.locator(".relia-chart .relia-legend li")
    expect(legend).to_have_text(["Placebo: λ = 0.1304, t₀ = 1", "6-MP: λ = 0.03863, t₀ = 6"])
    assert overflow(page) == (0, 0)
    select(page, "Distribution", "Exponential")
    expect(legend).to_have_text(["Placebo: λ = 0.1154", "6-MP: λ = 0.02507"])
