"""Converting the numbers that are written with a unit, each according to the parameter that it is given to."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from relia_core.errors import ReliaError
from relia_core.lifetimes import FAMILIES
from relia_core.systems.language.slips import COUNTED, mission_as_definition, split_number
from relia_core.systems.language.synonyms import FAMILY_NAMES
from relia_core.systems.language.syntax import (
    Call,
    Definition,
    Directives,
    Measured,
    MissingUnitError,
    ModelError,
    Number,
    Option,
    every_expression,
)
from relia_core.systems.language.units import factor_between, needs_usage, unit_text

_POWERS = {"time": 1, "per time": -1, "": 0}
_OPTION_POWERS = {"start": 1, "mttr": 1, "repair_rate": -1}
_PROBABILITIES = ("reliability", "unreliability", "switch", "dormancy", "common_cause", "p")
_PLAIN = ("k", "crews", "exponent")


def power_of(call: Call, name: str) -> int | None:
    """Say whether a parameter is a time (1), a rate (-1) or neither (0). Give None if there is no such one."""
    if (family := FAMILY_NAMES.get(call.function.text)) is None:
        return 0 if name in (*_PROBABILITIES, *_PLAIN) else _OPTION_POWERS.get(name)
    try:
        return _POWERS[FAMILIES[family].parameter(name).unit]
    except ReliaError:
        return None


def convert_all(definitions: dict[str, Definition], directives: Directives) -> MissingUnitError | None:
    """Put every quantity into the model's unit, and refuse one whose unit does not suit its place.

    If the directives do not say how to convert one, that error is returned and not raised: a single block is
    parsed without its model's directives before it is put into the model.
    """
    unanswered = None
    for quantity in _checked(definitions):
        try:
            convert(quantity, directives)
        except MissingUnitError as question:
            unanswered = unanswered or question
    return unanswered


def convert(quantity: Measured, directives: Directives) -> None:
    """Set a quantity's value to what it is in the model's unit, rounding only once."""
    unit, power, factor, _ = quantity.measure
    if power:
        if directives.unit is None:
            raise MissingUnitError(
                f"{quantity.source} has a unit, but the model does not say which unit to convert it to. "
                f"Add a first line such as: @unit {unit_text(unit)}",
                quantity.span,
                unit,
            )
        if (size := factor_between(unit, directives.unit, directives.usage)) is None:
            raise MissingUnitError(needs_usage(unit, directives.unit), quantity.span, unit, directives.unit)
        factor *= size**power
    if quantity.value == 0 or not math.isfinite(quantity.value):
        return
    sign, digits, exponent = (typed := Decimal(quantity.written)).as_tuple()
    try:
        quantity.value = float(Fraction(typed) * factor)
    except OverflowError:
        quantity.value = math.inf
    if not power:  # every nine of a percentage is kept
        quantity.written = str(Decimal((sign, digits, int(exponent) - 2)))


def _checked(definitions: dict[str, Definition]) -> Iterator[Measured]:
    for definition in definitions.values():
        seen: set[Number] = set()
        for found in every_expression(definition.value):
            if isinstance(found, Call):
                if slip := split_number(found):
                    raise slip
                _check_k(found)
                for option in found.options:
                    if isinstance(option.value, Measured):
                        seen.add(option.value)
                        if (power := power_of(found, option.name.text)) is not None:
                            _check_option(found, option, option.value, power)
                            yield option.value
                seen.update(a for a in found.arguments if isinstance(a, Number) and _is_unnamed(found))
            elif isinstance(found, Measured) and found not in seen:
                if found.measure.power:
                    raise mission_as_definition(definition) or _not_a_block(found, definitions)
                _check_percentage(found)
                yield found


def _is_unnamed(call: Call) -> bool:
    """Say whether a call's plain arguments are parameters that lack their names, which is refused later."""
    return call.function.text in FAMILY_NAMES or not (call.members or call.function.text == "fixed")


