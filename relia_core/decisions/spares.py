"""How many spares to hold, so that every failure in some time can be replaced."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array, as_array
from relia_core.budget import checkpoint, working_on
from relia_core.caching import cached_property
from relia_core.decisions import basis, counts
from relia_core.decisions.fleet import Fleet
from relia_core.decisions.renewal import Renewals, renewals, variance_of
from relia_core.errors import ReliaError
from relia_core.fitting.options import as_positive, as_share
from relia_core.formatting import counted, duration, number, percent, rounded
from relia_core.lifetimes import Exponential, Lifetime, Weibull

MOST_AGES = 48  # each needs a convolution of its own, so more are grouped
MOST_DEMAND = 1e15  # floats count in ones up to 9e15
_LARGE_VARIANCE = 1e8  # past this, the demand is normal but for its skewness, to about 1e-8
_DEVIATIONS = 12  # a demand further from its mean has no probability worth keeping
_ROUGH = 1e-4  # an error in a probability that could show in its four figures


@dataclass(frozen=True, eq=False, repr=False)
class SparesPlan:
    """A stock of spares, and the demand that it meets. `spares_plan` makes one.

    Attributes:
        life: The fit or lifetime that it rests on.
        fleet: The units in service.
        time: How long the stock must last.
        confidence: The probability of not running out that was asked for.
        spares: The least stock that gives it.
        mean_demand: The expected number of failures.
        standard_deviation: That of the number of failures.
        method: `poisson` for a constant hazard rate, and otherwise `renewal`.
        accuracy: An estimate of the largest numerical error in a probability.

    >>> plan = spares_plan(Exponential(rate=1e-5), units=45, time=2160)
    >>> print(plan.sentence("hours"))
    Hold 3 spares for 45 units over 2,160 hours. The mean demand is 0.972, and the stock is enough with a probability of 98.27%.
    """  # noqa: E501

    life: Any
    fleet: Fleet
    time: float
    confidence: float
    spares: int
    mean_demand: float
    standard_deviation: float
    method: str
    accuracy: float
    _cdf: Callable[[Array], Array]

    @property
    def probability_enough(self) -> float:
        """The probability that the stock lasts, which is at least the confidence asked for."""
        return float(self.probability_with(self.spares))

    def probability_with(self, stock: ArrayLike) -> Any:
        """Find the probability that some other stock would be enough.

        Args:
            stock: A number of spares, or an array of them.
        """
        whole = np.floor(as_array(stock, "The stock"))
        found = np.where(whole < 0, 0.0, self._cdf(np.clip(whole, 0, 2 * MOST_DEMAND)))
        return found if whole.ndim else float(found)

    def curve(self, points: int = 60) -> tuple[Array, Array]:
        """Give stocks that range from surely too few to surely enough, with the probability that each is enough.

        Args:
            points: The most stocks to give. If the range holds more, they are spread evenly over it.
        """
        most = self.spares + math.ceil(_DEVIATIONS * self.standard_deviation) + 10
        low, high = counts.least_count(self._cdf, [0.002, 0.999], most)
        low, high = max(min(low, self.spares) - 1, 0), max(high, self.spares) + 1
        stocks = np.union1d(np.round(np.linspace(low, high, points - 1)), self.spares)
        return stocks, self.probability_with(stocks)

    def sentence(self, time_unit: str = "") -> str:
        """Give the decision in words.

        Args:
            time_unit: The unit of time, in the plural.
        """
        stock = f"Hold {counted(self.spares, 'spare')}" if self.spares else "No spare is needed"
        enough = self.probability_enough
        chance = percent(enough, 4) if enough < 1 - 1e-6 else "more than 99.9999%"
        return (
            f"{stock} for {counted(self.fleet.size, 'unit')} over {duration(self.time, time_unit)}. "
            f"The mean demand is {rounded(self.mean_demand)}, and "
            f"{'the stock is enough' if self.spares else 'no unit fails'} with a probability of {chance}."
        )

    @cached_property
    def cautious_spares(self) -> int | None:
        """The stock if the life is as short as a fit's lower confidence bound, at the same confidence.

        Every life is shortened in the same ratio. It is None if the lifetime has no such bound.
        """
        life, level = self.life, self.confidence
        if not (basis.has_error(life) and life.has_estimate) or level <= 0.5:
            return None
        lifetime = basis.lifetime_of(life, level)
        age = float(self.fleet.units @ self.fleet.age) / self.fleet.size + self.time
        try:
            if lifetime.unreliability(age) < 0.5:  # then the few early failures are what matters
                ratio = lifetime.quantile(life.bounds("unreliability", age, level, "upper").upper) / age
            else:
                median = life.bounds("quantile", 0.5, level, "lower")
                ratio = median.estimate / median.lower if median.lower > 0 else math.inf
            if not 1 < ratio < math.inf:
                return None
            shorter = spares_plan(
                lifetime, self.fleet.units, ratio * self.time, level, ratio * self.fleet.age
            )
        except ReliaError:
            return None
        return max(shorter.spares, self.spares)

    def _on_error(self) -> str:
        """A sentence on how the error of a fit could change the stock. It is empty if there is no such error."""
        life = self.life
        if self.cautious_spares is not None:
            return (
                f"This takes the fit as true. If life is as short as its {percent(self.confidence)} lower "
                f"confidence bound, the stock should be {self.cautious_spares:,}."
            )
        unbounded = basis.has_error(life) and life.has_estimate
        return "This takes the fit as true, and does not allow for its error." if unbounded else ""

    @cached_property
    def provisos(self) -> tuple[str, ...]:
        """What the answer should never be quoted without, such as a caution on the fit."""
        return (*basis.notes_on_basis(self.life, self.confidence), *filter(None, [self._on_error()]))

    @cached_property
    def extrapolations(self) -> tuple[str, ...]:
        """A warning for each way in which the demand rests on the fit far beyond its data."""
        late = basis.lifetime_of(self.life, self.confidence).quantile(0.9)
        reached = min(self.fleet.age[-1] + self.time, late)
        return tuple(basis.beyond_the_data(self.life, reached, "Units will run to an age of"))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What to keep in mind about this stock, with any caution first. They are worked out when first read."""
        notes = [*self.provisos, *self.extrapolations]
        if self.method == "renewal" and self.fleet.age.size > MOST_AGES:
            notes.append(f"Units of nearly the same age are taken together, in up to {MOST_AGES} groups.")
        if self.accuracy > _ROUGH:
            notes.append(
                f"The probabilities are approximate here, to within about {number(self.accuracy, 1)}."
            )
        return tuple(notes)

    def __repr__(self) -> str:
        return (
            f"<SparesPlan: {counted(self.spares, 'spare')} for a mean demand of {number(self.mean_demand)}>"
        )


