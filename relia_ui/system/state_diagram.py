"""The state diagram of a Markov model as SVG.

States run down the page by the number of failed members, which suits a phone and a printed page. Everything is
drawn in the colour of the surrounding text, and a down state is marked by its word and its dashes as well as its tint.
"""

import math
from collections import defaultdict
from itertools import product
from typing import NamedTuple

from relia_core.systems import MarkovModel
from relia_core.systems.workings.markov_models import MarkovTransition
from relia_ui.escaping import for_html
from relia_ui.system.diagram.shapes import text_width

MOST_STATES, MOST_ACROSS = 16, 2
_SIZE, _LINE = 14, 17  # of the text
_ROW_GAPS = 64, 116  # with one column of states and with two, whose arrows slant and need more room
_COLUMN_GAP, _MARGIN = 48, 6
_APART = 7  # each of two opposite arrows lies this far from the line between their states
_DOWN_TINT = "#d55e00"

Point = tuple[float, float]
Line = tuple[Point, Point]


class _Rectangle(NamedTuple):
    x: float  # of the centre
    y: float
    width: float
    height: float

    def overlaps(self, other: "_Rectangle") -> bool:
        return (
            2 * abs(self.x - other.x) < self.width + other.width
            and 2 * abs(self.y - other.y) < self.height + other.height
        )


def state_diagram(model: MarkovModel) -> str:
    """Draw the states and transitions, or return an empty string if there are too many to read."""
    boxes = _boxes(model)
    if not boxes:
        return ""
    short = [
        a
        for a in model.transitions
        if abs(model.states[a.source].failed - model.states[a.target].failed) == 1
    ]
    lines = {arrow: _line(boxes, arrow, short) for arrow in short}
    taken, drawn = list(boxes), [_state(model, at, box) for at, box in enumerate(boxes)]
    dots = [_Rectangle(*_along(*line, step / 24), 3, 3) for line in lines.values() for step in range(25)]
    for arrow, line in sorted(lines.items(), key=lambda item: -len(item[0].symbol)):
        words = arrow.symbol.replace(" + ", "\n+ ").replace(")(", ")\n× (").split("\n")
        crossed = any(_cross(line, other) for other in lines.values())
        taken.append(place := _label_place(line, words, crossed, taken, dots))
        drawn += [_arrow(list(line)), _text(place.x, place.y, words)]
    left, right = min(r.x - r.width / 2 for r in taken), max(r.x + r.width / 2 for r in taken)
    edges = [left, right]
    for arrow in (
        arrow for arrow in model.transitions if arrow not in lines
    ):  # a common cause, round the outside
        source, target = boxes[arrow.source], boxes[arrow.target]
        side = -1 if source.x < target.x else 1
        start = source.x + side * source.width / 2
        lane = max(right + 8, start + 40) if side > 0 else min(left - 8, start - 40)
        path = [
            (start, source.y),
            (lane, source.y),
            (lane, target.y),
            (target.x + side * target.width / 2, target.y),
        ]
        drawn += [_arrow(path), _text(start + side * 20, source.y - 11, [arrow.symbol])]
        edges.append(lane)
    x, width = math.floor(min(edges)) - _MARGIN, math.ceil(max(edges) - min(edges)) + 2 * _MARGIN
    height = math.ceil(boxes[-1].y + boxes[-1].height / 2) + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x} 0 {width} {height}" width="{width}" height="{height}" '
        f'class="relia-states" style="max-width:100%;height:auto;break-inside:avoid" role="img" '
        f'aria-label="{for_html(_description(model))}" fill="currentColor" font-size="{_SIZE}" '
        f'font-family="Source Sans, Helvetica, Arial, sans-serif" text-anchor="middle">{"".join(drawn)}</svg>'
    )


def _boxes(model: MarkovModel) -> list[_Rectangle]:
    """Place each state. Where a row is not full, its up states keep to the left and its down states to the right."""
    rows = defaultdict(list)
    for at, state in enumerate(model.states):
        rows[state.failed].append(at)
    across = max(map(len, rows.values()))
    if len(model.states) > MOST_STATES or across > MOST_ACROSS:
        return []
    captions = [_caption(model, at) for at in range(len(model.states))]
    width = 12 + max(text_width(line, _SIZE) for caption in captions for line in caption) * 0.92
    height, boxes = 12 + _LINE * max(map(len, captions)), []
    for row, states in enumerate(rows.values()):
        for place, at in enumerate(states):
            column = place if model.states[at].up else place + across - len(states)
            y = _MARGIN + height / 2 + row * (height + _ROW_GAPS[across - 1])
            boxes.append(_Rectangle(column * (width + _COLUMN_GAP), y, width, height))
    return boxes


