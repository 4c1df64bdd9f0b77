"""The label of each reading option's box, and the reader's messages worded with those labels."""

from collections.abc import Mapping
from typing import Any

from relia_core.data.reader.messages import Wording

LABELS = {
    "sheet": "Sheet",
    "time": "Time",
    "status": "Status",
    "count": "Count",
    "group": "Group",
    "mode": "Failure mode",
    "entry": "Left truncation (entry age)",
    "failed": "Means failed",
    "running": "Means censored (still running)",
    "left": "Means left-censored (failed earlier)",
    "lower": "Lower end",
    "upper": "Upper end",
    "failures": "Failures",
    "suspensions": "Suspensions",
    "inspected": "Number inspected",
    "start": "Start",
    "end": "End",
    "as_of": "Observed until (as of)",
    "layout": "Layout",
    "decimal": "Decimal mark",
    "day_order": "Day order",
    "separator": "Separator",
    "encoding": "Encoding",
    "header": "Header line",
    "exclude": "Lines left out",
    "treat_as": "Treat the rows as",
    "unit_id": "Machine or unit",
    "repair_times": "The times are",
    "observed_from": "Start of observation",
    "downtime": "Downtime",
    "downtime_unit": "Unit of the downtime",
    "measurement": "Measurement",
    "threshold": "Failure threshold",
    "records": "Records are in",
    "hidden_rows": "Hidden rows",
    "na_cells": "#N/A cells",
    "asterisk": "Asterisk means",
    "corrections": "Corrections",
    "right_truncation": "Right truncation",
    "truncated_at": "All right-truncated at",
    "truncation_type": "Truncation type",
    "truncation_codes": "Truncation codes",
    "on_test": "Number on test",
    "test_end": "End of the test",
    "interval": "Means interval-censored",
    "shipped": "Numbers shipped",
    "chart_columns": "Periods of returns",
    "return_ages": "Age of a return",
}


class _LabelWording(Wording):
    def name(self, option: str) -> str:
        return f"“{LABELS[option]}”"

    def values(self, options: Mapping[str, Any]) -> str:
        return " and ".join(
            f"{self.name(option)} set to {', '.join(value) if isinstance(value, tuple) else value}"
            for option, value in options.items()
        )


def with_labels(said: object) -> str:
    """Write out a message or an error, with the label of a box for each option that it mentions."""
    return _LabelWording().of(said)
