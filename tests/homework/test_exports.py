"""Moodle and Canvas files, read back independently and marked as those systems mark."""

import random
import re
from decimal import Decimal
from functools import cache
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relia_core.teaching.practice import KINDS, Problem, mark
from relia_core.teaching.practice.exhibits import ProblemDiagram, ProblemTable
from relia_core.teaching.practice.kinds import Kind
from relia_ui.homework.assignment import Assignment
from relia_ui.homework.canvas import canvas_package
from relia_ui.homework.moodle import moodle_xml
from relia_ui.homework.sheets import key_html, sheets_html
from tests.homework.readers import SECRET, CanvasPackage, Shown, read_moodle

EVERYTHING, VARIANTS = Assignment(KINDS, SECRET), 3
TAGS = {"div", "p", "img", "table", "thead", "tbody", "tr", "th", "td", "strong", "ul", "li"}


@cache
def exported():
    moodle = read_moodle(moodle_xml(EVERYTHING, VARIANTS))
    canvas = CanvasPackage(canvas_package(EVERYTHING, VARIANTS))
    problems = [EVERYTHING.variants(kind, "quiz", VARIANTS) for kind in KINDS]
    kinds = zip(problems, moodle.values(), canvas.groups, strict=True)
    return canvas, [each for kind in kinds for each in zip(*kind, strict=True)]


def only(problem, title="A kind", set_title="A set"):
    return Assignment({"own": Kind(0, title, lambda draws: problem)}, SECRET, set_title)


def both(problem):
    ((moodle,),) = read_moodle(moodle_xml(only(problem), 1)).values()
    return moodle, CanvasPackage(canvas_package(only(problem), 1)).groups[0][0]


def multiplier(question):
    """What a student who follows the question's last sentence multiplies by."""
    example = re.search(r"for ([\d.]+), enter ([\d.]+)\.$", question.shown.text)
    return Decimal(example[2]) / Decimal(example[1]) if example else 1


def typed_answers(problem):
    """Answers on both sides of every tolerance, and the right one rounded to each number of places."""
    chance = random.Random(problem.question)
    for value in (problem.answer, *problem.mistakes.values()):
        width = problem.tolerance(value)
        steps = (0, -0.99, 0.99, -1.15, 1.15, chance.uniform(1.2, 2.9)) if width else (0,)
        yield from (f"{value + step * width:.11g}" for step in steps)
    rounded = {float(round(problem.answer, places)) for places in range(10)}
    yield from (f"{Decimal(repr(value)).normalize():f}" for value in rounded | {problem.answer + 1})


def relia_accepts(problem, typed):
    """Neither system can tell 0.90, which may be rightly rounded, from 0.9, which has too few figures."""
    spellings = [typed, f"{typed}0" if "." in typed else f"{typed}.0"]
    return any(
        mark(problem, each).outcome == "right" for each in spellings if "e" not in each or each == typed
    )


def test_moodle_marks_and_explains_as_relia_does():
    named = 0
    for problem, question, _ in exported()[1]:
        for typed in typed_answers(problem):
            assert question.grade(typed)[0] == relia_accepts(problem, typed), (problem.question, typed)
        for name, value in problem.mistakes.items():
            assert question.grade(value) == (False, problem.told(name))
            named += 1
        assert problem.solution[0] in Shown(question.node.findtext("generalfeedback/text")).text
    assert named > len(KINDS) * VARIANTS


def test_canvas_marks_as_relia_does_although_it_rounds_what_is_typed():
    for problem, _, question in exported()[1]:
        for typed in typed_answers(problem):
            if problem.unit == "probability" and float(typed) > 1:  # Relia would read a percentage
                continue
            is_right = question.grade(Decimal(typed) * multiplier(question))
            assert is_right == relia_accepts(problem, typed), (problem.question, typed)
        for name, value in problem.mistakes.items():
            assert f"{problem.written(value)}: {problem.told(name)}" in question.comment(
                "general_incorrect_fb"
            )
        assert problem.solution[0] in question.comment("general_fb")


def test_moodle_takes_a_percentage_and_tells_a_near_miss():
    moodle, _ = both(Problem("Find R.", 0.95, "probability", {"F for R": 0.05}, "", ["So."]))
    assert [moodle.grade(typed)[0] for typed in (0.9504, 95.04, 0.9506, 95.06, 5)] == [
        True,
        True,
        *[False] * 3,
    ]
    assert "close" in moodle.grade(0.951)[1] and "probability of failing" in moodle.grade(5)[1]


@pytest.mark.parametrize(
    ("answer", "unit", "right", "wrong"),
    [
        (4e-5, "per hour", ["40", "40.4"], ["0", "0.00004", "40.5"]),
        (3e-12, "per hour", ["3"], ["0", "3.04"]),
        (0.99996, "probability", ["999960"], ["1", "0.99996", "999961"]),
        (0.95, "probability", ["95", "0.95"], ["95.06", "0.9506"]),
        (-1.5, "", ["-1.515", "-1.485"], ["1.5", "-1.516"]),
    ],
)
def test_canvas_asks_for_a_number_that_survives_four_decimal_places(answer, unit, right, wrong):
    _, canvas = both(Problem("Find it.", answer, unit, {}, "", ["So."]))
    assert all(map(canvas.grade, right)) and not any(map(canvas.grade, wrong))


