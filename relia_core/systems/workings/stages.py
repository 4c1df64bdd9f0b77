"""Block diagram reduction by hand: the formula for each block and group, with the numbers put in."""

from dataclasses import dataclass
from math import comb, inf
from typing import NamedTuple

import numpy as np

from relia_core.lifetimes import Exponential, Gamma, Lifetime, Lognormal, Normal, Weibull
from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.numerics.log_probability import failed
from relia_core.systems.evaluation.block_lifetime import Assembly
from relia_core.systems.standby.exponential import ExponentialStandby
from relia_core.systems.structure import Part, inside
from relia_core.systems.system import Chance, System
from relia_core.systems.workings.markov_models import dependent_chain, sum_of_up_states
from relia_core.systems.workings.math_text import Math, chance, joined, math, number, power, product, words

_MOST_TO_WRITE_OUT = 30  # members of a k-out-of-n group; with more, only the total is shown


@dataclass(frozen=True)
class Stage:
    r"""One stage of the working: the reliability of a block or group, and of any copies that equal it.

    Attributes:
        names: The names of the part and its equal copies.
        kind: The kind of part, as in `Part.kind`.
        why: The reasoning, in plain text.
        formula: The formula in symbols. Like `numbers` and `result`, it has a `plain` and a `latex` form.
        numbers: The same formula with the values put in.
        result: The value of the formula.
        reliability: That value as a number.
        unreliability: One minus the reliability, with all its digits.
        symbol: "R", or "A" in the working of an availability.

    >>> stage = working(System.parse("a = 0.9\nb = 0.8\nsystem = series(a, b)"))[-1]
    >>> stage.formula.plain, stage.numbers.plain, stage.result.plain
    ('R(a) × R(b)', '0.9 × 0.8', '0.72')
    """

    names: tuple[str, ...]
    kind: str
    why: str
    formula: Math
    numbers: Math
    result: Math
    reliability: float
    unreliability: float
    symbol: str = "R"

    @property
    def equation(self) -> Math:
        """The whole line, R(name) = formula = numbers = result, leaving out any step that repeats another."""
        steps = {
            step.plain: step
            for step in (_of(self.symbol, self.names[0]), self.formula, self.numbers, self.result)
        }
        return joined("=", steps.values())


class WorkedQuantity(NamedTuple):
    """What a working calculates: its symbol, and its name in the plural."""

    symbol: str
    plural: str


RELIABILITY, AVAILABILITY = WorkedQuantity("R", "reliabilities"), WorkedQuantity("A", "availabilities")


class Step(NamedTuple):
    why: str
    formula: Math
    numbers: Math


def working(system: System, t: float | None = None) -> list[Stage]:
    r"""Write out the calculation of a system's reliability, from the blocks up to the whole system.

    A fixed block needs no calculation, so it has no stage unless it is the whole system.

    Args:
        system: The system to explain.
        t: The mission time. It may be left out if every block is fixed.

    >>> print(working(System.parse("a = 0.9\nb = 0.8\nsystem = parallel(a, b)"))[-1].equation.plain)
    R(system) = 1 − (1 − R(a)) × (1 − R(b)) = 1 − 0.1 × 0.2 = 0.98
    """
    time = system.mission_time(t)
    chances = system.chances(time)
    alike: dict[object, list[Part]] = {}
    for part in system.structure.parts.values():
        if (
            part is system.structure.top
            or part.kind != "block"
            or not isinstance(system.life_of(part.name), Fixed)
        ):
            alike.setdefault((part.expression, chances[part.name]), []).append(part)
    stages = []
    for parts in alike.values():
        step, own = _step(system, parts[0], chances, time), chances[parts[0].name]
        stages.append(Stage(tuple(part.name for part in parts), parts[0].kind, *step, chance(*own), *own))
    return stages


def _step(system: System, part: Part, chances: dict[str, Chance], t: float) -> Step:
    if part.kind == "block":
        return _block(system.life_of(part.name), t)
    if part.is_dependent:
        return _dependent(system, part, t)
    if part.kind == "standby":
        return _standby(part, system.life_of(part.name), chances[part.members[0].name], chances[part.name], t)
    return group_step(system, part, chances, t, RELIABILITY)


