"""Age replacement: the age at which replacing a working unit costs least in the long run."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_array, as_number
from relia_core.caching import cached_property
from relia_core.decisions import basis
from relia_core.decisions.time_in_service import TimeInService
from relia_core.errors import ReliaError
from relia_core.fitting import Bounds, FitResult
from relia_core.fitting.explain.trend import trend
from relia_core.fitting.options import as_share
from relia_core.formatting import number, per, percent, rounded
from relia_core.lifetimes import Lifetime, Weibull
from relia_core.numerics.quadrature import subdivide

NEGLIGIBLE = 1e-9  # a smaller saving cannot be told from rounding, so it counts as none
TINY_SAVING = 0.01  # less than this is not worth the trouble of a schedule
_MOST_MINIMA = 6  # the local minima that are lowest on the grid are solved for; further ones cannot win
_SAME_COST = 1e-12
_OUTSIDE = 1.1  # a best age that passes the oldest in the data by this factor has never been seen in service


@dataclass(frozen=True, eq=False, repr=False)
class Replacement:
    """The cheapest age-replacement policy. `best_replacement` makes one.

    Attributes:
        life: The fit or lifetime that it rests on.
        planned_cost: The cost of replacing a unit that still works.
        failure_cost: The whole cost of a failure, with the replacement.
        level: The confidence level at which a fit's evidence is judged.
        age: The age at which to replace; infinite if replacing early never pays.
        cost_rate: The long-run cost for each unit of time, at that age.
        run_to_failure_cost_rate: The same if units are replaced only when they fail.
        fraction_failing_first: The fraction of units that fail before they are due to be replaced.

    >>> from relia_core import Weibull
    >>> print(best_replacement(Weibull(eta=1000, beta=2.5), planned_cost=1, failure_cost=5).sentence("hours"))
    Replace each unit at 493 hours. That costs 0.003462 per hour, which is 38.6% less than running to failure.
    """

    life: Any
    planned_cost: float
    failure_cost: float
    level: float
    age: float
    cost_rate: float
    run_to_failure_cost_rate: float
    fraction_failing_first: float
    _service: TimeInService

    @property
    def saving(self) -> float:
        """The fraction of the cost of running to failure that the policy saves."""
        return 1 - self.cost_rate / self.run_to_failure_cost_rate if self.age < math.inf else 0.0

    def cost_rate_at(self, age: ArrayLike) -> Any:
        """Find the long-run cost for each unit of time, if units are replaced at another age.

        Args:
            age: An age above 0, or an array of ages.
        """
        ages = as_array(age, "The replacement age")
        if (ages <= 0).any():
            raise ReliaError(f"The replacement age is {ages.min():g}. Give an age above 0.")
        rates, finite = np.full(ages.shape, self.run_to_failure_cost_rate), ages < math.inf
        rates[finite] = _cost_rate(self._service, self.planned_cost, self.failure_cost, ages[finite])
        return rates if ages.ndim else float(rates)

    def curve(self, points: int = 300) -> tuple[Array, Array]:
        """Give ages that show the minimum and the approach to running to failure, with their cost rates.

        Args:
            points: About how many ages to give.
        """
        life = self._service.life
        late = float(life.quantile(1 - (1 - life.never_fails) * 0.05 - life.never_fails))
        late = late if 0 < late < math.inf else 1.0
        last = late if self.age == math.inf else min(max(late, 1.3 * self.age), 5 * self.age)
        ages = np.union1d(np.linspace(0, last, points + 1)[1:], min(self.age, last))
        return ages, self.cost_rate_at(ages)

    @cached_property
    def shape(self) -> Bounds | None:
        """The confidence interval for the Weibull shape of a fit's data, if it has one. Above 1 is wear-out."""
        if isinstance(self.life, FitResult):
            return trend(self.life, self.level).shape
        if isinstance(self.life, basis.Estimated) and isinstance(self.life.distribution, Weibull):
            shape: Bounds = self.life.bounds("beta", level=self.level)
            return shape if shape.lower < shape.upper else None
        return None

    def sentence(self, time_unit: str = "") -> str:
        """Give the decision in words.

        Args:
            time_unit: The unit of time, in the plural.
        """
        rate = f"{rounded(self.cost_rate)} {per(time_unit or 'units of time').replace('units', 'unit')}"
        if self.age == math.inf:
            cost = f", at a cost of {rate}" if self.cost_rate else ""
            return f"Replacing early never pays. Run each unit until it fails{cost}."
        age, saving = rounded(self.age, time_unit), percent(self.saving)
        if self.saving < TINY_SAVING:
            return (
                f"Replacing early is hardly worth it. The best age, {age}, saves only {saving} of the cost."
            )
        lead = "Replace"
        if self.shape and self.shape.lower <= 1 and not self._at_guaranteed_life:
            lead = (
                "The data do not show wear-out, so replacing early may not pay. If the fit is right, replace"
            )
        return (
            f"{lead} each unit at {age}. That costs {rate}, which is {saving} less than running to failure."
        )

    @cached_property
    def provisos(self) -> tuple[str, ...]:
        """What the answer should never be quoted without, such as a caution on the fit."""
        said = basis.notes_on_basis(self.life, self.level)
        if (
            self._at_guaranteed_life
            and isinstance(self.life, FitResult)
            and "location" in self.life.estimated
        ):
            said.append(
                "This age is the fitted guaranteed life, and the saving assumes that no unit ever fails sooner. "
                "Rely on it only if there is a physical reason for that."
            )
        return tuple(said)

    @property
    def _at_guaranteed_life(self) -> bool:
        return self.age == self._service.life.support[0]

    @cached_property
    def extrapolations(self) -> tuple[str, ...]:
        """A warning for each way in which the best age lies beyond the data."""
        age = self.age if self.age < math.inf else 0.0
        return tuple(basis.beyond_the_data(self.life, age, "The best age is", factor=_OUTSIDE))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What to keep in mind about this decision, with any caution first. They are worked out when first read."""
        reasons = filter(None, [self._why_never(), self._on_wear_out()])
        return (*self.provisos, *self.extrapolations, *reasons)

    def _why_never(self) -> str | None:
        life = self._service.life
        if self.age < math.inf:
            return None
        if self.planned_cost >= self.failure_cost:
            return (
                "A failure costs no more than a planned replacement, so there is nothing to gain. "
                "The cost of a failure should include the new part, as well as the damage and the downtime."
            )
        if life.never_fails:
            return (
                f"Under this lifetime {percent(life.never_fails)} of the units never fail, so in the long run "
                "every place is filled by one of them and the cost falls to 0."
            )
        if life.mean == math.inf:
            return "The mean life is infinite, so in the long run the cost of running to failure falls to 0."
        return "The hazard rate does not rise enough with age to repay the life that an early replacement wastes."

    def _on_wear_out(self) -> str | None:
        shape, pays = self.shape, self.age < math.inf
        if self.planned_cost >= self.failure_cost or not isinstance(self.life, basis.Estimated):
            return None
        if self._at_guaranteed_life:
            return None
        if shape is None:
            if not pays:
                return None
            if isinstance(self.life, FitResult) and "beta" in self.life.fixed:
                return f"The wear-out is assumed, not shown: the shape is fixed at {number(self.life.fixed['beta'])}."
            return "No single Weibull shape tests for wear-out here, so this rests on the fitted distribution alone."
        interval = (
            f"the {percent(self.level)} confidence interval for the Weibull shape, "
            f"{rounded(shape.lower)} to {rounded(shape.upper)},"
        )
        if shape.lower > 1:
            return f"The data {'do' if pays else 'nevertheless'} show wear-out: {interval} lies above 1."
        if shape.upper < 1:
            return f"A new unit is more likely to fail than a used one: {interval} lies below 1."
        if pays:
            return f"Replacing early saves nothing unless the shape is above 1, and {interval} includes 1."
        return f"The data do not rule out wear-out: {interval} includes values above 1."

    def __repr__(self) -> str:
        return f"<Replacement at age {number(self.age)}, cost rate {number(self.cost_rate)}>"


def best_replacement(life: Any, planned_cost: float, failure_cost: float, level: float = 0.9) -> Replacement:
    """Find the age at which to replace a unit, so that the long-run cost is least.

    Each unit is replaced by a new one when it fails or reaches the age t, whichever comes first. The cost rate is
    the expected cost of one such cycle over its expected length:

        C(t) = (planned_cost R(t) + failure_cost F(t)) / (the integral of R from 0 to t).

    Every local minimum is compared with running to failure, which costs failure_cost / MTTF.

    Args:
        life: A fit, or any lifetime. A fit with no failures gives its lower confidence bound on life.
        planned_cost: The cost of replacing a unit that still works.
        failure_cost: The whole cost of a failure, with the replacement.
        level: The confidence level at which a fit's evidence of wear-out is judged.

    >>> from relia_core import Exponential, Weibull
    >>> round(best_replacement(Weibull(eta=1000, beta=2.5), planned_cost=1, failure_cost=5).age, 2)
    493.05
    >>> best_replacement(Exponential(mean=1000), planned_cost=1, failure_cost=5).age
    inf
    """
    planned = _cost(
        planned_cost, "a planned replacement", "If it were free, units would be replaced without pause."
    )
    failure = _cost(failure_cost, "a failure", "It includes the new part.")
    level = as_share(level, "The confidence level")
    lifetime = basis.in_service(basis.lifetime_of(life, level))
    service = TimeInService(lifetime, least_hazard=min(planned / failure, 1.0) * 1e-6)
    age = math.inf
    rate = run_to_failure = failure / lifetime.mean
    if planned < failure and run_to_failure > 0 and (ages := _local_minima(service, planned, failure)).size:
        rates = _cost_rate(service, planned, failure, ages)
        best = int((rates <= rates.min() * (1 + _SAME_COST)).argmax())
        if rates[best] < run_to_failure * (1 - NEGLIGIBLE):
            age, rate = float(ages[best]), float(rates[best])
    failing = float(lifetime.unreliability(age))
    return Replacement(life, planned, failure, level, age, rate, run_to_failure, failing, service)


def _cost(value: object, what: str, why: str) -> float:
    cost = as_number(value, f"The cost of {what}")
    if cost <= 0:
        raise ReliaError(f"The cost of {what} is {cost:g}. Give a cost above 0.{f' {why}' * (cost == 0)}")
    return cost


def _cost_rate(service: TimeInService, planned: float, failure: float, age: Array) -> Array:
    return np.asarray((planned + (failure - planned) * service.life.unreliability(age)) / service.up_to(age))


def _local_minima(service: TimeInService, planned: float, failure: float) -> Array:
    """The ages at which the cost rate may be least. The corners of the lifetime come first, and so win a tie."""
    from scipy.optimize import brentq

    life: Lifetime = service.life

    def slope(age: Array) -> Array:
        """C'(t) has the sign of h(t) (the integral of R) - F(t) - planned / (failure - planned)."""
        with np.errstate(over="ignore"):
            rise = life.hazard(age) * service.up_to(age) - life.unreliability(age)
        return np.asarray(np.minimum(rise - planned / (failure - planned), 1e300))

    ages = subdivide(service.edges, np.full(service.edges.size - 1, 3))
    slopes = slope(ages)
    turns = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0))
    turns = turns[np.argsort(_cost_rate(service, planned, failure, ages[turns]))[:_MOST_MINIMA]]
    roots = [
        brentq(lambda age: slope(np.array([age]))[0], ages[i], ages[i + 1], xtol=ages[i] * _SAME_COST / 100)
        for i in turns
        if slope(ages[i, None])[0] < 0 <= slope(ages[i + 1, None])[0]  # unless the turn was only rounding
    ]
    return np.array([age for age in (life.support[0], *life.kinks, *roots, *ages[turns]) if age > 0])
