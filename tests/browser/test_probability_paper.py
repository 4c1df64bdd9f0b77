"""The two experiments in which a student works on Weibull paper directly."""

from playwright.sync_api import expect

from tests.browser.actions import query
from tests.browser.harness import settle


def test_a_line_is_dragged_and_then_compared_with_the_regression(visit):
    page = visit("/lab?experiment=by_hand&guess=skip")
    expect(page.locator(".relia-headline")).to_contain_text("β = 1.1.")
    box = page.locator('.relia-handle[data-drags="early"]').bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 120, y, steps=3)
    page.mouse.up()
    settle(page)
    assert 200 < float(query(page)["early"]) < 400
    expect(page.locator(".relia-headline")).not_to_contain_text("β = 1.1.")
    switch = page.get_by_role("checkbox", name="Show the regression")
    switch.check()
    settle(page)
    expect(page.locator(".relia-readouts")).to_contain_text("The regression's sum")
    assert query(page)["compare"] == "1"
    switch.uncheck()
    expect(page.locator(".relia-readouts")).not_to_contain_text("The regression's sum")


def test_the_labels_move_while_the_axes_bend(visit):
    page = visit("/lab?experiment=paper&guess=skip")
    label = page.locator(".xtick text", has_text="1,000")
    stretched, track = label.bounding_box()["x"], page.get_by_role("slider").first.bounding_box()
    y = track["y"] + track["height"] / 2
    page.mouse.move(track["x"] + track["width"] - 8, y)
    page.mouse.down()
    page.mouse.move(track["x"], y, steps=3)
    expect(page.locator(".relia-headline")).to_contain_text("ordinary axes")
    settle(page)
    assert label.bounding_box()["x"] < stretched - 100
