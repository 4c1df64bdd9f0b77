"""Browser tests never skip: with no Chromium, they fail."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import LECTURE_SCREEN, chromium, serve, settle
from tests.browser.settling import watch
from tests.browser.visitors import SHARED_PROCESS, Visitors

expect.set_options(timeout=30_000)
_STILL = {"viewport": LECTURE_SCREEN, "reduced_motion": "reduce"}  # only the tests of motion wait for it


@pytest.fixture(scope="session")
def server():
    with serve() as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with chromium(*SHARED_PROCESS) as running:
        yield running


@pytest.fixture(scope="session")
def visitors(browser):
    return Visitors(browser)


@pytest.fixture
def visit(visitors, server):
    """Open a path as a new visitor. Any script error, traceback or outside request then fails the test."""
    faults, logged = [], len(server.log.read_text())

    def open_page(path, **options):
        page = visitors.new_tab(**{**_STILL, **options})
        watch(page)
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: faults.append(error.stack))
        local = ("http://127.0.0.1:", "data:", "blob:", "file:")
        page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
        page.goto(path if "://" in path.partition("?")[0] else server.url + path)
        settle(page)
        return page

    yield open_page
    visitors.leave()
    assert not faults
    assert "Traceback" not in server.log.read_text()[logged:]
