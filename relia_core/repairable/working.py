"""The analysis of a repair history step by step, with the user's own numbers."""

import numpy as np

from relia_core.fitting import WorkingStep
from relia_core.fitting.workings.steps import tabulate
from relia_core.formatting import latex
from relia_core.repairable.mean_cumulative import mean_cumulative_function
from relia_core.repairable.repair_fit import RepairFit


def repair_working(trend: RepairFit) -> list[WorkingStep]:
    """Write out how the mean cumulative function, the trend tests and the power law were worked out.

    Args:
        trend: The fit.

    >>> from relia_core import RepairData, fit_repairs
    >>> steps = repair_working(fit_repairs(RepairData([22, 58, 71, 156, 225], ends=300)))
    >>> steps[1].title, steps[1].table.totals["t − T/2"]
    ('Trend tests', -218.0)
    """
    return [_mean_cumulative(trend), _tests(trend), _power_law(trend), _mtbf(trend)]


def _mean_cumulative(trend: RepairFit) -> WorkingStep:
    curve = mean_cumulative_function(trend.history)
    columns = {
        "Age": curve.age,
        "Repairs d": curve.events.astype(float),
        "At risk r": curve.at_risk.astype(float),
        "MCF": curve.mcf,
    }
    return WorkingStep(
        "Mean cumulative function",
        "At each age with a repair, divide the repairs by the number of machines under observation, and add up.",
        (r"\mathrm{MCF}(t) = \sum_{t_j \le t} \frac{d_j}{r_j}",),
        tabulate(columns, ["Repairs d"]),
    )


def _tests(trend: RepairFit) -> WorkingStep:
    history = trend.history.timed
    machine = history.machine[~history.is_closing]
    t, end = history.age[~history.is_closing] - history.start[machine], (history.end - history.start)[machine]
    text = "With no trend, a repair is equally likely at any age t in its machine's record, which is T long."
    if history.start.any():
        text += " Here both are counted from the start of observation."
    if history.is_closing.any():
        text += " A repair that ends a record only sets T, so it is left out."
    with np.errstate(over="ignore"):
        sums = {"t − T/2": t - end / 2, "T²/12": end**2 / 12, "ln(T/t)": np.log(end / t)}
    table, mil = tabulate({"t": t, "T": end, **sums}, list(sums)), trend.mil_hdbk_189
    centred, squares, logs = map(latex, table.totals.values())
    return WorkingStep(
        "Trend tests",
        f"{text} The Laplace statistic U is then nearly standard normal, and the MIL-HDBK-189 statistic is "
        f"chi-square with {mil.degrees_of_freedom:,} degrees of freedom.",
        (
            rf"U = \frac{{\sum (t - T/2)}}{{\sqrt{{\sum T^2/12}}}} = \frac{{{centred}}}{{\sqrt{{{squares}}}}}"
            rf" = {latex(trend.laplace.statistic)}",
            rf"\chi^2 = 2 \sum \ln\frac{{T}}{{t}} = 2 \times {logs} = {latex(mil.statistic)}",
        ),
        table,
    )


def _power_law(trend: RepairFit) -> WorkingStep:
    history = trend.history.timed
    n, (eta, beta), rate = (
        latex(history.repairs, 9),
        map(latex, trend.params.values()),
        latex(trend.estimate("lambda")),
    )
    text = "A machine expects λ t^β = (t / η)^β repairs by age t. Maximum likelihood uses all n repairs."
    exposure = r"\sum (T^\beta - S^\beta)" if history.start.any() else r"\sum T^\beta"
    if history.start.any() or np.ptp(history.end) > 0:
        text += (
            " The records differ, so β is found numerically. The sums over T have a term for each machine."
        )
        weighted = r"\sum T^\beta \ln T"
        if history.start.any():
            text += " S is the age at which its observation began."
            weighted = r"\sum (T^\beta \ln T - S^\beta \ln S)"
        shape = [
            rf"\frac{{n}}{{\beta}} + \sum \ln t = n\,\frac{{{weighted}}}{{{exposure}}}",
            rf"\beta = {beta}",
        ]
    else:
        logs = latex(float(np.log(history.end[0] / history.age).sum()))
        shape = [rf"\beta = \frac{{n}}{{\sum \ln(T/t)}} = \frac{{{n}}}{{{logs}}} = {beta}"]
    scale = [rf"\lambda = \frac{{n}}{{{exposure}}} = {rate}", rf"\eta = \lambda^{{-1/\beta}} = {eta}"]
    return WorkingStep("Power law (Crow-AMSAA)", text, (*shape, *scale))


def _mtbf(trend: RepairFit) -> WorkingStep:
    history = trend.history.timed
    rate = r"\lambda \beta T^{\beta - 1}"
    rate = rate if history.machines == 1 else rf"\operatorname{{mean}}({rate})"
    return WorkingStep(
        "MTBF",
        "The cumulative MTBF is the operating time for each repair so far. The present (instantaneous) MTBF is one "
        "over the fitted rate of repairs at the end of the record.",
        (
            rf"\mathrm{{MTBF_{{cum}}}} = \frac{{{latex(history.exposure)}}}{{{latex(history.repairs, 9)}}}"
            rf" = {latex(trend.cumulative_mtbf)}",
            rf"\mathrm{{MTBF_{{now}}}} = \frac{{1}}{{{rate}}} = {latex(trend.present_mtbf)}",
        ),
    )
