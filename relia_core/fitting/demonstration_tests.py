"""Demonstration tests: how many units, or how many hours, show that a requirement is met."""

import math

from scipy import special

from relia_core.arrays import as_probabilities
from relia_core.errors import ReliaError
from relia_core.fitting.options import as_positive, as_share, as_whole
from relia_core.lifetimes import Lifetime

MOST_UNITS = 10**15  # a float holds every whole number up to about 9e15
MOST_FAILURES = 10**6  # far more than any test plan allows
_LARGEST_EXPONENT = 700  # exp overflows at about 709
_ROUNDING = 1e-12  # lets a plan that meets the risk exactly pass, in spite of rounding


def chi_square(probability: float, degrees: float) -> float:
    """The chi-square distribution's quantile."""
    return float(2 * special.gammaincinv(degrees / 2, probability))


def hours_to_demonstrate(mttf: float, confidence: float = 0.9, failures: int = 0) -> float:
    """Find the total time on test, over all units, that demonstrates an MTTF if the hazard rate is constant.

    T = MTTF chi2(confidence, 2r + 2) / 2, where r failures are allowed.

    Args:
        mttf: The mean time to failure that is to be demonstrated.
        confidence: The confidence level.
        failures: The number of failures that the test allows.

    >>> round(hours_to_demonstrate(1000, 0.9, failures=0)), round(-1000 * math.log(1 - 0.9))
    (2303, 2303)
    """
    degrees = 2 * _allowed(failures) + 2
    return (
        as_positive(mttf, "The MTTF") * chi_square(as_share(confidence, "The confidence level"), degrees) / 2
    )


def chance_of_passing(true_mttf: float, hours: float, failures: int = 0) -> float:
    """Find the probability that a product with a constant hazard rate passes a demonstration test.

    It is the Poisson probability of at most r failures: the sum of exp(-m) m^k / k! for k from 0 to r, where
    m = hours / MTTF is the expected number.

    Args:
        true_mttf: The product's true mean time to failure.
        hours: The total time on test, over all units.
        failures: The number of failures that the test allows.

    >>> round(chance_of_passing(1000, hours=2000, failures=1), 6), round(math.exp(-2) * (1 + 2), 6)
    (0.406006, 0.406006)
    """
    expected = as_positive(hours, "The time on test") / as_positive(true_mttf, "The true MTTF")
    return float(special.gammaincc(_allowed(failures) + 1, expected))


def units_to_demonstrate(
    reliability: float, confidence: float = 0.9, failures: int = 0, missions: float = 1.0, beta: float = 1.0
) -> int:
    """Find the fewest units that demonstrate a reliability in a pass-or-fail (binomial) test.

    A product of exactly this reliability must pass with a probability of at most 1 - confidence. If no failure
    is allowed, that gives the success-run formula n = ln(1 - confidence) / (missions^beta ln R), rounded up.

    Args:
        reliability: The reliability for one mission that is to be demonstrated.
        confidence: The confidence level.
        failures: The number of failures that the test allows.
        missions: How long each unit runs, in mission lengths.
        beta: The Weibull shape that is assumed. It matters only if `missions` is not 1.

    >>> units_to_demonstrate(0.9, 0.9), units_to_demonstrate(0.9, 0.9, missions=2, beta=2)
    (22, 6)
    >>> math.ceil(math.log(1 - 0.9) / math.log(0.9)), math.ceil(math.log(1 - 0.9) / (2**2 * math.log(0.9)))
    (22, 6)
    """
    risk, failures = 1 - as_share(confidence, "The confidence level"), _allowed(failures)
    stretch = as_positive(beta, "The shape") * math.log(as_positive(missions, "The number of missions"))
    failing = -math.expm1(
        math.log(as_share(reliability, "The reliability")) * math.exp(min(stretch, _LARGEST_EXPONENT))
    )

    def enough(units: int) -> bool:
        return bool(special.betaincc(failures + 1, units - failures, failing) <= risk * (1 + _ROUNDING))

    if not enough(MOST_UNITS):
        raise ReliaError(
            f"This test needs over {MOST_UNITS:,} units. Run each for longer, or lower the target."
        )
    too_few, plenty = failures, MOST_UNITS
    while plenty - too_few > 1:
        middle = (too_few + plenty) // 2
        too_few, plenty = (too_few, middle) if enough(middle) else (middle, plenty)
    return plenty


