"""The minimal cut or path sets of one gate, in terms of its own members, held without listing them.

A set is a tuple of members' positions. Every family can count its sets, list them, and find the cheapest.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Mask
from relia_core.budget import checkpoint
from relia_core.caching import Cache
from relia_core.numerics.trampoline import Recursive, run
from relia_core.systems.evaluation.bdd_arrays import NodeArrays, Nodes
from relia_core.systems.evaluation.gates import Gate, Series
from relia_core.systems.evaluation.k_of_n import IdenticalKOutOfN, KOutOfN
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS, LayeredBdd
from relia_core.systems.limits import MOST_SET_PAIRS, MOST_STATES, MOST_STEPS, TooMuchWork

Positions = tuple[int, ...]
_NONE, _EMPTY_SET = 0, 1  # the family with no set, and the one whose only set is empty
_STEPS_PER_STATE = 10  # a BDD with fewer steps than this for each state is not tried step by step


class AnyMembers(NamedTuple):
    """Every choice of `size` out of `n` members: the sets of a series, parallel or k-out-of-n group.

    >>> pairs = AnyMembers(size=2, n=3)
    >>> list(pairs.sets()), pairs.total([1, 1, 5]), pairs.cheapest([7, 1, 2], 2)
    ([(0, 1), (0, 2), (1, 2)], 11, [(1, 2), (1, 0)])
    """

    size: int
    n: int

    def sets(self) -> Iterator[Positions]:
        return combinations(range(self.n), self.size)

    def total(self, weights: Sequence[int]) -> int:
        """Add up the products of the weights of each set's members. With weights of 1, this counts the sets."""
        if len(set(weights)) == 1:
            return int(math.comb(self.n, self.size) * weights[0] ** self.size)
        sums = np.array([1] + [0] * self.size, dtype=object)  # by the number of members chosen so far
        for seen, weight in enumerate(weights):
            least, beyond = max(self.size - self.n + seen, 0), min(seen + 1, self.size)
            sums[least + 1 : beyond + 1] += sums[least:beyond] * weight
        return int(sums[-1])

    def cheapest(self, costs: Sequence[int], count: int) -> list[Positions]:
        """Find the sets whose members' costs add up to least.

        With the members in order of cost, the first `size` are the cheapest set. Every other set comes from a
        cheaper one by exchanging a member for the next in that order.
        """
        order, found = sorted(range(self.n), key=costs.__getitem__), list[Positions]()
        waiting = [(0, tuple(range(self.size)))]
        seen = {waiting[0][1]}
        while waiting and len(found) < count:
            extra, ranks = heapq.heappop(waiting)
            found.append(tuple(order[rank] for rank in ranks))
            for at, (rank, following) in enumerate(zip(ranks, (*ranks[1:], self.n), strict=True)):
                if rank + 1 < following and (moved := (*ranks[:at], rank + 1, *ranks[at + 1 :])) not in seen:
                    seen.add(moved)
                    heapq.heappush(waiting, (extra + costs[order[rank + 1]] - costs[order[rank]], moved))
        return found


class Zdd(NamedTuple):
    """Any family of sets, as a zero-suppressed decision diagram (ZDD; Minato, 1993).

    Each node stands for a family, split into the sets without a member and those with it.

    Attributes:
        nodes: A column for each node, after those of its branches: the member, and those two families.
        top: The node of the whole family.
    """

    nodes: Nodes
    top: int

    def sets(self) -> Iterator[Positions]:
        members, withouts, withs = self.nodes.tolist()
        waiting: list[tuple[int, Positions]] = [(self.top, ())]
        while waiting:
            family, chosen = waiting.pop()
            if family == _EMPTY_SET:
                yield chosen
            elif family != _NONE:
                waiting += [(withouts[family], chosen), (withs[family], (*chosen, members[family]))]

    def total(self, weights: Sequence[int]) -> int:
        """Add up the products of the weights of each set's members. With weights of 1, this counts the sets."""
        sums = [0, 1]
        for member, without, with_it in zip(*self.nodes[:, 2:].tolist(), strict=True):
            sums.append(sums[without] + weights[member] * sums[with_it])
        return sums[self.top]

    def cheapest(self, costs: Sequence[int], count: int) -> list[Positions]:
        """Find the sets whose members' costs add up to least.

        Each is found by following the cheaper branch at every node. The other branches wait their turn.
        """
        members, withouts, withs = self.nodes.tolist()
        least = [math.inf, 0]
        for member, without, with_it in zip(members[2:], withouts[2:], withs[2:], strict=True):
            least.append(min(least[without], costs[member] + least[with_it]))
        found: list[Positions] = []
        waiting: list[tuple[float, int, Positions]] = [(0, self.top, ())] if self.top != _NONE else []
        while waiting and len(found) < count:
            extra, family, chosen = heapq.heappop(waiting)
            while family != _EMPTY_SET:
                member, without, with_it = members[family], withouts[family], withs[family]
                branches = [(costs[member] + least[with_it], with_it, (*chosen, member))]
                branches += [(least[without], without, chosen)] if without != _NONE else []
                (cost, family, chosen), *others = sorted(branches)
                for dearer, other, before in others:
                    heapq.heappush(waiting, (extra + dearer - cost, other, before))
            found.append(chosen)
        return found


