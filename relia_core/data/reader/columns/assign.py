"""Giving each column its role: as the user says, or by its header and its cells."""

from relia_core.data.reader.bad_rows import reject_other_units, set_stray_rows_aside
from relia_core.data.reader.columns.censoring_codes import with_flags_joined
from relia_core.data.reader.columns.count import find_count, find_grouped_counts
from relia_core.data.reader.columns.date import find_as_of
from relia_core.data.reader.columns.group_columns import has_a_column_for_each_stress, stack_times
from relia_core.data.reader.columns.life_table import find_life_table, with_periods_numbered
from relia_core.data.reader.columns.nevada.chart import NevadaChart, find_chart
from relia_core.data.reader.columns.nevada.listed import find_listed_chart, sorts_shipments
from relia_core.data.reader.columns.on_test import ask_if_on_test, find_on_test
from relia_core.data.reader.columns.status import LABELS, find_status
from relia_core.data.reader.columns.survivors_row import with_survivors_as_note
from relia_core.data.reader.columns.time import find_times
from relia_core.data.reader.columns.truncation import find_truncation
from relia_core.data.reader.columns.unnamed_truncation import ask_about_truncation
from relia_core.data.reader.messages import Message, OptionName, message
from relia_core.data.reader.options import COLUMN_OPTIONS, NONE
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.grid import looks_like_number
from relia_core.data.reader.table.ranges import with_ranges_split
from relia_core.data.reader.table.vocabulary import header_words
from relia_core.errors import ReliaError

# Roles that one column may play at once. An end date is also a status when a blank means "still running", and
# one column holds the ages of both sides of truncation when another says which side each row has.
_MAY_SHARE = (LABELS, {"status", "end"}, {"entry", "right_truncation"})


def assign_roles(table: RoleTable, are_lives: bool = True) -> None:
    """Give roles to the table's columns: first those that the user named, then those that the reader finds.

    Raises `OpenQuestionError` where a column could have either of two roles. Rows such as totals would
    mislead every choice, so they are set aside, and `require_no_bad_rows` reports them later with the rest.
    If the rows are known not to be lives, the layouts that only lives can have are not looked for.
    """
    if not are_lives:
        set_stray_rows_aside(table)
        _rearrange_list(table)
        _take_given(table)
        find_times(table)
        find_status(table)
        return
    table.chart = find_listed_chart(table.cells, table.options) or find_chart(
        table.cells, table.options, table.excluded
    )
    if table.chart is not None:
        table.also_used = table.cells.columns
        _find_chart_groups(table, table.chart)
        return
    set_stray_rows_aside(table)
    _rearrange(table)
    _take_given(table)
    find_on_test(table)
    find_life_table(table)
    find_times(table)
    find_truncation(table)
    find_grouped_counts(table)
    if not table.roles.keys() & {"failures", "suspensions", "inspected"}:
        table.take_first(
            "mode", [c for c in table.available if "mode" in c.tags and c.categories and not c.is_dates]
        )
        find_status(table)
    ask_about_truncation(table)
    find_count(table)
    ask_if_on_test(table)
    groups = [c for c in table.available if "group" in c.tags and 1 < len(c.categories) < c.cells.size]
    groups += [
        c
        for c in table.available
        if "subset" in header_words(c.header) and c.categories and len(c.spellings) > 1
    ]
    table.take_first("group", [column for column in groups if "covariate" not in column.tags])
    find_as_of(table)
    reject_other_units(table)


def _find_chart_groups(table: RoleTable, chart: NevadaChart) -> None:
    """Find a column that sorts a chart's shipments into groups, such as their suppliers."""
    wanted = table.options.group
    if wanted is not None and wanted.lower() != NONE:
        if chart.is_turned:
            raise ReliaError(
                message("{group} needs a row for each shipment, but this chart has a column for each.")
            )
        table.roles["group"] = table.cells.find(wanted, "group")
        if not sorts_shipments(chart, table.roles["group"]):
            raise ReliaError(
                message(
                    "{group} differs within a shipment, so the group of its survivors is unknown. Leave it out."
                )
            )
    elif not chart.is_turned:
        groups = [
            c
            for c in table.cells.columns
            if "group" in c.tags and not c.is_numeric and sorts_shipments(chart, c)
        ]
        table.take_first("group", [c for c in groups if 1 < len(c.categories) <= c.cells.size / 2])


def _rearrange(table: RoleTable) -> None:
    """Put a list of times into one column, split ranges such as 100-200 in two, and join flags of censoring."""
    table.as_written = table.cells = with_survivors_as_note(table.cells)
    if table.options.layout == "list" or _is_list(table) or has_a_column_for_each_stress(table):
        stack_times(table)
    table.cells = with_periods_numbered(table.cells)
    table.cells = with_flags_joined(with_ranges_split(table.cells, table.options), table.options)


def _rearrange_list(table: RoleTable) -> None:
    table.as_written = table.cells
    if table.options.layout == "list" or _is_list(table):
        stack_times(table)


def _is_list(table: RoleTable) -> bool:
    """Tell whether the file is a single line of numbers, with no header.

    A line of one or two numbers with a 1 after the first, such as "120, 1", is more likely a time and a status.
    """
    cells = table.cells
    if (
        cells.header_line
        or cells.lines.size > 1
        or any(getattr(table.options, role) for role in COLUMN_OPTIONS)
    ):
        return False
    texts = list(cells.row(0).values())
    numbers = sum(map(looks_like_number, texts))
    return len(texts) > 1 and numbers > len(texts) / 2 and (numbers > 2 or "1" not in texts[1:])


def _take_given(table: RoleTable) -> None:
    """Give roles to the columns that the user named, and refuse names that contradict each other."""
    for role in COLUMN_OPTIONS:
        wanted = getattr(table.options, role)
        if wanted is not None and wanted.lower() != NONE:
            column = table.cells.find(wanted, role)
            for other, taken in table.roles.items():
                if taken is column and not any({role, other} <= roles for roles in _MAY_SHARE):
                    raise ReliaError(
                        Message(
                            OptionName(other), " and ", OptionName(role), " name the same column. Change one."
                        )
                    )
            table.roles[role] = column
    ways = [way for way in ({"time"}, {"lower", "upper"}, {"start", "end"}) if way & table.roles.keys()]
    if len(ways) > 1:
        raise ReliaError(
            message("Give the times in one way: {time}, or {lower} and {upper}, or {start} and {end}.")
        )
    if "status" in table.roles and table.roles.keys() & {"failures", "suspensions"}:
        raise ReliaError(
            message("{failures} and {suspensions} already tell each unit's state. Leave out {status}.")
        )
