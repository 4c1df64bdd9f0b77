"""Checking what a caller passes to the analyses of a repair history."""

from relia_core.arrays import as_number
from relia_core.data import RepairData
from relia_core.errors import ReliaError


def tail_of(level: float) -> float:
    """Give the probability that a two-sided interval leaves out on each side.

    >>> tail_of(0.5)
    0.25
    """
    if not 0 < as_number(level, "The confidence level") < 1:
        raise ReliaError(f"The confidence level is {level:g}. Give one between 0 and 1, such as 0.9 for 90%.")
    return (1 - level) / 2


def require_history(history: object) -> None:
    """Refuse anything but a repair history."""
    if not isinstance(history, RepairData):
        raise ReliaError(
            f"A repair history is needed, not {type(history).__name__}. Make one with RepairData or read_repair_data."
        )
