"""Each `data-testid` of Streamlit's and class of Plotly's that Relia's styles and scripts rely on is still there."""

import re
from importlib.resources import files

import pytest

from relia_ui.internals.selectors import SELECTORS
from tests.browser.actions import PHONE, click
from tests.browser.harness import settle

_SELDOM = ["spinner", "spinner-icon", "heading-link"]  # during a long run, and on a lesson's subheadings
_FOUND = "(all) => all.filter((selector) => document.querySelector(selector))"


@pytest.fixture(scope="module")
def seen(browser, server):
    """The selectors that match on a phone, in a lesson, beside a notice and with a menu open."""
    found, wanted = set(), list(SELECTORS.values())
    with browser.new_context(**PHONE, reduced_motion="reduce") as context:
        page = context.new_page()
        for path in (
            "/learn?lesson=exponential",
            "/fit?dist=nonsense",
            "/practice?tab=class&lessons=2",
            "/explorer",
        ):
            page.goto(server.url + path)
            settle(page)
            found.update(page.evaluate(_FOUND, wanted))
        click(page, "Options")
        found.update(page.evaluate(_FOUND, wanted))
        yield found, page


@pytest.mark.parametrize("name", [name for name in SELECTORS if name not in _SELDOM])
def test_the_selector_still_matches(seen, name):
    assert SELECTORS[name] in seen[0], f"Nothing matches {SELECTORS[name]}. Mend :--{name} in selectors.py."


@pytest.mark.parametrize("name", _SELDOM)
def test_what_seldom_shows_is_still_named_in_streamlits_scripts(name):
    test_id = re.escape(SELECTORS[name].strip("]").partition("=")[2]).encode()
    scripts = (files("streamlit") / "static" / "static" / "js").iterdir()
    assert any(re.search(rb"\b" + test_id + rb"\b", each.read_bytes()) for each in scripts)


def test_a_container_wraps_each_of_its_children_once(seen):
    """Rules such as `.st-key-heading > * > *` count on it."""
    wrapped = f".st-key-heading > * > :is({SELECTORS['column']}, {SELECTORS['row']}) > {SELECTORS['element']}"
    assert seen[1].locator(wrapped).count()


def test_it_is_the_main_part_that_scrolls(seen):
    assert seen[1].locator(SELECTORS["main"]).evaluate("main => getComputedStyle(main).overflowY") == "auto"
