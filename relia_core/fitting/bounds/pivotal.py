"""Simulated (pivotal) confidence bounds (Lawless, Statistical Models and Methods for Lifetime Data).

On complete or failure-censored (Type II) data, (estimated mu - mu) / sigma and estimated sigma / sigma are pivots:
their distribution does not depend on the true mu and sigma, so it can be simulated. Solving each simulated pair
for mu and sigma gives plausible parameter values, and the quantiles of those are confidence bounds.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.fitting.bounds.quantities import Quantity, over_points
from relia_core.fitting.censored_sample import NO_ROWS, Rows, Sample
from relia_core.fitting.parametric.location_scale.likelihood import Likelihood
from relia_core.fitting.parametric.location_scale.newton import climb
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.problem import FitProblem
from relia_core.lifetimes.families.location_scale import LocationScaleModel, Point

DRAWS = 20_000  # simulated samples, which place a 5% tail with a standard error of 0.15 percentage points
SEED = 1  # fixed, so that the same data always give the same bounds
SMALLEST_TAIL = 20 / DRAWS  # a bound needs at least 20 simulated values beyond it
MOST_FAILURES = 1000  # the simulation's time grows in proportion to the number of failures
_ROUNDING = 1e-9  # lets a tail that equals the smallest, apart from rounding, be accepted
_FAILURES_TO_START_AT_TRUTH = (
    10  # with this many, an estimate is near the true values, so its search starts there
)
MOST_FAILURES_UNASKED = 100  # beyond this the likelihood ratio is as good, and quicker
_BATCH = 30_000  # simulated failures fitted at once, so that the arrays stay in the processor's cache


def obstacle(problem: FitProblem, tail: float, asked: bool = True) -> str | None:
    """Why these bounds do not apply, if they do not. The limit on failures is higher if they were `asked` for."""
    if not isinstance(problem, LocationScaleProblem):
        return "they need a location-scale family"
    held, shifted = problem.held, problem.starts_at_first_failure
    if problem.model.standard is None or held.mu is not None or (held.location is None and not shifted):
        return "they need a location-scale family with its scale free, and no estimated guaranteed life"
    if not _observed(problem).is_failure_censored:
        return "they need complete data, or a test of new units that stopped at a failure (Type II censoring)"
    if problem.sample.failures > (MOST_FAILURES if asked else MOST_FAILURES_UNASKED) and not shifted:
        return f"their simulation is limited to {MOST_FAILURES:,} failures"
    if min(tail, 1 - tail) < SMALLEST_TAIL * (1 - _ROUNDING):
        return f"{DRAWS:,} simulated samples cannot place a bound at so extreme a level"
    return None


def interval(
    problem: LocationScaleProblem, quantity: Quantity, at: Array, tail: float
) -> tuple[Array, Array]:
    """The two bounds on the working scale, each of which leaves out the probability `tail`."""
    values = np.sort(over_points(quantity, draws(problem), at).T)
    rank = round(tail * (DRAWS + 1))
    return values[:, rank - 1], values[:, -rank]


def basis(problem: LocationScaleProblem) -> str:
    """A sentence on what these bounds rest on."""
    failures, units = _size(problem)
    stop = f", each censored at failure number {failures:,}" * (failures < units)
    return f"The confidence bounds are simulated (pivotal), from {DRAWS:,} samples of size {units:,}{stop}."


def draws(problem: LocationScaleProblem) -> Point:
    """Plausible values of the parameters, one for each simulated sample."""
    best, (failures, units) = problem.best, _size(problem)
    if problem.starts_at_first_failure:  # the first failure and the time on test after it are independent
        random = np.random.default_rng(SEED)
        mean = np.exp(best.mu) * failures / random.standard_gamma(failures - 1, DRAWS)
        return Point(np.log(mean), 1.0, best.location - mean * random.standard_exponential(DRAWS) / units)
    mu, sigma = _pivots(problem.model, failures, units, problem.held.spread is not None)
    spread = best.spread / sigma
    return Point(best.mu - spread * mu, spread, best.location)


def _observed(problem: LocationScaleProblem) -> Sample:
    return problem.sample.since(problem.held.location) if problem.held.location else problem.sample


def _size(problem: LocationScaleProblem) -> tuple[int, int]:
    sample = _observed(problem)
    return int(sample.failures), int(sample.failures + sample.survivors)


@lru_cache(maxsize=64)
def _pivots(model: LocationScaleModel, failures: int, units: int, known_spread: bool) -> tuple[Array, Array]:
    """The estimates of mu and sigma from simulated samples whose true values are 0 and 1.

    Only the failures are drawn. On the scale of cumulative hazard, the gap before each failure is exponential,
    with a rate equal to the number of units still running.
    """
    model, random = replace(model, logarithmic=False), np.random.default_rng(SEED)
    standard, _ = model.standard_and_sigma(1.0)
    batch, peaks = _BATCH // failures, []
    for done in range(0, DRAWS, batch):
        checkpoint()
        spacings = random.standard_exponential((min(batch, DRAWS - done), failures))
        z = standard.z_at(np.cumsum(spacings / (units - np.arange(failures)), axis=1))
        running = Rows(z[:, -1:], np.array([float(units - failures)])) if units > failures else NO_ROWS
        likelihood = Likelihood(model, Sample(Rows(z, np.ones(failures)), running))
        start = Point(np.zeros(len(z)), 1.0) if failures >= _FAILURES_TO_START_AT_TRUTH else None
        peaks.append(climb(likelihood, spread=1.0 if known_spread else None, start=start))
    return np.concatenate([peak.mu for peak in peaks]), np.concatenate([peak.spread for peak in peaks])
