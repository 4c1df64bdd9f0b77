"""The System page's answer and diagram at one mission time.

Nothing here uses Streamlit, so it can run while a slider is being dragged.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from relia_core.scenes import Readout, Scene, Values
from relia_core.systems.editing import Place
from relia_ui.live.sharing import Shared
from relia_ui.system.answer import (
    at_time,
    availability_numbers,
    intact_answer,
    key_numbers,
    listed,
    pinned_number,
    reliability_term,
    weakest_names,
)
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.diagram import (
    PHONE_ROW_WIDTH,
    ROW_WIDTH,
    Box,
    Folds,
    Look,
    spots_svg,
    stamp_of,
    svg,
    svg_for_any_screen,
    written_chance,
)

_MOST_MARKED = 3  # blocks that are marked as equally weak; more marks would single nothing out


@dataclass(frozen=True)
class SystemView:
    """A design, with the user's choices of how to look at it.

    `stale` means that the model's text now has a mistake, so `design` is the last valid one. `link` is a
    selected link of a network.
    """

    design: CachedDesign
    unit: str
    failed: frozenset[str] = frozenset()
    pinned: CachedDesign | None = None
    folds: Folds = field(default_factory=Folds)
    selected: Place | None = None
    click: str = ""
    stale: bool = False
    link: Place | None = None

    @property
    def current(self) -> CachedDesign:
        """The design with the blocks that the user has failed out of action."""
        return self.design.with_failed(self.failed)

    @property
    def compares(self) -> bool:
        """Whether a pinned design can be compared. One that ages needs a mission time, which a fixed design lacks."""
        return self.pinned is not None and (self.pinned.system.is_fixed or not self.design.system.is_fixed)

    def drawing(self, draw: Callable[["SystemView", Values], Scene]) -> Callable[[Values], Scene]:
        """A drawing of this view, which every session shares if it shows nothing but examples."""
        own = partial(draw, self)
        is_public = all(design.is_shared for design in (self.design, self.pinned) if design)
        return Shared(own, (draw, self)) if is_public else own

    def scene(self, values: Values) -> Scene:
        t = values.get("t", 0.0)
        layouts = self.design.diagram(self.folds), self.design.diagram(self.folds, PHONE_ROW_WIDTH)
        picture = svg_for_any_screen(*layouts, self._look(t), self._spots)
        return Scene([], self.headline(t), self.readouts(t), picture=picture)

    def moving_scene(self, phone: bool, values: Values) -> Scene:
        """Draw one frame of a drag, with only the layout that is on the screen and nothing to drop blocks on."""
        t, diagram = values.get("t", 0.0), self.design.diagram(self.folds)
        if phone and (narrow := self.design.diagram(self.folds, PHONE_ROW_WIDTH)).width < diagram.width:
            diagram = narrow
        return Scene([], self.headline(t), self.readouts(t), picture=svg(diagram, self._look(t)))

    @property
    def editable(self) -> bool:
        return self.click == "edit" and not self.stale

    @property
    def stamp(self) -> str:
        return self.design.remember("stamp", lambda: stamp_of(self.design.structure))

    def _spots(self, diagram: Box) -> str:
        if not self.editable:
            return ""
        key = ("spots", self.folds, diagram.width, diagram.height)
        return self.design.remember(key, lambda: spots_svg(self.design.structure, self.stamp, diagram))

    def picture(self, t: float, standalone: bool = False, row_width: float = ROW_WIDTH) -> str:
        return svg(self.design.diagram(self.folds, row_width), self._look(t, standalone), standalone)

    def _look(self, t: float, standalone: bool = False) -> Look:
        moment, lit = self.current.at(t), bool(self.failed) or self.click == "fail"
        # With repair, the part that is weakest without it may cause very little of the downtime.
        weakest = [] if self.design.system.is_repairable else weakest_names(self.design, t)
        return Look(
            moment.chances,
            self.design.structure.shared,
            frozenset(() if self.failed or len(weakest) > _MOST_MARKED else weakest),
            self.failed,
            self.current.system.paths if lit else None,
            self.selected if self.click == "edit" and not standalone else None,
            "" if standalone else self.click,
            None if standalone else self.link,
        )

    def headline(self, t: float) -> str:
        answer = self.outcome() if self.failed else intact_answer(self.design, self.unit, t)
        if self.failed and self.current.system.paths.works:
            answer += f" {self._loss(t)}"
        return f"In the last valid model, {answer[0].lower()}{answer[1:]}" if self.stale else answer

    def outcome(self) -> str:
        """Say whether the system works without the failed blocks."""
        if not self.failed:
            return "No block has failed."
        works = self.current.system.paths.works
        left = "a path still works" if works else "no path is left, so the system has failed"
        return f"With {listed(sorted(self.failed))} failed, {left}."

    def _loss(self, t: float) -> str:
        """Say what the failed blocks cost, in availability if that can be compared and otherwise in reliability."""
        designs = self.current, self.design
        if self.current.system.is_repairable:
            now, before = (availability_numbers(design, self.unit, t) for design in designs)
            if now and before and now[0].label == before[0].label:
                return f"The {now[0].label.lower()} is {now[0].value}; it was {before[0].value} before."
        left, whole = (written_chance(design.chance(t)) for design in designs)
        return f"The {reliability_term(self.design)}{self.when(t)} is {left}; it was {whole} before."

    def readouts(self, t: float) -> list[Readout]:
        found = key_numbers(self.current, self.unit, t)
        if self.pinned and self.compares:
            found.append(pinned_number(self.design, self.pinned, self.unit, t))
        return found

    def when(self, t: float) -> str:
        return at_time(self.design, self.unit, t)
