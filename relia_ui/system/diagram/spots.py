"""The places on a diagram where a block can be dropped, and the junctions that a cross-link can join.

They are drawn hidden, on top of the diagram. The editor's script shows them, and sends back the one chosen.
"""

import hashlib
import re
from collections.abc import Iterator
from typing import NamedTuple

from relia_core.systems import Part, Structure
from relia_core.systems.editing import Junction, Place
from relia_core.systems.editing.groups import is_dependent
from relia_core.systems.editing.junctions import outermost, parts_on, zone_of
from relia_core.systems.network_graph import ENDS
from relia_ui.escaping import for_html
from relia_ui.system.diagram.shapes import LEAD, TILE_HEIGHT, BareLink, Box, Extent, Hub, Point, Seat, Tile
from relia_ui.system.diagram.svg import pick_text, placed_shapes, route_text

_BAR, _BAR_PITCH = 5, 8  # the thickness of a bar for a parallel block, and the step to the next one below it
_PLUS = '<circle r="8"/><path d="M-4 0H4M0 -4V4"/>'
_JUNCTION = re.compile(r"((?:[0-9]{1,6}\.){0,200}):(.+)", re.DOTALL)


class _Drawn(NamedTuple):
    """A part as it is drawn. `ends` are the points on the wire just before and just after it."""

    part: Part
    place: Place
    seat: Seat
    ends: tuple[Point, Point]
    left: float
    right: float
    bottom: float


def stamp_of(structure: Structure) -> str:
    """Make a short text that changes whenever a place or a junction could come to mean another one."""
    shape = [
        (part.name, part.kind, [member.name for member in part.members], [link[:4] for link in part.links])
        for part in structure.parts.values()
    ]
    return hashlib.sha256(ascii(shape).encode()).hexdigest()[:16]


def read_junction(text: str) -> Junction | None:
    """Read a junction as the picture names it, or return None if the text is not one."""
    found = _JUNCTION.fullmatch(text)
    return Junction(tuple(map(int, found[1].split(".")[:-1])), found[2]) if found else None


def spots_svg(structure: Structure, stamp: str, diagram: Box) -> str:
    shapes = placed_shapes(diagram)
    drawn = [
        _drawn(x, y, shape)
        for x, y, shape in shapes
        if isinstance(shape, Extent) or (isinstance(shape, Tile) and shape.kind != "more")
    ]
    drawn = [one for one in drawn if not any(map(is_dependent, parts_on(structure, one.seat.route)[:-1]))]
    spots = [*_on_wires(structure, drawn), *_beside(drawn)]
    junctions = dict(_between_members(structure, drawn))
    for x, y, shape in shapes:
        if isinstance(shape, BareLink):
            link, place = shape.network.links[shape.position], Place(shape.network.name, shape.position)
            label = f"On the link from {link.source} to {link.target}"
            spots.append(_spot("link", place, shape.seat, label, (x, y), _PLUS))
        elif isinstance(shape, Hub) and shape.kind != "dot" and not is_dependent(shape.part):
            label = f"As a member of {_called(shape.part)}"
            spots.append(_spot("member", shape.place, shape.seat, label, (x, y), _PLUS))
        elif isinstance(shape, Hub) and shape.junction not in ("", *ENDS):
            label = f"Junction {shape.junction} of {_called(shape.part)}"
            junctions[Junction(shape.seat.route, shape.junction)] = label, (x, y)
    dots = (
        _junction(structure, junction, *where) for junction, where in sorted(junctions.items(), key=_across)
    )
    return f'<g class="relia-spots" data-stamp="{stamp}">{"".join(spots)}{"".join(dots)}</g>'


def _drawn(x: float, y: float, shape: Tile | Extent) -> _Drawn:
    clear, right = LEAD / 2, x + shape.width
    if isinstance(shape, Extent):
        ends, bottom = ((x - clear, y + shape.entry), (right + clear, y + shape.exit)), y + shape.height
    else:
        ends, bottom = ((x - clear, y), (right + clear, y)), y + TILE_HEIGHT / 2
        if shape.upright:
            ends = (((x + right) / 2, y - TILE_HEIGHT / 2 - clear), ((x + right) / 2, bottom + clear + _BAR))
    return _Drawn(
        shape.part,
        shape.place,
        shape.seat,
        (ends[1], ends[0]) if shape.seat.backwards else ends,
        x,
        right,
        bottom,
    )


