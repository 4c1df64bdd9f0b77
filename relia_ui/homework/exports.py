"""The ways in which a set is handed out as files, and the limits on their size. The page and the command share them."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from relia_core import ReliaError
from relia_core.formatting import counted
from relia_core.scenes import Control
from relia_ui.homework.assignment import Assignment, Use
from relia_ui.homework.canvas import canvas_package
from relia_ui.homework.moodle import moodle_xml
from relia_ui.homework.sheets import key_html, sheets_html

MOST_QUESTIONS = 2000
VARIANTS = Control("variants", "Variants of each", 20, (1, 100), whole=True, limits=(1, 100))
VERSIONS = Control("versions", "Versions", 3, (1, 26), whole=True, limits=(1, 26))
_ONE_AT_A_TIME = threading.Lock()  # so that many clicks cannot fill a shared server's memory


@dataclass(frozen=True)
class HomeworkFile:
    """A file that can be made from a set, given the number of variants or versions."""

    title: str
    ending: str
    media_type: str
    write: Callable[[Assignment, int], bytes]

    def name(self, assignment: Assignment) -> str:
        return f"homework-{assignment.label}-{self.ending}"

    def make(self, assignment: Assignment, count: int) -> bytes:
        with _ONE_AT_A_TIME:
            return self.write(assignment, count)


@dataclass(frozen=True)
class Handout:
    """One way to hand a set out: how many of each problem it takes, and the files that it makes."""

    use: Use
    count: Control
    files: tuple[HomeworkFile, ...]

    def check_size(self, kinds: int, count: int) -> None:
        if kinds * count > MOST_QUESTIONS:
            fewer = (
                f", or at most {MOST_QUESTIONS // kinds} {self.count.name}" if kinds <= MOST_QUESTIONS else ""
            )
            raise ReliaError(
                f"{counted(kinds, 'problem')} in {count} {self.count.name} would make {kinds * count:,} questions, "
                f"and a file can hold {MOST_QUESTIONS:,}. Choose fewer problems{fewer}."
            )


HANDOUTS = {
    "moodle": Handout(
        "quiz", VARIANTS, (HomeworkFile("Moodle file", "moodle.xml", "application/xml", moodle_xml),)
    ),
    "canvas": Handout(
        "quiz", VARIANTS, (HomeworkFile("Canvas package", "canvas.zip", "application/zip", canvas_package),)
    ),
    "sheets": Handout(
        "sheet",
        VERSIONS,
        (
            HomeworkFile("sheets", "sheets.html", "text/html", sheets_html),
            HomeworkFile("answer key", "key.html", "text/html", key_html),
        ),
    ),
}
