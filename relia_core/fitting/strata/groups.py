"""A fit for each group, and whether the groups differ."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from relia_core.arrays import Mask
from relia_core.budget import working_on
from relia_core.data import LifeData
from relia_core.fitting.estimate import estimate, fit, problem_of
from relia_core.fitting.labels import rows_by_label
from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.options import as_data
from relia_core.fitting.parametric.models import model_named
from relia_core.fitting.result import FitResult
from relia_core.fitting.strata.log_rank import LogRankTest, log_rank_test
from relia_core.fitting.strata.ratio_tests import RatioTest, same_distribution_test, same_shape_test
from relia_core.formatting import number

SIGNIFICANT = 0.05  # the conventional p-value at which a hypothesis is rejected
_DECISIVE = 0.01  # one test alone settles the matter only at this p-value, since two tests are two chances
_FEW_FAILURES = 5  # with fewer in a group, chi-square is a poor approximation to the statistics' distribution
_MOST_LISTED = 8  # groups whose failures are listed in a note; more would make it too long to read
_LEAST_P_VALUE = 1e-300  # shown in place of a p-value that has underflowed to 0


@dataclass(frozen=True, eq=False)
class GroupFits:
    """A fitted distribution for each group, with tests of whether the groups differ.

    Attributes:
        fits: The fits, by the group's label.
        refused: The reason why each of the other groups has no estimate.
        test: The likelihood-ratio test that all the groups have the same distribution, or None.
        shape_test: The test that the fitted groups have the same shape, each with its own scale, or None.
        sentence: The conclusion.
        notes: Cautions, such as that a group has few failures.
        log_rank: The log-rank test that all the groups have the same life, or None if they cannot be compared.

    >>> groups = fit_groups(LifeData([1, 3, 40, 60], [1, 3, 40, 60], group=list("aabb")), "exponential")
    >>> {label: round(result.mean, 6) for label, result in groups.fits.items()}, groups.test.degrees
    ({'a': 2.0, 'b': 50.0}, 1)
    """

    fits: dict[str, FitResult]
    refused: dict[str, NoEstimate]
    test: RatioTest | None
    shape_test: RatioTest | None
    sentence: str
    notes: tuple[str, ...]
    log_rank: LogRankTest | None = None


@working_on("fitting each group", "Choose a column with fewer groups")
def fit_groups(
    data: LifeData,
    distribution: str = "weibull",
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    positions: str = "exact",
    ties: str = "each",
) -> GroupFits:
    """Fit a distribution to each group, and test whether the groups differ.

    There are two tests, and a group that has no failures or no estimate counts in both. The log-rank test assumes
    no distribution. The likelihood-ratio statistic is 2 (the sum of the groups' ln L - ln L of one fit to them
    all), by maximum likelihood whatever the method of the fits.

    Args:
        data: Life data with a `group` for each row.
        distribution, method, fixed, positions, ties: As in `fit`. They apply to every group.

    >>> data = LifeData([1, 2, 3, 40, 50, 60], [1, 2, 3, 40, 50, 60], group=list("aaabbb"))
    >>> fit_groups(data, "exponential").test.p_value < 0.01
    True
    """
    groups, fits, refused = rows_by_label(as_data(data).group, data.count > 0, "group"), {}, {}
    options = distribution, method, fixed, positions, ties
    for label, rows in groups.items():
        try:
            fits[label] = _fit_group(data, rows, options)
        except NoEstimate as refusal:
            refused[label] = refusal
    if len(groups) < 2:
        return GroupFits(fits, refused, None, None, "A comparison needs at least two groups.", ())
    model = model_named(distribution)
    held, log_rank = model.checked(fixed), log_rank_test(data)
    problems = [
        fits[label].problem if label in fits else problem_of(model, data.select(rows), held)
        for label, rows in groups.items()
    ]
    test, notes = None, []
    try:
        if problems[0].estimated and log_rank.observed.any():
            pooled = estimate(data, model, "mle", held, positions, ties).problem
            test = same_distribution_test(pooled, problems)
    except NoEstimate as refusal:
        notes.append(
            f"There is no likelihood-ratio test, which needs one fit to all the groups. {refusal.reason}"
        )
    if log_rank.degrees and len(groups) <= _MOST_LISTED and data.right_truncation is None:
        counts = zip(groups, log_rank.observed, log_rank.expected, strict=True)
        listed = "; ".join(f"{label}: {seen:,.0f} ({expected:,.1f})" for label, seen, expected in counts)
        notes.append(f"The failures, with the number expected if the groups do not differ, are {listed}.")
    if refused and log_rank.degrees:
        notes.append("A group that has no estimate of its own still counts in the comparison.")
    if test and (model.simpler or model.shifted):
        notes.append(f"For a {model.title} the likelihood-ratio p-value is only a rough guide.")
    if 0 < log_rank.expected.min() < _FEW_FAILURES:
        notes.append("With so few failures in a group, the p-values are approximate.")
    compared = log_rank if log_rank.degrees else None
    sentence = _sentence({"log-rank": compared, "likelihood-ratio": test}, bool(log_rank.observed.any()))
    return GroupFits(fits, refused, test, same_shape_test(problems), sentence, tuple(notes), compared)


def _sentence(tests: Mapping[str, LogRankTest | RatioTest | None], any_failed: bool) -> str:
    """The conclusion from whichever of the tests could be done."""
    p_values = {name: max(test.p_value, _LEAST_P_VALUE) for name, test in tests.items() if test}
    if not p_values:
        reason = "no failure shows which of them lasts longer" if any_failed else "no unit has failed"
        return f"The groups cannot be compared, because {reason}."
    if max(p_values.values()) <= SIGNIFICANT or min(p_values.values()) <= _DECISIVE:
        found = "The groups differ by more than chance can explain"
    elif min(p_values.values()) <= SIGNIFICANT:
        found = "The groups may differ, but the evidence is weak"
    else:
        found = "The data do not show that the groups differ"
    return f"{found} ({'; '.join(f'{name} test, p = {number(p, 2)}' for name, p in p_values.items())})."


def _fit_group(data: LifeData, rows: Mask, options: tuple[Any, ...]) -> FitResult:
    try:
        return fit(data.select(rows), *options)
    except NoEstimate:
        # Fit again with the other rows kept at a count of 0, so that the refusal numbers rows as the whole data do.
        return fit(data.replace(count=data.count * rows), *options)
