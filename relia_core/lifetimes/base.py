"""`Lifetime`, the interface that every distribution, used item, fit and system shares."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import FrozenInstanceError
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_array, as_number, as_probabilities
from relia_core.budget import checkpoint
from relia_core.caching import cached_property
from relia_core.errors import ReliaError
from relia_core.lifetimes import numerical_defaults
from relia_core.numerics import moments
from relia_core.numerics.hazard_grid import REACH, Survey
from relia_core.numerics.moments import Spread
from relia_core.numerics.whole_line import Halves

Values = Any  # a float for one time, an array of the same shape for many
MOST_DRAWS = 50_000_000  # 400 MB of floats
# The grid's integrals stop where H is REACH. Past this H, too little of that range is left to rely on.
_FAR_OUT = REACH / 4
_STILL_MOVING = 0.001  # a relative change from t = 1e150 to 1e300 that is far more than rounding


class Lifetime(ABC):
    """The random time T at which something fails. A lifetime cannot be changed once it is made.

    A subclass gives the cumulative hazard H in `_cumulative_hazard`, and the hazard rate h in `_hazard`. It
    overrides `support` unless failures can happen at any time from 0 on; the start may be minus infinity.
    Everything else follows numerically, and is overridden where there is a closed form. H is the starting
    point because it keeps the digits of a tiny unreliability (F is then about H), and stays finite where
    R = exp(-H) underflows to 0.

    The underscored methods take a flat array of finite times inside `support`, and run with NumPy's
    warnings off.

    A hazard rate of 2t gives the Rayleigh distribution, whose mean is sqrt(pi) / 2:

    >>> class Rayleigh(Lifetime):
    ...     def _cumulative_hazard(self, t):
    ...         return t**2
    ...     def _hazard(self, t):
    ...         return 2 * t
    >>> round(Rayleigh().mean, 9), round(math.sqrt(math.pi) / 2, 9)
    (0.886226925, 0.886226925)
    """

    @abstractmethod
    def _cumulative_hazard(self, t: Array) -> Array: ...

    @abstractmethod
    def _hazard(self, t: Array) -> Array: ...

    @property
    def support(self) -> tuple[float, float]:
        """The earliest and the latest time at which a unit can fail."""
        return 0.0, math.inf

    @property
    def kinks(self) -> tuple[float, ...]:
        """The times inside the support at which the hazard rate jumps or has a corner."""
        return ()

    @property
    def never_fails(self) -> float:
        """The fraction of units that last for ever: the limit of R(t) as t grows."""
        return math.exp(-self._final_cumulative_hazard)

    # The six reliability functions. Each returns a float for one time, and an array for an array.

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """Find the cumulative hazard H(t) = -ln R(t), which is the integral of the hazard rate up to t.

        Args:
            t: A time, or an array of times.

        >>> from relia_core import Weibull
        >>> Weibull(eta=100, beta=2).cumulative_hazard([100, 200]).round(9).tolist()
        [1.0, 4.0]
        """
        return self._over_time(
            self._cumulative_hazard, t, before=0.0, after=lambda: self._final_cumulative_hazard
        )

    def reliability(self, t: ArrayLike) -> Values:
        """Find the reliability (survival function) R(t) = P(T > t) = exp(-H(t)).

        Args:
            t: A time, or an array of times.

        >>> from relia_core import Exponential
        >>> round(Exponential(mean=1000).reliability(1000), 4)
        0.3679
        """
        return _plain(np.exp(-self.cumulative_hazard(t)))

    def unreliability(self, t: ArrayLike) -> Values:
        """Find the unreliability (CDF) F(t) = P(T <= t) = 1 - R(t).

        Args:
            t: A time, or an array of times.

        It is computed as -expm1(-H), which equals 1 - R but keeps the digits of a tiny F:

        >>> from relia_core import Exponential
        >>> life = Exponential(rate=1)
        >>> math.isclose(life.unreliability(0.5), 1 - life.reliability(0.5))
        True
        >>> life.unreliability(1e-20), 1 - life.reliability(1e-20)
        (1e-20, 0.0)
        """
        return _plain(-np.expm1(-self.cumulative_hazard(t)))

    def hazard(self, t: ArrayLike) -> Values:
        """Find the hazard rate (failure rate) h(t) = f(t) / R(t): how fast the survivors are failing.

        Args:
            t: A time, or an array of times.

        >>> from relia_core import Weibull
        >>> life = Weibull(eta=100, beta=2)
        >>> round(life.hazard(50), 9), round(life.pdf(50) / life.reliability(50), 9)
        (0.01, 0.01)
        """
        return self._over_time(
            self._hazard, t, before=0.0, after=lambda: self._limit_of(self._hazard, math.inf)
        )

    def pdf(self, t: ArrayLike) -> Values:
        """Find the probability density (PDF) f(t) = h(t) R(t), which is the slope of F(t).

        Args:
            t: A time, or an array of times.

        It is computed as exp(ln h - H), so that a huge h times a tiny R is not lost:

        >>> from relia_core import Weibull
        >>> life = Weibull(eta=100, beta=2)
        >>> math.isclose(life.pdf(50), life.hazard(50) * life.reliability(50))
        True
        """
        return self._over_time(self._pdf, t, before=0.0, after=lambda: 0.0)

    def mean_residual_life(self, t: ArrayLike) -> Values:
        """Find the mean residual life E[T - t | T > t]: the area under R beyond t, divided by R(t).

        Args:
            t: An age, or an array of ages.

        The exponential is memoryless, so its mean residual life is the same at every age:

        >>> from relia_core import Exponential
        >>> Exponential(mean=1000).mean_residual_life([0, 5000]).tolist()
        [1000.0, 1000.0]
        """
        start, times = self.support[0], as_array(t, "The time")
        left = self._over_time(
            self._mean_residual_life, times, 0.0, lambda: self._limit_of(self._mean_residual_life, 0.0)
        )
        if (early := times < start).any():
            left = np.where(early, self.mean - np.where(early, times, 0), left)
        return _plain(np.where(times == -math.inf, math.inf, left))

    # Percentiles, intervals, used items and samples

    def quantile(self, p: ArrayLike) -> Values:
        """Find the time t at which F(t) = p. The B10 life is `quantile(0.1)`.

        Args:
            p: The fraction failed, from 0 to 1, or an array of fractions.

        It solves H(t) = -ln(1 - p), with `log1p` to keep the digits of a tiny p. For a Weibull:

        >>> from relia_core import Weibull
        >>> math.isclose(Weibull(eta=100, beta=2).quantile(0.1), 100 * (-math.log(1 - 0.1)) ** (1 / 2))
        True
        """
        with np.errstate(divide="ignore"):
            return self.inverse_cumulative_hazard(-np.log1p(-as_probabilities(p, "The fraction failed")))

    def design_life(self, reliability: ArrayLike) -> Values:
        """Find the design life: the time at which R(t) has fallen to a given reliability.

        Args:
            reliability: The probability of surviving, from 0 to 1, or an array of them.

        >>> from relia_core import Exponential
        >>> round(Exponential(mean=1000).design_life(0.9), 2)  # the B10 life
        105.36
        """
        with np.errstate(divide="ignore"):
            return self.inverse_cumulative_hazard(-np.log(as_probabilities(reliability, "The reliability")))

    def inverse_cumulative_hazard(self, level: ArrayLike) -> Values:
        """Find the time at which H(t) reaches a given value. It is infinite if H never does.

        Args:
            level: The value of the cumulative hazard, 0 or more, or an array of values. It is not a
                confidence level.

        >>> from relia_core import Weibull
        >>> round(Weibull(eta=100, beta=2).inverse_cumulative_hazard(4), 9)
        200.0
        """
        targets = as_array(level, "The cumulative hazard")
        if (targets < 0).any():
            raise ReliaError(f"The cumulative hazard is {targets.min():g}. Give a value of 0 or more.")
        times = np.where(targets == 0, *self.support)
        inside = (targets > 0) & (targets < math.inf)
        with np.errstate(all="ignore"):
            times[inside] = self._inverse_cumulative_hazard(targets[inside])
        return _plain(times)

    def failure_between(self, a: float, b: float) -> float:
        """Find the probability of failing in an interval, P(a < T <= b) = R(a) - R(b).

        Args:
            a: The start of the interval.
            b: Its end.

        It is computed as R(a) P(T <= b | T > a), which keeps its digits when R(a) and R(b) nearly agree:

        >>> from relia_core import Weibull
        >>> life = Weibull(eta=100, beta=2)
        >>> math.isclose(life.failure_between(50, 80), life.reliability(50) - life.reliability(80))
        True
        """
        a, b = as_number(a, "The interval's start"), as_number(b, "The interval's end")
        if b < a:
            raise ReliaError(f"The interval ends at {b:g}, before its start at {a:g}. Swap the two times.")
        alive = self.reliability(a)
        return float(alive * self.given_survival(a).unreliability(b - a)) if alive else 0.0

    def given_survival(self, age: float) -> Lifetime:
        """Make the lifetime of a used item, whose reliability is the conditional one, R(age + t) / R(age).

        Args:
            age: The age that the item has reached. The new lifetime counts its time t from then.

        >>> from relia_core import Weibull
        >>> life = Weibull(eta=100, beta=2)
        >>> math.isclose(life.given_survival(50).reliability(30), life.reliability(80) / life.reliability(50))
        True
        """
        from relia_core.lifetimes.derived.residual import Residual

        return Residual(self, age)

    def sample(self, n: int, seed: int | np.random.Generator | None = None) -> Array:
        """Draw random times to failure, by inverse transform sampling.

        H(T) is exponential with a mean of 1, so each time is the inverse of H at such a random number.

        Args:
            n: How many times to draw.
            seed: A whole number, which makes the draw repeatable, or a NumPy generator to draw from.

        >>> from relia_core import Exponential
        >>> times = Exponential(mean=1000).sample(10_000, seed=1)
        >>> times.shape, bool(970 < times.mean() < 1030)
        ((10000,), True)
        """
        if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 0 <= n <= MOST_DRAWS:
            raise ReliaError(f"The sample size is {n!r}. Give a whole number from 0 to {MOST_DRAWS:,}.")
        try:
            random = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise ReliaError(f"The seed is {seed!r}. Give a whole number, 0 or more.") from None
        return np.asarray(self.inverse_cumulative_hazard(random.standard_exponential(n)))

    # Key numbers. One that diverges is inf; one that is undefined is nan.

    @cached_property
    def mean(self) -> float:
        """The mean time to failure (MTTF), E[T]. For a life that starts at 0, it is the area under R(t)."""
        with np.errstate(all="ignore"):
            return float(self._mean())

    @cached_property
    def median(self) -> float:
        """The median life (B50): the time by which half of the units have failed."""
        return float(self.quantile(0.5))

    @cached_property
    def mode(self) -> float:
        """The most likely time to failure, at which the probability density is highest."""
        with np.errstate(all="ignore"):
            return float(self._mode())

    @property
    def std(self) -> float:
        """The standard deviation of T, which is the square root of its variance."""
        return float(self._known_spread.std)

    @property
    def variance(self) -> float:
        """The variance, E[(T - mean)^2]."""
        return self.std * self.std

    @property
    def coefficient_of_variation(self) -> float:
        """The standard deviation over the mean: 1 for the exponential, and nan unless the mean is positive."""
        return self.std / self.mean if 0 < self.mean < math.inf else math.nan

    @property
    def skewness(self) -> float:
        """The skewness, E[(T - mean)^3] / std^3. It is positive when the longer tail is on the right."""
        return float(self._known_spread.skewness)

    @property
    def kurtosis(self) -> float:
        """The kurtosis (not the excess), E[(T - mean)^4] / std^4: 3 for the normal, 9 for the exponential."""
        return float(self._known_spread.kurtosis)

    def moment(self, s: float) -> float:
        """Find the moment E[T^s].

        Args:
            s: The order: any real number. If T can be negative, only a whole order has a moment.

        >>> from relia_core import Exponential
        >>> round(Exponential(mean=10).moment(2), 9)  # 2 mean^2
        200.0
        """
        s = as_number(s, "The order of the moment")
        with np.errstate(all="ignore"):
            return float(self._moment(s)) if s else 1.0

    # Numerical defaults, which a subclass overrides where it has a closed form

    @property
    def _final_cumulative_hazard(self) -> float:
        """The limit of H(t) as t grows. It is finite only if some units never fail."""
        return math.inf

    def _pdf(self, t: Array) -> Array:
        cum_hazard = self._cumulative_hazard(t)
        return np.where(cum_hazard < math.inf, np.exp(np.log(self._hazard(t)) - cum_hazard), 0.0)

    def _inverse_cumulative_hazard(self, cum_hazard: Array) -> Array:
        start, end = self.support
        times = (
            self._halves.solve(cum_hazard) if start == -math.inf else start + self._survey.solve(cum_hazard)
        )
        return np.minimum(times, end)

    def _mean(self) -> float:
        if self.support[0] == -math.inf:
            return self._halves.centre + self._halves.moment(1)
        if self.never_fails > 0:
            return math.inf
        return self.support[0] + float(moments.area_beyond(self._survey, np.zeros(1))[0])

    def _spread(self) -> Spread:
        if self.support[0] == -math.inf:
            return self._halves.spread()
        return moments.spread(self._survey, self.mean - self.support[0])

    def _moment(self, s: float) -> float:
        start, end = self.support
        if start >= 0:
            return moments.raw_moment(self._survey, start, s)
        if s != int(s):  # a negative time has no such power
            return math.nan
        if s < 0:  # the integral diverges at t = 0, and for an odd power it does so with both signs
            return math.inf if s % 2 == 0 and end > 0 else math.nan
        return self._cut_at(0.0).moment(s)

    def _mean_residual_life(self, t: Array) -> Array:
        if self._area_is_infinite:
            return np.full(t.shape, np.inf)
        cum_hazard, left = self._cumulative_hazard(t), np.zeros(t.shape)
        near = cum_hazard < _FAR_OUT
        if near.any():
            left[near] = self._area_beyond(t[near]) * np.exp(cum_hazard[near])
        far = ~near & (cum_hazard < math.inf)  # R would soon underflow, so each age is taken alone
        left[far] = [self._mean_life_left(age) for age in t[far]]
        return left

    @cached_property
    def _area_is_infinite(self) -> bool:
        """Whether the area under R(t) to the right of any time is infinite."""
        if self.support[0] > -math.inf:
            return self.mean == math.inf
        return self.never_fails > 0 or self._area_beyond(np.array([self._halves.centre]))[0] == math.inf

    def _area_beyond(self, t: Array) -> Array:
        """Integrate R from each time to infinity."""
        start = self.support[0]
        return (
            self._halves.area_beyond(t)
            if start == -math.inf
            else moments.area_beyond(self._survey, t - start)
        )

    def _mean_life_left(self, age: float) -> float:
        """Find the mean residual life at one age, without dividing by R(age)."""
        quick = numerical_defaults.mean_life_left(self, age)
        # The used item's own `_mean` would ask this life for the answer, so the integrating one is called.
        return Lifetime._mean(self.given_survival(age)) if quick is None else quick

    def _mode(self) -> float:
        if (start := self.support[0]) > -math.inf:
            t = np.append(start, start + self._survey.failure_times())
        else:
            halves = self._halves
            t = halves.centre + np.append(-halves.shortfall.failure_times(), halves.excess.failure_times())
        return numerical_defaults.mode(self, np.union1d(t, self.kinks))

    def _added_hazard(self, age: float, span: Array) -> Array:
        """Find H(age + span) - H(age), the cumulative hazard of a used item."""
        return numerical_defaults.added_hazard(self, age, span)

    def _cumulative_hazard_since_start(self, span: Array) -> Array:
        """Find H(start + span). A subclass overrides this if it can avoid the rounding of that sum."""
        return np.asarray(self.cumulative_hazard(self.support[0] + span))

    @cached_property
    def _survey(self) -> Survey:
        """The grid on which a life with a finite start finds its quantiles and moments."""
        start, end = self.support
        with np.errstate(all="ignore"):
            return Survey(self._cumulative_hazard_since_start, [t - start for t in (*self.kinks, end)])

    @cached_property
    def _halves(self) -> Halves:
        """A life on the whole line, cut at the median of the units that ever fail."""
        at_median = -math.log1p(math.expm1(-self._final_cumulative_hazard) / 2)
        with np.errstate(all="ignore"):
            return self._cut_at(float(self._cut_at(0.0).solve(np.array([at_median]))[0]))

    def _cut_at(self, centre: float) -> Halves:
        return Halves(self.cumulative_hazard, centre, (*self.kinks, *self.support))

    @cached_property
    def _known_spread(self) -> Spread:
        with np.errstate(all="ignore"):
            return self._spread()

    def _limit_of(self, function: Callable[[Array], Array], past_the_end: float) -> float:
        """Find a function's limit as t grows. If it still moves near t = 1e300, that is 0 or infinity."""
        if self.support[1] < math.inf:
            return past_the_end
        far, further = function(np.array([1e150, 1e300])).tolist()
        if further > (1 + _STILL_MOVING) * far:
            return math.inf
        return 0.0 if further < (1 - _STILL_MOVING) * far else float(further)

    def _over_time(
        self, function: Callable[[Array], Array], t: ArrayLike, before: float, after: Callable[[], float]
    ) -> Values:
        """Apply a function at the times inside the support, and fill in the values `before` and `after` it."""
        checkpoint()
        times, (start, end) = as_array(t, "The time"), self.support
        late = times >= end
        inside = (times >= start) & (times > -math.inf) & ~late
        values = np.full(times.shape, before)
        with np.errstate(all="ignore"):
            if inside.any():
                values[inside] = function(times[inside])
            if late.any():
                values[late] = after()
        return _plain(values)

    def _set(self, **attributes: object) -> None:
        """Set attributes, which only a constructor may do."""
        self.__dict__.update(attributes)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"A {type(self).__name__} cannot be changed. Make a new one.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)


def _plain(values: Any) -> Values:
    """Turn a NumPy scalar into a Python float, and leave an array as it is."""
    return float(values) if np.ndim(values) == 0 else values
