"""Checking that a problem file has the right settings, each of the right form, and of a bounded size."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from relia_core.errors import did_you_mean
from relia_core.teaching.lessons.values import VALUE
from relia_core.teaching.practice.problem_file.places import Path, SettingError

MARK, VERSION = "relia-problem", 1
MOST_NUMBERS, MOST_MISTAKES, MOST_OPTIONS, MOST_ROWS, MOST_COLUMNS, MOST_POINTS = 30, 8, 100, 15, 6, 30
MOST_VALUES, MOST_FORMULA_CHARACTERS, LONGEST_CURVE = 150, 4000, 120  # these bound the work of one draw
PERCENTAGE = re.compile(r"(\d{1,2}(?:\.\d{1,6})?) ?%", re.ASCII)
_NAME = re.compile(r"[^\W\d]\w{0,39}")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")
Check = Callable[[Any, Path], None]


@dataclass
class Form:
    """A check of one file's settings, which gathers its `slips` and the `formulas` that it has met."""

    slips: list[SettingError] = field(default_factory=list)
    formulas: list[str] = field(default_factory=list)

    def check(self, given: Mapping[str, Any]) -> None:
        needed = {MARK: lambda *_: None, "question": self._text(2000), "answer": self._formula}
        mistake = self._table({"answer": self._formula, "feedback": self._text(500)})
        cells = self._list(self._cell, MOST_COLUMNS, '["{{ t }}", "Failed"]')
        pair = self._list(self._formula, 2, '[100, "t"]', fewest=2)
        ends = dict.fromkeys(("x_from", "x_to", "y_from", "y_to"), self._formula)
        optional = {
            "title": self._text(80, computed=False),
            "unit": self._text(40, computed=False),
            "tolerance": _tolerance,
            "hint": self._text(1000),
            "solution": self._text(3000),
            "numbers": self._numbers,
            "mistake": self._list(mistake, MOST_MISTAKES, "[[mistake]] above each mistake's settings"),
            "table": self._table(
                {"columns": cells, "rows": self._list(cells, MOST_ROWS, "[[1, 2], [3, 4]]")}
            ),
            "plot": self._table(
                {"x": self._text(40), "y": self._text(40), "description": self._text(1000)},
                {
                    "curve": self._curve,
                    "points": self._list(pair, MOST_POINTS, "[[100, 0.9], [200, 0.7]]"),
                    **ends,
                },
            ),
            "diagram": self._table({"model": self._text(1000), "description": self._text(1000)}),
        }
        self._table(needed, optional)(given, ())
        if len(self.formulas) > MOST_VALUES or sum(map(len, self.formulas)) > MOST_FORMULA_CHARACTERS:
            message = f"A problem has at most {MOST_VALUES} formulas, of {MOST_FORMULA_CHARACTERS:,} characters in all."
            self.slips.append(SettingError((), f"{message} Shorten it."))
        if not self.slips:
            self.slips += _mismatches(given)

    def _each(self, check: Check, value: Any, path: Path) -> None:
        try:
            check(value, path)
        except SettingError as slip:
            self.slips.append(slip)

    def _table(self, needed: Mapping[str, Check], optional: Mapping[str, Check] | None = None) -> Check:
        checks = {**needed, **(optional or {})}

        def check(value: Any, path: Path) -> None:
            if not isinstance(value, dict):
                raise SettingError(
                    path, f"{_named(path)} takes the settings {', '.join(checks)}. Write them under it."
                )
            for key, setting in value.items():
                if key in checks:
                    self._each(checks[key], setting, (*path, key))
                else:
                    remedy = did_you_mean(key[:40], checks) or f" Use {', '.join(checks)}."
                    self.slips.append(
                        SettingError((*path, key), f"{key[:40]!r} is not a setting here.{remedy}")
                    )
            where = f"to {_named(path)}" if path else "above the first [heading]"
            for key in (key for key in needed if key not in value):
                self.slips.append(SettingError(path, f"The setting '{key}' is missing. Add it {where}."))

        return check

    def _list(self, item: Check, most: int, example: str, fewest: int = 1) -> Check:
        def check(value: Any, path: Path) -> None:
            if not (isinstance(value, list) and fewest <= len(value) <= most):
                count = most if fewest == most else f"{fewest} to {most}"
                raise SettingError(path, f"{_named(path)} needs a list of {count} here. Write {example}.")
            for at, each in enumerate(value):
                self._each(item, each, (*path, at))

        return check

    def _text(self, longest: int, computed: bool = True) -> Check:
        def check(value: Any, path: Path) -> None:
            if not (isinstance(value, str) and value.strip() and len(value) <= longest):
                raise SettingError(
                    path, f"{_named(path)} takes 1 to {longest:,} characters of text, in quotes."
                )
            if _UNPRINTABLE.search(value):
                raise SettingError(
                    path, f"{_named(path)} has a control character. Remove it, or double its backslash."
                )
            if not computed and "{{" in value:
                raise SettingError(path, f"{_named(path)} is the same for every seed. Remove its {{{{ }}}}.")
            self.formulas += VALUE.findall(value)

        return check

    def _cell(self, value: Any, path: Path) -> None:
        if not (_is_number(value) or value == ""):
            self._text(80)(value, path)

    def _formula(self, value: Any, path: Path) -> None:
        if isinstance(value, str) and value.strip() and "{{" not in value:
            self.formulas.append(value)
        elif not _is_number(value):
            raise SettingError(
                path, f'{_named(path)} takes a number, or a formula in quotes, such as "exp(-t / mean)".'
            )

    def _curve(self, value: Any, path: Path) -> None:
        self._formula(value, path)
        if len(str(value)) > LONGEST_CURVE:
            raise SettingError(
                path, f"A curve has at most {LONGEST_CURVE} characters. Name its parts under [numbers]."
            )

    def _numbers(self, value: Any, path: Path) -> None:
        if not (isinstance(value, dict) and len(value) <= MOST_NUMBERS):
            raise SettingError(
                path, f"Write up to {MOST_NUMBERS} names under the heading [numbers], one on a line."
            )
        for name, source in value.items():
            self._each(self._number, source, (*path, name))

    def _number(self, value: Any, path: Path) -> None:
        if not _NAME.fullmatch(str(path[-1])):
            raise SettingError(
                path, f"{_named(path)} cannot stand in a formula. Use letters, digits and _, a letter first."
            )
        if isinstance(value, dict):
            self._table({"from": self._formula, "to": self._formula}, {"step": self._formula})(value, path)
        elif isinstance(value, list):
            self._list(self._formula, MOST_OPTIONS, "[1.5, 2, 3]")(value, path)
        else:
            self._formula(value, path)


