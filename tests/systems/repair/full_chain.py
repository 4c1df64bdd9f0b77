"""Random repairable models, and their answers from one Markov chain in which every block is told apart.

Nothing is lumped or factored here, crews serve a real queue, and the chain is solved by SciPy's general routines.
"""

import random
from functools import reduce
from itertools import product

import numpy as np
from scipy.linalg import expm

from tests.systems.brute_force import RandomModel

FOREVER = 1e4  # every rate is above 0.005, so the chain has settled by then


class Piece:
    """A block or a dependent group. A state is the queue of failed members, and the standby member that runs."""

    def __init__(self, pick, kind, repaired):
        self.kind, self.n = kind, 1 if kind == "block" else pick.randint(2, 3)
        unlike = kind == "standby" and pick.random() < 0.4
        draw = [(pick.uniform(0.1, 0.5), pick.uniform(0.4, 2) * repaired) for _ in range(self.n)]
        self.rates = draw if unlike else draw[:1] * self.n
        self.k = {"series": self.n, "parallel": 1}.get(kind, pick.randint(1, self.n))
        options = {}
        if kind != "block" and not unlike:
            options |= {"crews": pick.randint(1, 2)} if repaired and pick.random() < 0.7 else {}
            options |= {"common_cause": pick.choice([0.1, 0.3, 1])} if pick.random() < 0.5 else {}
        if kind == "standby":
            options |= {"switch": pick.choice([1, 0.8, 0.8, 0]), "dormancy": pick.choice([0, 0.3, 1])}
        if kind == "load_sharing":
            options["exponent"] = pick.choice([0, 0.6, 1, 2])
        self.options = options
        lives = [
            f"repairable(exponential(rate={a}), repair_rate={b})" if b else f"exponential(rate={a})"
            for a, b in self.rates
        ]
        arguments = [str(self.k)] * (kind in ("k_of_n", "load_sharing"))
        arguments += lives if unlike else [f"{self.n} * {lives[0]}"]
        arguments += [f"{name}={value}" for name, value in options.items()]
        self.text = lives[0] if kind == "block" else f"{kind}({', '.join(arguments)})"

    def chain(self, repair=True):
        states, found = [((), 0 if self.kind == "standby" else None)], []
        for state in states:
            for target, rate in self.moves(*state, repair):
                if rate:
                    states += [target] * (target not in states)
                    found.append((states.index(state), states.index(target), rate))
        generator = np.zeros((len(states), len(states)))
        for source, target, rate in found:
            generator[source, [source, target]] += -rate, rate
        up = [run is not None if self.kind == "standby" else self.n - len(q) >= self.k for q, run in states]
        return generator, up, np.eye(len(states))[0]

    def moves(self, queue, running, repair):
        get, standby = self.options.get, self.kind == "standby"
        working, beta = [m for m in range(self.n) if m not in queue], get("common_cause", 0)
        for member in working:
            rate = (1 - beta) * self.rates[member][0] * (self.n / len(working)) ** get("exponent", 0)
            longer, spares = (*queue, member), [other for other in working if other != member]
            if member != running:
                yield (longer, running), rate * get("dormancy", 1)
            else:
                yield (longer, spares[0] if spares else None), rate * get("switch")
                yield (longer, None), rate * (1 - get("switch"))
        if working:
            yield ((*queue, *working), None), beta * self.rates[0][0]
        for member in queue[: get("crews", self.n)]:
            shorter = tuple(other for other in queue if other != member)
            yield (
                (shorter, member if standby and running is None else running),
                self.rates[member][1] * repair,
            )


class FixedPiece:
    text = "0.8"

    def chain(self, repair=True):
        return np.zeros((2, 2)), [True, False], np.array([0.8, 0.2])


class RepairedModel:
    def __init__(self, seed):
        pick, mixed = random.Random(seed), seed % 4 == 0
        self.diagram = RandomModel(seed, blocks=3 if seed % 2 else 6)
        kinds = ["standby", "standby", "load_sharing", "k_of_n", "parallel", "series"]
        grouped = pick.choice(self.diagram.names) if seed % 2 else None
        self.pieces = {}
        for name in self.diagram.names:
            if name == grouped:
                self.pieces[name] = Piece(pick, pick.choice(kinds), repaired=pick.random() < 0.85)
            elif mixed and pick.random() < 0.2:
                self.pieces[name] = FixedPiece()
            else:
                self.pieces[name] = Piece(pick, "block", repaired=not mixed or pick.random() < 0.7)
        lines = [f"{name} = {piece.text}" for name, piece in self.pieces.items()]
        lines += [f"{name} = {text}" for name, (text, _) in self.diagram.groups.items()]
        self.text = "\n".join([*lines, f"system = {self.diagram.top}"])

    def chain(self, repair=True):
        generators, ups, starts = zip(*(piece.chain(repair) for piece in self.pieces.values()), strict=True)
        up = [
            self.diagram.works({name for name, works in zip(self.pieces, state, strict=True) if works})
            for state in product(*ups)
        ]
        return FullChain(reduce(side_by_side, generators), np.array(up), reduce(np.kron, starts))


def side_by_side(a, b):
    return np.kron(a, np.eye(len(b))) + np.kron(np.eye(len(a)), b)


class FullChain:
    def __init__(self, generator, up, start):
        self.generator, self.up, self.start = generator, up, start

    def at(self, t):
        return self.start @ expm(self.generator * t)

    def steady(self):
        """The unavailability and the failure frequency."""
        chances = self.at(FOREVER)
        return chances @ ~self.up, chances[self.up] @ self.generator[np.ix_(self.up, ~self.up)].sum(axis=1)

    def downtime(self, t):
        """The integral of the unavailability, from one more state that counts it."""
        counting = np.pad(self.generator, (0, 1))
        counting[:-1, -1] = ~self.up
        return self.start @ expm(counting * t)[:-1, -1]

    def reliability(self, t):
        return (self.start[self.up] @ expm(self.generator[np.ix_(self.up, self.up)] * t)).sum()

    def mttf(self):
        rates = self.generator[np.ix_(self.up, self.up)]
        can_fail = self.generator[np.ix_(self.up, ~self.up)].any(axis=1)
        for _ in range(30):
            can_fail = can_fail | ((rates > 0) @ can_fail)
        if not can_fail.all():
            return np.inf
        return self.start[self.up] @ np.linalg.solve(-rates, np.ones(len(rates)))
