"""The System page in a real browser."""

from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser.actions import click, fill, headline, overflow, query, readouts
from tests.browser.harness import settle


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()
    settle(page)


def diagram(page):
    return page.locator(".relia-diagram")


def test_example_f_is_built_by_clicking_alone(visit):
    page = visit("/system")
    press(page, "New")
    fill(page, "Reliability", "0.99")
    for value in ("0.95", "0.96", "0.95", "0.82"):
        press(page, "Add in series")
        fill(page, "Reliability", value)
    press(page, "Edit c")
    for value in ("0.92", "0.85"):
        press(page, "Add in parallel")
        fill(page, "Reliability", value)
    press(page, "Edit b")
    press(page, "Make redundant")
    click(page, "A copy in parallel")
    expect(headline(page)).to_have_text("The system's reliability is 0.7689. The weakest block is e.")
    assert readouts(visit(page.url))["Reliability"] == "0.7689"
    press(page, "Undo")
    expect(headline(page)).to_contain_text("0.7323")  # 0.768913 × 0.95 / 0.9975


def test_a_value_that_is_typed_but_not_entered_survives_the_next_click(visit):
    page = visit("/system?example=series_parallel")
    press(page, "Edit e")
    expect(page.get_by_role("textbox", name="Name")).to_have_value("e")
    page.get_by_role("textbox", name="Reliability", exact=True).fill("0.5")
    page.get_by_role("button", name="Edit a", exact=True).hover()
    before = headline(page).inner_text()
    page.mouse.down()  # which hands in the value, so that a new diagram arrives in the middle of the click
    expect(headline(page)).not_to_have_text(before)
    page.mouse.up()
    settle(page)
    expect(page.get_by_role("textbox", name="Name")).to_have_value("a")
    page.get_by_role("textbox", name="Reliability", exact=True).fill("0.6")
    press(page, "Add in parallel")
    expect(headline(page)).to_contain_text("0.3978")  # 0.84 × 0.9975 × 0.99952 × 0.95 × 0.5


def test_a_mistyped_model_keeps_its_text_and_the_last_good_picture(visit):
    page = visit("/system?example=bridge")
    picture, typed = diagram(page).text_content(), "pump = 0.9\nsystem = series(pump, pmup)"
    fill(page, "Model text", typed)
    expect(page.get_by_test_id("stAlert")).to_contain_text("Line 2, column 23")
    expect(page.get_by_role("textbox", name="Model text")).to_have_value(typed)
    assert diagram(page).text_content() == picture


def test_failing_blocks_by_mouse_and_keyboard_on_a_projector(visit):
    page = visit("/system?example=bridge&present=1")
    press(page, "Fail a")
    page.get_by_role("button", name="Fail e").press("Enter")
    settle(page)
    expect(headline(page)).to_contain_text("a path still works. The reliability is 0.729")
    expect(page.get_by_role("button", name="Repair e")).to_be_focused()
    press(page, "Fail c")
    expect(headline(page)).to_contain_text("no path is left")
    expect(page.locator('[data-wires="lit"]')).to_have_count(0)
    assert (query(page)["failed"], overflow(page)) == ("a,c,e", (0, 0))


def test_the_diagram_follows_a_drag(visit):
    page = visit("/system?t=20")
    expect(headline(page)).to_contain_text("weakest block is supply")
    track = page.get_by_role("slider").first.bounding_box()
    page.mouse.move(track["x"] + 8, track["y"] + track["height"] / 2)
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] / 2, track["y"] + track["height"] / 2, steps=4)
    expect(headline(page)).to_contain_text("weakest part is pump (2 in standby)")
    expect(diagram(page)).not_to_contain_text("0.997176")  # a pump at 20 hours
    page.mouse.up()


def test_files_are_opened_and_saved(visit):
    page, model = visit("/system"), "# étage\nsystem = parallel(2 * 0.9)\n"
    click(page, "Open and save")
    page.locator("input[type=file]").set_input_files(
        {"name": "m.rbd", "mimeType": "text/plain", "buffer": model.encode("utf-16")}
    )
    settle(page)
    expect(headline(page)).to_contain_text("0.99")
    assert query(page) == {}  # what comes from a file goes into the link only on request
    saved = []
    for label in ("Save the model (.rbd)", "Export the diagram (.svg)", "Download a report (.html)"):
        with page.expect_download() as download:
            page.get_by_role("button", name=label).click()
        saved.append(download.value.path().read_text(encoding="utf-8"))
        settle(page)
    assert saved[0] == model
    assert "block 2" in "".join(ElementTree.fromstring(saved[1]).itertext())
    assert "reliability is 0.99" in saved[2]
    page.keyboard.press("Escape")
    click(page, "Share it by link")
    assert query(page) == {"model": model}
