"""Clicking a point of a probability plot, to see its row or leave it out."""

import re

from playwright.sync_api import expect

from tests.browser.actions import PHONE, click, overflow, query, select
from tests.browser.harness import settle
from tests.browser.test_fit import estimate, upload

WITH_A_STRAY = b"hours,serial\n10,A\n20,B\n700,<b>C</b>\n30,D\n40,E\n50,F\n"


def point(page, index, mark=0):
    """The middle of a plotted point, on the screen."""
    marker = page.locator(".scatterlayer .trace:has(.point)").nth(mark).locator(".point").nth(index)
    marker.scroll_into_view_if_needed()
    box = marker.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def choose(page, index, mark=0):
    page.mouse.move(*point(page, index, mark))
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.click(*point(page, index, mark))
    settle(page)
    expect(page.locator(".st-key-picked").get_by_role("button", name="Close")).to_be_in_viewport()


def chosen(page):
    return page.get_by_role("group", name="The rows of the chosen point")


def script(page):
    click(page, "Report")
    return page.locator("code").inner_text()


def test_a_click_shows_a_row_which_can_be_left_out_and_put_back(visit):
    page = visit("/fit?data=own&level=0.95")
    upload(page, WITH_A_STRAY)
    before = estimate(page, "Shape β").inner_text()
    page.mouse.move(*point(page, 5))
    expect(page.locator(".hovertext")).to_contain_text("(line 4)")
    choose(page, 5)
    expect(chosen(page).get_by_role("cell")).to_have_text(["4", "700", "<b>C</b>"])
    page.locator(".st-key-picked").get_by_role("button", name="Leave out line 4").click()
    settle(page)
    expect(estimate(page, "Shape β")).to_have_text(re.compile(r"2\.29"))  # ReliaSoft's example is left
    expect(page.get_by_text("Line 4 is left out.")).to_be_visible()
    assert query(page)["level"] == "0.95"
    assert "exclude='4'" in script(page)
    click(page, "Put back line 4")
    expect(estimate(page, "Shape β")).to_have_text(before)


def test_one_value_of_a_list_is_left_out_by_keyboard(visit):
    page = visit("/fit")
    upload(page, b"10, 20, 700, 30, 40, 50\n")
    page.get_by_role("application").focus()
    for key in ("End", "ArrowLeft", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    settle(page)
    page.get_by_role("button", name="Leave out the failure at 700 (line 1)").press("Enter")
    settle(page)
    expect(estimate(page, "Shape β")).to_have_text(re.compile(r"2\.29"))
    assert "rows=[2]" in script(page)


def test_a_tap_on_a_phone_shows_each_tied_line_of_an_example(visit):
    page = visit("/fit?example=leukaemia_remission&tab=plot&dist=weibull", **PHONE)
    page.touchscreen.tap(*point(page, 0))
    settle(page)
    expect(chosen(page)).to_be_visible()
    assert overflow(page)[1] == 0
    buttons = page.locator(".st-key-picked").get_by_role("button", name="Leave out")
    expect(buttons).to_have_count(2)
    buttons.first.tap()
    settle(page)
    expect(page.get_by_text("is left out. That leaves 41 units")).to_be_visible()


def test_the_group_on_view_stays_when_its_first_line_is_left_out(visit):
    page = visit("/fit")
    upload(page, b"hours,group\n700,a\n15,b\n10,a\n20,a\n33,b\n30,a\n40,a\n50,a\n47,b\n")
    select(page, "Group", "a")
    choose(page, 5)
    page.locator(".st-key-picked").get_by_role("button", name="Leave out line 2").click()
    settle(page)
    expect(estimate(page, "Shape β")).to_have_text(re.compile(r"2\.29"))
    click(page, "Groups")
    choose(page, 1)
    expect(chosen(page).get_by_role("cell")).to_have_text(["6", "33", "b"])


def test_the_legend_of_six_groups_has_each_symbol_of_the_plot(visit):
    page = visit("/fit")
    rows = "".join(f"{(10 + group) * k},{'abcdef'[group]}\n" for group in range(6) for k in (1, 2, 4))
    upload(page, f"hours,group\n{rows}".encode())
    click(page, "Groups")
    shapes = "all => all.map(getComputedStyle).map(s => [s.borderRadius, s.clipPath, s.transform].join())"
    keys = page.locator(".relia-legend i").evaluate_all(shapes)
    drawn = page.locator(".scatterlayer .point:first-child").evaluate_all(
        "all => all.map(p => p.getAttribute('d'))"
    )
    assert [keys.index(key) for key in keys] == [drawn.index(path) for path in drawn] == [0, 1, 2, 3, 4, 0]


def test_failure_modes_have_bounds_and_go_to_a_system_in_series(visit):
    page = visit("/fit?data=own&dist=exponential")
    upload(page, b"hours,failure mode\n100,seal\n200,seal\n300,shaft\n400,seal\n")
    click(page, "Failure modes")
    mttf = page.get_by_role("group", name="All modes in series").get_by_role("row").filter(has_text="MTTF")
    expect(mttf.get_by_role("cell")).to_have_text(
        [re.compile(text) for text in ("MTTF", "250", "^109.8|^110", "^568.[78]|^569")]
    )
    click(page, "To a system")
    expect(page.get_by_role("textbox", name="Model text")).to_have_value(
        re.compile(r"series\(\w*seal, \w*shaft\)")
    )
