"""Adding a link between two junctions. The groups that it cuts into are rewritten as one network."""

from collections.abc import Iterator
from itertools import chain, count, pairwise
from typing import NamedTuple

from relia_core.errors import ReliaError
from relia_core.systems.editing.blocks import new_block
from relia_core.systems.editing.junctions import (
    Junction,
    Route,
    ends_of,
    has_junction,
    outermost,
    parts_on,
    place_on,
    zone_of,
)
from relia_core.systems.editing.members import joining
from relia_core.systems.editing.places import Place
from relia_core.systems.editing.splices import Change, applied, checked_name, insertion, structure_of
from relia_core.systems.editing.uses import replaced, written_members
from relia_core.systems.language.syntax import Call, written
from relia_core.systems.network_graph import ENDS
from relia_core.systems.structure import NetworkLink, Part, Structure

_ONE_LINE = 60  # characters of links; more are written one to a line


def add_link(structure: Structure, start: Junction, end: Junction, name: str, life: str) -> str:
    r"""Join two junctions by a two-way link that holds a new block. Returns the model's new text.

    The blocks already there keep their direction, from `in` towards `out`. A link that only passes round some
    members of one series is written as a parallel group. A named group that the link cuts into loses its name.

    Args:
        structure: The model to edit.
        start: One junction.
        end: The other.
        name: The name of the new block.
        life: Its lifetime, written in the model language.

    >>> from relia_core import System
    >>> structure = System.parse("system = parallel(series(0.1, 0.2), series(0.3, 0.4))").structure
    >>> print(add_link(structure, Junction((0,), "1"), Junction((1,), "1"), "tie", "0.5"))
    tie = 0.5
    system = network(
        in -> x: 0.1,
        x -> out: 0.2,
        in -> y: 0.3,
        y -> out: 0.4,
        x -- y: tie)
    """
    route, pair = _meeting(structure, start, end)
    part = parts_on(structure, route)[-1]
    name = checked_name(structure.model, name)
    member, line = written(name), new_block(structure.model, part.expression.span, name, life)
    if part.links:
        changes = _Rewriter(structure, pair, part).extended(route, member)
    elif any(junction.route != route for junction in pair):
        changes = [_Rewriter(structure, pair, part).network(route, member)]
    else:
        changes = _bypass(structure, route, pair, member)
    text = applied(structure.model, line, *changes)
    after = structure_of(text)
    if len(after.blocks) - len(after.named(name)) != len(structure.blocks):
        raise ReliaError(
            "This link would split a mirrored block into separate ones. "
            "Give a name to every block of the groups that it cuts into, or add the link in the text."
        )
    return text


def _meeting(structure: Structure, start: Junction, end: Junction) -> tuple[Route, list[Junction]]:
    """Find the route to the smallest part that holds both junctions, and name them as that part knows them."""
    if not (has_junction(structure, start) and has_junction(structure, end)):
        raise ReliaError("The diagram has no such junction. Choose two of its dots.")
    outer, inner = sorted((outermost(structure, j) for j in (start, end)), key=lambda j: len(j.route))
    if outer == inner:
        raise ReliaError("These two junctions are the same point. Choose two with a block between them.")
    if zone_of(structure, outer) != zone_of(structure, inner):
        raise ReliaError(
            "A link cannot lead into or out of a group that has a vote, a switch or a dependence among its "
            "members. Choose two junctions outside it, or two within one of its members."
        )
    route: Route = ()
    for group, position in zip(parts_on(structure, inner.route), inner.route, strict=False):
        if outer.route == route and outer.name in (ends := ends_of(group, position)):
            outer = Junction((*route, position), ENDS[ends.index(outer.name)])
        if outer.route[: len(route) + 1] != (*route, position):
            break
        route = (*route, position)
    return route, [outer, inner]


def _stretch(group: Part, route: Route, pair: list[Junction]) -> range:
    """Find the members of a series or parallel group that lie between two junctions, or hold one of them."""
    cuts = []
    for junction in pair:
        if junction.route != route:
            cuts += [junction.route[len(route)], junction.route[len(route)] + 1]
        elif group.kind == "series":
            cuts.append(int({"in": 0, "out": len(group.members)}.get(junction.name, junction.name)))
    return range(min(cuts), max(cuts))


def _bypass(structure: Structure, route: Route, pair: list[Junction], member: str) -> list[Change]:
    """Put a new member in parallel with what lies between two junctions of one part."""
    part = parts_on(structure, route)[-1]
    if {junction.name for junction in pair} == set(ENDS):
        return joining(structure, place_on(structure, route), "parallel", member)
    stretch = _stretch(part, route, pair)
    first = Place(part.name, stretch.start)
    if len(stretch) == 1:
        return joining(structure, first, "parallel", member)
    passed = ", ".join(written_members(structure, part, stretch))
    return [replaced(structure, first, f"parallel(series({passed}), {member})", len(stretch))]


class _Path(NamedTuple):
    """Where a part goes in the new network.

    It is `copied` if it lies within a copy that is being written out, and `backwards` if it is one-way from
    its target to its source.
    """

    source: str
    target: str
    two_way: bool = False
    copied: bool = False
    backwards: bool = False

    def holding(self, member: str) -> str:
        source, target = (name if name.isdecimal() else written(name) for name in self[:2])
        source, target = (target, source) if self.backwards else (source, target)
        return f"{source} {'--' if self.two_way else '->'} {target}" + f": {member}" * bool(member)


