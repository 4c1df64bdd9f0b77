"""`relia repairs`: the trend in a repair history, its power law and the repairs to expect."""

import argparse
import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from relia_core import ReliaError
from relia_core.data import Reading
from relia_core.data.reader.options import REPAIR_OPTIONS
from relia_core.fitting import Bounds
from relia_core.fitting.options import as_share
from relia_ui.cli.cautions import caution_lines, caution_reports
from relia_ui.cli.decisions import aligned
from relia_ui.cli.json_output import json_text
from relia_ui.cli.reading import add_reading_arguments, read_file, reading_notes, reading_report
from relia_ui.cli.report import add_report_arguments, origin_of, write_report
from relia_ui.fit.analysis import PLAIN_UNIT
from relia_ui.fit.repairs import tables
from relia_ui.fit.repairs.report import repairs_report
from relia_ui.fit.repairs.study import RepairStudy, usual_horizon

_READING = (
    *(
        "sheet",
        "time",
        "status",
        "failed",
        "running",
        "count",
        "unit_id",
        "start",
        "end",
        "as_of",
        *REPAIR_OPTIONS,
    ),
    *("layout", "decimal", "day_order", "separator", "encoding", "header", "exclude", "records"),
    *("hidden_rows", "na_cells", "asterisk"),
)
_MOST_COLUMNS = 4  # that fit across a terminal
_QUANTITIES = ("beta", "eta", "lambda", "present_mtbf", "cumulative_mtbf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", help="ages, dates, times between failures, stoppages or states; - for standard input"
    )
    parser.add_argument("--level", type=float, default=0.9, help="the confidence level (default 0.9)")
    parser.add_argument(
        "--forecast",
        type=float,
        metavar="HORIZON",
        help="how much longer each machine runs, for the repairs to expect",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with all digits")
    add_report_arguments(parser)
    add_reading_arguments(parser, _READING)
    parser.epilog = "--start and --end also take the date or age at which all observation began or ended."
    parser.set_defaults(treat_as="history")


def run(arguments: argparse.Namespace) -> None:
    level = as_share(arguments.level, "--level")
    horizon = getattr(arguments, "forecast", None)
    if horizon is not None and not 0 < horizon < math.inf:
        raise ReliaError(f"--forecast is {horizon:g}. Give a further operating time above 0.")
    source, reading = read_file(arguments)
    history = reading.require_history()
    study = RepairStudy(
        history,
        reading.time_unit or PLAIN_UNIT,
        level,
        horizon or usual_horizon(history),
        is_chosen=bool(horizon),
    )
    if arguments.report:
        write_report(
            arguments.report, repairs_report(study, origin_of(arguments, source, reading)), arguments.file
        )
    print(json_text(_described(study, reading)) if arguments.json else "\n".join(_plain(study, reading)))


def _described(study: RepairStudy, reading: Reading) -> dict[str, Any]:
    history, tests, curve, uptime = study.history, study.tests, study.curve, study.availability
    lower, upper = curve.bounds(study.level)
    columns = {**vars(curve), "lower": lower, "upper": upper}
    return {
        "verdict": {"pattern": study.verdict.pattern, "sentence": study.verdict.sentence},
        "cautions": caution_reports(study.cautions, reading),
        "reading": reading_report(reading),
        "machines": history.machines,
        "repairs": history.repairs,
        "exposure": history.exposure,
        "level": study.level,
        "tests": {
            name: asdict(test) if (test := getattr(tests, name)) and tests.tested else None
            for name in ("laplace", "mil_hdbk_189", "lewis_robinson", "robust", "rank")
        },
        "power_law": {"refusal": study.refusal} if study.refusal else _power_law(study),
        "forecast": None if study.refusal else asdict(study.forecast()) | {"sentence": study.outlook},
        "mttr": uptime and _bounds(uptime.mttr),
        "availability": uptime and _bounds(uptime.availability),
        "mcf": {name: np.asarray(column).tolist() for name, column in columns.items() if name != "machines"},
    }


def _power_law(study: RepairStudy) -> dict[str, Any]:
    trend = study.fit
    return {
        "params": trend.params,
        "log_likelihood": trend.log_likelihood,
        "unbiased_beta": trend.unbiased_beta,
        **{quantity: _bounds(study.bounds(quantity)) for quantity in _QUANTITIES},
        "cramer_von_mises": trend.goodness_of_fit and asdict(trend.goodness_of_fit),
    }


def _bounds(found: Bounds) -> dict[str, Any]:
    return {"estimate": found.estimate, "lower": found.lower, "upper": found.upper, "kind": found.kind}


def _plain(study: RepairStudy, reading: Reading) -> Iterator[str]:
    yield from (study.verdict.sentence, "")
    for caution in caution_lines(caution_reports(study.cautions, reading)):
        yield from (caution, "")
    yield from (reading.sentence, *reading_notes(reading))
    for summary in (tables.estimates(study), tables.tests(study)):
        if summary.rows:
            yield from ("", *aligned(summary, _MOST_COLUMNS))
    yield from (
        "",
        *filter(None, [tables.goodness(study), study.uptime, "" if study.refusal else study.outlook]),
    )
