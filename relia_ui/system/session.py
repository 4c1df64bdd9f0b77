"""One user's state on the System page: the model, its undo history, the selection and the pinned design.

The page's link holds the model too, but this state survives when the user follows a new link.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relia_core import ReliaError
from relia_core.budget import OverBudget, working_on
from relia_core.systems import Structure
from relia_core.systems.editing import Place, has_place, place_of, same_place
from relia_core.systems.language.rewriting import declared, with_unit
from relia_core.systems.language.syntax import MissingUnitError
from relia_ui import progress, uploads, url_state
from relia_ui.system.cached_results import CachedDesign, cached_design_of
from relia_ui.system.diagram import Folds
from relia_ui.system.examples import example_model_of

_MOST_UNDOS, _MOST_CHARACTERS_KEPT = 100, 10_000_000
_SMALL_PARTS, _SMALL_TEXT = 200, 100_000  # such a model takes too little memory to be worth measuring


class Version(NamedTuple):
    """One entry of the undo history: a model's text, valid or not, with its time unit and mission time."""

    text: str
    unit: str = "hours"
    time: float | None = None
    from_file: bool = False  # an uploaded model stays out of the link until the user shares it


@dataclass(frozen=True)
class Arrival:
    """A fit that waits to be put into the model. `lives` has the text of each failure mode, in `unit` if known."""

    name: str
    lives: dict[str, str]
    unit: str | None
    from_file: bool


@dataclass(frozen=True)
class UnitChange:
    """The user's choice of another unit. `done` is "converted", "relabelled", or "" while it awaits an answer."""

    before: Version
    after: Version
    unit: str
    pin: str | None  # the pinned design's text, before the change
    done: str = ""


@dataclass
class Resumption:
    """What the browser kept, from its return until the page has weighed it against the link."""

    has_model: bool = False
    text: str = ""
    settings: dict[str, str] = field(default_factory=dict)  # those that its link could not hold
    draft: dict[str, Any] | None = None  # the record of text that was still being typed
    is_on_show: bool = False


