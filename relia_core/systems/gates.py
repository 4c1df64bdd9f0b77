"""How independent members combine. Arrays have a row for each member and a column for each case."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.systems.levels import TINY, level_of_sum, opposite, sum_of_others


class Gate(ABC):
    """A level is a cumulative hazard, H = -ln R."""

    width = 1  # how many numbers it holds for one case, beside its members'

    @abstractmethod
    def level(self, levels: Array) -> Array: ...

    @abstractmethod
    def hazard(self, levels: Array, hazards: Array) -> Array: ...

    @abstractmethod
    def sensitivity(self, levels: Array) -> tuple[Array, Array]:
        """For each member, the chance that it decides the gate, and that the gate fails though it works."""


@dataclass(frozen=True)
class Series(Gate):
    """R is the product of the members' R."""

    def level(self, levels: Array) -> Array:
        return np.asarray(levels.sum(axis=0))

    def hazard(self, levels: Array, hazards: Array) -> Array:
        return np.asarray(hazards.sum(axis=0))

    def sensitivity(self, levels: Array) -> tuple[Array, Array]:
        others = sum_of_others(levels)
        return np.exp(-others), -np.expm1(-others)


@dataclass(frozen=True)
class Parallel(Gate):
    """F is the product of the members' F."""

    def level(self, levels: Array) -> Array:
        down = opposite(levels).sum(axis=0)
        level, far = opposite(down), down < TINY
        level[far] = level_of_sum(levels[:, far])  # so far out, R is the sum of the members' R
        return level

    def hazard(self, levels: Array, hazards: Array) -> Array:
        """The sum of each member's hazard times the chance that it is the only survivor."""
        down = opposite(levels)
        alone = np.exp(self.level(levels) - levels - sum_of_others(down))
        far = down.sum(axis=0) < TINY
        alone[:, far] = special.softmax(-levels[:, far], axis=0)
        rate = np.where((levels < np.inf) & ((alone > 0) | (levels < 1)), alone * hazards, 0.0).sum(axis=0)
        return np.where(levels.min(axis=0) < np.inf, rate, hazards.min(axis=0))

    def sensitivity(self, levels: Array) -> tuple[Array, Array]:
        return np.exp(-sum_of_others(opposite(levels))), np.zeros(levels.shape)


@dataclass(frozen=True)
class LikeVoter(Gate):
    """At least k of n copies of one thing: the binomial distribution."""

    k: int
    n: int

    def level(self, levels: Array) -> Array:
        k, n, each = self.k, self.n, levels[0]
        down, up = _at_least(n - k + 1, n, -np.expm1(-each)), _at_least(k, n, np.exp(-each))
        level, far = np.where(down < 0.5, -np.log1p(-down), -np.log(up)), up < TINY
        level[far] = _binomial_level(k, n, each[far]) + self._level_of_excess(each[far])
        return level

    def hazard(self, levels: Array, hazards: Array) -> Array:
        """k h times the chance that exactly k work, given that at least k do."""
        each, level = levels[0], self.level(levels)
        share, far = np.exp(level - _binomial_level(self.k, self.n, each)), level > 30
        share[far] = np.exp(self._level_of_excess(each[far]))
        return np.asarray(self.k * hazards[0] * share)

    def sensitivity(self, levels: Array) -> tuple[Array, Array]:
        k, n, each = self.k, self.n, levels[0]
        decides = np.exp(-_binomial_level(k - 1, n - 1, each))
        fails_anyway = _at_least(n - k + 1, n - 1, -np.expm1(-each))
        return np.broadcast_to(decides, levels.shape), np.broadcast_to(fails_anyway, levels.shape)

    def _level_of_excess(self, each: Array) -> Array:
        """-ln of P(at least k work) / P(exactly k work), far out, where its terms soon fade."""
        working = np.arange(self.k, min(self.n, self.k + 400))[:, None]
        steps = np.log((working + 1) / (self.n - working)) + each - opposite(each)
        return level_of_sum(np.vstack([np.zeros(each.size), np.cumsum(steps, axis=0)]))


def _at_least(k: int, n: int, chance: Array) -> Array:
    return np.asarray(special.betainc(k, n - k + 1, chance))


def _binomial_level(k: int, n: int, each: Array) -> Array:
    """-ln P(exactly k of n work), for 0 < k < n."""
    return np.asarray(k * each + (n - k) * opposite(each) + np.log(n + 1) + special.betaln(k + 1, n - k + 1))