def group_step(
    system: System, part: Part, chances: dict[str, Chance], t: float, quantity: WorkedQuantity
) -> Step:
    """Explain a group of independent members. Availabilities combine by the same rules as reliabilities."""
    symbols, values = (
        [_of(quantity.symbol, m.name) for m in part.members],
        [chances[m.name] for m in part.members],
    )
    if part.links or (system.structure.shared and _overlap(part)):
        return _pivotal_decomposition(system, part, t, quantity.symbol)
    if part.k == len(values):
        return Step(
            f"In series, all must work: multiply the {quantity.plural}.",
            joined("×", symbols),
            product(chance(*value) for value in values),
        )
    if part.k == 1:
        return Step(
            f"In parallel, the group fails only if all fail: multiply the un{quantity.plural}.",
            math("1 − {}", joined("×", (math("(1 − {})", symbol) for symbol in symbols))),
            math("1 − {}", product(chance(*reversed(value)) for value in values)),
        )
    return _k_out_of_n(part.k, values, chances[part.name])


def _block(life: Lifetime, t: float) -> Step:
    if isinstance(life, Fixed):
        given = chance(life.reliability(t), life.unreliability(t))
        return Step("A fixed block has the same reliability at every time.", given, given)
    start, why = life.support[0], "Evaluate the block's reliability function at the mission time."
    if t < start:
        return Step("The time is within its guaranteed life.", number(1), number(1))
    age, value = ("(t − t₀)", math("({} − {})", number(t), number(start))) if start > 0 else ("t", number(t))
    if isinstance(life, Exponential):
        return Step(why, math(f"exp(−λ {age})"), math("exp(−{} × {})", number(life.rate), value))
    if isinstance(life, Weibull):
        numbers = math("exp(−({} / {})^{})", value, number(life.eta), number(life.beta))
        return Step(why, math(f"exp(−({age} / η)^β)"), numbers)
    if isinstance(life, Lognormal | Normal):
        log = "ln " if isinstance(life, Lognormal) else ""
        mu = number(life.mu) if life.mu >= 0 else math("({})", number(life.mu))
        numbers = math(f"1 − Φ(({log}{{}} − {{}}) / {{}})", value, mu, number(life.sigma))
        return Step(why, math(f"1 − Φ(({log}{age} − μ) / σ)"), numbers)
    return Step(why, math("exp(−H(t))"), math("exp(−{})", number(life.cumulative_hazard(t))))


def _k_out_of_n(k: int, values: list[Chance], whole: Chance) -> Step:
    n = len(values)
    why = (
        f"At least {k:,} of the {n:,} must work: add the probabilities of each number working, from {k:,} up."
    )
    formula = joined("+", (math("P({})", words(f"{j:,} work")) for j in range(k, n + 1)))
    if n > _MOST_TO_WRITE_OUT:
        return Step(why, formula, chance(*whole))
    if len(set(values)) == 1:
        up, down = chance(*values[0]), chance(*reversed(values[0]))
        terms = [joined("×", [number(comb(n, j)), power(up, j), power(down, n - j)]) for j in range(k, n)]
        return Step(why, formula, joined("+", [*terms, power(up, n)]))
    exactly = np.ones(1)
    for value in values:
        exactly = np.convolve(exactly, value[::-1])
    return Step(why, formula, joined("+", map(number, exactly[k:].tolist())))


def _dependent(system: System, group: Part, t: float) -> Step:
    life = system.life_of(group.name)
    if group.name in system._replaced:
        return _block(life, t)
    made = dependent_chain(system, group)
    causes = ["a load"] * (group.kind == "load_sharing") + ["a common cause of failure"] * (
        group.common_cause > 0
    )
    return Step(
        f"The members share {' and '.join(causes)}, so they do not fail independently. Solve the group's Markov model "
        "with no repair, and add the probabilities of the states in which it works.",
        *sum_of_up_states(made, made.chain.at(np.array([t]))[0]),
    )


