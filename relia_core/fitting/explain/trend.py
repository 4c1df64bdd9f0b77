"""Whether the hazard rate rises or falls, if the fit is taken at its word. `verdict` checks the fit first."""

from dataclasses import dataclass
from typing import Literal

from relia_core.data import LifeData
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.estimate import estimate
from relia_core.fitting.no_estimate import NoEstimate, failed_before_next_time
from relia_core.fitting.notes import on_populations
from relia_core.fitting.parametric.models import WEIBULL
from relia_core.fitting.parametric.populations import population_evidence
from relia_core.fitting.result import FitResult
from relia_core.formatting import counted, number, percent, rounded
from relia_core.lifetimes import Weibull

# An interval for the shape that contains 1 rules out a strong trend only if it lies within these values.
NEAR_ONE = (0.6, 1.6)


@dataclass(frozen=True)
class Verdict:
    """What the data say about how the hazard rate changes with age.

    Attributes:
        pattern: `wear-out` if it rises, `early failures` (infant mortality) if it falls, and `random` if plenty
            of data show no trend. Otherwise `too few failures`, `assumed` for a fixed shape, or `withheld` where
            a caution undermines it or the units may form two populations.
        sentence: The conclusion and its reason.
        shape: The confidence interval for the Weibull shape that it rests on, if there is one.

    >>> from relia_core import fit
    >>> from relia_core.fitting import verdict
    >>> verdict(fit(LifeData.from_times([42, 91, 137]), fixed={"beta": 2})).sentence
    'The shape is fixed at 2, which assumes wear-out.'
    """

    pattern: Literal["wear-out", "random", "early failures", "too few failures", "assumed", "withheld"]
    sentence: str
    shape: Bounds | None = None


def trend(result: FitResult, level: float = 0.9, kind: str = "auto") -> Verdict:
    """Read the trend from the confidence interval for a Weibull shape. The arguments are those of `verdict`."""
    failures = result.problem.sample.failures
    if not failures:
        return Verdict(
            "too few failures", "No unit has failed, so the data cannot say how the hazard rate changes."
        )
    if (evidence := population_evidence(result.problem)) and not evidence.supported:
        return Verdict("withheld", on_populations(result.problem))
    if result.model.simpler and result.params["p"] < 1:
        return Verdict("withheld", _on_populations(result))
    own = result.model.family is Weibull
    if own and "beta" in result.fixed:
        beta = result.fixed["beta"]
        meaning = "wear-out" if beta > 1 else "infant mortality" if beta < 1 else "a constant hazard rate"
        return Verdict("assumed", f"The shape is fixed at {number(beta)}, which assumes {meaning}.")
    try:
        shape = weibull_behind(result).bounds("beta", level=level, kind=kind if own else "auto")
    except NoEstimate:
        shape = None
    return from_shape(shape, own, failures)


def from_shape(shape: Bounds | None, own: bool, failures: float) -> Verdict:
    """Put an interval for a Weibull shape, if there is one, into words. `own` says that the fit is that Weibull."""
    if shape is None:
        sentence = "The data show too little of when units fail to say how the hazard rate changes."
        return Verdict("too few failures", sentence)
    subject = "the shape" if own else "a Weibull fit's shape"
    ends = f"{rounded(shape.lower)} to {rounded(shape.upper)}"
    interval = f"{percent(shape.level)} confidence interval for {subject}, {ends},"
    if shape.lower > 1:
        return Verdict(
            "wear-out", f"Wear-out: the hazard rate rises with age. The {interval} lies above 1.", shape
        )
    if shape.upper < 1:
        sentence = (
            f"Infant mortality (early failures): the hazard rate falls with age. The {interval} lies below 1."
        )
        return Verdict("early failures", sentence, shape)
    if NEAR_ONE[0] < shape.lower and shape.upper < NEAR_ONE[1]:
        sentence = (
            f"No trend shown: the {interval} includes 1. That is consistent with a constant hazard rate "
            "(useful life), but does not prove it."
        )
        return Verdict("random", sentence, shape)
    sentence = (
        f"Too few failures to say whether age matters: with {counted(failures, 'failure')}, "
        f"the {interval} is wide and includes 1."
    )
    return Verdict("too few failures", sentence, shape)


def weibull_behind(result: FitResult) -> FitResult:
    """The Weibull fit that the trend is read from: the fit itself, or else one to the same data.

    A guaranteed life is kept only if it was fixed. An estimated one lies so close to the first failure that this
    failure would look like infant mortality.
    """
    if result.model.family is Weibull:
        return result
    return result.problem.memory.get(
        "weibull", lambda: shape_fit(result.data, result.fixed.get("location", 0.0))
    )


def shape_fit(data: LifeData, start: float = 0.0) -> FitResult:
    """Fit a Weibull to the ages beyond `start`. A failure at `start` counts as one before the next time on record."""
    at_start = (data.upper == start) & (data.count > 0)
    data = failed_before_next_time(data, at_start, start) if at_start.any() else data
    return estimate(data, WEIBULL, "mle", {"location": start} if start else {}, "exact", "each")


def _on_populations(result: FitResult) -> str:
    """The hazard rate of a mixed population rises and falls, so each population is described by itself."""
    params = result.params
    if "eta" in params:
        return (
            f"No single pattern describes all the units: the fit says that {percent(params['p'])} of them can fail, "
            f"with a shape of {rounded(params['beta'])}, and that the rest never do."
        )
    first, second = (
        f"a characteristic life of {rounded(params[f'eta{i}'])} and a shape of {rounded(params[f'beta{i}'])}"
        for i in (1, 2)
    )
    return f"No single pattern describes all the units: {percent(params['p'])} have {first}, and the rest {second}."
