"""Changing how a group's members are joined, and its options such as k, repair crews and a common cause."""

from relia_core.errors import ReliaError
from relia_core.systems.editing.numbers import number_text
from relia_core.systems.editing.splices import applied, arguments_of, insertion, opening_of, without_arguments
from relia_core.systems.language.functions import needed
from relia_core.systems.language.syntax import Call, Node, Span
from relia_core.systems.structure import Part, Structure

KINDS = ("series", "parallel", "k_of_n", "standby", "load_sharing")
WITH_K = ("k_of_n", "load_sharing")
OPTIONS = ("k", "switch", "dormancy", "exponent", "crews", "common_cause")
_OF_ANY_KIND = ("crews", "common_cause")


def regroup(
    structure: Structure, name: str, kind: str, k: float = 1, switch: float = 1.0, dormancy: float = 0.0
) -> str:
    """Join a group's members in another way, keeping any crews and common cause. Returns the model's new text.

    Args:
        structure: The model to edit.
        name: The name of the group.
        kind: "series", "parallel", "k_of_n", "standby" or "load_sharing".
        k: For "k_of_n" and "load_sharing", the number of members that must work.
        switch: For "standby", the probability that the switch works on each demand.
        dormancy: For "standby", how fast a waiting spare ages, from 0 (cold) to 1 (hot).

    >>> from relia_core import System
    >>> regroup(System.parse("system = parallel(3 * 0.9)").structure, "system", "k_of_n", k=2)
    'system = k_of_n(2, 3 * 0.9)'
    """
    model, group = structure.model, structure.part(name)
    if group.kind not in KINDS or kind not in KINDS:
        raise ReliaError(f"Only these can be changed into one another: {', '.join(KINDS)}.")
    call = group.expression
    assert isinstance(call, Call)
    kept = (*_OF_ANY_KIND, *["exponent"] * (kind == "load_sharing"))
    settings: list[Node] = [option for option in call.options if option.name.text not in kept]
    settings += (node for node in call.arguments if node not in call.members)
    changes = [(Span(call.function.start, call.function.end, model.text), kind)]
    if kind in WITH_K:
        changes.append(insertion(model, opening_of(call), f"{k:g}, "))
    if kind == "standby":
        options = f", switch={switch:.15g}" * (switch != 1) + f", dormancy={dormancy:.15g}" * (dormancy != 0)
        changes.append(insertion(model, call.members[-1].end, options))
    return applied(model, *changes, *without_arguments(model, call, settings))


def set_option(structure: Structure, name: str, option: str, value: str) -> str:
    """Set or remove one option of a group, and leave the others as they are written. Returns the model's new text.

    Args:
        structure: The model to edit.
        name: The name of the group.
        option: "k", "switch", "dormancy", "exponent", "crews" or "common_cause".
        value: The number, as it was typed. If it is empty, the option is removed.

    >>> from relia_core import System
    >>> structure = System.parse("system = parallel(2 * exponential(mean=9))").structure
    >>> set_option(structure, "system", "common_cause", "5%")
    'system = parallel(2 * exponential(mean=9), common_cause=0.05)'
    """
    model, group = structure.model, structure.part(name)
    if group.kind not in KINDS or option not in OPTIONS:
        raise ReliaError(f"'{name}' has no option '{option}'. A group's options are {', '.join(OPTIONS)}.")
    call = group.expression
    assert isinstance(call, Call)
    given = call.option(option)
    if option == "k" and group.kind in WITH_K:
        return applied(model, (needed(call).span, number_text(value)))
    if not value.strip():
        return applied(model, *without_arguments(model, call, [given] if given else []))
    if given:
        return applied(model, (given.value.span, number_text(value)))
    return applied(model, insertion(model, arguments_of(call)[-1].end, f", {option}={number_text(value)}"))


def is_dependent(group: Part) -> bool:
    """Say whether a group's members share a load, repair crews or a common cause, and so must all be alike."""
    call = group.expression
    return group.kind == "load_sharing" or (isinstance(call, Call) and any(map(call.option, _OF_ANY_KIND)))
