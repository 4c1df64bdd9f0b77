"""Cautions about values that are allowed, but that are far more likely to be slips than facts."""

import math
from collections.abc import Callable, Iterator

from relia_core.errors import ReliaError
from relia_core.formatting import number, percent
from relia_core.lifetimes import Family
from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.systems.language.functions import lifetime_of
from relia_core.systems.language.slips import comma_pairs
from relia_core.systems.language.synonyms import FAMILY_NAMES
from relia_core.systems.language.syntax import (
    Call,
    Expression,
    Measured,
    Name,
    Notice,
    Number,
    ParsedModel,
    every_expression,
)
from relia_core.systems.language.units import factor_between
from relia_core.systems.structure import Structure

_LARGEST_MU = 30  # exp(30) is 1e13, more than any count of seconds or cycles that a part survives
_LONGEST_YEARS = 1e5  # for a median life, when the unit is known
_LARGEST_SIGMA = 6  # the B10 and B90 lives then differ by a factor of millions
_USUAL_SHAPES = (0.1, 50)
_SWAPPED_SHAPE = 20  # a shape past this is suspect if the scale would make a usual shape
_LARGEST_RATE = 50  # per unit, when the unit is unknown or long
_SHORT_UNITS = ("milliseconds", "seconds", "minutes", "hours", "km", "miles", "cycles")
_SHORTEST_MEAN = 1e-3
_FEWEST_FIT = 1e-3
_LEAST_RELIABILITY = 2e-3
_LEAST_SWITCH = 0.1
_MOST_COMMON_CAUSE = 0.5
_LONG_UNITS, _LONG_REPAIR = ("days", "weeks", "months", "years"), 0.25  # as a fraction of the mean life
_NOTICEABLE = 0.05  # the relative difference between two readings of a value that is worth a word
_WORN_OUT = 20  # a cumulative hazard that leaves a reliability of 2e-9

_Check = Callable[[ParsedModel, Call], Iterator[Notice]]


def implausible_values(structure: Structure) -> list[Notice]:
    """Collect the cautions about a model's values, in no particular order."""
    found: list[Notice] = []
    model, is_repaired = structure.model, False
    for definition in model.definitions.values():
        if isinstance(definition.value, Number):
            found += _tiny_reliability(definition.value)
        for call in every_expression(definition.value):
            if isinstance(call, Call):
                function = FAMILY_NAMES.get(call.function.text, call.function.text)
                is_repaired |= function == "repairable"
                found += _CHECKS.get(function, _group)(model, call)
    return found if is_repaired else [*found, *_long_mission(structure)]


def _given(call: Call, name: str) -> Number | None:
    option = call.option(name)
    return option.value if option and isinstance(option.value, Number) else None


def _typed(model: ParsedModel, call: Call, name: str) -> str:
    option = call.option(name)
    assert option
    return " ".join(model.source(option.span).split())[:60]


def _time(model: ParsedModel, value: float) -> str:
    return f"{number(value, 4)} {model.unit or ''}".strip()


def _tiny_reliability(value: Number) -> Iterator[Notice]:
    if 0 < value.value < _LEAST_RELIABILITY:
        typed = value.whole_text[value.start : value.end][:30]
        yield Notice(
            f"{typed} is read as a reliability, so this block almost never works. If it is the probability of "
            f"failure, write fixed(unreliability={typed}); if it is a failure rate, exponential(rate={value.value:g}).",
            value.span,
        )


def _log_family(model: ParsedModel, call: Call) -> Iterator[Notice]:
    mu, sigma = _given(call, "mu"), _given(call, "sigma")
    years = factor_between("years", model.unit) if model.unit else None
    if mu and mu.value > min(_LARGEST_MU, math.log(_LONGEST_YEARS * years) if years else math.inf):
        yield Notice(
            f"mu is the natural logarithm of the median life, so mu={mu.value:g} gives a median of about "
            f"1e{mu.value / math.log(10):.0f}. For a median life of {_time(model, mu.value)}, "
            f"write mu={math.log(mu.value):.4g}.",
            mu.span,
        )
    if sigma and sigma.value > _LARGEST_SIGMA:
        yield Notice(
            f"sigma measures the spread of ln t, and is usually from 0.1 to 3, but here it is {sigma.value:g}. "
            "Check that it is not the standard deviation of the life itself.",
            sigma.span,
        )


def _weibull(model: ParsedModel, call: Call) -> Iterator[Notice]:
    lowest, highest = _USUAL_SHAPES
    for suffix in ("1", "2") if call.function.text == "weibull_mixture" else ("",):
        eta, beta = _given(call, f"eta{suffix}"), _given(call, f"beta{suffix}")
        if beta is None:
            continue
        could_be_shape = type(eta) is Number and lowest <= eta.value <= 10
        if not lowest <= beta.value <= (_SWAPPED_SHAPE if could_be_shape else highest):
            remedy = "Check the value."
            if eta and could_be_shape and beta.value > 1:
                remedy = (
                    f"If the two are swapped, write eta{suffix}={beta.written}, beta{suffix}={eta.written}."
                )
            yield Notice(
                f"A Weibull's shape is usually from 0.5 to 10, but here it is {beta.value:g}. {remedy}",
                beta.span,
            )
    yield from _rate_or_mean(model, call)


