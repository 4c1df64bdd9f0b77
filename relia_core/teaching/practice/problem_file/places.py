"""Where a setting stands in a problem file, which the TOML reader does not say."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from relia_core.errors import ReliaError

Path = tuple[str | int, ...]  # the keys that lead to a setting, with a number for one of several [[tables]]


class SettingError(ReliaError):
    """A refusal of the setting at `path`. Within a long setting, the fault is where `quoted` first stands."""

    def __init__(self, path: Path, message: str, quoted: str = "") -> None:
        super().__init__(message)
        self.path, self.quoted = path, quoted

    def __reduce__(self) -> tuple[type, tuple[Path, str, str]]:
        return type(self), (self.path, str(self), self.quoted)


@contextmanager
def at_setting(path: Path, quoted: str = "") -> Iterator[None]:
    """Lay any refusal at the door of one setting."""
    try:
        yield
    except SettingError:
        raise
    except ReliaError as refusal:
        raise SettingError(path, str(refusal), quoted) from None


class SettingLines:
    """The first and last line of each statement in some valid TOML."""

    def __init__(self, text: str) -> None:
        self._lines = text.split("\n")
        self._spans: dict[Path, tuple[int, int]] = {}
        table: Path = ()
        repeats: Counter[Path] = Counter()
        for first, last, keys in self._statements():
            opening = self._lines[first].lstrip()
            if opening.startswith("[["):
                table = (*keys, repeats[keys])
                repeats[keys] += 1
            elif opening.startswith("["):
                table = keys
            path = table if opening.startswith("[") else (*table, *keys)
            for length in range(1, len(path) + 1):
                self._spans.setdefault(path[:length], (first, last))

    def _statements(self) -> Iterator[tuple[int, int, Path]]:
        """A statement is the fewest lines that are TOML by themselves."""
        first = 0
        for last in range(len(self._lines)):
            try:
                found: object = tomllib.loads("\n".join(self._lines[first : last + 1]) + "\n")
            except ValueError:
                continue
            keys: list[str] = []
            while isinstance(found, dict) and len(found) == 1:
                ((key, found),) = found.items()
                keys.append(key)
            if keys:
                yield first, last, tuple(keys)
            first = last + 1

    def line_of(self, slip: SettingError) -> int:
        paths = (slip.path[:length] for length in range(len(slip.path), 0, -1))
        first, last = next((self._spans[path] for path in paths if path in self._spans), (0, 0))
        return 1 + next((at for at in range(first, last + 1) if slip.quoted in self._lines[at]), first)
