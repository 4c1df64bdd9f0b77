"""A student who changes the distribution goes on asking the same question."""

from playwright.sync_api import expect

from tests.browser.actions import click, query, type_value
from tests.browser.harness import settle

SHAPE, SCALE = "Shape β", "Characteristic life (scale) η"


def test_the_time_stays_while_it_is_on_the_axis_or_a_curve_is_pinned(visit):
    page = visit("/explorer")
    headline = page.locator(".relia-headline")
    type_value(page, SHAPE, "1")
    expect(headline).to_contain_text("800 hours with probability 0.4493")  # exp(-0.8)
    assert query(page) == {"beta": "1", "t": "800"}
    type_value(page, SCALE, "10")
    expect(headline).to_contain_text("to 7 hours")  # near the median, 10 ln 2
    assert query(page) == {"beta": "1", "eta": "10"}
    click(page, "Pin to compare")
    type_value(page, SCALE, "7000")
    expect(headline).to_contain_text("to 7 hours with probability 0.999")
    page.reload()
    settle(page)
    expect(headline).to_contain_text("to 7 hours with probability 0.999")
