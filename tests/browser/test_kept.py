"""What a user has entered outlasts a reload, and stays private to the tab."""

import json
import math
import random

from playwright.sync_api import expect

from relia_core.teaching.practice import draw_problem
from relia_ui.bundles import source
from tests.browser.actions import PHONE, click, fill, headline, open_from_menu, overflow, query
from tests.browser.harness import settle
from tests.browser.restarts import reload
from tests.browser.test_fit import FIVE, MESSY, estimate, upload

PAIR = "a = 0.9\nb = 0.8\nsystem = series(a, b)\n"
STORED = (
    "[...Object.keys(sessionStorage), ...Object.keys(localStorage)].filter(key => key.startsWith('relia'))"
)
NOTE_NAMES = """
window.names = new Set();
new MutationObserver(() => {
  for (const name of document.querySelectorAll(".relia-fit-reading b")) names.add(name.textContent);
}).observe(document, { subtree: true, childList: true });
"""


def model_text(page):
    return page.get_by_role("textbox", name="Model text")


def open_model(page, text):
    click(page, "Open and save")
    file = {"name": "plant.rbd", "mimeType": "text/plain", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(file)
    settle(page)
    expect(model_text(page)).to_have_value(text)
    page.keyboard.press("Escape")
    settle(page)


def other_tab(page, address):
    tab = page.context.new_page()
    tab.goto(address)
    settle(tab)
    return tab


def test_an_upload_comes_back_with_every_choice_in_its_own_tab_only_until_it_is_forgotten(visit):
    page = visit("/fit?dist=exponential")
    upload(page, MESSY)
    page.get_by_role("button", name="'1' means failed").click()
    settle(page)
    fill(page, "Line 6, Hours", "400")
    click(page, "Report")
    fill(page, "Title", "Spring trial")
    page.get_by_role("textbox", name="Comment").fill("Half a sente")
    page.add_init_script(NOTE_NAMES)
    reload(page)
    assert page.evaluate("[...names]") == ["pumps.csv"]  # no example stood in for it
    expect(page.get_by_role("textbox", name="Title")).to_have_value("Spring trial")
    expect(page.get_by_role("textbox", name="Comment")).to_have_value("Half a sente")
    click(page, "Answer")
    expect(estimate(page, "MTTF")).to_have_text("500")  # 2,000 hours on test, 4 failures

    second = other_tab(page, page.url)
    expect(second.get_by_role("alert")).to_contain_text("did not travel")
    second.once("dialog", lambda question: question.accept())
    with page.expect_navigation(url="**/fit"), second.expect_navigation(url="**/fit"):
        second.get_by_role("button", name="Forget my data").click()
    second.close()
    settle(page)
    expect(page.get_by_text("pumps.csv")).to_have_count(0)
    assert page.evaluate(STORED) == [] and "relia" not in page.evaluate("document.cookie")


def test_a_file_too_large_to_keep_says_so_at_once_and_gets_its_corrections_back(visit):
    page = visit("/fit?dist=exponential", **PHONE)
    page.evaluate("""() => {  // leave room for 210,000 characters, so that a small file is too large
      sessionStorage.setItem("room", " ".repeat(210000));
      for (let size = 2 ** 22, n = 0; size > 100; n++) {
        try { sessionStorage.setItem(`other ${n}`, " ".repeat(size)); } catch { size /= 2; }
      }
      sessionStorage.removeItem("room");
    }""")
    noise = random.Random(1)
    rows = [f"{hours},{noise.randbytes(500).hex()}" for hours in ["ten", *[30] * 299]]
    content = "\n".join(["hours,remark", *rows]).encode()
    upload(page, content)
    expect(page.get_by_text("too large for this browser to keep")).to_be_in_viewport()
    assert overflow(page)[1] == 0
    click(page, "OK")
    fill(page, "Line 2, hours", "330")
    reload(page)
    expect(page.get_by_role("alert")).to_contain_text("pumps.csv was too large")
    upload(page, content)
    expect(estimate(page, "MTTF")).to_have_text("31")


def test_a_model_from_a_file_outlasts_back_and_a_reload_and_a_link_does_not_destroy_it(visit):
    page = visit("/system?model=system+%3D+0.5")
    open_model(page, PAIR)
    fill(page, "Model text", PAIR.replace("0.8", "0.7"))
    page.go_back()
    settle(page)
    expect(model_text(page)).to_have_value("system = 0.5")
    reload(page)
    page.go_forward()
    settle(page)
    expect(headline(page)).to_contain_text("0.63")

    fill(page, "Model text", broken := PAIR.replace("a, b)", "a, b"))
    reload(page)
    expect(model_text(page)).to_have_value(broken)
    expect(headline(page)).to_contain_text("0.63")  # the last valid model
    model_text(page).fill(typing := PAIR + "c = 0.")
    page.goto(f"{page.url}?model=system+%3D+0.25")
    settle(page)
    expect(page.get_by_text("Undo brings back")).to_be_visible()
    expect(model_text(page)).to_have_value("system = 0.25")
    click(page, "Undo")
    expect(model_text(page)).to_have_value(typing)
    assert "model" not in query(page)  # it still has content from a file


def test_a_model_that_an_earlier_version_stored_opens_and_unusable_records_get_a_message(visit):
    page = visit("/glossary")
    old = json.dumps(["system = exponential(mean=1000)", "days", 500.0, True])
    page.evaluate("old => sessionStorage.setItem('relia-system-model', old)", old)
    page.goto(page.url.replace("glossary", "system"))
    settle(page)
    expect(headline(page)).to_contain_text(f"at 500 days is {math.exp(-0.5):.4f}")
    open_from_menu(page, "Fit")
    upload(page, FIVE)
    page.evaluate("""() => {
      const name = "relia-kept / fit/content.bytes";
      sessionStorage.setItem(name, sessionStorage.getItem(name).slice(0, -9));
      sessionStorage.setItem("relia-kept / system/state", 't{"version": 2}');
    }""")
    reload(page)
    expect(page.get_by_role("alert").first).to_contain_text("damaged")
    open_from_menu(page, "System")
    expect(page.get_by_role("alert").first).to_contain_text("newer version")


def test_practice_in_a_lesson_shows_in_a_later_tab_for_a_week(visit):
    page = visit("/learn?lesson=design-life&q1.seed=7")
    fill(
        page,
        page.locator(".st-key-answer-guaranteed-7 input").get_attribute("aria-label"),
        _answer("guaranteed"),
    )
    link = page.url.partition("learn")[0] + "practice?kinds=guaranteed,design_life&seed=7&problem=design_life"
    later = other_tab(page, link)
    expect(later.get_by_text("1 of 2 right")).to_be_visible()
    click(later, "Hint")
    later.get_by_role("textbox", name="Your answer").fill(_answer("design_life"))
    reload(later)
    expect(later.get_by_text("Hint.")).to_be_visible()
    click(later, "Check")
    expect(later.get_by_text("2 of 2 right")).to_be_visible()
    later.evaluate("localStorage.setItem('relia-practised /', Date.now() - 7.1 * 86400000)")
    reload(later)
    expect(later.get_by_text("0 of 2 right")).to_be_visible()
    later.close()


def _answer(kind):
    return f"{draw_problem(kind, 7).answer:.6g}"


def test_plain_http_keeps_eight_megabytes_and_a_closed_tab_is_forgotten_too(visitors):
    page = visitors.new_tab()
    page.route("**/*", lambda route: route.fulfill(content_type="text/html", body=""))
    page.goto("http://classroom.test/fit")  # answered by the line above
    page.add_script_tag(content=source("kept/script/shelf.js"))
    found = page.evaluate("""async () => {
      const noise = (size) => Uint8Array.from({ length: size }, () => 256 * Math.random());
      const shelf = new Shelf(), name = "fit/content.bytes", file = noise(8.5 * 2 ** 20);
      const kept = await shelf.put(name, file), back = await new Shelf().get(name);
      const same = back.length === file.length && back.every((byte, at) => byte === file[at]);
      localStorage.clear();  // as forgetting in another tab does
      return [isSecureContext, kept, same, new Shelf().names()];
    }""")
    assert found == [False, True, True, []]
