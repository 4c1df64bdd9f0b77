"""How many of the units in service will fail, and when."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_array
from relia_core.budget import checkpoint, working_on
from relia_core.caching import cached_property
from relia_core.decisions import basis, counts
from relia_core.decisions.fleet import Fleet
from relia_core.decisions.period_reading import period_reading
from relia_core.decisions.prediction_bounds import FEW_TAILS, TAILS, PredictiveCount, confidence_curves
from relia_core.decisions.uncertainty import CumulativeHazard, Limits, limits_of
from relia_core.errors import ReliaError
from relia_core.fitting import Bounds, FitResult
from relia_core.fitting.estimate import refit
from relia_core.fitting.options import KINDS, SIDES, as_positive, as_share, as_whole, choose
from relia_core.formatting import counted, duration, percent, rounded
from relia_core.lifetimes import Lifetime

MOST_PERIODS = 60
FEW_FAILURES = 5  # with fewer, the method of the bounds matters about as much as the data
_MOST_AGES = 30  # the fit's error is traced on this many ages; the estimate itself uses every one
_CANCELLED = 1e-7  # a rise in H that is this fraction of H has lost half of its digits
_METHODS = {
    "exact": "exact chi-square",
    "calibrated": "simulated (pivotal)",
    "likelihood_ratio": "likelihood-ratio",
    "fisher": "Fisher matrix",
}


class ForecastPeriod(NamedTuple):
    """The failures in one period of a forecast, and the running total at its end.

    Attributes:
        start: When the period starts, counted from now.
        end: When it ends.
        expected: The failures to expect in it.
        lower: Their lower prediction bound.
        upper: Their upper prediction bound.
        total: The failures to expect from now to its end.
        total_lower: The lower prediction bound on that total.
        total_upper: The upper one.

    >>> from relia_core import Exponential
    >>> first, second = forecast(Exponential(mean=100), 20, fleet=Fleet(1000), periods=2).periods
    >>> second.start, round(second.expected, 1), round(second.total, 1)
    (10.0, 86.1, 181.3)
    """

    start: float
    end: float
    expected: float
    lower: int
    upper: int
    total: float
    total_lower: int
    total_upper: int


class AgeGroup(NamedTuple):
    """The failures to expect among the units of about one age.

    Attributes:
        youngest: The least age in the group.
        oldest: The greatest.
        units: The number of units in it.
        expected: How many of them are expected to fail within the horizon.

    >>> AgeGroup(youngest=100, oldest=200, units=50, expected=2.0).probability
    0.04
    """

    youngest: float
    oldest: float
    units: int
    expected: float

    @property
    def probability(self) -> float:
        """The probability that one of these units fails within the horizon, on average."""
        return self.expected / self.units


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """The failures to expect among units in service. `forecast` makes one.

    Attributes:
        life: The fit or lifetime that it rests on.
        fleet: The units at risk; None if there are none.
        horizon: How much longer each of them runs.
        level: The confidence level of the bounds.
        sides: `two`, `lower` or `upper`.
        periods: The failures in each period, with the running totals.
        probability: For each age in `fleet`, the probability that a unit of that age fails within the horizon.
        expected_bounds: Confidence bounds on the expected number, which leave out the count's own scatter.
        basis: A sentence on what the prediction bounds rest on.

    >>> from relia_core import Exponential
    >>> ahead = forecast(Exponential(mean=1000), horizon=100, fleet=Fleet(units=50))
    >>> print(ahead.sentence("hours"))
    Expect 4.758 failures among the 50 units in the next 100 hours. The 90% prediction interval is 2 to 8.
    """

    life: object
    fleet: Fleet | None
    horizon: float
    level: float
    sides: str
    periods: tuple[ForecastPeriod, ...]
    probability: Array
    expected_bounds: Bounds
    basis: str
    _predictive: Callable[[Array], Array] | None = field(default=None)

    @property
    def expected(self) -> float:
        """The expected number of failures within the horizon."""
        return self.periods[-1].total

    @property
    def lower(self) -> int:
        """The lower prediction bound on the number of failures."""
        return self.periods[-1].total_lower

    @property
    def upper(self) -> int:
        """The upper prediction bound on the number of failures."""
        return self.periods[-1].total_upper

    @property
    def variance(self) -> float:
        """The variance of the number of failures, if the fit were the truth."""
        return float(counts.moments(self._units, self.probability)[1])

    @property
    def plug_in(self) -> tuple[int, int]:
        """The bounds if the fit were the truth. They allow for chance alone, and so are too narrow."""
        return _plug_in_bounds(self._units, self.probability, self.level, self.sides)

    def cdf(self, count: ArrayLike, plug_in: bool = False) -> Any:
        """Find the probability of at most so many failures within the horizon.

        Args:
            count: A number of failures, or an array of them.
            plug_in: Whether to take the fit as the truth, and leave out its error.
        """
        whole = np.floor(as_array(count, "The number of failures"))
        exact = plug_in or self._predictive is None
        found = (counts.sum_of_binomials(self._units, self.probability) if exact else self._predictive)(whole)  # type: ignore[misc]
        return found if whole.ndim else float(found)

    def age_groups(self, most: int = 12) -> tuple[AgeGroup, ...]:
        """Split the expected failures by the units' present age.

        Args:
            most: The greatest number of groups. If there are more ages, they are put in classes of a round width.
        """
        most = as_whole(most, "The number of age groups", 2, 10**7)
        if self.fleet is None:
            return ()
        age, units = self.fleet.age, self.fleet.units
        classes = age if age.size <= most else np.floor(age / _round_step(np.ptp(age) / (most - 1)))
        starts = np.unique(classes, return_index=True)[1]
        columns = (
            age[starts],
            np.maximum.reduceat(age, starts),
            np.add.reduceat(units, starts).astype(int),
            np.add.reduceat(units * self.probability, starts),
        )
        return tuple(map(AgeGroup._make, zip(*(column.tolist() for column in columns), strict=True)))

    def sentence(self, time_unit: str = "") -> str:
        """Give the forecast in words.

        Args:
            time_unit: The unit of time, in the plural.
        """
        if self.fleet is None:
            return "No unit in the data is still running, so none is left to fail."
        ahead = duration(self.horizon, time_unit).removeprefix("1 ")
        among = f"among the {counted(self.fleet.size, 'unit')} in the next {ahead}"
        if self.sides == "two":
            ends = f"{self.lower:,} to {self.upper:,}"
            bounds = f"The {percent(self.level)} prediction interval is {ends}."
        else:
            end = self.lower if self.sides == "lower" else self.upper
            bounds = f"The {percent(self.level)} {self.sides} prediction bound is {end:,}."
        if isinstance(self.life, FitResult) and not self.life.has_estimate:
            return f"No unit has failed yet, so the failures {among} can only be bounded. {bounds}"
        expected = rounded(self.expected)
        return f"Expect {expected} failure{'s' * (expected != '1')} {among}. {bounds}"

    @cached_property
    def provisos(self) -> tuple[str, ...]:
        """What the answer should never be quoted without, such as a caution on the fit."""
        return (*basis.doubts(self.life), *filter(None, [self._on_reading()])) if self.fleet else ()

    @cached_property
    def extrapolations(self) -> tuple[str, ...]:
        """A warning for each way in which the forecast reaches far beyond the data."""
        oldest = float(self.fleet.age[-1] + self.horizon) if self.fleet else 0.0
        return tuple(basis.beyond_the_data(self.life, oldest, "The oldest units will reach an age of"))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What to keep in mind about this forecast, with any caution first. They are worked out when first read."""
        if self.fleet is None:
            return ("To forecast for other units, give their number and their age.",)
        notes = [*self.provisos, *self.extrapolations]
        if isinstance(self.life, FitResult) and self.life.estimated:
            failures = self.life.problem.sample.failures
            if 0 < failures < FEW_FAILURES:
                notes.append(
                    f"The fit rests on only {counted(failures, 'failure')}, so the bounds are a rough guide."
                )
        return tuple(notes)

    def _on_reading(self) -> str:
        """For failures counted by period, which ages they were given, and what the other choice would forecast."""
        result, fleet = self.life, self.fleet
        if not (fleet and isinstance(result, FitResult) and (reading := period_reading(result.data))):
            return ""
        meanings = ["at some time during its period", "at the end of its period (as in Weibull++)"]
        note = (
            "The failures are counted by period, as in a Nevada chart, and each is taken to have happened "
            f"{meanings[reading.at_end]}."
        )
        try:
            other = refit(result, reading.other).distribution
            expected = fleet.units @ _chances(other, fleet.age, np.array([0, self.horizon]))[0]
        except ReliaError:
            return note
        return f"{note} If it happened {meanings[not reading.at_end]}, the forecast would be {rounded(expected)}."

    @property
    def _units(self) -> Array:
        return self.fleet.units if self.fleet else np.zeros(0)

    def __repr__(self) -> str:
        return f"<Forecast: {rounded(self.expected)} failures, from {self.lower:,} to {self.upper:,}>"


