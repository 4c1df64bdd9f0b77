"""Anderson-Darling and Kolmogorov-Smirnov tests of fit.

Tables do not apply when parameters are estimated or units suspended. So where every failure time is known,
samples are drawn from the fit, censored as the data were, and refitted (Davison and Hinkley, Bootstrap Methods
and their Application). All other data, and the automatic check of every fit, use `residual_process`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint, working_on
from relia_core.errors import ReliaError
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.diagnostics.bootstrap import Drawn, resampler
from relia_core.fitting.diagnostics.residual_process import residual_distances
from relia_core.fitting.diagnostics.rounding import is_rounded, unrounded
from relia_core.fitting.estimate import estimate
from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.nonparametric.kaplan_meier import counted_sample, first_entry, last_time, risk_sets
from relia_core.fitting.options import Progress, as_random, as_whole
from relia_core.fitting.parametric.problem import FitProblem
from relia_core.fitting.result import FitResult
from relia_core.formatting import number

# With n simulations a p-value is a multiple of 1 / (n + 1), so each of these is one less than a round number.
FEWEST_SIMULATIONS, MOST_SIMULATIONS = 99, 9999
_USUAL_SIMULATIONS, _SLOW_FIT_SIMULATIONS = 999, 199
MOST_WORK = 20_000_000  # simulations times rows simulated, which limits the wait for large data
SIGNIFICANT = 0.05  # the conventional p-value at which a hypothesis is rejected
REJECTED = 0.025  # stricter, for withholding a verdict, since every fit is tested without being asked
_QUICK_DRAWS = 1999
_SPARE_FAILURES = (
    2  # beyond one for each parameter; with fewer, the residuals say nothing of their own variance
)
UNTESTABLE = "The fit cannot be tested: the data have too few failures, or too few distinct times, to disagree with it."
_FEW_FAILURES = 20  # with fewer, the tests seldom reject even a wrong distribution
_ROUNDING = 1e-9  # statistics that differ by less than this fraction count as equal


@dataclass(frozen=True)
class Statistic:
    """A test statistic and its p-value, which is None if nothing was simulated."""

    value: float
    p_value: float | None


@dataclass(frozen=True)
class Goodness:
    """The results of two goodness-of-fit tests. A small p-value is evidence against the distribution.

    Attributes:
        anderson_darling: The `value` and `p_value` of A², which gives most weight to the tails.
        kolmogorov_smirnov: The `value` and `p_value` of D, the largest gap between the empirical and fitted CDFs.
        simulations: The number of simulated samples behind the p-values.
        sentence: The conclusion.
        notes: Remarks, such as that the times were taken as rounded.

    >>> from relia_core import LifeData, fit
    >>> tests = goodness_of_fit(fit(LifeData.from_times([82, 91, 97, 104, 110, 123]), "exponential"), 99)
    >>> tests.simulations, tests.anderson_darling.p_value < 0.05
    (99, True)
    """

    anderson_darling: Statistic
    kolmogorov_smirnov: Statistic
    simulations: int
    sentence: str
    notes: tuple[str, ...]


def goodness_of_fit(
    result: FitResult, simulations: int | None = None, seed: int = 1, progress: Progress | None = None
) -> Goodness:
    """Test whether the data could have come from the fitted distribution.

    The p-value is (1 + k) / (1 + n) if k of n simulated samples fit at least as badly as the data do.

    Args:
        result: A fit to data of any kind. Rounded, interval-censored or right-truncated failures are tested
            against the maximum-likelihood fit, by the multiplier bootstrap.
        simulations: The number of samples to simulate; 0 gives the statistics alone. The default is 999, or 199
            for the slower fits: the gamma, the three-parameter Weibull and the models of two populations.
        seed: The seed of the random numbers.
        progress: A function that is called with the fraction of the work done.

    On complete data the statistics are the textbook's, where F is the fitted CDF at the ordered failure times:

    >>> from relia_core import LifeData, fit
    >>> times, n, i = [10, 20, 35, 40, 70], 5, np.arange(1, 6)
    >>> result = fit(LifeData.from_times(times))
    >>> tests, F = goodness_of_fit(result, simulations=0), result.unreliability(times)
    >>> a_squared = -n - sum((2 * i - 1) * (np.log(F) + np.log(1 - F[::-1]))) / n
    >>> math.isclose(tests.anderson_darling.value, a_squared)
    True
    >>> math.isclose(tests.kolmogorov_smirnov.value, max(*(i / n - F), *(F - (i - 1) / n)))
    True
    """
    sample = result.problem.sample
    if not sample.failures:
        raise ReliaError("No unit has failed, so there is nothing to test the fit against.")
    if not has_exact_times(sample):
        draws = (
            _QUICK_DRAWS
            if simulations is None
            else as_whole(simulations, "The number of simulations", 0, MOST_SIMULATIONS)
        )
        if (found := _residual_test(result.problem, draws, as_random(seed))) is None:
            raise ReliaError(UNTESTABLE)
        return found
    if simulations is None:
        simulations = (
            _SLOW_FIT_SIMULATIONS
            if result.name in ("gamma", "weibull3") or result.model.simpler
            else _USUAL_SIMULATIONS
        )
    asked = as_whole(simulations, "The number of simulations", 0, MOST_SIMULATIONS)
    allowed = int(MOST_WORK // (sample.failures + sample.right_censored.time.size))
    runs = min(asked, allowed) if allowed >= min(asked, FEWEST_SIMULATIONS) else 0
    observed = distances(result)
    simulated = (
        _simulate(result, resampler(result, as_random(seed)), runs, progress) if runs else np.empty((0, 2))
    )
    notes = []
    if runs < asked:
        notes.append(f"The work limit allows {runs:,} simulations of data this large.")
    if len(simulated) < runs:
        notes.append(f"{runs - len(simulated):,} simulated samples had no estimate and were left out.")
    if not result.distribution.cumulative_hazard(sample.first_failure):
        notes.append("Anderson-Darling starts after the failures whose fitted unreliability is 0.")
    return _goodness(result.problem, observed, simulated, notes)


def quick_test(problem: FitProblem) -> Goodness | None:
    """The test behind every verdict. It takes milliseconds, and gives None for data that cannot be tested."""
    return problem.memory.get("quick test", lambda: _residual_test(problem, _QUICK_DRAWS, as_random(1)))


def has_exact_times(sample: Sample) -> bool:
    """Whether the textbook statistics apply: no failure time is rounded, censored or right-truncated."""
    return sample.is_exact and not sample.is_right_truncated and not is_rounded(sample)


def checked_problem(problem: FitProblem) -> FitProblem:
    """The fit that is tested: this one, or the same with its rounded times read as intervals."""
    if not is_rounded(problem.sample):
        return problem
    return problem.memory.get("unrounded", lambda: unrounded(problem)) or problem


def _residual_test(problem: FitProblem, draws: int, random: np.random.Generator) -> Goodness | None:
    tested = checked_problem(problem)
    too_few = problem.sample.failures < len(problem.estimated) + _SPARE_FAILURES
    if too_few or (tested is problem and is_rounded(problem.sample)):
        return None
    try:
        found = residual_distances(tested, draws, random)
    except ReliaError:  # the likelihood has no rounded peak
        return None
    rounded = ["Many failure times are tied, so they are taken as rounded, and each stands for an interval."]
    return found and _goodness(problem, *found, [] if tested is problem else rounded)


def _goodness(problem: FitProblem, observed: Array, simulated: Array, notes: list[str]) -> Goodness:
    beyond = (1 + (simulated >= observed * (1 - _ROUNDING)).sum(axis=0)) / (1 + len(simulated))
    area, gap = (
        Statistic(float(d), float(p) if len(simulated) else None)
        for d, p in zip(observed, beyond, strict=True)
    )
    return Goodness(area, gap, len(simulated), _sentence(problem, area, gap), tuple(notes))


def distances(result: FitResult) -> Array:
    """A² = n times the integral of (Fn - F)² / (F (1 - F)) dF, and D = max |Fn - F|, over the ages watched.

    Fn is the Kaplan-Meier estimate, so on complete data these are the usual statistics.
    """
    data, life = result.data, result.distribution
    time, failed, at_risk = risk_sets(counted_sample(data))
    seen = np.append(0.0, 1 - np.cumprod(1 - failed / at_risk))
    hazard = life.cumulative_hazard(np.append(time, last_time(data) if seen[-1] < 1 else math.inf))
    entry = first_entry(data)
    hazard = np.append(0.0, hazard - (life.cumulative_hazard(entry) if entry else 0.0))
    fitted = -np.expm1(-hazard)
    largest = max(np.abs(seen - fitted[:-1]).max(), np.abs(seen - fitted[1:]).max())
    with np.errstate(all="ignore"):
        early = np.where(fitted[:-1] > 0, seen**2 * np.diff(np.log(fitted)), 0.0)
        late = np.where(seen < 1, (1 - seen) ** 2 * np.diff(hazard), 0.0)
    pieces = np.where((fitted[:-1] > 0) | (seen == 0), early + late - np.diff(fitted), 0.0)
    return np.array([data.units * pieces.sum(), largest])


@working_on("simulating and refitting samples", "Fit a simpler distribution")
def _simulate(result: FitResult, draw: Callable[[], Drawn], runs: int, progress: Progress | None) -> Array:
    """The two statistics of each simulated sample, measured against that sample's own fit."""
    found = []
    for run in range(1, runs + 1):
        checkpoint()
        data, shift = draw()
        fixed = {name: value + shift * (name == "mu") for name, value in result.fixed.items()}
        try:
            refit = estimate(data, result.model, result.method, fixed, result.positions, result.ties)
            if refit.problem.sample.failures:
                found.append(distances(refit))
        except NoEstimate:
            pass  # the data had an estimate, so they are compared with the samples that have one
        if progress and (run % max(runs // 50, 1) == 0 or run == runs):
            progress(run / runs)
    return np.reshape(found, (-1, 2))


def _sentence(problem: FitProblem, area: Statistic, gap: Statistic) -> str:
    title = problem.model.title
    if area.p_value is None or gap.p_value is None:
        return "Smaller statistics mean a closer fit. Without simulation there are no p-values."
    evidence = (
        f"Anderson-Darling p = {number(area.p_value, 2)}, Kolmogorov-Smirnov p = {number(gap.p_value, 2)}"
    )
    if REJECTED < area.p_value <= SIGNIFICANT:
        return f"The data depart from the {title}, though the evidence is borderline ({evidence}). Look at the plot."
    if area.p_value <= SIGNIFICANT:
        return f"The data depart from the {title} by more than chance can explain ({evidence})."
    if gap.p_value <= SIGNIFICANT:
        return f"The {title} fits overall but misses in one place ({evidence}). Look at the plot."
    few = problem.sample.failures < _FEW_FAILURES
    caution = "with so few failures, most distributions would pass" if few else "that does not prove it right"
    return f"The data are consistent with the {title} ({evidence}), though {caution}."
