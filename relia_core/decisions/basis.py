"""The lifetime that a decision rests on, and what must be said when it comes from a fit."""

from typing import TypeGuard

from relia_core.errors import ReliaError
from relia_core.fitting import FitResult
from relia_core.fitting.accelerated import AcceleratedFit, LifeAtStress
from relia_core.fitting.nonparametric.kaplan_meier import last_time
from relia_core.fitting.options import as_lifetime
from relia_core.formatting import number, percent, rounded
from relia_core.lifetimes import Lifetime

FAR = 1.5  # an age that passes the oldest in the data by this factor is an extrapolation worth a warning
_NOTICEABLE = 1e-3  # the least probability of a negative life that is worth a note
_DOUBTS = {
    "poor_fit": "the data reject the fitted distribution",
    "mixed_conditions": "the units ran under conditions that make a clear difference to their lives",
    "repair_history": "the rows look like repairs of the same machines, not separate lives",
    "not_life_data": "the rows do not look like lives",
    "outlier": "an outlier changes the fit",
    "failures_only": "the file seems to leave out the units that have not failed",
    "tied_at_end": "the units at the last time may be survivors that were read as failures",
}


Estimated = FitResult | LifeAtStress  # the lifetimes that were estimated from data


def has_error(life: object) -> TypeGuard[Estimated]:
    """Whether a lifetime has estimated parameters, and so confidence bounds."""
    return isinstance(life, LifeAtStress) or (isinstance(life, FitResult) and bool(life.estimated))


def lifetime_of(life: object, level: float) -> Lifetime:
    """The distribution behind a fit, or the lifetime itself.

    A fit with no failures has no estimate, so its lower confidence bound on life stands in, at this level.
    """
    if isinstance(life, FitResult) and not life.has_estimate:
        name = life.estimated[0]
        is_rate = life.params[name] == 0
        bound = life.bounds(name, level=level, sides="upper" if is_rate else "lower")
        return life.model.build({**life.params, name: bound.upper if is_rate else bound.lower})
    if isinstance(life, AcceleratedFit):
        raise ReliaError(
            "An accelerated test has a different life at each stress. Give the life at the use level, "
            "such as test.at(celsius=40)."
        )
    return life.distribution if isinstance(life, Estimated) else as_lifetime(life)


def in_service(life: Lifetime) -> Lifetime:
    """The life of a unit that is put into service: one that allows negative times is taken to have reached 0."""
    if life.reliability(0.0) == 0:
        raise ReliaError("Every unit has failed by time 0 under this lifetime. Give one that can survive.")
    return life.given_survival(0.0) if life.support[0] < 0 else life


def notes_on_basis(life: object, level: float) -> list[str]:
    """Say if a decision rests on a doubtful fit, on a bound in place of an estimate, or on a life cut off at 0."""
    notes, lifetime = doubts(life), lifetime_of(life, level)
    if isinstance(life, FitResult) and not life.has_estimate:
        notes.append(
            f"No unit has failed, so this uses the {percent(level)} lower confidence bound on life, "
            f"a mean of {rounded(lifetime.mean)}. The true life may be far longer."
        )
    if lifetime.support[0] < 0 and (negative := lifetime.unreliability(0.0)) > _NOTICEABLE:
        notes.append(
            f"This distribution gives {percent(negative)} of the units a negative life. They are left out, "
            "but a distribution that starts at 0 would suit better."
        )
    return notes


def doubts(life: object) -> list[str]:
    """One sentence on the cautions that a fit is under, if there are any."""
    reasons = [
        _DOUBTS.get(caution.code, "the fit is under a caution") for caution in getattr(life, "cautions", ())
    ]
    if not reasons:
        return []
    return [
        f"Do not rely on this until the fit's caution is settled: {', and '.join(dict.fromkeys(reasons))}."
    ]


def beyond_the_data(life: object, age: float, subject: str, factor: float = FAR) -> list[str]:
    """Warn if a use level lies outside the stresses tested, or if an age passes the oldest in the data by a factor.

    The second warning starts with `subject`.
    """
    if not isinstance(life, Estimated):
        return []
    accelerated, last = isinstance(life, LifeAtStress), last_time(life.data)
    said = (
        [life.extrapolation.sentence] if isinstance(life, LifeAtStress) and life.extrapolation.outside else []
    )
    if age > factor * last > 0:
        oldest = f"{rounded(last)} at the use level" if accelerated else number(last)
        said.append(
            f"{subject} {rounded(age)}, which is {number(age / last, 3)} times the greatest age in the data, "
            f"{oldest}. The answer assumes that the {life.model.title} still holds there, "
            "and that no new failure mode appears."
        )
    return said
