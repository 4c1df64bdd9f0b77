"""A table as HTML or as CSV."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Self

from relia_core.formatting import number, rounded, rounded_probability
from relia_ui.escaping import for_html, for_spreadsheet

Rows = Iterable[Sequence[object]]
_HOVER_DIGITS = 12  # the digits past these may be rounding error
_LARGEST_SCORE = 1e12  # a float this large has few decimal places left


class Rounded(float):
    """A result. A table shows four significant figures of it; hovering and the CSV file give the rest."""

    @property
    def text(self) -> str:
        return rounded(self)


class RoundedProbability(Rounded):
    """A probability, whose four figures are counted after any leading nines."""

    complement: float | None = None

    @classmethod
    def of(cls, value: float, complement: float) -> Self:
        """Make one whose complement, 1 - value, is known more exactly than subtraction would give it."""
        made = cls(value)
        made.complement = complement
        return made

    @property
    def text(self) -> str:
        return rounded_probability(self, self.complement)


class RoundedScore(Rounded):
    """A log-likelihood or an information criterion. Only its differences matter, so it has two decimal places."""

    @property
    def text(self) -> str:
        return f"{self:z,.2f}" if abs(self) < _LARGEST_SCORE else rounded(self)


class Explained(str):
    """A short label, under which a table spells out its `meaning`."""

    meaning: str = ""

    @classmethod
    def of(cls, label: str, meaning: str) -> Self:
        made = cls(label)
        made.meaning = meaning
        return made


def table_html(columns: Sequence[str], rows: Rows, label: str) -> str:
    """Write a table in which text stays text, and a number keeps six figures unless it is `Rounded`.

    `label` names the table for screen readers.
    """
    head = "".join(f'<th scope="col">{for_html(column)}</th>' for column in columns)
    body = "".join(f"<tr>{''.join(f'<td>{_cell(value)}</td>' for value in row)}</tr>" for row in rows)
    return (
        f'<div class="relia-table" role="group" tabindex="0" aria-label="{for_html(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def table_csv(columns: Sequence[str], rows: Rows) -> bytes:
    """With all digits, and with the byte-order mark that Excel needs to read UTF-8."""
    output = io.StringIO()
    csv.writer(output).writerows([_field(value) for value in row] for row in (columns, *rows))
    return output.getvalue().encode("utf-8-sig")


def cell_text(value: object) -> str:
    """The plain text that a table shows for a value."""
    if isinstance(value, Rounded):
        return value.text
    if isinstance(value, Real) and not isinstance(value, bool):
        return number(float(value))
    return "" if value is None else str(value)


def _cell(value: object) -> str:
    if isinstance(value, Rounded):
        return f'<span title="{number(value, _HOVER_DIGITS)}">{value.text}</span>'
    if isinstance(value, Explained) and value.meaning:
        return f"{for_html(value)} <br><small>{for_html(value.meaning)}</small>"
    return for_html(cell_text(value))


def _field(value: object) -> object:
    if isinstance(value, Real):
        return "" if math.isnan(value) else value
    return "" if value is None else for_spreadsheet(str(value))
