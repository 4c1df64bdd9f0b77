"""The layout of a block diagram. A series group runs from left to right, and other groups are stacked."""

import math
from dataclasses import dataclass
from itertools import pairwise

from relia_core.formatting import counted, number, percent, probability
from relia_core.systems import Part, Structure
from relia_core.systems.editing import TOP_PLACE, Place
from relia_core.systems.editing.groups import WITH_K
from relia_core.systems.language.semantic_checks import TOP
from relia_ui.system.diagram.folding import Folds, Route, open_groups
from relia_ui.system.diagram.network import network_box
from relia_ui.system.diagram.shapes import (
    GAP,
    LEAD,
    RADIUS,
    BareLink,
    Box,
    Branch,
    Extent,
    GroupFrame,
    Hub,
    Point,
    Seat,
    Tile,
    TileKind,
    Words,
    shortened,
    text_width,
    tile_box,
)

ROW_WIDTH = 1300  # pixels; a longer series continues on another row
PHONE_ROW_WIDTH = 400  # as much as a phone can show at a readable size
_NARROWEST_TILE, _REPAIRABLE_TILE = 78, 98  # the second has room for its mark
_KINDS = {"k_of_n": "k-out-of-n", "load_sharing": "load-sharing"}
_PADDING, _TITLE = 10, 30  # inside a frame

Member = tuple[Branch, Box]


def arrange(structure: Structure, folds: Folds, row_width: float = ROW_WIDTH) -> Box:
    """Lay out the whole diagram, from `in` to `out`. A series longer than `row_width` continues on another row."""
    inner = _Arranger(open_groups(structure.top, folds)).box(structure.top, (), None, row_width)
    whole = Box(inner.width + 2 * LEAD, exit=inner.exit)
    whole.wire(None, (0, 0), (LEAD, 0))
    whole.put(LEAD, 0, inner)
    whole.wire(None, (LEAD + inner.width, inner.exit), (whole.width, inner.exit), arrow=True)
    whole.put(-6, 4, Words("in", "end"))
    whole.put(whole.width + 5, inner.exit + 4, Words("out", "start"))
    return whole


def summary(group: Part) -> str:
    """Describe a group in a few words, such as "2 out of 3"."""
    count = len(group.members)
    if group.links:
        return f"network of {counted(len(group.links), 'link')}"
    if group.kind == "load_sharing":
        return f"{count:,} sharing a load"
    return f"{group.k:,} out of {count:,}" if group.kind == "k_of_n" else f"{count:,} in {group.kind}"


@dataclass(frozen=True)
class _Arranger:
    shown: dict[Route, list[int]]

    def box(
        self, part: Part, route: Route, branch: Branch | None, room: float, backwards: bool = False
    ) -> Box:
        seat = Seat(tuple(step.position for step in route), backwards)
        place, named = route[-1] if route else TOP_PLACE, part.definition not in (None, TOP)
        if route not in self.shown:
            label = shortened(part.name) if named or part.kind == "block" else summary(part)
            kind: TileKind = "block" if part.kind == "block" else "folded"
            return tile_box(
                Tile(
                    kind,
                    part,
                    place,
                    label,
                    max(_tile_width(label), _REPAIRABLE_TILE * bool(part.repair_rate)),
                    seat=seat,
                )
            )
        inner = self._group(part, route, branch, max(room - 2 * LEAD * bool(route), 400), seat)
        box = (
            _framed(inner, part, place, branch, seat)
            if (named and route) or part.is_unit or part.crews
            else inner
        )
        box.put(0, box.top, Extent(part, place, seat, box.width, box.height, -box.top, box.exit - box.top))
        return box

    def _group(self, group: Part, route: Route, outer: Branch | None, room: float, seat: Seat) -> Box:
        def member(position: int, branch: Branch, backwards: bool = seat.backwards) -> Member:
            inner = (*route, Place(group.name, position))
            return branch, self.box(group.members[position], inner, branch, room, backwards)

        def on_link(at: int, backwards: bool) -> Box:
            if (position := group.links[at].member) is None:
                return Box(items=[(0, 0, BareLink(group, at, seat))])
            return member(position, Branch(outer, group, range(at, at + 1)), backwards)[1]

        place = route[-1] if route else TOP_PLACE
        if group.links:
            return network_box(Hub("dot", group, place, seat), on_link, outer)
        members = []
        for position, following in pairwise([*self.shown[route], len(group.members)]):
            members.append(member(position, Branch(outer, group, range(position, position + 1))))
            if following > position + 1:
                members.append(_more(group, range(position + 1, following), outer))
        if group.kind == "series":
            return _captioned(
                _series([box for _, box in members][:: -1 if seat.backwards else 1], outer, room),
                group,
                outer,
            )
        return _stack(group, place, members, seat)


def _tile_width(label: str) -> float:
    return max(_NARROWEST_TILE, 2 * round(text_width(label, 15) / 2) + 14)


def _more(group: Part, hidden: range, outer: Branch | None) -> Member:
    label = f"{len(hidden):,} more"
    branch = Branch(outer, group, hidden)
    place = Place(group.name, hidden.start)
    return branch, tile_box(Tile("more", group, place, label, _tile_width(label)))


def _series(boxes: list[Box], branch: Branch | None, room: float) -> Box:
    """Lay out boxes in series. A long series is broken into rows, each of which is read from the left."""
    rows = [Box()]
    for box in boxes:
        if rows[-1].items and rows[-1].width + LEAD + box.width > room:
            rows.append(Box())
        row = rows[-1]
        if row.items:
            row.wire(branch, (row.width, row.exit), (row.width + LEAD, row.exit))
            row.width += LEAD
        row.put(row.width, row.exit, box)
        row.width, row.exit = row.width + box.width, row.exit + box.exit
    return rows[0] if len(rows) == 1 else _rows(rows, branch)