@dataclass
class SystemSession:
    """One user's state. `design` is the last valid model, and `mistake` is any error in the present text."""

    version: Version
    design: CachedDesign
    mistake: ReliaError | None = None
    undos: list[Version] = field(default_factory=list)
    redos: list[Version] = field(default_factory=list)
    selected: Place | None = None
    folds: Folds = field(default_factory=Folds)
    pinned: CachedDesign | None = None
    pinned_from_file: bool = False
    messages: list[str] = field(default_factory=list)  # about the page, shown once
    refusal: str = ""  # why the last edit was refused, shown once
    refused_input: dict[str, str] = field(default_factory=dict)  # by the key of its field
    asked: set[str] = field(default_factory=set)  # the slow results that the user has asked for
    in_use: bool = False  # false while the model is only the page's default
    has_been_valid: bool = False
    arrival: Arrival | None = None
    unit_change: UnitChange | None = None
    blocks_taken: dict[tuple[str, str], set[str]] = field(
        default_factory=dict
    )  # names, by a link's block and unit
    unlinked: bool = False  # whether the model is left out of the page's link
    last_unlinked: Version | None = None  # what a link with no model stands for, on going Back or Forward
    resumption: Resumption | None = None
    _read_from: Version | None = None  # the version before, while this one's text has yet to be read
    link: Place | None = None  # a selected link that has no block: its network, and its position there

    @property
    def has_times(self) -> bool:
        """Whether anything in the model depends on its unit."""
        return not self.design.system.is_fixed or self.design.structure.model.unit is not None

    def take(self, version: Version, for_undo: bool = True) -> None:
        """Switch to another version, and keep the present one for Undo."""
        self._keep_for_undo(version, for_undo)
        self._show(version)

    def _keep_for_undo(self, version: Version, for_undo: bool = True) -> None:
        if (
            (version.text, version.unit) != (self.version.text, self.version.unit)
            and self.in_use
            and for_undo
        ):
            self.undos, self.redos = [*self.undos, self.version][-_MOST_UNDOS:], []
            while sum(len(old.text) for old in self.undos) > _MOST_CHARACTERS_KEPT:
                del self.undos[0]

    def write(self, text: str) -> None:
        """Switch to a text that the user has typed or edited. The mission time stays unless the text changes it."""
        before, unit = self.design.structure.model, self.version.unit
        self._keep_for_undo(version := self.version._replace(text=text))
        self._show(version, publish=True)
        model = self.design.structure.model
        is_other = self.version.unit != unit and model.text != with_unit(before.text, self.version.unit)
        if is_other or model.mission not in (None, before.mission):
            self.version = self.version._replace(time=model.mission)
        if is_other:
            self._unpin_unless_in(unit)
        self.publish()

    @progress.callback()
    def edit(self, change: Callable[[Structure], str], select: str | None = None) -> bool:
        """Make an edit, and select the part or definition named. Return False if the edit is refused."""
        try:
            design = _ready(self._changed(change))
        except (ReliaError, OverBudget) as refusal:
            self.refusal = str(refusal)
            return False
        before, selected = self.design.structure, self.selected
        self.design, self.refused_input = design, {}
        self.write(design.text)
        if select is not None:
            self.select(self._place_named(select))
        elif selected is not None:
            link = self.link
            self.select(same_place(before, selected, design.structure))
            self.link = link
        return True

    def select(self, place: Place | None) -> None:
        self.selected, self.link, self.refused_input = place, None, {}
        if place is not None:
            self.folds = self.folds.showing(self.design.structure, place)

    def undo(self) -> None:
        self._step(self.undos, self.redos)

    def redo(self) -> None:
        self._step(self.redos, self.undos)

    def start(self, version: Version) -> None:
        """Start on an unrelated model, clearing the selection and the failed blocks."""
        unit = self.version.unit
        self._keep_for_undo(version)
        self._show(version, publish=True)
        self._unpin_unless_in(unit)
        self.selected, self.folds = None, Folds()
        url_state.settings().put("failed", None)
        self.publish()

    def publish(self) -> None:
        """Put the model in the page's link: an example by its key, and any other by its text."""
        page, (text, unit, time, _) = url_state.settings(), self.version
        example = example_model_of(text)
        page.put("example", example.key if example else None)
        page.put("model", None if example else text)
        page.put("unit", None if declared(text).unit else unit)
        page.put("t", time)

    def _changed(self, change: Callable[[Structure], str]) -> CachedDesign:
        """Make an edit. If it brings in a number with a unit, the unit on show is first written into the model."""
        try:
            return cached_design_of(change(self.design.structure))
        except ReliaError as refusal:
            cause = refusal if isinstance(refusal, MissingUnitError) else refusal.__context__
            if not isinstance(cause, MissingUnitError) or cause.wanted:
                raise
        return cached_design_of(
            change(cached_design_of(with_unit(self.design.text, self.version.unit)).structure)
        )

    def _unpin_unless_in(self, unit: str) -> None:
        if unit != self.version.unit:  # the pinned design could not share a time axis with the model
            url_state.settings().put("pin", None)

    def _step(self, source: list[Version], other: list[Version]) -> None:
        if source:
            self._unpin_unless_in(source[-1].unit)
            other.append(self.version)
            self._show(source.pop(), publish=True)
            self.selected = None
            self.publish()

    def _show(self, version: Version, publish: bool = False) -> None:
        before, self.version = self.version, version
        if version.text != before.text:
            self._read_from = before
            if publish:  # first, or a run that cancels the reading would follow the old link
                self.publish()
        self.finish_reading()

    @progress.callback()
    def finish_reading(self) -> None:
        """Read the present text. If a click cancels that, the text is kept, and the next run calls this again."""
        if (before := self._read_from) is None:
            return
        version, self.mistake, self.refused_input, self.asked = self.version, None, {}, set()
        try:
            if version.text != self.design.text:
                self.design = _ready(cached_design_of(version.text))
        except ReliaError as mistake:
            self.mistake = mistake.with_traceback(None)
        except OverBudget as refusal:  # the text stays, to be made smaller
            self.mistake = ReliaError(str(refusal))
        self._read_from = None
        if self.mistake is None:
            self.version = version._replace(unit=self.design.structure.model.unit or version.unit)
        elif self.has_been_valid:  # the last valid model stays on show, in its own unit
            self.version = version._replace(unit=before.unit)
        if self.selected and not has_place(self.design.structure, self.selected):
            self.selected = None

    def _place_named(self, name: str) -> Place | None:
        structure = self.design.structure
        named = [part.name for part in structure.parts.values() if name in (part.name, part.definition)]
        return place_of(structure, named[0]) if named else None


def _ready(design: CachedDesign) -> CachedDesign:
    """Work out what the page cannot be drawn without, and count a large model against the server's room."""
    if not design.system.is_fixed:
        with working_on("finding the system's time scale", "Use fewer blocks or simpler groups"):
            _ = design.span
    if len(design.structure.parts) > _SMALL_PARTS or len(design.text) > _SMALL_TEXT:
        uploads.hold("system", design)
    else:
        uploads.release("system")
    return design