def _check_option(call: Call, option: Option, quantity: Measured, power: int) -> None:
    name, given = option.name.text, quantity.measure.power
    if given == power and (power or name in _PROBABILITIES):
        _check_percentage(quantity)
        return
    typed, shown = option.whole_text[option.name.start : option.name.end], quantity.source
    family = FAMILY_NAMES.get(call.function.text)
    if power == 1 and given == -1:
        way = {"exponential": "rate", "repairable": "repair_rate"}.get(family or call.function.text)
        remedy = f"Write {way}={shown}." if way and name != "location" else "Give a time, such as 5000 hours."
        if family == "weibull":
            remedy += f" A constant failure rate is exponential(rate={shown})."
        problem = f"{typed} takes a length of time, but {shown} is a rate. {remedy}"
    elif power == -1 and given == 1:
        way = {"exponential": "mean", "weibull": "eta"}.get(family or "", "mttr")
        rate = f"{quantity.written} per {unit_text(quantity.measure.unit, singular=True)}"
        problem = f"{shown} is a length of time, and not a rate. Write {way}={shown}, or {typed}={rate}."
    elif power == -1:
        problem = f"A rate needs the time in which that fraction fails, as in {typed}={shown} per year."
    elif power == 1:
        problem = f"{typed} takes a length of time, and not a percentage. Give one such as 5000 hours."
    elif family in ("lognormal", "loglogistic") and given:
        problem = (
            f"The {family}'s {name} describes ln t, so it has no unit. mu is the natural logarithm of the median "
            "life in the model's unit, so a median of 5000 is mu=8.517, and sigma is usually from 0.1 to 3."
        )
    elif name == "coefficient" and given:
        problem = (
            "The coefficient's unit depends on beta, so it is not converted. Give it as a plain number for the "
            "model's unit, or give eta with a unit."
        )
    elif name in _PROBABILITIES:
        problem = f"{typed} is a fraction from 0 to 1, so it has no unit. Give one such as 0.05 or 5%."
        if call.function.text == "fixed":
            problem += f" For a block that fails in time, write {_exponential(quantity)}."
    else:
        meaning = f" ({FAMILIES[family].parameter(name).meaning})" if family else ""
        plain = quantity.written if given else f"{float(quantity.written) / 100:g}"  # 150% is 1.5
        problem = f"{typed}{meaning} is a plain number, with no unit. Write {typed}={plain}."
    raise ModelError(problem, quantity.span)


def _check_k(call: Call) -> None:
    if call.function.text in COUNTED and not call.option("k") and call.arguments:
        k = call.arguments[0]
        if isinstance(k, Measured) and not k.measure.power:
            raise ModelError(
                f"{call.function.text} starts with k, which is the number of members that must work, and not a "
                f"percentage. Write it as in {call.function.text}(2, 3 * pump).",
                k.span,
            )


def _check_percentage(quantity: Measured) -> None:
    if not (quantity.measure.power or 0 <= quantity.value <= 100):
        raise ModelError(f"{quantity.source} is not a probability. Give one from 0% to 100%.", quantity.span)


def _not_a_block(quantity: Measured, definitions: dict[str, Definition]) -> ModelError:
    word = quantity.source.removeprefix(quantity.written).strip()
    if word.strip('"') in definitions:
        remedy = f"Put a comma between members, and write copies with a star, as in 2 * {word}."
        return ModelError(f"'{word}' cannot stand straight after a number. {remedy}", quantity.span)
    meaning = "mean life" if quantity.measure.power == 1 else "failure rate"
    return ModelError(
        f"A number on its own is a reliability, which has no unit. For a block with this {meaning}, "
        f"write {_exponential(quantity)}.",
        quantity.span,
    )


def _exponential(quantity: Measured) -> str:
    return f"exponential({'mean' if quantity.measure.power == 1 else 'rate'}={quantity.source})"
