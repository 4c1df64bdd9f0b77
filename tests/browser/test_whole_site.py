"""What holds on every page. The `visit` fixture also fails a test if any request leaves the machine."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import overflow
from tests.browser.harness import free_port, serve

HEADINGS = {
    "/": "Relia",
    "/learn": "The reliability functions",
    "/explorer": "Distribution explorer",
    "/memoryless": "The memoryless property",
    "/fit": "Fit life data",
    "/system": "System reliability",
    "/plan": "Plan a test",
    "/lab": "Lab",
    "/examples": "Worked examples",
    "/practice": "Practice",
    "/glossary": "Glossary",
}
VIEWS = [
    *HEADINGS,
    "/learn?p1.guess=skip",
    "/lab?guess=skip",
    "/fit?tab=compare",
    "/system?tab=importance",
    "/examples?example=C&step=all",
]


@pytest.fixture(scope="module")
def port():
    """One for all the fresh servers, since a browser keeps its compiled scripts by address."""
    return free_port()


@pytest.mark.parametrize("route", HEADINGS)
def test_a_route_opens_directly_on_a_fresh_server_and_fits_a_phone(visit, port, route):
    with serve(port=port) as fresh:
        page = visit(fresh.url + route, viewport={"width": 390, "height": 800})
        expect(page.get_by_role("heading", level=1)).to_have_text(HEADINGS[route])
        expect(page.get_by_test_id("stAlert")).to_have_count(0)
        assert overflow(page)[1] == 0
        assert "Traceback" not in fresh.log.read_text()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(visit, visitors, theme):
    serious = []
    for path in VIEWS:
        page = visit(path, color_scheme=theme)
        found = Axe().run(page, context='[data-testid="stMain"]').response["violations"]
        serious += [
            f"{path}: {rule['id']}: {node['html'][:160]}: {node['failureSummary'][-220:]}"
            for rule in found
            if rule["impact"] in ("serious", "critical")
            for node in rule["nodes"][:2]
        ]
        visitors.leave()
    assert not serious, "\n".join(serious)


def test_the_drag_route_answers_only_an_open_view(visit, server):
    post = visit("/").request.post
    bodies = [b" ", b"[]", b'{"token": "unknown", "texts": {}}', b"x" * 20_000]
    assert [post(f"{server.url}/relia/frame", data=body).status for body in bodies] == [404, 404, 404, 413]
