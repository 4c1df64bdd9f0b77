"""One column of a table. Each distinct cell is looked at once, however many rows repeat it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

import numpy as np

from relia_core.arrays import Array, Integers, Mask
from relia_core.budget import checkpoint
from relia_core.caching import cached_property
from relia_core.data.reader.table.grid import (
    Cell,
    Objects,
    looks_like_date,
    looks_like_number,
    objects,
    text_of,
)
from relia_core.data.reader.table.unreadable import is_unreadable
from relia_core.data.reader.table.vocabulary import INFINITE_WORDS, MISSING, TIME_TAGS, key, tags

_SAMPLE = 500  # cells by which a column is judged, so that judging a long column takes no longer
_FIRST_ROWS = 50  # added to the sample, since an even step could miss a pattern that repeats
_PROBE = 5000  # cells looked at to see whether a column repeats itself
_VARIED = 4000  # with more distinct cells than this among those, finding the repeats costs more than it saves
_MOST_CATEGORIES = 60  # in the sample; a status, a mode or a group has fewer
_MOST_SPELLINGS = 500  # of those categories in the whole column
_NEARLY_ALL = 0.8  # of a column's row numbers are distinct and rise by one; the rest allow for deleted rows
_WITHIN_GROUPS = 0.7  # of the steps rise by one, where the numbering starts again in each group
_FEWEST_RESTARTED = 6  # fewer numbers than this could start again at 1 by chance
_FEWEST_SHUFFLED = 10  # fewer numbers than this could be 1 to n in some order by chance
_LONGEST_MISSING = max(map(len, MISSING)) + 1  # characters, with a closing full stop
_WHOLE = re.compile(r"\d+([.,' ]\d{3})*([.,]0*)?([eE]\+?\d+)?")
_OPEN_ENDS = INFINITE_WORDS | {"", "0", "-1"}


class Column:
    """One column of a table, and what its cells look like.

    Attributes:
        name: A name that no other column of the table has.
        header: The name as it was written, which may be blank or repeated.
        cells: The cell in each row.
        lines: Each row's line in the file.
        tags: What the header's words say about the column, such as "time" or "count".
        merged_lines: The lines whose cells are copies, made from the first cell of a merged area.
        days: The distinct cells as day numbers under each day order, kept once they have been worked out.
    """

    def __init__(
        self, name: str, header: str, cells: Objects, lines: Integers, merged_lines: tuple[int, ...] = ()
    ) -> None:
        self.name, self.header, self.cells, self.lines = name, header, cells, lines
        self.tags, self.merged_lines = tags(header), merged_lines
        self.days: dict[str | None, Array] = {}

    @cached_property
    def distinct(self) -> tuple[list[Cell], Integers]:
        """The distinct cells, and each row's position among them."""
        cells = self.cells.tolist()
        if len(set(cells[:: len(cells) // _PROBE + 1])) > _VARIED:
            return cells, np.arange(len(cells))
        places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
        return list(places), np.fromiter(map(places.__getitem__, cells), np.int64, len(cells))

    @property
    def places(self) -> Integers:
        """Each row's position among the distinct cells."""
        return self.distinct[1]

    @cached_property
    def texts(self) -> list[str]:
        """The text of each distinct cell."""
        return list(map(text_of, self.distinct[0]))

    @cached_property
    def keys(self) -> list[str]:
        """The `cell_key` of each distinct cell.

        A star usually means a missing value. In a column of only stars and blanks, it is a mark on some
        rows.
        """
        is_starred = len(self.texts) == 2 and set(self.texts) == {"", "*"}
        known = {text: text if is_starred else cell_key(text) for text in set(self.texts)}
        return list(map(known.__getitem__, self.texts))

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The first spelling of each key. Every way to write a missing value has the key ""."""
        first: dict[str, str] = {}
        for name, text in zip(self.keys, self.texts, strict=True):
            first.setdefault(name, text if name else "")
        return first

    @cached_property
    def sample(self) -> list[str]:
        """Cells from all along the column, without the missing and the unreadable ones."""
        step = self.cells.size // _SAMPLE + 1
        texts = map(
            text_of, self.cells[::step].tolist() + (self.cells[1:_FIRST_ROWS].tolist() if step > 1 else [])
        )
        return [text for text in texts if key(text) not in MISSING and not is_unreadable(text)]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether at least half of the cells are numbers. The rest will be bad rows if the column is used."""
        checkpoint()
        is_temperature = not self.tags & TIME_TAGS and any(
            all(text.endswith(scale) for text in self.sample) for scale in "CF"
        )
        return self._mostly(looks_like_number) and not self.is_dates and not (self.header and is_temperature)

    @cached_property
    def is_dates(self) -> bool:
        """Whether the cells are dates, or a spreadsheet's day numbers under a header that says they are
        dates.
        """
        serial = "as of" in self.tags or ("date" in self.tags and not self.tags & TIME_TAGS)
        return self._mostly(looks_like_date) or (serial and self._mostly(_is_day_number))

    @cached_property
    def is_whole(self) -> bool:
        """Whether at least half of the cells are whole numbers."""
        return self._mostly(lambda text: bool(_WHOLE.fullmatch(text))) and not self.is_dates

    @cached_property
    def is_row_numbers(self) -> bool:
        """Whether the cells number the rows: they rise by one, perhaps afresh in each group, or are 1 to n
        shuffled.
        """
        head = [text_of(cell) for cell in self.cells[:_SAMPLE]]
        numbers = [int(text) for text in head if re.fullmatch(r"[0-9]{1,15}", text)]
        steps = np.diff(numbers)
        afresh = (steps == 1) | (np.array(numbers[1:]) == 1)
        if (
            "number" in self.tags
            and len(numbers) >= _FEWEST_RESTARTED
            and afresh.all()
            and np.mean(steps == 1) > _WITHIN_GROUPS
        ):
            return True
        if len(set(numbers)) <= max(2, _NEARLY_ALL * len(head)):
            return False
        shuffled = min(numbers) <= 1 and max(numbers) <= self.cells.size and len(set(numbers)) == len(head)
        return (shuffled and len(head) >= _FEWEST_SHUFFLED) or bool(np.mean(steps == 1) > _NEARLY_ALL)

    @property
    def is_codes(self) -> bool:
        """Whether the cells are nothing but the small numbers that stand for a status."""
        return bool(self.categories) and self.categories <= {"-1", "0", "1", "2"}

    @cached_property
    def categories(self) -> frozenset[str]:
        """The distinct keys, if there are few of them as in a status or a group. Otherwise it is empty."""
        if len(set(self.sample)) > _MOST_CATEGORIES or len(self.distinct[0]) > _MOST_SPELLINGS:
            return frozenset()
        return frozenset(self.spellings) - {""}

    @cached_property
    def blank(self) -> Mask:
        """Which rows have a missing value."""
        missing = {text for text in set(self.texts) if len(text) <= _LONGEST_MISSING and key(text) in MISSING}
        return self.rows_where(missing.__contains__)

    @cached_property
    def open_ends(self) -> Mask:
        """Which rows would have no upper end, if this column held the upper ends of intervals."""
        spelt = {text for text in self.texts if len(text) < 5 or text[0] in "0-+iI"}
        unbounded = {text for text in spelt if cell_key(text) in _OPEN_ENDS}
        return np.array([text in unbounded for text in self.texts], dtype=bool)[self.places]

    @cached_property
    def unreadable(self) -> Mask:
        """Which rows hold a spreadsheet's error, or a formula with no stored value."""
        joined = "\n" + "\n".join(self.texts)  # one search is far quicker than a test of each cell
        if not any(start in joined for start in ("#", "=", "\nErr:")):
            return np.zeros(self.cells.size, dtype=bool)
        return self.rows_where(is_unreadable)

    def rows_where(self, test: Callable[[str], bool]) -> Mask:
        """Find the rows whose text passes a test."""
        return np.array(list(map(test, self.texts)), dtype=bool)[self.places]

    def rows_with(self, keys: Collection[str]) -> Mask:
        """Find the rows whose cell has one of these keys."""
        return np.array([name in keys for name in self.keys], dtype=bool)[self.places]

    def labels(self, blank: str) -> Objects:
        """Give each row's text, with one spelling for cells that differ only in case, accents or spaces."""
        checkpoint()
        return objects([self.spellings[name] or blank for name in self.keys])[self.places]

    def take(self, rows: Mask | Integers) -> Column:
        """Make a copy with only these rows."""
        return Column(self.name, self.header, self.cells[rows], self.lines[rows], self.merged_lines)

    def text(self, row: int) -> str:
        return text_of(self.cells[row])

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        known = [text for text in self.sample if key(text) not in INFINITE_WORDS]
        return bool(known) and 2 * sum(map(test, known)) >= len(known)


def tagged(columns: list[Column], tags: set[str]) -> list[Column]:
    """Keep the columns that have any of these tags."""
    return [column for column in columns if column.tags & tags]


def cell_key(text: str) -> str:
    """Reduce a status or a label to a key that is the same however it is spelt.

    >>> [cell_key(text) for text in ("1.0", "1,00", "Right-Censored", "N/A")]
    ['1', '1', 'right censored', '']
    """
    name = key(text)
    if name in MISSING:
        return ""
    if re.fullmatch(r"[+-]?[0-9]{1,3}([.,]0*)?(e[+-]?0+)?", name):
        return str(int(re.split("[.,e]", name)[0]))
    return re.sub(r"(?<=[^\W\d])[-_](?=[^\W\d])", " ", name)


def _is_day_number(text: str) -> bool:
    return bool(re.fullmatch(r"[1-6]\d{4}([.,]\d+)?|(19|20)\d\d[01]\d[0-3]\d", text))