@working_on("forecasting the failures", "Use fewer periods, round the units' ages")
def forecast(
    result: Any,
    horizon: float,
    level: float = 0.9,
    sides: str = "two",
    periods: int = 1,
    fleet: Fleet | None = None,
    kind: str = "auto",
) -> Forecast:
    """Predict how many of the units still running will fail within some further time.

    A unit of age a fails within the horizon with the probability 1 - R(a + horizon) / R(a), and is not replaced.
    The expected number is the sum of those probabilities. The prediction bounds allow both for chance and for the
    error of the fit, and the same data always give the same bounds.

    Args:
        result: A fit. Given a `fleet`, it may also be an accelerated test's life at the use level, or any lifetime.
        horizon: How much longer each unit will run.
        level: The confidence level of the prediction bounds.
        sides: `two`, `lower` or `upper`.
        periods: The number of equal periods into which the horizon is split.
        fleet: The units to forecast for, in place of those that are still running in the fit's data.
        kind: The method for the fit's error, as for `FitResult.bounds`.

    >>> from relia_core import LifeData, fit
    >>> result = fit(LifeData.from_times([310, 520, 640, 780, 950], suspensions=[1000] * 95))
    >>> ahead = forecast(result, horizon=500)
    >>> math.isclose(ahead.expected, 95 * (1 - result.reliability(1500) / result.reliability(1000)))
    True
    >>> ahead.plug_in[1] < ahead.upper
    True
    """
    horizon, level = as_positive(horizon, "The horizon"), as_share(level, "The confidence level")
    sides, kind = choose(sides, SIDES, "choice of sides"), choose(kind, KINDS, "kind of bounds")
    edges = np.linspace(0, horizon, as_whole(periods, "The number of periods", 1, MOST_PERIODS) + 1)
    life = (
        None
        if isinstance(result, FitResult) and not result.has_estimate
        else basis.lifetime_of(result, level)
    )
    fleet = _fleet_of(result, fleet)
    if fleet is None:
        rows = _periods(edges, *np.zeros((3, 2 * edges.size - 3)))
        nothing = Bounds(0.0, 0.0, 0.0, level, sides, "exact", "No unit is at risk.")
        return Forecast(result, None, horizon, level, sides, rows, np.zeros(0), nothing, nothing.basis)
    chances = _chances(life, fleet.age, edges)
    expected, tail = chances @ fleet.units, (1 - level) / 2 if sides == "two" else 1 - level
    total = edges.size - 2
    if not basis.has_error(result):
        lower, upper = np.array([_plug_in_bounds(fleet.units, row, level, sides) for row in chances]).T
        why = "The parameters are taken as known, so the prediction bounds allow for chance alone."
        mean = float(expected[total])
        known = Bounds(mean, mean, mean, level, sides, "exact", why)
        rows = _periods(edges, expected, lower, upper)
        return Forecast(result, fleet, horizon, level, sides, rows, chances[total].copy(), known, why)
    few = fleet.grouped(_MOST_AGES)
    limits = _limits(result, few, edges, expected / fleet.size, kind)
    low, high = (
        PredictiveCount.of(few.units, _chances(life, few.age, edges), curve)
        for curve in confidence_curves(limits, _tails(result, tail))
    )
    lower = np.zeros(expected.size) if sides == "upper" else low.quantile(tail)
    upper = np.full(expected.size, fleet.size) if sides == "lower" else high.quantile(1 - tail)
    found = limits(tail)
    on_mean = Bounds(
        0.0 if sides == "upper" else fleet.size * float(found.lower[total]),
        fleet.size * (1.0 if sides == "lower" else float(found.upper[total])),
        float(expected[total]),
        level,
        sides,
        found.kind,
        found.basis,
    )
    why = (
        "The prediction bounds allow for chance and for the error of the fit, which is measured by "
        f"{_METHODS[found.kind]} confidence bounds on the expected number."
    )
    whole = PredictiveCount(high.size, high.moments[:, total, None])
    rows = _periods(edges, expected, lower, upper)
    return Forecast(
        result,
        fleet,
        horizon,
        level,
        sides,
        rows,
        chances[total].copy(),
        on_mean,
        why,
        lambda count: whole.cdf(count[..., None])[..., 0],
    )


