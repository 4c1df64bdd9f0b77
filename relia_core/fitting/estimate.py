"""`fit`: from life data to a distribution."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from relia_core.budget import checkpoint
from relia_core.data import LifeData
from relia_core.data.reader.messages import Message
from relia_core.errors import ReliaError
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.no_estimate import NoEstimate, Remedy, next_time, no_maximum, places
from relia_core.fitting.nonparametric.kaplan_meier import first_entry, last_truncation
from relia_core.fitting.nonparametric.plotting_positions import plotting_positions
from relia_core.fitting.options import METHODS, POSITIONS, TIES, as_data, choose
from relia_core.fitting.parametric.location_scale.existence import check_start
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.location_scale.rank_regression import RegressionLine, regress
from relia_core.fitting.parametric.models import MODELS, model_named
from relia_core.fitting.parametric.populations import WeibullPopulationsProblem, population_evidence
from relia_core.fitting.parametric.problem import FitProblem
from relia_core.fitting.result import FitResult
from relia_core.formatting import number
from relia_core.lifetimes.families.fit_model import FitModel
from relia_core.lifetimes.families.location_scale import LocationScaleModel, Point
from relia_core.lifetimes.families.weibull_populations import WeibullPopulationsModel

MOST_REMEDIES = 3  # more would make the refusal too long to read
LARGEST_LOG = 700  # exp(700) is close to the largest float
_FAST_PATHS: dict[type[FitModel], type[FitProblem]] = {
    LocationScaleModel: LocationScaleProblem,
    WeibullPopulationsModel: WeibullPopulationsProblem,
}


def fit(
    data: LifeData,
    distribution: str = "weibull",
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    positions: str = "exact",
    ties: str = "each",
) -> FitResult:
    """Estimate a distribution's parameters from life data.

    Maximum likelihood finds the parameters under which the data are most probable. It maximises

        ln L = sum of ln f(t) over the failures + sum of ln R(t) over the right-censored units.

    A left-censored unit adds ln F(t), and a failure between a and b adds ln(F(b) - F(a)). A truncated unit's
    probability is divided by its probability of being in the data. Rank regression instead draws the
    least-squares line through the failures on probability paper.

    Args:
        data: The life data, such as `LifeData.from_times(failures, suspensions)`.
        distribution: A name in `MODELS`, such as `weibull`, `exponential`, `lognormal` or `weibull_mixture`.
            `weibull3` and `exponential2` also estimate a guaranteed life (location).
        method: `mle` for maximum likelihood, or `rrx` or `rry` for rank regression on X or on Y.
        fixed: Parameters that are known and not to be estimated, such as `{"beta": 2}`.
        positions: The plotting positions for rank regression and the probability plot: `exact` (median ranks),
            `benard`, `hazen`, `mean` or `kaplan_meier`.
        ties: `each` plots a point for every tied failure, and `highest` only the one of highest rank.

    Raises:
        NoEstimate: If the data do not determine the parameters. It gives the reason, and fits that do work.

    >>> result = fit(LifeData.from_times([10, 20, 30, 40, 50]), "weibull")
    >>> {name: round(value, 4) for name, value in result.params.items()}
    {'eta': 33.9429, 'beta': 2.2938}

    For the exponential, the estimated mean is the total time on test divided by the number of failures:

    >>> round(fit(LifeData.from_times([10, 20], suspensions=[30, 40]), "exponential").mean, 6)
    50.0
    """
    checkpoint()
    model, method = model_named(distribution), choose(method, METHODS, "method")
    positions, ties = choose(positions, POSITIONS, "plotting position"), choose(ties, TIES, "tie rule")
    data, fixed = as_data(data), model.checked(fixed)
    try:
        return estimate(data, model, method, fixed, positions, ties)
    except NoEstimate as refusal:
        for caution in data.cautions:
            if caution.withholds_verdict:  # no other fit would mean any more
                raise NoEstimate(
                    Message(caution.text, " No distribution can be fitted to the data as they stand.")
                ) from None
        working: list[Remedy] = []
        for remedy in _nearby(data, Remedy("", model.name, method, fixed), refusal):
            if len(working) < MOST_REMEDIES and _works(remedy, data, positions, ties):
                working.append(remedy)
        raise NoEstimate(refusal.reason, refusal.rows, tuple(working)) from None


def estimate(
    data: LifeData, model: FitModel, method: str, fixed: Mapping[str, float], positions: str, ties: str
) -> FitResult:
    """Do the work of `fit` on options that are already checked, without the search for remedies."""
    problem = problem_of(model, data, fixed)
    point, line = (problem.best, None) if method == "mle" else _regression(problem, method, positions, ties)
    if isinstance(problem, LocationScaleProblem):
        if problem.sample.failures and problem.model.logarithmic and not abs(point[0]) < LARGEST_LOG:
            raise NoEstimate(
                f"The {model.title}'s scale comes out near 10 to the power {point[0] / math.log(10):.0f}, past "
                "the range of numbers. The data say almost nothing about it."
            )
    elif model.rule and not fixed and (evidence := population_evidence(problem)) and evidence.statistic <= 0:
        raise no_maximum(model, problem.sample)
    return FitResult(problem, point, method, dict(fixed), positions, ties, line)


def refit(result: FitResult, data: LifeData) -> FitResult:
    """Fit other data in the same way as this result's."""
    return estimate(data, result.model, result.method, result.fixed, result.positions, result.ties)


