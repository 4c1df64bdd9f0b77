"""A problem's plot or block diagram as SVG. Unlike a live chart, it shows no value on hovering, and it prints."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from relia_core.scenes import Axis, Chart, Line, Points
from relia_core.systems import Chance, System
from relia_core.teaching.practice import Problem
from relia_core.teaching.practice.exhibits import ProblemDiagram, ProblemPlot
from relia_ui.escaping import for_html
from relia_ui.figures import PALETTE
from relia_ui.system.diagram import PHONE_ROW_WIDTH, ROW_WIDTH, Folds, Look, arrange
from relia_ui.system.diagram.shapes import TILE_HEIGHT, GroupFrame, Hub, Tile, Wire, Words, text_width
from relia_ui.system.diagram.svg import placed_shapes
from relia_ui.system.diagram.symbols import symbol, text
from relia_ui.system.diagram.wires import wires_svg

_WIDE, _NARROW, _LETTERS = (520, 340), (340, 310), 13  # sizes in pixels
Place = Callable[[float], float]


def figures(problem: Problem) -> list[tuple[str, str]]:
    """Draw a problem's figures for a file or for paper, black on white. Each comes with its description."""
    shown = (each for each in (problem.plot, problem.diagram) if each)
    return [(_drawn(each, narrow=False, standalone=True), each.description) for each in shown]


def for_any_screen(exhibit: ProblemPlot | ProblemDiagram) -> str:
    """Draw a figure in the page's colours, followed by a template of it for a phone."""
    wide, narrow = (_drawn(exhibit, narrow, standalone=False) for narrow in (False, True))
    return f'<div class="course-figure">{wide}<template>{narrow}</template></div>'


def _drawn(exhibit: ProblemPlot | ProblemDiagram, narrow: bool, standalone: bool) -> str:
    if isinstance(exhibit, ProblemPlot):
        width, height = _NARROW if narrow else _WIDE
        body = "".join(_chart(exhibit.chart, width, height))
    else:
        width, height, body = _diagram(exhibit.model, PHONE_ROW_WIDTH if narrow else ROW_WIDTH)
    paper = '<rect width="100%" height="100%" fill="#fff"/>' * standalone
    style = "color:#1a1d21;max-width:100%;height:auto" if standalone else f"--width:{width}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
        f'style="{style}" role="img" aria-label="{for_html(exhibit.description)}" fill="currentColor" '
        f'font-family="Source Sans, Helvetica, Arial, sans-serif" text-anchor="middle">{paper}{body}</svg>'
    )


def _placing(axis: Axis, start: float, end: float) -> Place:
    scale: Place = math.log if axis.log else float
    low, high = map(scale, axis.range or (axis.ticks[0][0], axis.ticks[-1][0]))
    return lambda value: start + (end - start) * (scale(value) - low) / (high - low)


def _chart(chart: Chart, width: int, height: int) -> Iterator[str]:
    named = [mark for mark in chart.marks if isinstance(mark, Points) and mark.name]
    left = 26 + max(text_width(label, _LETTERS) for _, label in chart.y.ticks)
    right, top, bottom = width - 22, 30 if named else 10, height - 42
    across, up = _placing(chart.x, left, right), _placing(chart.y, bottom, top)
    for value, label in chart.x.ticks:
        yield _rule(f"M{across(value):.1f} {top}V{bottom}", 0.4 if label else 0.17)
        yield text(across(value), bottom + 17, label, _LETTERS) * bool(label)
    for value, label in chart.y.ticks:
        yield _rule(f"M{left:.1f} {up(value):.1f}H{right}", 0.4 if label else 0.17)
        yield text(left - 5, up(value) + 4, label, _LETTERS, 'text-anchor="end"') * bool(label)
    yield _rule(f"M{left:.1f} {top}V{bottom}H{right}", 0.9)
    yield text((left + right) / 2, height - 6, chart.x.title, _LETTERS + 1)
    yield text(-(top + bottom) / 2, 13, chart.y.title, _LETTERS + 1, 'transform="rotate(-90)"')
    for mark in chart.marks:
        if isinstance(mark, Line | Points):
            places = [(across(x), up(y)) for x, y in zip(np.ravel(mark.x), np.ravel(mark.y), strict=True)]
            yield (
                _line(mark, places)
                if isinstance(mark, Line)
                else "".join(_marker(mark, *at) for at in places)
            )
    for at, mark in enumerate(named):
        yield _marker(mark, left + 8 + 90 * at, 12)
        yield text(left + 18 + 90 * at, 16, mark.name, _LETTERS, 'text-anchor="start"')


