"""Expanding a model's syntax tree into physical parts.

A name stands for one part however often it is used, but `n * x` makes n new, independent parts.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from relia_core.budget import checkpoint
from relia_core.numerics.trampoline import Recursive, run
from relia_core.systems.language.dependence import check_dependent
from relia_core.systems.language.functions import needed, options_of, repair_rate_of
from relia_core.systems.language.semantic_checks import TOP, check_model
from relia_core.systems.language.syntax import (
    Call,
    Copies,
    Expression,
    ModelError,
    Name,
    ParsedModel,
    written,
)
from relia_core.systems.language.syntax_errors import too_deep
from relia_core.systems.limits import MOST_BLOCKS, MOST_NESTING, MOST_SPARES, MOST_USES
from relia_core.systems.network_graph import ENDS, reached
from relia_core.systems.standby import has_closed_form
from relia_core.systems.structure import NetworkLink, Part, Structure, inside

_LONGEST_MADE_UP_NAME = 60  # characters; a longer one would not fit in a table, so a number is used instead


def expand(model: ParsedModel) -> Structure:
    """Check a parsed model and build its structure. A mistake raises a `ModelError`."""
    expander = _Expander(model)
    top = model.definitions[TOP]
    _only_one(run(expander.parts_of(top.name, _Scope(None))), top.value, "The system")
    structure = Structure(model, expander.parts)
    for part in (part for part in structure.parts.values() if part.members):
        if part.crews or part.is_dependent:
            check_dependent(structure, part)
        if part.kind == "standby":
            _check_standby(structure, part)
    _check_spares(structure)
    return structure


@dataclass
class _Scope:
    """The whole model, or one copy. Within a scope, a name always means the same parts."""

    copied_by: Copies | None
    known: dict[str, list[Part]] = field(default_factory=dict)


class _Expander:
    def __init__(self, model: ParsedModel) -> None:
        self.model, self.lifetimes = model, check_model(model)
        self.parts: dict[str, Part] = {}
        self.numbers: Counter[str] = Counter()
        self.blocks = self.uses = 0

    def parts_of(
        self, expression: Expression, scope: _Scope, definition: str | None = None, name: str | None = None
    ) -> Recursive[list[Part]]:
        """Build the parts that an expression stands for.

        `definition` is the name under which this expression is defined. `name` overrides the part's name, as
        `spare = 1 * pump` does for its single copy.
        """
        self._count(expression, uses=1)
        if block := self._block(expression, scope, definition, name):
            return block
        if isinstance(expression, Name):
            if expression.text not in scope.known:
                value = self.model.definitions[expression.text].value
                scope.known[expression.text] = yield self.parts_of(value, scope, expression.text, name)
            return scope.known[expression.text]
        name = name or self._named(definition, scope)
        if isinstance(expression, Copies):
            return (yield self._copies(expression, name if name != TOP else None))
        assert isinstance(expression, Call)
        kind, details = expression.function.text, (yield self._group(expression, scope))
        name = name or self._unnamed(kind, details)
        self.parts[name] = Part(name, kind, expression, definition, scope.copied_by, **details)
        return [self.parts[name]]

    def _block(
        self, expression: Expression, scope: _Scope, definition: str | None = None, name: str | None = None
    ) -> list[Part] | None:
        """Build a block, or the block that a name stands for, without recursion. Return None for anything else."""
        checkpoint()
        if isinstance(expression, Name):
            if (known := scope.known.get(definition := expression.text)) is not None:
                return known
            expression = self.model.definitions[definition].value
        if isinstance(expression, Name | Copies) or (lifetime := self.lifetimes.get(expression)) is None:
            return None
        self._count(expression, blocks=1)
        name = name or self._named(definition, scope) or self._numbered("block {}")
        part = self.parts[name] = Part(name, "block", expression, definition, scope.copied_by, lifetime)
        part.repair_rate = repair_rate_of(expression)
        if definition:
            scope.known[definition] = [part]
        return [part]

    def _copies(self, copies: Copies, name: str | None) -> Recursive[list[Part]]:
        count, blocks, uses = int(copies.count.value), self.blocks, self.uses
        parts = list((yield self.parts_of(copies.of, _Scope(copies), name=name if count == 1 else None)))
        _check_size(copies, blocks + count * (self.blocks - blocks), uses + count * (self.uses - uses))
        for _ in range(count - 1):
            parts += yield self.parts_of(copies.of, _Scope(copies))
        return parts

    def _group(self, call: Call, scope: _Scope) -> Recursive[dict[str, Any]]:
        kind = call.function.text
        members: list[Part] = []
        uses: list[Expression] = []
        for use in call.members:
            parts = self._block(use, scope) or (yield self.parts_of(use, scope))
            if kind == "network":
                _only_one(parts, use, "A link")
            members += parts
            uses += [use] * len(parts)
            if len(members) > MOST_USES:
                break
        self._count(call, uses=max(len(members), len(call.arrows)))
        depth = 1 + max([0, *(member.depth for member in members)])
        if depth > MOST_NESTING:
            raise too_deep(call.span)
        details: dict[str, Any] = {"members": tuple(members), "uses": tuple(uses), "depth": depth}
        if kind == "network":
            return details | {"links": _links(call)}
        details |= {"exponent": 1.0} if kind == "load_sharing" else {}
        if call.options:
            details |= {name: int(v) if name == "crews" else v for name, v in options_of(call).items()}
        return details if kind == "standby" else details | {"k": _k(call, len(members))}

    def _named(self, definition: str | None, scope: _Scope) -> str | None:
        return self._numbered(definition + "[{}]") if definition and scope.copied_by else definition

    def _unnamed(self, kind: str, details: dict[str, Any]) -> str:
        """Make up a name for a group. One that replaces its members in results is named after them."""
        if kind in ("standby", "load_sharing") or details.get("common_cause") or details.get("crews"):
            names = [member.name for member in details["members"]]
            name = f"{kind}({', '.join(names if len(names) < 4 else [names[0], '…', names[-1]])})"
            if (
                len(name) < _LONGEST_MADE_UP_NAME
                and name not in self.model.definitions
                and name not in self.parts
            ):
                return name
        return self._numbered(kind + " {}")

    def _numbered(self, pattern: str) -> str:
        """Fill the {} in a pattern with the next number that gives an unused name."""
        before, _, after = pattern.rpartition("{}")
        while True:
            self.numbers[pattern] += 1
            if (name := f"{before}{self.numbers[pattern]}{after}") not in self.model.definitions:
                return name

    def _count(self, place: Expression, blocks: int = 0, uses: int = 0) -> None:
        self.blocks += blocks
        self.uses += uses
        _check_size(place, self.blocks, self.uses)


def _check_size(place: Expression, blocks: int, uses: int) -> None:
    if blocks > MOST_BLOCKS or uses > MOST_USES:
        limit = (
            f"{MOST_BLOCKS:,} blocks" if blocks > MOST_BLOCKS else f"{MOST_USES:,} groups, members and links"
        )
        raise ModelError(
            f"With its copies made, the model passes the limit of {limit}. "
            "Use fewer copies, or put one block in the place of a large group.",
            place.span,
        )


def _only_one(parts: list[Part], expression: Expression, owner: str) -> None:
    if len(parts) > 1:
        raise ModelError(
            f"{owner} is one block or group, but here are {len(parts):,} copies. "
            "Say how they are joined: put them in series(...) or parallel(...).",
            expression.span,
        )


def _k(call: Call, members: int) -> int:
    if call.function.text not in ("k_of_n", "load_sharing"):
        return members if call.function.text == "series" else 1
    k = needed(call)
    if k.value > members:
        raise ModelError(
            f"k is {k.value:g}, but the group has only {members:,} member{'s' * (members > 1)}. "
            f"Give a k from 1 to {members:,}, or add members, as in {call.function.text}(2, 3 * sensor).",
            k.span,
        )
    return int(k.value)


def _links(call: Call) -> tuple[NetworkLink, ...]:
    positions = iter(range(len(call.arrows)))
    links = tuple(
        NetworkLink(
            arrow.source.text,
            arrow.target.text,
            arrow.two_way,
            next(positions) if arrow.block else None,
            arrow,
        )
        for arrow in call.arrows
    )
    found = reached(links, "in")
    if "out" not in found:
        junctions = {end for link in links for end in link[:2]}
        missing = [end for end in ENDS if end not in junctions]
        cause = (
            f"no link touches '{missing[0]}'"
            if missing
            else f"the links lead only to {', '.join(list(found)[:8])}{', …' * (len(found) > 8)}"
        )
        raise ModelError(
            f"The network has no path from in to out: {cause}. Add a link, or check names and directions.",
            call.span,
        )
    return links


def _check_standby(structure: Structure, group: Part) -> None:
    """Refuse a standby member that is also used elsewhere, since it cannot both wait and work at once."""
    for member, use in zip(group.members, group.uses, strict=True):
        parts = inside([member])
        counts = Counter([member.name, *(inner.name for part in parts for inner in part.members)])
        for part in reversed(parts):
            if counts[part.name] < structure.use_counts[part.name]:
                name = written(part.definition or part.name)
                raise ModelError(
                    f"{name} is in a standby group and is used again, but a member of a standby group can be "
                    f"used nowhere else. For separate blocks of one kind write copies, as in "
                    f"standby(2 * {name}) or 1 * {name}. Put what members share in series with the group.",
                    use.span,
                )


def _check_spares(structure: Structure) -> None:
    """Refuse a model with too many spares to convolve. Equal groups count once, and closed forms not at all."""
    seen, spares = set(), 0
    for group in (
        part for part in structure.parts.values() if part.kind == "standby" and not part.common_cause
    ):
        key = (
            *(member.lifetime or member.expression for member in group.members),
            group.switch,
            group.dormancy,
        )
        if key not in seen and not has_closed_form(key[:-2], group.switch, group.dormancy):
            seen.add(key)
            spares += len(group.members) - 1
        if spares > MOST_SPARES:
            raise ModelError(
                f"The standby groups have more than {MOST_SPARES} spares, which is the limit for a model. "
                "Use fewer, or write like groups as copies, which count once.",
                group.expression.span,
            )
