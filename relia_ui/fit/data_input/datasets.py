"""The data that a user is looking at. On the server, a user's own are in that user's session and nowhere else."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from relia_core import LifeData, ReliaError
from relia_core.budget import working_on
from relia_core.caching import Memo
from relia_core.data import Reading, ReadOptions, Source, interpret
from relia_core.data.reader.description import units_sentence
from relia_core.data.reader.provenance import Provenance, provenance
from relia_core.data.reader.read import open_table
from relia_core.data.reader.results import line_ranges
from relia_core.fitting import Remedy, simulate_life_data
from relia_core.fitting.labels import rows_by_label
from relia_core.lifetimes import Family
from relia_ui import progress, uploads
from relia_ui.fit import python_snippet
from relia_ui.fit.analysis import LARGE
from relia_ui.fit.data_input.option_labels import with_labels
from relia_ui.fit.data_input.reader_process import in_child_process, small_source
from relia_ui.fit.report_parts import Origin, changes_sentence
from relia_ui.report import Cover

_KEPT_OF_LARGE_DATA = 24  # results; each fit holds a sorted copy of the data


@dataclass(eq=False)
class Dataset:
    """Data on the Fit page, with the user's choices on reading them and the results worked out so far.

    Attributes:
        name: What the page calls the data.
        content: A file's bytes, pasted text, or the distribution to simulate from.
        scope: A key under which the page keeps settings that suit only these data, such as a fixed parameter.
        options: The reading options, or the settings of the simulation.
        defaults: Default values for the link's parameters.
        credit: Where example data come from.
        amendments: The remedies that the user accepted for data with no estimate, and single values left out, by group.
        memo: The fits and other results that have been worked out.
        picked: The data that were plotted when a point was last clicked, and that point's pick.
        cover: The report's title, author and comment.
        reasons: What the user gave as the reason for leaving out a line.
        analysis: The analysis that these data were last shown under.
        is_own: Whether the user brought them, so that they count against the server's room for files.
        taken_out: The lines that `leave_out` has taken away, in that order.
    """

    name: str
    content: bytes | str | Family
    scope: str
    options: dict[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, str] = field(default_factory=dict)
    credit: str = ""
    amendments: dict[str | None, tuple[Remedy, ...]] = field(default_factory=dict)
    memo: Memo = field(default_factory=Memo)
    picked: tuple[LifeData, str] | None = None
    cover: Cover = field(default_factory=Cover)
    reasons: dict[int, str] = field(default_factory=dict)
    analysis: str = "lives"
    is_own: bool = False
    taken_out: tuple[int, ...] = ()
    _source: Source | None = None
    _reading: Reading | None = None

    def copy(self, scope: str) -> "Dataset":
        """Make a copy for another session, which shares the results until it reads the data another way."""
        return replace(self, scope=scope, amendments={}, cover=Cover(), reasons={}, _reading=self.reading)

    @property
    def truth(self) -> Family | None:
        return self.content if isinstance(self.content, Family) else None

    @property
    def reading(self) -> Reading:
        if (reading := self._reading) is None:
            options = self.options
            try:
                with progress.callback(), working_on("reading the data", "Use fewer rows or columns"):
                    reading = self._read(options)
                    if self.is_own:
                        uploads.hold("fit", self, reading)
            except ReliaError as refusal:
                if self.is_own:  # the table may be what there was no room for
                    self._source = None
                reading = Reading(refusal=str(refusal))
            if options is self.options:  # else a later click has overtaken this run
                self._reading = reading
                if reading.data is not None and len(reading.data) > LARGE:
                    self.memo.capacity = _KEPT_OF_LARGE_DATA
        return reading

    @property
    def notes(self) -> list[str]:
        """The source of the data and the reader's notes, worded for the page."""
        return [*filter(None, [self.credit]), *map(with_labels, self.reading.notes)]

    def read_with(self, changes: Mapping[str, Any]) -> None:
        """Change how the data are read. None hands a choice back to the reader."""
        self.options = {
            name: value for name, value in {**self.options, **changes}.items() if value is not None
        }
        self._reading, self.amendments, self.memo = None, {}, Memo()

    @property
    def left_out(self) -> tuple[int, ...]:
        """The lines that `leave_out` took away and that are still out, in that order."""
        return tuple(line for line in self.taken_out if line in self.reading.choices.get("exclude", ()))

    def leave_out(self, line: int) -> None:
        """Leave out one more line, and read the others as before. If they cannot be, nothing changes."""
        before, earlier = replace(self, _reading=self.reading), self.left_out
        choices = before.reading.choices
        try:
            self._exclude({*choices.get("exclude", ()), line})
            moved = {
                name: value
                for name, value in choices.items()
                if name != "exclude" and self.reading.choices.get(name) != value
            }
            if self.reading.data is None or moved.keys() - {"failed", "running", "left", "decimal"}:
                self.read_with(moved)  # the reader's guesses depended on that line
            if self.reading.data is None:
                raise ReliaError(
                    f"Line {line} cannot be left out, because the rest could not be read without it."
                )
        except BaseException:  # the reading may also be cancelled part way
            vars(self).update(vars(before))
            raise
        self.taken_out = (*earlier, line)

    def put_back(self, line: int) -> None:
        """Undo `leave_out`."""
        self._exclude(set(self.reading.choices.get("exclude", ())) - {line})

    def cells(self, lines: Sequence[int]) -> dict[int, dict[str, str]]:
        """Give the text of some lines by column, with any corrections. A large file is not split again for this."""
        if self._source is None:
            return {}
        table = open_table(self._source, ReadOptions.checked(self.options))
        table.apply_edits()
        rows = np.searchsorted(table.cells.lines, lines).tolist()
        return {line: table.cells.row(row) for line, row in zip(lines, rows, strict=True)}

    def selection(self, group: str | None) -> LifeData:
        """Give the rows to fit, of all groups or of one, after any amendments."""
        amendments = self.amendments.get(group, ())

        def make() -> LifeData:
            data = self.reading.require_data()
            if group is not None:
                data = data.select(rows_by_label(data.group, data.count > 0, "group")[group])
            for remedy in amendments:
                data = remedy.applied_to(data)
            return data

        return self.memo.get(("selection", group, amendments), make)

    def origin(self, group: str | None) -> Origin:
        notes: list[str] = []
        loading = self._loading()
        if group is not None:
            notes.append(f"Only the group '{group}' is fitted.")
            loading += python_snippet.choosing_group(group)
        for remedy in self.amendments.get(group, ()):
            notes.append(f"The data were changed on request: {remedy.label}.")
            loading += python_snippet.amending(remedy)
        changes, said = changes_sentence(self.reading.choices, notes), [*self.notes, *notes]
        return Origin(self.name, self.reading.sentence, said, loading, self.cover, changes, self._provenance)

    def _provenance(self, lines: Sequence[int]) -> Provenance:
        if isinstance(self.content, Family):
            return Provenance()
        trace = partial(
            provenance,
            options=self.options,
            choices=dict(self.reading.choices),
            lines=lines,
            reasons=dict(self.reasons),
        )
        source = self._source or small_source(self.content)
        return trace(source) if source else in_child_process(trace, self.content)

    def _exclude(self, lines: set[int]) -> None:
        self.read_with({"exclude": line_ranges(tuple(sorted(lines)), len(lines)) if lines else None})

    def _read(self, options: Mapping[str, Any]) -> Reading:
        content = self.content
        if isinstance(content, Family):
            data = simulate_life_data(content, **options)
            return Reading(data, units_sentence(data))
        source = self._source = self._source or small_source(content)
        if source is None:
            return in_child_process(partial(interpret, **options), content)
        return interpret(source, **options)

    def _loading(self) -> list[str]:
        if isinstance(self.content, Family):
            return python_snippet.simulating(self.content, self.options)
        if isinstance(self.content, str):
            return python_snippet.reading_text(self.content, self.options)
        return python_snippet.reading_file(self.name, self.options)


