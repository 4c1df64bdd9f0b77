"""Practice problems that read a reliability block diagram: reduction, cut sets, importance and the bridge."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relia_core.formatting import number
from relia_core.systems import System
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemDiagram
from relia_core.teaching.practice.problem import Problem, figure

_OPENING = "The blocks in the diagram fail independently, and each shows its reliability."


@dataclass(frozen=True)
class _Layout:
    """A structure, the same in words, and its parts from the inside out, each with its textbook formula."""

    structure: str
    words: str
    parts: Sequence[tuple[str, str, str]]


_LAYOUTS = (
    _Layout(
        "series(A, parallel(series(B, C), D))",
        "A is in series with a parallel pair of branches. One branch is B and C in series, and the other is D.",
        [
            ("B and C in series", "{B} × {C}", "series(B, C)"),
            ("That branch in parallel with D", "1 − (1 − {0}) × (1 − {D})", "parallel(series(B, C), D)"),
            ("R", "{A} × {1}", ""),
        ],
    ),
    _Layout(
        "series(A, parallel(B, C), parallel(D, E))",
        "Three stages are in series: A alone, then B and C in parallel, then D and E in parallel.",
        [
            ("B and C in parallel", "1 − (1 − {B}) × (1 − {C})", "parallel(B, C)"),
            ("D and E in parallel", "1 − (1 − {D}) × (1 − {E})", "parallel(D, E)"),
            ("R", "{A} × {0} × {1}", ""),
        ],
    ),
    _Layout(
        "series(A, parallel(series(B, C), series(D, E)))",
        "A is in series with a parallel pair of branches. One is B and C in series, and the other D and E in series.",
        [
            ("B and C in series", "{B} × {C}", "series(B, C)"),
            ("D and E in series", "{D} × {E}", "series(D, E)"),
            ("R", "{A} × (1 − (1 − {0}) × (1 − {1}))", ""),
        ],
    ),
)
_BRIDGE = "network(in -> x: A, in -> y: B, x -- y: C, x -> out: D, y -> out: E)"


def _model(structure: str, blocks: Mapping[str, float]) -> str:
    return (
        "".join(f"{name} = {r}\n" for name, r in blocks.items() if name in structure)
        + f"system = {structure}"
    )


def _reliability(structure: str, blocks: Mapping[str, float]) -> float:
    return float(System.parse(_model(structure, blocks)).reliability())


def _diagram(structure: str, words: str, blocks: Mapping[str, float]) -> ProblemDiagram:
    values = ", ".join(f"{name} {r}" for name, r in blocks.items())
    return ProblemDiagram(
        _model(structure, blocks), f"A block diagram. {words} The reliabilities are {values}."
    )


def _drawn(draws: Draws, lowest: int, highest: int) -> tuple[_Layout, dict[str, float], ProblemDiagram]:
    layout = draws.pick(_LAYOUTS)
    blocks = {"A": draws.hundredths(95, 99)}
    blocks |= {name: draws.hundredths(lowest, highest) for name in "BCDE" if name in layout.structure}
    return layout, blocks, _diagram(layout.structure, layout.words, blocks)


def _reduced(layout: _Layout, blocks: Mapping[str, float]) -> list[str]:
    values = [figure(_reliability(part or layout.structure, blocks)) for _, _, part in layout.parts]
    return [
        f"{name} = {formula.format(*values, **blocks)} = {value}"
        for (name, formula, _), value in zip(layout.parts, values, strict=True)
    ]


def reduction(draws: Draws) -> Problem:
    layout, blocks, diagram = _drawn(draws, 70, 92)
    answer, names = _reliability(layout.structure, blocks), ", ".join(blocks)
    return Problem(
        f"{_OPENING} Find the reliability of the system.",
        answer,
        "probability",
        {
            "Parallel taken as series": _reliability(f"series({names})", blocks),
            "Series taken as parallel": _reliability(f"parallel({names})", blocks),
            "F for R": 1 - answer,
        },
        "Work from the inside out. Replace each series or parallel group by one block, until only one is left.",
        _reduced(layout, blocks),
        diagram=diagram,
    )


def cut_sets(draws: Draws) -> Problem:
    _, blocks, diagram = _drawn(draws, 88, 96)
    cuts = sorted(map(sorted, System.parse(diagram.model).minimal_cut_sets()))
    answer = sum(math.prod(1 - blocks[name] for name in cut) for cut in cuts)
    terms = (" × ".join(number(1 - blocks[name]) for name in cut) for cut in cuts)
    return (
        Problem(
            f"{_OPENING} List the minimal cut sets, and add up their probabilities. What does this sum, the rare-event "
            "approximation, give for the probability that the system fails?",
            answer,
            "probability",
            {"R for F": 1 - answer},
            "A minimal cut set is a smallest set of blocks whose failure breaks every path. Its probability is the "
            "product of their unreliabilities.",
            [
                f"The minimal cut sets are {', '.join('{' + ', '.join(cut) + '}' for cut in cuts)}.",
                f"Sum = {' + '.join(terms)} = {figure(answer)}",
            ],
            diagram=diagram,
        )
        .with_mistake(
            "Single blocks only",
            1 - blocks["A"],
            "That is the cut set {A} alone. Some pairs of blocks are cut sets too.",
        )
        .with_mistake(
            "Every block a cut set",
            sum(1 - r for r in blocks.values()),
            "You have treated every block as a cut set. A block that has a backup cannot fail the system by itself.",
        )
    )


def importance(draws: Draws) -> Problem:
    layout, blocks, diagram = _drawn(draws, 70, 92)
    name = draws.pick("BCD")
    works, failed = (_reliability(layout.structure, blocks | {name: r}) for r in (1, 0))
    answer = System.parse(diagram.model).importance()["birnbaum"][name]
    return (
        Problem(
            f"{_OPENING} Find the Birnbaum importance of block {name}.",
            answer,
            "",
            {},
            "Find the system's reliability twice: once with that block sure to work, and once with it failed. The "
            "Birnbaum importance is the difference.",
            [
                f"With {name} working: {'; '.join(_reduced(layout, blocks | {name: 1}))}",
                f"With {name} failed: {'; '.join(_reduced(layout, blocks | {name: 0}))}",
                f"Importance = {figure(works)} − {figure(failed)} = {figure(answer)}",
            ],
            diagram=diagram,
        )
        .with_mistake(
            "Improvement potential",
            works - _reliability(layout.structure, blocks),
            "That is the gain from making the block perfect. For the Birnbaum importance, compare the block working "
            "with the block failed.",
        )
        .with_mistake(
            "Working case only",
            works,
            "That is the system's reliability with the block working. Subtract its reliability with the block failed.",
        )
    )


def bridge(draws: Draws) -> Problem:
    blocks = {name: draws.whole(60, 95, 5) / 100 for name in "ABCDE"}
    a, b, c, d, e = blocks.values()
    answer, joined, parted = (_reliability(_BRIDGE, blocks | {"C": r}) for r in (c, 1, 0))
    words = "A then D make the upper path, and B then E the lower. C joins the middles of the two paths."
    return (
        Problem(
            f"{_OPENING} Block C conducts in either direction. Find the reliability of this bridge.",
            answer,
            "probability",
            {"F for R": 1 - answer},
            "Take two cases. If C works, the system is two parallel pairs in series. If C has failed, it is two series "
            "paths in parallel. Weight each case by its probability.",
            [
                f"If C works: (1 − {number(1 - a)} × {number(1 - b)}) × (1 − {number(1 - d)} × {number(1 - e)}) = "
                f"{figure(joined)}",
                f"If C has failed: 1 − (1 − {a} × {d}) × (1 − {b} × {e}) = {figure(parted)}",
                f"R = {c} × {figure(joined)} + {number(1 - c)} × {figure(parted)} = {figure(answer)}",
            ],
            diagram=_diagram(_BRIDGE, words, blocks),
        )
        .with_mistake(
            "Bridge left out", parted, "That is the reliability without block C, which opens two more paths."
        )
        .with_mistake(
            "Bridge taken as perfect", joined, "That is the reliability if block C works, but C can fail too."
        )
    )
