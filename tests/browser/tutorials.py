"""Each tutorial's steps, taken in a browser. `python -m tests.browser.tutorials` remakes the pictures."""

import io
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect

from tests.browser.actions import PHONE, click, fill, open_from_menu, type_value
from tests.browser.harness import ROOT, chromium, serve, settle

FOLDER = ROOT / "docs" / "tutorials"
SCREEN = {"width": 1200, "height": 1000}
_PALETTE = 128  # colours, which keeps a picture to a few tens of kilobytes
_ABOVE, _BELOW = 7, 16  # pixels of margin


@dataclass
class Reader:
    """Someone who follows a tutorial, and remembers all that the screen has said."""

    page: Page
    takes_pictures: bool = False
    seen: list[str] = field(default_factory=list)
    pictures: list[str] = field(default_factory=list)

    def __post_init__(self):
        self.look()

    def look(self):
        self.seen.append(self.page.locator("body").inner_text())

    def do(self, action, *arguments):
        action(self.page, *arguments)
        self.look()

    def read(self, words):
        """Wait for the words that show a step to be done."""
        expect(self.page.locator("body")).to_contain_text(words, use_inner_text=True, timeout=60_000)
        self.do(settle)

    def fill(self, label, text):
        self.do(fill, label, text)
        self.seen.append(text)

    def click(self, *labels):
        for label in labels:
            self.do(click, label)

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).first.click()
        settle(self.page)
        return Path(download.value.path()).read_text("utf-8")

    def picture(self, name, top, bottom):
        """The strip of the screen from one element down to another."""
        self.pictures.append(name)
        if self.takes_pictures:
            self.page.mouse.move(0, 0)
            first, last = top.first.bounding_box(), bottom.last.bounding_box()
            _save(self.page, name, first["y"] - _ABOVE, last["y"] + last["height"] + _BELOW)


def _save(page, name, top, bottom):
    screen = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    strip = screen.crop((0, max(0, top), screen.width, min(bottom, screen.height)))
    few_colours = strip.quantize(_PALETTE, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    few_colours.save(FOLDER / "pictures" / f"{name}.png", optimize=True)


def student(reader):
    page = reader.page
    text, view = page.get_by_text, page.locator(".relia-live")
    reader.do(open_from_menu, "Memoryless")
    reader.read("of new fuses last")
    reader.picture("student-predict", page.locator("h1"), view)
    reader.click("Worse than new")
    reader.read("the used fuse lasts")
    reader.picture("student-answer", text("Fuses in this circuit"), view)
    reader.click("Candle")
    reader.read("of new candles last")
    reader.click("Worse than new")
    reader.read("the used candle lasts")

    reader.do(open_from_menu, "Explorer")
    reader.do(type_value, "Shape β", "1")
    reader.read("105.4")
    reader.click("Pin to compare")
    reader.read("Unpin all")
    reader.do(type_value, "Shape β", "3")
    reader.read("β = 3")
    reader.picture("student-explorer", page.locator("h1"), view)
    reader.do(type_value, "Shape β", "0.5")
    reader.read("β = 0.5")

    reader.do(open_from_menu, "Course", "Practice")
    reader.fill("Your answer (probability)", "0.318")
    reader.click("Check")
    reader.read("That is the probability of failing")
    reader.picture("student-practice", page.locator("h1"), text("0 of 20 right"))
    reader.fill("Your answer (probability)", "exp(-2300/6000)")
    reader.click("Check")
    reader.read("That is right")


def _vote(presenter, options):
    """One phone for each option given, which joins by the code on the board."""
    code = presenter.locator(".relia-vote-code b").inner_text()
    for option in options:
        with presenter.context.browser.new_context(**PHONE) as context:
            phone = context.new_page()
            phone.goto(presenter.url.partition("/learn")[0] + "/vote")
            phone.get_by_label("Type the code on the screen").fill(code)
            phone.get_by_role("button", name="Join", exact=True).click()
            phone.get_by_role("button", name=option).click()
            expect(phone.get_by_role("status")).to_contain_text("is counted")
    expect(presenter.locator(".relia-vote-count")).to_contain_text(f"{len(options)} votes")


def instructor(reader):
    page = reader.page
    page.set_viewport_size({**SCREEN, "height": 675})
    text, board = page.get_by_text, page.get_by_role("dialog")
    reader.click("2. The exponential distribution and the MTTF")
    reader.read("Lesson 2 of")
    reader.click("Presenter")
    for slide in (1, 2):
        reader.read(f"{slide} / ")
        page.keyboard.press("PageDown")
    reader.read("Six typical fuses")
    reader.picture("instructor-slide", page.locator("h1"), page.locator(".relia-live"))

    reader.click("Class vote")
    board.get_by_label("Address for phones").fill("https://example.edu/relia")
    reader.click("Use it")
    reader.do(_vote, ["Half of each", "About 37% of each", "Half of each"])
    reader.click("Show the bars")
    reader.read("Vote again")
    reader.picture("instructor-vote", board, board)
    reader.click("Reveal the answer")
    reader.read("Whatever the MTTF")
    reader.picture("instructor-answer", page.locator("h1"), page.locator(".relia-live"))

    reader.click("Presenter")
    reader.do(open_from_menu, "Home")
    reader.click("Set problems for a class")
    page.get_by_role("combobox", name="Lessons").click()
    page.get_by_role("option", name="2. The exponential distribution").click()
    page.keyboard.press("Escape")
    reader.read("See the 5 problems")
    reader.click("Moodle")
    reader.read("Download the Moodle file")
    reader.picture("instructor-homework", page.locator("h1"), text("Bookmark the address"))
    bank = reader.download("Download the Moodle file")
    questions = bank.count('<question type="numerical">')
    reader.seen.append(f"{questions} questions")


def engineer(reader):
    page = reader.page
    text, chart = page.get_by_text, page.get_by_role("figure")
    reader.do(open_from_menu, "Fit")
    page.locator("input[type=file]").first.set_input_files(ROOT / "data" / "life" / "shock_absorbers.csv")
    reader.read("shock_absorbers.csv ·")
    reader.picture("engineer-answer", text("Times are in the"), chart)

    tabs = page.get_by_role("radiogroup", name="Tab")
    reader.click("Checks", "Other distributions")
    reader.read("The data cannot tell")
    reader.picture("engineer-compare", tabs, page.get_by_role("table").first)
    reader.click("Predictions", "When to replace")
    reader.fill("Cost of a planned replacement", "200")
    reader.fill("Cost of a failure, with the new part", "1500")
    reader.read("Replace each unit at 12,050")
    reader.picture("engineer-replace", tabs, text("would fail before they are due"))

    reader.click("Report")
    reader.fill("Title", "Shock absorber replacement")
    report = reader.download("Download report")
    page.set_viewport_size({"width": 800, "height": 1100})
    page.goto("about:blank")
    page.set_content(report)
    page.locator(".main-svg").first.wait_for()
    reader.look()
    reader.picture("engineer-report", page.locator("h1"), text("Replace each unit at").first)


TUTORIALS = {"student": student, "instructor": instructor, "engineer": engineer}

if __name__ == "__main__":
    with serve() as server, chromium() as browser:
        for follow in TUTORIALS.values():
            page = browser.new_page(viewport=SCREEN, reduced_motion="reduce")
            page.goto(server.url)
            settle(page)
            follow(Reader(page, takes_pictures=True))
