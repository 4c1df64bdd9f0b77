"""The names that a Python program can import, with their members and arguments, as lines of the record."""

import ast
import dataclasses
import doctest
import importlib
import inspect
import pkgutil
import re
from collections.abc import Mapping
from pathlib import Path

import relia_core
from relia_core import Bathtub, Exponential, LifeData, Weibull, fitting
from relia_core.data import ReadOptions
from relia_core.lifetimes import FAMILIES

ROOT = Path(__file__).parents[2]
# These folders are the inside of a package: what they offer is exported by the package above them.
PUBLIC_PACKAGES = (
    "relia_core",
    "relia_core.data",
    "relia_core.decisions",
    "relia_core.fitting.accelerated",
    "relia_core.repairable",
    "relia_core.fitting",
    "relia_core.fitting.bounds",
    "relia_core.fitting.workings",
    "relia_core.lifetimes",
    "relia_core.lifetimes.families",
    "relia_core.scenes",
    "relia_core.systems",
    "relia_core.systems.editing",
    "relia_core.systems.standby",
    "relia_core.teaching.examples",
    "relia_core.teaching.explorer",
    "relia_core.teaching.glossary",
    "relia_core.teaching.lab",
    "relia_core.teaching.memoryless",
    "relia_core.teaching.practice",
    "relia_core.teaching.practice.problem_file",
)
FIT_MODEL_MEMBERS = ("name", "title", "family", "parameter_names", "shifted")


def exports(package):
    """A package's `__all__`."""
    module = importlib.import_module(package)
    if package == "relia_core.lifetimes.families":
        return ["FAMILIES", *module.__all__]
    return module.__all__


def packages_with_exports():
    found = pkgutil.walk_packages(relia_core.__path__, "relia_core.")
    return {p.name for p in found if p.ispkg and hasattr(importlib.import_module(p.name), "__all__")}