class _Rewriter:
    """Writes as links the groups on the way to two junctions. Everything else stays whole, on a link of its own."""

    def __init__(self, structure: Structure, pair: list[Junction], host: Part) -> None:
        self.structure, self.pair, self.host = structure, pair, host
        self.names: dict[Junction, str] = {}
        taken = {end for link in host.links for end in link[:2]}
        self.unused = (name for name in chain("xyzuvw", map("j{}".format, count(1))) if name not in taken)

    def network(self, route: Route, member: str) -> Change:
        """Replace by a network as few members of the host, a series or parallel group, as the link touches."""
        stretch = _stretch(self.host, route, self.pair)
        links = [*self._group(self.host, route, _Path(*ENDS), stretch), self._new_link(member)]
        if len(text := ", ".join(links)) > _ONE_LINE:
            text = ",".join(f"\n    {link}" for link in links)
        if len(stretch) == len(self.host.members):
            return self.host.expression.span, f"network({text})"
        return replaced(
            self.structure, Place(self.host.name, stretch.start), f"network({text})", len(stretch)
        )

    def extended(self, route: Route, member: str) -> list[Change]:
        """Add the link to the host, which is a network already."""
        call, changes = self.host.expression, []
        assert isinstance(call, Call)
        self.names |= {junction: junction.name for junction in self.pair if junction.route == route}
        for link in self.host.links:
            if link.member is not None and link.member in self._entered(route):
                only = range(link.member, link.member + 1)
                links = self._members(self.host, route, _Path(*link[:3]), only)
                changes.append((link.arrow.span, ", ".join(links)))
        last = call.arrows[-1]
        gap = "\n" + " " * (last.span.column - 1) if self._starts_its_line(last.start) else " "
        return [*changes, insertion(self.structure.model, last.end, f",{gap}{self._new_link(member)}")]

    def _starts_its_line(self, at: int) -> bool:
        return not self.structure.model.text[:at].rpartition("\n")[2].strip()

    def _new_link(self, member: str) -> str:
        names = sorted(
            (self.names[junction] for junction in self.pair), key=lambda n: (n == "out") - (n == "in")
        )
        return _Path(names[0], names[1], two_way=set(ENDS).isdisjoint(names)).holding(member)

    def _entered(self, route: Route) -> set[int]:
        """Find the positions of the members, of the group on a route, that hold one of the junctions."""
        depth = len(route)
        return {j.route[depth] for j in self.pair if len(j.route) > depth and j.route[:depth] == route}

    def _group(self, group: Part, route: Route, path: _Path, stretch: range) -> Iterator[str]:
        if group.links:
            yield from self._inner_network(group, route, path)
            return
        own = [junction for junction in self.pair if junction.route == route]
        gaps = {j: int({"in": 0, "out": len(group.members)}.get(j.name, j.name)) for j in own}
        cuts = {cut for position in self._entered(route) for cut in (position, position + 1)}
        names = {stretch.start: path.source, stretch.stop: path.target}
        for start, stop in pairwise(sorted({*names, *cuts, *gaps.values()})):
            step = path
            if group.kind == "series":
                names[stop] = names.get(stop) or next(self.unused)
                step = path._replace(source=names[start], target=names[stop])
            yield from self._members(group, route, step, range(start, stop))
        self.names |= {junction: names[cut] for junction, cut in gaps.items()}

    def _inner_network(self, network: Part, route: Route, path: _Path) -> Iterator[str]:
        if path.two_way or path.backwards:
            raise ReliaError(
                f"'{network.name}' is a network on a two-way link, so it cannot be merged with the one around "
                "it. Make that link one-way first."
            )
        names = {"in": path.source, "out": path.target}
        for link in network.links:
            names |= {end: next(self.unused) for end in dict.fromkeys(link[:2]) if end not in names}
            two_way, backwards = _direction(link, network)
            step = _Path(names[link.source], names[link.target], two_way, path.copied, backwards)
            if link.member is None:
                yield step.holding("")
            else:
                yield from self._members(network, route, step, range(link.member, link.member + 1))
        self.names |= {junction: names[junction.name] for junction in self.pair if junction.route == route}

    def _members(self, group: Part, route: Route, path: _Path, positions: range) -> Iterator[str]:
        if positions.start in self._entered(route):
            member = group.members[positions.start]
            path = path._replace(copied=path.copied or member.copied_by is not group.copied_by)
            yield from self._group(member, (*route, positions.start), path, range(len(member.members)))
        else:
            text = ", ".join(written_members(self.structure, group, positions, anew=path.copied))
            yield path.holding(text if len(positions) == 1 else f"{group.kind}({text})")


def _direction(link: NetworkLink, network: Part) -> tuple[bool, bool]:
    """Say whether a link is used both ways, and whether only backwards. Paths stop at `in` and `out`."""
    source, target = link.source, link.target
    if link.two_way and (target == "in" or source == "out"):
        source, target = target, source
    if target == "in" or source == "out":
        raise ReliaError(
            f"In '{network.name}', the link from {link.source} to {link.target} can never be used. Delete it first."
        )
    return link.two_way and source != "in" and target != "out", source != link.source
