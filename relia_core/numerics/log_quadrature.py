"""Thousands of integrals at once, in logarithms, so that one of 1e-5000 keeps its digits like any other.

A standby group needs a convolution integral for every time in its table. Here they all share each call of the
integrand. The rule in `quadrature` takes one integral at a time and is many times slower at this job, as is
SciPy's `tanhsinh`. `benchmarks/quadrature.py` measures this, and docs/benchmarks.md has the figures.
"""

from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.numerics.quadrature import FINEST, LAST_TERMS, NODES, WEIGHTS

LogIntegrand = Callable[[Integers, Array], Array]
NOTHING = -1e300  # stands for the logarithm of 0, and can still be added and subtracted
_MOST_ROUNDS = 24  # each cuts a panel in four, and 4^24 is about 3e14: as fine as floats can tell
_MOST_PANELS = 200  # for each integral, on average; this bounds the work on a noisy integrand
_LOG_TOLERANCE = -30  # a panel's error may be exp(-30) = 1e-13 of its integral
_LOG_SMALLEST = -700  # exp is slow where it underflows, and such a value adds nothing
_END_PEAK = 0.3  # the gap beyond a panel's outer node is about this fraction of the gap beside it


def log_integrals(
    log_integrand: Callable[[Integers, Array], Array],
    tags: Integers,
    lower: Array,
    upper: Array,
    sums: Integers,
) -> Array:
    """Find the logarithms of many integrals by adaptive Gauss quadrature. Each is a sum over some panels.

    Args:
        log_integrand: The logarithm of the integrand. It is given the tags of some panels, and a row of
            points for each of them.
        tags: For each panel, a number that tells `log_integrand` which function is meant.
        lower: Where each panel starts.
        upper: Where each panel ends.
        sums: For each panel, the number of the integral to which it adds.

    The integral of exp(-x - 5000 tag) from 0 to 100 is exp(-5000 tag), to 43 digits:

    >>> both = np.array([1, 2])
    >>> with np.errstate(all="ignore"):
    ...     logs = log_integrals(
    ...         lambda tags, x: -x - 5000 * tags[:, None], both, np.zeros(2), np.full(2, 100.0), both - 1
    ...     )
    >>> logs.round(9).tolist()
    [-5000.0, -10000.0]
    """
    width, settled = upper - lower, np.full(sums.max(initial=-1) + 1, NOTHING)
    most = tags.size + _MOST_PANELS * settled.size
    for rounds_left in range(_MOST_ROUNDS, -1, -1):
        checkpoint()
        values = np.fmax(log_integrand(tags, lower[:, None] + width[:, None] * (NODES + 1) / 2), NOTHING)
        area, error = _measure(values, width)
        total = _added(settled, sums, area)
        allowed = total[sums] + _LOG_TOLERANCE + _slack(np.abs(total[sums]))
        rough = (error > allowed) & (width > FINEST * np.abs(lower)) & (area > NOTHING / 10)
        if not (rounds_left and 0 < 4 * rough.sum() <= most):
            break
        settled = _added(settled, sums[~rough], area[~rough])
        lower = (lower[rough, None] + width[rough, None] * np.arange(4) / 4).ravel()
        width = np.repeat(width[rough] / 4, 4)
        tags, sums = np.repeat(tags[rough], 4), np.repeat(sums[rough], 4)
    return total


def _slack(depth: Array) -> Array:
    """How much the logarithm of the tolerance is relaxed, for an integral of about exp(-depth).

    The logarithm of such an integral is itself rounded in proportion to `depth`, so only its leading digits
    can be known. The slack is slight down to exp(-1000). It then grows with the depth, and asks for 12 digits
    of the logarithm, falling to 5 at depths beyond 1e16.
    """
    return np.asarray(2 * np.log1p(depth / 1e3) + depth * np.clip(depth * 1e-21, 1e-12, 1e-5))


def _measure(values: Array, width: Array) -> tuple[Array, Array]:
    """Find the logarithms of each panel's integral and of its error.

    A peak may hide between the nodes. It is taken to stand as far above the highest node as that node stands
    above its lower neighbour.
    """
    rows, best = np.arange(len(values)), values.argmax(axis=1)
    top = values[rows, best]
    beside = np.minimum(values[rows, np.maximum(best - 1, 0)], values[rows, np.minimum(best + 1, 15)])
    hidden = (top - beside) * np.where((best == 0) | (best == 15), _END_PEAK, 1.0)
    hidden[beside < NOTHING / 10] = 0.0
    scaled, size = np.exp(np.maximum(values - top[:, None], _LOG_SMALLEST)), top + np.log(width / 2)
    roughness = np.minimum(np.abs(scaled @ LAST_TERMS).sum(axis=1), 1.0)
    # A Gauss rule is exact to twice the degree that its points can fit, so its error is the roughness squared.
    return np.fmax(size + np.log(scaled @ WEIGHTS), NOTHING), size + hidden + 2 * np.log(roughness)


def _added(totals: Array, sums: Integers, areas: Array) -> Array:
    """Add each area to its total, where both are logarithms: ln(exp(total) + the sum of exp(area))."""
    top = totals.copy()
    np.maximum.at(top, sums, areas)
    return np.asarray(
        top + np.log(np.exp(totals - top) + np.bincount(sums, np.exp(areas - top[sums]), top.size))
    )
