"""Long calculations give way to other people's quick requests.

Python runs one thread at a time. Beside a long calculation, a quick run would wait its turn again for each of the
dozens of messages that it sends, and take many times as long.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic, sleep

from relia_core.budget import Budget

_LONG = 0.06  # seconds of processor time, after which a request gives way
_YOUNG = 0.15  # seconds for which a request goes first; an older one may be waiting for the long one's result
_SENDING = 0.01  # seconds after its end, in which its last messages leave
_SLICE, _LONGEST_WAIT = 0.01, 0.04  # so that a long calculation keeps at least a fifth of the time
_FIRST_UNTIL: dict[Budget | None, float] = {}


@contextmanager
def going_first(budget: Budget) -> Iterator[None]:
    """Mark a request, which has priority for as long as it may still be a quick one."""
    _FIRST_UNTIL[budget] = monotonic() + _YOUNG
    try:
        yield
    finally:
        if _FIRST_UNTIL.pop(budget, None):
            _FIRST_UNTIL[None] = monotonic() + _SENDING


def give_way(budget: Budget) -> None:
    """At a checkpoint of a long request, wait a little for any quick ones."""
    if budget.spent < _LONG:
        return
    _FIRST_UNTIL.pop(budget, None)
    budget.interval, latest = min(budget.interval, _SLICE), monotonic() + _LONGEST_WAIT
    while monotonic() < min(latest, max(_FIRST_UNTIL.copy().values(), default=0.0)):
        sleep(_SLICE / 2)
