"""Two-terminal network reliability, by a binary decision diagram (BDD) that is built one link at a time.

This is the frontier method (Hardy, Lucet and Limnios, 2007). A junction is open, or on the frontier, from its
first link to its last. The links already taken affect the result only through which open junctions they
connect, so all outcomes with the same connections are merged into one state.

A state is a column of bit sets. It holds, for each open junction, the others that it leads to; then the
junctions that `in` leads to; and then those that lead to `out`.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from relia_core.arrays import Integers
from relia_core.budget import checkpoint
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS, Layer, LayeredBdd
from relia_core.systems.limits import MOST_OPEN_JUNCTIONS, MOST_STATES, TooMuchWork
from relia_core.systems.network_graph import Edge, widths

States = NDArray[np.uint16]
_FROM_IN, _TO_OUT = -2, -1  # the last two rows of a state
_LARGE_LAYER = 2000  # states; below this, a layer is too small to predict the size of the whole diagram


def network_bdd(edges: Sequence[Edge]) -> LayeredBdd:
    """Build a network's BDD, with one layer for each link that can fail.

    Each edge is (source, target, two_way, can_fail). For the bridge network with five links of reliability r,
    the textbook gives R = 2r² + 2r³ - 5r⁴ + 2r⁵:

    >>> links = [("in", "x"), ("in", "y"), ("x", "y"), ("x", "out"), ("y", "out")]
    >>> bridge, r = network_bdd([(*link, True, True) for link in links]), 0.9
    >>> np.exp(-bridge.cumulative_hazard(np.full((5, 1), -np.log(r))))
    array([0.97848])
    >>> round(2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5, 12)
    0.97848
    """
    open_at = np.array(widths(edges))
    if open_at.max() > MOST_OPEN_JUNCTIONS:
        raise TooMuchWork
    last = {junction: step for step, edge in enumerate(edges) for junction in edge[:2]}
    slots, free = {"in": 0, "out": 1}, list(range(2, open_at.max()))
    states = np.zeros((open_at.max() + 2, 1), dtype=np.uint16)
    states[_FROM_IN], states[_TO_OUT] = 1, 2
    layers: list[Layer] = [np.full((2, 1), 2)]  # the first only points at the root
    size = 0
    for step, (source, target, two_way, can_fail) in enumerate(edges):
        checkpoint()
        for junction in (source, target):
            if junction not in slots:
                slots[junction] = free.pop()
        joined = _joined(states, slots[source], slots[target])
        if two_way:
            joined = _joined(joined, slots[target], slots[source])
        closing = [slots.pop(junction) for junction in (source, target) if last[junction] == step]
        free += closing
        outcomes, states = _merged(np.hstack([states, joined]) if can_fail else joined, closing)
        if can_fail:
            layers.append(np.hstack([[[FAILS, WORKS]] * 2, outcomes.reshape(2, -1)]))
        else:
            layers[-1] = np.append([FAILS, WORKS], outcomes)[layers[-1]]
        size += states.shape[1]
        # Wider steps are unlikely to have fewer states, so a hopeless network is refused early.
        if (
            states.shape[1] > _LARGE_LAYER
            and size + states.shape[1] * np.sum(open_at[step:] > open_at[step]) > MOST_STATES
        ):
            raise TooMuchWork
        if size > MOST_STATES:
            raise TooMuchWork
    return LayeredBdd.reduced(int(layers[0][0, 0]), layers[1:])


def _joined(states: States, source: int, target: int) -> States:
    """Update the states for a working link from one open junction to another."""
    beyond = states[target] | np.uint16(1 << target)
    feeds = (states[:_TO_OUT] >> source) & 1
    feeds[source] = 1
    joined = states.copy()
    joined[:_TO_OUT] |= feeds * beyond
    bits = (1 << np.arange(len(states) - 2)).astype(np.uint16)[:, None]
    joined[_TO_OUT] |= np.bitwise_or.reduce(feeds[:-1] * bits) * ((states[_TO_OUT] >> target) & 1)
    return joined


def _merged(states: States, closing: list[int]) -> tuple[Integers, States]:
    """Drop the junctions that are closing, and merge the states that are then equal.

    Returns each state's position in the next layer, and the states of that layer.
    """
    works = (states[_FROM_IN] & states[_TO_OUT]) != 0
    closed = np.uint16(sum(1 << slot for slot in closing))
    settled = states[_FROM_IN] | states[_TO_OUT] | closed
    slots = np.arange(len(states) - 2, dtype=np.uint16)[:, None]
    states[:_FROM_IN] &= ~(settled | (np.uint16(1) << slots))
    states[:_FROM_IN] *= (~settled >> slots) & 1
    states[_FROM_IN:] &= ~closed
    undecided = np.flatnonzero(~works & (states[_FROM_IN] != 0) & (states[_TO_OUT] != 0))
    places = np.where(works, WORKS, FAILS)
    firsts, kinds = _distinct(states[:, undecided])
    places[undecided] = kinds + 2
    return places, np.ascontiguousarray(states[:, undecided[firsts]])


def _distinct(states: States) -> tuple[Integers, Integers]:
    """Find the position of one example of each distinct column, and say which example each column equals."""
    packed = np.zeros((states.shape[1], -(-len(states) // 4) * 4), dtype=np.uint16)
    packed[:, : len(states)] = states.T
    words = packed.view(np.uint64).T
    order = np.lexsort(states)  # a radix sort, since the keys are short
    ordered = words[:, order]
    fresh = np.ones(order.size, dtype=bool)
    fresh[1:] = (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)
    kinds = np.empty(order.size, dtype=np.int64)
    kinds[order] = np.cumsum(fresh) - 1
    return order[fresh], kinds
