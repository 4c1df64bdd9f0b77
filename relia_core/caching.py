"""Remembering costly results, within a bound and safely between threads."""

import copy
from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock, RLock
from typing import Any, Generic, Self, TypeVar, overload

from relia_core.budget import checkpoint
from relia_core.errors import ReliaError

Value = TypeVar("Value")

_WAITING_STEP = 0.05  # seconds between the checkpoints of a thread that waits for another's result


class cached_property(Generic[Value]):
    """A property that is worked out once and then kept, like `functools.cached_property` but with no lock.

    In Python 3.11 that lock is shared by every instance, so one student's slow MTTF would hold up all the rest.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type) -> Value: ...

    def __get__(self, instance: object, owner: type) -> Self | Value:
        if instance is None:
            return self
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        return value


class Cache(Generic[Value]):
    """A cache that forgets the least recently used results when it is full. Threads may share it.

    A slow result holds up only the threads that want the same one. They wait for it, and if it is abandoned
    one of them takes over.

    Args:
        capacity: The largest total size of the results that are kept.
        size_of: Gives a result's size. By default each counts as 1.

    >>> cache = Cache(capacity=1)
    >>> cache.get("a", lambda: 1), cache.get("a", lambda: 2), cache.get("b", lambda: 3), "a" in cache
    (1, 1, 3, False)
    """

    def __init__(self, capacity: int, size_of: Callable[[Value], int] = lambda _: 1) -> None:
        self.capacity, self._size_of, self._size = capacity, size_of, 0
        self._results: OrderedDict[Hashable, Value] = OrderedDict()
        self._making: dict[Hashable, Any] = {}  # the lock of each result that is being made
        self._lock = Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """Return the result that is kept under `key`. If there is none, call `make` and keep what it returns."""
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return self._results[key]
            turn = self._making.setdefault(key, RLock())
        while not turn.acquire(timeout=_WAITING_STEP):
            checkpoint()
        try:
            with self._lock:
                if key in self._results:
                    return self._results[key]
            return self._keep(key, make())
        finally:
            with self._lock:
                self._making.pop(key, None)
            turn.release()

    def _keep(self, key: Hashable, result: Value) -> Value:
        with self._lock:
            if key not in self._results:
                self._results[key] = result
                self._size += self._size_of(result)
            while self._size > self.capacity:
                self._size -= self._size_of(self._results.popitem(last=False)[1])
        return result

    def __reduce__(self) -> tuple[type, tuple[int]]:
        """Pickle only the capacity. The copy starts empty, and counts each result as 1."""
        return type(self), (self.capacity,)

    def clear(self) -> None:
        """Forget every result."""
        with self._lock:
            self._results.clear()
            self._size = 0


class Memo(Cache[Any]):
    """A cache of results of any type that also remembers a `ReliaError`, and raises it again when asked."""

    def __init__(self, capacity: int = 64) -> None:
        super().__init__(capacity)

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        def outcome() -> Value | ReliaError:
            try:
                return make()
            except ReliaError as refusal:
                return copy.copy(refusal)  # without the traceback, which holds its caller's data

        found: Value | ReliaError = super().get(key, outcome)
        if isinstance(found, ReliaError):
            raise copy.copy(found)
        return found
