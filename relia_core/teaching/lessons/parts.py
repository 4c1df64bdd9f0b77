"""What a lesson is made of, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from relia_core.errors import ReliaError


class LineError(ReliaError):
    """A refusal that knows the line of the file that it is about."""

    def __init__(self, line: int, message: object) -> None:
        super().__init__(str(message))
        self.line = line

    def __reduce__(self) -> tuple[type, tuple[int, str]]:
        return type(self), (self.line, str(self))


@dataclass(frozen=True, order=True)
class CourseSlip:
    """A mistake in a course's file. In a lesson, it stands in place of the part that it spoils.

    >>> print(CourseSlip("lessons/01-pumps.md", 12, "There is no view 'lob'."))
    lessons/01-pumps.md:12: There is no view 'lob'.
    """

    file: str
    line: int
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.message}"


@dataclass(frozen=True)
class Markup:
    """A piece of checked prose.

    Attributes:
        kind: In a line: "text", "value", "math", "code", "break", "em", "strong" or "link". As a block:
            "paragraph", "heading", "formula", "listing", "quote", "bullets", "numbers", "item", "table", "row"
            or "cell".
        text: The words, the LaTeX or the code; a link's address; the first number of a list; a cell's alignment.
        children: The pieces inside it.
    """

    kind: str
    text: str = ""
    children: tuple[Markup, ...] = ()

    @property
    def words(self) -> str:
        """Its text without any markup."""
        return "".join(child.words for child in self.children) if self.children else self.text


@dataclass(frozen=True)
class WrittenSetting:
    """One `name: text` line."""

    name: str
    text: str
    line: int


@dataclass(frozen=True)
class ViewReference:
    """A live view, as the lesson asks for it.

    Attributes:
        number: Its place among the lesson's views, from 1.
        line: The line on which it starts.
        kind: Which page it comes from, such as "lab".
        name: Which experiment, example, distribution, item, data set or model it shows.
        settings: Its settings, with any computed values put in.
        model: A system's model, if it is written in the lesson. Its first line is the one after `line`.
    """

    number: int
    line: int
    kind: str
    name: str
    settings: tuple[WrittenSetting, ...] = ()
    model: str = ""

    def setting(self, name: str) -> WrittenSetting | None:
        return next((each for each in self.settings if each.name == name), None)

    def with_setting(self, name: str, text: str) -> ViewReference:
        others = tuple(each for each in self.settings if each.name != name)
        line = written.line if (written := self.setting(name)) else self.line
        return replace(self, settings=(*others, WrittenSetting(name, text, line)))


@dataclass(frozen=True)
class PredictionBlock:
    """A question with options, in plain text. `set_up` is seen until it is answered, and `blocks` after that."""

    number: int
    line: int
    question: str
    options: Mapping[str, str]
    answer: str
    set_up: ViewReference | None
    blocks: tuple[LessonBlock, ...]


@dataclass(frozen=True)
class RevealBlock:
    """Something that stays hidden under its prompt until the reader, or the lecturer, asks for it."""

    number: int
    prompt: Markup
    blocks: tuple[LessonBlock, ...]


@dataclass(frozen=True)
class ReadingBlock:
    """A passage that a reader sees, and a lecture leaves out."""

    blocks: tuple[LessonBlock, ...]


@dataclass(frozen=True)
class PracticeBlock:
    """Kinds of problem, which are answered in the lesson if `in_place`, and otherwise on the Practice page."""

    number: int
    kinds: tuple[str, ...]
    seed: int
    in_place: bool


@dataclass(frozen=True)
class SlideBreak:
    """The place where a lecture starts a new slide."""


LessonBlock = (
    Markup
    | ViewReference
    | PredictionBlock
    | RevealBlock
    | ReadingBlock
    | PracticeBlock
    | SlideBreak
    | CourseSlip
)


@dataclass(frozen=True)
class LessonSection:
    """A heading and what stands under it. The opening of a lesson has no heading."""

    title: str
    blocks: tuple[LessonBlock, ...]


@dataclass(frozen=True)
class Lesson:
    """A lesson, read from its file.

    Attributes:
        file: The file's path inside the course's folder.
        title: Its title.
        question: The question that it answers.
        sections: Its sections, in order.
        links: The addresses inside the dashboard that its text links to, each with its line.
    """

    file: str
    title: str
    question: str
    sections: tuple[LessonSection, ...]
    links: tuple[tuple[int, str], ...] = ()

    def blocks(self) -> Iterator[LessonBlock]:
        """Every block, with those inside others, in order."""
        for section in self.sections:
            yield from _within(section.blocks)

    @property
    def views(self) -> list[ViewReference]:
        return [block for block in self.blocks() if isinstance(block, ViewReference)]

    @property
    def slips(self) -> list[CourseSlip]:
        return [block for block in self.blocks() if isinstance(block, CourseSlip)]


def _within(blocks: Sequence[LessonBlock]) -> Iterator[LessonBlock]:
    for block in blocks:
        yield block
        if isinstance(block, PredictionBlock) and block.set_up:
            yield block.set_up
        if isinstance(block, PredictionBlock | RevealBlock | ReadingBlock):
            yield from _within(block.blocks)
