"""Finding a column, such as a stress or a lot, that makes a clear difference to life but is left out of the fit."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relia_core.arrays import Integers
from relia_core.budget import checkpoint
from relia_core.data import Caution, LifeData, Offer
from relia_core.data.stress_columns import propose_transform
from relia_core.errors import ReliaError
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.labels import MOST_LABELS
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.models import WEIBULL
from relia_core.fitting.strata.log_rank import LogRankTest, log_rank_by_code
from relia_core.fitting.strata.ratio_tests import same_scale_test
from relia_core.formatting import number, rounded

CLEAR = 0.002  # the chance, over all the columns together, that one which makes no difference passes the test
SUGGESTIVE = 0.02  # a log-rank p-value below this is followed up by the sharper test that assumes a Weibull
LEAST_HAZARD_RATIO = 1.5  # in a large file, a smaller difference can be certain and still not matter
FEW_FAILURES = 20  # with fewer, the log-rank p-value is too rough to rely on by itself
MOST_VALUES = 12  # a column of numbers with more is a continuous measurement, and is cut into classes
CLASSES = 3


class _Condition(NamedTuple):
    name: str | None  # None for the data's own group column
    codes: Integers  # each row's class, or -1 where the value is missing
    is_continuous: bool


def mixed_conditions(data: LifeData, beside_stresses: bool = False) -> Caution | None:
    """Test each covariate, and the group, for an effect on life. Give the caution for the clearest, if any.

    `beside_stresses` says that the times are an accelerated test's, with the effect of its stresses taken out.
    """
    conditions = list(_conditions(data))
    tests = sorted(
        ((log_rank_by_code(data, one.codes), one) for one in conditions), key=lambda pair: pair[0].p_value
    )
    for test, condition in tests:
        if test.p_value > SUGGESTIVE or not _matters(test):
            continue
        p_value, shapes = _within(data, condition)
        if shapes is None or test.observed.sum() >= FEW_FAILURES:
            p_value = min(p_value, test.p_value)
        if p_value * len(conditions) < CLEAR:
            if beside_stresses:
                return _caution_beside_stresses(condition, test)
            return _caution(condition, test, shapes, _stress_offers(data, condition))
    return None


def _conditions(data: LifeData) -> Iterator[_Condition]:
    columns: dict[str | None, NDArray[Any]] = {} if data.group is None else {None: data.group}
    used = data.count > 0
    for name, values in (*columns.items(), *data.covariates.items()):
        checkpoint()
        known = used & np.isfinite(values) if values.dtype != object else used
        distinct, codes = _coded(values[known])
        continuous = values.dtype != object and (distinct > MOST_VALUES or 2 * distinct > data.units)
        if continuous:
            cuts = np.quantile(values[known], np.arange(1, CLASSES) / CLASSES)
            distinct, codes = _coded(np.searchsorted(cuts, values[known]))
        if 1 < distinct <= min(MOST_LABELS, data.units / 2):
            every = np.full(len(data), -1)
            every[known] = codes
            yield _Condition(name, every, continuous)


def _coded(values: NDArray[Any]) -> tuple[int, Integers]:
    """The number of distinct values, and each value's place among them."""
    if values.dtype == object:
        places: dict[str, int] = {}
        values = np.array([places.setdefault(str(value), len(places)) for value in values.tolist()])
    distinct, codes = np.unique(values, return_inverse=True)
    return distinct.size, codes


def _matters(test: LogRankTest) -> bool:
    """Whether the classes with too many failures have clearly more, for their exposure, than the others."""
    many = test.observed > test.expected
    high, low = (test.observed[side].sum() * test.expected[~side].sum() for side in (many, ~many))
    return bool(high >= LEAST_HAZARD_RATIO * low)


def _within(data: LifeData, condition: _Condition) -> tuple[float, tuple[float, float] | None]:
    """The p-value of one Weibull scale for all the classes, and the shape of the pool and within a class."""

    def weibull(rows: Any) -> LocationScaleProblem:
        part = data.select(rows)
        return LocationScaleProblem(WEIBULL, part, Sample.of(part), {})

    codes = condition.codes
    try:
        pooled = weibull(codes >= 0)
        found = same_scale_test(pooled, [weibull(codes == code) for code in range(codes.max() + 1)])
    except ReliaError:
        return 1.0, None
    return (found[0].p_value, (1 / pooled.best.spread, 1 / found[1])) if found else (1.0, None)


def _stress_offers(data: LifeData, condition: _Condition) -> tuple[Offer, ...]:
    """The offer of an accelerated analysis, for a stress or for a measurement that cannot be split into groups.

    Groups such as "85C" and "105C" are offered by the stress that is constant within each of them.
    """
    name = condition.name
    if name is None or not (condition.is_continuous or _is_stress(data, name)):
        _, firsts, places = np.unique(condition.codes, return_index=True, return_inverse=True)
        within = (
            other
            for other, values in data.covariates.items()
            if np.array_equal(values, values[firsts][places]) and _is_stress(data, other)
        )
        if (name := next(within, None)) is None:
            return ()
    return (Offer(f'Analyse as an accelerated test, with "{name}" as the stress', stress=name),)


def _is_stress(data: LifeData, name: str) -> bool:
    return propose_transform(name, data.covariates[name]).is_stress


def _evidence(condition: _Condition, test: LogRankTest) -> str:
    column = "the group" if condition.name is None else f'"{condition.name}"'
    return f"{column} (log-rank test, p = {number(max(test.p_value, 1e-300), 2)})"


def _caution(
    condition: _Condition, test: LogRankTest, shapes: tuple[float, float] | None, offers: tuple[Offer, ...]
) -> Caution:
    name, classes = condition.name, test.observed.size
    text = f"Life depends clearly on {_evidence(condition, test)}, so one fit to all the units describes none of them."
    if condition.is_continuous:
        return Caution("mixed_conditions", text, offers=offers)
    each = f"each of the {classes} {'groups' if name is None else 'values'}"
    if shapes:
        together, within = map(rounded, shapes)
        text += f" The Weibull shape is {together} for one fit, and {within} once {each} has its own scale."
    label = "Fit each group by itself" if name is None else f'Fit each value of "{name}" by itself'
    split = Offer(label, {} if name is None else {"group": name}, split_by="group")
    return Caution("mixed_conditions", text, offers=(*offers, split))


def _caution_beside_stresses(condition: _Condition, test: LogRankTest) -> Caution:
    text = (
        f"Once the stresses are allowed for, life still depends clearly on {_evidence(condition, test)}. "
        "A fit that leaves it out may get both the shape and the effect of the stresses wrong."
    )
    if (name := condition.name) is None:
        return Caution("mixed_conditions", f"{text} Add its column to the stresses, as a factor.")
    return Caution("mixed_conditions", text, offers=(Offer(f'Add "{name}" to the stresses', stress=name),))
