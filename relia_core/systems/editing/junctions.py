"""The junctions of a diagram: the points on its wires that a cross-link can join."""

from typing import NamedTuple

from relia_core.systems.editing.groups import is_dependent
from relia_core.systems.editing.places import TOP_PLACE, Place
from relia_core.systems.network_graph import ENDS
from relia_core.systems.structure import Part, Structure

Route = tuple[int, ...]


class Junction(NamedTuple):
    """A point on the wires of a diagram.

    Attributes:
        route: The positions of the members that lead from the whole system down to a part.
        name: "in" or "out" for that part's ends, the name of a junction in a network, or in a series group
            the number of members before the point.

    >>> Junction((0,), "1").route
    (0,)
    """

    route: Route
    name: str


def has_junction(structure: Structure, junction: Junction) -> bool:
    """Say whether a junction exists in a model.

    Args:
        structure: The model.
        junction: The junction to look for.

    >>> from relia_core import System
    >>> structure = System.parse("system = series(0.9, 0.8)").structure
    >>> has_junction(structure, Junction((), "1")), has_junction(structure, Junction((), "2"))
    (True, False)
    """
    part = structure.top
    for position in junction.route:
        if not 0 <= position < len(part.members):
            return False
        part = part.members[position]
    gaps = map(str, range(1, len(part.members) if part.kind == "series" and is_wired(part) else 0))
    return junction.name in {*ENDS, *gaps, *(end for link in part.links for end in link[:2])}


def parts_on(structure: Structure, route: Route) -> list[Part]:
    """List the parts along a route, from the whole system down."""
    parts = [structure.top]
    for position in route:
        parts.append(parts[-1].members[position])
    return parts


def place_on(structure: Structure, route: Route) -> Place:
    return Place(parts_on(structure, route)[-2].name, route[-1]) if route else TOP_PLACE


def is_wired(group: Part) -> bool:
    """Say whether a group is only wires and members, with no vote, switch or dependence among them."""
    return group.kind in ("series", "parallel", "network") and not is_dependent(group)


def ends_of(group: Part, position: int) -> tuple[str, str]:
    """Name the junctions of a wired group that one of its members lies between."""
    if group.kind == "series":
        return gap(group, position), gap(group, position + 1)
    return next(((link.source, link.target) for link in group.links if link.member == position), ENDS)


def gap(series: Part, before: int) -> str:
    """Name the junction of a series group that has this many members before it."""
    return {0: "in", len(series.members): "out"}.get(before, str(before))


def outermost(structure: Structure, junction: Junction) -> Junction:
    """Name a point by the outermost group that it belongs to, so that one point has one name."""
    (route, name), parts = junction, parts_on(structure, junction.route)
    while route and name in ENDS and is_wired(group := parts[len(route) - 1]):
        route, name = route[:-1], ends_of(group, route[-1])[name == "out"]
    return Junction(route, name)


def zone_of(structure: Structure, junction: Junction) -> Route:
    """Find the route to the largest part around a junction that is all wires. A link stays within one such part."""
    route, parts = junction.route, parts_on(structure, junction.route)
    while route and is_wired(parts[len(route) - 1]):
        route = route[:-1]
    return route
