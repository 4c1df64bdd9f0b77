"""Turning what a caller passes into checked numbers."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relia_core.errors import ReliaError

Array = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


def as_number(value: Any, name: str) -> float:
    """One finite number."""
    try:
        number = math.nan if isinstance(value, str | bytes | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise ReliaError(f"{name} is {value!r:.40}, which is not a finite number. Give one such as 1.5.")
    return number


def as_array(values: ArrayLike, name: str) -> Array:
    """Numbers of any shape, none of them missing."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ReliaError(f"{name} is {values!r:.40}. Give a number or a list of numbers.") from None
    if np.isnan(array).any():
        place = f" at position {np.isnan(array).argmax() + 1}" if array.ndim else ""
        raise ReliaError(f"{name} is missing or not a number{place}. Give a number.")
    return array


def as_probabilities(values: ArrayLike, name: str) -> Array:
    """Numbers from 0 to 1."""
    array = as_array(values, name)
    outside = array[(array < 0) | (array > 1)]
    if outside.size:
        hint = f" For {outside[0]:g}%, write {outside[0] / 100:g}." if 1 < outside[0] <= 100 else ""
        raise ReliaError(f"{name} is {outside[0]:g}, but a probability lies between 0 and 1.{hint}")
    return array
