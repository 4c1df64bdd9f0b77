"""Drawing a problem from the settings of a file, whose form has been checked."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from relia_core.formatting import number
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Axis, Chart, Line, Mark, Points
from relia_core.systems import ModelError, System
from relia_core.teaching.lessons.arithmetic import work_out
from relia_core.teaching.lessons.values import VALUE, NamedValues, Value
from relia_core.teaching.practice.drawing import ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemDiagram, ProblemPlot, ProblemTable
from relia_core.teaching.practice.problem import Problem
from relia_core.teaching.practice.problem_file.places import Path, SettingError, at_setting

MOST_STEPS, MOST_BLOCKS = 1_000_000, 12
_CURVE_POINTS, _LARGEST, _MOST_LABELS = 61, 1e100, 7
_BROKEN = re.compile(r".*(\{\{|\}\}).*")
_NO_HINT = "Write down what is given and what is asked for, and look for the formula that joins them."


@dataclass
class Filling:
    """One draw of a file's numbers, and the problem that they make."""

    given: Mapping[str, Any]
    names: dict[str, Value] = field(default_factory=dict)
    drawn: dict[str, float] = field(default_factory=dict)

    def problem(self, draws: Draws, with_figures: bool = True) -> Problem:
        given = self.given
        for name, source in given.get("numbers", {}).items():
            self._define(name, source, draws)
        tolerance, unit = given.get("tolerance", "1%"), " ".join(given.get("unit", "").split())
        answer = self._number(given["answer"], ("answer",))
        if unit == "probability" and not 0 < answer < 1:
            raise SettingError(
                ("answer",), f"The answer is {number(answer)}, but a probability here lies between 0 and 1."
            )
        if tolerance == 0 and not math.isclose(answer, round(answer)):
            raise SettingError(
                ("answer",), f"The answer is {number(answer)}, but a tolerance of 0 needs a whole number."
            )
        problem = Problem(self._words("question"), answer, unit, {}, self._words("hint") or _NO_HINT, [])
        if isinstance(tolerance, str):
            problem = replace(problem, relative=float(tolerance.removesuffix("%")) / 100)
        else:
            problem = replace(problem, margin=float(tolerance))
        for at, mistake in enumerate(given.get("mistake", ())):
            value = self._number(mistake["answer"], ("mistake", at, "answer"))
            problem = problem.with_mistake(f"Mistake {at + 1}", value, self._words("mistake", at, "feedback"))
        solution = given.get("solution", "")
        lines = [self._filled(line, ("solution",)) for line in solution.split("\n") if line.strip()]
        return replace(
            problem,
            solution=lines or [f"The answer is {problem.written(answer)}."],
            table=self._table() if "table" in given else None,
            plot=self._plot(_CURVE_POINTS if with_figures else 3) if "plot" in given else None,
            diagram=self._diagram() if "diagram" in given else None,
        )

    def _define(self, name: str, source: Any, draws: Draws) -> None:
        path = ("numbers", name)
        if isinstance(source, list):
            self.names[name] = self.drawn[name] = self._number(draws.pick(source), path)
        elif isinstance(source, dict):
            low, high, step = (
                self._number(source.get(key, 1), (*path, key)) for key in ("from", "to", "step")
            )
            if not (step > 0 and low <= high and (high - low) / step <= MOST_STEPS):
                raise SettingError(
                    path,
                    f"'{name}' runs from {number(low)} to {number(high)} in steps of {number(step)}. Make it run "
                    f"upwards, in at most {MOST_STEPS:,} steps.",
                )
            if "step" not in source and low < high < low + 1:
                raise SettingError(
                    path, f"'{name}' has room for no step of 1. Give a smaller one, as in step = 0.01."
                )
            steps = draws.whole(0, math.floor((high - low) / step + 1e-9))
            value = low + steps * step
            self.names[name] = self.drawn[name] = float(f"{value:.12g}") if abs(value) > 1e-9 * step else 0.0
        elif isinstance(source, str):
            with at_setting(path):
                self.names[name] = work_out(" ".join(source.split()), self.names)
        else:
            self.names[name] = self.drawn[name] = float(source)

    def _number(self, formula: str | float, path: Path, **more: float) -> float:
        with at_setting(path):
            value = (
                work_out(" ".join(formula.split()), self.names | more)
                if isinstance(formula, str)
                else formula
            )
        if isinstance(value, Lifetime):
            raise SettingError(
                path, f"'{formula!s:.40}' is a distribution. Ask for a number, such as its mean."
            )
        if not abs(value) < _LARGEST:
            raise SettingError(
                path, f"'{formula!s:.40}' is {number(value)}, which cannot be used. Check its numbers."
            )
        return float(value)

    def _words(self, *path: str | int) -> str:
        text: Any = self.given
        for key in path:
            text = text.get(key, "") if isinstance(text, dict) else text[key]
        return self._filled(text, path)

    def _filled(self, text: str, path: Path, exact: bool = False) -> str:
        """Put the values into some text. A drawn number keeps all its digits, since the answer rests on them."""
        values = NamedValues(names=self.names)

        def written(source: str) -> str:
            with at_setting(path, quoted=source.split("\n")[0]):
                if exact:
                    return values.in_setting(source)
                if (name := source[2:-2].strip()) in self.drawn:
                    return number(self.drawn[name], 12).replace("-", "−", self.drawn[name] < 0)
                return values.in_words(source)

        filled = VALUE.sub(lambda found: written(found[0]), text)
        if broken := _BROKEN.search(VALUE.sub("\n", text)):
            raise SettingError(
                path, "A computed value is not complete. Write it like {{ 1 / rate }}.", broken[0]
            )
        return filled if exact else " ".join(filled.split())

    def _table(self) -> ProblemTable:
        def cells(row: list[Any], key: str) -> list[str]:
            return [self._filled(c, ("table", key)) if isinstance(c, str) else number(c, 12) for c in row]

        table = self.given["table"]
        return ProblemTable(cells(table["columns"], "columns"), [cells(row, "rows") for row in table["rows"]])

    def _plot(self, resolution: int) -> ProblemPlot:
        plot = self.given["plot"]
        points = [
            [self._number(each, ("plot", "points")) for each in pair] for pair in plot.get("points", ())
        ]
        xs, ys = [x for x, _ in points], [y for _, y in points]
        across, marks = self._axis("x", xs), list[Mark]([Points(xs, ys)] if points else [])
        if "curve" in plot:
            places = np.linspace(*self._ends("x", xs), resolution).tolist()
            heights = [self._number(plot["curve"], ("plot", "curve"), x=x) for x in places]
            marks, ys = [Line(places, heights), *marks], ys + heights
        return ProblemPlot(Chart("", across, self._axis("y", ys), marks), self._words("plot", "description"))

    def _ends(self, axis: str, values: list[float]) -> tuple[float, float]:
        plot, first, last = self.given["plot"], f"{axis}_from", f"{axis}_to"
        low = self._number(plot.get(first, min([0, *values])), ("plot", first))
        high = self._number(plot.get(last, max([0, *values])), ("plot", last))
        if not high - low > 1e-4 * max(abs(low), abs(high), 1e-20):
            raise SettingError(
                ("plot", last), f"The {axis} axis has no length. Set '{last}' well above '{first}'."
            )
        if outside := [value for value in values if not low <= value <= high]:
            key = first if outside[0] < low else last
            raise SettingError(
                ("plot", key), f"The plot reaches {axis} = {number(outside[0])}. Move '{key}' past that."
            )
        return low, high

    def _axis(self, axis: str, values: list[float]) -> Axis:
        low, high = self._ends(axis, values)
        power = 10.0 ** math.floor(math.log10((high - low) / _MOST_LABELS))
        digit = next(
            digit for digit in (1, 2, 5, 10) if digit * power * _MOST_LABELS >= (high - low) * (1 - 1e-9)
        )
        step = digit * power
        start, end = step * math.floor(low / step + 1e-9), step * math.ceil(high / step - 1e-9)
        return ruled_axis(self._words("plot", axis), end, step, 4 if digit == 2 else 5, start)

    def _diagram(self) -> ProblemDiagram:
        path, source = ("diagram", "model"), self.given["diagram"]["model"]
        model = self._filled(source, path, exact=True)
        with at_setting(path):
            try:
                system = System.parse(model)
            except ModelError as slip:
                raise SettingError(
                    path, slip.problem, "".join(source.split("\n")[slip.line - 1 : slip.line])
                ) from None
        if len(system.plan.units) > MOST_BLOCKS:
            raise SettingError(path, f"A problem's diagram has at most {MOST_BLOCKS} blocks. Remove some.")
        return ProblemDiagram(model, self._words("diagram", "description"))
