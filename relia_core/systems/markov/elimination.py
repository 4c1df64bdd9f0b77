"""The linear algebra of a Markov chain, done without subtraction so that a probability of 1e-18 keeps its digits.

Ordinary Gaussian elimination subtracts to update the diagonal of the generator, and so loses a small rate beside
a large one. Here the diagonal is never stored. It is always found afresh, as the sum of the rates out of a state
(Grassmann, Taksar and Heyman, 1985: the GTH algorithm).
"""

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint


def stationary(rates: Array) -> Array:
    """Solve the balance equations of a chain in which every state can reach every other.

    For one block that fails at the rate λ and is repaired at the rate μ, they give μ / (λ + μ) and λ / (λ + μ):

    >>> stationary(np.array([[0, 1e-20], [1.0, 0]])).tolist()
    [1.0, 1e-20]
    """
    rates, size = rates.copy(), len(rates)
    for last in range(size - 1, 0, -1):  # take out the last state, and send its traffic straight on
        checkpoint()
        sources = np.flatnonzero(rates[:last, last])
        rates[sources, last] /= rates[last, :last].sum()
        rates[sources, :last] += np.outer(rates[sources, last], rates[last, :last])
    chances = np.zeros(size)
    chances[0] = 1.0
    for state in range(1, size):
        chances[state] = chances[:state] @ rates[:state, state]
        chances /= chances.sum()
    return chances


def until_leaving(rates: Array, leaks: Array, rewards: Array) -> Array:
    """Find the expected reward that is earned before a set of states is left, starting from each of them.

    The first half of the states is eliminated, and then the second, so that the work is in matrix products.

    Args:
        rates: The transition rates within the set. The diagonal is ignored.
        leaks: The rate at which each state leaves the set.
        rewards: What each state earns in unit time, with a column for each kind of reward. A reward of 1 gives
            the mean time in the set, and the rate into some state outside gives the probability of ending there.

    Two blocks in parallel, with λ = 0.1 and μ = 0.2, first fail together after (3λ + μ) / (2λ²) = 25 on average:

    >>> until_leaving(np.array([[0, 0.2], [0.2, 0]]), np.array([0, 0.1]), np.ones((2, 1))).round(9).tolist()
    [[25.0], [20.0]]
    """
    if len(rates) < 2:
        return rewards / leaks[:, None]
    half = len(rates) // 2
    across, back, rest = rates[:half, half:], rates[half:, :half], len(rates) - half
    first = until_leaving(
        rates[:half, :half],
        leaks[:half] + across.sum(axis=1),
        np.column_stack([across, leaks[:half], rewards[:half]]),
    )
    through = back @ first
    second = until_leaving(
        rates[half:, half:] + through[:, :rest],
        leaks[half:] + through[:, rest],
        rewards[half:] + through[:, rest + 1 :],
    )
    return np.vstack([first[:, rest + 1 :] + first[:, :rest] @ second, second])
