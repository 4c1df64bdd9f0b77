"""The number of failures in one place whose unit is replaced at each failure (a renewal process).

There are at least k failures by the time t if the first k lives add up to no more than t:

    P(N >= k) = P(T1 + ... + Tk <= t).

Each life is moved to the two nearest points of a lattice, in the proportions that keep its mean. Sums of lives are
then powers of one Fourier transform. The error falls as the square of the lattice's step, so two lattices
extrapolate to a step of 0 (Richardson's method), and the step is halved until those answers agree.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.decisions.fleet import Fleet
from relia_core.decisions.time_in_service import TimeInService
from relia_core.errors import ReliaError
from relia_core.formatting import rounded
from relia_core.lifetimes import Lifetime
from relia_core.numerics.quadrature import subdivide

TOLERANCE = 1e-7  # in the probability of any demand, for the whole fleet
_ENOUGH, _QUICK_CELLS = 1e-5, 2**14  # this error is accepted where less would need more cells than this
MOST_LIVES = 1e5  # one after another in one place
_FEWEST_CELLS, _MOST_CELLS = 2**8, 2**18  # the latter is shared among the fleet's ages
_PADDING, _DAMPING = (
    4,
    30.0,
)  # the transform is this many times as long, and wraps round only exp(-30) of a sum
_NEGLIGIBLE = 1e-11  # of the probability of one failure: the rounding of the transform is just below this
_NODES, _WEIGHTS = legendre.leggauss(4)
_MANY_CELLS = 8192  # if a lattice that resolves a life needs more, the central limit theorem is tried


@dataclass(frozen=True, eq=False)
class Renewals:
    """The distribution of the number of failures in one place, for each age that its first unit may have.

    Attributes:
        certain: A number of failures that is sure to be reached.
        at_least: A row for each age, with the probability of at least certain + 1, certain + 2, ... failures.
        error: An estimate of the largest error that this leaves in a probability for the whole fleet.
    """

    certain: int
    at_least: Array
    error: float = math.inf

    def padded(self, certain: int, last: int) -> Array:
        """`at_least` for the counts from certain + 1 to `last`, a range that takes in its own."""
        before, after = self.certain - certain, last - self.last
        return np.pad(self.at_least, ((0, 0), (before, after)), constant_values=((0, 0), (1, 0)))

    @property
    def last(self) -> int:
        """The greatest count that has a probability worth keeping."""
        return self.certain + self.at_least.shape[1]


def renewals(new: Lifetime, fleet: Fleet, time: float) -> Renewals:
    """Find the distribution of the failures within `time`, in a place that holds a unit of each of the fleet's ages."""
    firsts = [new.given_survival(age) if age else new for age in fleet.age]
    once = np.array([life.unreliability(time) for life in firsts])
    if once.max() * new.unreliability(time) * fleet.size < TOLERANCE**2:
        return Renewals(0, once[:, None], 0.0)
    service = TimeInService(new)
    if (lives := time / service.up_to(np.array([time]))[0]) > MOST_LIVES:
        raise ReliaError(
            f"The time is {rounded(lives)} times the mean life, so each unit would be replaced more than "
            f"{MOST_LIVES:,.0f} times. Check that the time and the lifetime are in the same unit."
        )
    early, late = new.quantile(new.unreliability(0.0) + new.failure_between(0, time) * np.array([0.25, 0.75]))
    needed = 4 * time / (late - early) if late > early else _FEWEST_CELLS
    found = [_by_central_limit(new, firsts, fleet, time, once)] if needed > _MANY_CELLS else []
    if not (found and found[0].error < _ENOUGH):
        found.append(_by_lattices(service, firsts, fleet, time, once, needed))
    return min(found, key=lambda one: one.error)


