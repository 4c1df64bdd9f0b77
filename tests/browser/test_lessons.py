"""A lesson in a browser: read, given as a lecture, and written by someone who means harm."""

import sys
from base64 import b64decode

import pytest
from playwright.sync_api import expect

from tests.browser.actions import click, overflow, query
from tests.browser.harness import serve, settle
from tests.lessons.samples import HEAD, hostile

FAR = "http://far.invalid"  # never looked up: the test stops any request for it inside the browser
LONG = "A sentence that goes on for a while, as a lecturer's may. " * 45
LECTURE = f"""{HEAD}{LONG}

## Second

::: reveal Why?
Because.
:::

::: predict
Which?

- [x] This
- [ ] That

```view explorer weibull
charts: hazard
```
:::

```view system
a = 0.9
system = parallel(a, 0.8)
```
"""


@pytest.fixture(scope="module")
def theirs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    words = f"![x]({FAR}/s.png) <img src={FAR}/t.png>"
    files = {
        "course.toml": f'relia-course = 1\ntitle = "{words}"\nabout = "{words}"\n'
        f'[models.m]\ntitle = "{words}"\nabout = "{words}"\n'
        f'[data.d]\ntitle = "{words}"\nabout = "{words}"\nsource = "{words}"\nunit = "![]({FAR})"',
        "models/m.rbd": "system = 0.9",
        "data/d.csv": "hours\n1\n2\n4\n",
        "lessons/90-lecture.md": LECTURE,
        "lessons/91-hostile.md": HEAD.replace("Trial", f"{words}\nquestion: {words}")
        + "\n\n".join([*hostile(FAR), "```view fit d\n```", "The end."]),
    }
    for path, text in files.items():
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_text(text, encoding="utf-8")
    with serve(
        [sys.executable, "-m", "relia_ui.cli", "--no-browser", "--port={port}", f"--course={folder}"]
    ) as up:
        yield up.url
        assert "Traceback" not in up.log.read_text()


def test_a_hostile_course_runs_nothing_and_calls_nobody(browser, theirs):
    with browser.new_context(reduced_motion="reduce") as context:
        called, page = [], context.new_page()
        context.route(
            lambda url: not url.startswith(theirs),
            lambda route: (called.append(route.request.url), route.abort()),
        )
        for path in ("/", "/system?example=m", "/fit?example=d", "/learn?lesson=hostile"):
            page.goto(theirs + path)
            settle(page)
        expect(page.get_by_text("The end.")).to_be_visible()
        lesson = page.locator('[class*="st-key-lesson-column"]')
        expect(lesson).to_contain_text("red[red]")
        expect(
            lesson.locator("img, iframe, script, image, .stMarkdownColoredText, .stMarkdownBadge")
        ).to_have_count(0)
        addresses = lesson.locator("a[href]").evaluate_all("all => all.map(a => a.protocol)")
        assert set(addresses) == {"http:"} and not called and page.evaluate("window.hacked") is None


def test_a_clicker_steps_through_a_lecture_that_fits_the_screen(visit, theirs):
    page = visit(f"{theirs}/learn?lesson=lecture&present=1", viewport={"width": 1366, "height": 650})
    places = [("1", None), ("2", None), ("3", None), ("4", None), ("4", "skip"), ("5", None)]
    for key, visited in (("PageDown", places[1:]), ("PageUp", places[-2::-1])):
        assert overflow(page) == (0, 0)
        for place in visited:
            page.keyboard.press(key)
            settle(page)
            assert (query(page).get("slide", "1"), query(page).get("p1.guess")) == place
            expect(page.get_by_text("Because.")).to_have_count(int(place[0] == "3"))
            assert overflow(page) == (0, 0)
    page.set_viewport_size({"width": 1024, "height": 768})
    settle(page)
    assert overflow(page) == (0, 0)


def test_a_part_runs_by_itself_and_the_next_lesson_opens_at_its_top(visit, theirs):
    page = visit(f"{theirs}/learn?lesson=lecture")
    sent = []
    (session := page.context.new_cdp_session(page)).on(
        "Network.webSocketFrameReceived", lambda frame: sent.append(frame["response"]["payloadData"])
    )
    session.send("Network.enable")
    click(page, "That")
    page.locator(".relia-diagram:visible [data-pick]", has_text="0.9").last.click()
    settle(page)
    assert query(page) == {"lesson": "lecture", "p1.guess": "b", "v2.failed": "a"}
    assert sent and not any(b"goes on for a while" in b64decode(frame) for frame in sent)
    page.get_by_role("link", name="Previous:").click()
    settle(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    assert "p1.guess" not in query(page) and query(page)["lesson"] != "lecture"
    expect(page.locator(".katex-error")).to_have_count(0)
