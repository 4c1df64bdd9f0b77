"""Reasons to doubt the fit of an accelerated test, and notes on what to keep in mind about it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from relia_core.data import Caution, Offer
from relia_core.data.reader.results import in_sentence
from relia_core.data.stress_columns import propose_transform, stated_scale
from relia_core.errors import ReliaError
from relia_core.fitting.accelerated.existence import null_space, standardised
from relia_core.fitting.accelerated.transforms import TRANSFORMS
from relia_core.fitting.diagnostics.goodness_of_fit import REJECTED, Goodness, quick_test
from relia_core.fitting.diagnostics.rounding import is_rounded
from relia_core.fitting.estimate import estimate
from relia_core.fitting.explain.mixed_conditions import mixed_conditions
from relia_core.fitting.explain.outliers import find_outliers
from relia_core.fitting.explain.poor_fit import NEGLIGIBLE
from relia_core.fitting.no_estimate import places
from relia_core.fitting.notes import FEW_FAILURES
from relia_core.fitting.result import FitResult
from relia_core.formatting import counted, number, rounded

if TYPE_CHECKING:
    from relia_core.fitting.accelerated.result import AcceleratedFit

_ZERO_CELSIUS = -TRANSFORMS["arrhenius"].floor  # whole degrees above this are kelvin, converted from °C
_CLEAR = 1.645  # standard errors: an effect within this many of 0 has a 90% interval that includes 0
_FAILURES_FOR_A_COEFFICIENT = 5  # with fewer for each, the estimates are rough
_CONSEQUENCES = {
    "Common shape": "Different shapes suggest that another failure mode takes over at some level, and then no one "
    "acceleration factor holds. Look for a level whose points have another slope, and fit without it.",
    "Life-stress relationship": "So life at the use level may be far from its estimate. Try another transform, or "
    "leave out a level so severe that it brings in another failure mode.",
    "Constant hazard": "So the exponential's B-lives and its bounds may mislead.",
}


def cautions_on(test: AcceleratedFit) -> tuple[Caution, ...]:
    """Give `AcceleratedFit.cautions`. A cause is named in place of the poor fit that it explains."""
    found = test.data.cautions
    if any(caution.withholds_verdict for caution in found):
        return found
    if mixed := _other_conditions(test):
        return (mixed, *found)
    if outlier := _outlier(test):
        caution, without = outlier
        if not _poor_fit(without):
            return (caution, *found)
        found = (caution, *found)
    return (*filter(None, [_poor_fit(test, offers=True)]), *found)


def residual_fit(test: AcceleratedFit) -> FitResult | None:
    """The same distribution fitted to the lives once all are scaled to one stress. It has the test's own sigma."""
    try:
        return estimate(
            test.problem.scaled_to(test.problem.regression.origin), test.model, "mle", {}, "exact", "each"
        )
    except ReliaError:
        return None


def distribution_test(test: AcceleratedFit) -> Goodness | None:
    """Test the distribution on the residuals. None if there are too few, or if the times are coarsely rounded."""
    if (
        any(is_rounded(level.problem.sample) for level in test.levels)
        or (pooled := residual_fit(test)) is None
    ):
        return None
    return quick_test(pooled.problem)


def against_distribution(test: AcceleratedFit) -> str:
    """The evidence on which the residuals reject the distribution; nothing if they do not."""
    if (found := test.distribution_test) is None:
        return ""
    area = found.anderson_darling
    if (area.p_value or 1.0) > REJECTED or area.value <= NEGLIGIBLE * test.problem.failures:
        return ""
    least = (area.p_value or 1.0) <= 1 / found.simulations
    return f"Anderson-Darling test, p {'< 0.001' if least else f'= {number(area.p_value or 1.0, 2)}'}"


def _poor_fit(test: AcceleratedFit, offers: bool = False) -> Caution | None:
    texts = [
        f"{check.sentence} {_CONSEQUENCES[check.title]}" for check in test.assumption_tests if check.rejects
    ]
    if not texts and (evidence := against_distribution(test)):
        texts = [
            f"The residuals do not follow the {test.model.title} ({evidence}), so its estimates may mislead."
        ]
    if not texts:
        return None
    others = [other for other in test.comparison.fits if other.name != test.name] if offers else []
    better = [
        Offer(f"Fit a {one.model.title}", distribution=one.name) for one in others if not _poor_fit(one)
    ]
    return Caution("poor_fit", " ".join(texts), offers=tuple(better))


def _other_conditions(test: AcceleratedFit) -> Caution | None:
    """Test the columns that are left over for an effect on the residuals.

    A column that only names the levels again says nothing that the test of the stress law does not.
    """
    data = test.data
    left = {name: values for name, values in data.covariates.items() if name not in test.problem.transforms}
    others = {name: values for name, values in left.items() if _varies_within_levels(test, values)}
    group = data.group if data.group is not None and _varies_within_levels(test, data.group) else None
    if not others and group is None:
        return None
    scaled = test.problem.scaled_to(test.problem.regression.origin)
    return mixed_conditions(scaled.replace(covariates=others, group=group), beside_stresses=True)


