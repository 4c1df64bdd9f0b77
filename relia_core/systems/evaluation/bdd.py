"""Reduced ordered binary decision diagrams (BDDs; Bryant, 1986), for groups that share blocks.

The series and parallel formulas need independent members, so they fail when one block appears in two places.
A BDD represents the structure function by repeated Shannon decomposition: each node asks whether one variable
(a block) works, and has a low branch for "it has failed" and a high branch for "it works".

A Boolean function is identified by the number of its top node. 0 is the terminal "fails", and 1 is "works".
This module builds the diagrams, and `layered_bdd` calculates probabilities from them.
"""

from collections.abc import Container, Sequence

from relia_core.budget import checkpoint
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS, LayeredBdd
from relia_core.systems.limits import TooMuchWork

_LAST = 1 << 30  # the variable number given to the two terminals, so that they sort after every real one


class BddStore:
    """A table of BDD nodes, shared by all the functions built in it. It gives up after a number of steps.

    Equal functions get the same number. Here (a and b) or (a and c) is found to be a and (b or c):

    >>> store = BddStore(steps=100)
    >>> a, b, c = map(store.variable, range(3))
    >>> store.any_of([store.all_of([a, b]), store.all_of([a, c])]) == store.all_of([a, store.any_of([b, c])])
    True
    """

    def __init__(self, steps: int) -> None:
        self.steps_left = steps
        self.nodes = [(_LAST, FAILS, FAILS), (_LAST, WORKS, WORKS)]  # variable, if it fails, if it works
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._chosen: dict[tuple[int, int, int], int] = {}

    def step(self) -> None:
        """Count one step of work, and raise `TooMuchWork` when none are left."""
        self.steps_left -= 1
        if self.steps_left < 0:
            raise TooMuchWork
        if not self.steps_left & 1023:
            checkpoint()

    def node(self, variable: int, low: int, high: int) -> int:
        """Find or make the node with these branches. A test whose branches are equal is left out."""
        if low == high:
            return low
        number = self._numbers.setdefault((variable, low, high), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((variable, low, high))
        return number

    def variable(self, variable: int) -> int:
        """Return the function that works exactly when this variable does."""
        return self.node(variable, FAILS, WORKS)

    def choose(self, test: int, low: int, high: int) -> int:
        """Build "if `test` then `high` else `low`": the if-then-else (ITE) operation.

        The three functions are split on their first variable, and the two halves are solved in the same way.
        A list takes the place of recursion, which a large diagram would take too deep.
        """
        nodes, chosen = self.nodes, self._chosen
        results: list[int] = []
        waiting = [(-1, (test, low, high))]  # -1: still to solve; a variable: join the last two results
        while waiting:
            variable, key = waiting.pop()
            test, low, high = key
            if variable >= 0:
                if_works = results.pop()
                results[-1] = chosen[key] = self.node(variable, results[-1], if_works)
            elif test <= WORKS or low == high:
                results.append(high if test else low)
            elif low == FAILS and high == WORKS:
                results.append(test)
            elif key in chosen:
                results.append(chosen[key])
            else:
                self.step()
                (a, a0, a1), (b, b0, b1), (c, c0, c1) = nodes[test], nodes[low], nodes[high]
                first = min(a, b, c)
                if a != first:
                    a0 = a1 = test
                if b != first:
                    b0 = b1 = low
                if c != first:
                    c0 = c1 = high
                waiting += ((first, key), (-1, (a1, b1, c1)), (-1, (a0, b0, c0)))
        return results[0]

    def all_of(self, members: Sequence[int]) -> int:
        """Build the function of members in series (AND). It is quickest if their variables come in order."""
        result = WORKS
        for member in reversed(members):
            result = self.choose(member, FAILS, result)
        return result

    def any_of(self, members: Sequence[int]) -> int:
        """Build the function of members in parallel (OR), as `all_of` does for a series."""
        result = FAILS
        for member in reversed(members):
            result = self.choose(member, result, WORKS)
        return result

    def through(self, diagram: LayeredBdd, members: Sequence[int]) -> int:
        """Build the function of a layered diagram, with these functions substituted for its members."""
        if diagram.size > self.steps_left:
            raise TooMuchWork
        states = [FAILS, WORKS]
        for layer, member in zip(diagram.layers[::-1], members[::-1], strict=True):
            states = [self.choose(member, states[low], states[high]) for low, high in layer.T.tolist()]
        return states[diagram.root]

    def below(self, function: int, known: Container[int] = (FAILS, WORKS)) -> list[int]:
        """List the nodes that a function reaches, stopping at `known` ones. Each comes after its branches."""
        found, waiting = set(), [function]
        while waiting:
            if (inner := waiting.pop()) not in found and inner not in known:
                found.add(inner)
                waiting += self.nodes[inner][1:]
        return sorted(found)
