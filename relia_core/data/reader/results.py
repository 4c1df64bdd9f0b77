"""What reading a file gives: the data, how they were read, and whatever stands in the way."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from relia_core.data.life_data import LifeData
from relia_core.data.reader.messages import Message, MessagePart, OptionValues, message
from relia_core.data.repair_data import RepairData
from relia_core.errors import ReliaError
from relia_core.formatting import counted

MOST_ANSWERS = 12  # columns offered by one question; any other can still be named with its option
_ROWS_IN_A_MESSAGE = 40  # enough to show all that is wrong with most files, and about a terminal's height
NO_ROW_LEFT = "No other row holds data. Correct the file, or check that the right columns are being read."
_RANGES_IN_A_REMEDY = 200  # the remedy is there to be copied, so it is cut short only when it is very long
_LONGEST_QUOTE = 60  # characters; a longer cell would bury the message around it


@dataclass(frozen=True)
class Answer:
    """One way to settle a `Question`.

    Attributes:
        label: The answer in words.
        options: The reading options that give this answer. Add them to those that you have already given.
        counts: The number of units of each kind under this answer, as in `LifeData.counts`. It is None if the
            answer leads to another question or to bad rows.
        summary: What the answer leads to, in words.

    >>> from relia_core.data import Source, interpret
    >>> answer = interpret(Source.from_text("hours,cens\\n120,0\\n300,1\\n410,1")).question.answers[0]
    >>> answer.options, answer.summary
    ({'status': 'cens', 'failed': ('0',)}, '3 units: 1 failed, 2 still running')
    """

    label: str
    options: Mapping[str, Any]
    counts: Mapping[str, int] | None = None
    summary: str = ""


@dataclass(frozen=True)
class Question:
    """Something that a file leaves open, with the sensible answers.

    Attributes:
        option: The reading option that settles it. It also takes values that no answer offers.
        text: The question in words.
        answers: The answers on offer.

    >>> from relia_core.data import Source, interpret
    >>> question = interpret(Source.from_text("hours;state\\n1,200;F\\n3,400;S")).question
    >>> question.option, [answer.label for answer in question.answers]
    ('decimal', ['the point: 1,200 is 1200', 'the comma: 1,200 is 1.2'])
    """

    option: str
    text: str
    answers: tuple[Answer, ...]

    def message(self) -> str:
        """Write out the question, with a line for each answer and the options that give it.

        >>> print(Question("sheet", "Which sheet?", (Answer("the pumps", {"sheet": "Pumps"}),)).message())
        Which sheet?
          sheet='Pumps': the pumps
        """
        parts: list[MessagePart] = [self.text]
        for answer in self.answers:
            outcome = f" ({answer.summary})" if answer.summary else ""
            parts += ["\n  ", OptionValues(answer.options), f": {answer.label}{outcome}"]
        if self.option == "failed":
            parts.append(message("\nOr name each value with {failed}, {running}, {left} or {interval}."))
        return Message(*parts)


@dataclass(frozen=True)
class BadRow:
    """A row that cannot be read.

    Attributes:
        line: Its line in the file, or its row in a workbook, counted from 1.
        cells: Its text, by column.
        cause: What is wrong with it.
        column: The column at fault, or None if the fault is in the row as a whole.

    >>> from relia_core.data import Source, interpret
    >>> (row,) = interpret(Source.from_text("hours\\n120\\n-5\\n300")).bad_rows
    >>> row.line, row.cause
    (3, "'-5' under 'hours' is negative; a time is 0 or more")
    """

    line: int
    cells: Mapping[str, str]
    cause: str
    column: str | None = None


@dataclass(frozen=True)
class Reading:
    """The result of reading a file under one set of options.

    It has exactly one of `data`, `history`, `question`, `bad_rows` and `refusal`.

    Attributes:
        data: The life data, or None while anything stands in the way.
        sentence: How many units were found, and which column gave what.
        notes: What was assumed, and everything that was left out.
        choices: Every option in force, whether given or inferred. Passing them back gives the same data.
        sheets: The names of a workbook's sheets.
        columns: The names of the table's columns.
        preview: The first rows by their lines, with the cells in the order of `columns`.
        status_values: The distinct cells of the status column.
        time_unit: The unit of time, if the file names one.
        question: What the user must settle before the file can be read.
        bad_rows: The first thousand rows that cannot be read, each with its cause.
        bad_lines: The lines of all the rows that cannot be read.
        refusal: Why the file cannot be read, if the cause is neither a question nor bad rows.
        every_line_bad: Whether the bad lines are all the lines of data, so that they cannot be left out.
        history: The repair history, in place of `data`, if the option `treat_as` is "history".

    >>> from relia_core.data import Source, interpret
    >>> reading = interpret(Source.from_text("hours,state,colour\\n120,F,red\\n300,S,blue"))
    >>> reading.data, reading.time_unit, reading.notes
    (<LifeData, 2 units: 1 failed, 1 still running>, 'hours', ("Not used: 'colour'.",))
    """

    data: LifeData | None = None
    sentence: str = ""
    notes: tuple[str, ...] = ()
    choices: Mapping[str, Any] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    preview: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    status_values: tuple[str, ...] = ()
    time_unit: str | None = None
    question: Question | None = None
    bad_rows: tuple[BadRow, ...] = ()
    bad_lines: tuple[int, ...] = ()
    refusal: str | None = None
    every_line_bad: bool = False
    history: RepairData | None = None

    def require_data(self) -> LifeData:
        """Give the data, or raise the error that says what stands in their way."""
        if self.data is None:
            raise self._obstacle(
                "A repair history is not life data. Use read_repair_data, or `relia repairs`."
            )
        return self.data

    def require_history(self) -> RepairData:
        """Give the repair history, or raise the error that says what stands in its way."""
        if self.history is None:
            raise self._obstacle(message("The rows were read as life data. Leave out {treat_as}."))
        return self.history

    def _obstacle(self, otherwise: str) -> ReliaError:
        if self.question is not None:
            return OpenQuestionError(self.question)
        if self.bad_rows:
            return BadRowsError(self.bad_rows, self.bad_lines, self.every_line_bad)
        return ReliaError(self.refusal or otherwise)


class OpenQuestionError(ReliaError):
    """The error for a file that has more than one sensible reading.

    Args:
        question: What the file leaves open. It is kept as the attribute `question`.

    >>> from relia_core import read_life_data
    >>> try:
    ...     read_life_data(b"hours,cens\\n120,0\\n300,1")
    ... except OpenQuestionError as error:
    ...     print(error.question.text)
    'cens' holds '0', '1'. Which means that the unit failed?
    """

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.question = question

    def __str__(self) -> str:
        return self.question.message()


class BadRowsError(ReliaError):
    """The error for rows that cannot be read. No row is dropped unless the user says so.

    Args:
        rows: The first of the bad rows, each with its cause. They are kept as the attribute `rows`.
        lines: The lines of all the bad rows, kept as `lines`.
        every_line: Whether those are all the lines of data, so that they cannot be left out.

    >>> from relia_core import read_life_data
    >>> try:
    ...     read_life_data(b"hours\\n120\\n3OO\\n410")
    ... except BadRowsError as error:
    ...     print(error)
    1 row cannot be read:
      line 3: '3OO' under 'hours' is not a number
    Correct it, or leave it out with exclude='3'
    """

    def __init__(self, rows: tuple[BadRow, ...], lines: tuple[int, ...], every_line: bool = False) -> None:
        super().__init__(rows, lines, every_line)
        self.rows, self.lines, self.every_line = rows, lines, every_line

    def __str__(self) -> str:
        shown = [Message(f"\n  line {row.line}: ", row.cause) for row in self.rows[:_ROWS_IN_A_MESSAGE]]
        more = len(self.lines) - len(shown)
        them = "it" if len(self.lines) == 1 else "them"
        remedy = Message(
            f"\nCorrect {them}, or leave {them} out with ",
            OptionValues({"exclude": line_ranges(self.lines, _RANGES_IN_A_REMEDY)}),
        )
        return Message(
            f"{counted(len(self.lines), 'row')} cannot be read:",
            *shown,
            f"\n  and {more:,} more" if more > 0 else "",
            f"\n{NO_ROW_LEFT}" if self.every_line else remedy,
        )


def ask(option: str, text: str, answers: list[tuple[str, dict[str, Any]]]) -> OpenQuestionError:
    """Make the error that asks a question. Each answer is a label and the options that give it."""
    return OpenQuestionError(Question(option, text, tuple(Answer(*answer) for answer in answers)))


def line_ranges(lines: tuple[int, ...], most: int = 12) -> str:
    """Write sorted line numbers as ranges, cut short after `most` of them.

    >>> line_ranges((7, 12, 13, 14))
    '7,12-14'
    """
    runs: list[list[int]] = []
    for line in lines:
        if runs and line == runs[-1][1] + 1:
            runs[-1][1] = line
        elif len(runs) == most:
            return line_ranges(lines[: lines.index(line)], most) + ",..."
        else:
            runs.append([line, line])
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def lines_were(lines: tuple[int, ...], noun: str = "Line") -> str:
    """Begin a sentence about some sorted lines.

    >>> lines_were((7,)), lines_were((7, 12, 13))
    ('Line 7 was', 'Lines 7, 12-13 were')
    """
    ranges = line_ranges(lines).replace(",", ", ")
    if ranges.endswith("..."):
        ranges += f" ({len(lines):,} in all)"
    return f"{noun} {ranges} was" if len(lines) == 1 else f"{noun}s {ranges} were"


def quoted(text: str) -> str:
    """Quote a user's text for a message, on one line and cut short if it is long."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[: _LONGEST_QUOTE + 1])
    return f"'{text[: _LONGEST_QUOTE - 3]}...'" if len(text) > _LONGEST_QUOTE else f"'{text}'"


def in_sentence(text: str) -> str:
    """Quote a user's text for the sentence that says how a file was read."""
    return f'"{quoted(text)[1:-1]}"' if text else "a blank"


def listed(texts: list[str] | tuple[str, ...], most: int = 8) -> str:
    """Quote the first `most` of some texts, and count the rest."""
    shown = ", ".join(quoted(text) if text else "blank" for text in texts[:most])
    return shown + (f" and {len(texts) - most:,} more" if len(texts) > most else "")
