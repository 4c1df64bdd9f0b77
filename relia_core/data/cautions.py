"""Reasons to doubt a fit, each with what to do about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Offer:
    """One thing to do about a `Caution`. The page shows it as a button.

    Attributes:
        label: What it does, in words.
        options: Reading options to add, as for `read_life_data`.
        asks: The name of a reading option whose value the user must type, such as the number on test.
        distribution: Another distribution to fit.
        split_by: `group` or `mode`, to fit each group or each failure mode by itself.
        stress: The name of a column, to analyse the data as an accelerated test with that column as a stress.

    >>> Offer("Leave out line 9", {"exclude": "9"}).options
    {'exclude': '9'}
    """

    label: str
    options: Mapping[str, Any] = field(default_factory=dict)
    asks: str | None = None
    distribution: str | None = None
    split_by: str | None = None
    stress: str | None = None


@dataclass(frozen=True)
class Caution:
    """A reason to doubt a fit, found in the file or by checking the fit.

    Attributes:
        code: `poor_fit`, `mixed_conditions`, `repair_history`, `not_life_data`, `outlier`, `failures_only` or
            `tied_at_end`.
        text: What was seen and why it matters, in whole sentences.
        withholds_verdict: Whether it undermines the verdict on how the units fail.
        offers: What can be done about it, the best first.

    >>> Caution("failures_only", "The file lists only units that failed.", withholds_verdict=False).code
    'failures_only'
    """

    code: str
    text: str
    withholds_verdict: bool = True
    offers: tuple[Offer, ...] = ()
