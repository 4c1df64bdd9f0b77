"""Whether an accelerated test has an estimate, decided from the data before any search.

Without truncation the log-likelihood is concave. So it lacks a peak only if the stresses are collinear, if some
change of the coefficients makes no row less likely (separation), or if sigma runs off to 0 or to infinity.
"""

import math
from collections.abc import Sequence

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.budget import checkpoint
from relia_core.data import LifeData
from relia_core.fitting.accelerated.likelihood import LogTimes
from relia_core.fitting.accelerated.open_slope import NoFiniteSlope, OpenSlope
from relia_core.fitting.accelerated.stresses import Stress, describe
from relia_core.fitting.no_estimate import NoEstimate, failed_by, failure_too_early, no_failures, places
from relia_core.lifetimes.families.location_scale import LocationScaleModel

_COLLINEAR = 1e-7  # columns of unit spread whose combination has less spread than this count as dependent
_MOST_CONSTRAINTS = 2000  # of a linear programme at first; any that its answer breaks are then added


def check_estimable(
    model: LocationScaleModel, data: LifeData, times: LogTimes, stresses: Sequence[Stress], columns: Array
) -> None:
    """Refuse data whose likelihood has no peak, and say which stress or row is the cause."""
    used = times.units > 0
    if (early := (failed_by(data) == 0) & (data.count > 0)).any():
        raise failure_too_early(model, data, early, 0.0)
    if not times.failing.any():
        raise no_failures(
            model, " Nor can the effect of a stress: run the test for longer, or at a higher stress."
        )
    for stress in stresses:
        _check_levels(stress, data, times)
    owners = [stress for stress in stresses for _ in range(max(len(stress.labels) - 1, 1))]
    x = standardised(columns, used)
    timed = times.failing & times.surviving
    if (loose := null_space(x[:, timed])).size:
        if (dependent := null_space(x[:, used])).size:
            raise _confounded(_involved(owners, dependent))
        if (direction := _separation(x, times, loose)) is not None:
            raise _separated(
                model, data, times, stresses, columns, _involved(owners, direction[:, None]), direction @ x
            )
    for stress in stresses:
        if np.ptp(stress.values[times.failing]) == 0:
            raise NoFiniteSlope(
                f"{_one_failing_level(stress, data, times)} Units outlived them at both lower and higher values, which "
                "no life-stress relationship explains. Check the column, and test until a second level has failures."
            )
    if model.spread and _fits_exactly(x, times):
        raise NoEstimate(
            "The life-stress relationship can pass exactly through every failure, with no unit outliving it. "
            f"Nothing shows how much lives vary, so the {model.title} likelihood has no maximum. "
            "Add more failures or inspections at each level, or fit the exponential."
        )


def no_peak(model: LocationScaleModel, times: LogTimes) -> NoEstimate:
    """The refusal of data that passed the checks, but on which the search found no peak."""
    if times.is_truncated:
        return NoEstimate(
            f"These truncated data say too little about the units that are missing from them: the {model.title} "
            "likelihood keeps rising, or stays level, as the parameters run off to extremes. If you know how many "
            "units were on test, list them all in place of the truncation."
        )
    if not (times.failing & times.surviving).any():
        return NoEstimate(
            "Each unit was checked once, and at a given stress the older ones were no more often found failed. "
            f"The data do not show failures growing with age, so the {model.title} has no estimate. "
            "Check units at more than one age at each level, or fit the exponential."
        )
    return NoEstimate(
        f"The data do not determine the parameters: the {model.title} likelihood stays level as they run off to "
        "extremes. Add failures at more levels, or leave out a stress."
    )


def standardised(columns: Array, used: Mask) -> Array:
    """The intercept's column, and the others with mean 0 and range 1."""
    seen = columns if used.all() else columns[:, used]
    spread = np.ptp(seen, axis=1)[:, None]
    return np.vstack(
        [np.ones(used.size), (columns - seen.mean(axis=1)[:, None]) / np.where(spread > 0, spread, 1)]
    )


def null_space(x: Array) -> Array:
    """The combinations of the rows of x that are 0 throughout, as columns."""
    if not x.shape[1]:
        return np.eye(len(x))
    sizes, axes = np.linalg.eigh(x @ x.T / x.shape[1])
    return np.asarray(axes[:, sizes < _COLLINEAR**2])


def _check_levels(stress: Stress, data: LifeData, times: LogTimes) -> None:
    values = stress.values[times.units > 0]
    if np.ptp(stress.columns(np.array([values.min(), values.max()])), axis=1).sum() == 0:
        raise NoEstimate(
            f"{stress.quoted} has only one level, {stress.describe(stress.setting(values[0]))}, from "
            f"{data.place(int((times.units > 0).argmax()))} on, so the data cannot show how life depends on it. "
            "Add units tested at another level, or fit these without that stress."
        )
    for code, label in enumerate(stress.labels):
        if not (times.failing & (rows := stress.values == code)).any():
            rows = np.flatnonzero(rows & (data.count > 0))
            raise NoFiniteSlope(
                f"No unit failed at {stress.describe(label)} ({places(data, rows)}), so life there could be "
                f"arbitrarily long, and the factor {stress.quoted} has no finite coefficient. Leave those rows out, "
                "or merge that level with another.",
                rows,
            )


