"""The repairs to expect next, with prediction bounds that include the error of the fit."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, logsumexp

from relia_core.arrays import Array, as_number
from relia_core.data import RepairData
from relia_core.errors import ReliaError
from relia_core.formatting import number
from relia_core.repairable.checks import tail_of
from relia_core.repairable.power_law import PowerLawLikelihood

_SHAPES = 81  # at which the likelihood is weighed
_DROP = 12.0  # of the log-likelihood; shapes beyond this carry no weight
_MOST_REPAIRS = 1e15  # a bound beyond this is given as infinite
_LARGEST_LOG = 700.0


@dataclass(frozen=True)
class RepairForecast:
    """The repairs to expect if every machine runs on from the end of its record.

    Attributes:
        horizon: How much longer each machine runs.
        expected: The expected number of repairs, over all the machines.
        lower, upper: The prediction bounds, which allow for chance and for the error of the fit.
        level: The probability that the number lies within them.
        model: `power_law` or `constant_rate`.

    >>> from relia_core import fit_repairs
    >>> trend = fit_repairs(RepairData([22, 58, 71, 156, 225], ends=300))
    >>> ahead = trend.forecast(300, model="constant_rate")
    >>> ahead.expected, ahead.lower, ahead.upper
    (5.0, 1.0, 12.0)
    """

    horizon: float
    expected: float
    lower: float
    upper: float
    level: float
    model: str


def forecast_repairs(
    history: RepairData,
    likelihood: PowerLawLikelihood,
    horizon: float,
    level: float,
    model: str,
    scatter: float,
) -> RepairForecast:
    """Predict the repairs in the next `horizon` of each machine.

    At a known shape, the n repairs so far and those to come split binomially between the two exposures, so the
    bounds are quantiles of negative binomial distributions of sizes n and n + 1. These are averaged over the
    likelihood of the shape. If counts have `scatter` times a Poisson variance, they are taken in clusters of that size.
    """
    if as_number(horizon, "The horizon") <= 0:
        raise ReliaError(f"The horizon is {number(horizon)}. Give a further operating time above 0.")
    if model not in ("power_law", "constant_rate"):
        raise ReliaError(f"The model is {model!r:.40}. Give 'power_law' or 'constant_rate'.")
    tail, n = tail_of(level), history.repairs
    if model == "constant_rate":
        best = history.machines * horizon / history.exposure
        ratios, weights = np.array([best]), np.ones(1)
    else:
        shapes = np.geomspace(*likelihood.shapes_within(_DROP * scatter), _SHAPES)
        peak = likelihood.profile(likelihood.beta)
        weights = np.exp([(likelihood.profile(beta) - peak) / scatter for beta in shapes])
        found = _exposure_ratios(history, likelihood, horizon, np.append(shapes, likelihood.beta))
        ratios, best = found[:-1], float(found[-1])
    weights = weights / weights.sum()
    lower = scatter * _quantile(n / scatter, ratios, weights, tail)
    upper = scatter * _quantile(n / scatter + 1, ratios, weights, 1 - tail)
    return RepairForecast(
        float(horizon), n * best, float(np.floor(lower)), float(np.ceil(upper)), level, model
    )


def _exposure_ratios(
    history: RepairData, likelihood: PowerLawLikelihood, horizon: float, shapes: Array
) -> Array:
    """Give sum((T + horizon)^beta - T^beta) over the exposure so far, at each shape."""
    ends, machines = np.unique(history.end, return_counts=True)
    later = np.log((ends + horizon) / likelihood.unit)
    with np.errstate(divide="ignore", over="ignore"):
        growth = np.log1p(horizon / ends)
        logs = [
            logsumexp(beta * later, b=-machines * np.expm1(-beta * growth))
            - math.log(likelihood.exposure(beta))
            for beta in shapes
        ]
    return np.asarray(np.exp(np.minimum(logs, _LARGEST_LOG)))


def _quantile(size: float, ratios: Array, weights: Array, probability: float) -> float:
    """Find the least count at which a mixture of negative binomial distributions reaches a probability."""

    def reaches(count: int) -> bool:
        return bool(weights @ betainc(size, count + 1.0, 1 / (1 + ratios)) >= probability)

    below, above = -1, 1
    while not reaches(above):
        if above > _MOST_REPAIRS:
            return math.inf
        below, above = above, 2 * above
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (below, middle) if reaches(middle) else (middle, above)
    return float(above)
