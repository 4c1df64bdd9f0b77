"""Splitting rows by a column of labels."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relia_core.arrays import Mask
from relia_core.errors import ReliaError

MOST_LABELS = 50
BLANK = "(not given)"


def rows_by_label(labels: NDArray[np.object_] | None, used: Mask, what: str) -> dict[str, Mask]:
    """The used rows under each label, in order of first appearance."""
    if labels is None:
        raise ReliaError(
            f"The data have no {what} column. Choose one when reading the file, or give LifeData one."
        )
    codes: dict[str, int] = {}
    column = np.full(used.size, -1)
    column[used] = [codes.setdefault(_text(label), len(codes)) for label in labels[used]]
    if len(codes) > MOST_LABELS:
        raise ReliaError(
            f"The {what} column has {len(codes):,} different values, and the limit is {MOST_LABELS}. "
            "Check that it is the right column, or merge some values."
        )
    return {label: column == code for label, code in codes.items()}


def _text(label: Any) -> str:
    missing = label is None or (isinstance(label, float) and math.isnan(label))
    return BLANK if missing else str(label).strip() or BLANK