def _on_wires(structure: Structure, drawn: list[_Drawn]) -> Iterator[str]:
    """Draw a spot on the wire at each side of each part. Where several fall together, the innermost is kept."""
    taken: set[tuple[int, int]] = set()
    for one in drawn:
        follows = one.place.position and structure.parts[one.place.group].kind == "series"
        for joined, word, (x, y) in zip(("before", "series"), ("before", "after"), one.ends, strict=True):
            if (round(x), round(y)) not in taken and not (follows and joined == "before"):
                taken.add((round(x), round(y)))
                yield _spot(
                    joined, one.place, one.seat, f"In series {word} {_called(one.part)}", (x, y), _PLUS
                )


def _beside(drawn: list[_Drawn]) -> Iterator[str]:
    """Draw a bar under each part, below those of its members. A block itself counts as part of its bar."""
    lowest: dict[tuple[int, ...], float] = {}
    for one in sorted(drawn, key=lambda found: -len(found.seat.route)):
        route, width = one.seat.route, one.right - one.left
        y = lowest.get(route, 0)
        if one.part.kind != "parallel" or is_dependent(one.part) or route not in lowest:
            y = max(one.bottom + 3, y + _BAR_PITCH)
            body = f'<rect width="{width:.1f}" height="{_BAR}" rx="2.5"/>'
            if route not in lowest and not one.part.members:
                body += f'<rect class="relia-reach" y="-{TILE_HEIGHT + 3}" width="{width:.1f}" height="{TILE_HEIGHT}"/>'
            yield _spot(
                "parallel", one.place, one.seat, f"In parallel with {_called(one.part)}", (one.left, y), body
            )
        lowest[route[:-1]] = max(lowest.get(route[:-1], 0), y)


def _between_members(
    structure: Structure, drawn: list[_Drawn]
) -> Iterator[tuple[Junction, tuple[str, Point]]]:
    """Find the junctions between the members of each series, and at the ends of the system."""
    for one in drawn:
        route, group = one.seat.route, structure.parts.get(one.place.group)
        if group and group.kind == "series" and one.place.position + 1 < len(group.members):
            yield (
                Junction(route[:-1], str(route[-1] + 1)),
                (f"Junction after {_called(one.part)}", one.ends[1]),
            )
        for name, word, point in zip(ENDS, ("before", "after"), one.ends, strict=True):
            end = Junction(route, name)
            if not route or (one.part.kind in ("series", "network") and outermost(structure, end) == end):
                yield end, (f"Junction {word} {_called(one.part)}" if route else f"Junction {name}", point)


def _across(entry: tuple[Junction, tuple[str, Point]]) -> Point:
    return entry[1][1]


def _called(part: Part) -> str:
    """Name a part for someone who cannot see it. A group with no name is known by its first and last members."""
    if part.definition == "system" and part.members:
        return "the whole system"
    if part.definition or not part.members:
        return part.name
    ends = " to ".join(dict.fromkeys(member.name for member in (part.members[0], part.members[-1])))
    return f"the {part.kind.replace('_', '-')} group of {ends}"


def _spot(joined: str, place: Place, seat: Seat, label: str, at: Point, body: str) -> str:
    return _button(
        f'data-spot="{pick_text(joined, place)}" data-route="{route_text(seat.route)}"', label, at, body
    )


def _junction(structure: Structure, junction: Junction, label: str, at: Point) -> str:
    name, zone = (
        f"{route_text(junction.route)}:{for_html(junction.name)}",
        route_text(zone_of(structure, junction)),
    )
    return _button(f'data-junction="{name}" data-zone="{zone}"', label, at, '<circle r="6"/>')


def _button(attributes: str, label: str, at: Point, body: str) -> str:
    return (
        f'<g {attributes} transform="translate({at[0]:.1f} {at[1]:.1f})" tabindex="-1" role="button" '
        f'aria-label="{for_html(label)}">{body}</g>'
    )
