"""A continuous-time Markov chain whose states are each up or down, and its state probabilities.

The probabilities at time t solve Kolmogorov's forward equations, dP/dt = P Q, so P(t) = P(0) exp(Q t). The
exponential is found for one short step by uniformisation, and is then squared for twice that step, four times it,
and so on. Any time is a sum of such steps and a remainder. Only non-negative numbers are added and multiplied,
so tiny probabilities keep their digits, and the work grows only with ln t however stiff the chain is.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.budget import checkpoint
from relia_core.caching import Cache, cached_property
from relia_core.systems.markov.elimination import stationary, until_leaving

_MOST_TERMS = 150  # of the series for one step; the next would underflow
_MOST_DENSE = 100  # states; with more, a sparse matrix makes that series quicker
_NOTHING = 1e-300  # smaller probabilities are dropped, as arithmetic on subnormal floats is very slow
_SAME = 1e-12  # squaring converges quadratically, so a matrix that moves less than this has reached its limit
_STEPS: Cache[Array] = Cache(24_000_000, lambda matrix: 100 + matrix.size)  # in numbers, of 8 bytes each


@dataclass(frozen=True, eq=False)
class Chain:
    """A Markov chain.

    Attributes:
        rates: The transition rate from each state (row) to each other (column). The diagonal is 0.
        up: Whether the group or system works in each state.
        start: The probability of each state at time 0.

    One repairable block is down at time t with probability λ / (λ + μ) × (1 - exp(-(λ + μ) t)):

    >>> block = Chain(np.array([[0, 0.1], [0.2, 0]]), np.array([True, False]), np.array([1.0, 0]))
    >>> round(float(block.at(np.array([4.0]))[0, 1]), 12), round((1 - math.exp(-0.3 * 4)) / 3, 12)
    (0.232935262696, 0.232935262696)
    """

    rates: Array
    up: Mask
    start: Array

    @cached_property
    def failure_rates(self) -> Array:
        """The rate at which each up state goes down. It is 0 for a down state."""
        return np.asarray(self.rates[:, ~self.up].sum(axis=1) * self.up)

    @cached_property
    def limit(self) -> Array:
        """The state probabilities in the long run, which solve the balance equations.

        Without repair of every block, a chain ends in one of several closed sets of states. Each set is then
        solved alone, and is weighted by the probability of ending in it.
        """
        closed = self.closed_sets
        passing = ~np.any(closed, axis=0)
        into = self.rates[passing] @ closed.T
        ends = until_leaving(self.rates[np.ix_(passing, passing)], into.sum(axis=1), into)
        chances = np.zeros(self.start.size)
        for states, weight in zip(closed, closed @ self.start + self.start[passing] @ ends, strict=True):
            chances[states] = weight * stationary(self.rates[np.ix_(states, states)])
        return chances

    @cached_property
    def closed_sets(self) -> Mask:
        """The smallest sets of states that are never left once they are entered, with a row for each."""
        from scipy.sparse.csgraph import connected_components

        sets, labels = connected_components(self.rates > 0, connection="strong")
        sources, targets = (labels[states] for states in np.nonzero(self.rates))
        return np.asarray(np.setdiff1d(np.arange(sets), sources[sources != targets])[:, None] == labels)

    def stopped(self, extra_rate: float = 0.0) -> Chain:
        """Make the chain that stops when it first goes down. Its last state is the only down one.

        Args:
            extra_rate: The failure rate of anything that is in series with the chain.
        """
        size = int(self.up.sum())
        rates = np.zeros((size + 1, size + 1))
        rates[:size, :size] = self.rates[np.ix_(self.up, self.up)]
        rates[:size, size] = self.failure_rates[self.up] + extra_rate
        return Chain(
            rates, np.arange(size + 1) < size, np.append(self.start[self.up], self.start[~self.up].sum())
        )

    def at(self, t: Array) -> Array:
        """Calculate the state probabilities at finite times of 0 or more, with a row for each time."""
        step, latest = self._short_step, t.max(initial=0.0)
        chances = _poisson(np.fmod(t, step) / (2 * step), len(self._early)) @ self._early
        for span, matrix, settled in self.steps():
            due = t >= span if settled else np.fmod(t, 2 * span) >= span
            chances[due] = chances[due] @ matrix
            if 2 * span > latest:
                break
        return np.asarray(chances / chances.sum(axis=1, keepdims=True))

    def steps(self) -> Iterator[tuple[float, Array, bool]]:
        """Yield ever doubling spans of time, each with its transition matrix and whether that has stopped changing."""
        span, matrix = self._short_step, _STEPS.get((self, 0), self._first_matrix)
        yield span, matrix, False
        for level in count(1):
            checkpoint()
            span, before, matrix = 2 * span, matrix, _STEPS.get((self, level), partial(_squared, matrix))
            settled = bool((np.abs(matrix - before) <= _SAME * matrix).all())
            yield span, matrix, settled
            if settled or 2 * span == math.inf:
                return

    @cached_property
    def _short_step(self) -> float:
        """A power of 2, so that a time is split without rounding, in which no state is left at a rate above 1/4."""
        return 2.0 ** -(math.frexp(self.rates.sum(axis=1).max())[1] + 2)

    @cached_property
    def _jumps(self) -> Any:
        """The transition matrix for each tick of a Poisson clock that ticks once in two short steps on average."""
        jumps = self.rates * (2 * self._short_step)
        np.fill_diagonal(jumps, 1 - jumps.sum(axis=1))  # at least 1/2, so nothing cancels
        if len(jumps) <= _MOST_DENSE:
            return jumps
        from scipy.sparse import csr_array

        return csr_array(jumps)

    @cached_property
    def _early(self) -> Array:
        """The state probabilities after each number of ticks: enough to reach the furthest state, and 20 more."""
        after = [self.start]
        for _ in range(min(self.start.size + 20, _MOST_TERMS)):
            checkpoint()
            after.append(after[-1] @ self._jumps)
        return np.array(after)

    def _first_matrix(self) -> Array:
        total = term = np.eye(self.start.size)
        for ticks in range(1, _MOST_TERMS):
            checkpoint()
            term = self._jumps @ term / (2 * ticks)
            total = total + term
            if (term <= 1e-17 * total).all():
                break
        return _stochastic(total)


def _poisson(means: Array, terms: int) -> Array:
    """Tabulate the Poisson probabilities of 0, 1, 2 and so on, with a row for each mean."""
    ratios = np.column_stack([np.exp(-means), means[:, None] / np.arange(1, terms)])
    return np.cumprod(ratios, axis=1)


def _squared(matrix: Array) -> Array:
    return _stochastic(matrix @ matrix)


def _stochastic(matrix: Array) -> Array:
    """Make each row add up to 1. Otherwise the rounding of that sum would double with every squaring."""
    matrix[matrix < _NOTHING] = 0.0
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))
