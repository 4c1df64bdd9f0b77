"""Crow's exact confidence bounds on the present MTBF of one machine, as factors on its estimate."""

import math

import numpy as np
from scipy.special import gammainc, gammainccinv, gammaincinv, gammaln, ive, logsumexp

from relia_core.repairable.power_law import find_root

_NODES = 400  # of the trapezoidal rule, which is exact to rounding for so smooth a density
_NEGLIGIBLE = 1e-15
_REACH = 30  # in the logarithm of a factor; no usable level has its root further out


def crow_factors(repairs: int, ends_at_failure: bool, tail: float) -> tuple[float, float]:
    """Give the lower and upper factors, each of which leaves out the probability `tail`.

    >>> [round(factor, 3) for factor in crow_factors(27, False, 0.05)]
    [0.636, 1.682]
    """
    if ends_at_failure:
        return _failure_truncated(repairs, 1 - tail), _failure_truncated(repairs, tail)
    upper = _time_truncated(repairs, repairs - 1, 1 - tail) if repairs > 1 else math.inf
    return _time_truncated(repairs, repairs, tail), upper


def _failure_truncated(n: int, probability: float) -> float:
    """Give n^2 over a quantile of the product of two gamma variables, of shapes n - 1 and n."""
    logs = np.linspace(
        np.log(gammaincinv(n - 1, _NEGLIGIBLE)), np.log(gammainccinv(n - 1, _NEGLIGIBLE)), _NODES
    )
    weights = np.exp((n - 1) * logs - np.exp(logs) - gammaln(n - 1))

    def excess(log_factor: float) -> float:
        return float(weights @ gammainc(n, n**2 * np.exp(-log_factor - logs)) / weights.sum()) - probability

    return math.exp(find_root(excess, -_REACH, _REACH))


def _time_truncated(n: int, terms: int, probability: float) -> float:
    """Give 4 n^2 / x^2, where the sum of (x / 2)^(2 j - 1) / ((j - 1)! j! I1(x)) up to `terms` is the probability."""
    j = np.arange(1, terms + 1)
    factorials = gammaln(j) + gammaln(j + 1)

    def excess(log_factor: float) -> float:
        half = n * math.exp(-log_factor / 2)
        total = logsumexp((2 * j - 1) * math.log(half) - factorials)
        return math.exp(total - math.log(ive(1, 2 * half)) - 2 * half) - probability

    return math.exp(find_root(excess, -_REACH / 3, _REACH))
