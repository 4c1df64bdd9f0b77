"""Checks of a model's meaning, such as undefined names and circular definitions, made before it is expanded."""

from collections import defaultdict

from relia_core.errors import did_you_mean
from relia_core.lifetimes import Lifetime
from relia_core.numerics.trampoline import Recursive, run
from relia_core.systems.language.functions import FUNCTIONS, GROUPS, check_group, lifetime_of
from relia_core.systems.language.slips import likely_slip
from relia_core.systems.language.syntax import (
    Call,
    Copies,
    Expression,
    ModelError,
    Name,
    ParsedModel,
    Span,
    walk,
    written,
)

TOP = "system"


def check_model(model: ParsedModel) -> dict[Expression, Lifetime]:
    """Refuse a model that has no clear meaning, and return the lifetime of each block by its expression."""
    if model.unconverted:
        raise model.unconverted
    lifetimes: dict[Expression, Lifetime] = {}
    uses: dict[str, list[Name]] = {}  # the names that each definition uses
    has_copies = False
    for name, definition in model.definitions.items():
        try:
            for expression in walk(definition.value):
                if isinstance(expression, Name):
                    _check_name(model, expression)
                    uses.setdefault(name, []).append(expression)
                elif isinstance(expression, Copies):
                    has_copies = True
                elif isinstance(expression, Call) and expression.function.text in GROUPS:
                    check_group(expression)
                else:
                    lifetimes[expression] = lifetime_of(expression, model)
        except ModelError as error:
            raise likely_slip(model, definition) or error from None
    used: set[str] = set()
    run(_follow(uses, _top(model), {}, used))
    finished = set(used)
    for name in uses:
        run(_follow(uses, name, {}, finished))
    if has_copies:
        _check_copies(model, [name for name in model.definitions if name in used])
    return lifetimes


def _top(model: ParsedModel) -> str:
    if TOP in model.definitions:
        return TOP
    if not model.definitions:
        raise ModelError("The model is empty. Write one such as: system = parallel(0.9, 0.8)", Span(0, 0, ""))
    if other := next((line.name for name, line in model.definitions.items() if name.lower() == TOP), None):
        raise ModelError(f"Letter case matters in names. Write the top of the model as {TOP}.", other.span)
    last = next(reversed(model.definitions.values())).name
    raise ModelError(
        f"The model has no line for '{TOP}', its top. Add one, such as: {TOP} = {written(last.text)}",
        last.span,
    )


def _check_name(model: ParsedModel, name: Name) -> None:
    if name.text in model.definitions:
        return
    if name.text.lower() in FUNCTIONS and not did_you_mean(name.text, model.definitions):
        raise ModelError(f"{name.text} is a function. Put what it takes in brackets after it.", name.span)
    raise ModelError(
        f"'{name.text}' is not defined.{did_you_mean(name.text, model.definitions)} "
        f"To define it, add a line such as: {written(name.text)} = 0.95",
        name.span,
    )


def _follow(
    uses: dict[str, list[Name]], name: str, path: dict[str, None], finished: set[str]
) -> Recursive[None]:
    """Visit every definition that this one depends on, and refuse a circular definition."""
    if name in finished:
        return
    path[name] = None
    for use in uses.get(name, ()):
        if use.text in path:
            circle = [*list(path)[list(path).index(use.text) :], use.text]
            shown = circle if len(circle) <= 8 else [*circle[:4], "…", *circle[-3:]]
            raise ModelError(
                f"The definition of '{use.text}' is circular: {' → '.join(shown)}. "
                "A group cannot hold itself, so remove one of these uses.",
                use.span,
            )
        if use.text in uses:
            yield _follow(uses, use.text, path, finished)
        finished.add(use.text)
    del path[name]
    finished.add(name)


def _check_copies(model: ParsedModel, used: list[str]) -> None:
    """Refuse a copied group that holds a block also used outside it: the copies might or might not share it."""
    expressions = [found for name in used for found in walk(model.definitions[name].value)]
    copies = [found for found in expressions if isinstance(found, Copies)]
    patterns = {found.of for found in copies}
    uses: dict[str, list[Name]] = defaultdict(list)
    for found in expressions:
        if isinstance(found, Name) and found not in patterns:
            uses[found.text].append(found)
    checked: set[Expression] = set()
    for copy in copies:
        pattern = copy.of
        while isinstance(pattern, Name) and pattern not in checked:
            checked.add(pattern)
            pattern = model.definitions[pattern.text].value
        if pattern not in checked:
            checked.add(pattern)
            within = _uses_within(model, pattern)
            for name in dict.fromkeys(use.text for use in within):
                if outside := [use for use in uses[name] if use not in within]:
                    raise _unclear_copy(model, copy, outside[0])


def _uses_within(model: ParsedModel, pattern: Expression) -> dict[Name, None]:
    within: dict[Name, None] = {}
    waiting, seen = [pattern], set()
    while waiting:
        for use in walk(waiting.pop(), into_copies=False):
            if isinstance(use, Name):
                within[use] = None
                if use.text not in seen:
                    seen.add(use.text)
                    waiting.append(model.definitions[use.text].value)
    return within


def _unclear_copy(model: ParsedModel, copy: Copies, outside: Name) -> ModelError:
    group = written(copy.of.text) if isinstance(copy.of, Name) else "the group"
    name = written(outside.text)
    return ModelError(
        f"It is unclear whether the copies of {group} share {name}, which is also used outside it, on line "
        f"{outside.span.line}. To give each copy its own, write 1 * {name} inside {group}. To share one, "
        f"write the copies out and name it in each, as in "
        f"parallel(series({name}, 1 * other), series({name}, 1 * other)).",
        copy.span,
    )
