"""Example N: a standby pair, the minimal cut sets of a system that holds it, importance, and a common cause."""

import math
from dataclasses import replace

from relia_core.formatting import duration, latex, number, percent, probability
from relia_core.lifetimes import Exponential
from relia_core.scenes import Axis, Bars, Chart, Control, Readout
from relia_core.systems import System
from relia_core.teaching.examples.charts import dot, function_chart, handle
from relia_core.teaching.examples.example import (
    Example,
    Given,
    PageLink,
    Solution,
    SolutionStep,
    SolutionTable,
    fraction,
)

BLOCKS = ("pumps", "filter", "valve", "bypass")


def _model(given: Given, pumps: str) -> str:
    others = "".join(f"{name} = {given[name]:.15g}\n" for name in BLOCKS[1:])
    return f"pumps = {pumps}\n{others}system = series(pumps, parallel(series(filter, valve), bypass))\n"


def _structure_steps(given: Given, pumps: float) -> list[SolutionStep]:
    model = _model(given, f"{pumps:.15g}")
    system = System.parse(model)
    chances, birnbaum = system.chances(), system.importance()["birnbaum"]
    cuts = [sorted(cut, key=BLOCKS.index) for cut in system.minimal_cut_sets()]
    products = [math.prod(float(chances[name].unreliability) for name in cut) for cut in cuts]
    first, values = max(BLOCKS, key=birnbaum.__getitem__), [birnbaum[name] for name in BLOCKS]
    without = system.with_failed(first).reliability()
    x = Axis("Block", (-0.5, len(BLOCKS) - 0.5), ticks=list(enumerate(BLOCKS)))
    return [
        SolutionStep(
            "List the minimal cut sets",
            "Treat the pair of pumps as one block. A cut set is a set of blocks whose failure breaks every path, "
            "and it is minimal if none can be left out. The blocks are independent, so the probability of a cut "
            "set is the product of their unreliabilities.",
            [r"P(\text{cut set}) = \prod (1 - R_i)"],
            table=SolutionTable(
                ["Minimal cut set", "Probability"],
                [[" and ".join(cut), number(p)] for cut, p in zip(cuts, products, strict=True)],
            ),
            diagram=model,
            sliders=["bypass", "filter", "valve"],
        ),
        SolutionStep(
            "Find the system's unreliability",
            "The system fails if any cut set does. Adding their probabilities counts twice the cases in which two "
            "fail together, so the sum is an upper bound, and a close one when failures are rare. Reducing the "
            "series and parallel groups gives the exact value.",
            [
                r"F \le " + " + ".join(latex(p, 4) for p in products),
                rf"F = 1 - {latex(pumps)} \,(1 - {latex(1 - given['filter'] * given['valve'], 4)} \times "
                rf"{latex(1 - given['bypass'], 4)})",
            ],
            [
                Readout("Sum over the cut sets", number(sum(products))),
                Readout("Exact", number(system.unreliability())),
            ],
            diagram=model,
            sliders=["bypass", "filter", "valve"],
        ),
        SolutionStep(
            "Rank the blocks by importance",
            "A block's Birnbaum importance is the system's reliability with that block working, less its "
            "reliability with that block failed. It is the gain in system reliability for each unit gained in the "
            "block's, so it shows where a small improvement does most.",
            [
                r"I = R(\text{block works}) - R(\text{block failed})",
                rf"I_{{\text{{{first}}}}} = {latex(birnbaum[first] + without)} - {latex(without)}",
            ],
            [Readout(name.capitalize(), number(birnbaum[name], 4)) for name in BLOCKS],
            [
                Chart(
                    "Birnbaum importance",
                    x,
                    Axis("Importance", (0, 1.03)),
                    [Bars(range(len(BLOCKS)), values, 0.6)],
                )
            ],
            sliders=["bypass", "filter", "valve"],
        ),
    ]


