"""The class tab and the `relia homework` command."""

import os
import re
from html import unescape
from unittest.mock import patch
from urllib.parse import parse_qsl, urlsplit

import pytest

from relia_core.teaching.practice import KINDS
from relia_ui.cli import main
from tests.homework.readers import SECRET, CanvasPackage, read_moodle
from tests.pages.harness import alerts, assert_sound, follow_link, open_page

PROBLEM = """\
relia-problem = 1
title = "Doubling"
question = "What is twice {{ n }}?"
answer = "2 * n"

[numbers]
n = [3, 4, 5]
"""


def downloads(app):
    return [button.proto.label for button in app.get("download_button")]


def secret_of(app):
    return "".join(app.query_params["secret"])


def test_a_students_link_shows_neither_the_class_tab_nor_a_key():
    app = open_page("practice", seed=7, kinds="median,fleet")
    for _ in range(2):
        assert "View" not in [group.label for group in app.get("button_group")] and not downloads(app)
        app.run()
    app = follow_link(app, tab="class", seed=7, kinds="median,fleet")
    assert "View" in [group.label for group in app.get("button_group")]
    assert not downloads(app) and "secret" not in app.query_params


def test_each_instructor_gets_a_new_secret_which_their_link_keeps():
    first, second = (
        open_page("practice", tab="class", way="sheets", kinds="median", seed=7) for _ in range(2)
    )
    assert downloads(first) == ["Download the sheets", "Download the answer key"]
    secret = secret_of(first)
    assert secret_of(first.run()) == secret != secret_of(second)
    assert secret_of(follow_link(second, **first.query_params).run()) == secret and not alerts(second)
    assert secret_of(next(b for b in first.button if b.label == "New numbers").click().run()) != secret


@pytest.mark.parametrize(
    ("query", "said", "offered"),
    [
        ({"secret": "7"}, "32 random characters", 1),
        ({"variants": "101"}, "100 or less", 1),
        ({"title": "x" * 101}, "Shorten it to 100", 0),
        ({"kinds": ",".join(list(KINDS)[:30]), "variants": "100"}, "at most 66 variants", 0),
    ],
)
def test_the_class_tab_says_what_it_cannot_use(query, said, offered):
    app = open_page("practice", **{"tab": "class", "way": "moodle", "kinds": "median"} | query)
    assert_sound(app)
    assert said in " ".join(alerts(app)) and len(downloads(app)) == offered and len(secret_of(app)) == 32


def write(folder, *arguments):
    assert main(["homework", *arguments, "--out", str(folder)]) == 0
    return {path.name.partition("-")[2].partition("-")[2]: path.read_bytes() for path in folder.iterdir()}


def test_the_command_prints_a_secret_that_writes_the_same_file_again(tmp_path, capsys):
    arguments = ("moodle", "--lessons", "7-8", "--kinds", "median,rank", "--variants", "2")
    first = write(tmp_path / "first", *arguments)
    secret = re.search(r"--secret (\w+)", capsys.readouterr().out)[1]
    assert (
        first
        == write(tmp_path / "again", *arguments, "--secret", secret)
        != write(tmp_path / "new", *arguments)
    )
    wanted = [kind.title for kind in KINDS.values() if kind.lesson in (7, 8)] + [KINDS["median"].title]
    categories = read_moodle(first["moodle.xml"])
    assert sorted(path.partition(". ")[2] for path in categories) == sorted(wanted)
    assert {len(questions) for questions in categories.values()} == {2}


def test_the_address_on_a_key_opens_the_same_set(tmp_path):
    files = write(tmp_path, "sheets", "--kinds", "fleet,median", "--versions", "2", "--title", "A & B")
    address = unescape(re.search("<code>(.*)</code>", files["key.html"].decode())[1])
    with patch("streamlit.download_button") as button:
        assert not alerts(open_page("practice", **dict(parse_qsl(urlsplit(address).query))))
    assert [call.args[1]() for call in button.call_args_list[-2:]] == [
        files["sheets.html"],
        files["key.html"],
    ]


@pytest.mark.parametrize("is_first", [True, False])
def test_a_course_folders_problem_is_exported(tmp_path, capsys, is_first):
    (tmp_path / "problems").mkdir()
    (tmp_path / "problems" / "twice.toml").write_text(PROBLEM)
    folder = ["--course", str(tmp_path)]
    command = ["homework", "canvas", "--lessons", "own", "--secret", SECRET, "--out", str(tmp_path)]
    with patch.dict(os.environ):
        assert main(folder + command if is_first else command + folder) == 0
    (group,) = CanvasPackage(next(tmp_path.glob("*.zip")).read_bytes()).groups
    numbers = [int(re.search(r"twice (\d)", question.shown.text)[1]) for question in group]
    assert sorted(numbers) == [3, 4, 5] and "only 3 different variants" in capsys.readouterr().err
    assert all(q.grade(2 * n) and not q.grade(2 * n + 1) for q, n in zip(group, numbers, strict=True))


def test_the_command_lists_the_kinds(capsys):
    assert main(["homework", "list"]) == 0
    assert sorted(re.findall(r"(?m)^  (\w+) ", capsys.readouterr().out)) == sorted(KINDS)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("moodle", "--lessons or --kinds"),
        ("moodle --kinds medain", "'median'"),
        ("moodle --lessons 15", "from 1 to 14"),
        ("moodle --lessons 3-2", "from 1 to 14"),
        ("moodle --lessons own", "--course"),
        ("moodle --lessons 1-14 --variants 100", "can hold 2,000"),
        ("sheets --kinds median --versions 27", "26 or less"),
        ("canvas --kinds median --variants 0", "1 or more"),
        ("canvas --kinds median --secret 1234", "32 random characters"),
        ("canvas --kinds median --course nowhere", "nowhere"),
        ("canvas --kinds median --variants 1 --out taken", "Choose another folder"),
    ],
)
def test_the_command_refuses_with_a_remedy(tmp_path, monkeypatch, capsys, arguments, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    with patch.dict(os.environ):
        assert main(["homework", *arguments.split()]) == 2
    assert said in capsys.readouterr().err and os.listdir(tmp_path) == ["taken"]
