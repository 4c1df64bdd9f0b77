"""Writing a report from the command line: its flags, where its data came from, and the file itself."""

import argparse
from functools import partial
from pathlib import Path

from relia_core import ReliaError
from relia_core.data import Reading, Source
from relia_core.data.reader.options import ReadOptions
from relia_core.data.reader.provenance import provenance
from relia_ui.cli.reading import given_options, reading_notes
from relia_ui.fit.python_snippet import reading_file, reading_unsaved
from relia_ui.fit.report_parts import Origin, changes_sentence
from relia_ui.report import Cover


def add_cover_arguments(parser: argparse.ArgumentParser) -> None:
    for name in ("title", "author", "comment"):
        parser.add_argument(f"--{name}", default="", metavar="TEXT", help=f"the report's {name}")


def add_report_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags for a report on a data file."""
    parser.add_argument(
        "--report", metavar="OUT.html", type=Path, help="also write a report that opens offline"
    )
    add_cover_arguments(parser)
    parser.add_argument(
        "--reason",
        action="append",
        metavar="LINES=TEXT",
        help="why lines were left out, for the report, as in 7='dropped in transit'",
    )


def cover_of(arguments: argparse.Namespace) -> Cover:
    return Cover(arguments.title, arguments.author, arguments.comment)


def origin_of(arguments: argparse.Namespace, source: Source, reading: Reading) -> Origin:
    given, piped = given_options(arguments), arguments.file == "-"
    name = "standard input" if piped else Path(arguments.file).name
    return Origin(
        name,
        reading.sentence,
        reading_notes(reading),
        reading_unsaved(given) if piped else reading_file(name, given),
        cover_of(arguments),
        changes_sentence(reading.choices),
        partial(
            provenance, source, given, reading.choices, reasons=_reasons(arguments.reason or [], reading)
        ),
    )


def write_report(path: Path, html: str, data_file: str) -> None:
    try:
        if data_file != "-" and path.exists() and path.samefile(data_file):
            raise ReliaError(
                f"--report is '{path}', which is the data file. Give another name, such as report.html."
            )
        path.write_text(html, encoding="utf-8", errors="replace")
    except OSError as error:
        raise ReliaError(f"Cannot write the report to '{path}': {error.strerror}. Check --report.") from None


def _reasons(settings: list[str], reading: Reading) -> dict[int, str]:
    reasons: dict[int, str] = {}
    for setting in settings:
        written, _, text = setting.partition("=")
        try:
            lines = ReadOptions.checked({"exclude": written}).exclude
        except ReliaError:
            lines = None
        if not (lines and text.strip()):
            raise ReliaError(
                f"--reason is '{setting:.40}'. Give the lines and the reason, as in 7='dropped in transit'."
            )
        if kept := sorted(set(lines).difference(reading.choices.get("exclude", ()))):
            raise ReliaError(f"--reason names line {kept[0]}, which is not left out. Add it to --exclude.")
        reasons |= dict.fromkeys(lines, text)
    return reasons
