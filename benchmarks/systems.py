"""Block diagrams beside RePyability and relibmss: build, R at 200 times and the MTTF, with unlike Weibulls.

Run as `python -m benchmarks.systems`. Relia starts from the model's text, with its caches emptied; the peers
start from Python objects. relibmss has no lifetimes, networks or MTTF, so it gives only the 200 values of R.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from typing import Any

import numpy as np
import relibmss
import repyability
import surpyval

from benchmarks.timing import best_time, duration, table_with_misses
from relia_core import System
from relia_core.arrays import Array
from relia_core.formatting import number
from relia_core.systems.evaluation.modules import DIAGRAMS, PLANS

Links = list[tuple[str, str]]


@dataclass(frozen=True)
class Case:
    title: str
    blocks: int
    top: str
    in_repyability: Callable[[dict[str, Any]], Any]
    in_relibmss: Callable[[Any, list[Any]], Any] | None
    target: float

    @property
    def weibulls(self) -> dict[str, tuple[float, float]]:
        random = np.random.default_rng(1)
        pairs = random.uniform([800, 1.1], [1600, 2.5], (self.blocks, 2)).round(3).tolist()
        return {f"b{i}": (eta, beta) for i, (eta, beta) in enumerate(pairs)}

    @property
    def text(self) -> str:
        lines = [f"{name} = weibull(eta={eta}, beta={beta})" for name, (eta, beta) in self.weibulls.items()]
        return "\n".join([*lines, f"system = {self.top}"])


def stages(count: int, width: int) -> Case:
    names = [[f"b{width * i + j}" for j in range(width)] for i in range(count)]
    edges = [edge for pair in pairwise([["in"], *names, ["out"]]) for edge in product(*pair)]
    return Case(
        f"{count} stages of {width} in parallel",
        count * width,
        "series(" + ", ".join(f"parallel({', '.join(stage)})" for stage in names) + ")",
        lambda lives: repyability.NonRepairableRBD(edges, lives),
        lambda bss, blocks: bss.And([bss.Or(blocks[i : i + width]) for i in range(0, len(blocks), width)]),
        target=5,
    )


def vote(k: int, n: int) -> Case:
    names = [f"b{i}" for i in range(n)]
    edges = [edge for name in names for edge in (("in", name), (name, "out"))]
    return Case(
        f"{k}-out-of-{n}",
        n,
        f"k_of_n({k}, {', '.join(names)})",
        lambda lives: repyability.NonRepairableRBD(edges, lives, k={"out": k}),
        lambda bss, blocks: bss.kofn(k, blocks),
        target=5,
    )


def network(title: str, links: Links) -> Case:
    def in_repyability(lives: dict[str, Any]) -> Any:
        with_lives = {name: (*link, life) for link, (name, life) in zip(links, lives.items(), strict=True)}
        return repyability.Network(with_lives, source="in", target="out")

    top = f"network({', '.join(f'{a} -- {b}: b{i}' for i, (a, b) in enumerate(links))})"
    return Case(title, len(links), top, in_repyability, None, target=1)


def bridges(count: int) -> Case:
    links: Links = []
    for i, (left, right) in enumerate(pairwise(["in", *(f"j{i}" for i in range(1, count)), "out"])):
        links += [(left, f"x{i}"), (left, f"y{i}"), (f"x{i}", f"y{i}"), (f"x{i}", right), (f"y{i}", right)]
    return network(f"Chain of {count} bridges", links)


def grid(side: int) -> Case:
    names = ["in", *(f"j{i}" for i in range(1, side * side - 1)), "out"]
    across = [(i, i + 1) for i in range(side * side) if (i + 1) % side]
    down = [(i, i + side) for i in range(side * side - side)]
    return network(f"{side}×{side} grid", [(names[a], names[b]) for a, b in sorted(across + down)])


def with_relia(text: str, times: Array, afresh: bool = True) -> Array:
    if afresh:
        PLANS.clear()
        DIAGRAMS.clear()
    system = System.parse(text)
    return np.append(system.reliability(times), system.mean)


def with_repyability(case: Case, times: Array) -> Array:
    lives = {name: surpyval.Weibull.from_params(list(pair)) for name, pair in case.weibulls.items()}
    system = case.in_repyability(lives)
    return np.append(system.sf(times), system.mean())


def with_relibmss(case: Case, times: Array) -> Array:
    assert case.in_relibmss
    bss, weibulls = relibmss.BSS(), case.weibulls
    top = bss.getbdd(case.in_relibmss(bss, [bss.defvar(name) for name in weibulls]))
    eta, beta = np.array(list(weibulls.values())).T
    chances = np.exp(-((times[:, None] / eta) ** beta)).tolist()
    return np.array([top.prob(dict(zip(weibulls, row, strict=True))) for row in chances])


def measure(case: Case) -> tuple[list[str], bool, bool]:
    """A row of the table, whether it is on target, and whether the peers' answers agree with Relia's."""
    text = case.text
    times = np.linspace(0, System.parse(text).quantile(0.999), 200)
    ours, theirs = partial(with_relia, text, times), partial(with_repyability, case, times)
    answers = [theirs(), *([with_relibmss(case, times)] if case.in_relibmss else [])]
    difference = max(np.abs(answer / ours()[: answer.size] - 1).max() for answer in answers)
    relia, peer = best_time(ours), best_time(theirs)
    edited = best_time(partial(with_relia, text.replace("eta=", "eta=1", 1), times, afresh=False))
    bare = duration(best_time(partial(with_relibmss, case, times))) if case.in_relibmss else "–"
    agree = difference < 1e-8
    on_target = agree and peer / relia >= case.target
    ratio = [f"{number(peer / relia, 3)}×", f"{case.target:g}×", number(difference, 1)]
    return [case.title, duration(relia), duration(edited), duration(peer), bare, *ratio], on_target, agree


def main() -> int:
    rows, on_target, agreed = zip(
        *map(measure, [stages(250, 4), vote(50, 100), bridges(20), grid(6), grid(8)]), strict=True
    )
    header = ["System", "Relia", "Relia, after an edit", "RePyability", "relibmss (R only)"]
    header += ["Against RePyability", "Target", "Largest difference"]
    print(table_with_misses(header, zip(rows, on_target, strict=True)))
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
