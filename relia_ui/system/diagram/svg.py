"""A laid-out diagram as SVG. All styling is in attributes, so a saved file looks the same anywhere.

No state is shown by colour alone: a reliability is also a number and a bar, a failed block is crossed out,
and a working path is thick.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from relia_core.formatting import probability
from relia_core.systems import Chance, Part, Paths
from relia_core.systems.editing import Place
from relia_ui.figures import PALETTE
from relia_ui.system.diagram.arrangement import summary
from relia_ui.system.diagram.shapes import (
    RADIUS,
    TILE_HEIGHT,
    Box,
    Frame,
    Hub,
    Tile,
    Wire,
    Words,
    is_lit,
    shortened,
    text_width,
)
from relia_ui.text import for_html

_MARGIN_X, _MARGIN_Y = 34, 22
_SCALE = np.array([list(bytes.fromhex(PALETTE[name][1:])) for name in ("green", "gold", "orange")])
_WIRES = {
    "dark": 'stroke="currentColor" stroke-width="1.2" opacity="0.4"',
    "plain": 'stroke="currentColor" stroke-width="1.8"',
    "lit": f'stroke="{PALETTE["blue"]}" stroke-width="4.5"',
}


@dataclass(frozen=True)
class Look:
    """The diagram at one moment. With `paths`, working paths are lit. `click` is "edit", "fail" or nothing."""

    chances: Mapping[str, Chance]
    shared: frozenset[str] = frozenset()
    weakest: str | None = None
    failed: frozenset[str] = frozenset()
    paths: Paths | None = None
    selected: Place | None = None
    click: str = ""


def svg(diagram: Box, look: Look, standalone: bool = False) -> str:
    """A `standalone` picture is black on white; any other takes the colour of the text around it."""
    width, height = math.ceil(diagram.width + 2 * _MARGIN_X), math.ceil(diagram.height + 2 * _MARGIN_Y)
    shapes = list(diagram.shapes(_MARGIN_X, _MARGIN_Y - diagram.top))
    parts = [_wires([(x, y, shape) for x, y, shape in shapes if isinstance(shape, Wire)], look)]
    reached: set[Place] = set()
    for x, y, shape in shapes:
        if isinstance(shape, Words):
            parts.append(_text(x, y, shape.text, 13, f'text-anchor="{shape.anchor}" opacity="0.8"'))
        elif not isinstance(shape, Wire):
            body = _tile(shape, look) if isinstance(shape, Tile) else _group_mark(shape, look)
            pick = _pick(shape, look, first=isinstance(shape, Tile) or shape.place not in reached)
            parts.append(f'<g transform="translate({x:.1f} {y:.1f})"{pick}>{body}</g>')
            reached.add(shape.place)
    paper = '<rect width="100%" height="100%" fill="#fff"/>' * standalone
    style = "color:#1a1d21;max-width:100%;height:auto" if standalone else f"--width:{width};--tall:{height}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
        f'class="relia-diagram" style="{style}" role="group" aria-label="Block diagram" fill="currentColor" '
        f'font-family="Source Sans, Helvetica, Arial, sans-serif" text-anchor="middle">{paper}{"".join(parts)}</svg>'
    )


def read_pick(pick: str) -> tuple[str, Place | None]:
    """What was clicked: "block", "group", "folded" or "more", and its place."""
    kind, _, rest = pick.partition(":")
    position, _, group = rest.partition(":")
    return kind, Place(group, int(position)) if position.isdecimal() and len(position) < 9 else None


def _pick(shape: Tile | Hub | Frame, look: Look, first: bool) -> str:
    """Of a group's several marks, only the first takes the keyboard's focus."""
    kind, name = shape.kind if isinstance(shape, Tile) else "group", shape.part.name
    if not look.click or (kind == "group" and look.click == "fail"):
        return ""
    verb = "Edit" if look.click == "edit" else "Repair" if name in look.failed else "Fail"
    label = {"folded": f"Open {name}", "more": f"Show more of {name}"}.get(kind, f"{verb} {name}")
    focus = f' tabindex="0" role="button" aria-label="{for_html(label)}"' * first
    return f' data-pick="{kind}:{shape.place.position}:{for_html(shape.place.group)}"{focus}'


def _wires(wires: list[tuple[float, float, Wire]], look: Look) -> str:
    """One path for each style, so that wires which run together are drawn once."""
    lines: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for x, y, wire in wires:
        state = "plain" if look.paths is None else "lit" if is_lit(wire.branch, look.paths) else "dark"
        points = [(x + across, y + down) for across, down in wire.points]
        lines[state, wire.spare and state != "lit"].append(_line(points))
        if wire.arrow:
            lines[state, False].append(_line(_arrowhead(points)))
    dashes = {True: ' stroke-dasharray="5 5"', False: ""}
    paths = (
        f'<path data-wires="{state}" d="{"".join(lines[state, spare])}" {style}{dashes[spare]}/>'
        for state, style in _WIRES.items()
        for spare in dashes
        if (state, spare) in lines
    )
    return f'<g fill="none" stroke-linejoin="round">{"".join(paths)}</g>'


def _line(points: list[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _arrowhead(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    steps = [(x - x0, y - y0) for (x0, y0), (x, y) in pairwise(points) if math.hypot(x - x0, y - y0) > 0.5]
    (x, y), angle = points[-1], math.atan2(*steps[-1][::-1])
    one, other = ((x - 9 * math.cos(angle + turn), y - 9 * math.sin(angle + turn)) for turn in (-0.45, 0.45))
    return [one, (x, y), other]


def _tile(tile: Tile, look: Look) -> str:
    name, width, half = tile.part.name, tile.width, TILE_HEIGHT / 2
    if tile.kind == "more":
        outline = _rect(
            0, -half, width, TILE_HEIGHT, 'fill-opacity="0" stroke="currentColor" stroke-dasharray="2 4"'
        )
        return outline + _text(width / 2, -3, "⋯", 15) + _text(width / 2, 14, tile.label, 14)
    up, down = look.chances[name]
    failed = name in look.failed or (
        tile.kind == "folded" and look.paths is not None and name in look.paths.down
    )
    ink = PALETTE["grey"] if failed else _ink(float(down))
    edge = f'stroke="currentColor" stroke-width="{3 if name == look.weakest else 1.5}"'
    value = "failed" if failed else probability(float(up), float(down), 4)
    parts = [
        f"<title>{for_html(_description(tile.part, look))}</title>",
        _rect(0, -half, width, TILE_HEIGHT, f'fill="{ink}" fill-opacity="{0.1 if failed else 0.26}"'),
        _rect(0, half - 5, width * float(up), 5, f'fill="{ink}"', corner=0),
        _rect(0, -half, width, TILE_HEIGHT, f'fill="none" {edge}'),
    ]
    if failed:
        cross = f"M0 {-half}L{width} {half}M0 {half}L{width} {-half}"
        parts.append(f'<path d="{cross}" stroke="{PALETTE["orange"]}" stroke-width="2.2" opacity="0.6"/>')
    if tile.kind == "folded":
        parts.append(f'<path d="M5 {-half}v-5h{width}v{TILE_HEIGHT}h-5" fill="none" stroke="currentColor"/>')
    elif name in look.shared:
        parts.append(
            _rect(
                -3.5,
                -half - 3.5,
                width + 7,
                TILE_HEIGHT + 7,
                f'fill="none" stroke="{PALETTE["purple"]}" stroke-width="2.5"',
            )
        )
    if tile.place == look.selected:
        parts.append(_selection(-6, -half - 6, width + 12, TILE_HEIGHT + 12))
    size = min(14, (width - 8) / text_width(value, 1))
    parts += [_text(width / 2, -5, tile.label, 15, 'font-weight="600"'), _text(width / 2, 12, value, size)]
    tags = ["weakest"] * (name == look.weakest) + ["shared"] * (name in look.shared)
    beside = tile.upright * (text_width(", ".join(tags), 12) / 2 + 5)  # clear of the wire from above
    return "".join(parts) + _tag(
        ", ".join(tags), width / 2, -half - (10 if tile.place == look.selected else 7)
    )


def _group_mark(shape: Hub | Frame, look: Look) -> str:
    group, chosen = shape.part, shape.place == look.selected
    title = f"<title>{for_html(_description(group, look))}</title>"
    if isinstance(shape, Frame):
        up, down = look.chances[group.name]
        words = f"{shortened(group.name)}: {probability(float(up), float(down), 4)}" + ", shared" * (
            group.name in look.shared
        )
        outline = f'fill="none" stroke="{PALETTE["grey"]}" stroke-dasharray="6 4"'
        return (
            title
            + (
                _selection(0, 0, shape.width, shape.height)
                if chosen
                else _rect(0, 0, shape.width, shape.height, outline, 8)
            )
            + _rect(0, 0, shape.width, 24, 'fill-opacity="0"')
            + _text(9, 17, words, 13, 'text-anchor="start" font-weight="600"')
        )
    reach = 11 if shape.kind == "dot" else RADIUS + 6
    ring = _selection(-reach, -reach, 2 * reach, 2 * reach, reach) * chosen
    if shape.kind == "dot":
        return f'{title}{ring}<circle r="11" fill-opacity="0"/><circle r="4"/>'
    weakest = group.name == look.weakest
    circle = f'<circle r="{RADIUS}" fill-opacity="0.06" stroke="currentColor" stroke-width="{3 if weakest else 1.8}"/>'
    if shape.kind == "voter":
        vote = f"{group.k}/{len(group.members)}"
        size = min(16, 36 / text_width(vote, 1))
        return title + ring + circle + _text(0, size / 3, vote, size, 'font-weight="600"')
    contacts = "".join(f'<circle cx="{x}" cy="{y}" r="2.8"/>' for x, y in ((-10, 0), (9, -8), (9, 8)))
    contact = 8 if _has_switched(group, look) else -8
    arm = f'<path d="M-{RADIUS} 0H-10L9 {contact}" fill="none" stroke="currentColor" stroke-width="2"/>'
    return title + ring + circle + contacts + arm + _tag("weakest" * weakest, -6, -RADIUS - 8)


def _has_switched(standby: Part, look: Look) -> bool:
    return look.paths is not None and standby.members[0].name in look.paths.down


def _description(part: Part, look: Look) -> str:
    up, down = look.chances[part.name]
    what = (
        part.expression.whole_text[part.expression.start : part.expression.end]
        if part.kind == "block"
        else summary(part)
    )
    return f"{part.name}: {what:.120}. Reliability {probability(float(up), float(down))}"


def _ink(unreliability: float) -> str:
    """From green through gold to orange. The root spreads out the small values, where most blocks are."""
    place = 2 * min(math.sqrt(unreliability / 0.6), 1.0)
    step = min(int(place), 1)
    mixed = _SCALE[step] + (place - step) * (_SCALE[step + 1] - _SCALE[step])
    return "#" + bytes(round(channel) for channel in mixed).hex()


def _selection(x: float, y: float, width: float, height: float, corner: float = 8) -> str:
    return _rect(
        x,
        y,
        width,
        height,
        f'data-selected="" fill="none" stroke="{PALETTE["blue"]}" stroke-width="3"',
        corner,
    )


def _tag(words: str, x: float, y: float) -> str:
    return _text(x, y, words, 12, 'font-weight="700" font-style="italic"') if words else ""


def _rect(x: float, y: float, width: float, height: float, style: str, corner: float = 2) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:.1f}" height="{height:g}" rx="{corner:g}" {style}/>'


def _text(x: float, y: float, words: str, size: float, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.3g}" {style}>{for_html(words)}</text>'
