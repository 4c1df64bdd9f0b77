"""Reading a problem file, and trying it with many seeds for answers that are undefined or cannot be told apart."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from typing import Any

from relia_core.formatting import number
from relia_core.teaching.lessons.parts import LineError
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.kinds import Kind, confusable
from relia_core.teaching.practice.problem_file.form import MARK, VERSION, Form
from relia_core.teaching.practice.problem_file.places import SettingError, SettingLines
from relia_core.teaching.practice.problem_file.template import Filling

LONGEST, MOST_LINES = 12_000, 300
SEEDS, QUICK_SEEDS = 200, 12
_WITH_FIGURES = 12  # seeds for which a curve is worked out at every point
_OFTEN = (
    0.5  # numbers that confuse two results are drawn again, and are a slip only above this fraction of draws
)


def read_problem(text: str, thorough: bool = False) -> tuple[Kind | None, list[LineError]]:
    r"""Read a problem file. Give its kind of problem, unless it cannot be used, and its slips by line.

    Args:
        text: What the file holds.
        thorough: Whether to try `SEEDS` seeds. Otherwise the trial stops at the first that makes a clear problem.

    >>> kind, slips = read_problem('relia-problem = 1\nquestion = "Halve {{ t }}."\nanswer = "t / 2"\nnumbers.t = [8]')
    >>> problem = kind.make(Draws(1, "half"))
    >>> problem.question, problem.answer, slips
    ('Halve 8.', 4.0, [])
    """
    try:
        given = _settings(text)
    except LineError as slip:
        return None, [slip]
    form = Form()
    if type(given.get(MARK)) is int and given[MARK] == VERSION:
        form.check(given)
    else:
        remedy = f"This Relia reads '{MARK} = {VERSION}': write that on the first line, or update Relia."
        form.slips.append(SettingError((MARK,), f"The version mark is missing or wrong. {remedy}"))
    usable, slips = (False, form.slips) if form.slips else _tried(given, thorough)
    lines = SettingLines(text if slips else "")
    found = sorted({(lines.line_of(slip), str(slip)) for slip in slips})
    title = " ".join(
        str(given.get("title") or re.sub(r"\{\{.*?\}\}", "…", str(given.get("question")))).split()
    )
    kind = Kind(0, title[:80], lambda draws: Filling(given).problem(draws))
    return kind if usable else None, [LineError(*each) for each in found]


def _settings(text: str) -> dict[str, Any]:
    if len(text) > LONGEST or text.count("\n") > MOST_LINES:
        raise LineError(
            1, f"A problem file has at most {LONGEST:,} characters and {MOST_LINES} lines. Shorten it."
        )
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as fault:
        place = re.search(r"line (\d+)", str(fault))
        line = int(place[1]) if place else text.rstrip().count("\n") + 1
        remedy = 'Put text and formulas in quotes, as in answer = "1 / rate".'
        raise LineError(line, f"This is not TOML: {fault!s:.120}. {remedy}") from None


def _tried(given: Mapping[str, Any], thorough: bool) -> tuple[bool, list[SettingError]]:
    """Say whether some seed makes a clear problem, and find what goes wrong with the others."""
    faults: dict[object, SettingError] = {}
    confused: Counter[tuple[str, str]] = Counter()
    clear, tried = 0, 0
    while tried < (SEEDS if thorough else QUICK_SEEDS) and (thorough or not clear):
        filling, tried = Filling(given), tried + 1
        try:
            pair = confusable(filling.problem(Draws(tried, "trial"), with_figures=tried <= _WITH_FIGURES))
        except SettingError as slip:
            numbers = ", ".join(f"{name} = {number(value, 12)}" for name, value in filling.drawn.items())
            message = f"{slip} This happens with {numbers}." if numbers else str(slip)
            faults.setdefault((slip.path, slip.quoted), SettingError(slip.path, message, slip.quoted))
            continue
        confused.update([pair] if pair else [])
        clear += not pair
    slips = list(faults.values())
    if confused.total() > _OFTEN * tried and (thorough or not clear):
        slips.append(_collision(*confused.most_common(1)[0], tried))
    return clear > 0, slips


def _collision(pair: tuple[str, str], count: int, tried: int) -> SettingError:
    other, place = pair[0].lower() or "the answer", int(pair[1].split()[-1]) - 1
    return SettingError(
        ("mistake", place, "answer"),
        f"This mistake is too close to {other} to be told from it, for {count} of {tried} seeds. Change the "
        "ranges of the numbers, tighten the tolerance, or remove the mistake.",
    )
