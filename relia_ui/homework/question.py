"""A problem as HTML that needs no style sheet: the question with its table and figures, and the solution."""

import hashlib
from collections.abc import Callable, Sequence

from relia_core.teaching.practice import Problem
from relia_core.teaching.practice.exhibits import ProblemTable
from relia_ui.course.problem_figure import figures
from relia_ui.homework.markup import as_text, legible, paragraphs

_CELL = "border: 1px solid #999; padding: 2px 8px; text-align: center"


class FigureFiles:
    """The SVG files that some questions show. Each is named after its content, so a repeat is kept once."""

    def __init__(self, address: str) -> None:
        self._address = address
        self.files: dict[str, bytes] = {}

    def keep(self, svg: str) -> str:
        """Keep a figure, and return the address at which a question will find it."""
        content = svg.encode()
        name = f"figure-{hashlib.sha256(content).hexdigest()[:16]}.svg"
        self.files[name] = content
        return f"{self._address}/{name}"


def question_html(problem: Problem, address_of: Callable[[str], str]) -> str:
    """Both systems strip SVG that is written into the text, so each figure is an image with an address."""
    images = (
        f'<p><img src="{address_of(legible(svg))}" alt="{as_text(words)}" style="max-width: 100%; height: auto"></p>'
        for svg, words in figures(problem)
    )
    return (
        paragraphs(problem.question) + "".join(images) + (table_html(problem.table) if problem.table else "")
    )


def table_html(table: ProblemTable) -> str:
    def row(cells: Sequence[str], tag: str, scope: str = "") -> str:
        return f"""<tr>{"".join(f'<{tag}{scope} style="{_CELL}">{as_text(c)}</{tag}>' for c in cells)}</tr>"""

    head, body = row(table.columns, "th", ' scope="col"'), "".join(row(cells, "td") for cells in table.rows)
    return (
        '<div style="overflow-x: auto; margin-bottom: 1em"><table style="border-collapse: collapse">'
        f"<thead>{head}</thead><tbody>{body}</tbody></table></div>"
    )


def how_to_enter(problem: Problem) -> str:
    """What to type into a box that takes nothing but a number."""
    named = problem.unit and problem.unit != "probability"
    entry = (
        f"Enter only the number, without its unit ({problem.unit})." if named else "Enter only the number."
    )
    if problem.precision:
        return f"{entry} {problem.precision}"
    nines = ", not counting any leading nines" if problem.unit == "probability" else ""
    return f"{entry} Keep at least three significant figures{nines}."


def solution_html(problem: Problem) -> str:
    return paragraphs(*problem.solution, f"The answer is {problem.written(problem.answer)}.")


def mistakes_html(problem: Problem) -> str:
    """The usual wrong answers, each with its explanation."""
    items = "".join(
        f"<li><strong>{as_text(problem.written(value))}:</strong> {as_text(problem.told(name))}</li>"
        for name, value in problem.mistakes.items()
    )
    return f"<ul>{items}</ul>" if items else ""
