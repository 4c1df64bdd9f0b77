"""The one way that numbers are written for people, and read back from them."""

import math
import re
from collections.abc import Sequence

from relia_core.errors import ReliaError

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_PLAIN_POWERS = range(-4, 9)  # from 0.0001 to 999,999,999, a number is easier to read without an exponent
SHOWN_FIGURES = 4  # what pages and reports show; worked examples, exports and JSON keep more
_MOST_NINES = 1e-9  # nearer to 1 than this, the nines are too many to count
_FLOAT_DIGITS = 15  # all that a float is sure to hold
_LONGEST_SYMBOL = 3  # a unit as short as "ms" or "hrs" is a symbol, and keeps its s


def number(value: float, digits: int = 6) -> str:
    """Write a number to some significant digits, with thousands grouped and no trailing zeros.

    Args:
        value: The number.
        digits: How many significant digits to show.

    >>> [number(x) for x in (1200.0, 38025.705, 0.02243313, 3e-9, math.inf, math.nan)]
    ['1,200', '38,025.7', '0.0224331', '3e-9', 'infinite', 'undefined']
    """
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite" if value > 0 else "minus infinite"
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if int(power) not in _PLAIN_POWERS:
        return f"{_trimmed(mantissa)}e{int(power)}"
    return _trimmed(f"{value:,.{max(digits - 1 - int(power), 0)}f}")


def probability(value: float, complement: float | None = None, digits: int = 6) -> str:
    """Write a probability, with more digits if it would otherwise be rounded up to 1.

    Args:
        value: The probability.
        complement: 1 - value, if that is known more exactly than subtraction would give it.
        digits: How many significant digits to show.

    >>> probability(0.7689134), probability(0.99999987), probability(1.0, complement=1e-18)
    ('0.768913', '0.99999987', '1 − 1e-18')
    """
    rest = 1 - value if complement is None else complement
    if not 0 < rest < 10.0 ** (2 - digits):
        return number(value, digits)
    if rest < _MOST_NINES:
        return f"1 − {number(rest, 3)}"
    return number(value, 2 - math.floor(math.log10(rest)))


def rounded(value: float, unit: str = "") -> str:
    """Write a result to four significant figures, as pages and reports show it.

    Use `number` for a count, and for a value that the user gave, which must be shown as it was given.

    Args:
        value: The result.
        unit: A unit to write after it, in the plural.

    >>> rounded(0.453011), rounded(38025.705, "hours"), rounded(1.0, "hours"), rounded(math.inf, "hours")
    ('0.453', '38,030 hours', '1 hour', 'infinite')
    """
    return duration(_to_shown_figures(value), unit, SHOWN_FIGURES)


def rounded_latex(value: float) -> str:
    """Write a result as `rounded` does, but in LaTeX.

    Args:
        value: The result.

    >>> print(rounded_latex(375_690.3))
    375{,}700
    """
    return latex(_to_shown_figures(value), SHOWN_FIGURES)


def rounded_probability(value: float, complement: float | None = None) -> str:
    """Write a probability to four significant figures, counted after any leading nines.

    Args:
        value: The probability.
        complement: 1 - value, if that is known more exactly than subtraction would give it.

    >>> [rounded_probability(p) for p in (0.7689134, 0.9512294, 0.99987654321)], rounded_probability(1.0, 1e-18)
    (['0.7689', '0.95123', '0.9998765'], '1 − 1e-18')
    """
    rest = 1 - value if complement is None else complement
    if not 0 < rest < 1:
        return rounded(value)
    if rest < _MOST_NINES:
        return f"1 − {rounded(rest)}"
    return number(value, SHOWN_FIGURES + math.floor(-math.log10(rest)))


def percent(value: float, digits: int = 3) -> str:
    """Write a fraction as a percentage, with more digits if it would otherwise be rounded up to 100%.

    Args:
        value: The fraction, in which 1 is 100%.
        digits: How many significant digits to show.

    >>> percent(0.63212), percent(0.99987)
    ('63.2%', '99.99%')
    """
    if math.isnan(value):
        return "undefined"
    while value < 1 and digits < _FLOAT_DIGITS and number(100 * value, digits) == "100":
        digits += 1
    return f"{number(100 * value, digits)}%"


