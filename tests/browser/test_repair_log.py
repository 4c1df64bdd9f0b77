"""A maintenance log, from its upload to a printed report."""

from playwright.sync_api import expect

from tests.browser.actions import click, fill
from tests.browser.test_fit import upload
from tests.browser.test_report import download_report, printed
from tests.pages.test_fit_repairs import LOG


def test_a_maintenance_log_goes_from_upload_to_report(visit, tmp_path):
    page = visit("/fit")
    upload(page, LOG.encode())
    click(page, "Analyse the repair history")
    expect(page.get_by_text("Steady: no evidence of a trend.")).to_be_in_viewport()
    expect(page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=0.9)
    fill(page, "Observed until (as of)", "2024-09-09 12:00")
    expect(page.get_by_role("cell", name="24.55")).to_be_visible()
    click(page, "Report")
    fill(page, "Title", "Press line")
    first, *rest = printed(page, download_report(page, tmp_path))
    for said in ("Press line", "Steady", "24.55", "A repair took 6 hours", "prediction bounds", "Checked by"):
        assert said in first
    assert "<b>Press</b> 1" in " ".join(rest) and "read_repair_data" in " ".join(rest)
