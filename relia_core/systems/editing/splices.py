"""Replacing pieces of a model's text, so that everything else stays exactly as it was written."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from relia_core.errors import ReliaError
from relia_core.systems.language.expansion import expand
from relia_core.systems.language.functions import lent_names
from relia_core.systems.language.parser import parse_model
from relia_core.systems.language.semantic_checks import TOP
from relia_core.systems.language.syntax import (
    QUOTED,
    Call,
    ModelError,
    Name,
    Node,
    ParsedModel,
    Span,
    plain_text,
    walk,
    written,
)
from relia_core.systems.structure import Structure

Change = tuple[Span, str]

_LONGEST_NAME = 80
_COMMENT = re.compile(rf"{QUOTED}|(#.*)")


def applied(model: ParsedModel, *changes: Change) -> str:
    """Make the changes, and delete any definitions that they leave unused. An invalid result is refused."""
    return tidied(model, spliced(model, changes))


def tidied(model: ParsedModel, text: str) -> str:
    """Check the edited text of a model, and delete the definitions that the model used and this text does not."""
    try:
        changed = parse_model(text)
        in_use = (_reached(model, {TOP}) - {TOP}) & changed.definitions.keys()
        orphans = in_use - _reached(changed, changed.definitions.keys() - in_use)
        text = spliced(changed, [_without_definition(changed, name) for name in orphans])
        expand(parse_model(text) if orphans else changed)
    except ModelError as error:
        raise ReliaError(error.problem) from None  # no line number: the user never saw that text
    return text


def structure_of(text: str) -> Structure:
    """Build the structure of a text that an edit has made."""
    try:
        return expand(parse_model(text))
    except ModelError as error:
        raise ReliaError(error.problem) from None


def spliced(model: ParsedModel, changes: Sequence[Change]) -> str:
    """Make the changes without checking them. A comment that would be lost moves to the line above its definition."""
    rescued: dict[int, str] = {}
    kept = Counter(found.rstrip() for _, new in changes for found in _COMMENT.findall(plain_text(new)))
    for comment in model.comments if changes else ():
        words = model.source(comment)
        if not any(span.start <= comment.start < span.end for span, _ in changes):
            continue
        kept[plain_text(words)] -= 1
        if kept[plain_text(words)] < 0:
            start = max(found.start for found in model.definitions.values() if found.start <= comment.start)
            line = _line_start(model, start)
            rescued[line] = f"{rescued.get(line, '')}{words}\n"
    return model.edited(*changes, *(insertion(model, line, words) for line, words in rescued.items()))


def insertion(model: ParsedModel, at: int, text: str) -> Change:
    return Span(at, at, model.text), text


def new_definitions(model: ParsedModel, before: Node | Span, values: dict[str, str]) -> Change:
    """Insert new definitions above the one that holds the node `before`, and above any comment on that one."""
    starts = [found.start for found in model.definitions.values() if found.start <= before.start]
    at, plain = _line_start(model, starts[-1]), plain_text(model.text)
    while len(starts) > 1 and plain[(above := _line_start(model, at - 1)) : at].lstrip().startswith("#"):
        at = above
    return insertion(model, at, "".join(f"{written(name)} = {value}\n" for name, value in values.items()))


def arguments_of(call: Call) -> list[Node]:
    return sorted([*call.arguments, *call.options, *call.arrows], key=lambda node: node.start)


def without_arguments(model: ParsedModel, call: Call, unwanted: Sequence[Node]) -> list[Change]:
    """Delete some arguments of a call, each with its comma. At least one argument must remain."""
    arguments, changes = arguments_of(call), []
    last_kept = max(at for at, node in enumerate(arguments) if node not in unwanted)
    for at, node in enumerate(arguments):
        if node in unwanted:
            ends = (
                (node.start, arguments[at + 1].start) if at < last_kept else (arguments[at - 1].end, node.end)
            )
            changes.append((Span(*ends, model.text), ""))
    return changes


def opening_of(call: Call) -> int:
    """Find the position just after a call's opening bracket."""
    tokens = re.compile(rf"{QUOTED}|#.*|(\()").finditer(call.whole_text, call.function.end)
    return next(token.end() for token in tokens if token[1])


def mentions(model: ParsedModel, name: str) -> list[Name]:
    """Find every use of a definition's name."""
    return [
        found
        for definition in model.definitions
        for found in _names_in(model, definition)
        if found.text == name
    ]


def free_name(model: ParsedModel, wanted: str = "") -> str:
    r"""Suggest a name that a model does not use yet.

    Args:
        model: The parsed model.
        wanted: The name to use if it is free, and to number if it is taken. If it is left out, the first free
            letter is used.

    >>> model = parse_model("a = 0.9\npump = 0.8\nsystem = series(a, pump)")
    >>> free_name(model), free_name(model, "pump"), free_name(model, "valve")
    ('b', 'pump2', 'valve')
    """
    for name in [wanted] if wanted else "abcdefghijklmnopqrstuvwxyz":
        if name not in model.definitions:
            return name
    stem = wanted.rstrip("0123456789") or "block"
    numbered = (f"{stem}{number}" for number in range(2, len(model.definitions) + 3))
    return next(name for name in numbered if name not in model.definitions)


def checked_name(model: ParsedModel, typed: str) -> str:
    """Check that a typed name is valid and unused, and return it as the parser will read it."""
    name = unicodedata.normalize("NFC", plain_text(typed).strip())
    if not name or len(name) > _LONGEST_NAME or '"' in name or not name.isprintable():
        raise ReliaError(f"Give a name of 1 to {_LONGEST_NAME} characters, on one line and without quotes.")
    if name in model.definitions:
        raise ReliaError(f"The name '{name}' is taken. Give another, such as '{free_name(model, name)}'.")
    return name


def _names_in(model: ParsedModel, definition: str) -> Iterator[Name]:
    """Yield the names that a definition uses, as members or as the life of a repairable block."""
    for found in walk(model.definitions[definition].value):
        yield from [found] if isinstance(found, Name) else islice(lent_names(model, found), 1)


def _reached(model: ParsedModel, roots: set[str]) -> set[str]:
    """Find these definitions and all those that they depend on."""
    reached, waiting = set(roots), list(roots)
    while waiting:
        names = {use.text for use in _names_in(model, waiting.pop())}
        waiting += (names & model.definitions.keys()) - reached
        reached |= names
    return reached


def _without_definition(model: ParsedModel, name: str) -> Change:
    definition = model.definitions[name]
    blank = re.compile(r"[ \t]*(\r?\n)?").match(model.text, definition.end)
    return Span(definition.start, blank.end() if blank else definition.end, model.text), ""


def _line_start(model: ParsedModel, at: int) -> int:
    return next(iter(model.definitions.values())).whole_text.rfind("\n", 0, at) + 1
