"""Reading what a student typed: a number as people write it, or an expression, which is parsed and never run."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from relia_core.errors import ReliaError
from relia_core.formatting import read_number
from relia_core.teaching.lessons.arithmetic import work_out

LONGEST = 200  # characters
_BEFORE = re.compile(r"(?s)^.*[=≈]|^\s*(about|approx\.?|approximately|~)", re.IGNORECASE)
_USUAL_UNITS = r"(per\s+|/\s*)?(hours?|hrs?|h)|failures?"
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_BRACKETS = str.maketrans("[]{}", "()()")
# What turns an expression, as it is written on paper or on a calculator, into a formula.
_SPELLINGS = (
    (r"(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])", lambda found: found[0].replace(",", "")),
    (r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda found: f"^({found[0].translate(_RAISED)})"),
    (r"(?<=[\d)\s])x(?=[\d(\s.])", "*"),
    (r"(√|\bln\b)\s*([\d.]+)", r"\1(\2)"),
    (r"√", " sqrt"),
    (r"π", " pi"),
    (r"\b(\d[\d.]*)\s*%", r"(\1/100)"),
    (r"(\)|(?<![\w.])[\d.]+(?:e[-+]?\d+)?)\s*(?=\(|exp|ln|log|sqrt|pi|e\s*\^)", r"\1*"),
)


@dataclass(frozen=True)
class TypedValue:
    """One number that an answer could mean.

    Attributes:
        value: The number.
        step: The value of its last typed digit, or 0 if it was calculated and so is not a rounding.
    """

    value: float
    step: float = 0.0

    @property
    def figures(self) -> int:
        return len(str(round(abs(self.value) / self.step)).lstrip("0")) if self.step else 0


def readings(typed: str, unit: str) -> list[TypedValue]:
    """List the numbers that an answer could mean: "1,234" may be 1234 or 1.234, and a probability of "95" is 95%."""
    if len(typed) > LONGEST:
        raise ReliaError(f"It is longer than {LONGEST} characters. Work out part of it first.")
    units = "|".join([_USUAL_UNITS, *([re.escape(unit.removesuffix("s")) + "s?"] if unit else [])])
    bare = re.sub(rf"(?i)\s*((?<![a-z])({units}))?\.?\s*$", "", _BEFORE.sub("", typed), count=1)
    text = bare.strip().removeprefix("$").strip() or typed
    try:
        found = [_number(text)]
    except ReliaError:
        return _calculated(text)
    if text.count(",") == 1 and "." not in text:
        found.append(_number(text.replace(",", ".")))
    if unit == "probability" and "%" not in text and "/" not in text:
        found += [TypedValue(each.value / 100, each.step / 100) for each in found if 1 < each.value <= 100]
    return found


def _number(text: str) -> TypedValue:
    value = read_number(text)
    digits = re.match(r"[\s+−-]*([\d.,\s]+)", text)
    whole = int(re.sub(r"\D", "", digits[1]) or 0) if digits and "/" not in text else 0
    return TypedValue(value, abs(value) / whole if whole else 0.0)


def _calculated(text: str) -> list[TypedValue]:
    formula = text.lower().translate(_BRACKETS)
    for pattern, spelling in _SPELLINGS:
        formula = re.sub(pattern, spelling, formula)
    formula = re.sub(r"(?<=\d),(?=\d)", ".", formula)
    # Textbooks and calculators differ on the base of "log", so both are tried.
    spellings = dict.fromkeys(re.sub(r"\blog\b", base, formula) for base in ("ln", "log10"))
    found = []
    for spelling in spellings:
        with suppress(ReliaError):
            if isinstance(value := work_out(spelling, {}), int | float) and math.isfinite(value):
                found.append(TypedValue(float(value)))
    if not found:
        raise ReliaError("Type a number, such as 0.95, or an expression, such as exp(-500/2000).")
    return found