def _involved(owners: list[Stress], combinations: Array) -> list[Stress]:
    size = np.abs(combinations[1:]).max(axis=1)
    return list(
        dict.fromkeys(owner for owner, part in zip(owners, size, strict=True) if part > 1e-5 * size.max())
    )


def _names(stresses: list[Stress]) -> str:
    *others, last = (stress.quoted for stress in stresses)
    return f"{', '.join(others)} and {last}" if others else last


def _confounded(stresses: list[Stress]) -> NoEstimate:
    return NoEstimate(
        f"The stresses {_names(stresses)} are confounded: they were changed together, so the data cannot tell their "
        "effects apart. Leave one of them out, or add a level at which only one of them changes."
    )


def _separation(x: Array, times: LogTimes, loose: Array) -> Array | None:
    """A change of the coefficients, among the `loose` ones that move no timed failure, that makes no row less likely.

    It must lengthen the life of every right-censored row and shorten that of every left-censored one.
    """
    running, found = times.surviving & ~times.failing, times.failing & ~times.surviving
    gains = np.hstack([x[:, running], -x[:, found]]).T @ loose
    if not gains.size:
        return None
    best = _programme(-gains.mean(axis=0), -gains, np.zeros(len(gains)), (-1, 1))
    return loose @ best if best is not None and (gains @ best).max() > 1e-6 else None


def _fits_exactly(x: Array, times: LogTimes) -> bool:
    """Whether some coefficients put every row's mu between its two ends, so that sigma can shrink to 0."""
    exact = (times.lower == times.upper) & (times.units > 0)
    if exact.sum() > len(x):
        seen, y = x[:, exact], times.lower[exact] - times.lower[exact].mean()
        b = np.linalg.lstsq(seen @ seen.T, seen @ y, rcond=None)[0]
        if np.abs(y - b @ seen).max() > _COLLINEAR:
            return False
    limits = np.append(-times.lower[times.surviving], times.upper[times.failing])
    rows = np.hstack([-x[:, times.surviving], x[:, times.failing]]).T
    return _programme(np.zeros(len(x)), rows, limits, (-math.inf, math.inf)) is not None


def _programme(cost: Array, rows: Array, limits: Array, bounds: tuple[float, float]) -> Array | None:
    """Minimise cost'v subject to rows v <= limits; None if no v meets them. Long tables are taken in by degrees."""
    from scipy.optimize import linprog

    taken = np.zeros(len(rows), dtype=bool)
    taken[:: 1 + len(rows) // _MOST_CONSTRAINTS] = True
    while (found := linprog(cost, rows[taken], limits[taken], bounds=bounds)).success:
        checkpoint()
        excess = np.where(taken, 0.0, rows @ found.x - limits)
        if excess.max() <= _COLLINEAR:
            return np.asarray(found.x)
        worst = np.argsort(-excess)[:_MOST_CONSTRAINTS]
        taken[worst] = True
    return None


def _one_failing_level(stress: Stress, data: LifeData, times: LogTimes) -> str:
    rows = np.flatnonzero(times.failing)
    level = stress.describe(stress.setting(stress.values[rows[0]]))
    return f"Units failed at only one level of {stress.quoted}, {level} ({places(data, rows)})."


def _separated(
    model: LocationScaleModel,
    data: LifeData,
    times: LogTimes,
    stresses: Sequence[Stress],
    columns: Array,
    involved: list[Stress],
    shift: Array,
) -> NoEstimate:
    """The refusal of separated data. `shift` is the change in each row's mu along which the likelihood keeps rising."""
    rows = np.flatnonzero((np.abs(shift) > 1e-6) & (times.units > 0))
    if not times.surviving.any():
        return NoEstimate(
            "No unit is known to have survived for any time, so life could be arbitrarily short. "
            "Add a failure time, or a unit seen working."
        )
    alone = involved[0] if len(involved) == 1 and not involved[0].labels else None
    if alone and np.ptp(alone.values[times.failing]) == 0:
        fact, remedy = _one_failing_level(alone, data, times), "Test until a second level has failures."
    else:
        first = {stress.name: stress.setting(stress.values[rows[0]]) for stress in stresses}
        outcome = "every unit had failed when first checked" if shift[rows[0]] < 0 else "no unit failed"
        fact = (
            f"At {describe(stresses, first)} ({data.place(int(rows[0]))}) {outcome}, and the levels with timed "
            f"failures are too few to show the effect of {_names(involved or list(stresses))}."
        )
        remedy = "Add timed failures at another level" + (
            ", or leave out a stress." if len(stresses) > 1 else "."
        )
    text = (
        f"{fact} The likelihood keeps rising as the relationship gets steeper, so there is no finite slope."
    )
    slope = OpenSlope.of(model, times, stresses, columns, alone, shift) if alone else None
    return NoFiniteSlope(
        " ".join(filter(None, [text, slope.sentence() if slope else "", remedy])), rows, slope=slope
    )
