"""Fitting the power law (Crow-AMSAA) to a repair history."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, logsumexp, ndtri

from relia_core.arrays import Array, as_array
from relia_core.caching import cached_property
from relia_core.data import Caution, RepairData
from relia_core.data.trend_tests import TrendTest, TrendTests, trend_tests
from relia_core.errors import ReliaError
from relia_core.fitting import Bounds
from relia_core.formatting import number
from relia_core.repairable.cautions import excess_scatter, fit_cautions, repair_cautions
from relia_core.repairable.checks import require_history, tail_of
from relia_core.repairable.crow_bounds import crow_factors
from relia_core.repairable.goodness_of_fit import CramerVonMises, cramer_von_mises
from relia_core.repairable.power_law import LogQuantity, PowerLawLikelihood
from relia_core.repairable.prediction import RepairForecast, forecast_repairs
from relia_core.repairable.verdict import RepairVerdict, repair_verdict

_MOST_FOR_CROW = 10_000  # repairs; beyond this, likelihood-ratio bounds agree with Crow's and are quicker
_BASES = {
    "fisher": "Fisher matrix (Wald) bounds, which are normal on the log scale.",
    "likelihood_ratio": "Likelihood-ratio bounds.",
    "exact": "Exact bounds, from the chi-square distribution.",
}


class RepairFit:
    """The power law E N(t) = (t / eta)^beta = lambda t^beta, fitted by maximum likelihood. Use `fit_repairs`.

    Args:
        history: The repairs, kept as the attribute `history`.

    Attributes:
        params: `eta`, the age by which a machine expects its first repair, and the shape `beta`, which is above 1
            if repairs come more and more often.
        log_likelihood: The log-likelihood at these estimates.

    >>> fit_repairs(RepairData([22, 58, 71, 156, 225], ends=300))
    <Power law: eta = 35.4045, beta = 0.753149>
    """

    def __init__(self, history: RepairData) -> None:
        require_history(history)
        self.history, self._timed = history, history.timed
        if not self._timed.repairs:
            raise ReliaError("The power law needs at least one repair after the start of observation.")
        self._likelihood = PowerLawLikelihood(self._timed)
        self.params = {"eta": self.estimate("eta"), "beta": self._likelihood.beta}
        self.log_likelihood = self._likelihood.profile(self._likelihood.beta)

    @cached_property
    def tests(self) -> TrendTests:
        """All the tests for trend."""
        return trend_tests(self.history)

    @property
    def laplace(self) -> TrendTest:
        """The Laplace trend test, whose statistic is positive for worsening."""
        return self.tests.laplace

    @property
    def mil_hdbk_189(self) -> TrendTest:
        """The MIL-HDBK-189 trend test, whose chi-square is large for improving."""
        return self.tests.mil_hdbk_189

    @cached_property
    def verdict(self) -> RepairVerdict:
        """Whether the machines are improving, steady or worsening."""
        return repair_verdict(self.history, self.tests)

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to doubt the estimates and the forecast."""
        about_fit = fit_cautions(self._timed, self.params["beta"], self.goodness_of_fit, self.tests)
        return (*repair_cautions(self.history), *about_fit)

    @cached_property
    def unbiased_beta(self) -> float | None:
        """Crow's unbiased shape, (m - 1) / sum(ln(T / t)), or None with late starts or m below 2.

        The sum is over the m repairs that do not end a record. It holds even if the machines' rates differ.
        """
        terms, half = self.tests.tested, self.mil_hdbk_189.statistic / 2
        return (terms - 1) / half if terms > 1 and half > 0 and not self._timed.start.any() else None

    @cached_property
    def goodness_of_fit(self) -> CramerVonMises | None:
        """The Cramér-von Mises test of the power law, or None if there are too few repairs."""
        return cramer_von_mises(self._timed, self.unbiased_beta or self.params["beta"])

    @property
    def present_mtbf(self) -> float:
        """One over the rate of repairs at the end of the record. For a fleet, the rate is the machines' mean."""
        return self.estimate("present_mtbf")

    @property
    def cumulative_mtbf(self) -> float:
        """The operating time for each repair over the whole record, which is the MTBF if there is no trend."""
        return self._timed.exposure / self._timed.repairs

    @property
    def constant_rate_log_likelihood(self) -> float:
        """The log-likelihood of a constant rate (a homogeneous Poisson process), for which beta is 1."""
        return self._likelihood.profile(1.0)

    @property
    def standard_errors(self) -> dict[str, float]:
        """The standard errors of `eta`, `beta` and `lambda`, from the observed information."""
        names = ("eta", "beta", "lambda")
        return {
            name: self.estimate(name) * self._likelihood.log_error(self._quantity(name)) for name in names
        }

    def expected_repairs(self, age: ArrayLike) -> Array:
        """Give the number of repairs that one machine expects from new up to an `age`."""
        return self._relative(age) ** self.params["beta"]

    def intensity(self, age: ArrayLike) -> Array:
        """Give one machine's rate of repairs (ROCOF) at an `age`, which is one over its instantaneous MTBF."""
        beta = self.params["beta"]
        with np.errstate(divide="ignore"):
            return beta / self.params["eta"] * self._relative(age) ** (beta - 1)

    def _relative(self, age: ArrayLike) -> Array:
        ages = as_array(age, "The age")
        if np.any(ages < 0):
            raise ReliaError(f"The age is {number(ages.min())}. Give one of 0 or more.")
        return ages / self.params["eta"]

    def estimate(self, quantity: str) -> float:
        """Give the estimate of a `quantity`: `beta`, `eta`, `lambda`, `present_mtbf` or `cumulative_mtbf`."""
        return _exp(self._quantity(quantity)(math.log(self._timed.repairs), self._likelihood.beta))

    def bounds(self, quantity: str, level: float = 0.9, kind: str = "auto") -> Bounds:
        """Find a two-sided confidence interval.

        Args:
            quantity: `beta`, `eta`, `lambda`, `present_mtbf` or `cumulative_mtbf`.
            level: The confidence level.
            kind: `fisher`, `likelihood_ratio`, `exact`, or `auto` for the best that applies. Exact bounds exist for
                the cumulative MTBF, for beta if the machines were observed from new, and (Crow's) for the present
                MTBF of one such machine. A fleet's exact bounds on beta go with the unbiased shape.

        >>> [round(end, 3) for end in fit_repairs(RepairData([22, 58, 71, 156, 225], ends=300)).bounds("beta")]
        [0.297, 1.379]
        """
        tail, logged, estimate = tail_of(level), self._quantity(quantity), self.estimate(quantity)
        exact = self._exact(quantity)
        if kind == "auto":
            single = self.history.machines == 1 and self._timed.repairs <= _MOST_FOR_CROW
            kind = "exact" if exact and (single or quantity == "cumulative_mtbf") else "likelihood_ratio"
        if kind not in _BASES:
            raise ReliaError(f"The kind of bounds is {kind!r:.40}. Give one of auto, {', '.join(_BASES)}.")
        if kind == "exact":
            if exact is None:
                raise ReliaError(
                    f"These data have no exact bounds on {quantity}. Use likelihood_ratio bounds."
                )
            lower, upper = exact(tail)
        elif kind == "fisher":
            factor = _exp(-float(ndtri(tail)) * self._likelihood.log_error(logged))
            lower, upper = estimate / factor, estimate * factor
        elif quantity == "beta":
            lower, upper = self._likelihood.shapes_within(float(ndtri(tail)) ** 2 / 2)
        else:
            lower, upper = map(_exp, self._likelihood.likelihood_ratio_limits(logged, tail))
        basis = "Crow's exact bounds." if (kind, quantity) == ("exact", "present_mtbf") else _BASES[kind]
        return Bounds(lower, upper, estimate, level, "two", kind, basis)

    def forecast(self, horizon: float, level: float = 0.9, model: str = "power_law") -> RepairForecast:
        """Predict the repairs to come, with bounds that include the error of the fit. Read `cautions` too.

        Args:
            horizon: How much longer each machine runs, from the end of its record.
            level: The probability that the bounds hold the number of repairs.
            model: `power_law` to carry on the fitted trend, or `constant_rate` for the average rate so far.
        """
        return forecast_repairs(
            self._timed, self._likelihood, horizon, level, model, excess_scatter(self.tests)
        )

    def _quantity(self, name: str) -> LogQuantity:
        """Write a quantity's logarithm in terms of ln(repairs that the record expects) and beta."""
        history, unit = self._timed, math.log(self._likelihood.unit)

        def by_greatest_age(count: float, beta: float) -> float:
            return count - math.log(self._likelihood.exposure(beta))

        def present_mtbf(count: float, beta: float) -> float:
            mean = float(logsumexp((beta - 1) * self._log_ends)) - math.log(self._log_ends.size)
            return unit - by_greatest_age(count, beta) - math.log(beta) - mean

        quantities: dict[str, LogQuantity] = {
            "beta": lambda _, beta: math.log(beta),
            "eta": lambda count, beta: unit - by_greatest_age(count, beta) / beta,
            "lambda": lambda count, beta: by_greatest_age(count, beta) - beta * unit,
            "present_mtbf": present_mtbf,
            "cumulative_mtbf": lambda count, _: math.log(history.exposure) - count,
        }
        if name not in quantities:
            raise ReliaError(f"The quantity is {name!r:.40}. Give one of {', '.join(quantities)}.")
        return quantities[name]

    @cached_property
    def _log_ends(self) -> Array:
        return np.log(self._timed.end[self._timed.end > self._timed.start] / self._likelihood.unit)

    def _exact(self, quantity: str) -> Callable[[float], tuple[float, float]] | None:
        """Give the function from a tail probability to a quantity's exact bounds, if it has any."""
        history, n = self._timed, self._timed.repairs
        closed = int(history.is_closing.sum())
        if quantity == "cumulative_mtbf":
            most = n + int(closed < history.machines)
            return lambda tail: (
                history.exposure / float(gammainccinv(most, tail)),
                history.exposure / float(gammaincinv(n, tail)),
            )
        if history.start.any() or not self.mil_hdbk_189.statistic:
            return None
        if quantity == "beta":
            half = self.mil_hdbk_189.statistic / 2
            return lambda tail: (
                float(gammaincinv(n - closed, tail)) / half,
                float(gammainccinv(n - closed, tail)) / half,
            )
        if quantity != "present_mtbf" or history.machines > 1:
            return None

        def crow(tail: float) -> tuple[float, float]:
            lower, upper = crow_factors(n, bool(closed), tail)
            return lower * self.present_mtbf, upper * self.present_mtbf

        return crow

    def __repr__(self) -> str:
        return f"<Power law: {', '.join(f'{name} = {number(value)}' for name, value in self.params.items())}>"


def fit_repairs(history: RepairData) -> RepairFit:
    """Fit the power law (Crow-AMSAA), in which each machine expects (t / eta)^beta repairs by age t.

    For one machine observed from new up to T, beta = n / sum(ln(T / t)) and eta = T / n^(1 / beta).

    Args:
        history: The repairs of one machine or a fleet.

    >>> ages = np.array([22, 58, 71, 156, 225])
    >>> trend = fit_repairs(RepairData(ages, ends=300))
    >>> round(trend.params["beta"], 6), round(float(5 / np.log(300 / ages).sum()), 6)
    (0.753149, 0.753149)
    """
    return RepairFit(history)


def _exp(value: float) -> float:
    with np.errstate(over="ignore"):
        return float(np.exp(value))
