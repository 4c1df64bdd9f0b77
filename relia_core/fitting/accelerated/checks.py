"""Likelihood-ratio tests of an accelerated test's two assumptions: one shape at every level, and the stress law."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relia_core.fitting.accelerated.existence import null_space, standardised
from relia_core.fitting.accelerated.levels import StressLevel
from relia_core.fitting.accelerated.problem import StressProblem
from relia_core.fitting.accelerated.regression import StressRegression
from relia_core.fitting.diagnostics.goodness_of_fit import REJECTED, SIGNIFICANT
from relia_core.fitting.parametric.models import WEIBULL
from relia_core.fitting.strata.ratio_tests import (
    RatioTest,
    corrected_test,
    normal_excess,
    profile_at_spread,
    same_shape_test,
)
from relia_core.formatting import counted, number
from relia_core.lifetimes.families.location_scale import Point
from relia_core.numerics.line_search import summit

# A statistic below this for each failure, such as shapes 3% apart give, is real in a huge file but changes nothing.
NEGLIGIBLE = 2e-3
_WITHIN_LEVELS = (
    -5.0,
    1.5,
)  # where ln sigma is sought once each level has its own location, relative to the fit's
_SEARCH_MARGIN = 0.1
_EXPECTED_FAILURES = 0.5  # a level with none tests the law only if the fit expects about this many there
_FEW_FAILURES = 20
_LEAST_P_VALUE = 1e-300


@dataclass(frozen=True)
class AssumptionTest:
    """A likelihood-ratio test of one assumption, against a larger model that does without it.

    Attributes:
        title: The test's name.
        claim: The assumption, as it follows "consistent with".
        alternative: The larger model, in words.
        log_likelihoods: ln L with the assumption and without it, over the rows that the test uses.
        ratio: The statistic, its degrees of freedom and Bartlett's correction.
        failures: The number of failures in those rows.
        levels: The labels of the levels that it compares.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> test = small_test().stress_law_test
    >>> test.degrees, test.rejects
    (1, False)
    """

    title: str
    claim: str
    alternative: str
    log_likelihoods: tuple[float, float]
    ratio: RatioTest
    failures: float
    levels: tuple[str, ...] = ()

    @property
    def statistic(self) -> float:
        """Twice the log-likelihood that the larger model gains."""
        return self.ratio.statistic

    @property
    def degrees(self) -> int:
        """The degrees of freedom."""
        return self.ratio.degrees

    @property
    def chi_square_p_value(self) -> float:
        """The textbook p-value, from chi-square. It is too small when there are few units."""
        return float(special.chdtrc(self.degrees, self.statistic))

    @property
    def p_value(self) -> float:
        """The p-value after Bartlett's correction for a small sample."""
        return self.ratio.p_value

    @property
    def rejects(self) -> bool:
        """Whether the departure is both clear and large enough to matter."""
        return self.p_value <= REJECTED and self.statistic > NEGLIGIBLE * self.failures

    @property
    def is_borderline(self) -> bool:
        """Whether it would reject at the usual 5% level, but not at the stricter one that draws a caution."""
        return REJECTED < self.p_value <= SIGNIFICANT and self.statistic > NEGLIGIBLE * self.failures

    @property
    def sentence(self) -> str:
        """The conclusion, with its evidence."""
        evidence = f"likelihood-ratio test, p = {number(max(self.p_value, _LEAST_P_VALUE), 2)}"
        if self.rejects:
            return f"The data reject {self.claim} ({evidence})."
        if self.is_borderline:
            return f"The data cast doubt on {self.claim}, though the evidence is borderline ({evidence})."
        if self.p_value <= SIGNIFICANT:
            return f"The data depart from {self.claim} ({evidence}), but by too little to matter."
        weak = self.failures < _FEW_FAILURES
        proviso = (
            f", though {counted(self.failures, 'failure')} could show only a large departure" if weak else ""
        )
        return f"The data are consistent with {self.claim} ({evidence}){proviso}."


