"""The wires of a diagram as SVG. A working path is thick as well as coloured."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from relia_core.systems import Paths
from relia_ui.figures import PALETTE
from relia_ui.system.diagram.shapes import Point, Wire, is_lit

_STYLES = {  # from the back to the front
    "dark": 'stroke="currentColor" stroke-width="1.2" opacity="0.45"',
    "plain": 'stroke="currentColor" stroke-width="1.8"',
    "lit": f'stroke="{PALETTE["blue"]}" stroke-width="4.5"',
}
_DASHES = {True: ' stroke-dasharray="5 5"', False: ""}
_BARB, _BARB_ANGLE = 9, 0.45


def wires_svg(wires: Iterable[tuple[float, float, Wire]], paths: Paths | None) -> str:
    """One element for each style, so that wires which run together are drawn once."""
    lines: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for x, y, wire in wires:
        state = "plain" if paths is None else "lit" if is_lit(wire.branch, paths) else "dark"
        points = [(x + across, y + down) for across, down in wire.points]
        lines[state, wire.spare and state != "lit"].append(_line(points))
        if wire.arrow:
            lines[state, False].append(_line(_arrowhead(points)))
    elements = (
        f'<path data-wires="{state}" d="{"".join(lines[state, spare])}" {style}{dashes}/>'
        for state, style in _STYLES.items()
        for spare, dashes in _DASHES.items()
        if (state, spare) in lines
    )
    return f'<g fill="none" stroke-linejoin="round">{"".join(elements)}</g>'


def _line(points: list[Point]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _arrowhead(points: list[Point]) -> list[Point]:
    (x0, y0), (x, y) = [step for step in pairwise(points) if math.dist(*step) > 0.5][-1]
    angles = (math.atan2(y - y0, x - x0) + turn for turn in (-_BARB_ANGLE, _BARB_ANGLE))
    one, other = ((x - _BARB * math.cos(angle), y - _BARB * math.sin(angle)) for angle in angles)
    return [one, (x, y), other]
