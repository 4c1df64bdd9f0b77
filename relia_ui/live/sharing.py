"""Scenes that a whole class looks at, drawn once for everyone."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

from relia_core.caching import Cache
from relia_core.scenes import Scene, Values

_KEPT_BYTES = 16 << 20  # in each of the two caches
_CHART_BYTES = 8000  # about what a chart's layout and words take, beside its numbers


class _AtRest(NamedTuple):
    """A scene as the browser takes it, with the sliders' values and whatever a drag from there holds still."""

    payload: dict[str, Any]
    sliders: tuple[tuple[str, float], ...]
    held: dict[str, Any]


def _size(payload: dict[str, Any]) -> int:
    traces = [trace for chart in payload["charts"] for trace in chart["figure"]["data"]]
    numbers = sum(2 * len(trace["x"]["bdata"]) + 100 * len(trace.get("text", ())) for trace in traces)
    return _CHART_BYTES * (1 + len(payload["charts"])) + numbers + len(payload["picture"])


# Apart, or the frames of a few drags would push out the views that everyone opens.
_AT_REST: Cache[_AtRest] = Cache(_KEPT_BYTES, lambda rest: _size(rest.payload))
_MOVING: Cache[dict[str, Any]] = Cache(_KEPT_BYTES, _size)


@dataclass(frozen=True)
class Shared:
    """A view's `draw`, whose scenes may be kept and given to every session that asks for the same.

    `name` must tell it from every other drawing: with the sliders' values, it decides the whole scene. Scenes
    outlast the session, so never share one that shows an upload.
    """

    draw: Callable[[Values], Scene]
    name: Hashable

    def __call__(self, values: Values) -> Scene:
        return self.draw(values)

    def payload(
        self, values: Values, large: bool, convert: Callable[[Scene, bool], dict[str, Any]]
    ) -> dict[str, Any]:
        """The converted scene, which nobody may change. A drag's frames also depend on where it started."""
        sliders = tuple(values.items())

        def drawn(held: dict[str, Any]) -> dict[str, Any]:
            return convert(self.draw(Values(values, held)), large)

        def at_rest() -> _AtRest:
            held: dict[str, Any] = {}
            return _AtRest(drawn(held), sliders, held)

        start = values.hold("start", lambda: _AT_REST.get((self.name, large, sliders), at_rest))
        if sliders == start.sliders:
            return start.payload
        return _MOVING.get((self.name, large, start.sliders, sliders), lambda: drawn(start.held))
