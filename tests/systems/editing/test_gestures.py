"""Drops, moves and cross-links on random models, against the truth table of a graph that is changed by hand.

Every block of a start has a reliability of its own, which only its copies have too. Copies are renumbered by
an edit, so two truth tables are compared through the exact probability that each gives.
"""

import math
import random
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import product

import pytest

from relia_core import ReliaError, System
from relia_core.systems import editing, parse_model
from relia_core.systems.editing import Junction, Place

VALUES = "a = 0.91  # first\nb = 0.83\nc = 0.72\nd = 0.64\n"
STARTS = [
    "system = parallel(series(a, b), # upper\n  series(c, d))",
    "system = series(a, parallel(series(b, 0.55, c), series(d, 0.45), 0.35))  # all",
    "train = series(a, b) # one train\nsystem = series(c, parallel(3 * train), d)",
    "system = parallel(2 * series(a, parallel(b, c)), d)",
    "top = series(a, b)\n# the lower path\nlow = series(c, a, d)\nsystem = parallel(top, low)",
    "feed = series(a, b)\nsystem = parallel(series(feed, c), series(d, feed))",
    "system = series(k_of_n(2, series(a, b), c, parallel(series(2 * 0.55), 0.45)), d)",
    "n = network(in -- x: a, y -- in: b, # ends\n x -- y, x -> out: series(c, 0.55), y -> out: d)\n"
    "system = series(0.45, n, 0.35)",
    "system = network(in -> 1: a, in -> y: b, 1 -- y: series(c, 0.55), 1 -> out, y -> out: d)",
    "pair = 2 * a\nspare = 1 * b\nsystem = parallel(series(pair, c), series(3 * d, spare))",
]
FAIR = (
    "joined to itself|same point|has a vote|written only once|It is unclear whether|copies of copies|"
    "only block|several places|would split a mirrored|on a two-way link|can never be used"
)


@dataclass(eq=False)
class Node:
    """A block, a vote among members, or a graph whose edges are [source, target, two_way, node or None]."""

    part: object
    block: tuple | None = None
    k: int = 0
    members: list = field(default_factory=list)
    edges: list = field(default_factory=list)


def value_of(block):
    return round(float(block.lifetime.reliability(0)), 9)


def node_of(part):
    if part.kind == "block":
        return Node(part, (part.name, value_of(part)))
    members = [node_of(member) for member in part.members]
    if part.kind == "k_of_n":
        return Node(part, k=part.k, members=members)
    points = ["in", *map(str, range(1, len(members))), "out"]
    edges = [[*link[:3], None if link.member is None else members[link.member]] for link in part.links] or [
        [*(points[at : at + 2] if part.kind == "series" else ("in", "out")), False, member]
        for at, member in enumerate(members)
    ]
    return Node(part, members=members, edges=edges)


def everything(node, route=()):
    yield route, node
    for at, member in enumerate(node.members):
        yield from everything(member, (*route, at))


def reaches(edges, works):
    arcs = [(s, t, two_way) for s, t, two_way, node in edges if node is None or works(node)]
    found, size = {"in"}, 0
    while size < (size := len(found)):
        found |= {t for s, t, _ in arcs if s in found} | {s for s, t, both in arcs if both and t in found}
    return "out" in found


def chance(top):
    """The probability that a tree works, by its truth table."""

    def blocks(node):
        inner = [edge[3] for edge in node.edges if edge[3]] if node.edges else node.members
        return {node.block} if node.block else set().union(*map(blocks, inner))

    def works(node):
        if node.block:
            return up[node.block]
        return reaches(node.edges, works) if node.edges else sum(map(works, node.members)) >= node.k

    found, total = list(blocks(top)), 0.0
    for states in product((True, False), repeat=len(found)):
        up = dict(zip(found, states, strict=True))
        total += works(top) * math.prod(p if state else 1 - p for (_, p), state in up.items())
    return total, Counter(p for _, p in found)


def put(top, route, make):
    """Put `make(node, tag)` in a member's place, in every copy of its group, and return the new tree."""
    nodes = dict(everything(top))
    if not route:
        return make(top, "")
    for group in nodes.values():
        if group.part.expression is nodes[route[:-1]].part.expression:
            old = group.members[route[-1]]
            group.members[route[-1]] = new = make(old, group.part.name)
            group.edges = [[*edge[:3], new if edge[3] is old else edge[3]] for edge in group.edges]
    return top


def joined_to(node, other, joined):
    ends = {"parallel": ["in", "out", "in", "out"], "series": ["in", "m", "m", "out"]}
    one, two = (other, node) if joined == "before" else (node, other)
    points = ends.get(joined, ends["series"])
    return Node(node.part, edges=[[*points[:2], False, one], [*points[2:], False, two]])


