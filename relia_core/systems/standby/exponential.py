"""The closed-form reliability of a standby group of identical exponential members."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.lifetimes import Lifetime
from relia_core.numerics.log_probability import complement, cum_hazard_of_sum

_AT_ONCE = 1_000_000  # terms of the sum that are held in memory at once
_COLD = 1e-30  # a smaller dormancy changes no digit, and switch / dormancy could overflow
_SATURATED = 10  # past this dormancy × λt, 1 - exp(-d λ t) is too near 1 for the incomplete beta function


class ExponentialStandby(Lifetime):
    """A standby group of n members with failure rate λ, switch reliability s and dormancy d.

    Switch failures end the group at the constant rate (1 - s) λ. Apart from them, when m spares are left the
    next member is used up at the rate (s + m d) λ. So, with x = (1 - exp(-d λ t)) / d, which is λ t for cold
    spares,

        R(t) = exp(-λ t) × the sum over j < n of s (s + d) ... (s + (j - 1) d) x^j / j!.

    The code uses the incomplete beta and gamma functions, so that a tiny unreliability keeps its digits. It
    agrees with the sum:

    >>> round(ExponentialStandby(rate=0.001, count=3, switch=0.9, dormancy=0.2).reliability(1500), 6)
    0.668857
    >>> from math import exp
    >>> s, d, x = 0.9, 0.2, (1 - exp(-0.2 * 1.5)) / 0.2
    >>> round(exp(-1.5) * (1 + s * x + s * (s + d) * x**2 / 2), 6)
    0.668857
    """

    rate: float
    count: int
    switch: float
    dormancy: float

    def __init__(self, *, rate: float, count: int, switch: float, dormancy: float) -> None:
        self._set(rate=rate, count=count, switch=switch, dormancy=dormancy)

    def _cumulative_hazard(self, t: Array) -> Array:
        age, s, d = self.rate * t, self.switch, self.dormancy
        if d > _COLD:
            used_up = special.betainc(self.count, s / d, -np.expm1(-d * age))
        else:
            used_up = special.gammainc(self.count, s * age)
        cum_hazard, late = complement(s) * age - np.log1p(-used_up), ~(used_up < 0.5) | (d * age > _SATURATED)
        cum_hazard[late] = np.maximum(age[late] - self._sums(age[late])[0], 0.0)
        return np.where(age < np.inf, cum_hazard, np.inf)

    def _hazard(self, t: Array) -> Array:
        """Calculate -R'(t) / R(t). When the sum is differentiated, all its terms but the last cancel."""
        age, s, d = np.minimum(self.rate * t, 1e300), self.switch, self.dormancy
        return self.rate * (complement(s) + (s + (self.count - 1) * d) * self._sums(age)[1])

    def _sums(self, age: Array) -> tuple[Array, Array]:
        """Calculate the logarithm of the sum in R(t), and its last term as a fraction of the sum."""
        j = np.arange(self.count - 1)[:, None]
        log_sums, fractions = [], []
        for part in np.array_split(age, 1 + age.size * self.count // _AT_ONCE):
            checkpoint()
            steps = np.log(
                (self.switch + j * self.dormancy) / (j + 1) * part * special.exprel(-self.dormancy * part)
            )
            terms = np.vstack([np.zeros(part.size), np.cumsum(steps, axis=0)])
            log_sums.append(-cum_hazard_of_sum(-terms))
            fractions.append(np.exp(terms[-1] - log_sums[-1]))
        return np.concatenate(log_sums), np.concatenate(fractions)

    def __repr__(self) -> str:
        given = ", ".join(
            f"{name}={getattr(self, name)!r}" for name in ("rate", "count", "switch", "dormancy")
        )
        return f"ExponentialStandby({given})"
