"""Random small models, and their answers by trying every outcome in exact fractions."""

import math
import random
from fractions import Fraction
from itertools import product


class RandomModel:
    """Blocks b0, b1, ... in nested groups of every kind but standby, with blocks and groups shared."""

    def __init__(self, seed, blocks=7):
        self.random = random.Random(seed)
        self.names = [f"b{i}" for i in range(blocks)]
        self.unused = self.names[:] if seed % 3 else []
        self.groups, self.used = {}, set()
        self.top, self.works = self.group(depth=2)
        self.names = sorted(self.used)

    def member(self, depth):
        pick = self.random
        if self.groups and pick.random() < 0.08:
            name = pick.choice(list(self.groups))
            return name, self.groups[name][1]
        if depth and pick.random() < 0.35:
            text, works = self.group(depth - 1)
            self.groups[name := f"g{len(self.groups)}"] = text, works
            return name, works
        name = self.unused.pop() if self.unused else pick.choice(self.names)
        self.used.add(name)
        return name, lambda up: name in up

    def group(self, depth):
        kind = self.random.choice(["series", "parallel", "k_of_n", "network", "network"])
        if kind == "network":
            return self.network(depth)
        texts, members = zip(*(self.member(depth) for _ in range(self.random.randint(1, 4))), strict=True)
        k = {"series": len(members), "parallel": 1}.get(kind, self.random.randint(1, len(members)))
        text = f"{kind}({f'{k}, ' * (kind == 'k_of_n')}{', '.join(texts)})"
        return text, lambda up: sum(member(up) for member in members) >= k

    def network(self, depth):
        pick, junctions = self.random, ["in", "x", "y", "z", "out"]
        ends = [("in", "x"), ("x", "y"), ("y", "out")]
        ends += [(pick.choice(junctions), pick.choice(junctions)) for _ in range(pick.randint(0, 5))]
        pick.shuffle(ends)
        links = [
            (a, b, pick.choice(["->", "--"]), *(self.member(depth) if pick.random() < 0.88 else ("", None)))
            for a, b in ends
        ]

        def works(up):
            live = [(a, b, arrow) for a, b, arrow, _, block in links if block is None or block(up)]
            arcs = [(a, b) for a, b, _ in live] + [(b, a) for a, b, arrow in live if arrow == "--"]
            found = {"in"}
            for _ in junctions:
                found |= {b for a, b in arcs if a in found}
            return "out" in found

        texts = [f"{a} {arrow} {b}{f': {block}' * bool(block)}" for a, b, arrow, block, _ in links]
        return f"network({', '.join(texts)})", works

    def text(self, blocks):
        lines = [f"{name} = {value}" for name, value in blocks.items()]
        lines += [f"{name} = {text}" for name, (text, _) in self.groups.items()]
        return "\n".join([*lines, f"system = {self.top}"])


class Enumeration:
    def __init__(self, works, unreliabilities):
        self.q = {name: Fraction(str(value)) for name, value in unreliabilities.items()}  # as it is written
        self.all = frozenset(self.q)
        self.outcomes = [
            frozenset(n for n, up in zip(self.q, ups, strict=True) if up) for ups in self.states()
        ]
        self.good = {up for up in self.outcomes if works(up)}
        self.weights = {
            up: math.prod(1 - q if name in up else q for name, q in self.q.items()) for up in self.outcomes
        }

    def states(self):
        return product([False, True], repeat=len(self.q))

    def chance(self, event):
        return sum(weight for up, weight in self.weights.items() if event(up))

    def unreliability(self, working=frozenset(), failed=frozenset()):
        return self.chance(lambda up: (up | working) - failed not in self.good)

    def birnbaum(self, name):
        return self.unreliability(failed={name}) - self.unreliability(working={name})

    def paths(self):
        return {up for up in self.good if not any(up - {name} in self.good for name in up)}

    def cuts(self):
        bad = [up for up in self.outcomes if up not in self.good]
        return {self.all - up for up in bad if all(up | {name} in self.good for name in self.all - up)}

    def importance(self, name):
        whole, perfect = self.unreliability(), self.unreliability(working={name})
        cuts = [cut for cut in self.cuts() if name in cut]
        return {
            "birnbaum": self.birnbaum(name),
            "criticality": (whole - perfect) / whole,
            "fussell_vesely": self.chance(lambda up: any(cut.isdisjoint(up) for cut in cuts)) / whole,
            "risk_achievement_worth": self.unreliability(failed={name}) / whole,
            "risk_reduction_worth": whole / perfect if perfect else math.inf,
        }
