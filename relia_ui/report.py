"""Self-contained HTML documents that open offline and print well. Every argument is plain text."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Self

from relia_core import __version__
from relia_core.scenes import Chart
from relia_ui.bundles import OFFLINE_POLICY
from relia_ui.escaping import for_html
from relia_ui.figures import figure
from relia_ui.internals.plotly_script import plotly_script
from relia_ui.tables import Rows, cell_text, table_html

_STYLE, _SCRIPT = (Path(__file__).with_suffix(kind).read_text(encoding="utf-8") for kind in (".css", ".js"))
_LINE_LENGTH = 125  # characters of a long table that fit across A4
_SHORTEST_STRIP, _LONGEST_STRIP = 8, 34  # rows; a strip is not broken across pages


@dataclass
class Cover:
    """What the user has typed for the head of a report. A blank title leaves the report's own."""

    title: str = ""
    author: str = ""
    comment: str = ""


class Report:
    """A document, built from the top down.

    The `cover` is read last, so that words typed just before a click on the download button are not missed.
    """

    def __init__(self, title: str, cover: Cover | None = None) -> None:
        self._title, self._cover = title, cover or Cover()
        self._parts: list[str] = []
        self._has_charts = False
        self._first_page = 0  # the number of parts on a first page that stands alone

    def heading(self, text: str) -> Self:
        return self._add(f"<h2>{for_html(text)}</h2>")

    def paragraph(self, text: str) -> Self:
        return self._add(f"<p>{for_html(text)}</p>")

    def verdict(self, text: str) -> Self:
        return self._add(f'<p class="verdict">{for_html(text)}</p>')

    def note(self, text: str) -> Self:
        """Small print, under a table or a chart."""
        return self._add(f'<p class="note">{for_html(text)}</p>') if text else self

    def signatures(self) -> Self:
        """End the first page with lines to sign on. What follows starts a new page."""
        lines = "".join(f"<span>{role}</span>" for role in ("Prepared by", "Checked by", "Date"))
        self._first_page = len(self._parts) + 1
        return self._add(f'<div class="signatures">{lines}</div>')

    def caution(self, text: str) -> Self:
        return self._add(f'<p class="caution"><b>Caution.</b> {for_html(text)}</p>')

    def code(self, text: str) -> Self:
        return self._add(f"<pre>{for_html(text)}</pre>")

    def table(self, label: str, columns: Sequence[str], rows: Rows) -> Self:
        return self._add(table_html(columns, rows, label))

    def long_table(self, label: str, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> Self:
        """A table of many rows, set in as many strips side by side as its width allows."""
        cells = zip(columns, *rows, strict=True)
        width = sum(3 + max(len(cell_text(cell)) for cell in column) for column in cells)
        strips = max(min(_LINE_LENGTH // width, math.ceil(len(rows) / _SHORTEST_STRIP)), 1)
        each = min(math.ceil(len(rows) / strips), _LONGEST_STRIP) or 1
        tables = (
            table_html(columns, rows[first : first + each], label) for first in range(0, len(rows), each)
        )
        return self._add(f'<div class="strips">{"".join(tables)}</div>')

    def chart(self, chart: Chart, height: int = 300) -> Self:
        self._has_charts = True
        plot = f'<div style="height: {height}px" data-figure="{for_html(json.dumps(figure(chart)))}"></div>'
        caption = f"<br><small>{for_html(chart.caption)}</small>" if chart.caption else ""
        return self._add(f"<figure><figcaption>{for_html(chart.title)}{caption}</figcaption>{plot}</figure>")

    def picture(self, svg: str) -> Self:
        """The one exception: SVG markup that Relia drew, with users' text already escaped."""
        return self._add(f"<figure>{svg}</figure>")

    def html(self) -> str:
        scripts = (plotly_script(), _SCRIPT) if self._has_charts else (_SCRIPT,) if self._first_page else ()
        title, author, comment = map(for_html, (self._cover.title, self._cover.author, self._cover.comment))
        subject = f"{for_html(self._title)}. " if title.strip() else ""
        title = title if title.strip() else for_html(self._title)
        made = f"{f'By {author}. ' if author.strip() else ''}{subject}Made with Relia {__version__}"
        return "\n".join(
            [
                '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
                '<meta name="viewport" content="width=device-width, initial-scale=1">',
                f'<meta http-equiv="Content-Security-Policy" content="{OFFLINE_POLICY}">',
                f"<title>{title}</title><style>{_STYLE}</style></head><body><main>",
                f'<section class="{"first-page" if self._first_page else ""}"><h1>{title}</h1>',
                f'<p class="made">{made} on {date.today().isoformat()}.</p>',
                f'<p class="comment">{comment}</p>' if comment.strip() else "",
                *self._parts[: self._first_page],
                "</section>",
                *self._parts[self._first_page :],
                "</main>",
                *(f"<script>{script}</script>" for script in scripts),
                "</body></html>",
            ]
        )

    def _add(self, markup: str) -> Self:
        self._parts.append(markup)
        return self
