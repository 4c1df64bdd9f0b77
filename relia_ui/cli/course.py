"""`relia course new` and `relia course check`, and the folder that `relia --course` serves."""

import argparse
import os
import shutil
import sys
from pathlib import Path

from relia_core import ReliaError
from relia_core.formatting import counted
from relia_ui.paths import DATA

_MOST_SHOWN = 200
_NOUNS = {"lessons": "lesson", "data": "data set", "models": "model", "problems": "problem"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("new", "check"), help="make a starter folder, or check a folder")
    parser.add_argument("folder", metavar="DIR", help="the course's folder")


def run(arguments: argparse.Namespace) -> None:
    (_new if arguments.action == "new" else _check)(arguments.folder)


def serve(folder: str) -> None:
    """Make this the course that is served. Its mistakes are listed, and the rest of it is served all the same."""
    if count := _list_slips(folder):
        print(f"relia: {folder} has {counted(count, 'mistake')}. The rest of it is served.", file=sys.stderr)


def _new(folder: str) -> None:
    path = Path(folder)
    try:
        if path.exists() and (not path.is_dir() or any(path.iterdir())):
            raise ReliaError(f"'{folder}' already exists and is not an empty folder. Choose another name.")
        for source in sorted(
            (DATA / "starter_course").rglob("*.*")
        ):  # an installed copy's modes may be read-only
            target = path / source.relative_to(DATA / "starter_course")
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    except OSError as fault:
        raise ReliaError(f"'{folder}' cannot be written: {fault.strerror}. Choose another place.") from None
    print(f"Made {folder}, with a lesson, a data set, a model and a problem to edit.")
    print(f"  See it:    relia --course {folder}\n  Check it:  relia course check {folder}")


def _check(folder: str) -> None:
    from relia_ui import open_course

    if count := _list_slips(folder):
        raise ReliaError(f"{folder} has {counted(count, 'mistake')}.")
    files = open_course.folders()[-1].files
    print(
        f"{folder} has no mistakes: {', '.join(counted(len(files[s]), noun) for s, noun in _NOUNS.items())}."
    )


def _list_slips(folder: str) -> int:
    from relia_ui import open_course
    from relia_ui.learn.checking import slips_in_course

    os.environ[open_course.VARIABLE] = str(Path(folder).absolute())
    slips = slips_in_course()
    for slip in slips[:_MOST_SHOWN]:
        line = f"{Path(folder, slip.file)}:{slip.line}: {slip.message}"
        print("".join(c if c.isprintable() else " " for c in line), file=sys.stderr)  # a terminal obeys some
    return len(slips)
