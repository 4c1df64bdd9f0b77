"""Adaptive Gauss-Legendre quadrature: the general rule, for moments and hazard formulas.

The range is cut into panels, and the integrand is called once for all of them, on one long array. `refine`
also returns the panels that it settles on, so that a later integral up to any time needs only one more panel.
The other rules cannot do that, and a hazard formula is slower with them, most of all with SciPy's `tanhsinh`.
`benchmarks/quadrature.py` measures this, and docs/benchmarks.md has the figures.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint

Integrand = Callable[[Array], Array]

NODES, WEIGHTS = legendre.leggauss(16)  # on [-1, 1]; exact for polynomials up to degree 31
# Values at the nodes, times this matrix, are the last two Legendre coefficients of the polynomial through
# them (coefficient n has the factor n + 1/2). They are small when the panel is narrow enough.
LAST_TERMS = legendre.legvander(NODES, 15)[:, -2:] * WEIGHTS[:, None] * np.array([14.5, 15.5])
TOLERANCE = 1e-10  # on those two coefficients; the Gauss rule's own error is far smaller
FINEST = 1e-14  # points nearer together than this fraction of their size are only some 50 floats apart
_PIECES = 4  # cutting in four takes half as many calls of the integrand as halving
_MOST_ROUNDS = 30  # 4^30 is about 1e18, which is finer than floats can tell
_MOST_PANELS = 20_000  # bounds the work on an integrand whose noise no splitting can cure


def gauss(integrand: Integrand, lower: Array, width: Array) -> Array:
    """Integrate over each panel, from `lower` to `lower + width`, by the 16-point Gauss rule.

    >>> gauss(lambda x: 3 * x**2, np.array([0.0, 1.0]), np.array([1.0, 1.0])).round(12).tolist()
    [1.0, 7.0]
    """
    return _sample(integrand, lower, width) @ WEIGHTS * width / 2


def refine(
    integrand: Integrand,
    edges: Array,
    from_right: bool = False,
    floor: float = 1e-300,
    tolerance: float = TOLERANCE,
) -> tuple[Array, Array]:
    """Split panels until each is integrated accurately. Return the new edges and each panel's integral.

    A panel's error is judged against the running total, so that every partial sum keeps its digits.

    Args:
        integrand: The function to integrate, which takes an array of points.
        edges: The edges of the first panels, in rising order.
        from_right: Whether the partial sums that matter start from the right and not from the left.
        floor: An absolute error that is small enough whatever the total.
        tolerance: The error allowed in a panel, as a fraction of the running total.

    >>> edges, areas = refine(lambda x: np.exp(-x), np.array([0.0, 100.0]))
    >>> edges.size > 2, round(float(areas.sum()), 12)
    (True, 1.0)
    """
    lower, width = edges[:-1], np.diff(edges)
    area, error = _measure(integrand, lower, width)
    for _ in range(_MOST_ROUNDS):
        checkpoint()
        size = np.abs(area)
        total = np.cumsum(size[::-1])[::-1] if from_right else np.cumsum(size)
        rough = (error > tolerance * total + floor) & (width > FINEST * np.abs(lower))
        if not rough.any() or lower.size > _MOST_PANELS + edges.size:
            break
        pieces = np.where(rough, _PIECES, 1)
        lower = subdivide(np.append(lower, edges[-1]), pieces)[:-1]
        width = np.diff(np.append(lower, edges[-1]))
        area, error, fresh = (np.repeat(values, pieces) for values in (area, error, rough))
        area[fresh], error[fresh] = _measure(integrand, lower[fresh], width[fresh])
    return np.append(lower, edges[-1]), area


def subdivide(edges: Array, pieces: Integers) -> Array:
    """Cut each panel into its own number of equal pieces.

    >>> subdivide(np.array([0.0, 1.0, 2.0]), np.array([1, 2])).tolist()
    [0.0, 1.0, 1.5, 2.0]
    """
    position = np.append(0, np.cumsum(pieces))
    return np.interp(np.arange(position[-1] + 1), position, edges)


def _sample(integrand: Integrand, lower: Array, width: Array) -> Array:
    """Evaluate the integrand at the nodes, with a row for each panel."""
    points = lower[:, None] + width[:, None] * (NODES + 1) / 2
    return integrand(points.ravel()).reshape(points.shape)


def _measure(integrand: Integrand, lower: Array, width: Array) -> tuple[Array, Array]:
    """Find each panel's integral, and an estimate of its error."""
    values = _sample(integrand, lower, width)
    error = np.abs(values @ LAST_TERMS).sum(axis=1) * width / 2
    # The nodes themselves are rounded. That part of the error is excused, as splitting cannot cure it.
    rounding = FINEST * (1 + np.abs(lower)) * np.ptp(values, axis=1)
    return values @ WEIGHTS * width / 2, error - rounding
