"""The one reader behind the page, the command line and Python."""

from dataclasses import replace
from typing import Any

from relia_core.data.life_data import LifeData
from relia_core.data.reader import description
from relia_core.data.reader.cell_checks import cells_checked
from relia_core.data.reader.kinds.recognise import read_table
from relia_core.data.reader.kinds.times_between_failures import describe_gaps
from relia_core.data.reader.messages import Message, OptionName, message
from relia_core.data.reader.options import ReadOptions
from relia_core.data.reader.results import (
    Answer,
    BadRowsError,
    OpenQuestionError,
    Reading,
    ask,
    listed,
    quoted,
)
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.source import ColumnTable, File, Source
from relia_core.data.repair_data import RepairData
from relia_core.errors import ReliaError, did_you_mean
from relia_core.formatting import counted, rounded

_PREVIEW_ROWS = 20  # enough to recognise the file by
_MOST_SHEETS = 30  # named in one question or message
_TYPED_ANSWERS = ("threshold", "as_of")  # these questions take a value that no answer offers
_NUMBERS_IN_NOTES = 4  # a column with no more numbers than this may be part of a sheet of notes


def read_life_data(source: "File | ColumnTable | Source", **options: Any) -> LifeData:
    """Read life data from a file: CSV or other text, xlsx, xls or ods.

    Args:
        source: A path, bytes, an open file, text of more than one line, a pandas DataFrame or Series, a dict
            of columns, or a `Source`.
        options: Any of the fields of `ReadOptions`. They are needed only where the file leaves a doubt.

    Raises:
        OpenQuestionError: The file has more than one sensible reading. The message lists the options for each.
        BadRowsError: Some rows cannot be read. Correct them, or leave them out with `exclude`.
        ReliaError: The file cannot be read for any other reason.

    >>> read_life_data(b"hours,state\\n120,F\\n300,S")
    <LifeData, 2 units: 1 failed, 1 still running>
    >>> read_life_data(b"hours,cens\\n120,0\\n300,1\\n410,1", failed=0)
    <LifeData, 3 units: 1 failed, 2 still running>
    """
    return interpret(
        source if isinstance(source, Source) else Source.from_file(source), **options
    ).require_data()


def read_repair_data(source: "File | ColumnTable | Source", **options: Any) -> RepairData:
    """Read a repair history from a file of ages, dates, times between failures, stoppages or states.

    Args:
        source: Anything that `read_life_data` takes.
        options: Any of the fields of `ReadOptions`. `start` and `end` may be the date or age at which the
            observation of all the machines began and ended. With no end, a record stops at its last failure.

    Raises:
        ReliaError: As `read_life_data` does, for an open question, bad rows or a file that cannot be read.

    >>> read_repair_data(b"pump,age\\nP1,90\\nP1,260\\nP2,150\\nP3,", end=1000)
    <RepairData, 3 repairs of 3 machines>
    """
    loaded = source if isinstance(source, Source) else Source.from_file(source)
    return interpret(loaded, **{"treat_as": "history"} | options).require_history()


def interpret(source: Source, **options: Any) -> Reading:
    """Read a loaded file, and say how it was read or what stands in the way.

    Unlike `read_life_data`, this raises no error: a question, bad rows or a refusal is part of the result.

    Args:
        source: The loaded file.
        options: Any of the fields of `ReadOptions`.

    >>> source = Source.from_text("hours,cens\\n120,0\\n300,1\\n410,1")
    >>> answer = interpret(source).question.answers[0]
    >>> answer.label, answer.summary
    ("'0' means failed", '3 units: 1 failed, 2 still running')
    >>> print(interpret(source, **answer.options).sentence)  # doctest: +NORMALIZE_WHITESPACE
    Times are in the "hours" column. In the "cens" column, "0" means failed and "1" means still running.
    1 unit failed and 2 are censored (still running).
    """
    reading = _attempt(source, options)
    if reading.question is None:
        return reading
    question = reading.question
    tried = [(answer, _attempt(source, options | dict(answer.options))) for answer in question.answers]
    answers = tuple(_with_outcome(answer, outcome) for answer, outcome in tried if not _is_dead_end(outcome))
    if (
        tried
        and not answers
        and (question.option not in _TYPED_ANSWERS or _blames_an_option(tried[0][1], options))
    ):
        first = tried[0][1]  # no answer helps, so say what stands in the way of the likeliest
        return replace(first, choices=reading.choices)
    return replace(reading, question=replace(question, answers=answers))


def open_table(source: Source, options: ReadOptions) -> RoleTable:
    """Choose the sheet, split it into cells and find the header. No column has a role yet."""
    sheet = _sheet(source, options)
    cells, encoding = source.table(sheet, options)
    found = {
        "sheet": sheet or None,
        "encoding": encoding,
        "header": cells.header_line,
        "separator": cells.separator,
    }
    return RoleTable(cells, options, choices=found, notes=list(_sheet_note(source, sheet)))


def _blames_an_option(outcome: Reading, given: dict[str, Any]) -> bool:
    """Tell whether a refusal is about an option that the user gave, so that no typed answer would lift it."""
    parts = outcome.refusal.parts if isinstance(outcome.refusal, Message) else ()
    return any(isinstance(part, OptionName) and part.name in given for part in parts)


