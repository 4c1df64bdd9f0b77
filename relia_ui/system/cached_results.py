"""The System page's cache of results, so that each costly one is calculated only once for a model."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cache
from typing import TypeVar

from relia_core import ReliaError, System
from relia_core.caching import Cache, Memo, cached_property
from relia_core.scenes.controls import LARGEST
from relia_core.systems import Chance, Fixed
from relia_core.systems.analysis.labels import single_point_label
from relia_core.systems.analysis.subsystems import Subsystem, weakest_subsystem
from relia_core.teaching.plot_ranges import Span, round_up, time_span
from relia_ui.system.diagram import ROW_WIDTH, Box, Folds, arrange
from relia_ui.system.examples import example_model_of

Result = TypeVar("Result")

_LARGE = 2000  # parts; fewer results are kept of a model past this
_EVER_FAILS = 1e-9  # a smaller probability of ever failing may be only rounding, and gives no time axis


class Moment:
    """The results at one mission time, each worked out when it is first wanted."""

    def __init__(self, system: System, t: float) -> None:
        self._system, self._t = system, t

    @cached_property
    def chances(self) -> dict[str, Chance]:
        return self._system.chances(self._t)

    @cached_property
    def weakest(self) -> list[str]:
        return self._system.weakest_units(self._t)

    @cached_property
    def hazard(self) -> float:
        return float(self._system.hazard(self._t))

    @cached_property
    def weakest_subsystem(self) -> Subsystem | None:
        return weakest_subsystem(self._system, self._t)


class CachedDesign:
    """A valid system design, with the results that have been calculated for it.

    One that `is_shared` serves every session, and so keeps more.
    """

    def __init__(self, system: System, is_shared: bool = False) -> None:
        self.system, self.structure, self.text = system, system.structure, system.structure.model.text
        self.is_shared = is_shared
        results, moments = (
            (14, 3) if len(self.structure.parts) > _LARGE else (256, 256) if is_shared else (32, 16)
        )
        self._results = Memo(results)
        self._moments: Cache[Moment] = Cache(moments)  # separate, or a drag would evict the rest

    def remember(self, key: Hashable, make: Callable[[], Result]) -> Result:
        """Return the result stored under a key, or call `make` and store it. A refusal is stored and raised again."""
        return self._results.get(key, make)

    def with_failed(self, names: frozenset[str]) -> CachedDesign:
        return (
            self.remember(names, lambda: CachedDesign(self.system.with_failed(sorted(names))))
            if names
            else self
        )

    def at(self, t: float) -> Moment:
        return self._moments.get(t, lambda: Moment(self.system, t))

    def chance(self, t: float) -> Chance:
        return self.at(t).chances[self.structure.top.name]

    def diagram(self, folds: Folds, row_width: float = ROW_WIDTH) -> Box:
        return self.remember((folds, row_width), lambda: arrange(self.structure, folds, row_width))

    @cached_property
    def single_points(self) -> list[str]:
        """The single points of failure, with the blocks before any groups that have a common cause."""
        return sorted(
            self.system.single_points_of_failure(), key=lambda name: self.structure.parts[name].depth
        )

    @cached_property
    def single_point_labels(self) -> list[str]:
        return [single_point_label(self.structure.parts[name]) for name in self.single_points]

    @cached_property
    def b10(self) -> float:
        return float(self.system.quantile(0.1))

    @cached_property
    def span(self) -> Span:
        """The time axis, from 0 until nearly all such systems have failed.

        If ageing never makes the system fail, the axis follows one of its blocks instead.
        """
        blocks = dict.fromkeys(block.lifetime for block in self.structure.blocks)
        for life in (self.system, *(life for life in blocks if life and not isinstance(life, Fixed))):
            with suppress(ReliaError):  # raised for one that has certainly failed at time 0
                if (working := life.given_survival(0)).never_fails < 1 - _EVER_FAILS:
                    return 0.0, time_span([working])[1]
        return 0.0, 1.0

    @property
    def usual_time(self) -> float:
        """The default mission time: a round number about an eighth of the way along the time axis."""
        return min(max(round_up(self.span[1] / 8), 1 / LARGEST), LARGEST)


def cached_design_of(text: str) -> CachedDesign:
    """Parse a model. The examples' caches are shared by every session, but a user's own model is never shared."""
    return _example(text) if example_model_of(text) else CachedDesign(System.parse(text))


@cache
def _example(text: str) -> CachedDesign:
    return CachedDesign(System.parse(text), is_shared=True)
