"""Edits that put a fitted lifetime into a model. Several lifetimes are failure modes, which go in series."""

import unicodedata
from collections.abc import Mapping
from dataclasses import replace

from relia_core.systems.editing.members import add_block
from relia_core.systems.editing.places import Place
from relia_core.systems.editing.splices import applied, free_name, new_definitions
from relia_core.systems.language.parser import parse_model
from relia_core.systems.language.rewriting import rescaled
from relia_core.systems.language.syntax import Call, Expression, ParsedModel, plain_text, written
from relia_core.systems.structure import Structure

_LONGEST_NAME = 60
_ONE_BLOCK = "system = "


def usable_name(words: str) -> str:
    r"""Turn any words, such as a file's name, into a name that a block can have.

    >>> usable_name(' Pump "A"\tdata '), usable_name("")
    ('Pump A data', 'fit')
    """
    shown = "".join(sign if sign.isprintable() and sign != '"' else " " for sign in plain_text(words))
    return unicodedata.normalize("NFC", " ".join(shown.split()))[:_LONGEST_NAME].strip() or "fit"


def rescaled_life(life: str, factor: float) -> str:
    """Rewrite a lifetime so that it is `factor` times as long, as a change of unit needs.

    >>> rescaled_life("weibull(eta=50, beta=2)", 24)
    'weibull(eta=1200, beta=2)'
    """
    return rescaled(parse_model(_ONE_BLOCK + life), factor).removeprefix(_ONE_BLOCK)


def model_of_lives(name: str, lives: Mapping[str, str]) -> str:
    r"""Write a new model whose only part has these lifetimes.

    >>> model_of_lives("pump", {"all": "exponential(mean=50)"})
    'pump = exponential(mean=50)\nsystem = pump\n'
    """
    name = written(free_name(parse_model(f"{_ONE_BLOCK}1"), name))
    model = parse_model(f"{name} = 1\n{_ONE_BLOCK}{name}\n")
    return _filled(model, next(iter(model.definitions.values())).value, lives)


def join_lives(structure: Structure, place: Place, joined: str, name: str, lives: Mapping[str, str]) -> str:
    """Add a new part with these lifetimes, in "series" or in "parallel" with the part at a place."""
    model = parse_model(add_block(structure, place, joined, name, "1"))
    return _filled(model, model.definitions[name].value, lives)


def fill_block(structure: Structure, name: str, lives: Mapping[str, str]) -> str:
    """Give a block and all its copies these lifetimes in place of its own. It keeps its name and any repair."""
    old: Expression = structure.part(name).expression
    if isinstance(old, Call) and old.function.text == "repairable":
        if len(lives) == 1:
            old = old.arguments[0]
        else:
            repair = structure.model.source(old.options[0].span)
            lives = {mode: f"repairable({life}, {repair})" for mode, life in lives.items()}
    return _filled(structure.model, old, lives)


def _filled(model: ParsedModel, old: Expression, lives: Mapping[str, str]) -> str:
    if len(lives) == 1:
        return applied(model, (old.span, next(iter(lives.values()))))
    modes, taken = {}, replace(model, definitions=dict(model.definitions))
    for wanted, life in lives.items():
        modes[mode := free_name(taken, usable_name(wanted))] = life
        taken.definitions[mode] = next(iter(model.definitions.values()))
    return applied(
        model, new_definitions(model, old, modes), (old.span, f"series({', '.join(map(written, modes))})")
    )