def test_canvas_does_not_take_a_mistaken_percentage_for_the_unmultiplied_answer():
    _, canvas = both(Problem("Find R.", 0.9901, "probability", {"F for R": 0.0099}, "", ["So."]))
    assert canvas.grade("99.01") and not canvas.grade("0.9901")


def test_each_question_shows_its_words_table_and_figures():
    package, questions = exported()
    for problem, moodle, canvas in questions:
        drawn = [part.description for part in (problem.plot, problem.diagram) if part]
        for shown, fetch in ((moodle.shown, moodle.files.__getitem__), (canvas.shown, package.image)):
            assert shown.tags <= TAGS and problem.question.replace("\n", "") in shown.text
            assert [image["alt"].replace("\u2060", "") for image in shown.images] == drawn
            for image in shown.images:
                svg = ElementTree.fromstring(fetch(image["src"]))
                assert svg.tag == "{http://www.w3.org/2000/svg}svg" and svg.get("width")
            if problem.table:
                assert "".join(cell for row in problem.table.rows for cell in row) in shown.text
    assert all(
        any(getattr(problem, part) for problem, *_ in questions) for part in ("plot", "diagram", "table")
    )


def test_the_package_is_whole_and_each_group_picks_one():
    package = exported()[0]
    listed = [file.get("href") for file in package.manifest.findall(".//{*}file")]
    assert sorted([*listed, "imsmanifest.xml"]) == sorted(package.files)
    resources = [resource.get("identifier") for resource in package.manifest.findall(".//{*}resource")]
    assert package.manifest.find(".//{*}dependency").get("identifierref") in resources
    idents = [
        node.get("ident") for tag in ("section", "item") for node in package.quiz.findall(f".//{{*}}{tag}")
    ]
    assert len(set(idents)) == len(idents) and len(set(resources)) == len(resources)
    assert [each.findtext(".//{*}selection_number") for each in package.sections] == ["1"] * len(KINDS)
    for item in package.quiz.findall(".//{*}item"):
        comments = [comment.get("ident") for comment in item.findall("{*}itemfeedback")]
        assert [link.get("linkrefid") for link in item.findall(".//{*}displayfeedback")] == comments


@pytest.mark.parametrize("write", [moodle_xml, canvas_package, sheets_html, key_html])
def test_the_same_secret_gives_the_same_bytes(write):
    kinds = {name: KINDS[name] for name in ("median", "paper_life", "diagram")}
    first, again, other = (write(Assignment(kinds, secret), 2) for secret in (SECRET, SECRET, SECRET[::-1]))
    assert first == again != other


def test_a_slash_in_a_title_makes_no_further_category():
    problem = Problem("Find it.", 1.0, "", {}, "", ["So."])
    (path,) = read_moodle(moodle_xml(only(problem, "MTTF/MTTR /", "/ Week 1/2"), 1))
    names = [name.strip().replace("//", "/") for name in re.split("(?<!/)/(?!/)", path)]
    assert names == ["$course$", "top", f"/ Week 1/2 ({only(problem).label})", "1. MTTF/MTTR /"]


PIECES = [
    "<script>",
    "</p>",
    "]]>",
    "&amp;",
    '"',
    "'",
    "_____",
    "@@PLUGINFILE@@",
    "$$",
    "\\(",
    "http://",
    "(n)",
]
WORDS = st.lists(st.sampled_from([*PIECES, "\x00", "\x1b", "\ud800", "\uffff", "β", "a", " "]), max_size=8)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(WORDS.map(lambda pieces: f"x{''.join(pieces)}x"))
def test_any_text_stays_text(text):
    table, diagram = ProblemTable([text], [[text]]), ProblemDiagram("system = series(0.9, 0.8)", text)
    problem = Problem(text, 2.0, text, {"m": 5.0}, text, [text], table, diagram=diagram, feedback={"m": text})
    assignment, readable = only(problem, text, text), re.sub("[\x00\x1b\ud800\uffff]", " ", text)
    ((moodle,),) = read_moodle(moodle_xml(assignment, 1)).values()
    package = CanvasPackage(canvas_package(assignment, 1))
    ElementTree.fromstring(package.image(package.groups[0][0].shown.images[0]["src"]))
    texts = [*moodle.node.findall(".//*[@format='html']/text"), *package.quiz.findall(".//{*}mattext")]
    for markup in (node.text for node in texts):
        assert Shown(markup).tags <= TAGS
        assert not re.search(r"_____|@@PLUGINFILE@@(?!/figure-)|\$\$|\\\(|://|\(n\)", markup)
    assert moodle.shown.text.count(readable) == package.groups[0][0].shown.text.count(readable) == 4
    assert "<" not in moodle.node.findtext("name/text")
    for write in (sheets_html, key_html):
        shown = Shown(write(assignment, 1).decode())
        assert readable in shown.text and "script" not in shown.tags
