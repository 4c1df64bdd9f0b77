"""Running a request under its budget: long work shows progress, and unwanted work stops.

All of this happens at the core's checkpoints, so a quick run sends nothing more to the browser.
"""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from contextvars import ContextVar
from time import monotonic

import streamlit as st

from relia_core.budget import Budget, budget_in_force
from relia_ui import priority, uploads
from relia_ui.environment import positive_number
from relia_ui.escaping import for_markdown
from relia_ui.internals.interruptions import session_id, stop_if_unwanted

REQUEST_SECONDS = positive_number("RELIA_REQUEST_SECONDS", 30)
_QUIET_SECONDS = 0.4  # a spinner then waits half a second of its own before it shows
_LEAST_SHOWN = 2.0  # seconds for which its words stay the same
# Seconds in which a callback is not cancelled, so that a second click does not undo the first.
_TO_TAKE_EFFECT = 2.0
_ADDS_RESULTS = 0.25  # seconds; a quicker run cannot have added enough to be worth measuring
_SPENT_IN_CALLBACKS = ContextVar("spent in callbacks", default=0.0)


class Abandoned(BaseException):
    """Nobody is waiting for this frame or download any more."""


class _Watcher:
    """Stops an unwanted run, and says what a long one is doing.

    A spinner is the one element that can come and go without moving the others, which would draw them all afresh.
    """

    def __init__(self, protected: float) -> None:
        self._start, self._protected = monotonic(), protected
        self._spinner, self._earlier = ExitStack(), ExitStack()
        self._doing, self._since = "", -_LEAST_SHOWN

    def __call__(self, budget: Budget) -> None:
        priority.give_way(budget)
        elapsed = monotonic() - self._start
        if elapsed >= self._protected:
            stop_if_unwanted()
            if elapsed > self._since + 0.5:
                self._earlier.close()
        if elapsed > max(_QUIET_SECONDS, self._since + _LEAST_SHOWN) and budget.task.doing != self._doing:
            self._doing, self._since, self._earlier = budget.task.doing, elapsed, self._spinner.pop_all()
            words = for_markdown(self._doing[0].upper() + self._doing[1:])
            self._spinner.enter_context(st.spinner(words, show_time=True))

    def close(self) -> None:
        with self._earlier:
            self._spinner.close()


@contextmanager
def request() -> Iterator[None]:
    """Put a run of a page or a fragment under one budget. Inside a request that has one, this adds nothing."""
    if budget_in_force():
        yield
        return
    earlier = _SPENT_IN_CALLBACKS.get()
    _SPENT_IN_CALLBACKS.set(0.0)
    with (
        closing(_Watcher(protected=0.0)) as watcher,
        Budget(REQUEST_SECONDS, watcher, charged=earlier) as budget,
        priority.going_first(budget),
    ):
        yield
    if budget.spent > _ADDS_RESULTS:
        uploads.measure_again()


@contextmanager
def callback() -> Iterator[None]:
    """Mark long work that a widget's callback may do. Callbacks run before the page, and share its budget."""
    if budget_in_force() or session_id() is None:
        yield
        return
    watcher = _Watcher(protected=_TO_TAKE_EFFECT)
    with closing(watcher), Budget(REQUEST_SECONDS, watcher, charged=_SPENT_IN_CALLBACKS.get()) as budget:
        try:
            yield
        finally:
            _SPENT_IN_CALLBACKS.set(budget.spent)
