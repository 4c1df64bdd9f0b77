"""The options with which a user says how to read a file. Each is also a flag and a box on the Fit page."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any

from relia_core.data.reader.messages import Message, OptionName, message
from relia_core.errors import ReliaError, did_you_mean

NONE = "none"  # as a column: use no column for this
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", NONE: ""}
KINDS = ("lives", "repairs", "readings", "stopped-test", "history")
HISTORY_KINDS = ("history", "repairs")
REPAIR_OPTIONS = ("repair_times", "observed_from", "downtime", "downtime_unit")  # only for those kinds
DOWNTIME_UNITS = ("seconds", "minutes", "hours", "days")
NEVADA_LAYOUTS = ("nevada", "nevada-cumulative")
LAYOUTS = ("list", "counts", "inspected-once", "followed", "cumulative", "until-next", *NEVADA_LAYOUTS)
_SPELLINGS = {
    "separator": {mark: name for name, mark in SEPARATORS.items()} | {"\\t": "tab"},
    "decimal": {".": "point", ",": "comma"},
    "day_order": {"dmy": "day-first", "mdy": "month-first"},
}


def _option(meaning: str, kind: str, allowed: tuple[str, ...] = ()) -> Any:
    """Declare an option. The command line and the page build their help and their controls from this."""
    return field(default=None, metadata={"meaning": meaning, "kind": kind, "allowed": allowed})


@dataclass(frozen=True)
class ReadOptions:
    """What a user says about a file. An option that is None is left to the reader.

    Give a column by its name, by its number counted from 1, or as "none" to use no column for that
    purpose.

    Attributes:
        sheet: The workbook's sheet, by name or number.
        time: The column of failure and suspension times.
        lower: The column of the last ages at which units were seen working.
        upper: The column of the first ages at which units were seen failed.
        status: The column that says whether a unit failed or is censored (still running).
        failed: The statuses that mean failed.
        running: The statuses that mean right-censored (suspended, still running).
        left: The statuses that mean left-censored (failed before the time given).
        count: The column of the number of units in each row.
        entry: The column of left-truncation (late entry) ages.
        group: The column of groups, such as suppliers.
        mode: The column of failure modes.
        failures: A column of failure times or, beside a time column, of the numbers failed.
        suspensions: A column of suspension times or, beside a time column, of the numbers suspended.
        inspected: The column of the numbers of units inspected.
        start: The column of the dates or meter readings at which units started.
        end: The column of the dates or meter readings at which units stopped.
        as_of: The date up to which the running units have run, or a column of such dates.
        layout: "list" if every cell is a time, in which case each named column is a group. Otherwise, how the
            numbers failed were counted: "counts", "inspected-once", "followed", "cumulative" or "until-next".
            A warranty chart is "nevada", or "nevada-cumulative" if its cells are running totals.
        decimal: The decimal mark, "point" or "comma".
        day_order: Whether a date such as 01/02/2024 is "day-first" or "month-first".
        separator: What stands between cells: "comma", "semicolon", "tab", "bar", "space" or "none".
        encoding: The text encoding, such as "cp1252".
        header: The line that names the columns, or 0 if none does.
        exclude: The lines to leave out.
        corrections: New text for some cells, by line and then by column.
        right_truncation: The column of right-truncation ages: a unit is in the data only because it failed by
            that age. A blank marks a row that is not truncated.
        truncated_at: One right-truncation age for all the rows, in place of a column.
        truncation_type: The column that says whether a row is truncated on the left, on the right or not at all.
        truncation_codes: What that column's codes mean, such as "1=none,2=right,3=left".
        on_test: The number of units on test, or a column that gives it for each group. The units that the file
            does not list are right-censored at the end of the test. "none" ignores a number that the file states.
        test_end: The age at which that test ended. It is the last time on record if it is left out.
        treat_as: What the rows are, where the reader has its doubts: "lives" (one row a unit), "history" (a
            repair history, as `read_repair_data` reads it), "repairs" (fit
            the times between failures), "readings" (fit the times to reach `threshold`) or "stopped-test" (the
            units at the largest time were still running).
        unit_id: The column that says which machine or unit a repair or a reading belongs to.
        measurement: The column of readings, such as wear.
        threshold: The reading at which a unit has failed.
        records: "rows" if each row of the file is a record, or "columns" if the table is transposed.
        hidden_rows: Whether to "keep" or "omit" the rows that a workbook hides or filters out.
        na_cells: Whether a spreadsheet's #N/A is a "blank" or an "error" that makes a bad row.
        asterisk: Whether a time such as 6* is still "running" or has "failed". With "none" it marks nothing.
        interval: The statuses that mean interval-censored (failed between the two ends).
        shipped: The heading of the numbers shipped in a Nevada warranty chart.
        return_ages: When a unit that such a chart shows as returned in its k-th period of service failed:
            "interval" for between the ages k - 1 and k, which is the default, or "exact" for at age k.
        chart_columns: Whether that chart's columns are periods of the "calendar" or of "age".
        repair_times: Whether the times in a repair history are "ages" or "gaps" (times between failures).
        observed_from: The date or age at which the observation of repaired machines began, or a column of them.
            `as_of` is its end. For a repair history, `start` and `end` may stand for these two.
        downtime: The column of the lengths of the repairs, or of the dates at which the machine ran again.
        downtime_unit: The unit of those lengths, if the header does not name it.

    >>> ReadOptions(time="hours", failed=("F",)).status is None
    True
    """

    sheet: str | None = _option("the workbook's sheet, by name or number", "sheet")
    time: str | None = _option("the time of failure or suspension", "column")
    lower: str | None = _option(
        "the lower end of an interval: the last time that a unit was seen working", "column"
    )
    upper: str | None = _option(
        "the upper end of an interval: the first time that a unit was seen failed", "column"
    )
    status: str | None = _option("whether a unit failed or is censored (still running)", "column")
    failed: tuple[str, ...] | None = _option("a status that means failed", "values")
    running: tuple[str, ...] | None = _option(
        "a status that means right-censored (suspended, still running)", "values"
    )
    left: tuple[str, ...] | None = _option(
        "a status that means left-censored (failed before the time given)", "values"
    )
    count: str | None = _option("the number of units in a row", "column")
    entry: str | None = _option(
        "left truncation (late entry): the age at which a unit came under observation", "column"
    )
    group: str | None = _option("the group of a unit", "column")
    mode: str | None = _option("the failure mode", "column")
    failures: str | None = _option("failure times; beside a time column, the number failed", "column")
    suspensions: str | None = _option("suspension times; beside a time column, their number", "column")
    inspected: str | None = _option("the number of units inspected", "column")
    start: str | None = _option("the date or meter reading at which a unit started", "column")
    end: str | None = _option("the date or meter reading at which a unit stopped", "column")
    as_of: str | None = _option(
        "the date up to which the censored units have run, or a column of them; for repaired machines, also an age",
        "date",
    )
    layout: str | None = _option(
        "how the table is laid out, or how the numbers failed were counted", "word", LAYOUTS
    )
    decimal: str | None = _option("the decimal mark", "word", ("point", "comma"))
    day_order: str | None = _option(
        "whether the day or the month comes first in 01/02/2024", "word", ("day-first", "month-first")
    )
    separator: str | None = _option("the character that separates the cells", "word", tuple(SEPARATORS))
    encoding: str | None = _option("the text encoding, such as cp1252", "name")
    header: int | None = _option("the line that names the columns; 0 if none does", "line")
    exclude: tuple[int, ...] | None = _option("lines to leave out, such as 7,12-15", "lines")
    corrections: Mapping[int, Mapping[str, str]] | None = _option("new cells, by line and column", "cells")
    right_truncation: str | None = _option(
        "right truncation: the age by which a unit had to fail to be in the data", "column"
    )
    truncated_at: str | None = _option("one right-truncation age for all the rows", "age")
    truncation_type: str | None = _option("whether a row is truncated on the left or the right", "column")
    truncation_codes: str | None = _option("what the truncation types mean, such as 1=none,2=right", "codes")
    on_test: str | None = _option(
        "the number of units on test; those not listed are censored (still running)", "n"
    )
    test_end: str | None = _option("the age at which the test ended, if after the last time on record", "age")
    treat_as: str | None = _option("what kind of data the rows hold", "word", KINDS)
    unit_id: str | None = _option("the machine or unit that a repair or a reading belongs to", "column")
    measurement: str | None = _option("readings, such as wear, that drift towards a threshold", "column")
    threshold: str | None = _option("the reading at which a unit has failed", "number")
    records: str | None = _option("whether each record is a row or a column", "word", ("rows", "columns"))
    hidden_rows: str | None = _option("what to do with a workbook's hidden rows", "word", ("keep", "omit"))
    na_cells: str | None = _option("what a spreadsheet's #N/A stands for", "word", ("blank", "error"))
    asterisk: str | None = _option("what a time such as 6* means", "word", ("running", "failed", NONE))
    interval: tuple[str, ...] | None = _option(
        "a status that means interval-censored (failed between two times)", "values"
    )
    shipped: str | None = _option("the heading of the numbers shipped in a Nevada warranty chart", "name")
    return_ages: str | None = _option(
        "whether a return in a Nevada chart failed during its period or at its end",
        "word",
        ("interval", "exact"),
    )
    chart_columns: str | None = _option(
        "whether the columns of a Nevada chart are calendar periods or ages", "word", ("calendar", "age")
    )
    repair_times: str | None = _option(
        "whether a repair history holds ages or times between failures", "word", ("ages", "gaps")
    )
    observed_from: str | None = _option(
        "the date or age at which the observation of repaired machines began, or a column of them", "date"
    )
    downtime: str | None = _option("how long each repair took, or when the machine ran again", "column")
    downtime_unit: str | None = _option("the unit of the downtime", "word", DOWNTIME_UNITS)

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> ReadOptions:
        """Check options as people give them, and put each into its standard form.

        Args:
            given: The options by name. A column may be a number, a list may be one value, and `as_of` may be a date.

        >>> options = ReadOptions.checked({"time": 2, "failed": "F", "exclude": "7,12-14"})
        >>> options.time, options.failed, options.exclude
        ('2', ('F',), (7, 12, 13, 14))
        """
        known = {option.name: option.metadata for option in fields(cls)}
        for name in given.keys() - known.keys():
            hint = did_you_mean(name, known) or f" The options are {', '.join(known)}."
            raise ReliaError(f"'{name}' is not an option for reading a file.{hint}")
        return cls(
            **{name: _tidy(name, value, known[name]) for name, value in given.items() if value is not None}
        )


COLUMN_OPTIONS = tuple(option.name for option in fields(ReadOptions) if option.metadata["kind"] == "column")


def wrong_value(option: str, value: object, remedy: str) -> ReliaError:
    """Make the error for an option that was given a value which it cannot take."""
    return ReliaError(Message(OptionName(option), f" is {value!r:.40}. {remedy}"))


def _tidy(name: str, value: Any, about: Mapping[str, Any]) -> Any:
    """Check one option's value, and put it into the form that its field holds."""
    match about["kind"]:
        case "values":
            return tuple(str(one) for one in _several(value))
        case "lines":
            return tuple(line for part in _several(value) for line in _lines(str(part)))
        case "line":
            if not re.fullmatch(r"[0-9]{1,9}", str(value)):
                raise wrong_value(name, value, "Give a line number, or 0 for no header.")
            return int(value)
        case "cells":
            return _corrections(value)
        case "word":
            word = _SPELLINGS.get(name, {}).get(str(value), str(value).lower())
            if word not in about["allowed"]:
                raise wrong_value(name, value, f"Give one of {', '.join(about['allowed'])}.")
            return word
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def _several(value: Any) -> list[Any]:
    return list(value) if hasattr(value, "__iter__") and not isinstance(value, str) else [value]


def _lines(text: str) -> list[int]:
    lines: list[int] = []
    for part in text.replace(",", " ").split():
        match = re.fullmatch(r"([0-9]{1,7})(?:-([0-9]{1,7}))?", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise ReliaError(
                message("{exclude} has {part}. Give line numbers, such as 7,12-15.", part=f"{part!r:.40}")
            )
        lines += range(int(match[1]), int(match[2] or match[1]) + 1)
    return lines


def _corrections(value: Any) -> dict[int, dict[str, str]]:
    if not isinstance(value, Mapping) or not all(
        isinstance(line, Integral) and isinstance(cells, Mapping) for line, cells in value.items()
    ):
        raise ReliaError("Give corrections by line and column, such as {7: {'Hours': '120'}}.")
    return {int(line): {str(name): str(cell) for name, cell in row.items()} for line, row in value.items()}