def _named(path: Path) -> str:
    return repr(next(key for key in reversed(path) if isinstance(key, str))[:40])


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300 and math.isfinite(value)


def _tolerance(value: Any, path: Path) -> None:
    found = PERCENTAGE.fullmatch(value) if isinstance(value, str) else None
    if not ((found and 0 < float(found[1]) <= 20) or (_is_number(value) and value >= 0)):
        raise SettingError(
            path,
            """'tolerance' is a percentage up to 20 in quotes, such as "5%", or a distance, such as 0.02.""",
        )


def _mismatches(given: Mapping[str, Any]) -> Iterator[SettingError]:
    """Find the settings that are each of the right form, but do not go together."""
    table, plot = given.get("table", {}), given.get("plot")
    for at, row in enumerate(table.get("rows", ()), 1):
        if len(row) != len(table["columns"]):
            yield SettingError(
                ("table", "rows"), f"Row {at} needs {len(table['columns'])} cells, one for each column."
            )
    if plot and not ("points" in plot or ("curve" in plot and "x_to" in plot)):
        yield SettingError(
            ("plot",), "A plot needs 'points', or a 'curve' in x and its end 'x_to'. Add them."
        )
    if plot and "curve" in plot and "x" in given.get("numbers", {}):
        yield SettingError(
            ("numbers", "x"), "In a plot's curve, x is the horizontal axis. Choose another name."
        )