@working_on("counting the spares", "Use a shorter time, round the units' ages")
def spares_needed(
    life: Any, units: ArrayLike, time: float, confidence: float = 0.95, age: ArrayLike = 0.0
) -> int:
    """Find the least number of spares that will last for some time, with a given probability.

    Each failed unit is replaced at once by a new one, which may fail in its turn. Nothing is repaired or
    resupplied, and spares do not age on the shelf. With a constant hazard rate the demand is Poisson, with a mean
    of units × rate × time. For any other lifetime it is the sum of the units' renewal counts.

    Args:
        life: A fit, or any lifetime. A fit with no failures gives its lower confidence bound on life.
        units: The number of units in service, or one number for each age.
        time: How long each of them runs before the stock can be refilled.
        confidence: The probability of not running out.
        age: The age that the units have now, or a list of ages.

    Wearing parts need few spares while they are new, and more once they are old:

    >>> spares_needed(Exponential(rate=1e-5), units=45, time=2160, confidence=0.95)
    3
    >>> [spares_needed(Weibull(eta=1000, beta=3), units=20, time=300, age=age) for age in (0, 800)]
    [2, 15]
    """
    return spares_plan(life, units, time, confidence, age).spares


def spares_plan(
    life: Any, units: ArrayLike, time: float, confidence: float = 0.95, age: ArrayLike = 0.0
) -> SparesPlan:
    """Find the stock as `spares_needed` does, with the mean demand and the probability that the stock is enough.

    Args:
        life: A fit, or any lifetime.
        units: The number of units in service, or one number for each age.
        time: How long each of them runs before the stock can be refilled.
        confidence: The probability of not running out.
        age: The age that the units have now, or a list of ages.

    >>> plan = spares_plan(Exponential(rate=2), units=1, time=52)
    >>> plan.spares, round(plan.mean_demand, 6), round(plan.probability_enough, 4)
    (121, 104.0, 0.9542)
    """
    fleet, time = Fleet(units, age), as_positive(time, "The time")
    confidence = as_share(confidence, "The confidence")
    new = basis.in_service(basis.lifetime_of(life, confidence))
    cdf: Callable[[Array], Array]
    if _is_exponential(new):
        method, error = "poisson", 0.0
        mean = variance = fleet.size * time / new.mean

        def cdf(stock: Array) -> Array:
            return np.asarray(special.pdtr(stock, mean))
    else:
        few = fleet.grouped(MOST_AGES)
        table = renewals(new, few, time)
        mean = float(few.units @ (table.certain + table.at_least.sum(axis=1)))
        method, error, variance = "renewal", table.error, variance_of(table, few)
        cdf = _demand(table, few, mean, variance)
    if not mean < MOST_DEMAND:
        raise ReliaError(
            f"The mean demand is {rounded(mean)}, which is too many spares to count. "
            "Check that the time and the lifetime are in the same unit."
        )
    deviation = math.sqrt(variance)
    most = (
        math.ceil(mean + max(_DEVIATIONS, (1 - confidence) ** -0.5) * deviation) + 1
    )  # by Cantelli's inequality
    spares = int(counts.least_count(cdf, confidence, min(most, 2 * MOST_DEMAND)))
    return SparesPlan(life, fleet, time, confidence, spares, mean, deviation, method, error, cdf)