def common_shape_test(levels: Sequence[StressLevel]) -> AssumptionTest | None:
    """Test one sigma against one for each level that can be fitted by itself. Each keeps its own location."""
    fits = {level.label: level.own_fit for level in levels if level.own_fit}
    if (ratio := same_shape_test([one.problem for one in fits.values()])) is None:
        return None
    separate = sum(one.log_likelihood for one in fits.values())
    return AssumptionTest(
        "Common shape",
        "one shape at every level",
        "a shape for each level that has two failures or more",
        (separate - ratio.statistic / 2, separate),
        ratio,
        sum(one.problem.sample.failures for one in fits.values()),
        tuple(fits),
    )


def constant_hazard_test(problem: StressProblem) -> AssumptionTest | None:
    """Test an exponential against a Weibull with the same stresses. None for any other distribution."""
    if problem.model.spread:
        return None
    weibull = StressRegression(WEIBULL, problem.times, problem.columns)
    if not weibull.peak.converged:
        return None
    heights = (problem.log_likelihood, weibull.log_likelihood + problem.times.log_jacobian)
    means = len(problem.columns) + 1
    excess = normal_excess(max(problem.failures, means + 1), means) / 2
    ratio = corrected_test(heights[1] - heights[0], 1, excess)
    return AssumptionTest(
        "Constant hazard",
        "a constant hazard rate",
        "a Weibull of any shape",
        heights,
        ratio,
        problem.failures,
    )


def stress_law_test(problem: StressProblem, levels: Sequence[StressLevel]) -> AssumptionTest | None:
    """Test the life-stress relationship against a free location at each level, or else against a curve."""
    laws = list(dict.fromkeys(stress.transform.law for stress in problem.stresses))
    claim = (
        f"the {laws[0]} relationship"
        if len(laws) == 1 and laws != ["factor"]
        else "the life-stress relationship"
    )
    claim = claim.replace("law relationship", "law")
    found = _free_locations(problem, levels) if levels else _curved(problem)
    if found is None:
        return None
    height, extra = found
    means = len(problem.columns) + 1
    size = max(problem.failures, means + extra + 1)
    excess = normal_excess(size, means + extra) - normal_excess(size, means) if problem.model.spread else 0.0
    test = AssumptionTest(
        "Life-stress relationship",
        claim,
        "a free location at each level, with one shape",
        (problem.log_likelihood, height),
        corrected_test(height - problem.log_likelihood, extra, excess),
        problem.failures,
        tuple(level.label for level in levels),
    )
    return (
        test
        if levels
        else replace(test, alternative="a curve, with the square of each transformed stress added")
    )


def _free_locations(problem: StressProblem, levels: Sequence[StressLevel]) -> tuple[float, int] | None:
    """The highest ln L with a location for each level, and the degrees of freedom that this adds.

    Where no unit failed, or all had failed when first seen, some location makes the data certain, and ln L is 0.
    """
    times, sigma = problem.times, problem.regression.sigma
    located = [one for one in levels if times.failing[one.rows].any() and times.surviving[one.rows].any()]
    with np.errstate(all="ignore"):
        surprises = [
            -one.problem.log_likelihood(Point(one.mu, sigma)) for one in levels if one not in located
        ]
        extra = (
            len(located)
            + sum(surprise >= _EXPECTED_FAILURES for surprise in surprises)
            - len(problem.columns)
            - 1
        )
        if extra < 1:
            return None

        def shared(log_sigma: float) -> float:
            return sum(profile_at_spread(one.problem, math.exp(log_sigma)) for one in located)

        low, high = math.log(sigma) + np.array(_WITHIN_LEVELS)
        best = summit(shared, low, high) if problem.model.spread else 0.0
        height = shared(best)
    # At the edge of the search, sigma is running to 0. That is evidence only if failures are left over to show it.
    exact = best < low + _SEARCH_MARGIN and problem.failures <= len(located) + 1
    return (height, extra) if math.isfinite(height) and not exact else None


def _curved(problem: StressProblem) -> tuple[float, int] | None:
    """The highest ln L with the square of each stress's x added, and the number of those."""
    columns, timed = problem.columns, problem.times.failing
    for stress in problem.stresses:
        if not stress.labels:
            square = standardised(stress.columns(stress.values), timed)[1] ** 2
            if not null_space(standardised(more := np.vstack([columns, square]), timed)[:, timed]).size:
                columns = more
    if not (extra := len(columns) - len(problem.columns)):
        return None
    curve = StressRegression(problem.model, problem.times, columns)
    return (curve.log_likelihood + problem.times.log_jacobian, extra) if curve.peak.converged else None
