"""Likelihood-ratio tests of whether groups have the same distribution, or the same shape."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.parametric.location_scale.mle import peak
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.problem import FitProblem
from relia_core.numerics.line_search import summit

_SEARCH_MARGIN = 0.1  # in ln(spread), so that the search has some width even if the groups' shapes are equal
_WITHIN_GROUPS = (-6.0, 1.0)  # where ln(spread) within groups is sought, relative to that of the pool
_LARGE_SAMPLE = 1e6  # the correction for this many units is negligible, and its formula starts to lose digits


@dataclass(frozen=True)
class RatioTest:
    """A likelihood-ratio test of a smaller model against a larger one that contains it.

    Attributes:
        statistic: Twice the log-likelihood that the larger model gains.
        degrees: The degrees of freedom, which is the number of extra parameters.
        correction: Bartlett's correction for small samples: the statistic's mean if the smaller model is true,
            divided by the degrees of freedom. It falls to 1 as the samples grow.
    """

    statistic: float
    degrees: int
    correction: float = 1.0

    @property
    def p_value(self) -> float:
        """The probability of so large a statistic if the smaller model is true: chi-square, after the correction."""
        return float(special.chdtrc(self.degrees, self.statistic / self.correction))


def same_distribution_test(pooled: FitProblem, groups: Sequence[FitProblem]) -> RatioTest | None:
    """Test one fit to all the groups against a fit to each. The result is None if no group can differ."""
    heights, degrees, excess = zip(*(_alone(group, pooled) for group in groups), strict=True)
    extra = sum(degrees) - (_degrees(pooled) if any(map(_has_peak, groups)) else 1)
    if extra < 1:
        return None
    return corrected_test(sum(heights) - pooled.peak, extra, sum(excess) - _excess(pooled))


def same_shape_test(groups: Sequence[FitProblem]) -> RatioTest | None:
    """Test whether the groups that have an estimate share one shape, each with a scale of its own."""
    problems = [
        group
        for group in groups
        if isinstance(group, LocationScaleProblem) and group.free == ("mu", "spread") and _has_peak(group)
    ]
    if len(problems) < 2:
        return None

    def shared(log_spread: float) -> float:
        return sum(profile_at_spread(problem, math.exp(log_spread)) for problem in problems)

    spreads = np.log([problem.best.spread for problem in problems])
    with np.errstate(all="ignore"):
        common = shared(summit(shared, spreads.min() - _SEARCH_MARGIN, spreads.max() + _SEARCH_MARGIN))
    if not math.isfinite(common):
        return None
    excess = sum(map(_excess, problems)) - normal_excess(sum(map(_size, problems)), len(problems))
    return corrected_test(sum(problem.peak for problem in problems) - common, len(problems) - 1, excess)


def same_scale_test(
    pooled: LocationScaleProblem, groups: Sequence[LocationScaleProblem]
) -> tuple[RatioTest, float] | None:
    """Test whether groups of one shape also share a scale. Gives the test, and their spread if they do not."""
    informative = [
        group
        for group in groups
        if group.sample.failures > 0 and group.sample.left_censored.weight.sum() < group.data.units
    ]

    def shared(log_spread: float) -> float:
        return sum(profile_at_spread(problem, math.exp(log_spread)) for problem in informative)

    low, high = math.log(pooled.best.spread) + np.array(_WITHIN_GROUPS)
    with np.errstate(all="ignore"):
        log_spread = summit(shared, low, high)
        common = shared(log_spread)
    size = max(pooled.sample.failures, len(groups) + 1)
    if not (math.isfinite(common) and low + _SEARCH_MARGIN < log_spread < high - _SEARCH_MARGIN):
        return None
    excess = normal_excess(size, len(groups)) - normal_excess(size, 1)
    return corrected_test(common - pooled.peak, len(groups) - 1, excess), math.exp(log_spread)


def corrected_test(gain: float, degrees: int, excess: float) -> RatioTest:
    """The test of a gain in ln L, where the statistic's mean exceeds the degrees of freedom by `excess`."""
    return RatioTest(max(2 * gain, 0.0), degrees, 1 + max(excess, 0.0) / degrees)


def _alone(group: FitProblem, pooled: FitProblem) -> tuple[float, int, float]:
    """A group's highest ln L, the degrees of freedom that it uses for that, and their small-sample excess.

    A group with no estimate keeps the pooled shape and gets only a scale of its own. If none of its units failed,
    or all had failed when first seen, some scale makes its data certain, and ln L is 0.
    """
    if _has_peak(group):
        return group.peak, _degrees(group), _excess(group)
    sample = group.sample
    if not sample.failures or sample.left_censored.weight.sum() == group.data.units:
        return 0.0, 1, 0.0
    if isinstance(group, LocationScaleProblem) and group.held.mu is None:
        shape = {
            name: float(v) for name, v in pooled.params(pooled.best).items() if name != group.model.mu.name
        }
        with suppress(NoEstimate):
            return group.holding(shape).peak, 1, _excess(group.holding(shape))
    return group.log_likelihood(pooled.best), 0, 0.0


def _has_peak(problem: FitProblem) -> bool:
    try:
        return math.isfinite(problem.peak)
    except NoEstimate:
        return False


def _degrees(problem: FitProblem) -> int:
    """A guaranteed life estimated at the first failure counts for two degrees of freedom (Hogg, 1956)."""
    return len(problem.estimated) + problem.starts_at_first_failure


def _excess(problem: FitProblem) -> float:
    """By how much the mean of 2 (ln L at the estimate - ln L at the truth) exceeds its degrees of freedom.

    The formulas are exact for complete samples from the normal, the lognormal and both exponentials. Simulation
    shows that they serve for the other families too.
    """
    if problem.estimates_shape:
        return normal_excess(_size(problem), 1)
    r, lost = min(problem.sample.failures, _LARGE_SAMPLE), problem.starts_at_first_failure
    return 2 * r * (math.log(r) - float(special.digamma(r - lost))) - 1 - 2 * lost if r > lost else 0.0


def normal_excess(units: float, means: int) -> float:
    """That excess for normal samples with so many means and one sigma, since n s^2 / sigma^2 is chi-square."""
    if units > _LARGE_SAMPLE:
        return 0.0
    return -units * (float(special.digamma((units - means) / 2)) + math.log(2 / units)) - means - 1


def _size(problem: FitProblem) -> float:
    """The size of a complete sample that has about the same excess."""
    sample = problem.sample
    return max(sample.failures if sample.is_failure_censored else sample.failures + sample.survivors, 2)


def profile_at_spread(problem: LocationScaleProblem, spread: float) -> float:
    """The highest log-likelihood at this spread."""
    point = peak(problem.model, problem.sample, problem.held._replace(spread=spread))
    return -math.inf if point is None else problem.log_likelihood(point)