def _rate_or_mean(model: ParsedModel, call: Call) -> Iterator[Notice]:
    rate, mean = _given(call, "rate"), _given(call, "mean")
    if isinstance(rate, Measured):
        yield from _rate_with_unit(rate)
    elif rate and rate.value > (1 if model.unit in _SHORT_UNITS else _LARGEST_RATE):
        yield Notice(
            f"{_typed(model, call, 'rate')} gives a life of only about {_time(model, 1 / rate.value)}. If that "
            f"number is a mean life (MTBF), write mean={rate.written}. If it is in FIT or failures per million "
            f"hours, say so, as in rate={rate.written} FIT.",
            rate.span,
        )
    if type(mean) is Number and mean.value < _SHORTEST_MEAN:
        yield Notice(
            f"{_typed(model, call, 'mean')} is a very short mean life. If that number is a failure rate, "
            f"write rate={mean.written}.",
            mean.span,
        )


def _rate_with_unit(rate: Measured) -> Iterator[Notice]:
    typed = float(rate.written)
    if rate.measure.per_cent and 2 * _NOTICEABLE < typed / 100 < 1:
        yield Notice(
            f"{rate.source} is read as a hazard rate, at which {percent(-math.expm1(-typed / 100))} of units "
            f"fail in that time. If {rate.written}% of them fail, write {-100 * math.log1p(-typed / 100):.4g}%.",
            rate.span,
        )
    elif rate.measure.size <= 1e-6 and typed < _FEWEST_FIT / (1 if rate.measure.size < 1e-6 else 10):
        yield Notice(
            f"{rate.source} is far below the failure rate of any real part. If {rate.written} is already the "
            f"rate itself, write it as in rate={rate.written} per hour.",
            rate.span,
        )


def _repairable(model: ParsedModel, call: Call) -> Iterator[Notice]:
    given = _given(call, "mttr") or _given(call, "repair_rate")
    life: Expression | None = call.arguments[0] if call.arguments else None
    while isinstance(life, Name):
        life = model.definitions[life.text].value
    if not (given and given.value > 0 and isinstance(life, Call) and life.function.text in FAMILY_NAMES):
        return
    mttr = given.value if call.option("mttr") else 1 / given.value
    lifetime, mean = lifetime_of(life), life.option("mean")
    if isinstance(lifetime, Family) and mttr > lifetime.mean > 0:
        yield Notice(
            f"A repair takes {_time(model, mttr)} on average, which is longer than the mean life of "
            f"{_time(model, lifetime.mean)}, so this block is down most of the time. Check the units of the two, "
            "and that they are not swapped.",
            given.span,
        )
    elif (
        model.unit in _LONG_UNITS
        and call.option("mttr")
        and not isinstance(given, Measured)
        and isinstance(lifetime, Family)
        and mttr > _LONG_REPAIR * lifetime.mean > 0
    ):
        yield Notice(
            f"A repair takes {_time(model, mttr)} on average, against a mean life of {_time(model, lifetime.mean)}. "
            f"If the repair time is in hours, write mttr={model.source(given.span)} hours.",
            given.span,
        )
    elif mean and model.source(mean.name.span).lower() == "mtbf" and mttr > _NOTICEABLE * lifetime.mean:
        yield Notice(
            "The MTBF is read as the running time between failures, which leaves out the repair. If yours "
            f"includes the repair, write mttf={lifetime.mean - mttr:.6g}; if not, writing mttf says so.",
            mean.span,
        )


def _group(model: ParsedModel, call: Call) -> Iterator[Notice]:
    for left, right, _ in comma_pairs(call):
        if left.written == "0":
            yield Notice(
                f"0,{right.written} is read as two members, with reliabilities of 0 and {right.value:g}. "
                f"For one member, use a decimal point: 0.{right.written}.",
                left.span,
            )
    if not call.options:
        return
    if (switch := _given(call, "switch")) and 0 < switch.value < _LEAST_SWITCH:
        yield Notice(
            f"switch is the probability that a changeover works, so at {switch.value:g} it nearly always fails. "
            f"If that is its probability of failing, write switch={1 - switch.value:.12g}.",
            switch.span,
        )
    if (common := _given(call, "common_cause")) and _MOST_COMMON_CAUSE < common.value < 1:
        yield Notice(
            f"{_typed(model, call, 'common_cause')} means that most failures strike every copy at once. "
            "The beta factor is usually from 1% to 20%.",
            common.span,
        )


def _long_mission(structure: Structure) -> Iterator[Notice]:
    model = structure.model
    if not model.mission:
        return
    lives = {block.lifetime for block in structure.blocks}
    ageing = [life for life in lives if life and not isinstance(life, Fixed)]
    # Spares that run one after another share the mission between them.
    turns = math.prod(len(part.members) for part in structure.parts.values() if part.kind == "standby")
    share = model.mission / min(turns, len(structure.blocks))
    try:
        if ageing and all(life.cumulative_hazard(share) > _WORN_OUT for life in ageing):
            longest = max(float(life.median) for life in ageing)
            yield Notice(
                f"The mission time of {_time(model, model.mission)} is far beyond the life of every block: the "
                f"longest median life is {_time(model, longest)}. Check that they are in the same unit.",
                model.directives.spans["mission"],
            )
    except ReliaError:  # a hazard formula may not reach so far, and the results will say so
        return


_CHECKS: dict[str, _Check] = {
    "exponential": _rate_or_mean,
    "repairable": _repairable,
    **dict.fromkeys(("lognormal", "loglogistic"), _log_family),
    **dict.fromkeys(("weibull", "weibull_lfp", "weibull_mixture"), _weibull),
}
