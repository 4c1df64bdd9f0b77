"""A student's work through `relia --workers`, under a path, inside another site's frame."""

import sys

import pytest
from playwright.sync_api import expect

from tests.browser.actions import click
from tests.browser.harness import LECTURE_SCREEN, serve, settle
from tests.browser.settling import watch


@pytest.fixture(scope="module")
def hall():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "re101")
        with serve(
            [sys.executable, "-m", "relia_ui.cli", "--workers=2", "--no-browser", "--port={port}"]
        ) as up:
            yield up


@pytest.fixture
def course_site(hall, tmp_path):
    """To a browser, localhost is another site than 127.0.0.1."""
    frame = '<iframe name="{0}" src="{1}/re101/{0}" width="1300" height="720"></iframe>'
    (tmp_path / "index.html").write_text(
        "".join(frame.format(route, hall.url) for route in ("explorer", "fit"))
    )
    with serve([sys.executable, "-m", "http.server", "--bind=127.0.0.1", "{port}"], tmp_path) as site:
        yield site.url.replace("127.0.0.1", "localhost")


def test_drags_uploads_and_downloads_need_no_cookie(browser, course_site):
    """The two frames get a worker each."""
    with browser.new_context(viewport=LECTURE_SCREEN, reduced_motion="reduce") as context:
        page, refused, sent = context.new_page(), [], []
        page.on(
            "response",
            lambda reply: reply.status >= 400 and "/re101/" in reply.url and refused.append(reply.url),
        )
        page.on("request", lambda request: sent.append(request.url))
        watch(page)
        page.goto(course_site)
        explorer, fit = page.frame("explorer"), page.frame("fit")

        settle(explorer)
        line = explorer.locator(".js-line").first
        drawn = line.get_attribute("d")
        box = explorer.get_by_role("slider", name="Characteristic life").bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"] * 0.6, box["y"] + box["height"] / 2)
        expect(line).not_to_have_attribute("d", drawn)
        page.mouse.up()
        assert any("/re101/relia/frame?worker=w" in url for url in sent)

        fit.frame_element().scroll_into_view_if_needed()
        settle(fit)
        times = {"name": "pumps.csv", "mimeType": "text/csv", "buffer": b"hours\n10\n20\n30\n40\n50\n"}
        fit.locator("input[type=file]").set_input_files(times)
        expect(fit.get_by_role("cell", name="2.294").first).to_be_visible()
        settle(fit)
        click(fit, "Report")
        with page.expect_download() as download:
            fit.get_by_role("button", name="Download report").click()
        assert "pumps.csv" in download.value.path().read_text(encoding="utf-8")

        fit.goto(fit.url)  # a new session, on whichever worker is free, gets the file back from the browser
        settle(fit)
        expect(fit.get_by_role("cell", name="2.294").first).to_be_visible()
        assert not refused