def _by_lattices(
    service: TimeInService, firsts: Sequence[Lifetime], fleet: Fleet, time: float, once: Array, needed: float
) -> Renewals:
    """Halve the step, starting from the number of cells `needed` to show the spread of a life."""
    most = max(_MOST_CELLS // len(firsts), 2**14)
    cells = int(min(max(2 ** math.ceil(math.log2(needed)), _FEWEST_CELLS), most // 4))
    unresolved = cells < needed / 8
    coarse, best = _on_lattice(service, firsts, fleet, time, once, cells), None
    while cells < most and (best is None or best.error > (TOLERANCE if cells < _QUICK_CELLS else _ENOUGH)):
        checkpoint()
        cells *= 2
        fine = _on_lattice(service, firsts, fleet, time, once, cells)
        certain, (rough, better) = _aligned(coarse, fine)
        limit = Renewals(certain, np.minimum.accumulate(np.clip((4 * better - rough) / 3, 0, 1), axis=1))
        error = _difference(limit, best, fleet) if best else math.inf
        coarse, best = fine, Renewals(certain, limit.at_least, error)
    assert best is not None
    # Lattices that are all too coarse for a life can agree by chance, unless the count is beyond doubt.
    doubt = (
        float(fleet.units @ np.minimum(best.at_least, 1 - best.at_least).sum(axis=1)) if unresolved else 0.0
    )
    return Renewals(best.certain, best.at_least, max(best.error, min(doubt, 1.0)))


def _on_lattice(
    service: TimeInService, firsts: Sequence[Lifetime], fleet: Fleet, time: float, once: Array, cells: int
) -> Renewals:
    length = _PADDING * cells
    damping = np.exp(-_DAMPING * np.arange(cells + 1) / length)

    def transform(life: Lifetime, age: float) -> Array:
        return np.fft.rfft(_masses(life, service.edges - age, time, cells) * damping, length)  # type: ignore[return-value]

    # Summing a transform against `reader` gives the mass before the last point, and half of the mass on it.
    reader = np.conj(np.fft.rfft(np.append(np.ones(cells), 0.5) / damping, length)) * (2 / length)
    reader[[0, -1]] /= 2
    step = transform(service.life, 0.0)
    terms = reader * np.array(
        [transform(life, age) if age else step for life, age in zip(firsts, fleet.age, strict=True)]
    )
    floor, certain, columns = _NEGLIGIBLE * once.max(), 0, [once]
    size = np.abs(terms).max(axis=0)

    def keep(power: Array) -> None:
        nonlocal terms, step, size
        size = size * np.abs(power)
        kept = size > floor / length
        terms, step, size = terms[:, kept] * power[kept], step[kept], size[kept]

    stride = 1  # over counts that are certain, it doubles until it overshoots
    while once.min() > 1 - _NEGLIGIBLE and stride:
        checkpoint()
        power = step**stride
        rounding = _NEGLIGIBLE * (1 + (certain + stride) / 10)  # each power adds a little
        if (np.einsum("af,f->a", terms, power).real > 1 - rounding).all():
            keep(power)
            certain, stride, columns = certain + stride, 2 * stride, [np.ones(once.size)]
        else:
            stride //= 4
    while columns[-1].max() > floor:
        checkpoint()
        keep(step)
        columns.append(terms.sum(axis=1).real)
    return Renewals(certain, np.array(columns).T)


def _masses(life: Lifetime, corners: Array, time: float, cells: int) -> Array:
    """The probability at each point of the lattice: the rise in the mean of F from one cell to the next."""
    lattice = time / cells * np.arange(cells + 2)
    corners = subdivide(corners, np.full(corners.size - 1, 2))
    edges = np.union1d(lattice, corners[(corners > 0) & (corners < lattice[-1])])
    width = np.diff(edges)
    points = edges[:-1, None] + width[:, None] * (_NODES + 1) / 2
    areas = np.einsum("pn,n->p", life.unreliability(points), _WEIGHTS) * width / 2
    return np.diff(
        np.add.reduceat(areas, np.searchsorted(edges, lattice[:-1])) / np.diff(lattice), prepend=0.0
    )


def _by_central_limit(
    new: Lifetime, firsts: Sequence[Lifetime], fleet: Fleet, time: float, once: Array
) -> Renewals:
    """For very many lives, or very narrow ones: a sum of lives is nearly normal, with Edgeworth's corrections."""
    mean, deviation = new.mean, new.std
    if not all(map(math.isfinite, (mean, deviation, new.skewness, new.kurtosis))):
        return Renewals(0, once[:, None])

    def cumulants(life: Lifetime) -> Array:
        ratio = life.std / deviation
        return np.array(
            [life.mean / deviation, ratio**2, life.skewness * ratio**3, (life.kurtosis - 3) * ratio**4]
        )

    reach = 10 * deviation / mean * math.sqrt(time / mean + 1) + 3
    certain = int(max(time / mean - reach, 0))
    later = np.arange(certain, int(time / mean + reach) + 1)
    first = np.array([cumulants(life) for life in firsts]).T[..., None]
    centre, variance, third, fourth = first + cumulants(new)[:, None, None] * later
    z = np.clip((time / deviation - centre) / np.sqrt(variance), -40, 40)
    skew, excess, density = (
        third / variance**1.5,
        fourth / variance**2,
        np.exp(-z * z / 2) / math.sqrt(2 * math.pi),
    )
    rough = special.ndtr(z) - density * skew / 6 * (z * z - 1)
    better = rough - density * z * (excess / 24 * (z * z - 3) + skew**2 / 72 * (z**4 - 10 * z * z + 15))
    if not certain:
        rough[:, 0] = better[:, 0] = once
    found = Renewals(certain, np.minimum.accumulate(np.clip(better, 0, 1), axis=1))
    error = _difference(found, Renewals(certain, rough), fleet)
    return Renewals(certain, found.at_least, error if math.isfinite(error) else math.inf)


def _aligned(*tables: Renewals) -> tuple[int, list[Array]]:
    certain, last = min(one.certain for one in tables), max(one.last for one in tables)
    return certain, [one.padded(certain, last) for one in tables]


def _difference(one: Renewals, other: Renewals, fleet: Fleet) -> float:
    """About how far the two would differ in a probability for the fleet: the shift in its demand, in deviations."""
    _, (first, second) = _aligned(one, other)
    return float(fleet.units @ np.abs(first - second).sum(axis=1)) / max(
        math.sqrt(variance_of(one, fleet)), 1.0
    )


def variance_of(table: Renewals, fleet: Fleet) -> float:
    """The variance of the number of failures in the whole fleet."""
    odd = 2 * np.arange(table.at_least.shape[1]) + 1  # k squared is the sum of the first k odd numbers
    return max(
        float(fleet.units @ ((table.at_least * odd).sum(axis=1) - table.at_least.sum(axis=1) ** 2)), 0.0
    )