def natural_periods(horizon: float) -> int:
    """Choose a number of periods, up to 12, that splits a horizon into round lengths.

    Args:
        horizon: The length of the forecast.

    >>> [natural_periods(horizon) for horizon in (1, 6, 24, 300, 1000, 8760, 1234.5)]
    [1, 6, 12, 12, 10, 12, 10]
    """
    horizon = as_positive(horizon, "The horizon")
    if horizon <= 12 and horizon == int(horizon):
        return int(horizon)
    for periods in range(12, 3, -1):
        length = horizon / periods
        if math.isclose(length, float(f"{length:.2g}")) and (length == int(length) or horizon < 12):
            return periods
    return 10


def _fleet_of(result: object, fleet: Fleet | None) -> Fleet | None:
    if isinstance(fleet, Fleet):
        return fleet
    if fleet is not None:
        raise ReliaError(f"The fleet is {fleet!r:.40}. Give one such as Fleet(units=500, age=0).")
    if not isinstance(result, FitResult):
        raise ReliaError(
            "This lifetime has no units in service of its own. Say which units to forecast for, such as "
            "fleet=Fleet(units=500, age=0)."
        )
    return Fleet.still_running(result.data)


def _windows(edges: Array) -> tuple[Array, Array]:
    """When each count starts and ends: first the running totals, and then the periods after the first."""
    return np.append(np.zeros(edges.size - 1), edges[1:-1]), np.append(edges[1:], edges[2:])


