"""Graph algorithms for a two-terminal network: reachability, irrelevant links, and an order for the links.

A network's vertices are called junctions and its edges links. Its two terminals, or ends, are `in` and `out`.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from relia_core.budget import checkpoint

Edge = tuple[Any, ...]  # starts with source, target and two_way
ENDS = ("in", "out")
_MOST_FOR_GREEDY_ORDER = 600  # junctions; the greedy order takes quadratic time
_STATES_PER_JUNCTION = 3  # a rough growth factor, which serves only to compare one order with another
_WIDEST_COUNTED = 40  # far past any width that can be solved; it keeps the estimate's integers short


def reached(edges: Iterable[Edge], start: str, backwards: bool = False) -> dict[str, None]:
    """Find the junctions that can be reached from `start`, nearest first, by breadth-first search.

    A path stops at `in` or `out`. With `backwards`, one-way links are followed against their direction.
    """
    onward = defaultdict(list)
    for source, target, two_way, *_ in edges:
        if two_way or not backwards:
            onward[source].append(target)
        if two_way or backwards:
            onward[target].append(source)
    found, waiting = {start: None}, deque([start])
    while waiting:
        for junction in onward[waiting.popleft()]:
            if junction not in found:
                found[junction] = None
                if junction not in ENDS:
                    waiting.append(junction)
    return found


def on_a_path(edges: Sequence[Edge]) -> list[int]:
    """Find the positions of the links that lie on some path from `in` to `out`. The others are irrelevant.

    Imagine one more link, from `out` back to `in`. A link is on a path that repeats no junction only if it is
    on a cycle with that one. This test is exact for two-way links. Where one-way links form loops it may keep
    an irrelevant link, which does not change the reliability.

    >>> on_a_path([("in", "x", False), ("x", "dead end", True), ("x", "out", False)])
    [0, 2]
    """
    ahead, behind = reached(edges, "in").keys() - {"out"}, reached(edges, "out", True).keys() - {"in"}
    usable = [
        position
        for position, (source, target, two_way, *_) in enumerate(edges)
        if source != target
        and ((source in ahead and target in behind) or (two_way and target in ahead and source in behind))
    ]
    component = _biconnected_with_the_ends(_neighbours([*(edges[position] for position in usable), ENDS]))
    return [position for position in usable if component.issuperset(edges[position][:2])]


def _biconnected_with_the_ends(neighbours: dict[str, list[str]]) -> set[str]:
    """Find the biconnected component that holds both ends (Hopcroft and Tarjan, 1973)."""
    order, lowest, parent = {"in": 0, "out": 1}, {"out": 1}, {}
    path = [("out", iter(neighbours["out"]))]
    while path:
        junction, onward = path[-1]
        other = next(onward, None)
        if other is None:
            path.pop()
            if path:
                lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[junction])
        elif other in order:
            lowest[junction] = min(lowest[junction], order[other])
        else:
            order[other] = lowest[other] = len(order)
            parent[other] = junction
            path.append((other, iter(neighbours[other])))
    component = set(ENDS)
    for junction, above in parent.items():
        if above in component and lowest[junction] < order[above]:
            component.add(junction)
    return component


def sweep_order(edges: Sequence[Edge]) -> list[int]:
    """Order the relevant links so that the network's binary decision diagram stays small.

    The diagram grows exponentially with the number of junctions that are open at once (see `widths`). So up
    to four orders of the junctions are tried (breadth-first, as written, depth-first and greedy), and the one
    with the smallest estimated number of states is kept.
    """
    useful = on_a_path(edges)
    neighbours = _neighbours(edges[position] for position in useful)
    undirected = [(*edges[position][:2], True) for position in useful]
    tries = [list(reached(undirected, "in")), list(neighbours), _depth_first(neighbours)]
    if len(neighbours) <= _MOST_FOR_GREEDY_ORDER:
        tries.append(_greedy(neighbours))
    orders = []
    for junctions in tries:
        checkpoint()
        rank = {junction: place for place, junction in enumerate(junctions)} | {"in": -1, "out": -2}
        orders.append(sorted(useful, key=lambda at: sorted(map(rank.__getitem__, edges[at][:2]))[::-1]))

    def estimated_states(order: list[int]) -> int:
        return sum(
            _STATES_PER_JUNCTION ** min(n, _WIDEST_COUNTED) for n in widths([edges[at] for at in order])
        )

    return min(orders, key=estimated_states)


def widths(edges: Sequence[Edge]) -> list[int]:
    """Count the junctions that are open (the frontier) as each link is taken.

    A junction is open from its first link to its last. `in` and `out` are open from the start.
    """
    first, last = dict.fromkeys(ENDS, 0), {}
    for step, edge in enumerate(edges):
        for junction in edge[:2]:
            first.setdefault(junction, step)
            last[junction] = step
    change = [0] * (len(edges) + 1)
    for junction, step in last.items():
        change[first[junction]] += 1
        change[step + 1] -= 1
    return list(accumulate(change[:-1]))


def _neighbours(edges: Iterable[Edge]) -> dict[str, list[str]]:
    neighbours = defaultdict(list)
    for source, target, *_ in edges:
        neighbours[source].append(target)
        neighbours[target].append(source)
    return neighbours


def _depth_first(neighbours: dict[str, list[str]]) -> list[str]:
    found, waiting = dict.fromkeys(ENDS), neighbours["in"][::-1]
    while waiting:
        if (junction := waiting.pop()) not in found:
            found[junction] = None
            waiting += neighbours[junction][::-1]
    return list(found)


def _greedy(neighbours: dict[str, list[str]]) -> list[str]:
    """Order the junctions by always taking next the one that adds least to the number of open junctions."""
    left = {junction: set(others) - set(ENDS) for junction, others in neighbours.items()}
    found, near = dict.fromkeys(ENDS), dict.fromkeys(j for j in neighbours["in"] if j not in ENDS)

    def growth(junction: str) -> tuple[int, int]:
        closed = sum(other in found and len(left[other]) == 1 for other in neighbours[junction])
        return bool(left[junction]) - closed, len(left[junction])

    while near:
        junction = min(near, key=growth)
        found[junction] = near.pop(junction)
        for other in neighbours[junction]:
            left[other].discard(junction)
            if other not in found:
                near[other] = None
    return list(found)
