"""Finding every mistake in the course that is being served, by reading each file and drawing each view."""

from collections.abc import Iterator
from functools import partial
from urllib.parse import parse_qsl, urlsplit

from relia_core import ReliaError
from relia_core.systems import ModelError
from relia_core.teaching.examples import EXAMPLES
from relia_core.teaching.explorer import KINDS as DISTRIBUTIONS
from relia_core.teaching.lab import EXPERIMENTS
from relia_core.teaching.lessons.folder import SETTINGS_FILE, CourseFile, CourseFolder
from relia_core.teaching.lessons.parts import CourseSlip, Lesson, LineError, ViewReference
from relia_core.teaching.lessons.settings import on_line, one_of
from relia_core.teaching.lessons.slides import steps_of
from relia_core.teaching.memoryless import ITEMS
from relia_core.teaching.practice import KINDS
from relia_core.teaching.practice.problem_file import read_problem
from relia_ui import open_course
from relia_ui.fit.data_input.examples import COURSE_CHOICES, built_in_examples, examples
from relia_ui.fit.data_input.sources import shared_example
from relia_ui.learn.library import contents
from relia_ui.learn.views import stage_of
from relia_ui.learn.views.system import design_of
from relia_ui.system.examples import built_in_models, example_models


def slips_in_course() -> list[CourseSlip]:
    """The mistakes in the instructor's folder or, if there is none, in Relia's own, by file and line."""
    folder = open_course.folders()[-1]
    found = [*folder.slips, *_in_settings(folder)]
    for name, file in folder.files["data"].items():
        found += _taken(file, name) if name in built_in_examples() else _in_data(name, file)
    for name, file in folder.files["models"].items():
        found += _taken(file, name) if name in built_in_models() else _in_model(file)
    for name, file in folder.files["problems"].items():
        found += _in_problem(name, file)
    for name in folder.files["lessons"]:
        found += slips_in_lesson(contents()[name].lesson)
    return sorted(set(found))


def slips_in_lesson(lesson: Lesson) -> Iterator[CourseSlip]:
    yield from lesson.slips
    checks = [partial(_draw, view) for view in lesson.views] + [
        partial(_follow, *link) for link in lesson.links
    ]
    for check in checks:
        try:
            check()
        except LineError as slip:
            yield CourseSlip(lesson.file, slip.line, str(slip))


def _draw(view: ViewReference) -> None:
    stage_of(view)
    for each in (
        [view.with_setting("step", step) for step in steps_of(view)] if view.kind == "example" else [view]
    ):
        with on_line(view.line):
            stage_of(each).draw(stage_of(each).defaults())


def _follow(line: int, address: str) -> None:
    """Check that a link to a page names something that the page has."""
    names = {
        ("learn", "lesson"): contents,
        ("lab", "experiment"): EXPERIMENTS.keys,
        ("examples", "example"): EXAMPLES.keys,
        ("explorer", "family"): DISTRIBUTIONS.keys,
        ("memoryless", "item"): ITEMS.keys,
        ("fit", "example"): examples,
        ("system", "example"): example_models,
    }
    parts = urlsplit(address)
    for name, text in parse_qsl(parts.query):
        if known := names.get((parts.path[1:], name)):
            one_of(text, known(), name, line)


def _in_settings(folder: CourseFolder) -> Iterator[CourseSlip]:
    kept, ours = folder.settings.get("relia_lessons"), list(open_course.folders()[0].files["lessons"])
    words = [(name, ours, "lesson", ["relia_lessons"]) for name in (kept if isinstance(kept, list) else ())]
    for name in folder.files["data"]:
        for key, known in COURSE_CHOICES.items():
            if word := folder.about("data", name).get(key):
                words.append((word, known, f"choice of '{key}' called", ["data", name, key]))
    for word, choices, what, keys in words:
        try:
            one_of(word, choices, what, folder.line_of(*keys))
        except LineError as slip:
            yield CourseSlip(SETTINGS_FILE, slip.line, str(slip))


def _taken(file: CourseFile, name: str) -> list[CourseSlip]:
    return [
        CourseSlip(file.path, 1, f"One of Relia's examples is already called '{name}'. Rename this file.")
    ]


def _in_data(name: str, file: CourseFile) -> list[CourseSlip]:
    reading = shared_example(name).reading
    if reading.bad_rows:
        return [CourseSlip(file.path, row.line, str(row.cause)) for row in reading.bad_rows[:20]]
    try:
        reading.require_history() if examples()[name].settings.get(
            "analysis"
        ) == "repairs" else reading.require_data()
    except ReliaError as refusal:
        return [CourseSlip(file.path, 1, str(refusal))]
    return []


def _in_problem(name: str, file: CourseFile) -> list[CourseSlip]:
    if name in KINDS:
        return [
            CourseSlip(file.path, 1, f"One of Relia's problems is already called '{name}'. Rename this file.")
        ]
    return [CourseSlip(file.path, slip.line, str(slip)) for slip in read_problem(file.text, thorough=True)[1]]


def _in_model(file: CourseFile) -> list[CourseSlip]:
    try:
        design_of(file.text)
    except ModelError as slip:
        return [CourseSlip(file.path, slip.line, slip.problem)]
    except ReliaError as refusal:
        return [CourseSlip(file.path, 1, str(refusal))]
    return []