def missions_to_demonstrate(
    reliability: float, units: int, confidence: float = 0.9, failures: int = 0, beta: float = 1.0
) -> float:
    """Find how long each unit must run, in mission lengths, to demonstrate a reliability.

    If no failure is allowed, it is (ln(1 - confidence) / (n ln R))^(1 / beta) for n units.

    Args:
        reliability: The reliability for one mission that is to be demonstrated.
        units: The number of units on test.
        confidence: The confidence level.
        failures: The number of failures that the test allows.
        beta: The Weibull shape that is assumed.

    >>> round(missions_to_demonstrate(0.9, units=6, beta=2), 2)
    1.91
    >>> round((math.log(1 - 0.9) / (6 * math.log(0.9))) ** (1 / 2), 2)
    1.91
    """
    shown = math.log1p(-_most_failing(units, confidence, failures))
    ratio = shown / math.log(as_share(reliability, "The reliability"))
    power = math.log(ratio) / as_positive(beta, "The shape")
    return math.exp(power) if power < _LARGEST_EXPONENT else math.inf


def demonstrated_reliability(units: int, confidence: float = 0.9, failures: int = 0) -> float:
    """Find the lower confidence bound on reliability after a pass-or-fail test (Clopper and Pearson, 1934).

    At that reliability, so few failures have a binomial probability of 1 - confidence. With no failures among
    n units it is (1 - confidence)^(1 / n).

    Args:
        units: The number of units that were tested.
        confidence: The confidence level.
        failures: The number that failed.

    >>> round(demonstrated_reliability(22, 0.9), 4), round((1 - 0.9) ** (1 / 22), 4)
    (0.9006, 0.9006)
    """
    return 1 - _most_failing(units, confidence, failures)


def chance_of_passing_units(unreliability: float, units: int, failures: int = 0) -> float:
    """Find the probability that a product passes a pass-or-fail test: at most r failures among n units.

    Args:
        unreliability: The probability that one unit fails during the test.
        units: The number of units on test.
        failures: The number of failures that the test allows.

    >>> round(chance_of_passing_units(0.1, 22), 4), round(0.9**22, 4)
    (0.0985, 0.0985)
    """
    units, failures = as_whole(units, "The number of units", 1, MOST_UNITS), _allowed(failures)
    failing = float(as_probabilities(unreliability, "The unreliability"))
    return 1.0 if failures >= units else float(special.betaincc(failures + 1, units - failures, failing))


def weibull_slope(life: Lifetime, t: float) -> float:
    """Find the Weibull shape that matches a distribution at one age: its slope t h(t) / H(t) on Weibull paper.

    It is 1 where the slope is not defined, as before a guaranteed life has run out.

    Args:
        life: The distribution.
        t: The age.

    >>> from relia_core import Weibull
    >>> round(weibull_slope(Weibull(eta=1000, beta=2.5), 300), 9)
    2.5
    """
    cumulative = float(life.cumulative_hazard(t))
    slope = t * float(life.hazard(t)) / cumulative if cumulative > 0 else math.nan
    return slope if 0 < slope < math.inf else 1.0


def _most_failing(units: int, confidence: float, failures: int) -> float:
    """The upper confidence bound on the fraction that fails."""
    units, failures = as_whole(units, "The number of units", 1, MOST_UNITS), _allowed(failures)
    if failures >= units:
        raise ReliaError(
            f"With {failures:,} failures among {units:,} units, no reliability is demonstrated. Test more units."
        )
    fraction = special.betaincinv(
        failures + 1, units - failures, as_share(confidence, "The confidence level")
    )
    return min(float(fraction), 1 - 2.0**-53)  # the largest float below 1


def _allowed(failures: int) -> int:
    return as_whole(failures, "The number of failures", 0, MOST_FAILURES)
