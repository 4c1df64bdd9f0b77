"""Direct editing on the System page, with a real pointer, keyboard and fingers."""

import re

from playwright.sync_api import expect

from tests.browser.actions import PHONE, click, headline, overflow, query
from tests.browser.harness import settle

THREE = "/system?model=a+%3D+0.9%0Ab+%3D+0.8%0Ac+%3D+0.7%0Asystem+%3D+series(a,+b,+c)"
PLANT = "\n".join(
    [
        *(f"part{n} = weibull(eta={9000 + n}, beta=1.5)" for n in range(40)),
        f"system = series({', '.join(f'parallel(part{n}, part{n + 1})' for n in range(0, 40, 2))})",
    ]
)


def named(page, label):
    return page.locator(f'.st-key-system-view [aria-label="{label}"]')


def middle(locator):
    locator.wait_for()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, source, target):
    """With the mouse, from one named thing to another, which shows only once the drag has begun."""
    page.locator(".relia-picture").first.hover(position={"x": 2, "y": 2})
    x, y = middle(named(page, source))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 10, y + 10)
    page.mouse.move(*middle(named(page, target)), steps=2)
    expect(page.locator(".relia-status")).to_have_text(target)
    page.mouse.up()
    settle(page)


def swipe(page, *paths):
    """With one finger along each path. A path is a function of how far the movement has gone, from 0 to 1."""
    touch = page.context.new_cdp_session(page)
    for step in range(7):
        points = [dict(zip("xy", path(step / 6), strict=True), id=n) for n, path in enumerate(paths)]
        touch.send(
            "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points}
        )
        page.evaluate("new Promise(requestAnimationFrame)")  # or a slow browser would merge the moves
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(page)


def assert_system(page, ending):
    """Once the page has settled, the model's text ends like this."""
    settle(page)
    expect(page.get_by_role("textbox", name="Model text")).to_have_value(
        re.compile(rf"{re.escape(ending)}\s*$")
    )


def assert_readout(page, label, value):
    settle(page)
    found = page.locator(".st-key-system-view .relia-readouts > div", has=page.get_by_text(label, exact=True))
    expect(found).to_have_text(re.compile(rf"{re.escape(label)}\s*{re.escape(value)}(?![\d,.])"))


def tap(page, label):
    """Tap a place for a drop, once it is on offer."""
    page.touchscreen.tap(*middle(named(page, label)))
    settle(page)


def start_afresh(page):
    click(page, "New")
    assert_system(page, "system = a")


def keys(page, *presses):
    for key in presses:
        page.keyboard.press(key)
    settle(page)


def test_a_bridge_is_drawn_in_five_actions_saved_and_reopened(visit):
    page, r = visit(THREE), 0.9
    start_afresh(page)
    for place, ending in (
        ("In series after a", "series(a, b)"),
        ("In parallel with the whole system", "c)"),
        ("In series after c", "series(c, d))"),
    ):
        drag(page, "Add a block: Fixed", place)
        assert_system(page, ending)
    drag(page, "Junction after a", "Junction after c")
    expected = f"{2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5:.5f}"
    assert_readout(page, "Reliability", expected)
    click(page, "Open and save")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the model (.rbd)").click()
    saved = {"name": "bridge.rbd", "mimeType": "text/plain", "buffer": download.value.path().read_bytes()}
    page = visit(THREE)
    click(page, "Open and save")
    page.locator("input[type=file]").set_input_files(saved)
    settle(page)
    expect(headline(page)).to_contain_text(expected)
    assert_system(page, "x -- y: e)")


def test_the_pointer_and_the_keys_move_delete_undo_and_zoom(visit):
    page = visit(THREE)
    drag(page, "Edit a", "In parallel with c")
    assert_system(page, "= series(b, parallel(c, a))")
    named(page, "Edit b").focus()
    keys(page, "m", "ArrowLeft", "Enter")
    assert_system(page, "= series(parallel(c, a), b)")
    expect(named(page, "Edit b")).to_be_focused()
    keys(page, "Delete")
    assert_readout(page, "Reliability", "0.97")
    keys(page, "Control+z", "Control+z", "Control+z")
    assert_system(page, "= series(a, b, c)")
    keys(page, "Control+Shift+z")
    assert_system(page, "= series(b, parallel(c, a))")

    named(page, "Add a block: Fixed").focus()
    keys(page, "Enter", "Enter")
    assert_system(page, "= series(d, b, parallel(c, a))")
    page.get_by_role("textbox", name="Name").focus()  # a text box keeps its keys
    keys(page, "End", "Delete", "Control+z")
    assert_system(page, "= series(d, b, parallel(c, a))")

    page.get_by_role("button", name="Cross-link").focus()
    keys(page, "Enter", "Enter", "ArrowRight", "Enter")
    assert_system(page, "= series(parallel(series(d, b), e), parallel(c, a))")

    picture, usual = page.locator(".relia-picture").first, page.locator(".relia-diagram").bounding_box()
    named(page, "Edit a").focus()
    keys(page, *"++++++")
    before, frame = picture.evaluate("p => p.scrollLeft"), picture.bounding_box()
    heights = [frame["y"] + down for down in range(5, round(frame["height"]), 20)]
    y = page.evaluate("all => all.find(y => document.elementFromPoint(200, y).matches('svg'))", heights)
    page.mouse.move(200, y)  # the background
    page.mouse.down()
    page.mouse.move(260, y, steps=2)
    page.mouse.up()
    assert picture.evaluate("p => p.scrollLeft") == before - 60
    page.get_by_role("button", name="Fit", exact=True).click()
    assert page.locator(".relia-diagram").bounding_box()["width"] == usual["width"]


