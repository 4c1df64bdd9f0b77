"""The folder that holds a course: finding its files, and reading none from outside it."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from relia_core.data.reader.formats.encoding import decode
from relia_core.errors import ReliaError
from relia_core.teaching.lessons.parts import CourseSlip, LineError
from relia_core.teaching.lessons.settings import one_of

SETTINGS_FILE, MARK, VERSION = "course.toml", "relia-course", 1
SHELVES = {"lessons": (".md",), "data": (".csv", ".tsv", ".txt"), "models": (".rbd",), "problems": (".toml",)}
MOST_FILES = 100  # on each shelf
MOST_BYTES = {"data": 1_000_000}  # and _USUAL_BYTES for any other file
_USUAL_BYTES, _LONGEST_TEXT = 250_000, 600
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
_NUMBERED = re.compile(r"(\d+)([a-z]?)[-_](.+)")
_DESCRIBED_BY = {
    "data": ("title", "about", "source", "unit", "analysis", "dist", "method"),
    "models": ("title", "about"),
}


@dataclass(frozen=True)
class CourseFile:
    """A file's path inside its folder, and its text."""

    path: str
    text: str

    @property
    def order(self) -> tuple[float, str, str]:
        """Where a lesson stands: 2- before 2b- before 10-, and last those with no number."""
        found = _NUMBERED.fullmatch(Path(self.path).stem)
        return (int(found[1]), found[2], self.path) if found else (float("inf"), "", self.path)


@dataclass
class CourseFolder:
    """What a folder holds.

    Attributes:
        settings: Whatever course.toml says that can be used.
        files: For each of `SHELVES`, its files by the names that links and lessons use.
        slips: The mistakes in course.toml, and the files that were passed over.
        settings_text: The text of course.toml.
    """

    settings: dict[str, Any] = field(default_factory=dict)
    files: dict[str, dict[str, CourseFile]] = field(default_factory=lambda: {shelf: {} for shelf in SHELVES})
    slips: list[CourseSlip] = field(default_factory=list)
    settings_text: str = ""

    def about(self, shelf: str, name: str) -> Mapping[str, str]:
        """What course.toml says about a data set or a model."""
        described: Mapping[str, str] = self.settings.get(shelf, {}).get(name, {})
        return described

    def line_of(self, *keys: str) -> int:
        """The line of course.toml on which a key stands, given the keys of the tables that lead to it."""
        line, lines = 0, self.settings_text.split("\n")
        for key in keys:
            named = re.compile(rf"""(^|[\[.{{,])\s*["']?{re.escape(key)}["']?\s*[=.\]]""")
            line = next(
                (at for at in range(line, len(lines)) if named.search(lines[at].partition("#")[0])), line
            )
        return line + 1


def read_folder(folder: Path, trusted: bool = False, shelves: Iterable[str] = SHELVES) -> CourseFolder:
    """Read a course's files. Unless it is `trusted`, a symbolic link that leads out of the folder is not followed."""
    if not folder.is_dir():
        raise ReliaError(f"'{folder}' is not a folder. Check its name, or make one with 'relia course new'.")
    found, fence = CourseFolder(), None if trusted else folder.resolve()
    for shelf in shelves:
        try:
            _read_shelf(found, folder / shelf, fence)
        except ReliaError as refusal:
            found.slips.append(CourseSlip(shelf, 1, str(refusal)))
    try:
        if not (folder / SETTINGS_FILE).exists():
            raise ReliaError(f"This file is missing. Make it, with the line '{MARK} = {VERSION}'.")
        found.settings_text = _text_of(folder / SETTINGS_FILE, fence, _USUAL_BYTES)
        _read_settings(found)
    except ReliaError as refusal:
        found.slips.append(CourseSlip(SETTINGS_FILE, getattr(refusal, "line", 1), str(refusal)))
    return found


def _read_shelf(found: CourseFolder, shelf: Path, fence: Path | None) -> None:
    if not (shelf.is_symlink() or shelf.exists()):
        return
    try:
        listed = (path for path in _inside(shelf, fence).iterdir() if not _is_litter(path.name))
        paths = sorted(islice(listed, 10 * MOST_FILES))
    except OSError as fault:
        raise ReliaError(f"This cannot be read as a folder: {fault.strerror}.") from None
    files, endings = found.files[shelf.name], SHELVES[shelf.name]
    for path in paths[:MOST_FILES]:
        shown = f"{shelf.name}/{path.name if path.name.isprintable() else ascii(path.name)}"
        numbered = _NUMBERED.fullmatch(path.stem) if shelf.name == "lessons" else None
        name = numbered[3] if numbered else path.stem
        try:
            if path.suffix.lower() not in endings:
                raise ReliaError(
                    f"Only {' or '.join(endings)} files are read here. Rename it, or move it out."
                )
            if not _NAME.fullmatch(path.stem) or "__" in path.stem:  # a component's key cannot hold that
                raise ReliaError(
                    "Its name goes into links. Use up to 60 of the letters a to z, digits, - and single _."
                )
            if name in files:
                raise ReliaError(f"{files[name].path} is also called '{name}'. Rename one of the two.")
            files[name] = CourseFile(shown, _text_of(path, fence, MOST_BYTES.get(shelf.name, _USUAL_BYTES)))
        except ReliaError as refusal:
            found.slips.append(CourseSlip(shown, 1, str(refusal)))
    if len(paths) > MOST_FILES:
        raise ReliaError(f"Only the first {MOST_FILES} files are read. Move the rest out.")


