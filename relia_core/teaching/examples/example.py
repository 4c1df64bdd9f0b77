"""The parts of a worked example: its inputs, and the steps of its solution."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.caching import cached_property
from relia_core.errors import ReliaError
from relia_core.formatting import counted, number
from relia_core.scenes import Chart, Control, Readout, Values
from relia_core.teaching.plot_ranges import round_up

MOST_NUMBERS = 200  # in a typed list; the solution has a table row for each
TIMES = (1e-6, 1e12)  # the shortest and the longest time that an input accepts
_LISTED = 10  # a problem states no more times than this
_SLIDER_REACH = 10  # a logarithmic slider runs from the default divided by this to the default times this


class Given(dict[str, Any]):
    """The inputs' values by name: a float for a Control, an array for Numbers, and a list of arrays for Groups.

    Args:
        inputs: Each input's value, by its name.
        sliders: The values of the view's sliders, which remember what must hold still during a drag.
    """

    def __init__(self, inputs: Mapping[str, Any], sliders: Values) -> None:
        super().__init__(inputs)
        self._sliders = sliders

    def axis_end(self, wanted: float, name: str = "time") -> float:
        """Choose a round end for an axis, which stays where it is while a slider is dragged.

        Args:
            wanted: The largest value that the axis should show.
            name: Tells the axis from the example's others.
        """
        return self._sliders.hold(name, lambda: round_up(wanted))


@dataclass(frozen=True)
class Numbers:
    """An input of a worked example that is typed as a list of numbers.

    Attributes:
        name: The input's name, in `Example.solve` and in links.
        label: The label of its text box.
        default: The text that it starts with.
        limits: The smallest and the largest value allowed.
        whole: Whether the numbers must be whole.
        fewest: The least number of numbers in the list.

    >>> times = Numbers("times", "Failure times", "12 30 45")
    >>> times.read(times.default).tolist()
    [12.0, 30.0, 45.0]
    """

    name: str
    label: str
    default: str
    limits: tuple[float, float] = (0, TIMES[1])
    whole: bool = False
    fewest: int = 2

    def read(self, text: str) -> Any:
        """Read and check a typed list, and return it as an array.

        Spaces and semicolons separate the numbers. So does a comma, if a space follows it or the text has no
        spaces.

        Args:
            text: What the student typed.

        >>> [Numbers("t", "Times", "").read(text).tolist() for text in ("1, 2,5 1,200", "1,2,3")]
        [[1.0, 2.5, 1200.0], [1.0, 2.0, 3.0]]
        """
        return self._list(text, commas_part=len(text.split()) == 1)

    def _list(self, text: str, commas_part: bool) -> Array:
        items = [item for item in re.split(r"[,;\s]+" if commas_part else r",?[;\s]+|,$", text) if item]
        if not self.fewest <= len(items) <= MOST_NUMBERS:
            raise ReliaError(
                f"{self.label}: the list has {counted(len(items), 'number')}. "
                f"Give {self.fewest} to {MOST_NUMBERS} numbers, with spaces between them."
            )
        one = Control(self.name, "", 0, self.limits, whole=self.whole, limits=self.limits)
        return np.array(
            [replace(one, label=f"{self.label}, number {at}").read(item) for at, item in enumerate(items, 1)]
        )


@dataclass(frozen=True)
class Groups(Numbers):
    """An input that is typed as several lists of numbers, with semicolons between the lists."""

    def read(self, text: str) -> list[Array]:
        groups = [self._list(part, commas_part=False) for part in text.split(";") if part.strip()]
        if not 0 < sum(map(len, groups)) <= MOST_NUMBERS:
            raise ReliaError(f"{self.label}: give 1 to {MOST_NUMBERS} numbers, such as {self.default}.")
        return groups


@dataclass(frozen=True)
class SolutionTable:
    """A table in a step of a solution."""

    columns: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class SolutionStep:
    r"""One step of a worked solution. The formulas are LaTeX, and all other text is plain.

    Attributes:
        title: The step's heading.
        text: The reasoning.
        formulas: The formulas, with the numbers put in.
        answers: The results of the step.
        charts: Any charts.
        table: A table, if the step has one.
        slip: One line that points out an error in the published notes from which the example comes, if there
            is one.
        note: A remark that follows the results, such as a caution or another book's notation.
        diagram: A system in the model language, whose block diagram is shown in place of a chart.
        sliders: The names of the inputs that matter most to the step. Their sliders come first, and the others
            stand under "More sliders". Without any names, every slider is shown.

    >>> SolutionStep("The rate", "The rate is one over the MTTF.", [r"\lambda = 1/50 = 0.02"]).title
    'The rate'
    """

    title: str
    text: str
    formulas: Sequence[str] = ()
    answers: Sequence[Readout] = ()
    charts: Sequence[Chart] = ()
    table: SolutionTable | None = None
    slip: str = ""
    note: str = ""
    diagram: str = ""
    sliders: Sequence[str] = ()


@dataclass(frozen=True)
class PageLink:
    """A link that opens another page of the dashboard with an example's numbers filled in.

    Attributes:
        route: The page's name in its address, such as "explorer" or "fit".
        label: The text of the link.
        settings: The link's parameters.
        data: CSV text for the Fit page to use in place of the example data that `settings` names.

    >>> PageLink("explorer", "Open in the explorer", {"family": "exponential", "mean": 50}).route
    'explorer'
    """

    route: str
    label: str
    settings: Mapping[str, object]
    data: str = ""


@dataclass(frozen=True)
class Solution:
    """A worked example, solved for one set of inputs.

    Attributes:
        problem: The statement of the problem, with those inputs in it.
        steps: The steps of the solution, in order.
        links: Links to pages on which the problem can be explored further.

    >>> from relia_core.teaching.examples import EXAMPLES
    >>> solution = EXAMPLES["A"].solve()
    >>> "56.3" in solution.problem, solution.links[0].route
    (True, 'explorer')
    """

    problem: str
    steps: Sequence[SolutionStep]
    links: Sequence[PageLink]


@dataclass(frozen=True)
class Example:
    """A worked example whose inputs can be changed.

    Attributes:
        title: The example's name in the menu.
        inputs: The numbers that the student can change. Their defaults are the published ones.
        work: A function that makes the solution from the inputs' values.

    >>> from relia_core.teaching.examples import EXAMPLES
    >>> [each.name for each in EXAMPLES["A"].inputs]
    ['mean', 'until', 's']
    """

    title: str
    inputs: Sequence[Control | Numbers]
    work: Callable[[Given], Solution]

    def solve(self, **changed: float | str) -> Solution:
        """Solve the example. Notes on slips in the published figures are left out if any input is changed.

        Args:
            **changed: Values to use in place of the defaults, by the inputs' names. A list is given as text.

        >>> from relia_core.teaching.examples import EXAMPLES
        >>> EXAMPLES["A"].solve(mean=50).steps[0].answers[0].value
        '0.02'
        """
        if all(changed.get(each.name, each.default) == each.default for each in self.inputs):
            return self._published
        solution = self._worked(changed)
        return replace(solution, steps=[replace(step, slip="") for step in solution.steps])

    def during_drag(self, sliders: Values, lists: Mapping[str, str]) -> Solution:
        """Solve the example for one frame of a live view, on axes that hold still during a drag.

        Args:
            sliders: The value of each input that is a Control.
            lists: The text of each input that is a list of numbers.

        >>> from relia_core.teaching.examples import EXAMPLES
        >>> memory = {}
        >>> for mean in (50, 500):
        ...     step = EXAMPLES["A"].during_drag(Values({"mean": mean}, memory), {}).steps[0]
        ...     print(step.answers[0].value, step.charts[0].x.range)
        0.02 (0, 150.0)
        0.002 (0, 150.0)
        """
        return self._worked({**sliders, **lists}, sliders)

    @cached_property
    def _published(self) -> Solution:
        """The solution for the default inputs. A link to one of the Fit page's own examples needs no data."""
        solution = self._worked({})
        links = [replace(link, data="") if "example" in link.settings else link for link in solution.links]
        return replace(solution, links=links)

    def _worked(self, changed: Mapping[str, float | str], sliders: Values | None = None) -> Solution:
        inputs = {each.name: each.read(str(changed.get(each.name, each.default))) for each in self.inputs}
        return self.work(Given(inputs, Values({}) if sliders is None else sliders))


