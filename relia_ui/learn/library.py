"""The lessons of the course that is being served. Each is read once for everyone, and again when it is edited."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from relia_core import Lifetime, ReliaError, fitting
from relia_core.teaching.lessons.folder import CourseFile
from relia_core.teaching.lessons.parts import Lesson
from relia_core.teaching.lessons.reading import read_head, read_lesson
from relia_core.teaching.lessons.settings import one_of
from relia_ui import open_course
from relia_ui.course.problem_choice import offered
from relia_ui.fit.data_input.examples import examples
from relia_ui.learn.views.fit import analysis_of
from relia_ui.learn.views.system import design_of
from relia_ui.system.examples import example_models


@dataclass(frozen=True)
class Listed:
    """A lesson in the contents, of which only the head has been read."""

    name: str
    place: int
    title: str
    question: str
    file: CourseFile

    @property
    def label(self) -> str:
        return f"{self.place}. {self.title}"

    @property
    def lesson(self) -> Lesson:
        return _read(self.file, open_course.their_path())


def contents() -> dict[str, Listed]:
    """The lessons in order. One whose head has a mistake is listed by its name, and shows the mistake."""
    found = {}
    for place, (name, file) in enumerate(open_course.lesson_files().items(), 1):
        try:
            title, question, _ = read_head(file.text)
        except ReliaError:
            title, question = name, "This lesson's file has a mistake."
        found[name] = Listed(name, place, title, question, file)
    return found


@lru_cache(maxsize=128)
def _read(file: CourseFile, course: object) -> Lesson:
    return read_lesson(file.text, file.path, offered(), _look_up)


def _look_up(kind: str, words: Sequence[str], line: int) -> Mapping[str, Lifetime | float]:
    """What `fit …` or `model …` stands for among a lesson's values, by the endings of the names that it defines."""
    if kind == "model":
        name = one_of(" ".join(words), example_models(), "model", line)
        return {"": design_of(example_models()[name].text).system}
    name, *options = words
    chosen = {}
    for word in options:
        one_of(word, [*fitting.MODELS, *fitting.METHODS], "distribution or method", line)
        chosen["dist" if word in fitting.MODELS else "method"] = word
    analysis = analysis_of(one_of(name, examples(), "data set", line), chosen)
    return {"": analysis.life, **{f"_{name}": value for name, value in analysis.result.params.items()}}
