"""The `relia` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from relia_core import ReliaError, __version__
from relia_ui.cli import course, dashboard, fit, homework, repairs, system
from relia_ui.cli.reading import with_flags

REFUSED = 2


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="relia", description="With no command, run the dashboard.")
    parser.add_argument("--version", action="version", version=f"relia {__version__}")
    dashboard.add_arguments(parser)
    parser.set_defaults(run=dashboard.run)
    commands = parser.add_subparsers(title="commands")
    for name, module, purpose in (
        ("fit", fit, "fit a distribution to a file of life data"),
        ("repairs", repairs, "find the trend in a repair history, and the repairs to expect"),
        ("system", system, "work out a block diagram in an .rbd file"),
        ("homework", homework, "write problems for Moodle or Canvas, or as sheets with a key"),
        ("course", course, "make or check a folder of lessons"),
    ):
        command = commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console may lack η and β
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = make_parser().parse_args(argv)
    if getattr(arguments, "treat_as", None) == "history":
        arguments.run = repairs.run
    try:
        arguments.run(arguments)
        sys.stdout.flush()
    except ReliaError as refusal:
        print(f"relia: {with_flags(refusal)}", file=sys.stderr)
        return REFUSED
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