def _outlier(test: AcceleratedFit) -> tuple[Caution, AcceleratedFit] | None:
    """The caution on rows whose residuals stand far from the rest, and the fit without them."""
    if (pooled := residual_fit(test)) is None or (found := find_outliers(pooled)) is None:
        return None
    data, rows = test.data, found.rows
    try:
        without = test.refit(data=data.select(~np.isin(np.arange(len(data)), rows)))
    except ReliaError:
        return None
    time = (data.lower if data.right_censored[rows[0]] else data.upper)[rows[0]]
    changes = [
        f"the {term.title[0].lower()}{term.title[1:]} is {rounded(term.sign * without.coefficients[place])} "
        f"in place of {rounded(term.sign * test.coefficients[place])}"
        for place, term in enumerate(test.terms[:1], 1)
        if len(without.terms) == len(test.terms)
    ]
    if spread := test.model.spread:
        after, before = (rounded(float(spread.outward(one.sigma))) for one in (without, test))
        changes.append(
            f"{'sigma' if spread.name == 'sigma' else 'the shape'} is {after} in place of {before}"
        )
    text = (
        f"The time {number(time)} ({places(data, rows)}) stands far from the rest, once the stresses are allowed "
        f"for. Without {'it' if rows.size == 1 else 'them'}, {', and '.join(changes) or 'the answer changes'}. "
        "Check the time and the stress for a typing error, and keep any row that is right."
    )
    differs = test.trend().pattern != without.trend().pattern
    return replace(found.caution, text=text, withholds_verdict=differs), without


def scale_doubts(test: AcceleratedFit) -> Iterator[str]:
    """A sentence on each temperature whose header or cells point to another scale than its transform."""
    for stress in test.stresses:
        stated = stated_scale(stress.name, stress.written_unit)
        if not stated and np.allclose((stress.values - _ZERO_CELSIUS + 0.5) % 1, 0.5):
            stated = "K"
        if stated and stress.transform.unit not in ("", stated):
            yield (
                f"{stress.quoted} seems to be in {stated}, but it is taken to be in {stress.transform.unit}. "
                "If that is wrong, so is every result: choose the transform for the right scale."
            )


def _changed_together(test: AcceleratedFit) -> Iterator[str]:
    """A sentence on each stress that was left out, and that changed only with the levels of those in the fit."""
    heated = any(stress.transform.unit for stress in test.stresses)
    for name, values in test.data.covariates.items():
        if (
            name in test.problem.transforms
            or _varies_within_levels(test, values)
            or (values == values[0]).all()
        ):
            continue
        proposed = propose_transform(name, values)
        if proposed.is_stress and not (heated and TRANSFORMS[proposed.transform].unit):
            yield (
                f"{in_sentence(name)} also changed from level to level, but is not in the fit. Any effect of it is "
                "credited to the stresses that are, so the life at the use level may be far off."
            )


def _varies_within_levels(test: AcceleratedFit, values: np.ndarray) -> bool:
    return not test.levels or any((values[one.rows] != values[one.rows[0]]).any() for one in test.levels)


def notes_on(test: AcceleratedFit) -> Iterator[str]:
    """The sentences of `AcceleratedFit.notes`, the most important first."""
    problem, times = test.problem, test.problem.times
    yield from scale_doubts(test)
    yield from _changed_together(test)
    errors = np.sqrt(np.diag(test.covariance))
    for place, term in enumerate(test.terms, 1):
        effect = term.sign * test.coefficients[place] / errors[place]
        if term.stress.labels:
            continue
        if abs(effect) < _CLEAR:
            yield f"The data do not clearly show that {term.stress.quoted} affects life: its effect could be 0."
        elif effect < 0 and term.stress.transform.effect != "coefficient":
            yield f"Life gets longer as {term.stress.quoted} rises, which is not how a stress acts. Check the column."
    if null_space(standardised(problem.columns, times.failing)[:, times.failing]).size:
        yield (
            "The levels with failures are too few to separate the stresses, so some effects rest only on how long "
            "the survivors ran. Do not extrapolate from this fit."
        )
    if problem.failures < max(FEW_FAILURES, _FAILURES_FOR_A_COEFFICIENT * len(test.coefficients)):
        bias = ", and maximum likelihood tends to understate how much lives vary" if test.model.spread else ""
        yield f"With {counted(problem.failures, 'failure')} the estimates are rough{bias}. Rely on the bounds."
    yield from (check.sentence for check in test.assumption_tests if check.is_borderline)
    if test.levels and test.stress_law_test is None and not all(stress.labels for stress in test.stresses):
        yield (
            "The levels with failures are only just enough to fit the life-stress relationship, so the data cannot "
            "test it. Choose it from the physics of the failure."
        )
    if test.data.mode is not None and len(set(test.data.mode[times.failing])) > 1:
        yield (
            "The failures have more than one mode, and each mode may be accelerated differently. This fit gives them "
            "all one relationship. To fit one mode, treat the failures by the others as censored."
        )
    if times.limit is not None:
        yield (
            "The fit allows for right truncation. How many units are missing from the data is inferred from the "
            f"{test.model.title}'s form alone."
        )
