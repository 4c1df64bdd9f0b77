"""Formulas, charts and links that the worked examples on fitting share."""

from collections.abc import Mapping

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting import FitResult, kaplan_meier
from relia_core.formatting import latex, number, per
from relia_core.scenes import Chart, Line, Mark, Readout, colour
from relia_core.teaching.examples.charts import function_chart
from relia_core.teaching.examples.example import PageLink
from relia_core.teaching.plot_ranges import round_up


def rate_of(label: str, result: FitResult, unit: str) -> Readout:
    return Readout(label, number(result.params["rate"]), per(unit))


def quotient(result: FitResult, symbol: str = r"\hat\lambda") -> str:
    """Write in LaTeX the estimate of an exponential rate: the number of failures over the total time on test."""
    failures, rate = result.data.counts["failures"], result.params["rate"]
    return rf"{symbol} = \frac{{{failures}}}{{{latex(failures / rate)}}} = {latex(rate)}"


def against_the_data(fits: Mapping[str, FitResult], unit: str) -> Chart:
    """Chart each fitted reliability function together with the Kaplan-Meier estimate from its data."""
    steps: list[Mark] = []
    for index, result in enumerate(fits.values()):
        seen = kaplan_meier(result.data)
        t = np.concatenate([[0], seen.time, [seen.end]])
        name, ink = ("", colour(index)) if len(fits) > 1 else ("Kaplan-Meier estimate", colour(1))
        steps.append(Line(t, np.append(1, seen.at(t[1:])), name, ink, weight=0.5, steps=True))
    end = round_up(1.05 * max(float(result.data.lower.max()) for result in fits.values()))
    return function_chart(
        "reliability", {name: result.distribution for name, result in fits.items()}, end, unit, steps
    )


def fit_link(example: str, groups: Mapping[str, LifeData], unit: str, **settings: str) -> PageLink:
    rows = [
        [f"{t:.15g}", "failed" if failed else "suspended", f"{units:.0f}", name]
        for name, data in groups.items()
        for t, failed, units in zip(data.lower, data.failed, data.count, strict=True)
    ]
    columns = 4 if len(groups) > 1 else 3
    text = "\n".join(",".join(row[:columns]) for row in [[unit, "status", "count", "group"], *rows])
    return PageLink("fit", "Open on the Fit page", ({"example": example} if example else {}) | settings, text)
