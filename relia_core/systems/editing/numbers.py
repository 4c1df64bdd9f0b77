"""Numbers as people type them, with or without a unit, rewritten for the model language."""

import re

from relia_core.errors import ReliaError
from relia_core.formatting import read_number
from relia_core.systems.language.syntax import NUMBER, plain_text
from relia_core.systems.language.units import read_measure, unknown_unit

_AMOUNT = re.compile(
    r"([-+]?[\d.,](?:[\d.,]| (?=\d{3}\b))*(?:[eE][-+]?\d+| ?[x×*] ?10\^[-+]?\d+)?) ?([^\d ].*|(?<= )1 ?/.*)"
)


def is_unit(words: str) -> bool:
    """Say whether some words are a unit that the model language knows, and nothing more."""
    return (found := read_measure(words)) is not None and found[1] == len(words)


def number_text(typed: str) -> str:
    """Check a typed number, and write it as the model language needs it. Any unit is kept.

    >>> [number_text(typed) for typed in ("0,95", "1,200 hrs", "500FIT", "5%", "1e-9")]
    ['0.95', '1200 hrs', '500 FIT', '0.05', '1e-9']
    """
    text = " ".join(plain_text(typed).split())
    if re.fullmatch(NUMBER, text):
        return text
    try:
        return f"{read_number(text):.15g}"
    except ReliaError:
        if not (found := _AMOUNT.fullmatch(text)) or not re.search(r"[^\W\d]", found[2]):
            raise
    if not is_unit(found[2]):
        raise ReliaError(unknown_unit(found[2]))
    return f"{number_text(found[1])} {found[2]}"