def _is_litter(name: str) -> bool:
    """Whether an editor or a file manager left this file."""
    return (
        name.startswith((".", "~", "#"))
        or name.endswith(("~", ".bak"))
        or name in ("Thumbs.db", "desktop.ini")
    )


def _inside(path: Path, fence: Path | None) -> Path:
    try:
        real = path.resolve(strict=True)
    except (OSError, RuntimeError):  # a broken link, or a loop of them
        raise ReliaError("This symbolic link leads nowhere. Put the file itself here.") from None
    if fence and not real.is_relative_to(fence):
        raise ReliaError("This symbolic link leads out of the course's folder. Put a copy here instead.")
    return real


def _text_of(path: Path, fence: Path | None, most: int) -> str:
    real = _inside(path, fence)
    try:
        if not real.is_file():  # reading a pipe would never end
            raise ReliaError("This is not an ordinary file. Move it out of the folder.")
        with real.open("rb") as file:
            content = file.read(most + 1)
    except OSError as fault:
        raise ReliaError(f"The file cannot be read: {fault.strerror}.") from None
    if len(content) > most:
        raise ReliaError(f"The file is larger than {most // 1000:,} kB. Shorten it.")
    return _decoded(content)


@lru_cache(maxsize=256)
def _decoded(content: bytes) -> str:
    text = decode(content, None)[0].lstrip("\ufeff") if content else ""
    if re.search(r"[\x00-\x08\x0e-\x19]", text):
        raise ReliaError("The file is not plain text. Save it as text, in UTF-8.")
    return re.sub(r"\r\n?", "\n", text)


def _read_settings(found: CourseFolder) -> None:
    try:
        given = tomllib.loads(found.settings_text)
    except (ValueError, RecursionError) as fault:
        place = re.search(r"line (\d+)", str(fault))
        line = int(place[1]) if place else found.settings_text.rstrip().count("\n") + 1
        raise LineError(
            line, f'This is not TOML: {fault!s:.120}. Write settings like title = "My course".'
        ) from None
    if given.get(MARK) != VERSION or given[MARK] is True:
        raise LineError(
            found.line_of(MARK),
            f"The version mark is missing or wrong. Write '{MARK} = {VERSION}', or update Relia.",
        )
    for key, value in given.items():
        try:
            found.settings[key] = _checked(found, key, value)
        except LineError as slip:
            found.slips.append(CourseSlip(SETTINGS_FILE, slip.line, str(slip)))


def _checked(found: CourseFolder, key: str, value: Any) -> Any:
    line = found.line_of(key)
    one_of(key, (MARK, "title", "about", "relia_lessons", *_DESCRIBED_BY), "setting", line)
    if key in ("title", "about"):
        return _words(key, value, line)
    if key == "relia_lessons":
        if not (
            isinstance(value, bool) or (isinstance(value, list) and all(isinstance(v, str) for v in value))
        ):
            raise LineError(line, "'relia_lessons' is true, false, or a list of lessons' names in quotes.")
    elif key in _DESCRIBED_BY:
        if not (isinstance(value, dict) and all(isinstance(each, dict) for each in value.values())):
            raise LineError(line, f"Describe each file under a heading of its own, as in [{key}.pumps].")
        return {name: _description(found, key, name, table) for name, table in value.items()}
    return value


def _description(found: CourseFolder, shelf: str, name: str, table: Mapping[str, Any]) -> dict[str, str]:
    kept: dict[str, str] = {}
    try:
        if name not in found.files[shelf]:
            raise LineError(
                found.line_of(shelf, name),
                f"There is no file {shelf}/{name:.60}{SHELVES[shelf][0]}. Add it, or remove this description.",
            )
        for key, value in table.items():
            line = found.line_of(shelf, name, key)
            kept[key] = _words(one_of(key, _DESCRIBED_BY[shelf], "setting", line), value, line)
    except LineError as slip:
        found.slips.append(CourseSlip(SETTINGS_FILE, slip.line, str(slip)))
    return kept


def _words(key: str, value: Any, line: int) -> str:
    if not (isinstance(value, str) and value.strip() and len(value) <= _LONGEST_TEXT):
        raise LineError(line, f"'{key}' takes 1 to {_LONGEST_TEXT} characters of text, in quotes.")
    return " ".join(value.split())
