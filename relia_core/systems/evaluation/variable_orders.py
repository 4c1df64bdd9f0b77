"""Heuristics for the order of a decision diagram's variables.

The order can change a diagram's size a thousandfold, and no one heuristic suits every formula. Each tries to
keep related variables close together, or to ask first about those that decide most.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from relia_core.budget import checkpoint
from relia_core.systems.evaluation.formula import Formula, top_of, users_of, variables_of

Order = tuple[int, ...]
_FORCE_PASSES = 40
_MOST_WEIGHING = 2_000_000  # variables times members; past this, `by_influence` would take seconds


def candidate_orders(formula: Formula) -> list[Order]:
    """List up to 13 different orders that are worth trying."""
    users, sizes = users_of(formula), dict.fromkeys(variables_of(formula), 1.0)
    quick = len(sizes) * sum(map(len, users.values())) <= _MOST_WEIGHING
    for number, term in formula.items():  # the size of each group if its shared parts were written out
        sizes[number] = sum(sizes[member] for member in term.members)
    starts = [
        *([by_influence(formula)] if quick else []),
        depth_first(formula, lambda m: (-sizes[m], -len(users[m]))),
        depth_first(formula, lambda m: (sizes[m], -len(users[m]))),
        depth_first(formula),
    ]
    most_shared_first = depth_first(formula, lambda m: (-len(users[m]), -sizes[m]))
    drawn = [drawn_together(formula, start) for start in starts]
    return list(dict.fromkeys([*starts, most_shared_first, *drawn, *(order[::-1] for order in drawn)]))


def depth_first(formula: Formula, rank: Callable[[int], tuple[float, ...]] = lambda _: ()) -> Order:
    """Order the variables as a depth-first traversal meets them, taking each group's members by their rank."""
    met: dict[int, None] = {}
    waiting = [top_of(formula)]
    while waiting:
        if (number := waiting.pop()) not in met:
            met[number] = None
            waiting += sorted(formula[number].members, key=rank)[::-1] if number in formula else ()
    return tuple(number for number in met if number not in formula)


def by_influence(formula: Formula) -> Order:
    """Order the variables by dynamic weight assignment (Minato, Ishiura and Yajima, 1990).

    The whole has a weight of 1, and each group divides its weight equally among its members. The variable that
    receives most comes next. It is then taken out, and the weights are found again.
    """
    left = {number: list(term.members) for number, term in reversed(formula.items())}
    users, waiting, order = users_of(formula), variables_of(formula), []
    while waiting:
        weights = defaultdict(float, {top_of(formula): 1.0})
        for number, members in left.items():
            for member in members:
                weights[member] += weights[number] / len(members)
        order.append(heaviest := max(waiting, key=weights.__getitem__))
        waiting.remove(heaviest)
        gone = [heaviest]
        while gone:
            for user in users[number := gone.pop()]:
                left[user].remove(number)
                if not left[user]:
                    gone.append(user)
                    del left[user]
    return tuple(order)


def drawn_together(formula: Formula, start: Order) -> Order:
    """Improve an order by the FORCE heuristic (Aloul, Markov and Sakallah, 2003).

    Variables and groups stand in a line. Each group and its members form a team, and everything moves, again
    and again, to the mean of the centres of the teams that it is in.
    """
    place = {variable: float(at) for at, variable in enumerate(start)}
    for number, term in formula.items():
        place[number] = sum(place[member] for member in term.members) / max(len(term.members), 1)
    rows = {number: row for row, number in enumerate(place)}
    teams, players = np.array(
        [
            (team, rows[m])
            for team, (number, term) in enumerate(formula.items())
            for m in (number, *term.members)
        ]
    ).T
    places = np.array(list(place.values()))
    for _ in range(_FORCE_PASSES):
        checkpoint()
        centres = np.bincount(teams, places[players]) / np.bincount(teams)
        pulls = np.bincount(players, centres[teams]) / np.bincount(players)
        places[np.argsort(pulls, kind="stable")] = np.arange(places.size)
    return tuple(start[at] for at in np.argsort(places[: len(start)]))