def _standby(group: Part, life: Lifetime, first: Chance, whole: Chance, t: float) -> Step:
    if isinstance(life, Gamma) and not life.location and len(group.members) > 1:
        expected_failures = number(t / life.scale)
        terms = [
            math("{}^{} / {}!", expected_failures, number(j), number(j)) for j in range(2, len(group.members))
        ]
        return Step(
            f"Cold spares with a constant hazard rate last until failure number {len(group.members):,}: "
            "add the Poisson probabilities of fewer failures.",
            math("exp(−λ t) × Σ (λ t)^j / j!"),
            math(
                "exp(−{}) × ({})",
                expected_failures,
                joined("+", [number(1), expected_failures, *terms][: len(group.members)]),
            ),
        )
    if isinstance(life, ExponentialStandby) and life.count == 2:
        rate, switch, dormancy = map(number, (life.rate * t, life.switch, life.dormancy))
        why = "Either the first member lasts, or it fails, the switch (s) works and the spare lasts"
        if not life.dormancy:
            return Step(
                f"{why}.",
                math("exp(−λ t) × (1 + s λ t)"),
                math("exp(−{}) × (1 + {} × {})", rate, switch, rate),
            )
        return Step(
            f"{why}, having aged at dormancy d while it waited.",
            math("exp(−λ t) × (1 + s × (1 − exp(−d λ t)) / d)"),
            math("exp(−{}) × (1 + {} × (1 − exp(−{} × {})) / {})", rate, switch, dormancy, rate, dormancy),
        )
    gain = (
        first.unreliability - whole.unreliability if first[0] > 0.5 else whole.reliability - first.reliability
    )
    return Step(
        "Either the first member lasts, or a spare is running at the end. The second probability is an integral "
        f"over the times of changeover, with a switch reliability of {group.switch:.15g} "
        f"and a dormancy of {group.dormancy:g}.",
        math("{} + P({})", _of("R", group.members[0].name), words("a spare is running")),
        math("{} + {}", chance(*first), number(max(gain, 0.0))),
    )


def _pivotal_decomposition(system: System, group: Part, t: float, symbol: str) -> Step:
    """Explain a network, or a group with shared blocks, by conditioning on one member (the key element)."""
    life = system.life_of(group.name)
    assert isinstance(life, Assembly)
    _, gate, rows = life.plan.steps[-1]
    if not rows:
        return Step("A path of links that never fail joins in to out.", number(1), number(1))
    pivots = _pivots(system, group)
    position = max(range(len(rows)), key=lambda at: pivots.get(life.rows[rows[at]], 0))
    cum_hazards = np.repeat(life._cum_hazards_at(np.array([t]))[list(rows)], 2, axis=1)
    own, cum_hazards[position] = cum_hazards[position, 0], (0.0, inf)
    with np.errstate(all="ignore"):
        if_works, if_fails = gate.cumulative_hazard(cum_hazards)
    name = life.rows[rows[position]].name
    cause = (
        "A network cannot be reduced to series and parallel" if group.links else "A block is mirrored here"
    )
    return Step(
        f"{cause}, so use decomposition: either {name} works or it has failed. Weight each case by its probability. "
        "Each case is worked out exactly in the same way.",
        math(
            "{} × {} + (1 − {}) × {}",
            *(_of(symbol, text) for text in (name, f"given {name} works", name, f"given {name} has failed")),
        ),
        math(
            "{} × {} + {} × {}",
            _chance_from(own),
            _chance_from(if_works),
            _chance_from(own, flipped=True),
            _chance_from(if_fails),
        ),
    )


def _pivots(system: System, group: Part) -> dict[Part, int]:
    """Score the parts as candidates to condition on: shared parts highest, and then a network's cross-links."""
    scores = {
        group.members[link.member]: 1 + link.two_way
        for link in group.links
        if link.member is not None and not {"in", "out"} & {link.source, link.target}
    }
    counts = system.structure.of(group).use_counts
    for part in reversed(inside([group])):
        if counts[part.name] > 1 or scores.get(part, 0) > 2:
            scores |= dict.fromkeys([part, *part.members], max(scores.get(part, 0), 2 + counts[part.name]))
    return scores


def _overlap(group: Part) -> bool:
    """Say whether two of a group's members contain the same block."""
    seen: set[Part] = set()
    for member in group.members:
        if not seen.isdisjoint(parts := inside([member])):
            return True
        seen.update(parts)
    return False


def _chance_from(cum_hazard: float, flipped: bool = False) -> Math:
    """Write the reliability that has this cumulative hazard or, if `flipped`, the unreliability."""
    up, down = float(np.exp(-cum_hazard)), float(failed(np.array(cum_hazard)))
    return chance(down, up) if flipped else chance(up, down)


def _of(symbol: str, name: str) -> Math:
    return math(symbol + "({})", words(name))
