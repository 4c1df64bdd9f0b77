"""Making life data from a table in the light of what kind of data it holds."""

from copy import copy
from dataclasses import replace

from relia_core.data.cautions import Caution
from relia_core.data.life_data import LifeData
from relia_core.data.reader import description
from relia_core.data.reader.columns.assign import assign_roles
from relia_core.data.reader.kinds.accelerated import ask_if_time_is_a_stress
from relia_core.data.reader.kinds.clock_times import join_clock_times
from relia_core.data.reader.kinds.conditions import find_conditions
from relia_core.data.reader.kinds.failures_only import recognise_failures_only, survivors_notes
from relia_core.data.reader.kinds.implied_labels import add_implied_group, fill_block_labels
from relia_core.data.reader.kinds.not_life_data import recognise_measurements, recognise_other_times
from relia_core.data.reader.kinds.observation_window import settle_window
from relia_core.data.reader.kinds.readings import with_ages_as_header
from relia_core.data.reader.kinds.repair_history import (
    recognise_dated_events,
    recognise_repairs,
    recognise_spans,
    repeated_unit_notes,
)
from relia_core.data.reader.kinds.repair_trend import recognise_trend
from relia_core.data.reader.kinds.survey import Finding, TableSurvey
from relia_core.data.reader.kinds.threshold_crossings import threshold_crossings
from relia_core.data.reader.kinds.tied_at_end import as_stopped_test, recognise_tied_at_end
from relia_core.data.reader.kinds.times_between_failures import times_between_failures
from relia_core.data.reader.kinds.to_repair_data import to_repair_data
from relia_core.data.reader.kinds.wide_histories import (
    EVERY_CELL,
    ask_whose_ages,
    find_wide_history,
    stack_wide_history,
)
from relia_core.data.reader.messages import Message, OptionName, message
from relia_core.data.reader.options import COLUMN_OPTIONS, HISTORY_KINDS, NONE, REPAIR_OPTIONS
from relia_core.data.reader.results import BadRowsError, OpenQuestionError, ask
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.to_life_data import to_life_data
from relia_core.data.repair_data import RepairData
from relia_core.errors import ReliaError

_ROWS_SURVEYED = 3000  # a longer table is surveyed in full only if these first rows look like another kind
_CONVERSIONS = {"repairs": times_between_failures, "readings": threshold_crossings}
_ABOUT_THE_CELLS = ("decimal", "day_order")  # these questions come first, whatever the table holds
_ALL_FAILED = "No column gives a status, so every unit"  # the start of the note on a table with no status
_ABOUT_TIMES = ("time", "start", "layout", "count")
_ABOUT_STATUS = ("status", "failed")
_ABOUT_THE_FILE = ("sheet", "separator", "encoding", "header", "exclude", "corrections")


def read_table(table: RoleTable) -> tuple[LifeData | RepairData, str]:
    """Make life data from a table, with its conditions and cautions, and say how it was read.

    Where a table cannot be read as lives and looks like another kind of data, the `OpenQuestionError` asks what
    it holds, in place of a question or a list of bad rows that would lead to a meaningless fit.
    """
    options = table.options
    kind = options.treat_as or ("readings" if options.threshold is not None else None)
    add_implied_group(table)
    for option in REPAIR_OPTIONS:
        if kind not in HISTORY_KINDS and getattr(options, option) is not None:
            said = "{other} applies only to a repair history. Leave it out, or change {treat_as}."
            raise ReliaError(message(said, other=OptionName(option)))
    if kind == "history":
        _prepare(table, kind)
        return to_repair_data(table)
    if kind in _CONVERSIONS:
        _prepare(table, kind)
        data, rows, sentence = _CONVERSIONS[kind](table)
        return data.replace(covariates=find_conditions(table, data, rows)), sentence
    untouched = {name: copy(value) for name, value in vars(table).items()}
    try:
        return _as_lives(table)
    except ReliaError as error:
        if kind is not None or not _may_be_another_kind(table, error):
            raise
        finding = _recognise(table)
        wide = find_wide_history(table) if options.time is None and _is_about_times(error) else None
        if wide is not None and (finding is None or wide.names_machines):
            raise ask_whose_ages(table, wide, error) from None
        if finding is None and options.time is None and _is_about_times(error):
            survey = TableSurvey(table)
            finding = recognise_dated_events(survey) or recognise_spans(survey)
        if finding is None:
            raise
        about_status = isinstance(error, OpenQuestionError) and error.question.option in _ABOUT_STATUS
        if finding.settles and about_status and not (options.status or options.failed or options.running):
            vars(table).update(untouched, options=replace(options, **finding.settles))
            return read_table(table)  # with the status that the history's closing rows give
        raise _what_is_it(finding) from None


