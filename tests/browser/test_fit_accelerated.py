"""An accelerated test, from the upload to the report and on to a system."""

import re

from playwright.sync_api import expect

from relia_ui.paths import ROOT
from tests.browser.actions import click, fill
from tests.browser.harness import settle
from tests.browser.test_fit import estimate, upload


def test_an_accelerated_test_from_upload_to_report(visit, tmp_path):
    page = visit("/fit?data=own&dist=lognormal")
    upload(page, (ROOT / "data/life/device_a.csv").read_bytes().replace(b"celsius", b"Oven temp"))
    page.get_by_role("button", name="Analyse as an accelerated test").click()
    settle(page)
    page.get_by_role("button", name="Degrees Celsius").click()
    settle(page)
    expect(estimate(page, "Activation energy")).to_have_text("0.6279")
    fill(page, "Use level (°C)", "10")
    expect(page.locator(".relia-chart .relia-legend")).to_contain_text("Use level, 10 °C")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download report").click()
    download.value.save_as(saved := tmp_path / "report.html")
    settle(page)
    click(page, "To a system")
    expect(page.get_by_role("textbox", name="Model text")).to_have_value(
        re.compile(r"lognormal\(mu=12\.2641")
    )

    page.context.set_offline(True)
    page.goto(saved.as_uri())
    for said in ("At 10 °C, the B10 life is 60,540 hours", "0.6279", "10 °C is 30 °C below"):
        expect(page.locator(".first-page")).to_contain_text(said)
    expect(page.get_by_role("row").filter(has_text="164.1")).to_contain_text("80 °C")
    expect(page.locator("figure .plot-container")).to_have_count(4)
