"""Decision diagrams held in NumPy arrays, and combined breadth first (Ochi, Ishiura and Yajima, 1991).

`bdd` combines two diagrams by visiting pairs of their nodes one at a time, which is quickest while they are
small. Here all the pairs that ask about one variable, a level, are handled in a few array operations. A sweep
goes down the levels, splitting each pair into the pairs of its branches, and then comes back up, making the
nodes of the results. Many operations share one sweep.
"""

from abc import ABC, abstractmethod
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from relia_core.arrays import Mask
from relia_core.budget import checkpoint
from relia_core.systems.limits import TooMuchWork

LEVEL_COST = 300  # the fixed cost of visiting a level, counted in pairs
MOST_LEVELS = 2**15 - 1  # a level is held in 16 bits
_BITS = 28  # for a node's number. A pair is one integer: a tag, its first node and its second
_NODE = (1 << _BITS) - 1
_SETTLED = -1  # the level of a pair whose result is plain without splitting it
_SCANNED_PER_PAIR = 2000  # looking through this many pairs for those of a level costs as much as solving one
Nodes = NDArray[np.signedinteger[Any]]  # of any width: narrow integers save time and memory
AnyArray = TypeVar("AnyArray", bound=NDArray[Any])


class NodeArrays(ABC):
    """A table of nodes, and a sweep for one operation on them. Nodes 0 and 1 are the terminals.

    Attributes:
        asks: Each node's level. That of a terminal is the number of levels.
        lows: Each node's low branch.
        highs: Each node's high branch.
        count: The number of nodes. The arrays may be longer.
        pairs_left: The work that may still be done before `TooMuchWork` is raised.
    """

    def __init__(self, levels: int, pairs: int) -> None:
        if levels > MOST_LEVELS:
            raise TooMuchWork
        self.levels, self.pairs_left, self.count = levels, pairs, 2
        self.asks: Nodes = np.full(2, levels, dtype=np.int16)
        self.lows: Nodes = np.arange(2, dtype=np.int32)
        self.highs: Nodes = self.lows.copy()
        # For each level, the sorted branches of its nodes, ending in a sentinel, and the nodes' numbers.
        self._known = [(np.array([1 << 2 * _BITS]), np.zeros(1, dtype=np.int32))] * levels

    @abstractmethod
    def _settle(self, tags: Nodes, first: Nodes, second: Nodes) -> tuple[Mask, Nodes]:
        """Say which pairs have a plain result, and give the results of those."""

    @abstractmethod
    def _high_if_skipped(self, nodes: Nodes) -> Nodes | int:
        """Give the high branch that nodes have at a level that they skip. The low branch is the node itself."""

    def _wanted(self, tags: Nodes) -> Mask | None:
        """Say which of a level's pairs are still worth solving, or return None if all are."""
        return None

    def nodes(self, level: int, lows: Nodes, highs: Nodes) -> Nodes:
        """Find or make the nodes of one level that have these branches, leaving out those that can be skipped."""
        found, needed = lows.copy(), (highs != self._high_if_skipped(lows)).nonzero()[0]
        keys, kinds = _distinct(lows[needed].astype(np.int64) << _BITS | highs[needed])
        known_keys, known_numbers = self._known[level]
        places = known_keys.searchsorted(keys)
        numbers, fresh = known_numbers[places], (known_keys[places] != keys).nonzero()[0]
        if fresh.size:
            keys, new = keys[fresh], slice(self.count, self.count + fresh.size)
            self.asks, self.lows, self.highs = (
                _room(a, new.stop) for a in (self.asks, self.lows, self.highs)
            )
            self.asks[new], self.lows[new], self.highs[new] = level, keys >> _BITS, keys & _NODE
            numbers[fresh], self.count = np.arange(new.start, new.stop), new.stop
            keys = np.concatenate([known_keys, keys])
            order = keys.argsort(kind="stable")  # quick, since it merges two sorted runs
            self._known[level] = keys[order], np.concatenate([known_numbers, numbers[fresh]])[order]
        found[needed] = numbers[kinds]
        return found

    def sweep(self, tags: Nodes, first: Nodes, second: Nodes) -> Nodes:
        """Apply the operation to pairs of nodes. A tag is a number below 128 that the pair's branches inherit."""
        pairs, levels, results = self._posed(tags, first, second)
        count, deepest, visits = pairs.size, levels.max(initial=_SETTLED), []
        level = int(levels.min(initial=self.levels, where=levels != _SETTLED)) - 1
        while (level := level + 1) <= deepest:
            checkpoint()
            here = (levels[:count] == level).nonzero()[0]
            self.pairs_left -= count // _SCANNED_PER_PAIR
            if not here.size:
                continue
            distinct, kinds = _distinct(pairs[here])
            if (wanted := self._wanted(distinct >> 2 * _BITS)) is not None:
                here, kinds = here[wanted[kinds]], (wanted.cumsum() - 1)[kinds[wanted[kinds]]]
                distinct = distinct[wanted]
            self.pairs_left -= LEVEL_COST + distinct.size
            if self.pairs_left < 0:
                raise TooMuchWork
            new = slice(count, count + 2 * distinct.size)
            pairs, levels, results = (_room(a, new.stop) for a in (pairs, levels, results))
            pairs[new], levels[new], results[new] = self._split(level, distinct)
            count, deepest = new.stop, max(deepest, levels[new].max(initial=_SETTLED))
            visits.append((level, here.astype(np.int32), kinds, new))
        for level, here, kinds, new in reversed(visits):
            checkpoint()
            results[here] = self.nodes(level, *results[new].reshape(2, -1))[kinds]
        return results[: first.size].copy()

    def reached_from(self, tops: Nodes) -> tuple[Nodes, Nodes]:
        """Copy out the nodes that some tops reach, renumbered from the terminals upwards, level by level.

        Returns the rows `asks`, `lows` and `highs` of those nodes, and the new numbers of the tops.
        """
        order = np.argsort(self.asks[: self.count], kind="stable")
        reached = np.zeros(self.count, dtype=bool)
        reached[tops] = reached[:2] = True
        for same in np.split(order, np.flatnonzero(np.diff(self.asks[order])) + 1):
            same = same[reached[same]]
            reached[self.lows[same]] = reached[self.highs[same]] = True
        kept = np.append([0, 1], order[reached[order]][:-2][::-1])
        numbers = np.zeros(self.count, dtype=np.int32)
        numbers[kept] = np.arange(kept.size)
        return np.array([self.asks[kept], numbers[self.lows[kept]], numbers[self.highs[kept]]]), numbers[tops]

    def _split(self, level: int, pairs: Nodes) -> tuple[Nodes, Nodes, Nodes]:
        """Pose the pairs of the low branches of these pairs, and after them the pairs of their high branches."""
        nodes = np.array([pairs >> _BITS & _NODE, pairs & _NODE])
        asking, tags = self.asks.take(nodes) == level, pairs >> 2 * _BITS
        lows = np.where(asking, self.lows.take(nodes), nodes)
        highs = np.where(asking, self.highs.take(nodes), self._high_if_skipped(nodes))
        return self._posed(np.concatenate([tags, tags]), *np.concatenate([lows, highs], axis=1))

    def _posed(self, tags: Nodes, first: Nodes, second: Nodes) -> tuple[Nodes, Nodes, Nodes]:
        """Give each pair as one integer, the level at which it must be split, and its result if that is plain."""
        settled, results = self._settle(tags, first, second)
        levels = np.minimum(self.asks.take(first), self.asks.take(second))
        levels[settled] = _SETTLED
        pairs = (tags.astype(np.int64, copy=False) << _BITS | first) << _BITS | second
        return pairs, levels, results.astype(np.int32)


def _distinct(keys: Nodes) -> tuple[Nodes, Nodes]:
    """Do what `np.unique(keys, return_inverse=True)` does, at a third of its cost for a short array."""
    order = keys.argsort()
    ordered, fresh, kinds = keys[order], np.ones(keys.size, dtype=bool), np.empty(keys.size, dtype=np.int32)
    np.not_equal(ordered[1:], ordered[:-1], out=fresh[1:])
    kinds[order] = fresh.cumsum() - 1
    return ordered[fresh], kinds


def _room(array: AnyArray, size: int) -> AnyArray:
    """Return the array or, if it is shorter than `size`, a copy with room to spare."""
    if size <= array.size:
        return array
    longer = np.empty_like(array, shape=size * 3 // 2 + 4096)
    longer[: array.size] = array
    return longer
