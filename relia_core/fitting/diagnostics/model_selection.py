"""Fitting every candidate, and ranking them by AICc (Burnham and Anderson, 2002)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from relia_core.budget import working_on
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting.diagnostics.answer_range import AnswerRange, answer_of
from relia_core.fitting.estimate import estimate
from relia_core.fitting.no_estimate import NoEstimate, failed_before_next_time
from relia_core.fitting.options import Progress, as_data
from relia_core.fitting.parametric.models import model_named
from relia_core.fitting.parametric.populations import population_evidence
from relia_core.fitting.result import FitResult
from relia_core.formatting import counted, number
from relia_core.lifetimes.families.fit_model import FitModel

USUAL_CANDIDATES = (
    "weibull",
    "weibull3",
    "exponential",
    "exponential2",
    "lognormal",
    "normal",
    "loglogistic",
    "gamma",
)
CLOSE = (
    4.0  # in AICc: the true family is this near the leader about 19 times in 20, but within 2 far less often
)
SHIFT_MARGIN = (
    6.0  # by which a guaranteed life must lead; chance alone gives that about one time in a hundred
)
_FEW_FAILURES = 5  # with fewer, a lead in AICc says little, since AICc counts units and not failures


@dataclass(frozen=True, eq=False)
class Candidate:
    """One distribution's entry in a ranking.

    Attributes:
        result: Its fit, which has the `aicc`, `bic` and `log_likelihood`.
        delta: Its AICc minus that of the first candidate. Less than 4 is too little to rule it out.
        note: A caution about its place in the ranking, if there is one.

    >>> first, second = rank_fits(LifeData.from_times([82, 91, 97, 104, 123]), ["exponential", "normal"]).candidates
    >>> first.result.name, first.delta, second.delta > 2
    ('normal', 0.0, True)
    """

    result: FitResult
    delta: float
    note: str = ""


@dataclass(frozen=True, eq=False)
class Ranking:
    """Candidate distributions in order of AICc.

    Attributes:
        candidates: The distributions that could be fitted, with the best first.
        refused: The reason why each of the others has no estimate, by name.
        close: The names of the best, and of those that the data cannot tell from it.
        sentence: The conclusion.

    >>> sorted(rank_fits(LifeData.from_times([82, 91, 97, 104, 123]), ["exponential", "normal", "lognormal"]).close)
    ['lognormal', 'normal']
    """

    candidates: tuple[Candidate, ...]
    refused: dict[str, str]
    close: tuple[str, ...]
    sentence: str

    @property
    def best(self) -> FitResult | None:
        """The fit that ranks first, or None if no candidate could be fitted."""
        return self.candidates[0].result if self.candidates else None

    def answer_range(
        self, quantity: str, at: float | None = None, age: float | None = None
    ) -> AnswerRange | None:
        """Find one answer under each of the `close` candidates. The result is None if none could be fitted.

        Confidence bounds take the distribution as known, so this doubt comes on top of them.

        Args:
            quantity: `mean`, `quantile`, `reliability`, `unreliability` or `cumulative_hazard`.
            at, age: As in `FitResult.bounds`.

        >>> ranking = rank_fits(LifeData.from_times([12, 35, 61, 150, 220] * 2), ["exponential", "lognormal"])
        >>> b1 = ranking.answer_range("quantile", at=0.01)
        >>> b1.lowest, round(b1.answers["exponential"], 3), b1.is_wide
        ('exponential', 0.961, True)
        """
        answers = {}
        for life in (one.result for one in self.candidates if one.result.name in self.close):
            spent = age is not None and life.cumulative_hazard(age) == math.inf
            if not spent:  # no unit reaches the age, so there is no answer
                answer = answer_of(life.distribution, quantity, at, age)
                answers[life.name] = max(answer, 0.0)  # a normal distribution's B-life can be negative
        return AnswerRange(quantity.lower(), answers) if answers else None


@working_on("fitting each distribution", "Compare fewer distributions")
def rank_fits(
    data: LifeData, distributions: Sequence[str] = USUAL_CANDIDATES, progress: Progress | None = None
) -> Ranking:
    """Fit several distributions by maximum likelihood, and rank them by AICc, lowest first.

    AICc = 2k - 2 ln L + 2k(k + 1) / (n - k - 1), for k estimated parameters and n units. It favours a guaranteed
    life or a second population too readily, so such a model ranks first only if it passes a further test.

    Args:
        data: The life data.
        distributions: The candidates' names, as in `fit`. One that has no estimate is listed with the reason.
        progress: A function that is called with the fraction of the work done.

    >>> rank_fits(LifeData.from_times([12, 35, 61, 150, 220, 410, 9, 88, 300, 47])).best.name
    'exponential'
    """
    data, results, refused = as_data(data), [], {}
    names = [distributions] if isinstance(distributions, str) else distributions
    models = list({model.name: model for model in map(model_named, names)}.values())
    for done, model in enumerate(models, 1):
        try:
            result = _fit(data, model)
            _ = result.distribution  # a bound without an estimate cannot be ranked
            results.append(result)
        except ReliaError as refusal:
            refused[model.name] = str(refusal)
        if progress:
            progress(done / len(models))
    if not results:
        return Ranking((), refused, (), "No candidate can be fitted to these data.")
    results.sort(key=lambda result: (result.aicc, len(result.estimated), result.aic))
    plain = next(
        (result for result in results if not (result.model.shifted or result.model.simpler)), results[0]
    )
    doubted = [result for result in results[: results.index(plain)] if not _lead_is_supported(result, plain)]
    leader = next(result for result in results if result not in doubted)
    results.sort(key=lambda result: result is not leader)
    candidates = tuple(Candidate(r, _gap(r, leader), _note(r, r in doubted)) for r in results)
    close = [c.result for c in candidates if c.delta < CLOSE]
    missing = f" {len(refused)} of the {len(models)} candidates could not be fitted." if refused else ""
    return Ranking(
        candidates, refused, tuple(result.name for result in close), _sentence(candidates, close) + missing
    )


def _fit(data: LifeData, model: FitModel) -> FitResult:
    return estimate(data, model, "mle", {}, "exact", "each")


def _gap(result: FitResult, leader: FitResult) -> float:
    return result.aicc - leader.aicc if leader.aicc < math.inf else 0.0


def _lead_is_supported(result: FitResult, plain: FitResult) -> bool:
    """Whether a model with a guaranteed life or two populations should rank above the best model with neither."""
    if evidence := population_evidence(result.problem):
        return evidence.supported
    return _guaranteed_life_is_supported(result, plain)


def _guaranteed_life_is_supported(shifted: FitResult, plain: FitResult) -> bool:
    """Whether the data support a guaranteed life.

    It gains likelihood merely by lying close to the first failure, especially if several failures are tied there.
    So it must lead clearly, and still do so when those failures are known only to precede the next time on record.
    """
    if _gap(plain, shifted) <= SHIFT_MARGIN:
        return False
    data, first = shifted.data, shifted.problem.sample.first_failure
    try:
        blurred = failed_before_next_time(data, data.failed & (data.upper == first), first)
        return _gap(_fit(blurred, plain.model), _fit(blurred, shifted.model)) > SHIFT_MARGIN
    except NoEstimate:
        return False


def _note(result: FitResult, doubted: bool) -> str:
    if doubted and result.model.simpler:
        return "It is not ranked first, because a second population can improve the fit this much by chance."
    if doubted:
        return "It is not ranked first, because a guaranteed life near the first failure can gain this much by chance."
    if result.aicc == math.inf:
        return "There are too few units to calculate AICc with this many parameters."
    return (
        "The guaranteed life is held at 0." if result.model.shifted and not result.params["location"] else ""
    )


def _sentence(candidates: tuple[Candidate, ...], close: list[FitResult]) -> str:
    leader = candidates[0].result
    title, failures = leader.model.title, leader.problem.sample.failures
    if len(candidates) == 1:
        return f"Only the {title} can be fitted, so there is nothing to compare it with."
    if len(close) > 1:
        *others, last = (result.model.title for result in close)
        return (
            f"The data cannot tell the {', '.join(others)} and {last} apart. "
            "Choose from what you know of the failure mechanism, and compare their answers at the ages that matter."
        )
    if failures < _FEW_FAILURES or candidates[1].delta == math.inf:
        return f"The {title} ranks first, but {counted(failures, 'failure')} cannot tell distributions apart."
    return (
        f"The {title} ranks first, {number(candidates[1].delta, 3)} ahead of the {candidates[1].result.model.title} "
        "in AICc. The best of these may still fit badly: check the plot."
    )
