"""A block diagram, as a lifetime."""

from __future__ import annotations

from numpy.typing import ArrayLike

from relia_core.errors import ReliaError
from relia_core.lifetimes.base import Values
from relia_core.systems.assembly import Assembly
from relia_core.systems.expansion import expand
from relia_core.systems.parser import parse_model
from relia_core.systems.structure import Structure


class System(Assembly):
    """A block diagram."""

    structure: Structure

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure.top)
        self._set(structure=structure)

    @classmethod
    def parse(cls, text: str) -> System:
        return cls(expand(parse_model(text)))

    def reliability(self, t: ArrayLike | None = None) -> Values:
        return super().reliability(self._time(t))

    def unreliability(self, t: ArrayLike | None = None) -> Values:
        return super().unreliability(self._time(t))

    def _time(self, t: ArrayLike | None) -> ArrayLike:
        if t is None and not self.is_fixed:
            raise ReliaError("This system has blocks that age, so it needs a time. Give one, such as 1000.")
        return 0.0 if t is None else t