def _rule(path: str, opacity: float) -> str:
    return (
        f'<path d="{path}" fill="none" stroke="currentColor" stroke-opacity="{opacity}" stroke-width="0.8"/>'
    )


def _line(line: Line, places: list[tuple[float, float]]) -> str:
    (x, y), *rest = places
    path = "".join(f"H{x:.1f}V{y:.1f}" if line.steps else f"L{x:.1f} {y:.1f}" for x, y in rest)
    ink = f'stroke="{PALETTE[line.colour]}" stroke-width="{2.2 * line.weight:.2g}"'
    return f'<path d="M{x:.1f} {y:.1f}{path}" fill="none" {ink}/>'


def _marker(points: Points, x: float, y: float) -> str:
    ink, r = PALETTE[points.colour], 4.5 * points.size
    if points.symbol == "x":
        cross = f"M{x - r:.1f} {y - r:.1f}L{x + r:.1f} {y + r:.1f}M{x - r:.1f} {y + r:.1f}L{x + r:.1f} {y - r:.1f}"
        return f'<path d="{cross}" stroke="{ink}" stroke-width="2.4"/>'
    paint = f'fill="none" stroke="{ink}" stroke-width="2"' if "open" in points.symbol else f'fill="{ink}"'
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{r:.2g}" {paint}/>'


def _diagram(model: str, row_width: float) -> tuple[int, int, str]:
    """Draw the blocks, with any fixed reliabilities. The reliability of a group is for the student to find."""
    system = System.parse(model)
    box, known = arrange(system.structure, Folds(), row_width), system.chances() if system.is_fixed else {}
    shapes = placed_shapes(box)
    parts = [wires_svg(((x, y, shape) for x, y, shape in shapes if isinstance(shape, Wire)), None)]
    for x, y, shape in shapes:
        if isinstance(shape, Words):
            parts.append(text(x, y, shape.text, 13, f'text-anchor="{shape.anchor}" opacity="0.8"'))
        elif isinstance(shape, Tile | Hub | GroupFrame):
            parts.append(
                f'<g transform="translate({x:.1f} {y:.1f})">{_shape(shape, known.get(shape.part.name))}</g>'
            )
    return math.ceil(box.width + 68), math.ceil(box.height + 44), "".join(parts)


def _shape(shape: Tile | Hub | GroupFrame, chance: Chance | None) -> str:
    if isinstance(shape, Hub):
        unknown = Look(defaultdict(lambda: Chance(np.float64(1), np.float64(0))))
        return re.sub(r"(?s)<title>.*?</title>", "", symbol(shape, unknown))
    if isinstance(shape, GroupFrame):
        frame = f'<rect width="{shape.width:.1f}" height="{shape.height:.1f}" rx="8" fill="none"'
        return f'{frame} stroke="gray" stroke-dasharray="6 4"/>' + text(
            9, 17, shape.label, 13, 'text-anchor="start"'
        )
    value = f"{float(chance.reliability):.10g}" if chance and shape.part.kind == "block" else ""
    return (
        f'<rect y="{-TILE_HEIGHT / 2:g}" width="{shape.width:.1f}" height="{TILE_HEIGHT:g}" rx="2" '
        f'fill="{PALETTE["blue"]}" fill-opacity="0.12" stroke="currentColor" stroke-width="1.6"/>'
        + text(shape.width / 2, -4 if value else 5, shape.label, 15, 'font-weight="600"')
        + text(shape.width / 2, 14, value, 14)
    )