def time(name: str, label: str, default: float, unit: str = "hours", positive: bool = True) -> Control:
    """Make an input for a time.

    Args:
        name: The input's name, in `Example.solve` and in links.
        label: The label of its slider.
        default: The value that it starts with.
        unit: The unit of time.
        positive: Whether a time of 0 is refused. If it is, the slider is logarithmic.

    >>> time("mean", "MTTF", 1000).read("2,500")
    2500.0
    """
    if positive:
        return Control(name, label, default, around(default), log=True, unit=unit, limits=TIMES)
    return Control(name, label, default, (0, round_up(3 * default)), unit=unit, limits=(0, TIMES[1]))


def rate(name: str, label: str, default: float, unit: str = "per hour") -> Control:
    """Make an input for a failure rate."""
    return Control(name, label, default, around(default), log=True, unit=unit, limits=(1e-15, 1e3))


def fraction(name: str, label: str, default: float) -> Control:
    """Make an input for a number between 0 and 1, such as a reliability or a confidence level."""
    return Control(name, label, default, (0.5, 0.99), limits=(0.001, 0.999999))


def at_ages(hours: Array) -> str:
    """Write some ages for the statement of a problem. A long list is given by its ends.

    >>> at_ages(np.array([1200.0, 50, 300]))
    'at 50, 300 and 1,200 hours'
    """
    *earlier, last = map(number, np.sort(hours))
    if len(earlier) >= _LISTED:
        return f"between {earlier[0]} and {last} hours"
    return f"at {', '.join(earlier)}{' and ' if earlier else ''}{last} hours"


def around(default: float) -> tuple[float, float]:
    """Choose round ends for a logarithmic slider that has its default near the middle.

    >>> around(56.3)
    (6.0, 600.0)
    """
    return round_up(default / _SLIDER_REACH), round_up(default * _SLIDER_REACH)