def _as_lives(table: RoleTable) -> tuple[LifeData, str]:
    _assign_roles(table)
    survey = TableSurvey(table, _ROWS_SURVEYED)
    checked = table.options.treat_as is None and table.chart is None
    if checked:
        ask_if_time_is_a_stress(survey)
    data, rows = to_life_data(table)
    if checked and (finding := _recognise(table, survey)) is not None:
        return data.replace(cautions=(finding.caution,)), description.sentence(table, data)
    if checked:
        table.notes += repeated_unit_notes(survey) + survivors_notes(survey, data)
        data = _cautioned(data, recognise_other_times(survey) or recognise_failures_only(survey, data))
    if conditions := find_conditions(table, data, rows):
        data = data.replace(covariates=conditions)
    if checked:
        data = _cautioned(data, recognise_tied_at_end(table, data, rows))
        data = _cautioned(data, recognise_trend(table, data, rows))
    elif table.options.treat_as == "stopped-test":
        data = as_stopped_test(table, data, rows)
    if data.right_censored.any():  # the survivors are now known
        table.notes[:] = [note for note in table.notes if not note.startswith(_ALL_FAILED)]
    return data, description.sentence(table, data)


def _cautioned(data: LifeData, caution: Caution | None) -> LifeData:
    return data if caution is None else data.replace(cautions=(caution, *data.cautions))


def _assign_roles(table: RoleTable) -> None:
    """Give the columns their roles. Labels are filled in even if that fails, as they show the kind of data."""
    try:
        assign_roles(table)
    finally:
        if table.chart is None:
            fill_block_labels(table)


def _recognise(table: RoleTable, first_rows: TableSurvey | None = None) -> Finding | None:
    """Recognise measurements or a repair history."""
    first_rows = first_rows or TableSurvey(table, _ROWS_SURVEYED)
    for recognise in (recognise_measurements, recognise_repairs):
        if (finding := recognise(first_rows)) is not None:
            return finding if first_rows.size == table.cells.lines.size else recognise(TableSurvey(table))
    headed = with_ages_as_header(table)
    return None if headed is None else recognise_measurements(TableSurvey(headed))


def _may_be_another_kind(table: RoleTable, error: ReliaError) -> bool:
    """Tell whether what stopped the reading could come of the kind of data, and not of a mistaken option."""
    if table.chart is not None:
        return False
    if isinstance(error, OpenQuestionError):
        return error.question.option not in (*_ABOUT_THE_CELLS, "shipped", "chart_columns")
    given = {name for name, value in vars(table.options).items() if value is not None}
    return isinstance(error, BadRowsError) or given <= {*_ABOUT_THE_CELLS, *_ABOUT_THE_FILE}


def _what_is_it(finding: Finding) -> OpenQuestionError:
    caution = finding.caution
    answers = [(o.label[0].lower() + o.label[1:], dict(o.options)) for o in caution.offers if o.asks is None]
    if any(offer.asks for offer in caution.offers):
        remedy = message(" To fit the times at which the readings reach a limit, give {threshold}.")
        return ask("threshold", Message(caution.text, remedy), answers)
    return ask("treat_as", Message(caution.text, " How should the file be read?"), answers)


def _is_about_times(error: ReliaError) -> bool:
    """Tell whether the reader could not find the times, as it cannot where many columns hold them."""
    return not isinstance(error, OpenQuestionError) or error.question.option in _ABOUT_TIMES


def _prepare(table: RoleTable, kind: str) -> None:
    """Make ready to read a repair history or readings. The roles found for plain lives serve only as hints."""
    if kind in HISTORY_KINDS:
        if kind == "history":
            join_clock_times(table)
        settle_window(table)
        stack_wide_history(table)
    for role in COLUMN_OPTIONS:
        if (wanted := getattr(table.options, role)) is not None and wanted.lower() not in (NONE, EVERY_CELL):
            table.cells.find(wanted, role)
    for option in ("on_test", "truncated_at", "count", "entry", "right_truncation"):
        if getattr(table.options, option) not in (None, NONE) and (option != "count" or kind == "readings"):
            raise ReliaError(
                message(
                    "{other} applies only to rows that are lives. Leave it out, or change {treat_as}.",
                    other=OptionName(option),
                )
            )
    if kind == "readings" and (headed := with_ages_as_header(table)) is not None:
        table.cells, table.choices["header"] = headed.cells, headed.cells.header_line
    notes = list(table.notes)
    try:
        assign_roles(table, are_lives=kind != "history")
    except BadRowsError:
        raise
    except ReliaError:
        pass
    table.notes, table.faults, table.choices["treat_as"] = notes, [], kind
    fill_block_labels(table)