def test_fingers_edit_and_zoom_and_still_scroll_the_page(visit):
    page = visit(THREE, **PHONE)
    named(page, "Add a block: Fixed").tap()
    tap(page, "In parallel with b")
    assert_system(page, "= series(a, parallel(b, d), c)")
    expect(named(page, "Edit d")).to_have_attribute("aria-current", "true")
    (x0, y0), (x1, y1) = middle(named(page, "Edit d")), middle(named(page, "Edit a"))
    swipe(page, lambda part: (x0 + part * (x1 - x0), y0 + part * (y1 - y0)))  # the selected block is dragged
    assert_system(page, "= series(parallel(a, d), b, c)")
    page.get_by_role("button", name="Cross-link").tap()
    expect(page.locator(".relia-status")).to_have_attribute("data-kind", "job")
    tap(page, "Junction after b")
    expect(page.locator(".relia-start")).to_be_attached()
    tap(page, "Junction out")
    assert_system(page, "= series(parallel(a, d), b, parallel(c, e))")
    assert overflow(page)[1] == 0

    usual, (x, y) = page.locator(".relia-diagram").bounding_box()["width"], middle(named(page, "Edit b"))
    swipe(page, lambda part: (x, y - 150 * part))  # any other block is not
    page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 50")
    named(page, "Edit b").evaluate("block => block.scrollIntoView({ block: 'center' })")
    x, y = middle(named(page, "Edit b"))
    swipe(page, lambda part: (x - 20 - 40 * part, y), lambda part: (x + 20 + 40 * part, y))
    page.wait_for_function(
        "least => document.querySelector('.relia-diagram').clientWidth > least", arg=1.5 * usual
    )
    assert_system(page, "= series(parallel(a, d), b, parallel(c, e))")


def test_the_text_marks_its_mistake_beside_the_answer_and_a_table_takes_a_paste(visit):
    page = visit(THREE, permissions=["clipboard-read", "clipboard-write"])
    text = page.get_by_role("textbox", name="Model text")
    text.fill(PLANT)
    keys(page, "Control+Enter")
    assert_readout(page, "Single points of failure", "none")
    text.fill(PLANT.replace("part1 = weibull", "part1 = wiebull"))
    keys(page, "Control+Enter")
    expect(page.locator('.relia-mistake[data-line="2"] mark')).to_have_text("wiebull")
    page.locator(".st-key-system-source-bar").evaluate("bar => bar.scrollIntoView({ block: 'start' })")
    expect(text).to_be_in_viewport(ratio=1)
    expect(page.locator(".relia-lines mark")).to_be_in_viewport()
    expect(page.get_by_text("Last valid reliability")).to_be_in_viewport()

    text.fill("# half a thought")
    page.get_by_role("button", name="Undo").evaluate(
        "button => button.click()"
    )  # a run, with no blur before it
    settle(page)
    expect(text).to_have_value("# half a thought")

    start_afresh(page)
    click(page, "Table of blocks")
    page.evaluate(
        "rows => navigator.clipboard.writeText(rows)", "Part\tQty\tMTBF\nfan\t2\t4000\npsu\t1\t2OOO\n"
    )
    page.get_by_label("Name of a new block").focus()
    keys(page, "Control+v")
    cell = page.get_by_label("Parameters of psu")
    expect(cell).to_have_attribute("aria-invalid", "true")
    expect(cell).to_have_value("mtbf=2OOO")
    cell.fill("mtbf=2000")
    keys(page, "Enter")
    assert_readout(page, "Mean time to failure (MTTF)", "1,000")  # 1 / (2 / 4000 + 1 / 2000)
    assert query(page)["model"].endswith("system = series(2 * fan, psu)\n")
