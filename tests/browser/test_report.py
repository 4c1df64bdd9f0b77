"""The report, from the words typed on the page to printed sheets."""

import io

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.actions import click, fill
from tests.browser.test_fit import upload
from tests.fitting.explain.test_cautions import FILES


def download_report(page, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download report").click()
    download.value.save_as(saved := folder / download.value.suggested_filename)
    return saved


def printed(page, saved):
    """The text of each sheet."""
    page.goto(saved.as_uri())
    expect(page.locator("figure .plot-container")).to_have_count(page.locator("[data-figure]").count())
    sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    return [" ".join(sheet.extract_text().split()) for sheet in sheets]


def test_a_plain_fit_prints_on_four_sheets_with_the_words_typed_last(visit, tmp_path):
    rows = "".join(f"P-{row},{round(900 * (row / 20) ** 0.5)},{'FFS'[row % 3]}\n" for row in range(1, 61))
    page = visit("/fit")
    upload(page, f"asset,hours,status\n{rows}P-61,n/k,F\n".encode())
    click(page, "Leave out line 62")
    click(page, "Report")
    fill(page, "Title", "Pumps, <i>2026</i>")
    fill(page, "Why was line 62 left out?", "The meter was broken")
    page.get_by_role("textbox", name="Author").fill("Plant engineering")  # the click itself ends this edit
    first, *rest = printed(page, download_report(page, tmp_path))
    for said in ("Pumps, <i>2026</i>", "By Plant engineering", "Wear-out", "Checked by", "Page 1 of 4"):
        assert said in first
    assert "P-60" in " ".join(rest) and "The meter was broken." in rest[-1]


def test_cautions_and_a_long_comment_still_leave_one_first_sheet(visit, tmp_path):
    page = visit("/fit")
    upload(page, (FILES / "bathtub.csv").read_bytes())
    click(page, "Report")
    fill(page, "Comment", "\n".join(f"Remark {number}." for number in range(18)))
    first = printed(page, download_report(page, tmp_path))[0]
    assert "Remark 17." in first and "Caution." in first and "Checked by" in first