def point(nodes, junction):
    route, name = junction
    edges = [edge for edge in nodes[route[:-1]].edges if edge[3] is nodes[route]] if route else []
    return (
        point(nodes, (route[:-1], edges[0][name == "out"]))
        if edges and name in ("in", "out")
        else (route, name)
    )


def linked(top, start, end, life):
    """Open the graphs on the way to two junctions, within the part that holds both, and join the two."""
    nodes, common = dict(everything(top)), 0
    while common < min(len(start.route), len(end.route)) and start.route[common] == end.route[common]:
        common += 1
    base, routes = start.route[:common], [j.route[common:] for j in (start, end)]

    def flat(node, route, names, ways):
        points[route] = names
        for s, t, both, member in node.edges:
            way = "both" if both else ways
            if both and route and {s, t} & {"in", "out"}:  # a path stops at a network's ends
                way = "back" if t == "in" or s == "out" else ways
            s, t = (names.setdefault(name, (route, name)) for name in (s, t))
            inner = (*route, node.members.index(member)) if member else None
            if member and any(wanted[: len(inner)] == inner for wanted in routes):
                yield from flat(member, inner, {"in": s, "out": t}, way)
            else:
                yield [*((t, s) if way == "back" else (s, t)), way == "both", member]

    for node in nodes.values():
        if node.part.expression is nodes[base].part.expression:
            points = {}
            edges = list(flat(node, (), {"in": "in", "out": "out"}, "on"))
            new = Node(None, (("new", node.part.name), life))
            node.edges = [*edges, [points[routes[0]][start.name], points[routes[1]][end.name], True, new]]
    return top


def gesture(rng, structure):
    """Make a random gesture, and return the new text with the tree that it should mean."""
    top, name, life = (
        node_of(structure.top),
        editing.free_name(structure.model),
        rng.randrange(110, 300) / 1000,
    )
    nodes = dict(everything(top))
    places = {route: Place(nodes[route[:-1]].part.name, route[-1]) if route else Place() for route in nodes}
    route, joined = rng.choice(list(nodes)), rng.choice(["before", "series", "parallel"])
    match rng.choice(["drop", "move", "move", "link", "link", "link"]):
        case "drop":
            text = editing.add_block(structure, places[route], joined, name, str(life))
            return text, put(
                top, route, lambda n, tag: joined_to(n, Node(None, (("new", tag), life)), joined)
            )
        case "move":
            source = rng.choice(list(nodes))
            text = editing.move(structure, places[source], places[route], joined)
            return text, moved(top, source, route, joined)
    junctions = sorted(
        {Junction(at, end) for at, node in nodes.items() for edge in node.edges for end in edge[:2]}
    )
    start, end = rng.sample(junctions, 2)
    for at, node in nodes.items():  # a link that stays within a repeated group is made in each repeat
        ends = {point(nodes, Junction(at, side)) for side in ("in", "out")}
        within = [j.route[: len(at)] == at and point(nodes, j) not in ends for j in (start, end)]
        on_its_ends = sum(point(nodes, j) in ends for j in (start, end))
        repeated = sum(other.part.expression is node.part.expression for other in nodes.values()) > 1
        if repeated and on_its_ends and on_its_ends + sum(within) == 2:
            return gesture(rng, structure)
    return editing.add_link(structure, start, end, name, str(life)), linked(top, start, end, life)


def moved(top, source, route, joined):
    """The tree after a move, or None where the move empties or reshapes a group, or is repeated in copies."""
    nodes = dict(everything(top))
    group = nodes[source[:-1]].part
    if group.kind == "network" or len(group.members) == 1 or group.copied_by:
        return None
    top = put(top, route, lambda node, _: joined_to(node, nodes[source], joined))
    for node in (node for node in nodes.values() if node.part is group):
        gone = node.members.pop(source[-1])
        node.k = min(node.k, len(node.members))
        node.edges = [
            [*edge[:3], None] if edge[3] is gone else edge
            for edge in node.edges
            if edge[3] is not gone or group.kind == "series"
        ]
    return top


def comments(text):
    model = parse_model(text)
    return sorted(map(model.source, model.comments))


@pytest.mark.parametrize("seed", range(80))
def test_a_gesture_gives_the_diagram_that_was_meant(seed):
    rng, first = random.Random(seed), VALUES + STARTS[seed % len(STARTS)]
    system, made = System.parse(first), 0
    while made < 3 and len(system.structure.blocks) < 10:
        before = system.structure
        try:
            text, meant = gesture(rng, before)
        except ReliaError as refusal:
            assert re.search(FAIR, str(refusal)), before.model.text
            continue
        system, made, story = System.parse(text), made + 1, f"{before.model.text}\n-- became --\n{text}"
        assert comments(text) == comments(first), story
        assert text.startswith(VALUES), story
        found = Counter(map(value_of, system.structure.blocks))
        reliability, blocks = chance(meant or node_of(before.top))
        assert found == blocks, story
        assert not meant or system.reliability() == pytest.approx(reliability, rel=1e-10), story


