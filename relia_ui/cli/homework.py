"""`relia homework`: write a set of problems for Moodle or Canvas, or as printed sheets with a key."""

import argparse
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from relia_core import ReliaError
from relia_core.errors import did_you_mean
from relia_core.formatting import counted
from relia_ui.cli import course

if TYPE_CHECKING:
    from relia_core.teaching.practice.kinds import Kind


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "way",
        choices=("moodle", "canvas", "sheets", "list"),
        help="what to write, or list the kinds of problem",
    )
    add(
        "--lessons",
        metavar="N,N-N",
        help="set every problem of these lessons, such as 2,5-7; `own` is a folder's problems",
    )
    add(
        "--kinds", metavar="NAME,NAME", help="set these kinds of problem, as `relia homework list` names them"
    )
    add(
        "--variants",
        "--versions",
        metavar="N",
        help="variants of each problem (default: 20), or versions of the sheet (default: 3)",
    )
    add("--title", default="", help="the title of the quiz or sheet (default: Reliability homework)")
    add(
        "--secret", help="the secret of an earlier set, to write the same problems again (default: a new one)"
    )
    add("--out", metavar="DIR", default=".", help="the folder to write in (default: the current one)")
    # With no default, so that `relia --course DIR homework` keeps its folder.
    add("--course", metavar="DIR", default=argparse.SUPPRESS, help="offer the problems in this folder too")


def run(arguments: argparse.Namespace) -> None:
    from relia_ui.course.problem_choice import offered
    from relia_ui.homework.assignment import Assignment, new_secret, read_secret, read_title
    from relia_ui.homework.exports import HANDOUTS

    if arguments.course is not None:
        course.serve(arguments.course)
    if arguments.way == "list":
        _list(_chosen(arguments, offered()) or offered())
        return
    if not (kinds := _chosen(arguments, offered())):
        raise ReliaError(
            "Choose the problems with --lessons or --kinds. `relia homework list` shows them all."
        )
    handout = HANDOUTS[arguments.way]
    count = int(
        handout.count.default if arguments.variants is None else handout.count.read(arguments.variants)
    )
    handout.check_size(len(kinds), count)
    secret = new_secret() if arguments.secret is None else read_secret(arguments.secret)
    assignment = Assignment(kinds, secret, read_title(arguments.title))
    _write(
        Path(arguments.out), {file.name(assignment): file.make(assignment, count) for file in handout.files}
    )
    print(f"The set has {counted(len(kinds), 'problem')}. To write it again, add --secret {secret}")
    print("Keep the secret from students: the answers follow from it.")
    for name in kinds:
        if (found := len(assignment.variants(name, handout.use, count))) < count:
            print(f"relia: '{name}' has only {counted(found, 'different variant')}.", file=sys.stderr)


def _chosen(arguments: argparse.Namespace, known: "Mapping[str, Kind]") -> "dict[str, Kind]":
    from relia_core.teaching.practice import kinds_of_lessons

    names = _items(arguments.kinds)
    for name in names:
        if name not in known:
            raise ReliaError(
                f"--kinds: there is no kind of problem called '{name:.30}'.{did_you_mean(name[:30], known)} "
                "`relia homework list` shows them all; a folder's own need --course."
            )
    lessons = [lesson for item in _items(arguments.lessons) for lesson in _lessons(item)]
    if 0 in lessons and not kinds_of_lessons([0], known):
        raise ReliaError("--lessons own needs --course, and a folder with a problem that can be used.")
    return {name: known[name] for name in (*kinds_of_lessons(lessons, known), *names)}


def _items(text: str | None) -> list[str]:
    return (text or "").replace(",", " ").split()


def _lessons(item: str) -> range:
    from relia_core.teaching.practice import LESSONS

    if item == "own":
        return range(1)
    found = re.fullmatch(r"([0-9]{1,3})(?:[-–]([0-9]{1,3}))?", item)
    lessons = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not lessons or not set(lessons) <= set(LESSONS):
        raise ReliaError(
            f"--lessons: '{item:.30}' is not a lesson. Give numbers from 1 to {max(LESSONS)}, as in 2,5-7."
        )
    return lessons


def _list(kinds: "Mapping[str, Kind]") -> None:
    from relia_core.teaching.practice import LESSONS

    width = max(map(len, kinds))
    for lesson in sorted({kind.lesson for kind in kinds.values()}):
        print(
            f"Lesson {lesson}: {LESSONS[lesson]}" if lesson in LESSONS else "The course folder's own problems"
        )
        for name, kind in kinds.items():
            if kind.lesson == lesson:  # a terminal obeys some characters, and a title may be anyone's
                print("".join(c if c.isprintable() else " " for c in f"  {name:{width}}  {kind.title}"))


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
            print(f"Wrote {folder / name}")
    except OSError as fault:
        raise ReliaError(
            f"Cannot write in '{folder}': {fault.strerror}. Choose another folder with --out."
        ) from None
