"""Moodle XML: a category for each kind of problem, which holds its variants as numerical questions."""

import base64
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from relia_core.teaching.practice import Problem
from relia_core.teaching.practice.marking import CLOSE, CLOSE_ON_A_PLOT, NEAR, WRONG
from relia_ui.homework.answers import Band, mistaken_answers, right_answers
from relia_ui.homework.assignment import Assignment
from relia_ui.homework.markup import as_name, document, element, paragraphs
from relia_ui.homework.question import FigureFiles, how_to_enter, question_html, solution_html

_LONGEST_NAME = 200  # Moodle keeps 255 characters
_NO_UNITS = "3"


def moodle_xml(assignment: Assignment, variants: int) -> bytes:
    quiz, top = element("quiz"), f"{assignment.title} ({assignment.label})"
    for place, (name, kind) in enumerate(assignment.kinds.items(), 1):
        title = as_name(kind.title)[:_LONGEST_NAME]
        quiz.append(_category(top, f"{place:0{len(str(len(assignment.kinds)))}}. {title}"))
        for variant, problem in enumerate(assignment.variants(name, "quiz", variants), 1):
            quiz.append(_question(f"{title}, variant {variant:0{len(str(variants))}}", problem))
    return document(quiz)


def _category(*names: str) -> Element:
    """A slash divides a path. One within a name is doubled, and a space keeps it from the name's ends."""
    parts = (as_name(name).replace("/", "//") for name in names)
    path = "/".join(f"{' ' * part.startswith('/')}{part}{' ' * part.endswith('/')}" for part in parts)
    return element("question", element("category", element("text", f"$course$/top/{path}")), type="category")


def _question(name: str, problem: Problem) -> Element:
    figures = FigureFiles("@@PLUGINFILE@@")
    text = _html("questiontext", question_html(problem, figures.keep) + paragraphs(how_to_enter(problem)))
    for file, content in figures.files.items():
        text.append(
            element("file", base64.b64encode(content).decode(), name=file, path="/", encoding="base64")
        )
    return element(
        "question",
        element("name", element("text", name)),
        text,
        _html("generalfeedback", solution_html(problem)),
        element("defaultgrade", "1"),
        element("penalty", "0.3333333"),
        element("hidden", "0"),
        *_answers(problem),
        element("unitgradingtype", "0"),
        element("unitpenalty", "0"),
        element("showunits", _NO_UNITS),
        element("unitsleft", "0"),
        *([_html("hint", paragraphs(problem.hint))] if problem.hint else []),
        type="numerical",
    )


def _answers(problem: Problem) -> Iterator[Element]:
    """Moodle takes the first answer that matches, so these stand in the order in which Relia tries them."""
    right = right_answers(problem)
    outcomes = [(band, 100, "That is right.") for band in right]
    outcomes += [(band, 0, problem.told(name)) for name, band in mistaken_answers(problem).items()]
    if right[0].margin:
        advice = CLOSE_ON_A_PLOT if problem.plot else CLOSE
        outcomes.append((Band(problem.answer, NEAR * right[0].margin), 0, advice))
    for band, percent, message in outcomes:
        for reading in _readings(band, problem):
            yield _answer(*reading.written(), percent, message)
    yield _answer("*", "0", 0, WRONG)


def _readings(band: Band, problem: Problem) -> list[Band]:
    """As on the Practice page, a probability that is typed as a number above 1 is a percentage."""
    is_percentage = problem.unit == "probability" and band.ends[0] * 100 > 1 and band.value <= 1
    return [band, band.times(100)] if is_percentage else [band]


def _answer(value: str, tolerance: str, percent: int, message: str) -> Element:
    parts = element("text", value), _html("feedback", paragraphs(message)), element("tolerance", tolerance)
    return element("answer", *parts, fraction=str(percent), format="moodle_auto_format")


def _html(tag: str, markup: str) -> Element:
    return element(tag, element("text", markup), format="html")