def _is_dead_end(outcome: Reading) -> bool:
    return outcome.refusal is not None or outcome.every_line_bad


def _with_outcome(answer: Answer, outcome: Reading) -> Answer:
    """Add what an answer gives, so that the user can see that before choosing it."""
    if outcome.data is not None:
        gaps = outcome.choices.get("treat_as") == "repairs"
        summary = describe_gaps(outcome.data) if gaps else outcome.data.summary()
        return replace(answer, counts=outcome.data.counts, summary=summary)
    if outcome.history is not None:
        history = outcome.history
        return replace(
            answer,
            summary=f"{history.summary()}, in {rounded(history.exposure, outcome.time_unit or 'time units')}",
        )
    if outcome.bad_lines:
        return replace(answer, summary=f"{counted(len(outcome.bad_lines), 'row')} to correct or leave out")
    return replace(answer, summary="one more question follows")


def _attempt(source: Source, given: dict[str, Any]) -> Reading:
    """Read the file once, stopping at the first question, bad rows or refusal."""
    reading, table = Reading(sheets=source.sheets), None
    try:
        options = ReadOptions.checked(given)
        reading = replace(reading, choices=_in_force(vars(options)))
        table = open_table(source, options)
        table.apply_edits()
        with cells_checked(table):
            data, sentence = read_table(table)
        reading = (
            replace(reading, history=data) if isinstance(data, RepairData) else replace(reading, data=data)
        )
        reading = replace(reading, sentence=sentence, notes=description.notes(table))
    except OpenQuestionError as error:
        reading = replace(reading, question=error.question)
    except BadRowsError as error:
        reading = replace(
            reading, bad_rows=error.rows, bad_lines=error.lines, every_line_bad=error.every_line
        )
    except ReliaError as error:
        reading = replace(reading, refusal=str(error))
    return reading if table is None else _with_choices(reading, table)


def _with_choices(reading: Reading, table: RoleTable) -> Reading:
    """Add the choices made so far and the first rows, which the page shows even when there are no data."""
    cells, status = table.cells, table.roles.get("status")
    columns = {role: column.name for role, column in table.roles.items()}
    rows = range(min(_PREVIEW_ROWS, cells.lines.size))
    moved = {name for name in ("start", "end") if getattr(table.options, name) is None}  # see `settle_window`
    given = {name: value for name, value in reading.choices.items() if name not in moved}
    return replace(
        reading,
        choices={**given, **_in_force(table.choices | columns)},
        columns=tuple(column.name for column in cells.columns),
        preview={int(cells.lines[row]): tuple(cells.row(row).values()) for row in rows},
        status_values=tuple(status.spellings.values()) if status and status.categories else (),
        time_unit=description.time_unit(table),
    )


def _in_force(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _sheet(source: Source, options: ReadOptions) -> str:
    """Choose the sheet that the user named, or else the one that looks most like life data."""
    sheets, wanted = source.sheets, options.sheet
    if wanted is not None:
        return _named_sheet(sheets, wanted)
    if len(sheets) <= 1:
        return "".join(sheets)
    scores = {sheet: (_score(source, sheet, options), sheet not in source.hidden) for sheet in sheets}
    best = [sheet for sheet in sheets if scores[sheet] == max(scores.values())]
    if len(best) == 1 or not scores[best[0]][0]:
        return best[0]
    raise ask(
        "sheet",
        "Which sheet holds the data?",
        [(quoted(sheet), {"sheet": sheet}) for sheet in best[:_MOST_SHEETS]],
    )


def _named_sheet(sheets: tuple[str, ...], wanted: str) -> str:
    if not sheets:
        raise ReliaError(
            message("{sheet} is {given}, but the file is not a workbook. Leave it out.", given=quoted(wanted))
        )
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known = by_number | {sheet.strip().casefold(): sheet for sheet in sheets}
    if wanted.strip().casefold() not in known:
        raise ReliaError(
            message(
                "No sheet is named {given}.{hint} Give {sheet} one of {known}.",
                given=quoted(wanted),
                hint=did_you_mean(wanted, sheets),
                known=listed(sheets, _MOST_SHEETS),
            )
        )
    return known[wanted.strip().casefold()]


def _score(source: Source, sheet: str, options: ReadOptions) -> int:
    """Rate a sheet: 0 if it has no numbers, 1 if it has a few, as notes may, and 2 if it has a table."""
    try:
        cells, _ = source.table(sheet, options)
        for role in ("time", "lower", "upper", "status"):
            if getattr(options, role) not in (None, "none"):
                cells.find(getattr(options, role), role)
    except ReliaError:
        return 0
    values = [column for column in cells.columns if column.is_numeric or column.is_dates]
    named = any(column.tags & {"time", "unit", "age", "lower", "date", "failed"} for column in values)
    return (
        2
        if named
        or any(len(column.sample) > _NUMBERS_IN_NOTES and not column.is_row_numbers for column in values)
        else 1
    )


def _sheet_note(source: Source, sheet: str) -> tuple[str, ...]:
    others = [name for name in source.sheets if name != sheet]
    return (f"Read from the sheet {quoted(sheet)}, not from {listed(others)}.",) if others else ()
