"""The probability of a binary decision diagram (BDD), by Shannon (pivotal) decomposition.

For any member i, R = Ri × R(given that i works) + Fi × R(given that i has failed). Applying this at every
node, from the terminals up to the root, gives the group's exact reliability.

The diagram is stored in layers, so that NumPy can work on a whole layer at all times at once. Layer i asks
about member i, and its nodes are called states. From state s, `layer[0][s]` is the next state if that member
has failed, and `layer[1][s]` is the next state if it works. In every layer, state 0 is "the group has failed"
and state 1 is "the group works".
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.numerics.log_probability import TINY, failed, opposite
from relia_core.systems.evaluation.gates import Gate
from relia_core.systems.limits import MOST_STATES, TooMuchWork

FAILS, WORKS = 0, 1
Layer = Integers
_IN_CACHE = 40_000  # numbers of one layer that are worked on at once, to stay in the processor's cache
_BITS = 1150  # binary places in the fixed-point probabilities; the smallest float is 2^-1074
_NEAR_ONE = 0.99  # above this unreliability, 1 - F would lose more than two digits of R
_MEDIAN_CUM_HAZARD = 0.7  # about ln 2: before it F is the smaller probability, and after it R is
_DENSITY_CANCELLED = 1e-8  # a density this small beside its terms has lost half of its 16 digits
_BIRNBAUM_CANCELLED = 1e-5  # a difference this small beside its terms has lost five digits


class LayeredBdd(Gate):
    """Any coherent group of independent members: one in which repairing a member never makes the group fail.

    Here is series(a, parallel(b, c)), and beside it the Shannon decomposition about b:

    >>> asks_a = np.array([[FAILS, WORKS, FAILS], [FAILS, WORKS, 2]])
    >>> asks_b = np.array([[FAILS, WORKS, 2], [FAILS, WORKS, WORKS]])
    >>> asks_c = np.array([[FAILS, WORKS, FAILS], [FAILS, WORKS, WORKS]])
    >>> a, b, c = R = np.array([[0.9], [0.8], [0.7]])
    >>> np.exp(-LayeredBdd(2, [asks_a, asks_b, asks_c]).cumulative_hazard(-np.log(R)))
    array([0.846])
    >>> b * a + (1 - b) * (a * c)
    array([0.846])
    """

    def __init__(self, root: int, layers: Sequence[Layer]) -> None:
        self.root, self.layers = root, tuple(layers)
        self.size = sum(layer.shape[1] for layer in layers)
        self.width = max((layer.shape[1] for layer in layers), default=2)

    @classmethod
    def reduced(cls, root: int, layers: list[Layer]) -> LayeredBdd:
        """Make a diagram in which equivalent states, those with the same two branches, have been merged."""
        renamed, kept = np.array([FAILS, WORKS]), []
        for layer in reversed(layers):
            checkpoint()
            count = renamed.size
            keys = renamed[layer[0]] * count + renamed[layer[1]]
            keys, renamed = np.unique(
                np.where(keys == count + 1, 0, np.where(keys, keys, -1)), return_inverse=True
            )
            kept.append(np.array(np.divmod(keys, count)))
            kept[-1][:, :2] = FAILS, WORKS
        return cls(int(renamed[root]), kept[::-1])

    @classmethod
    def of_nodes(cls, nodes: NDArray[np.signedinteger[Any]], top: int, variables: int) -> LayeredBdd:
        """Lay out a BDD whose branches may skip variables. A node is a column: variable, low and high branch."""
        asks, lows, highs = nodes
        states = np.unique([FAILS, WORKS, top])
        layers, size = [], 0
        for variable in range(variables):
            checkpoint()
            branches = np.where(asks[states] == variable, [lows[states], highs[states]], states)
            states, layer = np.unique(branches, return_inverse=True)
            layers.append(layer.reshape(2, -1))
            if (size := size + states.size) > MOST_STATES:
                raise TooMuchWork
        return cls(min(top, 2), layers)

    def cumulative_hazard(self, cum_hazards: Array) -> Array:
        down, up = self._unreliability_and_reliability(cum_hazards)
        cum_hazard = np.where(down < _NEAR_ONE, -np.log1p(-down), -np.log(up))
        far = (down >= _NEAR_ONE) & (up < TINY) & (cum_hazards.min(axis=0, initial=np.inf) < np.inf)
        cum_hazard[far] = self._in_pieces(self._tail_cum_hazard, WORKS, cum_hazards[:, far])
        return cum_hazard

    def hazard(self, cum_hazards: Array, hazards: Array) -> Array:
        cum_hazard, rate = self.cumulative_hazard(cum_hazards), np.full(cum_hazards.shape[1], np.inf)
        hazards = np.where(cum_hazards < np.inf, hazards, 0.0)
        early, far = cum_hazard < _MEDIAN_CUM_HAZARD, (cum_hazard > -np.log(TINY)) & (cum_hazard < np.inf)
        for end, cases in ((FAILS, early), (WORKS, ~early & (cum_hazard <= -np.log(TINY)))):
            density = self._in_pieces(self._density, end, cum_hazards[:, cases], hazards[:, cases])
            rate[cases] = density * np.exp(cum_hazard[cases])
        rate[far] = self._in_pieces(self._tail_hazard, WORKS, cum_hazards[:, far], hazards[:, far])
        return rate

    def sensitivity(self, cum_hazards: Array) -> tuple[Array, Array]:
        cases, positions = np.unique(cum_hazards, axis=1, return_inverse=True)
        results = np.array([self._sensitivity(case) for case in cases.T])[positions.ravel()]
        return results[:, 0].T, results[:, 1].T

    def _unreliability_and_reliability(self, cum_hazards: Array) -> tuple[Array, Array]:
        down = self._in_pieces(self._chance, FAILS, cum_hazards)
        up, late = 1 - down, down >= _NEAR_ONE  # only there does the subtraction lose digits
        up[late] = self._in_pieces(self._chance, WORKS, cum_hazards[:, late])
        return down, up

    def _in_pieces(self, function: Callable[..., Array], end: int, *arrays: Array) -> Array:
        """Apply a function to a few columns at a time, so that its arrays stay in the processor's cache."""
        step, cases = max(_IN_CACHE // self.width, 8), arrays[0].shape[1]
        pieces = [function(end, *(a[:, at : at + step] for a in arrays)) for at in range(0, cases, step)]
        return np.concatenate(pieces) if pieces else np.zeros(0)

    def _chance(self, end: int, cum_hazards: Array) -> Array:
        """Calculate the probability of reaching the terminal `end`. Nothing is subtracted, so no digits are lost."""
        checkpoint()
        chance = _certain(end, cum_hazards.shape[1])
        for (low, high), up, down in zip(
            self.layers[::-1], np.exp(-cum_hazards[::-1]), failed(cum_hazards[::-1]), strict=True
        ):
            if_up, chance = chance.take(high, axis=0), chance.take(low, axis=0)
            if_up *= up
            chance *= down
            chance += if_up
        return np.asarray(chance[self.root])

    def _density(self, end: int, cum_hazards: Array, hazards: Array) -> Array:
        """Calculate the probability density f(t), by differentiating `_chance` with the product rule."""
        chance = _certain(end, cum_hazards.shape[1])
        density = np.zeros(chance.shape)
        for (low, high), cum_hazard, hazard in zip(
            self.layers[::-1], cum_hazards[::-1], hazards[::-1], strict=True
        ):
            checkpoint()
            up, down = np.exp(-cum_hazard), failed(cum_hazard)
            if_up, if_down = chance.take(high, axis=0), chance.take(low, axis=0)
            density = density.take(high, axis=0) * up + density.take(low, axis=0) * down
            density += np.abs(if_up - if_down) * np.where(up > 0, up * hazard, 0.0)
            chance = if_up * up + if_down * down
        found, ups = density[self.root], np.exp(-cum_hazards)
        # The differences above cancel when the probability comes mostly from members whose hazard rate is now
        # zero, such as fixed blocks. Those cases are done again, as the sum of Birnbaum importance × density.
        for case in np.flatnonzero(
            found < _DENSITY_CANCELLED * (hazards * np.minimum(ups, chance[self.root])).sum(axis=0)
        ):
            found[case] = self._sensitivity(cum_hazards[:, case])[0] @ (ups[:, case] * hazards[:, case])
        return np.asarray(found)

    def _tail_cum_hazard(self, end: int, cum_hazards: Array) -> Array:
        """Repeat `_chance` in logarithms, for times so late that the reliability underflows."""
        log = np.log(_certain(end, cum_hazards.shape[1]))
        for (low, high), up, down in zip(
            self.layers[::-1], cum_hazards[::-1], opposite(cum_hazards[::-1]), strict=True
        ):
            checkpoint()
            log = np.logaddexp(log[high] - up, log[low] - down)
        return np.asarray(-log[self.root])

    def _tail_hazard(self, end: int, cum_hazards: Array, hazards: Array) -> Array:
        """Calculate the hazard rate at times so late that f and R both underflow.

        Each state's hazard rate is a weighted mean of those of its two branches, so it stays accurate even
        when H is too large to keep any decimal places.
        """
        log = np.log(_certain(end, cum_hazards.shape[1]))
        rate = np.zeros(log.shape)
        for (low, high), cum_hazard, hazard in zip(
            self.layers[::-1], cum_hazards[::-1], hazards[::-1], strict=True
        ):
            checkpoint()
            if_up, if_down = log[high] - cum_hazard, log[low] - opposite(cum_hazard)
            fraction = np.nan_to_num(special.expit(if_up - if_down))
            critical = np.nan_to_num(-np.expm1(np.minimum(log[low] - log[high], 0.0)))
            rate = fraction * (rate[high] + critical * hazard) + (1 - fraction) * rate[low]
            log = np.logaddexp(if_up, if_down)
        return np.asarray(rate[self.root])

    def _sensitivity(self, cum_hazards: Array) -> tuple[Array, Array]:
        """Calculate `sensitivity` for one case.

        A member's Birnbaum importance is the sum, over the states of its layer, of the probability of
        reaching the state times the difference between the unreliabilities of its two branches. Where that
        difference would cancel in floating point, it is taken again in long fixed-point integers.
        """
        checkpoint()
        up, down = np.exp(-cum_hazards), failed(cum_hazards)
        reach = [np.bincount([self.root], minlength=self.layers[0].shape[1]).astype(float)]
        for i, layer in enumerate(self.layers[:-1]):
            flow = np.outer([down[i], up[i]], reach[-1]).ravel()
            reach.append(np.bincount(layer.ravel(), flow, self.layers[i + 1].shape[1]))
        birnbaum, fails_anyway, chance = np.zeros(up.size), np.zeros(up.size), np.array([1.0, 0.0])
        doubtful = []
        for i, (low, high) in reversed(list(enumerate(self.layers))):
            birnbaum[i], fails_anyway[i] = reach[i] @ (chance[low] - chance[high]), reach[i] @ chance[high]
            if birnbaum[i] < _BIRNBAUM_CANCELLED * (reach[i] @ (chance[high] * (low != high))):
                doubtful.append(i)
            chance = chance[high] * up[i] + chance[low] * down[i]
        exact, one = np.array([1 << _BITS, 0], dtype=object), 1 << _BITS
        for i in range(up.size - 1, min(doubtful, default=up.size) - 1, -1):
            checkpoint()
            gap, base = exact[self.layers[i][0]] - exact[self.layers[i][1]], exact[self.layers[i][1]]
            birnbaum[i] = reach[i] @ np.maximum((gap / one).astype(float), 0.0)
            top, bottom = float(min(up[i], down[i])).as_integer_ratio()
            part = (gap * top) >> (bottom.bit_length() - 1)
            exact = base + (part if down[i] <= up[i] else gap - part)
        return birnbaum, fails_anyway


def _certain(end: int, cases: int) -> Array:
    """Make the starting values for the two terminals: probability 1 for `end`, and 0 for the other."""
    chance = np.zeros((2, cases))
    chance[end] = 1.0
    return chance