def _is_exponential(life: Lifetime) -> bool:
    constant = isinstance(life, Exponential) or (isinstance(life, Weibull) and life.beta == 1)
    return constant and life.support[0] == 0


def _demand(table: Renewals, fleet: Fleet, mean: float, variance: float) -> Callable[[Array], Array]:
    """The distribution function of the sum of the places' counts: a product of their Fourier transforms."""
    mass = -np.diff(np.pad(table.at_least, ((0, 0), (1, 1)), constant_values=((0, 0), (1, 0))), axis=1)
    if variance > _LARGE_VARIANCE:
        offset = np.arange(mass.shape[1]) - table.at_least.sum(axis=1)[:, None]
        skewness = float(fleet.units @ (mass * offset**3).sum(axis=1)) / variance**1.5

        def nearly_normal(stock: Array) -> Array:
            z = np.clip((stock + 0.5 - mean) / math.sqrt(variance), -_DEVIATIONS, _DEVIATIONS)
            return np.asarray(special.ndtr(z - skewness * (z * z - 1) / 6))

        return nearly_normal
    reach = int(_DEVIATIONS * math.sqrt(variance)) + 4 * mass.shape[1] + 30
    length, least = 2 ** math.ceil(math.log2(2 * reach)), table.certain * fleet.size
    turn = np.expm1(-2j * np.pi * np.arange(length // 2 + 1) / length)
    logs = np.zeros(turn.size, dtype=complex)
    with np.errstate(divide="ignore", invalid="ignore"):
        for units, at_least in zip(fleet.units, table.at_least, strict=True):
            checkpoint()
            # E z^N = 1 + (z - 1) (the sum of P(N > k) z^k), which keeps the digits of a rare failure.
            one = special.log1p(turn * np.fft.rfft(at_least, length))
            logs += units * np.maximum(one.real, -1e3) + 1j * units * one.imag
    first = max(int(mean) - least - length // 2, 0)
    total = np.roll(np.fft.irfft(np.exp(logs), length), -(first % length))
    return counts.CountTable(least + first, total).cdf
