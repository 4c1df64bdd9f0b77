"""Python that reproduces an analysis. A user's text enters it only through `repr`."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from relia_core.fitting import Remedy
from relia_core.lifetimes import Family
from relia_ui.fit.analysis import Analysis, FitOptions
from relia_ui.fit.tables import Asked, key_numbers

LONGEST_TEXT = 20_000  # characters of data that are written into the code itself
_WIDTH = 72
_SHOW = """

def show(quantity, **place):
    found = result.bounds(quantity, **place, **confidence)
    print(quantity, place or '', found.estimate, 'bounds', found.lower, found.upper)

"""


def reading_file(name: str, options: Mapping[str, Any]) -> list[str]:
    """Each of these gives the lines that make `data`."""
    return _reading(repr(name), options)


def _reading(source: str, options: Mapping[str, Any]) -> list[str]:
    reader = "read_life_data"
    if options.get("treat_as") == "history":
        reader, options = (
            "read_repair_data",
            {name: value for name, value in options.items() if name != "treat_as"},
        )
    return [f"from relia_core import {reader}", f"data = {call(reader, source, **options)}"]


def reading_unsaved(options: Mapping[str, Any]) -> list[str]:
    return ["# First save the data under the name below.", *reading_file("data.txt", options)]


def reading_text(text: str, options: Mapping[str, Any]) -> list[str]:
    if len(text) > LONGEST_TEXT:
        return reading_unsaved(options)
    lines = re.findall(
        rf"(?s).{{1,{_WIDTH}}}(?:(?<=\n)|\Z)|.{{{_WIDTH}}}", text
    )  # whole rows, where they fit
    pieces = [f"    {line!r}" for line in lines]
    return [
        "from relia_core.data import Source",
        "\n".join(["source = Source.from_text(", *pieces, ")"]),
        *_reading("source", options),
    ]


def simulating(truth: Family, options: Mapping[str, Any]) -> list[str]:
    return [
        f"from relia_core import {type(truth).__name__}",
        "from relia_core.fitting import simulate_life_data",
        f"data = {call('simulate_life_data', repr(truth), **options)}",
    ]


def choosing_group(label: str) -> list[str]:
    return [
        "from relia_core.fitting.labels import rows_by_label",
        f"data = data.select(rows_by_label(data.group, data.count > 0, 'group')[{label!r}])",
    ]


def amending(remedy: Remedy) -> list[str]:
    rows = [] if remedy.rows is None else remedy.rows.tolist()
    made = call("Remedy", repr(remedy.label), repr(remedy.distribution), rows=rows, action=remedy.action)
    return ["from relia_core.fitting import Remedy", f"data = {made}.applied_to(data)"]


def snippet(
    analysis: Analysis, loading: Sequence[str], asked: Sequence[Asked] = (), more: Sequence[str] = ()
) -> str:
    """`asked` is printed after the key numbers. `more` are further lines, which may use `data` and `result`."""
    options = analysis.options
    lines = ["from relia_core import fit", *loading, "", f"result = {_fitting('fit', options)}"]
    lines += ["print(data.summary())", "print(result)", "print('log-likelihood', result.log_likelihood)", ""]
    lines.append(f"confidence = {call('dict', level=options.level, sides=options.sides, kind=analysis.kind)}")
    lines += showing(analysis, [*key_numbers(analysis), *asked])
    for fitter, labels in (("fit_groups", analysis.group_labels), ("fit_modes", analysis.mode_labels)):
        if len(labels) > 1:
            lines += [f"from relia_core.fitting import {fitter}", f"print({_fitting(fitter, options)}.fits)"]
    return imports_first([*lines, *more])


def showing(analysis: Analysis, asked: Sequence[Asked]) -> list[str]:
    """The lines that print each quantity of `result` with its bounds, at the `confidence` defined before them."""
    lines = [_SHOW]
    for one in dict.fromkeys(asked):
        if analysis.estimate(one.quantity, one.at, one.age).bounds:
            place = {name: value for name, value in (("at", one.at), ("age", one.age)) if value is not None}
            lines.append(call("show", repr(one.quantity), **place))
    return lines


def imports_first(lines: Sequence[str]) -> str:
    """Join lines into a script, with their imports, one name to a line, gathered at the top."""
    names: dict[str, set[str]] = {}
    for line in lines:
        if line.startswith("from "):
            module, _, name = line.partition(" import ")
            names.setdefault(module, set()).add(name)
    imports = [f"{module} import {', '.join(sorted(names[module]))}" for module in sorted(names)]
    return "\n".join([*imports, "", *(line for line in lines if not line.startswith("from ")), ""])


def _fitting(fitter: str, options: FitOptions) -> str:
    keywords: dict[str, Any] = {"method": options.method} | (
        {"fixed": dict(options.fixed)} if options.fixed else {}
    )
    if options.method != "mle":
        keywords |= {"positions": options.positions, "ties": options.ties}
    return call(fitter, "data", repr(options.dist), **keywords)


def call(function: str, /, *arguments: str, **keywords: Any) -> str:
    return (
        f"{function}({', '.join([*arguments, *(f'{name}={value!r}' for name, value in keywords.items())])})"
    )
