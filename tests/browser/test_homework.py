"""The class tab's downloads, and the sheets in print."""

import io
import re

from pypdf import PdfReader

from tests.browser.actions import click
from tests.browser.harness import settle
from tests.homework.readers import CanvasPackage


def download(page, name):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=f"Download the {name}").click()
    settle(page)
    return waiting.value.path().read_bytes()


def test_sheets_match_a_key_that_is_downloaded_after_a_reload(visit):
    page = visit("/practice?tab=class&kinds=paper_life,diagram,life_table,km_plot")
    click(page, "Practice link")
    assert page.get_by_text("This link works only on your own computer.").is_visible()
    click(page, "Canvas")
    assert [len(group) for group in CanvasPackage(download(page, "Canvas package")).groups] == [20] * 4
    click(page, "Sheets")
    sheets = download(page, "sheets").decode()
    page.reload()
    settle(page)
    key = download(page, "answer key").decode()
    assert re.search("secret=([0-9a-f]{32})", page.url)[1] in key

    paper = page.context.new_page()
    paper.set_content(sheets)
    assert paper.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 9
    letters = []
    for printed in PdfReader(io.BytesIO(paper.pdf())).pages:
        text = printed.extract_text()
        (letter,) = set(re.findall(r"\b([ABC])[1-4]\.", text))
        assert re.search(f"Version {letter}, code [0-9A-F]{{6}}", text)[0] in key
        letters.append(letter)
    assert letters == sorted(letters) and set(letters) == set("ABC")
