"""The time until a Markov chain first goes down, which has a phase-type distribution."""

import math

import numpy as np

from relia_core.arrays import Array
from relia_core.caching import cached_property
from relia_core.lifetimes import Lifetime
from relia_core.numerics.log_probability import TINY, cum_hazard_from
from relia_core.systems.markov.chain import Chain
from relia_core.systems.markov.elimination import until_leaving

_SAME = 1e-11  # rows that differ by less than this fraction differ only by rounding


class FirstPassage(Lifetime):
    """The time at which a Markov chain first enters a down state.

    Sooner or later the survivors' states no longer depend on where they started, and from then on the hazard
    rate is constant. It is also held constant once R has fallen below 1e-280, where floats give out.

    Args:
        chain: The chain, which must have an up state.
        extra_rate: The failure rate of anything that is in series with it.

    Two generators fail at the rate 0.01 each, and the survivor at 0.1. The mean life is 1 / 0.02 + 1 / 0.1:

    >>> rates = np.array([[0, 0.02, 0], [0, 0, 0.1], [0, 0, 0]])
    >>> life = FirstPassage(Chain(rates, np.array([True, True, False]), np.array([1.0, 0, 0])))
    >>> round(life.mean, 9), round(life.reliability(10), 6)
    (60.0, 0.931444)
    """

    chain: Chain

    def __init__(self, chain: Chain, extra_rate: float = 0.0) -> None:
        self._set(chain=chain.stopped(extra_rate))

    def _cumulative_hazard(self, t: Array) -> Array:
        chances, rate = self._chances_and_hazard(t)
        beyond = np.maximum(t - self._settled_at, 0.0)
        return np.asarray(cum_hazard_from(chances[:, :-1].sum(axis=1), chances[:, -1]) + rate * beyond)

    def _hazard(self, t: Array) -> Array:
        return self._chances_and_hazard(t)[1]

    def _chances_and_hazard(self, t: Array) -> tuple[Array, Array]:
        times, places = np.unique(np.minimum(t, self._settled_at), return_inverse=True)
        chances = self.chain.at(times)[places]
        survivors = chances[:, :-1] / chances[:, :-1].sum(axis=1, keepdims=True)
        return chances, survivors @ self.chain.failure_rates[:-1]

    @cached_property
    def _final_cumulative_hazard(self) -> float:
        if len(self.chain.closed_sets) == 1:  # only the down state
            return math.inf
        return float(cum_hazard_from(self.chain.limit[:-1].sum(), self.chain.limit[-1]))

    def _mean(self) -> float:
        if self._final_cumulative_hazard < math.inf:
            return math.inf
        rates, start = self.chain.rates[:-1], self.chain.start[:-1]
        mean = float(start @ until_leaving(rates[:, :-1], rates[:, -1], np.ones((start.size, 1)))[:, 0])
        return math.inf if math.isnan(mean) else mean  # it is too long for a float

    @cached_property
    def _settled_at(self) -> float:
        """The time from which the hazard rate is constant."""
        for span, matrix, _ in self.chain.steps():
            alive = matrix[:-1, :-1].sum(axis=1)
            if self.chain.start[:-1] @ alive < TINY:
                times = span * np.linspace(0, 1, 65)
                return float(times[self.chain.at(times)[:, :-1].sum(axis=1) >= TINY].max(initial=0.0))
            rows = matrix[:-1, :-1][alive > 0] / alive[alive > 0, None]
            if (np.abs(rows - rows[0]) <= _SAME * rows + TINY).all():
                break
        return span

    def __repr__(self) -> str:
        return f"<FirstPassage through {self.chain.start.size - 1} states>"
