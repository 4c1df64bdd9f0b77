"""Units of life and of failure rates: their spellings, and the exact factors between them."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

from relia_core.data.reader.table.units import conversion
from relia_core.data.reader.table.vocabulary import SHORT_UNITS, UNITS, key
from relia_core.errors import ReliaError, did_you_mean

UNNAMED = "time units"  # a model may say that its unit has no name; nothing converts into it
_WORDS = (
    UNITS
    | SHORT_UNITS
    | dict.fromkeys(("time unit", UNNAMED), UNNAMED)
    | dict.fromkeys(("ms", "millisecond", "milliseconds"), "milliseconds")
    | dict.fromkeys(("mo", "mos", "mth", "mths"), "months")
    | dict.fromkeys(("y", "annum"), "years")
    | dict.fromkeys(("rev", "revolution"), "revolutions")
    | {"second": "seconds", "kilometre": "km", "cyc": "cycles", "kilocycle": "kilocycles"}
    | {"operation": "operations", "landing": "landings", "flight": "flights"}
    | dict.fromkeys(("demand", "demands"), "demands")
    | dict.fromkeys(("start", "starts"), "starts")
)
_MULTIPLES = {"thousand": 10**3, "million": 10**6, "billion": 10**9}
_HOURS_IN_A_RATE = {"fit": 10**9, "fits": 10**9, "fpmh": 10**6}  # failures in so many hours
_PER_CENT = r"(?:%|per ?cent\b)"
_COUNT = r"(?:10 ?\^ ?(?P<power>\d{1,2})|(?P<count>\d{1,3}(?:,\d{3})+|\d{1,15}(?:\.\d{1,15})?(?:e\d{1,2})?))"
_SIZED = rf"(?:{_COUNT} ?)?(?:(?P<multiple>{'|'.join(_MULTIPLES)}) )?"
_WORD = r'(?P<word>time units?\b|[^\W\d_]+\b\.?|"[^"]*")'
_SUFFIX = re.compile(
    rf"(?P<cent>{_PER_CENT} ?)?"
    rf"(?:(?P<per>(?:(?:failures?|repairs?|f|1) ?)?(?:/ ?|per ))?{_SIZED}{_WORD}(?P<inverse> ?\^ ?-1|⁻¹)?)?",
    re.IGNORECASE,
)
_OWN_UNIT = re.compile(r"[^\W\d_]+(?: [^\W\d_]+){0,2}")
_LONGEST_OWN_UNIT = 24


class Measure(NamedTuple):
    """What the words after a number mean. The number times `size` is in `unit` raised to `power`.

    Attributes:
        unit: The unit's standard name, or "" for a plain percentage.
        power: 1 for a life, -1 for a rate, and 0 for a plain percentage.
        size: The factor that words such as "million" or "per cent" stand for.
        per_cent: Whether the number is a percentage.
    """

    unit: str
    power: int
    size: Fraction
    per_cent: bool = False


class Usage(NamedTuple):
    """A usage rate, which links two units that have no fixed ratio: `amount` of `unit` in each one of `per`."""

    amount: Fraction
    unit: str
    per: str


def unit_named(word: str) -> str | None:
    """Give the standard name of a unit, or None if it is unknown. Any words in double quotes name a unit.

    >>> unit_named("Hrs"), unit_named("yr"), unit_named('"print jobs"'), unit_named("pump")
    ('hours', 'years', 'print jobs', None)
    """
    bare = " ".join(word.strip('"').split())
    if known := _WORDS.get(key(bare)):
        return known
    is_own = word.startswith('"') and len(bare) <= _LONGEST_OWN_UNIT and _OWN_UNIT.fullmatch(bare)
    return bare if is_own else None


def unit_text(unit: str, singular: bool = False) -> str:
    """Write a unit as the language needs it, in quotes unless it is a known one."""
    if unit not in _WORDS:
        return f'"{unit}"'
    return unit.removesuffix("s") if singular and unit.removesuffix("s") in _WORDS else unit


def unknown_unit(word: str) -> str:
    """Say that a word is not a unit, and what to write in its place."""
    if word.lower() == "m":
        return "'m' could mean minutes, months, metres or miles. Write min, months, km or miles."
    hint = did_you_mean(word, [*dict.fromkeys(_WORDS.values()), "FIT", "FPMH"])
    return f"'{word:.30}' is not a unit that Relia knows.{hint} Use one such as hours, days, years, km or cycles."


@lru_cache(maxsize=256)
def read_measure(text: str) -> tuple[Measure, int] | None:
    """Read the unit at the start of some text, and count its characters. Give None if there is no unit.

    >>> measure, length = read_measure("failures per million hours, beta=2")
    >>> measure.unit, measure.power, float(measure.size), length
    ('hours', -1, 1e-06, 26)
    """
    found = _SUFFIX.match(text)
    assert found  # every part of the pattern is optional
    cent, word = bool(found["cent"]), found["word"] or ""
    share = Fraction(1, 100) if cent else Fraction(1)
    is_rate = bool(found["per"]) != bool(found["inverse"])
    count = Fraction((found["count"] or "1").replace(",", "")) * 10 ** int(found["power"] or 0)
    count *= _MULTIPLES.get((found["multiple"] or "").lower(), 1)
    if word.lower() in _HOURS_IN_A_RATE and found[0] == word:
        return Measure("hours", -1, Fraction(1, _HOURS_IN_A_RATE[word.lower()])), found.end()
    if count and (unit := unit_named(word)):
        if is_rate:
            return Measure(unit, -1, share / count, cent), found.end()
        if not (cent or found["per"] or found["count"] or found["power"]):
            return Measure(unit, 1, count), found.end()
    return (Measure("", 0, share, True), len(found["cent"].rstrip())) if cent else None


def factor_between(unit: str, wanted: str, usage: Sequence[Usage] = ()) -> Fraction | None:
    """Find how many of `wanted` make one `unit`, or None if neither a fixed ratio nor a usage rate says.

    A year has 365.25 days, and a month is a twelfth of it.

    >>> int(factor_between("years", "hours")), factor_between("cycles", "hours")
    (8766, None)
    >>> float(factor_between("cycles", "hours", [Usage(Fraction(48), "cycles", "days")]))
    0.5
    """
    base, size = _in_base(unit)
    sizes = {base: size}  # one `unit`, in each base unit that can be reached
    for _ in usage:
        for amount, used, per in usage:
            (top, top_size), (bottom, bottom_size) = _in_base(used), _in_base(per)
            ratio = amount * top_size / bottom_size
            if bottom in sizes:
                sizes.setdefault(top, sizes[bottom] * ratio)
            elif top in sizes:
                sizes[bottom] = sizes[top] / ratio
    base, size = _in_base(wanted)
    return sizes[base] / size if base in sizes else None


def usage_between(units: Iterable[str]) -> tuple[str, str]:
    """Put two units in the order in which a usage rate is usually given, with any time last.

    >>> usage_between(["hours", "cycles"])
    ('cycles', 'hours')
    """
    used, per = sorted(units, key=is_clock_time)
    return used, per


def is_clock_time(unit: str) -> bool:
    return _in_base(unit)[0] == "seconds"


def needs_usage(unit: str, wanted: str) -> str:
    """Say that one unit cannot be turned into another, and how to link them."""
    if UNNAMED in (unit, wanted):
        return (
            f"Nothing says how {unit} convert into {wanted}. Name the model's real unit, as in @unit hours."
        )
    used, per = usage_between((unit, wanted))
    return (
        f"The number of {used} per {unit_text(per, singular=True)} depends on how the system is used, so "
        f"{unit} cannot be converted into {wanted} without it. State it on a line of its own, as in "
        f"@usage 10 {unit_text(used)} per {unit_text(per, singular=True)}."
    )


def checked_factor(unit: str, wanted: str, usage: Sequence[Usage] = ()) -> Fraction:
    if (factor := factor_between(unit, wanted, usage)) is None:
        raise ReliaError(needs_usage(unit, wanted))
    return factor


@lru_cache(maxsize=64)
def _in_base(unit: str) -> tuple[str, Fraction]:
    """Give the base unit of a unit's kind, and the unit's size in it."""
    if unit in ("months", "milliseconds"):
        return "seconds", _in_base("years")[1] / 12 if unit == "months" else Fraction(1, 1000)
    for base in ("seconds", "km", "cycles"):
        if isfinite(size := conversion(unit, base)):
            return base, Fraction(str(size))
    return unit.casefold(), Fraction(1)
