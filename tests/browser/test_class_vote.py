"""A lecture with a class vote: one presenter and three phones."""

import io
import re
from urllib.parse import urlsplit

import pytest
import zxingcpp
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from relia_core.teaching.lab import EXPERIMENTS
from tests.browser.actions import PHONE, overflow, query
from tests.browser.harness import settle

SCREENS = [{"width": 1366, "height": 650}, {"width": 1024, "height": 768}]
SPILL = """() => Math.max(...[...document.querySelectorAll(".relia-vote-board, .relia-vote-main, .relia-vote-join")]
  .flatMap((box) => [box.scrollHeight - box.clientHeight, box.scrollWidth - box.clientWidth]))"""
SECRET = "() => Object.entries(localStorage).find(([name]) => name.startsWith('relia-vote-secret'))[1]"


@pytest.fixture
def phone(browser, server):
    """Open a path on a new phone. All that the phones send and fetch is noted in `phone.traffic`."""
    contexts, faults = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(**PHONE, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda request: open_page.traffic.append((request.url, request.post_data or "")))
        page.goto(server.url + path)
        return page

    open_page.traffic = []
    yield open_page
    for context in contexts:
        context.close()
    assert not faults


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose(page, letter):
    page.locator(".options button").nth(ord(letter) - ord("A")).click()
    expect(page.get_by_role("status")).to_contain_text(f"Your vote for {letter} is counted")


def assert_board_fits(page):
    for screen in SCREENS:
        page.set_viewport_size(screen)
        page.wait_for_function(f"({SPILL})() === 0")


def assert_accessible(page, part=None):
    assert not [found["id"] for found in Axe().run(page, part).response["violations"]]


def scan(page):
    """Read the screen at a fifth of its size, as a camera at the back of the hall sees it."""
    (found,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.screenshot())).reduce(5))
    return urlsplit(found.text)


def test_a_lecture_of_two_questions(visit, phone, server):
    presenter = visit("/memoryless?item=bearing&present=1")
    board, count = presenter.get_by_role("dialog"), presenter.locator(".relia-vote-count")
    press(presenter, "Class vote")
    expect(board).to_contain_text("relia --host 0.0.0.0")
    expect(board.get_by_role("img")).to_have_count(0)
    assert_board_fits(presenter)
    board.get_by_label("Address for phones").fill("http://hall.test:8501")
    press(presenter, "Use it")
    expect(board.get_by_role("img")).to_be_visible()
    assert_board_fits(presenter)
    link, code = scan(presenter), presenter.locator(".relia-vote-code b").inner_text()
    assert link[:3] == ("http", "hall.test:8501", "/vote")

    ann, ben, cat = (
        phone(f"/vote?{link.query}"),
        phone(f"/vote/?{link.query}", color_scheme="dark"),
        phone("/vote"),
    )
    for typed, said in (("12", "A code has 6 digits"), (code, "")):
        cat.get_by_label("Type the code on the screen").fill(typed)
        press(cat, "Join")
        expect(cat.locator("[role=alert]")).to_have_text(re.compile(f"^{said}" if said else "^$"))
    labels = presenter.locator(".relia-vote-option > span").all_inner_texts()
    right, wrong = ("ABC"[labels.index(label)] for label in ("Worse than new", "Better than new"))
    for page, letter in ((ann, wrong), (ann, right), (ben, wrong), (cat, wrong)):
        choose(page, letter)
    cat.reload()
    expect(cat.get_by_role("button", pressed=True)).to_contain_text("Better than new")
    expect(count).to_have_text("3 votes 3 phones joined")
    expect(board).not_to_contain_text("%")
    assert_accessible(presenter, ".relia-vote-board")
    assert_accessible(ann)

    presenter.keyboard.press("PageDown")
    bars = presenter.locator(".relia-vote-option", has_text="Worse than new").locator(
        ".relia-vote-bars > div"
    )
    expect(bars).to_have_text(["33% (1)"])
    expect(ben.get_by_role("status")).to_have_text(f"The vote is closed. You chose {wrong}.")
    presenter.keyboard.press("PageUp")
    expect(ben.get_by_role("status")).to_contain_text("Second vote")
    cat.context.set_offline(True)
    cat.locator(".options button", has_text="Better than new").click()
    expect(cat.get_by_role("alert")).to_contain_text("cannot be reached")
    cat.context.set_offline(False)
    choose(ann, right)
    choose(ben, right)

    presenter.reload()
    settle(presenter)
    press(presenter, "Class vote: 3 votes")
    press(presenter, "Show the bars")
    expect(bars).to_have_text(["33% (1)", "67% (2)"])
    assert_board_fits(presenter)
    expect(ann.locator(".right")).to_have_count(0)
    presenter.keyboard.press("PageDown")
    expect(ben.get_by_role("status")).to_contain_text(f"You were right. The answer is {right}.")
    settle(presenter)
    expect(cat.get_by_role("status")).to_contain_text(f"You chose {wrong}. The answer is {right}.")
    expect(presenter.get_by_role("button", name="Class: 33% → 67% right")).to_be_visible()
    assert query(presenter) == {"item": "bearing", "guess": "skip", "present": "1"}
    assert overflow(presenter) == (0, 0)
    assert_accessible(ben)

    presenter.goto(f"{server.url}/lab?present=1")
    settle(presenter)
    expect(presenter.locator(".relia-vote > [data-clicker=forward]")).to_be_visible()
    presenter.keyboard.press("PageDown")
    expect(presenter.locator(".relia-vote-code b")).to_have_text(code)
    expect(ann.get_by_role("heading", level=2)).to_have_text(EXPERIMENTS["scaling"].question)
    expect(ann.get_by_role("button", pressed=True)).to_have_count(0)
    secret = presenter.evaluate(SECRET)
    assert len(secret) > 40 and secret not in repr([phone.traffic, link, presenter.url])
    assert {urlsplit(url).path for url, _ in phone.traffic} == {"/vote", "/vote/", "/relia/vote/phone"}
    for name in ("Close the vote", "End voting"):
        press(presenter, name)
    expect(board).to_contain_text("Press again to end")
    press(presenter, "End voting")
    expect(ann.get_by_role("alert")).to_contain_text("That class vote has ended")


def test_a_question_is_text_on_a_phone_under_a_prefix(phone, browser, server):
    question, options = "Is <img src=x onerror=alert(1)> **bold**?", ["<b>Yes</b>", "$x$ &amp; </script>"]
    with browser.new_context() as presenter:
        asked = {"action": "open", "question": question, "options": options}
        room = presenter.request.post(f"{server.url}/a/b/relia/vote/presenter", data=asked).json()
    page = phone(f"/a/b/vote?room={room['ticket']}")
    expect(page.get_by_role("heading", level=2)).to_have_text(question)
    expect(page.locator(".options span")).to_have_text(options)
    choose(page, "B")
    assert all(url.startswith(f"{server.url}/a/b/") for url, _ in phone.traffic)
