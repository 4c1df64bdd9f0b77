"""Limits that whoever runs the server can change, through environment variables. docs/limits.md lists them."""

import math
import os

from relia_core import ReliaError


def positive_number(name: str, default: float) -> float:
    text = os.environ.get(name, "").strip()
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise ReliaError(
            f"The environment variable {name} is '{text}'. Set it to a positive number, such as {default}."
        )
    return value
