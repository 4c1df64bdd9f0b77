"""The layout of a network: columns of junctions, with the links' blocks between them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from relia_ui.system.diagram.columns import Columns, graph_of, grid_columns, layered_columns, untangled
from relia_ui.system.diagram.shapes import (
    GAP,
    LEAD,
    TILE_HEIGHT,
    BareLink,
    Box,
    Branch,
    Hub,
    Point,
    Tile,
    Words,
)

_UPRIGHT_PITCH = 2 * TILE_HEIGHT + 36  # between junctions that have a block between them
_SLANT = 44  # the width in which a wire changes rows
_HIDDEN = '"'  # starts the name of a bend in a long link; no junction's name holds it


@dataclass(frozen=True, eq=False)
class _Hop:
    """A link, or one piece of a long one. `arrow` is 1 from start to end, -1 the other way, and 0 for none.

    `link` is the position of the link, in the one piece that holds its block.
    """

    start: str
    end: str
    branch: Branch | None
    box: Box
    arrow: int = 0
    link: int | None = None

    def reversed(self) -> "_Hop":
        return replace(self, start=self.end, end=self.start, arrow=-self.arrow)


def network_box(hub: Hub, on_link: Callable[[int, bool], Box], outer: Branch | None) -> Box:
    """Lay out a network. `on_link` lays out what a link holds, given its position and whether it runs backwards."""
    hops = [
        _Hop(
            link.source,
            link.target,
            Branch(outer, hub.part, range(at, at + 1)),
            Box(),
            link=at,
            arrow=not (link.two_way or link.source == "in" or link.target == "out"),
        )
        for at, link in enumerate(hub.part.links)
    ]
    graph = graph_of((hop.start, hop.end) for hop in hops)
    if (columns := grid_columns(graph)) is None:
        columns = layered_columns(graph)
        hops = _with_bends(hops, columns)
        columns = untangled(columns, graph_of((hop.start, hop.end) for hop in hops))
    cell = {name: (at, row) for at, column in enumerate(columns) for row, name in enumerate(column)}
    backwards = [cell[link.source] > cell[link.target] for link in hub.part.links]
    hops = [
        hop if hop.link is None else replace(hop, box=on_link(hop.link, backwards[hop.link])) for hop in hops
    ]
    return _Network(hub, columns, hops, outer).box()


def _with_bends(hops: list[_Hop], columns: Columns) -> list[_Hop]:
    """Split each long link at a hidden junction in every column that it passes, and add those to `columns`."""
    depth = {name: at for at, column in enumerate(columns) for name in column}
    short = []
    for number, given in enumerate(hops):
        hop = given if depth[given.start] <= depth[given.end] else given.reversed()
        for at in range(depth[hop.start] + 1, depth[hop.end]):
            columns[at].append(bend := f"{_HIDDEN}{number} {at}")
            short.append(replace(hop, end=bend))
            hop = _Hop(bend, hop.end, hop.branch, Box())
        short.append(hop)
    return short


class _Network:
    def __init__(self, hub: Hub, columns: Columns, hops: list[_Hop], outer: Branch | None) -> None:
        self.hub, self.columns, self.outer, self.whole = hub, columns, outer, Box()
        self.cell = {name: (at, row) for at, column in enumerate(columns) for row, name in enumerate(column)}
        self.upright: list[dict[str, _Hop]] = [{} for _ in columns]  # by the upper junction
        self.across: list[list[_Hop]] = [[] for _ in columns]  # to the right of each column
        for hop in hops:
            self._sort(hop if self.cell[hop.start] <= self.cell[hop.end] else hop.reversed())
        self.last = "out"
        if self.across[-1]:  # the way out must get past these
            self.last = f"{_HIDDEN}out"
            self.cell[self.last] = (len(columns), 0)
            self.across[-1].append(_Hop("out", self.last, outer, Box()))
            self.columns, self.upright, self.across = (
                [*columns, [self.last]],
                [*self.upright, {}],
                [*self.across, []],
            )
        self.y = self._heights()

    def _sort(self, hop: _Hop) -> None:
        (at, row), (end_at, end_row) = self.cell[hop.start], self.cell[hop.end]
        is_small = all(isinstance(item, Tile | BareLink) for _, _, item in hop.box.items)
        if (end_at, end_row) == (at, row + 1) and is_small and hop.start not in self.upright[at]:
            self.upright[at][hop.start] = hop
        else:
            self.across[at].append(hop if end_at > at else _turning_back(hop))

    def _heights(self) -> dict[str, float]:
        tallest = max([TILE_HEIGHT, *(hop.box.height for hops in self.across for hop in hops)])
        pitch = tallest + GAP + (_UPRIGHT_PITCH - TILE_HEIGHT - GAP) * any(self.upright)
        y = {
            name: (row - (len(column) - 1) / 2) * pitch
            for column in self.columns
            for row, name in enumerate(column)
        }
        return {name: height - y["in"] for name, height in y.items()}

    def box(self) -> Box:
        x = self._half_width(0) + LEAD * bool(self.upright[0])
        self.whole.wire(self.outer, (0, 0), (x, 0))
        for at in range(len(self.columns)):
            self._draw_column(at, x)
            if self.across[at]:
                x = self._draw_gap(at, x)
        self.whole.width = x + self._half_width(-1) + LEAD * bool(self.upright[-1])
        self.whole.exit = self.y[self.last]
        self.whole.wire(self.outer, (x, self.whole.exit), (self.whole.width, self.whole.exit))
        return self.whole

    def _half_width(self, at: int) -> float:
        return max((hop.box.width / 2 for hop in self.upright[at].values()), default=0)

    def _draw_column(self, at: int, x: float) -> None:
        for hop in self.upright[at].values():
            top, bottom = self.y[hop.start], self.y[hop.end]
            middle = (top + bottom) / 2
            for _, _, item in hop.box.items:
                upright = replace(item, upright=True) if isinstance(item, Tile) else item
                self.whole.put(x - hop.box.width / 2, middle, upright)
            self._join(
                hop, [(x, top), (x, middle + hop.box.top)], [(x, middle + hop.box.bottom), (x, bottom)]
            )
        for name in (name for name in self.columns[at] if not name.startswith(_HIDDEN)):
            self.whole.put(x, self.y[name], replace(self.hub, junction=name))
            if name not in ("in", "out") and len(name) <= 3 and len(self.cell) <= 12:
                self.whole.put(x - 5, self.y[name] - 7, Words(name, "end"))

    def _draw_gap(self, at: int, x: float) -> float:
        """Draw the links to the right of a column, and return where the next column stands."""
        hops = sorted(self.across[at], key=lambda hop: (self._wanted(hop), self.y[hop.start]))
        lanes = _spread([self._wanted(hop) for hop in hops], [hop.box for hop in hops])
        ends = [(hop, y, y + hop.box.exit) for hop, y in zip(hops, lanes, strict=True)]
        turns = any(self.cell[hop.end][0] == at for hop in hops)
        left = self._margin(at, turns or any(y != self.y[hop.start] for hop, y, _ in ends))
        right = self._margin(at + 1, any(y != self.y[hop.end] for hop, _, y in ends))
        widest = max(hop.box.width for hop in hops)
        least = self._half_width(at) + self._half_width(at + 1) + LEAD
        following = x + max(sum(left) + widest + 2 * LEAD + sum(right), least)
        for hop, y, leaves in ends:
            start = (x + sum(left) + following - sum(right) - hop.box.width) / 2
            self.whole.put(start, y, hop.box)
            before = [*_fan(x, self.y[hop.start], *left, y), (start, y)]
            if self.cell[hop.end][0] == at:
                after = [(start, leaves), *_fan(x, self.y[hop.end], *left, leaves)[::-1]]
            else:
                fan = _fan(following, self.y[hop.end], -right[0], -right[1], leaves)
                after = [(start + hop.box.width, leaves), *fan[::-1]]
            self._join(hop, before, after)
        return following

    def _wanted(self, hop: _Hop) -> float:
        """Find the height that a link's block would best have.

        It lines up with an end that shares its column with other junctions. A lone junction can reach any
        height along a vertical rail.
        """
        crowded = [self.y[name] for name in (hop.start, hop.end) if len(self.columns[self.cell[name][0]]) > 1]
        return fmean(crowded or [self.y[hop.start]]) - hop.box.exit / 2

    def _margin(self, at: int, slanted: bool) -> tuple[float, float]:
        """Find the widths of the horizontal wire that clears a column's upright blocks, and of the slant after it."""
        return (self._half_width(at), _SLANT) if slanted and len(self.columns[at]) > 1 else (0, 0)

    def _join(self, hop: _Hop, before: list[Point], after: list[Point]) -> None:
        """Draw the wires on both sides of a link's block, with an arrowhead into the block if it is one-way."""
        self.whole.wire(hop.branch, *before, arrow=hop.arrow > 0)
        self.whole.wire(hop.branch, *after[::-1], arrow=hop.arrow < 0)


def _fan(x: float, y: float, horizontal: float, slant: float, lane: float) -> list[Point]:
    return [(x, y), (x + horizontal, y), (x + horizontal + slant, lane)]


def _turning_back(hop: _Hop) -> _Hop:
    """Route a link within a column that cannot be drawn vertically: out to the right, and back under its block."""
    inner = hop.box
    box = Box(inner.width + LEAD, exit=inner.bottom + 12)
    box.put(0, 0, inner)
    box.wire(
        hop.branch, (inner.width, inner.exit), (box.width, inner.exit), (box.width, box.exit), (0, box.exit)
    )
    return replace(hop, box=box)


def _spread(wanted: list[float], boxes: list[Box]) -> list[float]:
    """Find the heights nearest to those wanted at which the boxes, in this order, do not overlap.

    This is isotonic regression, by the pool-adjacent-violators algorithm.
    """
    offsets = [0.0]
    for above, below in pairwise(boxes):
        offsets.append(offsets[-1] + above.bottom + GAP - below.top)
    pools: list[list[float]] = []
    for y, offset in zip(wanted, offsets, strict=True):
        pools.append([y - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [fmean(pool) for pool in pools for _ in pool]
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]
