"""Blocks, k-out-of-n nodes, switches and frames as SVG, each drawn at its own origin.

No state is shown by colour alone: a reliability is also a number and a bar, and a failed block is crossed out.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relia_core.formatting import probability, rounded_probability
from relia_core.systems import Chance, Part, Paths
from relia_core.systems.editing import Place
from relia_ui.escaping import for_html
from relia_ui.figures import PALETTE
from relia_ui.system.diagram.arrangement import summary
from relia_ui.system.diagram.shapes import RADIUS, TILE_HEIGHT, GroupFrame, Hub, Tile, text_width

_HALF = TILE_HEIGHT / 2
_SCALE = np.array([list(bytes.fromhex(PALETTE[name][1:])) for name in ("green", "gold", "orange")])
_WORST = 0.6  # the unreliability at the end of that scale
_HOVER_DIGITS = 10
_REPAIR = (  # an arrow that comes round again
    '<path data-repairable="" transform="translate({:.1f} 7)" d="M3.9 1.6A4.2 4.2 0 1 1 3.3 -2.6M3.9 -6V-2.2H0.1" '
    'fill="none" stroke="currentColor" stroke-width="1.5"/>'
)
_BOLD = 'font-weight="600"'


@dataclass(frozen=True)
class Look:
    """The state in which the diagram is drawn. With `paths`, the working paths are highlighted.

    `click` says what a click on a block does: "edit", "fail", or nothing if it is empty.
    """

    chances: Mapping[str, Chance]
    shared: frozenset[str] = frozenset()
    weakest: frozenset[str] = frozenset()
    failed: frozenset[str] = frozenset()
    paths: Paths | None = None
    selected: Place | None = None
    click: str = ""
    link: Place | None = None  # a selected link that has no block: its network, and its position there

    def is_down(self, part: Part) -> bool:
        return self.paths is not None and part.name in self.paths.down


def written_chance(chance: Chance) -> str:
    """Write a reliability to four significant figures, counted after any leading nines."""
    return rounded_probability(float(chance.reliability), float(chance.unreliability))


def symbol(shape: Tile | Hub | GroupFrame, look: Look) -> str:
    if isinstance(shape, Tile) and shape.kind == "more":
        dotted = _rect(
            0,
            -_HALF,
            shape.width,
            TILE_HEIGHT,
            'fill-opacity="0" stroke="currentColor" stroke-dasharray="2 4"',
        )
        return dotted + text(shape.width / 2, -3, "…", 15) + text(shape.width / 2, 14, shape.label, 14)
    if isinstance(shape, Tile):
        body = _tile(shape, look) + _tile_marks(shape, look)
    else:
        body = _frame(shape, look) if isinstance(shape, GroupFrame) else _hub(shape, look)
    return f"<title>{for_html(_description(shape.part, look))}</title>{body}"


def selection(x: float, y: float, width: float, height: float) -> str:
    """An outline just outside a rectangle."""
    style = f'fill="none" stroke="{PALETTE["blue"]}" stroke-width="3" pointer-events="none"'
    return _rect(x - 6, y - 6, width + 12, height + 12, style, corner=8)


def text(x: float, y: float, words: str, size: float, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.3g}" {style}>{for_html(words)}</text>'


def _tile(tile: Tile, look: Look) -> str:
    width, chance = tile.width, look.chances[tile.part.name]
    failed = tile.part.name in look.failed or (tile.kind == "folded" and look.is_down(tile.part))
    value = "failed" if failed else written_chance(chance)
    room = width - (28 if tile.part.repair_rate else 8)
    if failed:
        cross = f"M0 {-_HALF}L{width} {_HALF}M0 {_HALF}L{width} {-_HALF}"
        ink, state = (
            PALETTE["grey"],
            f'<path d="{cross}" stroke="{PALETTE["orange"]}" stroke-width="2.2" opacity="0.7"/>',
        )
    else:
        ink = ink_for(float(chance.unreliability))
        state = _rect(0, _HALF - 5, width * float(chance.reliability), 5, f'fill="{ink}"', corner=0)
    return (
        _rect(0, -_HALF, width, TILE_HEIGHT, f'fill="{ink}" fill-opacity="{0.1 if failed else 0.26}"')
        + state
        + _rect(0, -_HALF, width, TILE_HEIGHT, f'fill="none" {_edge(tile.part, look)}')
        + text(width / 2, -5, tile.label, 15, _BOLD)
        + text(width / 2, 12, value, min(14, room / text_width(value, 1)))
        + (_REPAIR.format(width - 9) if tile.part.repair_rate else "")
    )


def _tile_marks(tile: Tile, look: Look) -> str:
    """Draw the marks that show that a tile is folded, shared, selected or the weakest."""
    name, width, chosen, marks = tile.part.name, tile.width, tile.place == look.selected, ""
    if tile.kind == "folded":
        marks += f'<path d="M5 {-_HALF}v-5h{width}v{TILE_HEIGHT}h-5" fill="none" stroke="currentColor"/>'
    elif name in look.shared:
        double = f'fill="none" stroke="{PALETTE["purple"]}" stroke-width="2.5"'
        marks += _rect(-3.5, -_HALF - 3.5, width + 7, TILE_HEIGHT + 7, double)
    if chosen:
        marks += selection(0, -_HALF, width, TILE_HEIGHT)
    tags = ", ".join(_tags(name, look))
    beside = tile.upright * (text_width(tags, 12) / 2 + 5)  # clear of the wire from above
    return marks + _tag(tags, width / 2 + beside, -_HALF - (10 if chosen else 7))


def _tags(name: str, look: Look) -> list[str]:
    return ["weakest"] * (name in look.weakest) + ["mirrored"] * (name in look.shared)


def _frame(frame: GroupFrame, look: Look) -> str:
    name = frame.part.name
    title = ", ".join([f"{frame.label}: {written_chance(look.chances[name])}", *_tags(name, look)])
    edge = _edge(frame.part, look) if name in look.weakest else f'stroke="{PALETTE["grey"]}"'
    return (
        _rect(
            0,
            0,
            frame.width,
            frame.height,
            f'fill="none" {edge} stroke-dasharray="6 4"',
            8,
        )
        + _rect(0, 0, frame.width, 24, 'fill-opacity="0"')  # something to click
        + text(9, 17, title, 13, f'text-anchor="start" {_BOLD}')
    )


def _hub(hub: Hub, look: Look) -> str:
    group = hub.part
    if hub.kind == "dot":
        return '<circle r="11" fill-opacity="0"/><circle r="4"/>'
    circle = f'<circle r="{RADIUS}" fill-opacity="0.06" stroke="currentColor" stroke-width="1.6"/>'
    if hub.kind == "k_of_n":
        vote = f"{group.k}/{len(group.members)}"
        size = min(16, 36 / text_width(vote, 1))
        return circle + text(0, size / 3, vote, size, _BOLD)
    contacts = "".join(f'<circle cx="{x}" cy="{y}" r="2.8"/>' for x, y in ((-10, 0), (9, -8), (9, 8)))
    closed = 8 if look.is_down(group.members[0]) and not look.is_down(group) else -8
    arm = f'<path d="M-{RADIUS} 0H-10L9 {closed}" fill="none" stroke="currentColor" stroke-width="2"/>'
    return circle + contacts + arm


def _description(part: Part, look: Look) -> str:
    node = part.expression
    what = node.whole_text[node.start : node.end] if part.kind == "block" else summary(part)
    up, down = look.chances[part.name]
    return f"{part.name}: {what:.120}. Reliability {probability(float(up), float(down), _HOVER_DIGITS)}"


def ink_for(unreliability: float) -> str:
    """Choose a colour from green through gold to orange. A square root spreads out the small, common values."""
    place = 2 * min(math.sqrt(unreliability / _WORST), 1.0)
    step = min(int(place), 1)
    mixed = _SCALE[step] + (place - step) * (_SCALE[step + 1] - _SCALE[step])
    return "#" + bytes(round(channel) for channel in mixed).hex()


def _edge(part: Part, look: Look) -> str:
    return f'stroke="currentColor" stroke-width="{3 if part.name in look.weakest else 1.6}"'


def _tag(words: str, x: float, y: float) -> str:
    return text(x, y, words, 12, 'font-weight="700" font-style="italic"') if words else ""


def _rect(x: float, y: float, width: float, height: float, style: str, corner: float = 2) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:.1f}" height="{height:g}" rx="{corner:g}" {style}/>'
