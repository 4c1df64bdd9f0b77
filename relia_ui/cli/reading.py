"""Reading a data file on the command line: the flags, and the reader's messages worded with them."""

import argparse
import shlex
import sys
from collections.abc import Collection, Mapping
from dataclasses import fields
from typing import Any

from relia_core.data import Reading, ReadOptions, Source, interpret
from relia_core.data.reader.messages import Wording

READ_OPTIONS = [option for option in fields(ReadOptions) if option.metadata["kind"] != "cells"]


def flag(option: str) -> str:
    """Write an option's name as a flag.

    >>> flag("as_of")
    '--as-of'
    """
    return "--" + option.replace("_", "-")


def as_flags(options: Mapping[str, Any]) -> str:
    """Write options as they are typed on the command line. A flag is repeated for each of several values.

    >>> as_flags({"status": "Event code", "failed": ("1", "2")})
    "--status 'Event code' --failed 1 --failed 2"
    >>> as_flags({"treat_as": "history"})
    'relia repairs FILE'
    """
    if options == {"treat_as": "history"}:
        return "relia repairs FILE"
    return " ".join(
        f"{flag(name)} {shlex.quote(str(value))}"
        for name, values in options.items()
        for value in (values if isinstance(values, list | tuple) else [values])
    )


class _FlagWording(Wording):
    def name(self, option: str) -> str:
        return flag(option)

    def values(self, options: Mapping[str, Any]) -> str:
        return as_flags(options)


def with_flags(said: object) -> str:
    """Write out a message or an error, with a flag for each option that it mentions."""
    return _FlagWording().of(said)


def add_reading_arguments(parser: argparse.ArgumentParser, only: Collection[str] = ()) -> None:
    """Add one flag for each field of `ReadOptions`, or `only` for some."""
    reading = parser.add_argument_group(
        "reading the file",
        "These are needed only where the file is ambiguous. Give a column by its name or number, "
        "or 'none' to use none. Repeat a flag such as --failed for several values.",
    )
    for option in (option for option in READ_OPTIONS if option.name in only or not only):
        kind, allowed = option.metadata["kind"], option.metadata["allowed"]
        reading.add_argument(
            flag(option.name),
            action="append" if kind in ("values", "lines") else "store",
            metavar="VALUE" if kind == "values" else kind.upper(),
            help=option.metadata["meaning"] + (f": {', '.join(allowed)}" if allowed else ""),
        )


def given_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Collect the reading options that the user gave."""
    return {o.name: value for o in READ_OPTIONS if (value := getattr(arguments, o.name, None)) is not None}


def read_file(arguments: argparse.Namespace) -> tuple[Source, Reading]:
    """Read the file that the command names, or standard input, under the options that it gives."""
    source = Source.from_file(sys.stdin.buffer if arguments.file == "-" else arguments.file)
    return source, interpret(source, **given_options(arguments))


def reading_notes(reading: Reading) -> tuple[str, ...]:
    """Give the reading's notes, worded with flags."""
    return tuple(map(with_flags, reading.notes))


def reading_report(reading: Reading) -> dict[str, Any]:
    """Say how the file was read, as the `reading` object of the JSON output."""
    return {
        "sentence": reading.sentence,
        "notes": reading_notes(reading),
        "choices": dict(reading.choices),
        "time_unit": reading.time_unit,
    }