def problem_of(model: FitModel, data: LifeData, fixed: Mapping[str, float]) -> FitProblem:
    """Set up a fit on the fast path that the model declares, or else on the general path."""
    return _FAST_PATHS.get(type(model), FitProblem)(model, data, Sample.of(data), fixed)


def _regression(problem: FitProblem, method: str, positions: str, ties: str) -> tuple[Point, RegressionLine]:
    """Fit by rank regression, or say why this model or these data do not allow it."""
    if not isinstance(problem, LocationScaleProblem):
        raise NoEstimate(
            f"The {problem.model.title} is not a straight line on any probability paper, "
            "so rank regression cannot fit it."
        )
    model, data, held = problem.model, problem.data, problem.held
    check_start(model, data, problem.sample, held)
    if (entry := first_entry(data)) > (held.location or 0.0):
        raise NoEstimate(
            f"The data are left-truncated (late entry) at age {number(entry)}, "
            "so ranks cannot show what fraction failed earlier."
        )
    if (limit := last_truncation(data)) < math.inf:
        raise NoEstimate(
            f"The data hold only units that failed by age {number(limit)}, so ranks cannot show what fraction of "
            "the population they are."
        )
    with np.errstate(all="ignore"):
        return regress(model, plotting_positions(data, positions, ties), method, held)


def _works(remedy: Remedy, data: LifeData, positions: str, ties: str) -> bool:
    try:
        estimate(
            remedy.applied_to(data), MODELS[remedy.distribution], remedy.method, remedy.fixed, positions, ties
        )
    except ReliaError:
        return False
    return True


def _nearby(data: LifeData, asked: Remedy, refusal: NoEstimate) -> Iterator[Remedy]:
    """Other fits that might work, starting with those most like the one that was asked for."""
    model, rows = MODELS[asked.distribution], refusal.rows
    failed = data.counts["right_censored"] < data.units
    if rows is not None:
        where, soon = places(data, rows), next_time(data)
        yield replace(asked, label=f"Leave out {where}", rows=rows)
        if not data.upper[rows].any() and soon < math.inf:
            label = f"Read {where} as failed before {number(soon)}"
            yield replace(asked, label=label, rows=rows, action="left-censor")
    if asked.method != "mle":
        yield replace(asked, label="Use maximum likelihood", method="mle")
    if asked.fixed:
        yield replace(asked, label="Estimate every parameter", fixed={})
    if model.simpler:
        yield Remedy(f"Fit a single {MODELS[model.simpler].title}", model.simpler)
    if model.name == "weibull_mixture" and failed:
        yield Remedy("Fit a limited failure population, in which only some units can fail", "weibull_lfp")
    if model.shifted:
        plain = MODELS[model.family.name]
        yield replace(
            asked, label=f"Fit the {plain.title} without a guaranteed life", distribution=plain.name
        )
    if model.name == "weibull3":
        yield Remedy("Fit the two-parameter exponential", "exponential2")
    outcome = "" if failed else ", for a lower bound on life"
    if model.name != "exponential":
        yield Remedy(f"Fit the exponential{outcome}", "exponential")
    if "beta" not in asked.fixed:
        label = f"Fix the Weibull shape from experience, such as beta = 2{outcome}"
        yield Remedy(label, "weibull", fixed={"beta": 2.0})
