"""A model's blocks as the rows of a table, and the edits that changed or new rows make."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from relia_core.errors import ReliaError, did_you_mean
from relia_core.lifetimes import FAMILIES
from relia_core.systems.editing.blocks import (
    is_repairable,
    life_changes,
    life_of,
    read_block,
    rename,
    repair_changes,
    repair_option,
)
from relia_core.systems.editing.members import joining
from relia_core.systems.editing.numbers import number_text
from relia_core.systems.editing.places import TOP_PLACE
from relia_core.systems.editing.splices import (
    Change,
    applied,
    arguments_of,
    checked_name,
    new_definitions,
    structure_of,
)
from relia_core.systems.editing.uses import use_at
from relia_core.systems.language.syntax import MissingUnitError, Number, ParsedModel, plain_text, written
from relia_core.systems.limits import MOST_BLOCKS
from relia_core.systems.structure import Part, Structure

COLUMNS = ("Name", "Distribution", "Parameters", "MTTR")
DISTRIBUTIONS = ("fixed", *FAMILIES, "hazard")
_SPELLINGS = {
    re.sub(r"[\W_]", "", words.lower()): name
    for words, name in (
        *((name, name) for name in DISTRIBUTIONS),
        *((family.title, name) for name, family in FAMILIES.items()),
        *(("exp", "exponential"), ("exponential2", "exponential"), ("weibull3", "weibull")),
    )
}
_GUESSES = ("exponential", "weibull", "fixed")  # for named parameters that come with no distribution
_NEXT_PARAMETER = re.compile(r"[,;]\s*(?=[^\W\d]\w*\s*=)")
_COPIES = re.compile(r"(?:(\S+)\s*[*×]\s+)?(.*)", re.DOTALL)
_TOTAL = re.compile(r"((sub|grand|system) ?)?(totals?|sum):?", re.IGNORECASE)
_LINE = 90  # characters of new members on one line


class BlockRow(NamedTuple):
    """One row of the table of blocks. Every cell is text.

    Attributes:
        name: The block's name. For a new block, `3 * pump` asks for three copies.
        distribution: The name of its distribution, or "fixed" or "hazard".
        parameters: What goes in that function's brackets, such as "eta=1000, beta=1.5".
        mttr: Its mean time to repair, or nothing if it is not repaired.
        block: The present name of the block that the row stands for, or nothing for a new one.

    >>> BlockRow("pump", "exponential", "mtbf=9000").mttr
    ''
    """

    name: str = ""
    distribution: str = ""
    parameters: str = ""
    mttr: str = ""
    block: str = ""


Problems = dict[int, str]  # by the position of a cell in its row


class _Checked(NamedTuple):
    row: BlockRow
    name: str
    copies: int
    life: str


def block_rows(structure: Structure) -> list[BlockRow]:
    """List a model's blocks in the order in which they are written. Copies share one row.

    Args:
        structure: The model.

    >>> from relia_core import System
    >>> block_rows(System.parse("system = repairable(exponential(mtbf=900), mttr=8)").structure)[0][:4]
    ('system', 'exponential', 'mtbf=900', '8')
    """
    return [_row_of(structure.model, name, block) for name, block in _blocks(structure).items()]


def set_rows(
    structure: Structure, rows: Sequence[BlockRow], alone: bool = False
) -> tuple[str, list[Problems]]:
    r"""Change the blocks that some rows stand for, and add the new ones in series with the system.

    Returns the model's new text, and for each row a message about each bad cell, by the cell's position. A row
    with a bad cell changes nothing, and does not hold up the others.

    Args:
        structure: The model to edit.
        rows: The changed and new rows.
        alone: Whether the new blocks replace the whole system.

    >>> from relia_core import System
    >>> rows = [BlockRow("2 * fan", "", "mtbf=9000"), BlockRow("pump", "weibul", "eta=5, beta=2")]
    >>> text, problems = set_rows(System.parse("system = 0.9").structure, rows)
    >>> text, [list(cells) for cells in problems]
    ('fan = exponential(mtbf=9000)\nsystem = series(0.9, 2 * fan)', [[], [1]])
    """
    blocks, names = _blocks(structure), set[str]()
    problems: list[Problems] = [{} for _ in rows]
    checked = {at: _checked(structure, blocks, row, names, problems[at]) for at, row in enumerate(rows)}
    batches, first = [[at for at in checked if not problems[at]]], structure
    while batches:
        batch = batches.pop()
        try:
            structure = _with_rows(structure, [checked[at] for at in batch], alone and structure is first)
        except (
            ReliaError
        ) as refusal:  # some row does not suit the group that its block is in, so halve the batch
            if len(batch) > 1:
                batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
            else:
                problems[batch[0]][2] = str(refusal)
    return structure.model.text, problems


def _blocks(structure: Structure) -> dict[str, Part]:
    first = {block.expression: block for block in reversed(structure.blocks)}
    return {
        block.definition or block.name: block
        for block in sorted(first.values(), key=lambda b: b.expression.start)
    }


def _row_of(model: ParsedModel, name: str, block: Part) -> BlockRow:
    life, repair = life_of(model, block), ""
    if is_repairable(block.expression):
        (option,) = block.expression.options
        repair = model.source((option.value if option.name.text == "mttr" else option).span)
    if isinstance(life, Number):
        return BlockRow(name, "fixed", model.source(life.span).strip("()"), repair, name)
    parameters = ", ".join(model.source(node.span) for node in arguments_of(life))
    return BlockRow(name, life.function.text, parameters, repair, name)


def _checked(
    structure: Structure, blocks: dict[str, Part], row: BlockRow, names: set[str], problems: Problems
) -> _Checked:
    """Check each cell of a row, and note what is wrong in `problems`. `names` gathers those of the rows so far."""
    model, (name, copies), life = structure.model, ("", 1), ""
    old = _row_of(model, row.block, blocks[row.block]) if row.block in blocks else BlockRow()
    row = BlockRow(*(cell.strip() for cell in row))._replace(block=old.block)
    try:
        name, copies = _name(structure, row, names)
    except ReliaError as refusal:
        problems[0] = str(refusal)
    column = 1
    try:
        distribution, column = _distribution(row), 2
        life = _life(distribution, row.parameters, old)
        _check_block(model, life)
    except ReliaError as refusal:
        _pass_on_missing_unit(refusal)
        problems[column] = str(refusal)
    try:
        if row.mttr:
            _check_block(model, _repaired("exponential(mean=1)" if problems.keys() - {0} else life, row.mttr))
    except ReliaError as refusal:
        _pass_on_missing_unit(refusal)
        problems[3] = str(refusal)
    return _Checked(row, name, copies, life)


def _pass_on_missing_unit(refusal: ReliaError) -> None:
    """A model that does not state its unit is no fault of one cell."""
    if isinstance(cause := refusal.__context__, MissingUnitError) and not cause.wanted:
        raise refusal


def _name(structure: Structure, row: BlockRow, names: set[str]) -> tuple[str, int]:
    found = _COPIES.fullmatch(row.name)
    assert found  # every part of the pattern is optional
    count, name = (None, row.name) if row.name == row.block else found.groups()
    if count and not (count.isdecimal() and 1 <= int(count[:9]) <= MOST_BLOCKS):
        raise ReliaError(f"The quantity is {count:.20}. Give a whole number from 1 to {MOST_BLOCKS:,}.")
    if not row.block and _TOTAL.fullmatch(name):
        raise ReliaError(
            "This looks like a total of other rows, which would count twice. Discard it, or rename it."
        )
    if count and row.block and int(count) != (used := len(structure.named(row.block))):
        raise ReliaError(
            f"The diagram has {used:,} of these. Add or delete copies there, and give only the name here."
        )
    name = name if name and name == row.block else checked_name(structure.model, name)
    if name in names:
        raise ReliaError(f"An earlier row is also called '{name}'. Give this one another name.")
    names.add(name)
    return name, int(count or 1)


def _distribution(row: BlockRow) -> str:
    if known := _SPELLINGS.get(re.sub(r"[\W_]", "", row.distribution.lower())):
        return known
    if row.distribution:
        hint = (
            did_you_mean(row.distribution.lower(), DISTRIBUTIONS)
            or " Give one such as exponential or weibull."
        )
        raise ReliaError(f"There is no distribution '{row.distribution:.30}'.{hint}")
    names = [piece.partition("=")[0] for piece in _NEXT_PARAMETER.split(row.parameters) if "=" in piece]
    for guess in _GUESSES if names else ():
        with suppress(ReliaError):
            read_block(f"x = {guess}({', '.join(f'{name}=0.5' for name in names)})")
            return guess
    raise ReliaError("Give a distribution, such as exponential, weibull or fixed.")


def _life(distribution: str, parameters: str, old: BlockRow) -> str:
    """Write a lifetime from its cells. A bare number takes the name of the one parameter that the block had."""
    if not parameters:
        example = FAMILIES[distribution].example().expression() if distribution in FAMILIES else "(0.99)"
        raise ReliaError(f"Give the parameters, such as {example.partition('(')[2][:-1]}.")
    if distribution == "hazard":
        return f"hazard({parameters})" if '"' in plain_text(parameters) else f'hazard("{parameters}")'
    if "=" not in parameters and distribution == old.distribution and old.parameters.count("=") == 1:
        parameters = f"{old.parameters.partition('=')[0]}={parameters}"
    if "=" not in parameters and distribution == "fixed":
        return number_text(parameters)
    pieces = [piece.partition("=") for piece in _NEXT_PARAMETER.split(parameters)]
    if distribution == "exponential" and any(value.endswith("%") for _, _, value in pieces):
        raise ReliaError("A percentage needs its period, as in rate=0.5% per 1000 hours.")
    if not all(sign and name.strip().isidentifier() for name, sign, _ in pieces):
        example = (
            FAMILIES[distribution].example().expression()
            if distribution in FAMILIES
            else "(reliability=0.99)"
        )
        raise ReliaError(f"Each parameter needs its name, as in {example.partition('(')[2][:-1]}.")
    return f"{distribution}({', '.join(f'{name.strip()}={number_text(value)}' for name, _, value in pieces)})"


def _repaired(life: str, repair: str) -> str:
    return f"repairable({life}, {'='.join(repair_option(repair))})" if repair else life


def _check_block(model: ParsedModel, block: str) -> None:
    """Check a block by itself, in the model's unit."""
    directives = re.findall(r"^[ \t]*@.*\n?", model.text, re.MULTILINE) if "@" in model.text else []
    structure_of("\n".join([*directives, f"system = {read_block(f'x = {block}')[1]}"]))


