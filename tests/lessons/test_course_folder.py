"""An instructor's folder: making it, checking it and serving it."""

import os
import re
from urllib.parse import parse_qsl

import pytest

from relia_ui.cli import main
from relia_ui.learn.library import contents
from tests.lessons.samples import EVERY_VIEW, HEAD
from tests.pages.harness import alerts, assert_sound, follow_link, open_page, views, words

TIMES = "hours\n100\n200\n600\n"


def checked(folder, capsys):
    """The exit code, and each slip's message by its file and line."""
    code = main(["course", "check", str(folder)])
    lines = re.findall(rf"(?m)^{re.escape(str(folder))}/(.+?:\d+): (.*)", capsys.readouterr().err)
    return code, dict(lines)


def test_the_starter_folder_works_and_is_never_written_over(tmp_path, capsys):
    assert main(["course", "new", str(tmp_path / "mine")]) == 0
    assert checked(tmp_path / "mine", capsys) == (0, {})
    app = open_page("learn", lesson="workshop-fans")
    assert_sound(app)
    assert not alerts(app) and len(views(app)) >= 2
    assert main(["course", "new", str(tmp_path / "mine")]) == 2
    assert main(["course", "check", str(tmp_path / "absent")]) == 2


def test_each_slip_is_named_and_the_rest_is_served(course, capsys):
    folder = course(
        {
            "course.toml": 'relia-course = 1\ntitel = "A"\n[data.good]\n\ndist = "wiebull"\n[data.lost]\n',
            "lessons/90-good.md": HEAD + "Sound.\n\n```view fit absent\n```\n\nStill {{ 2 + 2 }}.",
            "lessons/91-later.md": HEAD.replace(": 1", ": 2"),
            "lessons/92-good.md": HEAD,
            "lessons/notes.docx": b"PK\x03\x04",
            "lessons/.DS_Store": b"\x00",
            "lessons/long.md": "x" * 300_000,
            "data/good.csv": TIMES,
            "data/bad.csv": "hours,status\n10,failed\n20,failed\n-5,failed\n40,running\n",
            "data/engine_fans.csv": TIMES,
            "models/bad.rbd": "a = 0.9\nsystem = series(a",
        }
    )
    code, slips = checked(folder, capsys)
    expected = {
        "course.toml:2": "Did you mean 'title'",
        "course.toml:5": "Did you mean 'weibull'",
        "course.toml:6": "no file data/lost.csv",
        "lessons/90-good.md:7": "no data set 'absent'",
        "lessons/91-later.md:2": "version '2'",
        "lessons/92-good.md:1": "also called 'good'",
        "lessons/notes.docx:1": "Only .md",
        "lessons/long.md:1": "larger than",
        "data/bad.csv:4": "negative",
        "data/engine_fans.csv:1": "already called",
        "models/bad.rbd:2": "never closed",
    }
    assert code == 2 and slips.keys() == expected.keys()
    assert not {place: slips[place] for place in slips if expected[place] not in slips[place]}
    app = open_page("learn", lesson="good")
    assert "Still 4." in words(app) and "line 7" in alerts(app)[0]
    assert "version '2'" in alerts(follow_link(app, lesson="later"))[0]
    for page in (open_page(""), open_page("system"), open_page("system", example="bad")):
        assert_sound(page)


@pytest.mark.parametrize("text", ["relia-course = 2", "title = 'A'", "relia-course = ", "a = " + "[" * 5000])
def test_bad_settings_leave_the_lessons(course, capsys, text):
    code, slips = checked(course({"course.toml": text, "lessons/a.md": HEAD}), capsys)
    assert (code, list(slips), "a" in contents()) == (2, ["course.toml:1"], True)


def test_nothing_outside_the_folder_is_read(course, capsys, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (outside / "secret.md").write_text(HEAD + "Secret")
    (outside / "secret.rbd").write_text("system = 0.9")
    folder = course({"lessons/a.md": HEAD, "data/path.csv": str(outside / "secret.md")})
    (folder / "lessons/out.md").symlink_to("../../outside/secret.md")
    (folder / "lessons/loop.md").symlink_to("loop.md")
    (folder / "lessons/within.md").symlink_to("a.md")
    (folder / "models").symlink_to(outside)
    os.mkfifo(folder / "lessons/pipe.md")
    _, slips = checked(folder, capsys)
    assert {place.partition(":")[0] for place in slips} == {
        *("lessons/out.md", "lessons/loop.md", "lessons/pipe.md", "models", "data/path.csv")
    }
    assert list(contents())[-2:] == ["a", "within"] and "Secret" not in str(slips)


def test_their_lessons_join_ours_or_replace_them_and_an_edit_shows(course):
    ours = list(contents())
    course({"lessons/1b-extra.md": HEAD, "lessons/0-first.md": ("\ufeff" + HEAD).encode("utf-16-le")})
    assert list(contents()) == ["first", ours[0], "extra", *ours[1:]]
    course({f"lessons/01-{ours[0]}.md": HEAD})
    assert contents()[ours[0]].title == contents()["first"].title == "Trial"
    course({"course.toml": "relia-course = 1\nrelia_lessons = false"})
    assert list(contents()) == ["first", ours[0], "extra"]


def test_their_data_and_models_are_examples_and_values(course):
    values = "```values\nlife = fit three exponential\npair = model pair\n```\n"
    course(
        {
            "data/three.csv": TIMES,
            "models/pair.rbd": "system = parallel(2 * exponential(mean=100))",
            "lessons/a.md": f"{HEAD}{values}Found {{{{ 1 / life_rate }}}} and {{{{ mean(pair) : whole }}}}.",
        }
    )
    assert "Found 300 and 150." in words(open_page("learn", lesson="a"))
    for page in (open_page("fit", example="three"), open_page("system", example="pair")):
        assert_sound(page)
        assert not [alert for alert in alerts(page) if "link's" in alert]


def test_every_kind_of_view_opens_and_links_to_its_page(course):
    course({"lessons/a.md": HEAD + "".join(f"```view {view}\n```\n" for view in EVERY_VIEW)})
    app = open_page("learn", lesson="a")
    assert_sound(app)
    assert not alerts(app) and len(views(app)) == len(EVERY_VIEW)
    assert "0.8;" in views(app)[-1]["scene"]["headline"]
    links, pages = [link.proto for link in app.get("page_link") if link.proto.label.startswith("Open")], {}
    assert len(links) == len(EVERY_VIEW)
    for link in links:
        query = dict(parse_qsl(link.query_string))
        page = follow_link(pages[link.page], **query) if link.page in pages else open_page(link.page, **query)
        pages[link.page] = page
        assert not [alert for alert in alerts(page) if "link's" in alert], link


def test_like_parts_keep_their_own_state(course):
    asked = "::: predict\nWhich?\n\n- [x] This\n- [ ] That\n\nBecause.\n:::\n"
    course({"lessons/a.md": HEAD + 2 * (asked + "```view explorer weibull\ncharts: hazard\nbeta: 2\n```\n")})
    app = open_page("learn", lesson="a", **{"v2.beta": 3})
    assert [view["scene"]["headline"][-5:] for view in views(app)] == ["β = 2", "β = 3"]
    [button for button in app.button if button.label == "That"][1].click().run()
    assert_sound(app)
    assert [button.label for button in app.button] == ["This", "That", "Just show me", "Ask again"]
    assert {name for name in app.query_params if "." in name} == {"p2.guess", "v2.beta"}
