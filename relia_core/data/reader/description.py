"""Saying how a file was read."""

import numpy as np

from relia_core.data.life_data import LifeData
from relia_core.data.reader.columns.group_columns import describe_groups
from relia_core.data.reader.columns.life_table import counts_survivors
from relia_core.data.reader.columns.status_words import LONGEST_CODE, STATE_OPTIONS, STATE_WORDS, word_meaning
from relia_core.data.reader.results import in_sentence, lines_were, listed, quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.column import cell_key
from relia_core.data.reader.table.vocabulary import unit_of
from relia_core.formatting import counted, number, word_list

_ROLES = {
    "count": "counts",
    "inspected": "numbers inspected",
    "entry": "left-truncation (late entry) ages",
    "right_truncation": "right-truncation ages",
    "truncation_type": "truncation types",
    "group": "groups",
    "mode": "failure modes",
}
_MOST_VALUES = 4  # statuses named for each meaning; a column of failure modes may have dozens

NOT_USED = "Not used:"  # starts the note that lists the columns with no role


def sentence(table: RoleTable, data: LifeData) -> str:
    """Say in whole sentences which column gave what, and how many units there are of each kind."""
    names = {role: in_sentence(column.name) for role, column in table.roles.items()}
    said = [_times(table, names), _status(table, names), _other_columns(table, names)]
    if data.right_truncation is not None and "right_truncation" not in names:
        said.append(f"The data are right-truncated at {number(data.right_truncation.min(), 15)}.")
    if table.chart is not None:  # its returns are censored by period, but nobody inspected them
        data = data.replace(lower=np.where(data.right_censored, data.lower, data.upper))
    return " ".join(filter(None, [*said, *table.remarks, units_sentence(data)]))


def units_sentence(data: LifeData) -> str:
    """Say how many units there are of each kind.

    >>> units_sentence(LifeData.from_times([10, 20], [30]))
    '2 units failed and 1 is censored (still running).'
    """
    kinds = {
        "failures": "failed",
        "left_censored": "failed before the first inspection (left-censored)",
        "interval": "failed between inspections (interval-censored)",
        "right_censored": "{} censored (still running)",
    }
    counts = data.counts
    parts: list[str] = []
    for kind, words in kinds.items():
        if units := counts[kind]:
            how_many = f"{units:,}" if parts else counted(units, "unit")
            parts.append(f"{how_many} {words.format('is' if units == 1 else 'are')}")
    return f"{word_list(parts)}."


def _times(table: RoleTable, names: dict[str, str]) -> str:
    if table.choices.get("layout") == "list":
        if "group" not in names:
            return "Every cell is a time."
        return f"Every cell is a time, and {describe_groups(table.roles['group'])}."
    if "time" in names and not table.roles["time"].header:
        return f"Times are in {table.roles['time'].name}."
    if "time" in names:
        return f"Times are in the {names['time']} column."
    if "lower" in names:
        return f"Each time lies between {names['lower']} and {names['upper']}."
    if "start" in names:
        until = names.get("as_of", table.options.as_of)
        otherwise = f", or to {until} for a unit that is still running" if until else ""
        return f"Each life is the {table.time_unit or 'time'} from {names['start']} to {names['end']}{otherwise}."
    return ""


def _status(table: RoleTable, names: dict[str, str]) -> str:
    """Say what the statuses mean, unless they are words such as "failed" that speak for themselves."""
    if "status" not in names:
        return ""
    given = {option: values for option in STATE_OPTIONS if (values := table.choices.get(option))}
    if not given:  # the status is a date, which a note explains
        return ""
    if all(
        len(value) > LONGEST_CODE and word_meaning(cell_key(value)) == STATE_OPTIONS[option]
        for option, values in given.items()
        for value in values
    ):
        plain = "status" in table.roles["status"].tags
        return "" if plain else f"The {names['status']} column gives the status."
    parts = []
    for option, values in given.items():
        more = [f"{len(values) - _MOST_VALUES:,} more"] if len(values) > _MOST_VALUES else []
        named = word_list([*map(in_sentence, values[:_MOST_VALUES]), *more], "or")
        parts.append(f"{named} means {STATE_WORDS[STATE_OPTIONS[option]]}")
    return f"In the {names['status']} column, {word_list(parts)}."


def _other_columns(table: RoleTable, names: dict[str, str]) -> str:
    if names.keys() & {"time", "lower"}:
        contents = {"failures": "numbers failed", "suspensions": "numbers suspended"} | _ROLES
    else:
        contents = {"failures": "failure times", "suspensions": "suspension times"} | _ROLES
    if counts_survivors(table):
        contents["inspected"] = "numbers still working"
    if table.choices.get("layout") == "list":
        del contents["group"]
    held = [(words, names[role]) for role, words in contents.items() if role in names]
    if not held:
        return ""
    parts = [
        f"{held[0][0].capitalize()} are in {held[0][1]}",
        *(f"{words} in {name}" for words, name in held[1:]),
    ]
    return f"{word_list(parts)}."


def notes(table: RoleTable) -> tuple[str, ...]:
    """List what was assumed, and everything that was left out."""
    said = list(table.notes)
    if table.choices.get("decimal") == "comma":
        said.append("The comma is the decimal mark.")
    if order := table.choices.get("day_order"):
        said.append(f"Dates are read with the {order.replace('-', ' ')}.")
    encoding = table.choices.get("encoding")
    if encoding and not encoding.startswith("utf") and table.options.encoding is None:
        said.append(f"The text is not Unicode and was read as {encoding}.")
    if not table.cells.header_line and table.chart is None:
        said.append("The file has no header line.")
    elif (time := table.roles.get("time")) and not any(column.tags for column in table.cells.columns):
        said.append(f"Line {table.cells.header_line}, with {quoted(time.name)}, was taken as the header.")
    if skipped := table.cells.skipped:
        said.append(f"{lines_were(skipped)} taken as a title.")
    if table.cells.footers:
        said.append(f"{lines_were(tuple(table.cells.footers))} taken as a note below the data.")
    if table.excluded:
        said.append(f"{lines_were(table.excluded)} left out, as you asked.")
    if table.options.corrections:
        said.append(f"{lines_were(tuple(sorted(table.options.corrections)))} corrected.")
    if table.unused and table.choices.get("layout") != "list":
        said.append(f"{NOT_USED} {listed([column.name for column in table.unused], 20)}.")
    return tuple(said)


def time_unit(table: RoleTable) -> str | None:
    """Give the unit of time that the cells or the headers name, if they name one."""
    names = (
        table.roles[role].header for role in ("time", "lower", "upper", "failures") if role in table.roles
    )
    return table.time_unit or next(filter(None, map(unit_of, names)), None)