def _with_rows(structure: Structure, rows: list[_Checked], alone: bool) -> Structure:
    model, blocks = structure.model, _blocks(structure)
    changes: list[Change] = []
    for row, _, _, life in (checked for checked in rows if checked.row.block):
        old = _row_of(model, row.block, block := blocks[row.block])
        changes += life_changes(model, block, life) if row[1:3] != old[1:3] else []
        changes += repair_changes(model, block, row.mttr) if row.mttr != old.mttr else []
    structure = structure_of(applied(model, *changes))
    for checked in rows:
        if checked.row.block not in ("", checked.name):
            structure = structure_of(rename(structure, checked.row.block, checked.name))
    if not (new := [checked for checked in rows if not checked.row.block]):
        return structure
    members, top = _listed(new), use_at(structure, TOP_PLACE)
    lines = new_definitions(
        structure.model, top, {each.name: _repaired(each.life, each.row.mttr) for each in new}
    )
    whole = alone and len(new) == len(rows)
    changes = (
        [(top.span, f"series({members})")] if whole else joining(structure, TOP_PLACE, "series", members)
    )
    return structure_of(applied(structure.model, lines, *changes))


def _listed(rows: list[_Checked]) -> str:
    lines = [""]
    for row in rows:
        lines += [""] * (len(lines[-1]) > _LINE)
        lines[-1] += f"{row.copies} * " * (row.copies > 1) + f"{written(row.name)}, "
    return "\n    ".join(map(str.rstrip, lines)).removesuffix(",")
