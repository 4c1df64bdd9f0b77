"""The Markov model of each group whose members depend on one another: its states, transitions and equations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.systems.markov.groups import GroupChain, GroupRules, GroupState, chain_of_group, subscript
from relia_core.systems.repair.components import RepairedGroup
from relia_core.systems.structure import Part
from relia_core.systems.system import System
from relia_core.systems.workings.math_text import Math, chance, joined, math, number

_MOST_EQUATIONS = 12
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class MarkovState(NamedTuple):
    """One state. Its `probability` is that of the steady state or the mission time, and None if there is neither."""

    label: str
    failed: int
    up: bool
    probability: float | None


class MarkovTransition(NamedTuple):
    """An arrow of the state diagram, between the states with these numbers."""

    source: int
    target: int
    rate: float
    symbol: str


@dataclass(frozen=True)
class MarkovModel:
    r"""The Markov model of one group, and of any copies that equal it. The states are numbered from 0.

    Attributes:
        names: The names of the group and its copies.
        why: What the model assumes, in plain text.
        symbols: The value of each symbol. Like the equations and results, each has a `plain` and a `latex` form.
        states: Each state's `label`, how many members have `failed`, whether the group is `up`, and its `probability`.
        transitions: Each transition's `source` and `target` states, and its `rate`, also as a `symbol`.
        equations_title: A sentence that introduces the equations.
        equations: The balance equations or, with no repair, Kolmogorov's equations.
        results: Their solution. It is empty if that needs a time and none was given.

    >>> pumps = System.parse("system = parallel(2 * repairable(exponential(rate=0.1), mttr=5), crews=1)")
    >>> for equation in markov_models(pumps)[0].equations:
    ...     print(equation.plain)
    2λ P₀ = μ P₁
    (μ + λ) P₁ = 2λ P₀ + μ P₂
    μ P₂ = λ P₁
    P₀ + P₁ + P₂ = 1
    """

    names: tuple[str, ...]
    why: str
    symbols: tuple[Math, ...]
    states: tuple[MarkovState, ...]
    transitions: tuple[MarkovTransition, ...]
    equations_title: str
    equations: tuple[Math, ...]
    results: tuple[Math, ...]


def markov_models(system: System, t: float | None = None) -> list[MarkovModel]:
    r"""Write out the Markov model of each group with shared crews, repaired standby, load sharing or a common cause.

    Args:
        system: The system to explain.
        t: The mission time, at which a group with no repair is solved. By default it is the model's own.

    >>> pair = System.parse("system = load_sharing(1, 2 * exponential(rate=0.01), exponent=2)")
    >>> [equation.plain for equation in markov_models(pair)[0].equations]
    ['dP₀/dt = −2λ P₀', 'dP₁/dt = 2λ P₀ − 4λ P₁', 'dP₂/dt = 4λ P₁']
    """
    time = None if t is None and system.mission is None else system.mission_time(t)
    found: dict[GroupRules, tuple[GroupChain, list[Part]]] = {}
    for part, group in _groups(system):
        found.setdefault(group.rules, (group, []))[1].append(part)
    return [_model(group, parts, time) for group, parts in found.values() if len(group.states) > 1]


def dependent_chain(system: System, part: Part) -> GroupChain:
    """Return the chain of a group as its reliability uses it, with no repair."""
    return chain_of_group(part, [system.life_of(member.name) for member in part.members], repaired=False)


def sum_of_up_states(group: GroupChain, chances: Array) -> tuple[Math, Math]:
    """Write the probability that a group is up, in symbols and in numbers."""
    up = np.flatnonzero(group.chain.up).tolist()
    if not up:
        return number(0), number(0)
    return joined("+", map(_p, up)), joined("+", (_probability(chances, state) for state in up))


def _groups(system: System) -> Iterator[tuple[Part, GroupChain]]:
    repaired = {}
    if system.is_repairable:
        pairs = zip(system._repaired.units, system._repaired.components, strict=True)
        repaired = {unit.name: c.group for unit, c in pairs if isinstance(c, RepairedGroup)}
    for name, part in system.structure.parts.items():
        if name in repaired:
            yield part, repaired[name]
        elif part.is_dependent and name not in system._replaced:
            yield part, dependent_chain(system, part)


def _model(group: GroupChain, parts: list[Part], t: float | None) -> MarkovModel:
    rules, chain = group.rules, group.chain
    repaired = any(member.repair for member in rules.members)
    chances = chain.limit if repaired else None if t is None else chain.at(np.array([t]))[0]
    states = tuple(
        MarkovState(
            _label(rules, s), len(s.failed), rules.is_up(s), None if chances is None else float(chances[at])
        )
        for at, s in enumerate(group.states)
    )
    transitions = tuple(
        MarkovTransition(*pair, float(chain.rates[pair]), s) for pair, s in group.symbols.items()
    )
    shown = range(min(len(states), _MOST_EQUATIONS))
    equations = [(_balance if repaired else _kolmogorov)(state, transitions) for state in shown]
    if repaired:
        title = (
            "In the steady state, the flow out of each state equals the flow into it (the balance equations)."
        )
        equations.append(math("{} = 1", joined("+", map(_p, range(len(states))))))
    else:
        start = "state 0" if chain.start[0] == 1 else "a state with no failures"
        title = f"The group starts in {start}. By Kolmogorov's equations, each probability then changes by "
        title += "the flow into its state, less the flow out."
    if len(shown) < len(states):
        title += f" These are for the first {len(shown)} of the {len(states)} states."
    results = [] if chances is None else [math("{} = {}", _p(at), _probability(chances, at)) for at in shown]
    if chances is not None:
        whole = chance(float(chances @ chain.up), float(chances @ ~chain.up))
        symbol = math("A" if repaired else "R({})", number(t or 0))
        results.append(joined("=", [symbol, sum_of_up_states(group, chances)[0], whole]))
    names, why = tuple(part.name for part in parts), " ".join(_assumptions(rules, repaired))
    return MarkovModel(
        names, why, tuple(_symbols(rules)), states, transitions, title, tuple(equations), tuple(results)
    )


def _assumptions(rules: GroupRules, repaired: bool) -> Iterator[str]:
    count = len(rules.members)
    if rules.k:
        yield f"The group is up while at least {rules.k} of its {rules.size} members work{'s' * (rules.k == 1)}."
    else:
        yield "One member runs while the others wait."
        if not rules.alike:
            yield "They are numbered in the order written, and the first that can run takes over."
        if rules.dormancy:
            yield "A waiting member fails at d times its running rate."
        if rules.switch < 1:
            until = ", and the group is down until the next repair ends" if repaired else ""
            yield f"A changeover succeeds with probability s. Otherwise no member runs{until}."
    if count < rules.size:
        yield f"It has lost {rules.size - count} for good, and the states count only the rest."
    if rules.exponent:
        yield f"With w working, each fails ({rules.size} / w)^{number(rules.exponent).plain} times as fast."
    if rules.common_cause:
        yield "A fraction β of the failure rate is a common cause, which fails all the members at once."
    if not repaired:
        yield "There is no repair."
    elif rules.crews and rules.crews < count:
        yield f"Only {rules.crews} can be under repair at a time, so any others wait for a crew."
    else:
        yield "Each repair starts at once."
    if repaired and not rules.k:
        yield "A repaired member waits as a spare, or goes straight into service if none is running."


def _symbols(rules: GroupRules) -> Iterator[Math]:
    values: dict[str, float] = {}
    for at, (failure, repair) in enumerate(rules.members[: 1 if rules.alike else None], 1):
        mark = "" if rules.alike else subscript(at)
        values |= {"λ" + mark: failure, "μ" + mark: repair}
    values |= {"β": rules.common_cause, "d": rules.dormancy}
    shown = {name: value for name, value in values.items() if value} | (
        {"s": rules.switch} if rules.switch < 1 else {}
    )
    return (math("{} = {}", _symbolic(name), number(value)) for name, value in shown.items())


def _label(rules: GroupRules, state: GroupState) -> str:
    working = len(rules.members) - len(state.failed)
    if not working:
        return "all failed"
    if rules.k:
        return f"{working} working"
    if not rules.alike:
        failed = ", ".join(f"#{at + 1}" for at in state.failed)
        running = "none runs" if state.running is None else f"#{state.running + 1} runs"
        return f"{running}; {failed} failed" if failed else running
    if state.running is None:
        return f"switch failed; {working} waiting"
    return f"1 running; {working - 1} waiting" if working > 1 else "1 running"


def _flows(state: int, transitions: tuple[MarkovTransition, ...]) -> tuple[list[Math], list[Math]]:
    """Write the flows into a state, and the flow out of it if there is one."""

    def flow(symbol: str, source: int) -> Math:
        return math("({}) {}" if " + " in symbol else "{} {}", _symbolic(symbol), _p(source))

    leaving = " + ".join(arrow.symbol for arrow in transitions if arrow.source == state)
    entering = [flow(arrow.symbol, arrow.source) for arrow in transitions if arrow.target == state]
    return entering, [flow(leaving, state)] if leaving else []


def _balance(state: int, transitions: tuple[MarkovTransition, ...]) -> Math:
    entering, leaving = _flows(state, transitions)
    return math("{} = {}", *(joined("+", side) if side else number(0) for side in (leaving, entering)))


def _kolmogorov(state: int, transitions: tuple[MarkovTransition, ...]) -> Math:
    entering, leaving = _flows(state, transitions)
    if entering:
        change = joined("−", [joined("+", entering), *leaving])
    else:
        change = math("−{}", *leaving) if leaving else number(0)
    return math("d{}/dt = {}", _p(state), change)


def _symbolic(plain: str) -> Math:
    """Add the LaTeX form to a rate in symbols, in which a subscript may follow a letter."""
    latex = re.sub("[₀-₉]+", lambda found: f"_{{{found[0].translate(_DIGITS)}}}", math(plain).latex)
    return Math(plain, re.sub(r"e([-+]?\d+)", lambda found: rf"\times 10^{{{int(found[1])}}}", latex))


def _p(state: int) -> Math:
    return _symbolic("P" + subscript(state))


def _probability(chances: Array, state: int) -> Math:
    checkpoint()
    return chance(float(chances[state]), float(np.delete(chances, state).sum()))
