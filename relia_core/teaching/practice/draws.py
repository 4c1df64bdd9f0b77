"""The numbers in a problem. A class link depends on them, so this file's results must never change."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

Option = TypeVar("Option")


class Draws:
    """One stream for each seed and kind of problem, made of SHA-256 digests so that no library can alter it.

    >>> Draws(1, "reliability").whole(1, 100) == Draws(1, "reliability").whole(1, 100)
    True
    """

    def __init__(self, seed: int, kind: str) -> None:
        self._state = f"{seed}/{kind}".encode()

    def pick(self, options: Sequence[Option]) -> Option:
        self._state = hashlib.sha256(self._state).digest()
        return options[int.from_bytes(self._state, "big") % len(options)]

    def whole(self, lowest: int, highest: int, step: int = 1) -> int:
        return self.pick(range(lowest, highest + 1, step))

    def hundredths(self, lowest: int, highest: int) -> float:
        return self.whole(lowest, highest) / 100
