"""Rewriting the members of a group. One argument, such as `3 * pump`, may stand for several of them."""

from itertools import groupby

from relia_core.errors import ReliaError
from relia_core.systems.editing.places import Place
from relia_core.systems.editing.splices import Change, mentions
from relia_core.systems.language.semantic_checks import TOP
from relia_core.systems.language.syntax import Call, Copies, Expression, Name, ParsedModel, Span
from relia_core.systems.structure import Part, Structure, inside


def use_at(structure: Structure, place: Place) -> Expression:
    """Return the expression that puts a part in this place."""
    if place.group:
        return structure.parts[place.group].uses[place.position]
    return structure.model.definitions[TOP].value


def among_copies(structure: Structure, place: Place) -> tuple[int, int]:
    """Count the members before and after this one that are copies made by the same expression."""
    uses = structure.parts[place.group].uses if place.group else (None,)
    before = place.position - uses.index(uses[place.position])
    return before, uses.count(uses[place.position]) - before - 1


def copies_behind(model: ParsedModel, use: Expression, count: int) -> Copies:
    """Find the `n * x` that made several members, following any names that lead to it."""
    found = use
    while isinstance(found, Name):
        found = model.definitions[found.text].value
    if not isinstance(found, Copies) or found.count.value != count:
        raise ReliaError(
            "These are copies of copies, which one click cannot tell apart. Change the text instead."
        )
    return found


def written_members(structure: Structure, group: Part, positions: range, anew: bool = False) -> list[str]:
    """Write the arguments that stand for some neighbouring members of a group.

    With `anew` they are written as copies, which is how the members of a copied group must be written outside it.
    """
    model, arguments = structure.model, []
    for use, run in groupby(positions, group.uses.__getitem__):
        taken, count = list(run), group.uses.count(use)
        if len(taken) == count:
            arguments.append(_as_copy(model, use) if anew else model.source(use.span))
        else:
            pattern, parts = copies_behind(model, use, count).of, inside([group.members[taken[0]]])
            mirrors = any(structure.use_counts[part.name] > 1 for part in parts)
            arguments.append(
                f"{len(taken)} * {model.source(pattern.span) if mirrors else _repeatable(model, pattern)}"
            )
    return arguments


def alone(structure: Structure, place: Place) -> str:
    """Write one member on its own: as `1 * x` if it is one of several copies."""
    if not place.group:
        return structure.model.source(use_at(structure, place).span)
    only = range(place.position, place.position + 1)
    return written_members(structure, structure.parts[place.group], only)[0]


def replaced(structure: Structure, place: Place, text: str, count: int = 1) -> Change:
    """Replace `count` members, from a place onwards, by some text. Any `n * x` at either end is split."""
    if not place.group:
        return use_at(structure, place).span, text
    model, group, stop = structure.model, structure.parts[place.group], place.position + count
    first, last = group.uses[place.position], group.uses[stop - 1]
    before = range(group.uses.index(first), place.position)
    after = range(stop, group.uses.index(last) + group.uses.count(last))
    for use, rest in ((first, before), (last, after)):
        if rest and isinstance(use, Name) and len(mentions(model, use.text)) > 1:
            raise ReliaError(
                f"The copies in '{use.text}' are used in several places. Change the text instead."
            )
    arguments = [*written_members(structure, group, before), text, *written_members(structure, group, after)]
    return Span(first.start, last.end, model.text), ", ".join(arguments)


def _as_copy(model: ParsedModel, use: Expression) -> str:
    if isinstance(use, Copies):
        return f"{int(use.count.value)} * {_repeatable(model, use.of)}"
    return "1 * " * isinstance(use, Name) + _repeatable(model, use)


def _repeatable(model: ParsedModel, pattern: Expression) -> str:
    """Write an expression so that it can be written more than once without its blocks becoming mirrored."""
    text = model.source(pattern.span)
    for member in reversed(pattern.members if isinstance(pattern, Call) else ()):
        before, after = text[: member.start - pattern.start], text[member.end - pattern.start :]
        text = before + _as_copy(model, member) + after
    return text