def _rows(rows: list[Box], branch: Branch | None) -> Box:
    whole, y = Box(max(row.width for row in rows) + 2 * LEAD), 0.0
    whole.wire(branch, (0, 0), (LEAD, 0))
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        whole.put(LEAD, y, row)
        end, whole.exit = LEAD + row.width, y + row.exit
        if following is None:
            whole.wire(branch, (end, whole.exit), (whole.width, whole.exit))
        else:
            lane, right, left = y + row.bottom + 12, end + LEAD / 2, 4
            y = lane + GAP - following.top
            turn = [(end, whole.exit), (right, whole.exit), (right, lane), (left, lane), (left, y), (LEAD, y)]
            whole.wire(branch, *turn, arrow=True)
    return whole


def _stack(group: Part, place: Place, members: list[Member], seat: Seat) -> Box:
    """Stack members between two vertical rails.

    A standby group has its switch in place of the left rail, and a k-out-of-n group has its node in place of
    the right.
    """
    heights = [0.0]
    for (_, above), (_, below) in pairwise(members):
        heights.append(heights[-1] + above.bottom + GAP - below.top)
    heights = [y - heights[-1] / 2 for y in heights]
    captions, widest = _captions(group), max(box.width for _, box in members)
    fan = 2 * RADIUS + min(max(LEAD, heights[-1] / 2), 90)
    left, right = (fan if group.kind == "standby" else 0), (fan if group.kind in WITH_K else 0)
    lead = 2 * LEAD if left else LEAD  # a spare's wire has room for its label
    whole = Box(max(left + widest + right + 2 * lead, *(text_width(line, 13) for line in captions), 0))
    for at, ((branch, box), y) in enumerate(zip(members, heights, strict=True)):
        x, leaves = left + (whole.width - left - right - box.width) / 2, y + box.exit
        start = _on_rim((RADIUS, 0), (left, y)) if left else (0, 0)
        whole.wire(branch, start, (left, y), (x, y), spare=bool(left and at))
        whole.put(x, y, box)
        if left and at:
            whole.put(x - 6, y - 6, Words("spare", "end"))
        corner = (whole.width - right, leaves)
        end = _on_rim((whole.width - RADIUS, 0), corner) if right else (whole.width, 0)
        whole.wire(branch, (x + box.width, leaves), corner, end, arrow=bool(right and len(members) < 7))
    whole.put(RADIUS if left else 0, 0, Hub("switch" if left else "dot", group, place, seat))
    whole.put(whole.width - RADIUS * bool(right), 0, Hub("k_of_n" if right else "dot", group, place, seat))
    return _captioned(whole, group, None)


def _captioned(inner: Box, group: Part, branch: Branch | None) -> Box:
    """Write a group's captions under it, with longer wires at its ends if they need the room."""
    whole, captions = inner, _captions(group)
    if (extra := max([0, *(text_width(line, 13) - inner.width for line in captions)]) / 2) > 0:
        whole = Box(inner.width + 2 * extra, exit=inner.exit)
        whole.wire(branch, (0, 0), (extra, 0))
        whole.put(extra, 0, inner)
        whole.wire(branch, (extra + inner.width, inner.exit), (whole.width, inner.exit))
    for line in captions:
        whole.put(whole.width / 2, whole.bottom + 17, Words(line))
        whole.reach(whole.bottom + 18)
    return whole


def _captions(group: Part) -> list[str]:
    crews = [counted(group.crews, "shared repair crew")] if group.crews else []
    cause = [f"common cause: {percent(group.common_cause, 6)} of failures"] if group.common_cause else []
    return [*_how_it_works(group), *cause, *crews]


def _how_it_works(group: Part) -> list[str]:
    if group.kind == "load_sharing":
        return [
            f"load sharing: {group.k:,} of {len(group.members):,} must work",
            f"load exponent {number(group.exponent)}",
        ]
    if group.kind == "k_of_n":
        return [f"k-out-of-n: {group.k:,} of {len(group.members):,} must work"]
    if group.kind != "standby":
        return []
    ageing = {0.0: "cold: an idle spare does not age", 1.0: "hot: an idle spare ages at full speed"}.get(
        group.dormancy, f"warm: an idle spare ages at {percent(group.dormancy, 6)} speed"
    )
    chance = f"switching works with probability {probability(group.switch)}"
    return [ageing, "switching always works" if group.switch == 1 else chance]


def _on_rim(centre: Point, towards: Point) -> Point:
    across, down = towards[0] - centre[0], towards[1] - centre[1]
    fraction = RADIUS / math.hypot(across, down)
    return centre[0] + fraction * across, centre[1] + fraction * down


def _framed(inner: Box, group: Part, place: Place, branch: Branch | None, seat: Seat) -> Box:
    name = (
        shortened(group.name)
        if group.definition not in (None, TOP)
        else f"{_KINDS.get(group.kind, group.kind)} group"
    )
    title = text_width(f"{name}  0.9999999, mirrored" + ", weakest" * group.is_unit, 13)
    whole = Box(max(inner.width + 2 * _PADDING, title) + 2 * _PADDING, exit=inner.exit)
    x, top = (whole.width - inner.width) / 2, inner.top - _TITLE - 6
    whole.put(0, top, GroupFrame(group, place, name, whole.width, inner.bottom + _PADDING - top, seat))
    whole.wire(branch, (0, 0), (x, 0))
    whole.put(x, 0, inner)
    whole.wire(branch, (x + inner.width, inner.exit), (whole.width, inner.exit))
    whole.reach(top, inner.bottom + _PADDING)
    return whole