@dataclass
class FitSession:
    """All that one user has brought to the page: their own data, and the one example or simulation in view."""

    own: Dataset | None = None
    made: Dataset | None = None
    brought: int = 0  # files and worked examples so far
    refused: int = 0  # files that the server had no room for
    editor: str | None = None  # the open one: "paste" or "table"
    link: dict[str, str] = field(default_factory=dict)  # the last view of their own data
    pasted: str = ""
    typed: list[dict[str, Any]] = field(default_factory=list)
    digest: str = ""  # of their own data
    awaited: dict[str, Any] | None = None  # the kept choices about data that were too large to keep
    made_choices: dict[str, Any] | None = None  # the kept choices about an example or a simulation
    made_untouched: dict[str, Any] = field(default_factory=dict)  # its choices when it was opened
    resumes: bool = False  # whether their own data were on show before a reload

    @property
    def scope(self) -> str:
        """The scope of the user's own data. The first file keeps the scope from before it, and so a link's
        settings.
        """
        return f"own{max(self.brought, 1)}"

    def take(self, name: str, content: bytes | str) -> None:
        """Adopt new data. Edited text keeps the settings of the text before it, and any other data start
        afresh. If the server has no room for them, a `ReliaError` says so and nothing changes.
        """
        edited = isinstance(content, str) and self.own is not None and self.own.name == name
        dataset = Dataset(name, content, "", is_own=True)
        uploads.hold("fit", dataset)
        self.brought += not edited
        dataset.cover = self.own.cover if self.own and edited else dataset.cover
        self.own, self.editor, dataset.scope = dataset, None, self.scope
        self.digest, self.awaited = digest_of(content), None


def digest_of(content: bytes | str) -> str:
    return hashlib.sha256(content if isinstance(content, bytes) else content.encode()).hexdigest()