def latex(value: float, digits: int = 6) -> str:
    r"""Write a number as `number` does, but in LaTeX, for use inside a formula.

    Args:
        value: The number.
        digits: How many significant digits to show.

    >>> print(latex(3e-9), latex(1200))
    3\times 10^{-9} 1{,}200
    """
    if not math.isfinite(value):
        return r"\text{undefined}" if math.isnan(value) else r"\infty" if value > 0 else r"-\infty"
    mantissa, _, power = number(value, digits).partition("e")
    return rf"{mantissa}\times 10^{{{power}}}" if power else mantissa.replace(",", "{,}")


def counted(count: float, noun: str) -> str:
    """Write a count with its noun, in the singular or the plural.

    Args:
        count: How many there are.
        noun: The singular of a noun whose plural adds an s.

    >>> counted(1, "unit"), counted(1510, "unit")
    ('1 unit', '1,510 units')
    """
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def per(time_unit: str) -> str:
    """Write the unit of a rate.

    Args:
        time_unit: The unit of time, in the plural.

    >>> per("hours"), per("km")
    ('per hour', 'per km')
    """
    return f"per {unit_of(1, time_unit)}"


def unit_of(value: float, time_unit: str) -> str:
    """Choose the unit to write after a time: the singular after 1, and none after "infinite" or "undefined".

    Args:
        value: The time.
        time_unit: Its unit, in the plural.

    >>> unit_of(1, "hours"), unit_of(2, "hours"), unit_of(1, "ms")
    ('hour', 'hours', 'ms')
    """
    if not math.isfinite(value):
        return ""
    return (
        time_unit.removesuffix("s")
        if number(value) == "1" and len(time_unit) > _LONGEST_SYMBOL
        else time_unit
    )


def duration(value: float, time_unit: str, digits: int = 6) -> str:
    """Write a time with its unit.

    Args:
        value: The time.
        time_unit: Its unit, in the plural.
        digits: How many significant digits to show.

    >>> duration(1, "hours"), duration(2500, "hours"), duration(math.inf, "hours")
    ('1 hour', '2,500 hours', 'infinite')
    """
    return f"{number(value, digits)} {unit_of(value, time_unit)}".strip()


def read_number(text: str) -> float:
    """Read a number as people type it. A comma is a decimal mark, unless it groups thousands as in 1,200.

    Args:
        text: A decimal, a percentage, a fraction or a number with a power of ten.

    >>> [read_number(text) for text in ("0.95", "95%", "0,95", "2.5e-3", "1,200", "3 x 10^-9", "1/4")]
    [0.95, 0.95, 0.95, 0.0025, 1200.0, 3e-09, 0.25]
    """
    plain = re.sub(r"(?<=\d)\s+(?=\d{3}(?!\d))|\s*(?=[%/x×*^])|(?<=[/x×*^])\s+", "", text.strip().lower())
    plain = re.sub(r"[x×*]10(\^|\*\*)", "e", plain.replace("−", "-"))
    parts = [
        part.replace(",", "" if _GROUPED.fullmatch(part) else ".")
        for part in plain.removesuffix("%").split("/")
    ]
    if len(parts) <= 2 and all(_DECIMAL.fullmatch(part) for part in parts):
        top, bottom = float(parts[0]), float(parts[-1]) if len(parts) == 2 else 1.0
        if bottom and math.isfinite(value := top / (bottom * (100 if plain.endswith("%") else 1))):
            return value
    shown = f"'{text.strip():.30}' is not a number" if text.strip() else "nothing is typed"
    raise ReliaError(f"{shown}. Type one such as 0.95, 1200 or 3e-9.")


def _to_shown_figures(value: float) -> float:
    near = float(f"{value:.{SHOWN_FIGURES - 1}e}")
    return near if math.isfinite(near) else value


def _trimmed(decimal: str) -> str:
    return decimal.rstrip("0").rstrip(".") if "." in decimal else decimal


def word_list(parts: Sequence[str], last: str = "and") -> str:
    """Join words or phrases as a sentence lists them.

    Args:
        parts: The things to list.
        last: The word before the last of them.

    >>> word_list(["pump", "valve", "seal"]), word_list(["pump", "valve"], "or"), word_list(["pump"])
    ('pump, valve and seal', 'pump or valve', 'pump')
    """
    return f" {last} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