Family = AnyMembers | Zdd
# A diagram whose sets pass the work limit is remembered as None. The size counts the diagram, which is the key.
_ZDDS: Cache[tuple[Zdd | None, int]] = Cache(2 * MOST_STATES, lambda kept: kept[1])


def family_of(gate: Gate, n: int, cuts: bool) -> Family:
    """Find one gate's minimal sets. For k out of n, any k members are a path set and any n - k + 1 a cut set."""
    if type(gate) is not LayeredBdd:
        k = gate.k if isinstance(gate, KOutOfN | IdenticalKOutOfN) else n if gate == Series() else 1
        return AnyMembers(n - k + 1 if cuts else k, n)

    def attempt() -> tuple[Zdd | None, int]:
        with suppress(TooMuchWork):
            zdd = _minimal_sets(gate, cuts)
            return zdd, 200 + gate.size + zdd.nodes.shape[1]
        return None, 200 + gate.size

    if (found := _ZDDS.get((gate, cuts), attempt)[0]) is None:
        raise TooMuchWork
    return found


def _minimal_sets(diagram: LayeredBdd, cuts: bool) -> Zdd:
    """Find the minimal sets of a BDD, from its last layer to its first (Rauzy, 1993).

    The minimal cut sets without a member are those of the branch on which it works. Those with it are the
    sets of the branch on which it has failed, less those of the other branch, which do not need it.
    """
    ends = [_NONE, _NONE]
    ends[FAILS if cuts else WORKS] = _EMPTY_SET
    layers = [(member, layer[:: -1 if cuts else 1]) for member, layer in enumerate(diagram.layers)][::-1]
    # Arrays cost a sweep of the later layers for each layer, so a long and narrow diagram is quicker without.
    if diagram.size <= min(len(layers) ** 2, MOST_STEPS // _STEPS_PER_STATE):
        with suppress(TooMuchWork):
            store, families = _ZddStore(len(layers)), ends
            for member, layer in layers:
                checkpoint()
                families = [store.minimal(member, families[a], families[b]) for a, b in layer.T.tolist()]
            return Zdd(np.array(store.nodes).T, families[diagram.root])
    arrays, states = _ZddArrays(len(layers), MOST_SET_PAIRS), np.array(ends)
    for member, layer in layers:
        checkpoint()
        without, with_it = states[layer]
        states = arrays.nodes(member, without, arrays.sweep(np.zeros_like(without), with_it, without))
    nodes, (top,) = arrays.reached_from(states[[diagram.root]])
    return Zdd(nodes, int(top))


class _ZddArrays(NodeArrays):
    """ZDD nodes in arrays. The sweep finds the sets of one family that are not in another."""

    def _settle(self, tags: Nodes, first: Nodes, second: Nodes) -> tuple[Mask, Nodes]:
        same = first == second
        return same | (first == _NONE) | (second == _NONE), np.where(same, _NONE, first)

    def _high_if_skipped(self, nodes: Nodes) -> int:
        return _NONE


class _ZddStore:
    """ZDD nodes that are made one at a time."""

    def __init__(self, members: int) -> None:
        self.nodes = [(members, 0, 0)] * 2
        self.numbers: dict[tuple[int, int, int], int] = {}
        self.differences: dict[tuple[int, int], int] = {}

    def minimal(self, member: int, without: int, with_it: int) -> int:
        return self._node(member, without, run(self._difference(with_it, without)))

    def _node(self, member: int, without: int, with_it: int) -> int:
        if with_it == _NONE:
            return without
        number = self.numbers.setdefault((member, without, with_it), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((member, without, with_it))
        return number

    def _difference(self, family: int, other: int) -> Recursive[int]:
        """Find the sets of one family that are not in another."""
        if family in (other, _NONE):
            return _NONE
        if other == _NONE:
            return family
        if (family, other) not in self.differences:
            if len(self.differences) > MOST_STEPS:
                raise TooMuchWork
            (member, without, with_it), theirs = self.nodes[family], self.nodes[other]
            if member > theirs[0]:
                left = yield self._difference(family, theirs[1])
            elif member < theirs[0]:
                left = self._node(member, (yield self._difference(without, other)), with_it)
            else:
                without = yield self._difference(without, theirs[1])
                left = self._node(member, without, (yield self._difference(with_it, theirs[2])))
            self.differences[family, other] = left
        return self.differences[family, other]
