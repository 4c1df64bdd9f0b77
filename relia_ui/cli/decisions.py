"""The flags that turn a fit into decisions, and how their answers are printed."""

import argparse
from collections.abc import Callable, Mapping
from typing import Any

from relia_core import FitResult, ReliaError
from relia_core.decisions import Fleet
from relia_core.fitting.options import as_share
from relia_core.formatting import read_number
from relia_ui.fit.predictions.failures_ahead import ForecastInputs, OwnUnits
from relia_ui.fit.predictions.interference import STRESS_TITLES, StressInputs
from relia_ui.fit.predictions.outcome import DecisionInputs, DecisionOutcome, Grounds
from relia_ui.fit.predictions.replacement import ReplacementInputs
from relia_ui.fit.predictions.spares import SparesInputs, survivors
from relia_ui.fit.tables import Summary
from relia_ui.tables import cell_text

_FLAGS = {
    "forecast": ("HORIZON", "predict the failures within this further time, with prediction bounds"),
    "periods": ("N", "the number of periods in the forecast (default up to 12, of a round length)"),
    "spares": ("TIME", "find the spares that will last for this time"),
    "confidence": ("P", "the probability of not running out of spares (default 0.95)"),
    "units": ("N", "forecast, or hold spares, for this many units in place of those still running"),
    "units_age": ("AGE", "the age that those units have now (default 0)"),
    "planned_cost": (
        "COST",
        "the cost of a planned replacement; with --failure-cost, finds the cheapest age",
    ),
    "failure_cost": ("COST", "the whole cost of a failure, with the new part"),
    "load": ("MEAN", "the mean stress, for its interference with the fitted strength"),
    "load_sd": ("SD", "the standard deviation of that stress (default 0)"),
    "load_dist": ("NAME", f"its distribution: {', '.join(STRESS_TITLES)} (default normal)"),
}
_NEEDS = {
    "periods": ("forecast",),
    "confidence": ("spares",),
    "units": ("forecast", "spares"),
    "units_age": ("units",),
    "planned_cost": ("failure_cost",),
    "failure_cost": ("planned_cost",),
    "load_sd": ("load",),
    "load_dist": ("load_sd",),
}
_SOURCES = {
    "forecast": "--forecast",
    "replacement": "--planned-cost and --failure-cost",
    "spares": "--spares",
    "interference": "--load",
}


def add_decision_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("decisions")
    for name, (value, meaning) in _FLAGS.items():
        group.add_argument(_flag(name), metavar=value, help=meaning)


def decide(arguments: argparse.Namespace, grounds: Grounds) -> dict[str, DecisionOutcome]:
    """Work out each decision that the flags ask for, under its key in the JSON."""
    asked = _asked({name: text for name in _FLAGS if (text := getattr(arguments, name)) is not None})
    if arguments.units is None and (needy := sorted(asked.keys() & {"forecast", "spares"})):
        # A forecast from a fit with no survivors is an answer: none is left to fail.
        answerable = needy == ["forecast"] and isinstance(grounds.life, FitResult)
        if not answerable and survivors(grounds) is None:
            raise ReliaError(
                f"{_flag(needy[-1])} needs units in service, and these data have none. "
                "Give --units, and --units-age if they are not new."
            )
    return {name: _naming(_SOURCES[name], inputs.answer, grounds) for name, inputs in asked.items()}


def decision_reports(outcomes: Mapping[str, DecisionOutcome]) -> dict[str, Any]:
    """The decisions as entries of the JSON object."""
    return {
        name: {**one.numbers, "sentence": one.sentence, "notes": list(one.notes)}
        for name, one in outcomes.items()
    }


def decision_lines(outcomes: Mapping[str, DecisionOutcome]) -> list[str]:
    """The decisions as plain text, each after a blank line."""
    lines = []
    for one in outcomes.values():
        lines += ["", one.title, " ".join(filter(None, (one.premise, one.sentence)))]
        lines += [line for table in one.tables[:1] for line in aligned(table)]
        lines += one.notes
    return lines


def _asked(given: Mapping[str, str]) -> dict[str, DecisionInputs]:
    for name, needed in _NEEDS.items():
        if name in given and not given.keys() & set(needed):
            raise ReliaError(f"{_flag(name)} is of no use alone. Give {' or '.join(map(_flag, needed))} too.")
    values = {
        name: _naming(_flag(name), read_number, text) for name, text in given.items() if name != "load_dist"
    }
    units: OwnUnits | None = None
    if "units" in values:
        age = values.get("units_age", 0.0)
        units = (
            _naming("--units and --units-age" if age else "--units", Fleet, values["units"], age).size,
            age,
        )
    asked: dict[str, DecisionInputs] = {}
    if "forecast" in values:
        periods = values.get("periods")
        if periods is not None and periods % 1:
            raise ReliaError(f"--periods is {periods:g}. Give a whole number.")
        asked["forecast"] = ForecastInputs(
            values["forecast"], units, None if periods is None else int(periods)
        )
    if "planned_cost" in values:
        asked["replacement"] = ReplacementInputs(values["planned_cost"], values["failure_cost"])
    if "spares" in values:
        confidence = as_share(values.get("confidence", 0.95), "--confidence")
        asked["spares"] = SparesInputs(values["spares"], confidence, units)
    if "load" in values:
        family = given.get("load_dist", "normal").strip().lower()
        asked["interference"] = StressInputs(values["load"], values.get("load_sd", 0.0), family)
    return asked


def _naming(flags: str, work: Callable[..., Any], *arguments: Any) -> Any:
    """Do some work, and say which flags a refusal is about."""
    try:
        return work(*arguments)
    except ReliaError as refusal:
        raise ReliaError(f"{flags}: {refusal}") from None


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def aligned(table: Summary, most_columns: int | None = None) -> list[str]:
    rows = [list(map(cell_text, row[:most_columns])) for row in (table.columns, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "   ".join(map(str.rjust, row, widths)) for row in rows]
