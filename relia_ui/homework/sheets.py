"""Printed sheets in several versions, and their key. Only the key holds the answers and the secret."""

import base64
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase
from urllib.parse import urlencode

from relia_core import __version__
from relia_core.formatting import number, probability
from relia_core.teaching.practice import RULE, Problem
from relia_core.teaching.practice.exhibits import ProblemTable
from relia_ui.bundles import OFFLINE_POLICY
from relia_ui.escaping import for_html
from relia_ui.homework.answers import right_answers
from relia_ui.homework.assignment import TITLE, Assignment
from relia_ui.homework.markup import as_text, paragraphs
from relia_ui.homework.question import mistakes_html, question_html, table_html

_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


@dataclass(frozen=True)
class SheetVersion:
    """One version of a sheet: its letter, the code that ties it to its key, and its problems."""

    letter: str
    code: str
    problems: list[Problem]

    @property
    def name(self) -> str:
        return f"Version {self.letter}, code {self.code}"


def draw_versions(assignment: Assignment, count: int) -> list[SheetVersion]:
    """A kind with too few variants for every version starts again from its first."""
    kinds = [assignment.variants(kind, "sheet", count) for kind in assignment.kinds]
    sheets = ([variants[place % len(variants)] for variants in kinds] for place in range(count))
    return [
        SheetVersion(letter, assignment.code(problems), problems)
        for letter, problems in zip(ascii_uppercase, sheets, strict=False)
    ]


def sheets_html(assignment: Assignment, count: int) -> bytes:
    versions = draw_versions(assignment, count)
    sheets = "".join(_sheet(assignment.title, version) for version in versions)
    return _page(assignment.title, sheets, {version.letter: version.name for version in versions})


def key_html(assignment: Assignment, count: int) -> bytes:
    """The answers to every version come first, for marking, and then the worked solutions."""
    versions, title = draw_versions(assignment, count), f"Answer key: {assignment.title}"
    query = {"tab": "class", "way": "sheets", "kinds": ",".join(assignment.kinds), "versions": count}
    query |= {"secret": assignment.secret} | (
        {} if assignment.title == TITLE else {"title": assignment.title}
    )
    link = f"/practice?{urlencode(query, safe=',', errors='replace')}"
    front = (
        f'<article style="page: key"><h1>{as_text(title)}</h1>'
        + paragraphs(
            "Keep this key from students. Before you mark a sheet, check that its code is the one here."
        )
        + "".join(_answers(assignment, version) for version in versions)
        + '<section class="again">'
        + paragraphs(f"To make these sheets again, open this address in Relia {__version__}:")
        + f"<code>{for_html(link)}</code></section></article>"
    )
    heads = {"key": "Answer key"} | {version.letter: f"Answer key. {version.name}" for version in versions}
    return _page(title, front + "".join(map(_solutions, versions)), heads)


def _sheet(title: str, version: SheetVersion) -> str:
    """A problem's number begins with the version's letter, so that a loose page can be placed."""
    rule = RULE if any(not problem.precision for problem in version.problems) else ""
    problems = []
    for place, problem in enumerate(version.problems, 1):
        unit = f" ({problem.unit})" if problem.unit else ""
        blank = f'<p class="blank">Answer{as_text(unit)}: <span></span></p>'
        problems.append(_numbered(version, place, problem, paragraphs(problem.precision) + blank))
    return (
        f'<article style="page: {version.letter}"><header><h1>{as_text(title)}</h1>'
        f'<p class="version"><b>Version {version.letter}</b>code {version.code}</p></header>'
        f'<p class="name">Name: <span></span></p><div class="rule">{paragraphs(rule)}</div>'
        f"{''.join(problems)}</article>"
    )


def _answers(assignment: Assignment, version: SheetVersion) -> str:
    rows = [
        (f"{version.letter}{place}", kind.title, problem.written(problem.answer), _accepted(problem))
        for place, (kind, problem) in enumerate(
            zip(assignment.kinds.values(), version.problems, strict=True), 1
        )
    ]
    table = table_html(ProblemTable(("Problem", "Subject", "Answer", "Accept"), rows))
    return f'<section class="answers"><h2>{version.name}</h2>{table}</section>'


def _accepted(problem: Problem) -> str:
    def written(value: float) -> str:
        return probability(value, digits=5) if problem.unit == "probability" else number(value, 5)

    band, *rounded = right_answers(problem)
    low, high = (written(float(end)) for end in band.ends)
    accepted = f"{low} to {high}" if band.margin else f"{number(band.value, 12)} exactly"
    return ", or ".join([accepted, *(number(each.value, 12) for each in rounded)])


def _solutions(version: SheetVersion) -> str:
    def worked(problem: Problem) -> str:
        answer = f"<p><b>Answer: {as_text(problem.written(problem.answer))}</b></p>"
        mistakes = mistakes_html(problem)
        usual = f'<div class="rule"><p>The usual wrong answers:</p>{mistakes}</div>' if mistakes else ""
        return f'<div class="solution">{paragraphs(*problem.solution)}{answer}{usual}</div>'

    problems = (_numbered(version, place, p, worked(p)) for place, p in enumerate(version.problems, 1))
    heading = f"<h2>Solutions. {version.name}</h2>"
    return f'<article class="solutions" style="page: {version.letter}">{heading}{"".join(problems)}</article>'


def _numbered(version: SheetVersion, place: int, problem: Problem, below: str) -> str:
    label = f"<b>{version.letter}{place}.</b>"
    return f'<section class="problem">{label}<div>{question_html(problem, _embedded)}{below}</div></section>'


def _embedded(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _page(title: str, body: str, heads: dict[str, str]) -> bytes:
    """`heads` gives the words at the top of each named kind of page. They are Relia's, never a user's."""
    margins = "".join(
        f'@page {name} {{ @top-right {{ content: "{head}"; }} }}' for name, head in heads.items()
    )
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{OFFLINE_POLICY}">'
        f"<title>{as_text(title)}</title><style>{_STYLE}{margins}</style></head>"
        f"<body><main>{body}</main></body></html>"
    ).encode()
