"""The public surface as it is now. `python -m tests.surface` adds what is new to the record, and removes nothing."""

import argparse
import dataclasses
import inspect
import re
from pathlib import Path
from urllib.parse import urlencode

import relia_core
from relia_core.data import ReadOptions
from relia_core.lifetimes import FAMILIES
from relia_ui.cli import make_parser
from tests.pages.crawl import ROUTES, views_of

RECORD = Path(__file__).with_name("reference") / "surface.txt"


def arguments(name, function):
    """A line for each argument, with its place if it has one and its default."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        where = place if argument.kind == argument.POSITIONAL_OR_KEYWORD else argument.kind.name.lower()
        default = "" if argument.default is argument.empty else f" = {argument.default!r}"
        if argument.name != "self":
            yield f"python {name}({where}: {argument.name}{default})"


def python_names():
    for name in relia_core.__all__:
        yield f"python {name}"
        thing = getattr(relia_core, name)
        if inspect.isfunction(thing):
            yield from arguments(name, thing)
        elif inspect.isclass(thing) and not issubclass(thing, Exception):
            yield from members(name, thing)
    for family in FAMILIES.values():
        for parameter in family.parameters:
            yield from (f"python {family.__name__}({way}=)" for way in family.ways_to_give(parameter.name))
    yield from (f"python read_life_data({field.name}=)" for field in dataclasses.fields(ReadOptions))


def members(name, kind):
    """Those that the manual names, leaving inherited ones to `Lifetime`."""
    manual = set(
        re.findall(r"\w+", "".join(path.read_text("utf-8") for path in RECORD.parents[2].glob("docs/*.md")))
    )
    inherited = set(dir(relia_core.Lifetime)) if relia_core.Lifetime in kind.__mro__[1:] else set()
    if name in ("LifeData", "HazardModel", "Bathtub", "Competing"):
        yield from arguments(name, kind)
    for member in sorted(set(dir(kind)) & manual - inherited):
        if not member.startswith("_"):
            yield f"python {name}.{member}"
            if inspect.isroutine(value := getattr(kind, member)) and callable(value):
                yield from arguments(f"{name}.{member}", value)


def flags(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from flags(command)
        yield from (f"command {parser.prog} {flag}" for flag in action.option_strings)


def link_parameters(route):
    """Links leave out what is at its default, so a default is as much a part of them as a name."""
    first, *others = views_of(route)
    for view in (first, *others):
        for name, default in view.defaults.items():
            yield f"link /{route} {name}"
            is_new = view is first or first.defaults.get(name) != default
            if is_new and type(default) in (str, int, float, bool) and name not in (*view.query, "model"):
                written = f"{default:.9g}" if isinstance(default, float) else default
                yield f"default /{route}?{urlencode(view.query)} {name} = {written}"
            if name in view.choices:
                yield f"choices /{route} {name}: {' '.join(view.choices[name])}"


def surface():
    lines = {
        *python_names(),
        *flags(make_parser()),
        *(line for route in ROUTES for line in link_parameters(route)),
    }
    return merged(lines)


def merged(lines):
    """With one line for all the choices of a parameter."""
    choices = {}
    for line in lines:
        if line.startswith("choices "):
            name, _, options = line.partition(": ")
            choices.setdefault(name, set()).update(options.split())
    return {line for line in lines if not line.startswith("choices ")} | {
        f"{name}: {' '.join(sorted(options))}" for name, options in choices.items()
    }


def recorded():
    return set(RECORD.read_text("utf-8").splitlines())


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(merged(recorded() | surface()))), "utf-8")
