"""The lines that start with @, which give a model's unit, its mission time and any usage rates."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from relia_core.errors import did_you_mean
from relia_core.systems.language.quantities import convert
from relia_core.systems.language.syntax import NUMBER, Directives, Measured, ModelError, Span
from relia_core.systems.language.units import (
    UNNAMED,
    Usage,
    factor_between,
    read_measure,
    unit_named,
    unknown_unit,
)

# A directive's line, without the spaces round it or its comment.
DIRECTIVE = re.compile(r'^[^\S\n]*(?P<line>@(?P<name>\w*)(?:(?:"[^"\n]*"|[^#\n])*[^#\s])?)', re.MULTILINE)
_EXAMPLES = {"unit": "@unit hours", "mission": "@mission 500", "usage": "@usage 120 cycles per day"}
_MOST_USAGE_RATES = 10
_LONGEST_MISSION = 1e100


def directive_lines(text: str) -> Iterator[tuple[str, Span]]:
    """Find each directive in a plain text, as its name in lower case and its span."""
    for found in DIRECTIVE.finditer(text) if "@" in text else ():
        yield found["name"].lower(), Span(*found.span("line"), text)


def read_directives(lines: Sequence[tuple[str, Span]]) -> Directives:
    """Read a model's directives, which may come in any order."""
    single: dict[str, Span] = {}
    usage: list[Usage] = []
    for name, line in lines:
        if name not in _EXAMPLES:
            raise ModelError(
                f"There is no directive '@{name:.30}'.{did_you_mean(name, _EXAMPLES)} "
                f"A model may have lines such as {', '.join(_EXAMPLES.values())}.",
                line,
            )
        if name in single:
            raise ModelError(
                f"@{name} is already given on line {single[name].line}. Remove one of the two.", line
            )
        if name == "usage":
            usage.append(_usage(_value(name, line), usage))
        else:
            single[name] = line
    unit = _unit(_value("unit", single["unit"])) if "unit" in single else None
    directives = Directives(unit, None, tuple(usage), single)
    if "mission" in single:
        return replace(directives, mission=_mission(_value("mission", single["mission"]), directives))
    return directives


def _value(name: str, line: Span) -> Span:
    """Find what follows a directive's name, and any = or : after that."""
    rest = line.text[line.start + len(name) + 1 : line.end].lstrip(" \t=:")
    if not rest:
        raise ModelError(f"@{name} needs a value on its line, as in {_EXAMPLES[name]}.", line)
    return line._replace(start=line.end - len(rest))


def _words(value: Span) -> str:
    return " ".join(value.text[value.start : value.end].split())


def _unit(value: Span) -> str:
    if unit := unit_named(words := _words(value)):
        return unit
    if (rate := read_measure(words[:80])) and rate[0].power == -1:
        raise ModelError("@unit names the unit of life, as in @unit hours. Rates are then per hour.", value)
    raise ModelError(
        f'{unknown_unit(words)} Put a unit of your own, of up to three words, in quotes: @unit "print jobs".',
        value,
    )


def _mission(value: Span, directives: Directives) -> float:
    found = re.fullmatch(rf"({NUMBER}) ?(.*)", _words(value))
    if not found or re.match(r",? ?\d", found[2]):
        raise ModelError(
            "The mission time is one number, with a decimal point and no commas or spaces, and may have a unit. "
            "Write it as in @mission 2500 or @mission 1.5 years.",
            value,
        )
    time = float(found[1])
    if found[2]:
        measure, length = read_measure(found[2][:80]) or (None, 0)
        if measure is None:
            raise ModelError(unknown_unit(found[2]), value)
        if measure.power != 1 or length < len(found[2]):
            raise ModelError("The mission time is one length of time, as in @mission 18 months.", value)
        convert(quantity := Measured(*value, time, found[1], measure), directives)
        time = quantity.value
    if not (time == 0 or 1 / _LONGEST_MISSION <= time <= _LONGEST_MISSION):
        need = "a time of 0 or more" if time < 0 else "0, or a time from 1e-100 to 1e100"
        raise ModelError(f"The mission time is {time:g}. Give {need}.", value)
    return abs(time)


def _usage(value: Span, earlier: list[Usage]) -> Usage:
    found = re.fullmatch(rf"({NUMBER}) ?(.+?) ?((?:/|\bper ).+)", _words(value)[:200], re.IGNORECASE)
    used, per = (read_measure(found[2]), read_measure(found[3])) if found else (None, None)
    if not (
        found
        and used
        and per
        and (used[0].power, used[1], per[0].power, per[1]) == (1, len(found[2]), -1, len(found[3]))
        and 0 < float(found[1]) < math.inf
        and UNNAMED not in (used[0].unit, per[0].unit)
    ):
        raise ModelError(
            f"A usage rate is a number above 0 and two units, as in {_EXAMPLES['usage']} or @usage 15000 km/year.",
            value,
        )
    usage = Usage(Fraction(found[1]) * used[0].size * per[0].size, used[0].unit, per[0].unit)
    if factor_between(usage.unit, usage.per) is not None:
        raise ModelError(
            f"The ratio of {usage.unit} to {usage.per} is fixed, so a usage rate cannot change it. For a system that "
            'runs only part of the time, name its running time in quotes, as in @usage 8 "running hours" per day.',
            value,
        )
    if factor_between(usage.unit, usage.per, earlier) is not None:
        raise ModelError(f"Other usage rates already link {usage.unit} to {usage.per}. Remove one.", value)
    if len(earlier) == _MOST_USAGE_RATES:
        raise ModelError(f"A model may have {_MOST_USAGE_RATES} usage rates. Remove one.", value)
    return usage
