"""The k-out-of-n system (voting redundancy), which works if at least k of its n members work."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.caching import cached_property
from relia_core.numerics.log_probability import TINY, cum_hazard_of_sum, failed, opposite
from relia_core.systems.evaluation.gates import Gate
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS, Layer, LayeredBdd
from relia_core.systems.limits import MOST_STATES, TooMuchWork

_DEEP_TAIL = 30  # past this H, the difference of two such logarithms would lose digits of the hazard rate
_MOST_TAIL_TERMS = 400  # in the tail, each binomial term is a fraction of the last, so later ones add nothing


class KOutOfN(LayeredBdd):
    """A k-out-of-n group whose members may have different reliabilities.

    It is a decision diagram whose state is the number of members found working so far. For 2 out of 3, the
    textbook's formula is R = R1 R2 + R1 R3 + R2 R3 - 2 R1 R2 R3:

    >>> a, b, c = R = np.array([[0.9], [0.8], [0.7]])
    >>> np.exp(-KOutOfN(2, 3).cumulative_hazard(-np.log(R))), a * b + a * c + b * c - 2 * a * b * c
    (array([0.902]), array([0.902]))
    """

    def __init__(self, k: int, n: int) -> None:
        self.k, self.n, self.root = k, n, 2
        self.size, self.width = k * (n - k + 1) + 2 * n, min(k, n - k + 1) + 2
        if self.size > MOST_STATES:
            raise TooMuchWork

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        layers = []
        for asked in range(self.n):
            least = self.k - self.n + asked  # with fewer working so far, k can no longer be reached
            working = np.arange(max(least, 0), min(asked, self.k - 1) + 1) + np.array([[0], [1]])
            states = np.select(
                [working >= self.k, working <= least], [WORKS, FAILS], working - max(least + 1, 0) + 2
            )
            layers.append(np.hstack([[[FAILS, WORKS]] * 2, states]))
        return tuple(layers)

    def _unreliability_and_reliability(self, cum_hazards: Array) -> tuple[Array, Array]:
        """Build up the distribution of the number that work, one member at a time, in k (n - k + 1) steps.

        A count that has reached k, or that can no longer reach it, is not updated again.
        """
        counts = np.zeros((self.k + 1, cum_hazards.shape[1]))
        counts[0] = 1.0
        for asked, (up, down) in enumerate(zip(np.exp(-cum_hazards), failed(cum_hazards), strict=True)):
            checkpoint()
            least, beyond = max(self.k - self.n + asked, 0), min(asked + 1, self.k)
            gained = counts[least:beyond] * up
            counts[least:beyond] *= down
            counts[least + 1 : beyond + 1] += gained
        return counts[:-1].sum(axis=0), counts[-1]


@dataclass(frozen=True)
class IdenticalKOutOfN(Gate):
    """A k-out-of-n group of identical members, each of reliability r. The number that work is binomial.

        R = the sum, for j from k to n, of C(n, j) r^j (1 - r)^(n - j)

    The code takes this sum from the regularised incomplete beta function, whose cost does not grow with n:

    >>> from math import comb
    >>> k, n, r = 3, 5, 0.9
    >>> np.exp(-IdenticalKOutOfN(k, n).cumulative_hazard(np.full((n, 1), -np.log(r))))
    array([0.99144])
    >>> round(sum(comb(n, j) * r**j * (1 - r) ** (n - j) for j in range(k, n + 1)), 12)
    0.99144
    """

    k: int
    n: int

    def cumulative_hazard(self, cum_hazards: Array) -> Array:
        k, n, each = self.k, self.n, cum_hazards[0]
        down, up = _at_least(n - k + 1, n, -np.expm1(-each)), _at_least(k, n, np.exp(-each))
        cum_hazard, far = np.where(down < 0.5, -np.log1p(-down), -np.log(up)), up < TINY
        cum_hazard[far] = _minus_log_binomial(k, n, each[far]) + self._minus_log_excess(each[far])
        return cum_hazard

    def hazard(self, cum_hazards: Array, hazards: Array) -> Array:
        """Multiply k times a member's hazard rate by the probability that exactly k work, given that at least k do."""
        each, cum_hazard = cum_hazards[0], self.cumulative_hazard(cum_hazards)
        fraction, far = (
            np.exp(cum_hazard - _minus_log_binomial(self.k, self.n, each)),
            cum_hazard > _DEEP_TAIL,
        )
        fraction[far] = np.exp(self._minus_log_excess(each[far]))
        return np.asarray(self.k * hazards[0] * fraction)

    def sensitivity(self, cum_hazards: Array) -> tuple[Array, Array]:
        k, n, each = self.k, self.n, cum_hazards[0]
        birnbaum = np.exp(-_minus_log_binomial(k - 1, n - 1, each))
        fails_anyway = _at_least(n - k + 1, n - 1, -np.expm1(-each))
        return np.broadcast_to(birnbaum, cum_hazards.shape), np.broadcast_to(fails_anyway, cum_hazards.shape)

    def _minus_log_excess(self, each: Array) -> Array:
        """Calculate -ln(P(at least k work) / P(exactly k work)) in the far tail, where both probabilities are tiny."""
        working = np.arange(self.k, min(self.n, self.k + _MOST_TAIL_TERMS))[:, None]
        steps = np.log((working + 1) / (self.n - working)) + each - opposite(each)
        return cum_hazard_of_sum(np.vstack([np.zeros(each.size), np.cumsum(steps, axis=0)]))


def _at_least(k: int, n: int, chance: Array) -> Array:
    """Calculate the binomial probability of at least k successes in n trials."""
    return np.asarray(special.betainc(k, n - k + 1, chance))


def _minus_log_binomial(k: int, n: int, each: Array) -> Array:
    """Calculate -ln P(exactly k of n work) for 0 < k < n, where `each` is one member's cumulative hazard."""
    return np.asarray(k * each + (n - k) * opposite(each) + np.log(n + 1) + special.betaln(k + 1, n - k + 1))
