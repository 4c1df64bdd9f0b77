"""How the likelihood would change if the test were repeated, which is what the adjustment by r* needs.

The answer is a function phi of theta, as in `bounds/repeated_test.py`, but here each unit has its own stresses.

- For complete and failure-censored tests, a repeat would only move the times (Fraser and Reid). Then phi is tau
  times the gradient of ln L.
- Otherwise phi is the covariance between ln L and the score at the estimate (Skovgaard), summed over each unit's
  possible outcomes. A unit that failed is taken to have been due to stop with the last survivor at its level.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.fitting.accelerated.likelihood import StressSlopes
from relia_core.fitting.accelerated.regression import StressRegression
from relia_core.fitting.parametric.location_scale.terms import Terms

# A unit's failure times are grouped into cells with these edges, as fractions of its probability of failing.
_EDGES = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
_MOST_PLANS = (
    250  # distinct stresses and stopping times; more are sampled in proportion to their expected failures
)
_NEVER = 30.0  # the cumulative hazard at which a unit that is never withdrawn is taken to stop

# From rows of theta and the slopes there: phi(estimate) - phi(theta), and the derivatives of phi.
Phi = Callable[[Array, StressSlopes], tuple[Array, Array]]


class _Possible(NamedTuple):
    """Outcomes of one kind: z is theta times `design`, whose last two axes run over plans and their outcomes."""

    design: Array
    chance: Array
    curve: Callable[[Array], Terms]
    timed: bool


def phi_of(regression: StressRegression) -> Phi:
    """Choose phi to suit the way that the test was run."""
    times = regression.times
    used, failing = times.units > 0, times.failing
    x, units, failed = regression.x[:, used], times.units[used], failing[used]
    y = np.where(failing, times.upper, times.lower)[used] - regression.origin
    if not (failing & times.surviving).any():
        return _by_outcomes(regression, x, y, units, one_shot=True)
    level = _level_of(x, units)
    last = np.full((2, level.max() + 1), -math.inf)
    np.maximum.at(last, (failed.astype(int), level), y)
    last_survivor, last_failure = last[:, level]
    if (y == last_failure)[~failed].all() and (times.lower == times.upper)[failing].all():
        return _by_moving_times
    stop = np.where(failed, np.where(last_survivor >= y, last_survivor, math.inf), y)
    return _by_outcomes(regression, x, stop, units, one_shot=False)


def _level_of(x: Array, units: Array) -> Integers:
    """Each row's level. Where nearly every unit has stresses of its own, all count as one."""
    level = np.unique(np.cos(np.arange(len(x))) @ x, return_inverse=True)[1]
    return level if 2 * level.max() < units.sum() else np.zeros_like(level)


def _by_moving_times(theta: Array, here: StressSlopes) -> tuple[Array, Array]:
    """The derivatives leave out a multiple of the gradient, which u does not depend on."""
    tau = theta[:, -1:]
    return -tau * here.gradient, -tau[..., None] * here.information


def _by_outcomes(regression: StressRegression, x: Array, stop: Array, units: Array, one_shot: bool) -> Phi:
    units, possible = _outcomes(regression, x, stop, units, one_shot)
    best, free = regression.peak.theta[None], regression.free

    def terms(theta: Array) -> tuple[Array, Array]:
        """Each outcome's ln L and its gradient."""
        values, scores = [], []
        for design, _, curve, timed in possible:
            checkpoint()
            value, slope, _ = curve(np.einsum("kq,qpo->kpo", theta, design))
            tau, score = theta[:, -1, None, None], np.asarray(slope)[:, None] * design
            score[:, -1] += timed / tau
            values.append(value + timed * np.log(tau))
            scores.append(score[:, :free])
        return np.concatenate(values, axis=-1), np.concatenate(scores, axis=-1)

    chance = np.concatenate([kind.chance for kind in possible], axis=-1)
    at_best, (score,) = terms(best)
    weights = (units[:, None] * chance * (score - (score * chance).sum(axis=-1, keepdims=True))).reshape(
        free, -1
    )

    def phi(theta: Array, _: StressSlopes) -> tuple[Array, Array]:
        values, scores = terms(theta)
        change = (at_best - values).reshape(len(theta), -1) @ weights.T
        return change, weights @ scores.reshape(len(theta), free, -1).transpose(0, 2, 1)

    return phi


def _outcomes(
    regression: StressRegression, x: Array, stop: Array, units: Array, one_shot: bool
) -> tuple[Array, list[_Possible]]:
    """The number of units under each plan, which is a level and a stopping time, and what may happen to one."""
    standard, (*gamma, tau) = regression.standard, regression.peak.theta
    z_stop = np.minimum(tau * stop - gamma @ x, standard.z_at(_NEVER))
    _, first, plan = np.unique(
        z_stop + 1j * (np.cos(np.arange(len(x))) @ x), return_index=True, return_inverse=True
    )
    x, z_stop, units = x[:, first], z_stop[first], np.bincount(plan, units).astype(float)
    failing = np.maximum(-np.expm1(standard.log_reliability(z_stop)), 1e-100)
    if units.size > _MOST_PLANS:
        expected = np.cumsum(units * failing)
        kept = np.searchsorted(expected, (np.arange(_MOST_PLANS) + 0.5) / _MOST_PLANS * expected[-1])
        x, z_stop, failing, units = x[:, kept], z_stop[kept], failing[kept], 1 / failing[kept]

    def design(z: Array) -> Array:
        y = (z + (gamma @ x)[:, None]) / tau
        return np.concatenate([np.broadcast_to(-x[..., None], (*x.shape, z.shape[1])), y[None]])

    at_stop, failing = design(z_stop[:, None]), failing[:, None]
    running = _Possible(at_stop, 1 - failing, standard.right_censored, False)
    if one_shot:
        return units, [running, _Possible(at_stop, failing, standard.left_censored, False)]
    middles = standard.z_at(-np.log1p(-failing * (_EDGES[1:] + _EDGES[:-1]) / 2))
    return units, [running, _Possible(design(middles), failing * np.diff(_EDGES), standard.log_density, True)]
