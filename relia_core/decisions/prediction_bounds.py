"""Prediction bounds on a count: chance and the error of the fit together.

Confidence bounds on the expected number of failures, found at every level, make a confidence distribution for
it. The count's own distribution is averaged over that:

    P(count <= y) = integral of P(count <= y | expected number m(z)) phi(z) dz,

where m(z) is the one-sided confidence bound whose normal score is z. Nothing is refitted, so the way in which the
data were censored or inspected need not be known.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.decisions import counts
from relia_core.decisions.uncertainty import Limits

TAILS = (0.3, 0.125, 0.05, 0.025, 0.005, 0.001)  # at which the bounds are found; the rest are interpolated
FEW_TAILS = (0.2, 0.05, 0.005)  # where each bound takes a search of its own
_SCORES = np.linspace(-6, 6, 401)
_WEIGHTS = special.softmax(-(_SCORES**2) / 2)
_FACTORS = np.exp(np.linspace(-30, 32, 311))  # on every unit's hazard, from no failures to all
_LEAST_RATIO = 1e-12  # of one unit's hazard to the greatest, so that a large enough factor fails them all
_CERTAIN = 1 - 1e-16


@dataclass(frozen=True, eq=False)
class PredictiveCount:
    """The distribution of several counts, each averaged over the error of the fit.

    Attributes:
        size: The number of units, which no count can pass.
        moments: The mean, variance and third moment, each with a row for each count and a column for each score.
    """

    size: float
    moments: Array

    @classmethod
    def of(cls, units: Array, probability: Array, fraction: Array) -> "PredictiveCount":
        """Spread each expected fraction over the groups of units, by multiplying all their hazards alike.

        Args:
            units: The number of units in each group.
            probability: A row for each count, with each group's estimated probability of failing.
            fraction: A row for each count, with the expected fraction of all the units at each score.
        """
        size, rows = float(units.sum()), []
        for estimate, mean in zip(probability, size * fraction, strict=True):
            checkpoint()
            hazard = -np.log1p(-np.minimum(estimate, _CERTAIN))
            ratio = np.maximum(hazard / (hazard.max() or 1.0), _LEAST_RATIO)
            table = np.array(counts.moments(units, -np.expm1(-_FACTORS[:, None] * ratio)))
            means, variances, thirds = table[:, table[1] > 0]
            variance = mean * np.interp(mean, np.append(means, size), np.append(variances / means, 0.0))
            rows.append([mean, variance, variance * np.interp(mean, means, thirds / variances)])
        return cls(size, np.moveaxis(np.array(rows), 1, 0))

    def cdf(self, count: Array) -> Array:
        """P(at most `count`), where the last axis of `count` runs over the counts."""
        inside = counts.shifted_binomial_cdf(count[..., None], *self.moments) @ _WEIGHTS
        return np.where(count < 0, 0.0, np.where(count >= self.size, 1.0, inside))

    def quantile(self, level: float) -> Array:
        """For each count, the least value at which its distribution function reaches the level."""
        mean, variance, _ = self.moments
        most = np.minimum(np.ceil((mean + 10 * np.sqrt(variance)).max(axis=1)) + 30, self.size)
        return counts.least_count(self.cdf, level, most)


def confidence_curves(limits: Callable[[float], Limits], tails: Sequence[float]) -> tuple[Array, Array]:
    """The expected fractions at every score: one set for the lower prediction bound, and one for the upper.

    The two are the same, except for chi-square bounds. Those count one more failure on the pessimistic side, which
    is what gives an upper bound when no unit has failed.
    """
    tails = sorted(set(tails))
    found = [limits(tail) for tail in tails]
    scores = special.ndtri(np.array([*tails, *(1 - tail for tail in reversed(tails))]))
    lower, upper = [one.lower for one in found], [one.upper for one in reversed(found)]
    if any(one.kind != "exact" for one in found):
        curve = _interpolated(scores, np.array(lower + upper))
        return curve, curve
    beyond = [limits(1 - tail) for tail in tails]
    return (
        _interpolated(scores, np.array(lower + [one.lower for one in reversed(beyond)])),
        _interpolated(scores, np.array([one.upper for one in beyond] + upper)),
    )


def _interpolated(scores: Array, fraction: Array) -> Array:
    """Join the bounds by straight lines on the arcsine scale, on which a count's error is nearly normal."""
    angle = np.arcsin(np.sqrt(np.clip(fraction, 0, 1))).T
    left = np.clip(np.searchsorted(scores, _SCORES) - 1, 0, scores.size - 2)
    along = (_SCORES - scores[left]) / (scores[left + 1] - scores[left])
    joined = angle[:, left] + along * (angle[:, left + 1] - angle[:, left])
    return np.asarray(np.sin(np.clip(joined, 0, np.pi / 2)) ** 2)