def _chances(life: Lifetime | None, age: Array, edges: Array) -> Array:
    """A row for each of the `_windows`, with the probability that a unit of each age fails in it."""
    chances, periods = np.zeros((2 * edges.size - 3, age.size)), edges.size - 1
    if life is None:
        return chances
    used, before = life.cumulative_hazard(age), np.zeros(age.size)
    if (dead := used == math.inf).any():
        raise ReliaError(
            f"Under this lifetime no unit survives to age {age[dead][0]:g}, yet some units are that old. "
            "Check their age, and its unit."
        )
    if age[0] == 0 and life.support[0] == 0:  # a new unit may be dead on arrival
        used[0] = 0.0
    for period, end in enumerate(edges[1:]):
        checkpoint()
        added = np.maximum(life.cumulative_hazard(age + end) - used, before)
        if (lost := added < _CANCELLED * used).any():
            rough = end * life.hazard(age[lost] + end / 2)
            added[lost] = np.where(abs(rough - added[lost]) < _CANCELLED**2 * used[lost], rough, added[lost])
        chances[period] = -np.expm1(-added)
        if period:
            with np.errstate(invalid="ignore"):
                chances[periods + period - 1] = np.nan_to_num(np.exp(-before) * -np.expm1(before - added))
        before = added
    return chances


def _limits(result: Any, fleet: Fleet, edges: Array, estimate: Array, kind: str) -> Callable[[float], Limits]:
    """The confidence bounds on the expected fraction that fails in each of the `_windows`."""
    (starts, ends), weight = _windows(edges), fleet.units / fleet.size

    def chances(cumulative: CumulativeHazard, cases: Array) -> tuple[Array, Array]:
        used = cumulative(fleet.age)
        first, last = (
            np.fmax(
                np.where(used == math.inf, math.inf * (span > 0), cumulative(fleet.age + span) - used), 0.0
            )
            for span in (times[cases.astype(int), None] for times in (starts, ends))
        )
        outside = np.exp(-last) - np.expm1(-first)
        return np.fmax(np.exp(-first) * -np.expm1(first - last), 0.0) @ weight, outside @ weight

    return limits_of(result, chances, estimate, kind, peaked=starts > 0)


def _tails(result: object, tail: float) -> tuple[float, ...]:
    """The tail probabilities at which the expected number is bounded. They reach at least as far as `tail`."""
    searched = isinstance(result, FitResult) and (len(result.estimated) > 2 or result.model.simpler)
    usual = FEW_TAILS if searched else TAILS
    nearer = min(tail, 1 - tail)
    return usual if nearer >= min(usual) else (*usual, nearer)


def _plug_in_bounds(units: Array, probability: Array, level: float, sides: str) -> tuple[int, int]:
    tail, size = (1 - level) / 2 if sides == "two" else 1 - level, units.sum()
    lower, upper = counts.least_count(counts.sum_of_binomials(units, probability), [tail, 1 - tail], size)
    return 0 if sides == "upper" else int(lower), int(size if sides == "lower" else upper)


def _periods(edges: Array, expected: Array, lower: Array, upper: Array) -> tuple[ForecastPeriod, ...]:
    """Make the rows of the forecast from values in the order of `_windows`."""
    count = edges.size - 1
    return tuple(
        ForecastPeriod(
            float(edges[total]),
            float(edges[total + 1]),
            *(float(expected[own]), int(lower[own]), int(min(upper[own], upper[total]))),
            *(float(expected[total]), int(lower[total]), int(upper[total])),
        )
        for total, own in enumerate([0, *range(count, 2 * count - 1)])
    )


def _round_step(least: float) -> float:
    """The least of 1, 2, 2.5 or 5 times a power of ten that is at least this long."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 2.5, 5, 10, 20) if step * power >= least)
