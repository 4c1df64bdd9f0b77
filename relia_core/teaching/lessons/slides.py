"""Cutting a lesson into the slides of a lecture, each of which fits a projector's screen."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from relia_core.teaching.examples import EXAMPLES
from relia_core.teaching.lessons.parts import (
    CourseSlip,
    Lesson,
    LessonBlock,
    Markup,
    PracticeBlock,
    PredictionBlock,
    ReadingBlock,
    RevealBlock,
    SlideBreak,
    ViewReference,
)

LINES = 17.0  # what 650 pixels hold under the heading
_LINE = 90  # characters across 1,024 pixels
_VERDICT = 4.0  # lines that an answered question keeps for itself
_INTRODUCTION = 3.0  # lines that may stand above a problem
Blocks = tuple[LessonBlock, ...]


@dataclass(frozen=True)
class Slide:
    """One screen of a lecture. A reveal on it is only its prompt; what it hides follows on the next slide."""

    title: str
    blocks: Blocks


def slides_of(lesson: Lesson) -> list[Slide]:
    """Cut a lesson up. Each section starts a slide, and a view, a prediction or practice has one to itself."""
    found = [
        Slide(section.title or lesson.title, blocks)
        for section in lesson.sections
        for blocks in _pages(section.blocks)
    ]
    return found or [Slide(lesson.title, ())]


def steps_of(view: ViewReference) -> list[str]:
    """The steps of a worked example that a view asks for: all of them, unless it lists some."""
    if listed := view.setting("step"):
        return list(dict.fromkeys(listed.text.replace(",", " ").split()))[:20] or [""]
    count = len(EXAMPLES[view.name].solve().steps) if view.name in EXAMPLES else 1
    return [str(place) for place in range(1, count + 1)]


def _pages(blocks: Sequence[LessonBlock], room: float = LINES) -> Iterator[Blocks]:
    """`room` is that of the first page."""
    page: list[LessonBlock] = []
    seen = 0  # how many of the page's blocks an earlier slide has shown
    for block in _flattened(blocks):
        if isinstance(block, Markup | RevealBlock | CourseSlip):
            if page and sum(map(_height, (*page, block))) > room:
                kept = _lead_in(page, block)
                if len(page) - kept > seen:
                    yield tuple(page[: len(page) - kept])
                page, seen, room = page[len(page) - kept :], 0, LINES
            page.append(block)
            if isinstance(block, RevealBlock):
                yield tuple(page)
                seen = len(page)
            continue
        if isinstance(block, PracticeBlock) and sum(map(_height, page)) <= _INTRODUCTION:
            yield (*page, block)
        else:
            yield from [tuple(page)] * (len(page) > seen)
            yield from _alone(block)
        page, seen, room = [], 0, LINES
    if len(page) > seen:
        yield tuple(page)


def _flattened(blocks: Sequence[LessonBlock]) -> Iterator[LessonBlock]:
    for block in blocks:
        if isinstance(block, RevealBlock):
            yield from (replace(block, blocks=()), *block.blocks, SlideBreak())
        elif not isinstance(block, ReadingBlock):
            yield block


def _lead_in(page: Sequence[LessonBlock], block: LessonBlock) -> int:
    """Whether the page's last block introduces `block`, and so moves to the next page with it."""
    last = page[-1]
    if isinstance(last, RevealBlock) or (isinstance(last, Markup) and last.kind == "heading"):
        return 1
    introduced = isinstance(block, Markup) and block.kind in ("formula", "table", "bullets", "numbers")
    return int(introduced and isinstance(last, Markup) and last.kind == "paragraph")


def _alone(block: LessonBlock) -> Iterator[Blocks]:
    if isinstance(block, PredictionBlock):
        first, *later = list(_pages(block.blocks, LINES - _VERDICT)) or [()]
        yield from ((replace(block, blocks=first),), *later)
    elif isinstance(block, ViewReference) and block.kind == "example":
        yield from ((block.with_setting("step", step),) for step in steps_of(block))
    elif not isinstance(block, SlideBreak):
        yield (block,)


def _height(block: LessonBlock) -> float:
    """About how many lines a block takes, with the space after it."""
    if not isinstance(block, Markup):
        return 3.0
    if block.kind == "formula":
        return 2.8 * (1 + block.text.count(r"\\"))
    if block.kind == "listing":
        return 2.0 + block.text.count("\n")
    if block.kind == "table":
        return 0.6 + sum(0.6 + _lines(row) + 0.6 * ("frac" in row.words) for row in block.children)
    if block.kind in ("paragraph", "heading"):
        return 0.6 + _lines(block)
    return sum(map(_height, block.children))


def _lines(block: Markup) -> int:
    return math.ceil(_width(block) / _LINE)


def _width(piece: Markup) -> float:
    if piece.children:
        return sum(map(_width, piece.children))
    return len(piece.text) * (0.6 if piece.kind == "math" else 1)
