"""Rewriting a model's text to state its unit and mission time, or to convert it into another unit."""

import math
import re
from collections.abc import Iterator

from relia_core.errors import ReliaError
from relia_core.lifetimes import FAMILIES
from relia_core.systems.language.directives import directive_lines, read_directives
from relia_core.systems.language.parser import parse_model
from relia_core.systems.language.quantities import power_of
from relia_core.systems.language.synonyms import FAMILY_NAMES
from relia_core.systems.language.syntax import (
    Call,
    Directives,
    Measured,
    ModelError,
    Name,
    Number,
    ParsedModel,
    Span,
    every_expression,
    plain_text,
)
from relia_core.systems.language.units import checked_factor, unit_named, unit_text

# Before there was a directive for it, Relia's example models gave their unit in a comment such as this.
_UNIT_COMMENT = re.compile(
    r"#(?:.*?\.)? *Times are in (?P<unit>(?P<word>time units|[^\W\d]+)(?: of [\d.]+ days)?)"
)


def declared(text: str) -> Directives:
    r"""Read the directives of a text that may have mistakes elsewhere. Faulty directives count as absent.

    >>> declared("@unit days\n@mission 2 weeks\nsystem = series(").mission
    14.0
    """
    lines = list(directive_lines(plain_text(text))) if "@" in text else []
    for wanted in (lines, [line for line in lines if line[0] != "mission"]):
        try:
            return read_directives(wanted)
        except ModelError:
            continue
    return Directives()


def unit_in_comment(text: str) -> str | None:
    """Find the unit that a comment such as "Times are in years" names. It is a hint, and changes no result."""
    found = _UNIT_COMMENT.search(text[:2000])
    return unit_named(found["word"]) if found else None


def with_unit(text: str, unit: str) -> str:
    r"""State a model's unit, in its `@unit` line and in any comment that names it. Nothing is converted.

    >>> with_unit("system = exponential(mean=50)", "days")
    '@unit days\nsystem = exponential(mean=50)'
    """
    if (said := unit_in_comment(text)) and said != unit and (found := _UNIT_COMMENT.search(text)):
        text = text[: found.start("unit")] + unit + text[found.end("unit") :]
    return text if declared(text).unit == unit else _with_line(text, "unit", unit_text(unit))


def with_mission(text: str, time: float) -> str:
    r"""State a model's mission time. A line that already gives this time is left as it was written.

    >>> with_mission("@unit days\n@mission 2 weeks  # a voyage\nsystem = 0.9", 30)
    '@unit days\n@mission 30  # a voyage\nsystem = 0.9'
    """
    if declared(text).mission == time:
        return text
    return _with_line(text, "mission", repr(float(time)).removesuffix(".0"))


def with_usage(text: str, amount: float, unit: str, per: str) -> str:
    r"""Add a usage rate to a model.

    >>> with_usage("@unit hours\nsystem = 0.9", 120, "cycles", "days")
    '@unit hours\n@usage 120 cycles per day\nsystem = 0.9'
    """
    return _with_line(text, "usage", f"{amount:.15g} {unit_text(unit)} per {unit_text(per, singular=True)}")


def in_unit(text: str, unit: str, new_unit: str) -> str:
    r"""Convert a model into another unit, so that it describes the same system.

    Plain numbers are rewritten, to 12 significant digits, and numbers with their own unit are left as they are.

    Args:
        text: The model.
        unit: The unit that its plain numbers are in.
        new_unit: The unit to convert them to.

    >>> print(in_unit("@mission 48\nsystem = weibull(eta=2400, beta=2, location=1 week)", "hours", "days"))
    @unit days
    @mission 2
    system = weibull(eta=100, beta=2, location=1 week)
    """
    model = parse_model(with_unit(text, unit))
    factor = float(checked_factor(unit, new_unit, model.directives.usage))
    text = rescaled(model, factor)
    line = model.directives.spans.get("mission")
    if line and model.mission and re.fullmatch(r"@\w+[\s=:]*[-+.\deE]+", model.source(line)):
        text = with_mission(text, rescaled_time(model.mission, factor))
    return with_unit(text, new_unit)


def rescaled_time(time: float, factor: float) -> float:
    """Multiply a time by a factor, and round it as the times in a converted model are rounded."""
    return float(_digits(time * factor))


def rescaled(model: ParsedModel, factor: float) -> str:
    """Rewrite a model's parameters so that every life that is given in plain numbers is `factor` times as long."""
    if factor == 1:
        return model.text
    expressions = (found for line in model.definitions.values() for found in every_expression(line.value))
    calls = [found for found in expressions if isinstance(found, Call)]
    return model.edited(*(change for call in calls for change in _rescaled_call(call, factor)))


def _rescaled_call(call: Call, factor: float) -> Iterator[tuple[Span, str]]:
    family = FAMILY_NAMES.get(call.function.text)
    values = {o.name.text: o.value for o in call.options if isinstance(o.value, Number)}
    for name, number in values.items():
        if isinstance(number, Measured):
            continue
        if power := power_of(call, name):
            yield number.digits, _digits(number.value * factor**power)
        elif name == "mu" and family in ("lognormal", "loglogistic"):
            yield number.digits, _digits(number.value + math.log(factor))
        elif name == "coefficient" and "beta" in values:
            exponent = math.log(number.value) - values["beta"].value * math.log(factor)
            yield number.digits, _digits(math.exp(exponent) if abs(exponent) < 700 else math.inf)
    for name, default in FAMILIES[family].defaults.items() if family else ():
        if default and name not in values and power_of(call, name):
            end = call.options[-1].end
            yield Span(end, end, call.whole_text), f", {name}={_digits(default * factor)}"
    if call.function.text == "hazard" and isinstance(formula := call.arguments[0], Name):
        shrink = f"/{_digits(factor)}" if factor > 1 else f"*{_digits(1 / factor)}"
        inner = re.sub(r"\bt\b", f"(t{shrink})", formula.text)
        yield formula.span, f'"({inner}){shrink}"'


def _digits(value: float) -> str:
    if not math.isfinite(value):
        raise ReliaError("A parameter would be past the range of numbers in that unit. Choose another unit.")
    return f"{value:.12g}"


def _with_line(text: str, name: str, value: str) -> str:
    """Replace a directive, or add it: `@unit` at the top, and another below the directives that are there."""
    plain = plain_text(text)
    lines = list(directive_lines(plain))
    if name != "usage" and (old := next((line for found, line in lines if found == name), None)):
        return f"{text[: old.start]}@{name} {value}{text[old.end :]}"
    if name == "unit" or not lines:
        return f"@{name} {value}\n{text}"
    end = plain.find("\n", lines[-1][1].end) + 1
    return f"{text[:end]}@{name} {value}\n{text[end:]}" if end else f"{text}\n@{name} {value}"