def _solve(given: Given) -> Solution:
    pump, t, switch, common = Exponential(mean=given["mean"]), given["t"], given["switch"], given["common"]
    both = f"2 * exponential(mean={given['mean']:.15g})"
    pair = f"standby({both}, switch={switch:.15g})"
    standby, parallel, shared = (
        System.parse(f"system = {group}")
        for group in (pair, f"parallel({both})", f"parallel({both}, common_cause={common:.15g})")
    )
    end, pumps, used = given.axis_end(3 * t), float(standby.reliability(t)), latex(pump.rate * t, 4)
    standby_step = SolutionStep(
        "Find the reliability of the standby pair",
        "The pair survives in two ways. Either the first pump lasts, or it fails, the changeover works (with "
        "probability p), and the spare lasts for the rest of the mission. With a constant hazard rate λ and a spare "
        "that cannot fail while it waits (cold standby), the second way adds the term pλt.",
        [r"R = e^{-\lambda t} (1 + p \lambda t)", rf"R = e^{{-{used}}} (1 + {latex(switch)} \times {used})"],
        [
            Readout("Standby pair", probability(pumps)),
            Readout("One pump alone", probability(pump.reliability(t))),
        ],
        [
            function_chart(
                "reliability",
                {"Standby pair": standby, "One pump": pump},
                end,
                "hours",
                [dot(t, pumps), handle("t", t)],
            )
        ],
        sliders=["switch", "t", "mean"],
    )
    common_step = SolutionStep(
        "Try both pumps running, with a common cause",
        f"Running both pumps in parallel needs no changeover. But suppose that a fraction β = {number(common)} of "
        "each one's failure rate stops both at once (the beta-factor model). That part acts as a block in series "
        "with the pair, and the rest of the rate stays independent.",
        [
            r"R = e^{-\beta \lambda t} \left[ 1 - \left( 1 - e^{-(1 - \beta) \lambda t} \right)^2 \right]",
            rf"\lambda t = {used}, \quad \beta = {latex(common)}",
        ],
        [
            Readout("With the common cause", probability(shared.reliability(t))),
            Readout("If independent", probability(parallel.reliability(t))),
        ],
        [_early_failures({"Common cause": shared, "Independent": parallel}, end, t)],
        sliders=["common", "t"],
    )
    model = f"@unit hours\n@mission {t:.15g}\n{_model(given, pair)}"
    return Solution(
        f"A pump (MTTF {duration(pump.mean, 'hours')}) has a like spare in cold standby, with a changeover that "
        f"works {percent(switch)} of the time. It feeds a filter ({number(given['filter'])}) and a valve "
        f"({number(given['valve'])}), or else a bypass ({number(given['bypass'])}). Analyse a mission of "
        f"{duration(t, 'hours')}.",
        [standby_step, *_structure_steps(given, pumps), common_step],
        [PageLink("system", "Open on the System page", {"model": model})],
    )


def _early_failures(pairs: dict[str, System], end: float, t: float) -> Chart:
    """Chart the pairs' unreliabilities on an axis that shows small values."""
    chart = function_chart("unreliability", pairs, end, "hours", [handle("t", t)])
    return replace(chart, y=Axis(chart.y.title, from_zero=True))


STANDBY_AND_CUT_SETS = Example(
    "Standby, cut sets and importance",
    [
        Control("mean", "Pump's MTTF", 1000, (200, 10_000), log=True, unit="hours", limits=(1, 1e7)),
        Control("t", "Mission", 200, (20, 2000), log=True, unit="hours", limits=(1, 1e6)),
        Control("switch", "Chance that the changeover works", 0.95, (0, 1), limits=(0, 1)),
        fraction("filter", "Filter's reliability", 0.9),
        fraction("valve", "Valve's reliability", 0.95),
        fraction("bypass", "Bypass's reliability", 0.8),
        Control("common", "Common-cause fraction β", 0.1, (0, 0.5), limits=(0, 0.9)),
    ],
    _solve,
)
