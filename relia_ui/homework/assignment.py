"""A set of problems whose numbers follow, one way, from a secret that only the instructor holds."""

import hmac
import json
import re
import secrets
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice
from typing import Literal

from relia_core import ReliaError
from relia_core.teaching.practice import Problem, draw_problem
from relia_core.teaching.practice.kinds import Kind
from relia_ui.homework.markup import legible

Use = Literal["quiz", "sheet"]

TITLE = "Reliability homework"
LONGEST_TITLE = 100
_SECRET_BYTES = 16
_FEWEST_SYMBOLS = 6  # a random secret has fewer different characters than this once in 3e12 times
_LONGEST_PROBLEM = 10_000  # characters, with its table, solution and feedback
_PRACTISED = range(1, 21)  # the seeds that a student meets first on the Practice page
_PATIENCE = (
    40  # after so many draws in a row that bring nothing new, a kind is taken to have no more variants
)


def new_secret() -> str:
    return secrets.token_hex(_SECRET_BYTES)


def read_secret(text: str) -> str:
    """Refuse a secret that has been cut short, or made up by hand and so could be guessed."""
    secret = text.strip().lower()
    if not re.fullmatch(f"[0-9a-f]{{{2 * _SECRET_BYTES}}}", secret) or len(set(secret)) < _FEWEST_SYMBOLS:
        raise ReliaError(
            f"A secret is {2 * _SECRET_BYTES} random characters, from 0 to 9 and a to f. Copy all of the one "
            "that Relia gave you, or leave it out to get new numbers."
        )
    return secret


def read_title(text: str) -> str:
    title = " ".join(legible(text).split())
    if len(title) > LONGEST_TITLE:
        raise ReliaError(f"The title has {len(title):,} characters. Shorten it to {LONGEST_TITLE} or fewer.")
    return title or TITLE


def check_length(kind: str, problem: Problem) -> Problem:
    """With the limit on the number of questions, this bounds the size of a file."""
    texts = (_identity(problem), problem.hint, *problem.solution, *map(problem.told, problem.mistakes))
    if sum(map(len, texts)) > _LONGEST_PROBLEM:
        raise ReliaError(
            f"The problem '{kind}' is too long to hand out. Shorten its question, table, solution and feedback "
            f"to {_LONGEST_PROBLEM:,} characters in all."
        )
    return problem


@dataclass(frozen=True)
class Assignment:
    """The same kinds and secret always give the same problems. The title changes no number."""

    kinds: Mapping[str, Kind]
    secret: str
    title: str = TITLE

    @property
    def label(self) -> str:
        """A short name for the set, which students may see."""
        return self._digest("label").hex()[:6].upper()

    def code(self, problems: list[Problem]) -> str:
        """A short name for exactly these problems, by which a sheet is matched with its key."""
        return self._digest("code", *(_identity(problem) for problem in problems)).hex()[:6].upper()

    def variants(self, kind: str, use: Use, most: int) -> list[Problem]:
        """Up to `most` different problems of one kind. Asking for more leaves the earlier ones as they were.

        Each `use` has its own numbers, since a quiz shows its solutions and a sheet may be an examination.
        """
        return list(islice(self._different(kind, use), most))

    def _different(self, kind: str, use: Use) -> Iterator[Problem]:
        """A problem that Practice shows early comes last, so that it is set only if the others run out."""
        practised = {_identity(problem) for seed in _PRACTISED if (problem := self._draw(kind, seed))}
        seen: set[str] = set()
        last_resort: list[Problem] = []
        misses = 0
        for place in count():
            problem = self._draw(kind, int.from_bytes(self._digest(use, kind, str(place))))
            if problem and (identity := _identity(problem)) not in seen:
                misses = 0
                seen.add(identity)
                if identity in practised:
                    last_resort.append(problem)
                else:
                    yield check_length(kind, problem)
            elif (misses := misses + 1) == _PATIENCE:
                break
        if not seen:
            raise ReliaError(f"No numbers could be drawn for '{kind}'. `relia course check` will say why.")
        yield from (check_length(kind, problem) for problem in last_resort)

    def _draw(self, kind: str, seed: int) -> Problem | None:
        """An instructor's formulas may have no value for some numbers, and those are passed over."""
        try:
            return draw_problem(kind, seed, self.kinds)
        except ReliaError:
            return None

    def _digest(self, *purpose: str) -> bytes:
        message = json.dumps([list(self.kinds), *purpose])
        return hmac.digest(bytes.fromhex(self.secret), message.encode(), "sha256")


def _identity(problem: Problem) -> str:
    """All that a student is given, and the answer."""
    table = problem.table and [list(row) for row in (problem.table.columns, *problem.table.rows)]
    drawn = [part.description for part in (problem.plot, problem.diagram) if part]
    return json.dumps([problem.question, table, drawn, f"{problem.answer:.6g}"], ensure_ascii=False)
