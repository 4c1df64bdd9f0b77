"""The steady-state availability worked out by hand: each component's, and then the usual reduction of the diagram."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from math import exp, expm1, inf

from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.systems.repair.components import Component, RepairedBlock, RepairedGroup
from relia_core.systems.structure import Part, Structure
from relia_core.systems.system import System
from relia_core.systems.workings.markov_models import sum_of_up_states
from relia_core.systems.workings.math_text import Math, chance, joined, math, number, words
from relia_core.systems.workings.stages import AVAILABILITY, Stage, Step, group_step


def availability_working(system: System) -> list[Stage]:
    r"""Write out the calculation of a system's steady-state availability, from the blocks up to the whole system.

    In each stage, `reliability` and `unreliability` hold the availability and the unavailability.

    Args:
        system: The system to explain.

    >>> pumps = System.parse("pump = repairable(exponential(mean=90), mttr=10)\nsystem = parallel(2 * pump)")
    >>> for stage in availability_working(pumps):
    ...     print(stage.equation.plain)
    A(pump[1]) = MTTF / (MTTF + MTTR) = 90 / (90 + 10) = 0.9
    A(system) = 1 − (1 − A(pump[1])) × (1 − A(pump[2])) = 1 − 0.1^2 = 0.99
    """
    repaired, frozen = system._repaired, _frozen(system)
    components = {unit.name: c for unit, c in zip(repaired.units, repaired.components, strict=True)}
    chances = frozen.chances(0.0)
    alike: dict[object, list[Part]] = {}
    for part in frozen.structure.parts.values():
        if part is frozen.structure.top or not isinstance(system.structure.parts[part.name].lifetime, Fixed):
            alike.setdefault((part.expression, chances[part.name]), []).append(part)
    stages = []
    for parts in alike.values():
        name, own = parts[0].name, chances[parts[0].name]
        if name in components:
            step = _component(components[name], chance(*own))
        else:
            step = group_step(frozen, parts[0], chances, 0.0, AVAILABILITY)
        names, kind = tuple(part.name for part in parts), system.structure.parts[name].kind
        stages.append(Stage(names, kind, *step, chance(*own), *own, symbol=AVAILABILITY.symbol))
    return stages


def frequency_working(system: System) -> list[tuple[str, Math]]:
    r"""Write out the failure frequency and the mean times that follow from it, each as a reason and an equation.

    The list is empty if the system has no failures in the long run.

    Args:
        system: The system to explain.

    >>> pumps = System.parse("pump = repairable(exponential(mean=90), mttr=10)\nsystem = parallel(2 * pump)")
    >>> for _, equation in frequency_working(pumps):
    ...     print(equation.plain)
    f = Σ Iᵢ fᵢ = 2 × 0.1 × 0.01 = 0.002
    MUT = A / f = 0.99 / 0.002 = 495
    MDT = (1 − A) / f = 0.01 / 0.002 = 5
    MTBF = MUT + MDT = 495 + 5 = 500
    """
    if not system.failure_frequency:
        return []
    up, down, frequency = system.availability(), system.unavailability(), number(system.failure_frequency)
    up_time, down_time = number(system.mean_up_time), number(system.mean_down_time)
    formula = Math("Σ Iᵢ fᵢ", r"\sum I_i f_i")
    return [
        (
            "The system fails when a block or Markov group fails while it is critical. So the failure frequency f "
            "adds up each one's Birnbaum importance times its own frequency, which for a block is 1 / (MTTF + MTTR).",
            math("f = {} = {} = {}", formula, joined("+", _frequency_terms(system)), frequency),
        ),
        (
            "The mean up time is the time that the system is up, for each failure.",
            math("{} = A / f = {} / {} = {}", words("MUT"), chance(up, down), frequency, up_time),
        ),
        (
            "The mean down time is the time that it is down, for each failure.",
            math("{} = (1 − A) / f = {} / {} = {}", words("MDT"), chance(down, up), frequency, down_time),
        ),
        (
            "From one failure to the next, the system is down once and up once.",
            math(
                "{} = {} + {} = {} + {} = {}",
                *map(words, ("MTBF", "MUT", "MDT")),
                up_time,
                down_time,
                number(system.mtbf),
            ),
        ),
    ]


def _frequency_terms(system: System) -> Iterator[Math]:
    repaired = system._repaired
    pairs = zip(repaired.birnbaum[repaired.plan.units].tolist(), repaired.long_run[1].tolist(), strict=True)
    terms = Counter(
        math("{} × {}", number(critical), number(own)) for critical, own in pairs if critical * own
    )
    return (term if count == 1 else math("{} × {}", number(count), term) for term, count in terms.items())


def _frozen(system: System) -> System:
    """Make the diagram in which each component is a fixed block, whose reliability is its availability."""
    repaired = system._repaired
    levels = dict(zip(repaired.units, repaired.long_run[0].tolist(), strict=True))
    made: dict[Part, Part] = {}
    for part in repaired.rows:
        if (level := levels.get(part)) is None:
            made[part] = replace(part, members=tuple(made[member] for member in part.members))
        else:
            life = Fixed(unreliability=-expm1(-level)) if level < 1 else Fixed(reliability=exp(-level))
            made[part] = Part(part.name, "block", part.expression, part.definition, lifetime=life)
    parts = {part.name: part for part in made.values()}
    return System(
        Structure(system.structure.model, parts), {n: p.lifetime for n, p in parts.items() if p.lifetime}
    )


def _component(component: Component, result: Math) -> Step:
    if isinstance(component, RepairedGroup):
        return Step(
            "The members depend on one another, so solve the group's Markov model, and add the steady-state "
            "probabilities of the states in which it is up.",
            *sum_of_up_states(component.group, component.chain.limit),
        )
    if not isinstance(component, RepairedBlock):
        return Step("It is not repaired, so in the long run it is up only if it never fails.", result, result)
    if component.mttf == inf:
        return Step(
            "Its mean life is infinite, so in the long run repairs take up none of the time.", result, result
        )
    mttf, mttr = number(component.mttf), number(1 / component.repair_rate)
    return Step(
        "In the long run the block is up for one mean life in each cycle, whatever its life distribution.",
        math("{} / ({} + {})", *map(words, ("MTTF", "MTTF", "MTTR"))),
        math("{} / ({} + {})", mttf, mttf, mttr),
    )
