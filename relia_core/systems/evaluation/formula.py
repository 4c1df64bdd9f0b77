"""The structure function of a group that shares blocks, written as a Boolean formula.

A formula gives a term for each group, by its number, with members before their groups. The last term is the
whole. A number that has no term is a variable: a block, or a module that is solved on its own.

>>> formula = {3: GateTerm(SERIES, (0, 1)), 4: GateTerm(SERIES, (0, 2)), 5: GateTerm(PARALLEL, (3, 4))}
>>> top_of(formula), variables_of(formula), users_of(formula)[0]
(5, [0, 1, 2], [3, 4])
"""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from relia_core.systems.evaluation.gates import Gate, Parallel, Series

SERIES, PARALLEL = Series(), Parallel()  # formulas use only these two instances, and compare them with `is`


class GateTerm(NamedTuple):
    """One group of a formula. Its gate is `SERIES`, `PARALLEL` or a `LayeredBdd`."""

    gate: Gate
    members: tuple[int, ...]

    @property
    def is_plain(self) -> bool:
        """Whether this is a series or parallel group, whose members may be reordered and regrouped."""
        return self.gate is SERIES or self.gate is PARALLEL


Formula = dict[int, GateTerm]


def top_of(formula: Formula) -> int:
    """Return the number of the whole."""
    return next(reversed(formula))


def variables_of(formula: Formula) -> list[int]:
    """List the variables, in the order in which the terms mention them."""
    return list(dict.fromkeys(m for term in formula.values() for m in term.members if m not in formula))


def users_of(formula: Formula) -> dict[int, list[int]]:
    """List, for each variable and term, the terms that have it as a member."""
    users = defaultdict(list)
    for number, term in formula.items():
        for member in term.members:
            users[member].append(number)
    return users


def part_of(terms: Mapping[int, GateTerm], top: int, stops: Container[int] = ()) -> Formula:
    """Make the formula of one term, from terms in any order. Those in `stops` become its variables."""
    formula: Formula = {}
    waiting = [(top, False)]
    while waiting:
        number, opened = waiting.pop()
        if opened:
            formula[number] = terms[number]
        elif number not in formula:
            inner = [(m, False) for m in reversed(terms[number].members) if m in terms and m not in stops]
            waiting += [(number, True), *inner]
    return formula


def modules_among(members: Sequence[Sequence[int]]) -> set[int]:
    """Find the modules, in linear time (Dutuit and Rauzy, 1996), given the positions of each part's members.

    Members come before their groups. In a depth-first traversal, a group is a module if everything inside it
    is visited only between the moments at which the group is first entered and first left.
    """
    if sum(map(len, members)) == len(members) - 1:  # a tree, in which nothing is shared
        return set(range(len(members)))
    entered, left, last = [0] * len(members), [0] * len(members), [0] * len(members)
    waiting, clock = [(len(members) - 1, False)], 0
    while waiting:
        row, leaving = waiting.pop()
        last[row] = clock = clock + 1
        if leaving:
            left[row] = clock
        elif not entered[row]:
            entered[row] = clock
            waiting += [(row, True), *((member, False) for member in members[row])]
    modules = set()
    for row, own in enumerate(members):
        earliest = min((entered[member] for member in own), default=clock)
        latest = max((last[member] for member in own), default=0)
        if entered[row] < earliest and latest < left[row]:
            modules.add(row)
        entered[row], last[row] = min(entered[row], earliest), max(last[row], latest)
    return modules


def modules_of(formula: Formula) -> set[int]:
    """Find the terms that are modules: nothing inside them is used outside them."""
    numbers = [*variables_of(formula), *formula]
    rows = {number: row for row, number in enumerate(numbers)}
    members = [[rows[m] for m in formula[n].members] if n in formula else [] for n in numbers]
    return {numbers[row] for row in modules_among(members)} & formula.keys()
