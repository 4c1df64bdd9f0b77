"""One budget of processor time for a whole request, however its parts multiply.

The limits in `systems/limits.py` each count the work of one part, and hold for every caller. Parts that are each
within their limit can still take minutes together, so a server also runs each request under a `Budget`. Every long
loop calls `checkpoint`, which enforces the budget and lets the server cancel the work or show its progress. With no
budget in force, a checkpoint does nothing.

A checkpoint may raise, so code that keeps state between calls must leave it consistent at each one.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic, thread_time
from typing import NamedTuple

CHILD_RATE = 0.25  # of a child process's time is charged, since it holds up no other request
_TO_FINISH = 3.0  # seconds more after a refusal, in which the quick parts of a page can still be drawn


class Task(NamedTuple):
    """What is being worked on, as a phrase such as "fitting each group", and how a user could make it smaller."""

    doing: str
    remedy: str


_ANY_TASK = Task("working out the results", "Use a smaller model or fewer data")


class OverBudget(Exception):
    """A request has used up its budget. The message names the cause, the place and the remedy.

    This is neither a `ReliaError` nor a `TooMuchWork`. Those are facts about the input, which callers remember, or
    answer by trying another method. This one passes through them all, so it never becomes part of a result.
    """


@dataclass(eq=False)
class Budget:
    """The processor time that this thread may spend inside a `with` block.

    Attributes:
        seconds: The limit. Time spent waiting for a busy processor does not count.
        watch: Called now and then at a checkpoint. It may show progress, or raise to cancel the work.
        interval: The seconds between looks at the clock and calls of `watch`.
        clock: Gives the work done so far.
        charged: Work that counts but that the clock does not see.
        tasks: What is being worked on, from the whole to the detail.

    >>> from relia_core import System
    >>> try:
    ...     with Budget(seconds=0, interval=0):
    ...         System.parse("system = parallel(0.9, 0.8)")
    ... except OverBudget as refusal:
    ...     print(str(refusal)[:37])
    Relia stopped while reading the model
    """

    seconds: float
    watch: Callable[["Budget"], None] | None = None
    interval: float = 0.05
    clock: Callable[[], float] = thread_time
    charged: float = 0.0
    tasks: list[Task] = field(default_factory=list)

    def __enter__(self) -> "Budget":
        self._start, self._limit = self.clock(), self.seconds + _TO_FINISH * (self.charged > self.seconds)
        self._next_look, self._token = monotonic() + self.interval, _IN_FORCE.set(self)
        return self

    def __exit__(self, *error: object) -> None:
        _IN_FORCE.reset(self._token)

    @property
    def spent(self) -> float:
        return self.clock() - self._start + self.charged

    @property
    def left(self) -> float:
        return self._limit - self.spent

    @property
    def task(self) -> Task:
        return self.tasks[-1] if self.tasks else _ANY_TASK

    def look(self) -> None:
        """Let the watcher cancel the work, and refuse to go on if the budget is used up."""
        self._next_look = monotonic() + self.interval
        if self.watch:
            self.watch(self)
            self._next_look = (
                monotonic() + self.interval
            )  # the watcher may have waited, or changed the interval
        if self.left <= 0:
            self._limit = self.seconds + _TO_FINISH
            raise OverBudget(
                f"Relia stopped while {self.task.doing}, because this request needs more than the "
                f"{self.seconds:g} seconds of calculation that the server allows. {self.task.remedy}, or use the "
                "relia command or Python, which have no time limit."
            )


_IN_FORCE: ContextVar[Budget | None] = ContextVar("budget", default=None)


def budget_in_force() -> Budget | None:
    return _IN_FORCE.get()


def checkpoint() -> None:
    """Mark a place where long work can be stopped. It takes about a tenth of a microsecond."""
    if (budget := _IN_FORCE.get()) is not None and monotonic() >= budget._next_look:
        budget.look()


@contextmanager
def working_on(doing: str, remedy: str) -> Iterator[None]:
    """Name the work in a `with` block or a decorated function, for the progress on show and for a refusal."""
    budget = _IN_FORCE.get()
    tasks = budget.tasks if budget else []
    tasks.append(Task(doing, remedy))
    try:
        checkpoint()
        yield
    finally:
        tasks.pop()


def seconds_for_child(most: float) -> int:
    """Give the processor time that a child process may use: what is left of the budget, or `most` if that is less."""
    budget = _IN_FORCE.get()
    return math.ceil(min(most, max(budget.left, 0) / CHILD_RATE + 1 if budget else most))
