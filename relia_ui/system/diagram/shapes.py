"""The shapes of a diagram, in pixels. They do not depend on the mission time or on what has failed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple
from unicodedata import east_asian_width

from relia_core.systems import Part, Paths
from relia_core.systems.editing import Place

Point = tuple[float, float]
TileKind = Literal["block", "folded", "more"]

TILE_HEIGHT = 46
GAP = 22  # between stacked shapes; a tag fits in it
LEAD = 22  # the shortest wire
RADIUS = 21  # of a k-out-of-n node or a switch


class Branch(NamedTuple):
    """One way through a group: a member or, in a network, a link. Outside every group, the branch is None."""

    outer: Branch | None
    group: Part
    positions: range  # several, for members that are not drawn


def is_lit(branch: Branch | None, paths: Paths) -> bool:
    while branch is not None:
        lit = paths.lit_links if branch.group.links else paths.lit_members
        if lit.get(branch.group.name, frozenset()).isdisjoint(branch.positions):
            return False
        branch = branch.outer
    return paths.works


class Seat(NamedTuple):
    """Which drawing of a part this is, since a mirrored one has several, and which way round it is drawn.

    `route` holds the positions of the members that lead to it. A part is drawn `backwards`, with its `in` on
    the right, on a network's link that is written from right to left.
    """

    route: tuple[int, ...] = ()
    backwards: bool = False


@dataclass(frozen=True)
class Wire:
    """A wire through some points. With `arrow` it ends in an arrowhead, and a `spare` leads to a standby spare."""

    points: tuple[Point, ...]
    branch: Branch | None
    arrow: bool = False
    spare: bool = False


@dataclass(frozen=True)
class Tile:
    """A block, a folded group, or the members left out of one. Its origin is the middle of its left side."""

    kind: TileKind
    part: Part
    place: Place
    label: str
    width: float
    upright: bool = False  # wired from above and below
    seat: Seat = field(default_factory=Seat)


@dataclass(frozen=True)
class Hub:
    """Where a group's wires meet, centred on its origin. In a network, it is the junction of that name."""

    kind: Literal["dot", "k_of_n", "switch"]
    part: Part
    place: Place
    seat: Seat = field(default_factory=Seat)
    junction: str = ""


@dataclass(frozen=True)
class BareLink:
    """The middle of a network's link that has no block. `position` counts among the network's links."""

    network: Part
    position: int
    seat: Seat


@dataclass(frozen=True)
class GroupFrame:
    """The outline of a named group or a standby group. Its origin is its top left corner."""

    part: Part
    place: Place
    label: str
    width: float
    height: float
    seat: Seat


@dataclass(frozen=True)
class Extent:
    """The room that an open group takes, seen only while it is selected.

    Its origin is its top left corner, and its wire enters and leaves at `entry` and `exit` below that.
    """

    part: Part
    place: Place
    seat: Seat
    width: float
    height: float
    entry: float
    exit: float


@dataclass(frozen=True)
class Words:
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"


Shape = Wire | Tile | Hub | BareLink | GroupFrame | Extent | Words


@dataclass
class Box:
    """A set of shapes that the wire enters at (0, 0) and leaves at (width, exit). y runs down, so `top` is negative."""

    width: float = 0
    top: float = 0
    bottom: float = 0
    exit: float = 0
    items: list[tuple[float, float, Shape | Box]] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def put(self, x: float, y: float, item: Shape | Box) -> None:
        self.items.append((x, y, item))
        if isinstance(item, Box):
            self.reach(y + item.top, y + item.bottom)

    def wire(self, branch: Branch | None, *points: Point, arrow: bool = False, spare: bool = False) -> None:
        self.put(0, 0, Wire(points, branch, arrow, spare))
        self.reach(*(y for _, y in points))

    def reach(self, *heights: float) -> None:
        self.top, self.bottom = min(self.top, *heights), max(self.bottom, *heights)

    def shapes(self, x: float = 0, y: float = 0) -> Iterator[tuple[float, float, Shape]]:
        """Every shape, with the place of its origin."""
        for across, down, item in self.items:
            if isinstance(item, Box):
                yield from item.shapes(x + across, y + down)
            else:
                yield x + across, y + down, item


def tile_box(tile: Tile) -> Box:
    return Box(tile.width, -TILE_HEIGHT / 2, TILE_HEIGHT / 2, items=[(0, 0, tile)])


def shortened(name: str, longest: int = 22) -> str:
    """Cut the middle out of a long name. The end is kept, since that is where copies' names differ."""
    return name if len(name) <= longest else f"{name[: longest - 8]}…{name[-7:]}"


def text_width(text: str, size: float) -> float:
    """Estimate the width of some text in pixels. The estimate is generous, because the browser chooses the font."""
    return size * sum(_width_in_ems(sign) for sign in text)


def _width_in_ems(sign: str) -> float:
    if east_asian_width(sign) in "WF" or sign in "MWmw@%…":
        return 1.0
    return 0.36 if sign in "iljtfr[]()., " else 0.72 if sign.isupper() else 0.6
