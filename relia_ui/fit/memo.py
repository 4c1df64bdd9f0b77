"""Results that someone has already waited for."""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, TypeVar

from relia_core import ReliaError

Result = TypeVar("Result")


class Memo:
    """The most recently used results, refusals among them. A download may ask from another thread."""

    def __init__(self, capacity: int = 64) -> None:
        self.capacity = capacity
        self._results: dict[Hashable, Any] = {}
        self._lock = Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable, make: Callable[[], Result]) -> Result:
        try:
            result: Result | ReliaError = self._results[key]
        except KeyError:
            try:
                result = make()
            except ReliaError as refusal:
                result = refusal
        with self._lock:
            self._results.pop(key, None)
            self._results[key] = result
            while len(self._results) > self.capacity:
                del self._results[next(iter(self._results))]
        if isinstance(result, ReliaError):
            raise result.with_traceback(None)
        return result