def _caption(model: MarkovModel, at: int) -> list[str]:
    state = model.states[at]
    return [f"State {at}: {'up' if state.up else 'down'}", *state.label.split("; ")]


def _state(model: MarkovModel, at: int, box: _Rectangle) -> str:
    look = (
        'fill="none"'
        if model.states[at].up
        else f'fill="{_DOWN_TINT}" fill-opacity="0.16" stroke-dasharray="5 3"'
    )
    return (
        f'<rect x="{box.x - box.width / 2:.1f}" y="{box.y - box.height / 2:.1f}" width="{box.width:.1f}" '
        f'height="{box.height:.1f}" rx="12" stroke="currentColor" stroke-width="1.5" {look}/>'
        + _text(box.x, box.y, _caption(model, at), heading=True)
    )


def _line(boxes: list[_Rectangle], arrow: MarkovTransition, arrows: list[MarkovTransition]) -> Line:
    """Join the bottom of one state to the top of another, leaning towards it, and clear of any arrow back."""
    source, target = boxes[arrow.source], boxes[arrow.target]
    down = math.copysign(1, target.y - source.y)
    columns = (target.x - source.x) / (source.width + _COLUMN_GAP)
    lean = source.width * 0.4 * columns / (abs(columns) + 0.4)
    has_return = any((other.target, other.source) == arrow[:2] for other in arrows)
    shift = -down * _APART * has_return * (1 + 0.3 * abs(columns))
    return (
        (source.x + lean + shift, source.y + down * source.height / 2),
        (target.x - lean + shift, target.y - down * target.height / 2),
    )


def _label_place(
    line: Line, words: list[str], crossed: bool, taken: list[_Rectangle], dots: list[_Rectangle]
) -> _Rectangle:
    """Choose the place beside an arrow that covers least, preferring its middle unless another arrow crosses there."""
    width, height = max(text_width(word, _SIZE) for word in words), _LINE * len(words) - 2
    (x0, y0), (x1, y1) = line
    length = math.dist(*line)
    across, up = (y0 - y1) / length, (x1 - x0) / length
    away = 4 + (abs(across) * width + abs(up) * height) / 2
    places = []
    fractions = (0.22, 0.78, 0.15, 0.85, 0.3, 0.7) if crossed else (0.5, 0.38, 0.62, 0.26, 0.74, 0.16, 0.84)
    for fraction, side in product(fractions, (away, -away)):
        x, y = _along(line[0], line[1], fraction)
        places.append(_Rectangle(x + side * across, y + side * up, width, height))
    return min(
        places, key=lambda place: 20 * sum(map(place.overlaps, taken)) + sum(map(place.overlaps, dots))
    )


def _cross(line: Line, other: Line) -> bool:
    """Say whether two arrows between the same rows swap sides on the way."""
    (a, b), (c, d) = (sorted(ends, key=lambda point: point[1]) for ends in (line, other))
    return math.isclose(a[1], c[1]) and (a[0] - c[0]) * (b[0] - d[0]) < 0


def _along(start: Point, end: Point, fraction: float) -> Point:
    return start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])


def _arrow(path: list[Point]) -> str:
    """Draw a line with a head. The head is a shape of its own, as markers need ids, which clash between diagrams."""
    (x0, y0), (x1, y1) = path[-2:]
    points = " ".join(
        f"{x:.1f},{y:.1f}" for x, y in [*path[:-1], _along(path[-1], path[-2], 6 / math.dist(*path[-2:]))]
    )
    turn = math.degrees(math.atan2(y1 - y0, x1 - x0))
    return (
        f'<polyline points="{points}" fill="none" stroke="currentColor" stroke-width="1.3"/>'
        f'<path d="M0 0L-9 4V-4Z" transform="translate({x1:.1f} {y1:.1f}) rotate({turn:.1f})"/>'
    )


def _text(x: float, y: float, lines: list[str], heading: bool = False) -> str:
    top, bold = y + 5 - _LINE * (len(lines) - 1) / 2, ' font-weight="600"' * heading
    return "".join(
        f'<text x="{x:.1f}" y="{top + _LINE * at:.1f}"{bold * (at == 0)}>{for_html(line)}</text>'
        for at, line in enumerate(lines)
    )


def _description(model: MarkovModel) -> str:
    states = (f"{', '.join(_caption(model, at))}." for at in range(len(model.states)))
    arrows = (f"From {a.source} to {a.target} at the rate {a.symbol}." for a in model.transitions)
    return " ".join(["State diagram.", *states, *arrows])
