"""A memory of costly results that is bounded by their size and safe between threads."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Generic, TypeVar

T = TypeVar("T")


class Cache(Generic[T]):
    """Forgets what was used longest ago. The lock is not held while a result is made."""

    def __init__(self, capacity: int, size_of: Callable[[T], int]) -> None:
        self._room, self._size_of = capacity, size_of
        self._results: OrderedDict[Hashable, T] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return self._results[key]
        result = make()
        with self._lock:
            if key not in self._results:
                self._results[key] = result
                self._room -= self._size_of(result)
            while self._room < 0:
                self._room += self._size_of(self._results.popitem(last=False)[1])
        return result

    def clear(self) -> None:
        with self._lock:
            self._room += sum(map(self._size_of, self._results.values()))
            self._results.clear()
