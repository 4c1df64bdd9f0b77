"""Finding the numbers in a lesson that look like results, but were written by hand."""

import re
import runpy
from pathlib import Path

_NUMBER = re.compile(r"(?<![\w.])(\d{1,3}(?:,\d{3})+|\d+)(\.\d+)?(e-?\d+)?(%?)")
_FENCE = re.compile(r"(?ms)^```(?:values|view|practice)\b.*?^```")
_NOT_PROSE = re.compile(r"(?sm)\{\{[^{}]*\}\}|<!--.*?-->|\]\([^)]*\)|^- \[ \] [^\n]*")


def value_of(written):
    return float(written.replace(",", "").removesuffix("%")) / (100 if written.endswith("%") else 1)


def looks_like_a_result(number):
    whole, decimals, power, per_cent = number.groups(default="")
    digits = (whole.replace(",", "") + decimals[1:]).lstrip("0")
    if per_cent:
        return bool(decimals) or (int(digits or 0) % 5 != 0 and 10 < int(digits) < 99)
    if decimals or power:
        return len(digits) >= 2
    return len(digits.rstrip("0")) >= 3 and not re.fullmatch(r"(19|20)\d\d", whole)


def hand_written(text):
    """The result-like numbers in a lesson's words, apart from those that it gives to its values and views."""
    fences = "\n".join(_FENCE.findall(text))
    captions = re.compile(r"(?m)^caption:.*(?:\n[ \t]+.*)*")
    settings = re.sub(r"#.*", "", captions.sub("", fences)).replace(",", " ")
    given = {round(value_of(number[0]), 12) for number in _NUMBER.finditer(settings)}
    words = _NOT_PROSE.sub(" ", "\n".join([_FENCE.sub(" ", text), *captions.findall(fences)]))
    numbers = _NUMBER.finditer(words.replace("{,}", ",").replace(r"\%", "%"))
    return {n[0] for n in numbers if looks_like_a_result(n) and round(value_of(n[0]), 12) not in given}


def held(lesson):
    path = Path(__file__).with_name("held") / f"{lesson.replace('-', '_')}.py"
    return runpy.run_path(str(path))["HELD"] if path.exists() else {}


def is_rounded_from(written, value):
    """Whether `value` rounds to what is written. The zeros that end a whole number may be rounding."""
    whole, decimals, power, per_cent = _NUMBER.fullmatch(written).groups(default="")
    digits = whole.replace(",", "")
    last = -len(decimals[1:]) if decimals else 0 if per_cent else len(digits) - len(digits.rstrip("0"))
    step = 10.0 ** (last + int(power[1:] or 0) - 2 * bool(per_cent))
    return abs(value_of(whole + decimals + power + per_cent) - abs(value)) <= step * (0.5 + 1e-9)