def edited(text, edit, *arguments):
    return edit(System.parse(text).structure, *arguments)


def test_a_cross_tie_between_two_copied_trains_gives_the_bridge_formula():
    model = "p = 0.9\ntrain = series(1 * p, 1 * p)\nsystem = parallel(2 * train)"
    text, r = edited(model, editing.add_link, Junction((0,), "1"), Junction((1,), "1"), "tie", "0.9"), 0.9
    assert System.parse(text).reliability() == pytest.approx(2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5)


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("1", "3", "series(a, parallel(series(b, c), e), d)"),
        ("2", "1", "series(a, parallel(b, e), c, d)"),
        ("in", "out", "parallel(series(a, b, c, d), e)"),
    ],
)
def test_a_link_along_one_series_is_written_as_a_parallel_group(start, end, expected):
    model = f"{VALUES}system = series(a, b, c, d)"
    text = edited(model, editing.add_link, Junction((), start), Junction((), end), "e", "0.5")
    assert text == f"{VALUES}e = 0.5\nsystem = {expected}"


def test_a_link_from_the_end_of_a_named_network_keeps_its_name_and_layout():
    model = "n = network(\n  in -> x: 0.9,\n  x -> out: 0.8\n)\nsystem = series(0.7, n)"
    assert edited(model, editing.add_link, Junction((), "1"), Junction((1,), "x"), "e", "0.5") == (
        "e = 0.5\nn = network(\n  in -> x: 0.9,\n  x -> out: 0.8,\n  in -> x: e\n)\nsystem = series(0.7, n)"
    )


def test_a_link_that_stays_within_one_copy_is_made_in_every_copy():
    model = f"{VALUES}system = parallel(2 * series(a, b))"
    text = edited(model, editing.add_link, Junction((0,), "1"), Junction((), "out"), "e", "0.5")
    assert text.endswith("system = parallel(2 * series(a, parallel(b, e)))")


def test_a_link_that_would_split_a_mirrored_group_is_refused():
    model = "g = series(0.9, 0.8)\nsystem = parallel(series(g, 0.7), series(0.6, g))"
    with pytest.raises(ReliaError, match="would split a mirrored block"):
        edited(model, editing.add_link, Junction((0, 0), "1"), Junction((1,), "1"), "e", "0.5")


@pytest.mark.parametrize(
    ("source", "place", "joined", "expected"),
    [
        (Place("system", 3), Place("system", 0), "before", "series(d, a, b, k_of_n(1, 2 * c))"),
        (Place("system", 0), Place("system", 2), "member", "series(b, k_of_n(1, 2 * c, a), d)"),
        (Place("k_of_n 1", 0), Place("system", 3), "series", "series(a, b, 1 * c, d, 1 * c)"),
    ],
)
def test_a_move_changes_only_the_line_of_its_groups(source, place, joined, expected):
    model = f"{VALUES}system = series(a, b, k_of_n(1, 2 * c), d)  # top"
    assert edited(model, editing.move, source, place, joined) == f"{VALUES}system = {expected}  # top"


def test_a_block_dropped_among_copies_in_series_stands_between_them():
    text = edited(
        "a = 0.9\nsystem = series(3 * a)", editing.add_block, Place("system", 0), "series", "b", "0.5"
    )
    assert text.endswith("series(1 * a, b, 2 * a)")


def test_a_link_is_emptied_filled_turned_and_removed():
    text = "e = 0.5\nsystem = network(in -> x: 0.9, in -> y: 0.9, x -- y: e, x -> out: 0.8, y -> out: 0.7)"
    text = edited(text, editing.clear_link, "system", 2)
    assert System.parse(text).reliability() == pytest.approx((1 - 0.1**2) * (1 - 0.2 * 0.3))
    text = edited(
        edited(text, editing.direct_link, "system", 2, "backwards"),
        editing.move,
        Place("system", 0),
        Place("system", 2),
        "link",
    )
    assert text == "system = network(in -> y: 0.9, y -> x: 0.9, x -> out: 0.8, y -> out: 0.7)"
    assert System.parse(edited(text, editing.remove_link, "system", 3)).reliability() == pytest.approx(0.648)
    with pytest.raises(ReliaError, match="no path from in to out"):
        edited(text, editing.remove_link, "system", 0)
