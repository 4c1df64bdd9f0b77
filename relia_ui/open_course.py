"""The course that is being served: Relia's own, with that of `relia --course DIR` laid over it."""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from relia_core.teaching.lessons.folder import CourseFile, CourseFolder, read_folder
from relia_ui.paths import DATA

VARIABLE = "RELIA_COURSE"  # names the instructor's folder
OURS = DATA / "course"


def their_path() -> Path | None:
    return Path(named) if (named := os.environ.get(VARIABLE)) else None


def folders(fresh: bool = False) -> list[CourseFolder]:
    """Relia's folder, and then any instructor's. That is read once, unless its lessons are wanted `fresh`."""
    path = their_path()
    theirs = (
        []
        if path is None
        else [read_folder(path, shelves=["lessons"]) if fresh and path.is_dir() else _kept(path)]
    )
    return [_kept(OURS), *theirs]


@cache
def _kept(path: Path) -> CourseFolder:
    return read_folder(path, trusted=path == OURS)


def shelf(name: str) -> dict[str, tuple[CourseFile, Mapping[str, str]]]:
    """The course's data sets, models or problems by name, each with what course.toml says about it."""
    return {
        key: (file, each.about(name, key)) for each in folders() for key, file in each.files[name].items()
    }


def lesson_files() -> dict[str, CourseFile]:
    """The lessons in order, by their names in links. An instructor's are read afresh, so that an edit shows."""
    ours, *theirs = folders(fresh=True)
    files = dict(ours.files["lessons"])
    for folder in theirs:
        wanted = folder.settings.get("relia_lessons", True)
        files = {name: file for name, file in files.items() if wanted is True or name in (wanted or ())}
        files |= folder.files["lessons"]
    return dict(sorted(files.items(), key=lambda item: item[1].order))


def setting(name: str) -> str:
    """The course's title, or what it is about."""
    return str(next((f.settings[name] for f in reversed(folders(fresh=True)) if name in f.settings), ""))