def imports_in(code):
    """The (module, name) pairs that some Python takes from Relia."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("relia_core"):
            yield from ((node.module, alias.name) for alias in node.names)


def documented_imports():
    """What the manual imports, and what the Fit page writes into the scripts that it exports."""
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for example in doctest.DocTestParser().get_examples(page.read_text("utf-8")):
            yield from imports_in(example.source)
    for source in (ROOT / "relia_ui" / "fit").glob("*snippet.py"):
        for line in re.findall(r'"(from relia_core[\w.]* import \w+)"', source.read_text("utf-8")):
            yield from imports_in(line)


def public_names():
    """Every public thing by its import path. A thing that cannot be imported is left out."""
    pairs = [(package, name) for package in PUBLIC_PACKAGES for name in exports(package)]
    recorded = (ROOT / "tests/released/record/python.txt").read_text("utf-8")
    pairs += [*documented_imports(), *re.findall(r"(?m)^from (\S+) import (\w+)$", recorded)]
    found = {}
    for module, name in pairs:
        if module in PUBLIC_PACKAGES and name not in exports(module) and not is_module(f"{module}.{name}"):
            continue
        try:
            found[module, name] = getattr(importlib.import_module(module), name)
        except (ImportError, AttributeError):
            continue
    return found


def is_module(path):
    try:
        return bool(importlib.import_module(path))
    except ImportError:
        return False


def returned_types():
    """Classes that are not exported, but whose instances a caller is given."""
    data = LifeData([1, 2, 4, 3, 5, 9], [1, 2, 4, 3, 5, 9], group=list("aaabbb"))
    result, part = fitting.fit(data), Exponential(rate=1)
    return {
        "Bathtub.service()": Bathtub(early=part, random=part, wear_out=part).service(0, 1),
        "Family.guide": Weibull.guide,
        "FitResult.line": fitting.fit(data, method="rrx").line,
        "FitResult.point": result.point,
        "Goodness.anderson_darling": fitting.goodness_of_fit(result, 0).anderson_darling,
        "GroupFits.test": fitting.fit_groups(data).test,
        "Lifetime.given_survival()": part.given_survival(1),
        "ProbabilityPlot.suspensions": fitting.data_plot(data).suspensions,
    }


def arguments(name, function):
    """A line for each argument, with its place and its default, and one for those that must be given."""
    try:
        given = [a for a in inspect.signature(function).parameters.values() if a.name not in ("self", "cls")]
    except (TypeError, ValueError):
        return
    required = [a.name for a in given if a.default is a.empty and not a.kind.name.startswith("VAR")]
    yield f"{name} requires ({', '.join(required)})"
    for place, argument in enumerate(given):
        where = place if argument.kind == argument.POSITIONAL_OR_KEYWORD else argument.kind.name.lower()
        default = "" if argument.default is argument.empty else f" = {argument.default!r}"
        yield f"{name}({where}: {argument.name}{re.sub(r' at 0x[0-9a-f]+', '', default)})"


def own_members(kind):
    """The methods, properties, fields and attributes that a class itself declares."""
    if not kind.__module__.startswith("relia_core"):
        return set()
    assigned = []
    if inspect.isfunction(constructor := vars(kind).get("__init__")) and not dataclasses.is_dataclass(kind):
        assigned = re.findall(
            r"self\.(\w+)(?=(?:, self\.\w+)* *(?::[^=\n]+)?= )", inspect.getsource(constructor)
        )
    return {
        name for name in (*vars(kind), *vars(kind).get("__annotations__", ()), *assigned) if name[0] != "_"
    }


def members(name, kind, public, inherited):
    """Members that come from a public base class are listed only if `inherited`."""
    bases = [base for base in kind.__mro__[1:] if base in public or base in (ValueError, tuple, Mapping)]
    yield from (f"{name} is a {public.get(base, base.__name__)}" for base in bases)
    declared = {member for base in kind.__mro__ for member in own_members(base)}
    if not inherited:
        declared -= {member for base in bases for above in base.__mro__ for member in own_members(above)}
    for member in declared:
        yield f"{name}.{member}"
        if inspect.isroutine(value := getattr(kind, member, None)) and callable(value):
            yield from arguments(f"{name}.{member}", value)


def python_lines(inherited):
    """The members of a thing that has several paths stand under the first that is in the record."""
    names = public_names()
    recorded = set((ROOT / "tests/released/record/python.txt").read_text("utf-8").splitlines())
    first = {}
    for module, name in sorted(names, key=lambda p: (f"from {p[0]} import {p[1]}" not in recorded, p)):
        first.setdefault(id(names[module, name]), f"{module}.{name}")
    public = {thing: first[id(thing)] for thing in names.values() if inspect.isclass(thing)}
    for (module, name), thing in names.items():
        yield f"from {module} import {name}"
        if (path := f"{module}.{name}") == first[id(thing)] or inherited:
            yield from described(path, thing, public, inherited)
    for path, value in returned_types().items():
        yield from members(path, type(value), public, inherited)
    for family in FAMILIES.values():
        for parameter in family.parameters:
            yield from (f"{family.__name__} takes {way}" for way in family.ways_to_give(parameter.name))
    yield from (f"read_life_data takes {option.name}" for option in dataclasses.fields(ReadOptions))
    for name, model in fitting.MODELS.items():
        yield from (f"MODELS[{name!r}].{member}" for member in FIT_MODEL_MEMBERS if hasattr(model, member))
        yield f"MODELS[{name!r}] estimates {', '.join(model.parameter_names)}"


def described(path, thing, public, inherited):
    if inspect.isclass(thing):
        yield from arguments(path, thing)
        yield from members(path, thing, public, inherited)
    elif inspect.ismodule(thing):
        for name, function in inspect.getmembers(thing, inspect.isfunction):
            if function.__module__ == thing.__name__ and name[0] != "_":
                yield from arguments(f"{path}.{name}", function)
    elif inspect.isroutine(thing):
        yield from arguments(path, thing)
    elif isinstance(thing, Mapping):
        yield from (f"{path}[{key!r}]" for key in thing)
