"""The working behind a fit, with the user's own numbers, as a student would hand it in."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.fitting.existence import has_chi_square
from relia_core.fitting.likelihood import Likelihood
from relia_core.fitting.positions import plotting_positions
from relia_core.fitting.regression import Line
from relia_core.fitting.result import FitResult
from relia_core.fitting.sample import NO_ROWS, Sample
from relia_core.fitting.standard import EXTREME_VALUE
from relia_core.fitting.weibull import log_exposure
from relia_core.formatting import counted, latex, number

MOST_ROWS = 200  # of a table; its totals cover every row
_SYMBOLS = {"eta": r"\eta", "beta": r"\beta", "rate": r"\lambda", "mu": r"\mu", "sigma": r"\sigma"}
_SYMBOLS |= {"shape": "k", "scale": r"\theta", "location": "t_0"}
_POSITIONS = {
    "exact": r"F = \text{the median of Beta}(i,\ n - i + 1)",
    "benard": r"F = \frac{i - 0.3}{n + 0.4}",
    "hazen": r"F = \frac{i - 0.5}{n}",
    "mean": r"F = \frac{i}{n + 1}",
    "kaplan_meier": r"F = 1 - \prod \left(1 - \frac{1}{\text{units at risk}}\right)",
}
_FROM_LINE = {
    "weibull": r"\eta = e^{a},\quad \beta = 1/b",
    "exponential": r"t_0 = a,\quad \lambda = 1/b",
}
_RELIABILITY = {
    "weibull": r"R(t) = e^{-(t/\eta)^\beta}",
    "exponential": r"R(t) = e^{-\lambda t}",
    "lognormal": r"R(t) = 1 - \Phi\left(\frac{\ln t - \mu}{\sigma}\right)",
    "normal": r"R(t) = 1 - \Phi\left(\frac{t - \mu}{\sigma}\right)",
    "loglogistic": r"R(t) = \frac{1}{1 + e^{(\ln t - \mu)/\sigma}}",
    "gamma": r"R(t) = \frac{\Gamma(k,\ t/\theta)}{\Gamma(k)}",
}


@dataclass(frozen=True, eq=False)
class Table:
    columns: Mapping[str, Array]  # by heading; the first rows only, if `omitted`
    totals: Mapping[str, float]  # under some of the same headings
    omitted: int = 0


@dataclass(frozen=True, eq=False)
class Step:
    title: str
    text: str
    formulas: tuple[str, ...] = ()  # LaTeX, without dollar signs
    table: Table | None = None


def working(result: FitResult) -> tuple[Step, ...]:
    """The steps from the data to the parameters."""
    with np.errstate(all="ignore"):
        steps = list(_regression(result, result.line) if result.line else _likelihood(result))
    values = r",\quad ".join(f"{_SYMBOLS[name]} = {latex(value)}" for name, value in result.params.items())
    fixed = f" Fixed beforehand: {', '.join(result.fixed)}." if result.fixed else ""
    return (
        *steps,
        Step("Result", f"The log-likelihood is {number(result.log_likelihood)}.{fixed}", (values,)),
    )


def _table(columns: dict[str, Array], summed: list[str], weight: Array | float = 1.0) -> Table:
    rows = len(next(iter(columns.values())))
    totals = {heading: float((columns[heading] * weight).sum()) for heading in summed}
    return Table(
        {heading: column[:MOST_ROWS] for heading, column in columns.items()}, totals, max(rows - MOST_ROWS, 0)
    )


def _regression(result: FitResult, line: Line) -> Iterator[Step]:
    points, paper = plotting_positions(result.data, result.positions, result.ties), result.paper
    used = points.unreliability < 1
    columns = {"t": points.time[used]}
    if points.rank is None:
        yield Step("Plotting positions", "With intervals in the data, F comes from Turnbull's estimate.")
    else:
        columns["rank i"] = points.rank[used]
        text = f"Rank the failures among n = {result.data.units:,} units, and use {points.basis}."
        formulas = [_POSITIONS[result.positions]]
        if result.problem.sample.entered.time.size:
            text += (
                " A unit is at risk only after its entry, and n grows to include those that never entered."
            )
        if result.problem.sample.running.time.size and result.positions != "kaplan_meier":
            text += " Suspensions get no point, but raise the ranks of later failures (Johnson's method)."
            formulas.append(
                r"i = i_{\text{before}} + \frac{n + 1 - i_{\text{before}}}{1 + \text{units at risk}}"
            )
        yield Step("Plotting positions", text, tuple(formulas))
    x, y = line.x, line.y
    sums = {"x": x, "y": y, "x²": x * x, "y²": y * y, "xy": x * y}
    weights = {} if (line.weight == 1).all() else {"weight": line.weight}
    table = _table({**columns, "F": points.unreliability[used], **weights, **sums}, list(sums), line.weight)
    text = f"On {paper.title} the fit is a straight line, with x = {paper.x_label} and y = {paper.y_label}."
    if "location" in result.estimated and paper.log_time:
        text += " The guaranteed life t₀ is the one that makes the points straightest."
    yield Step("Table of sums", text, table=table)
    direction = "horizontal" if result.method == "rrx" else "vertical"
    text = f"Find the line x = a + b y whose squared {direction} distances from the points are least."
    mapping = _FROM_LINE.get(result.model.family.name, r"\mu = a,\quad \sigma = b")
    yield Step("Least squares", text, (*_least_squares(result, line, table.totals), mapping))


def _least_squares(result: FitResult, line: Line, totals: Mapping[str, float]) -> Iterator[str]:
    held, a, b = result.problem.held, latex(line.intercept), latex(line.slope)
    known_a, known_b = held.mu is not None, held.spread is not None
    if result.model.spread is None:
        known_a, known_b = held.location is not None or not line.intercept, held.mu is not None
    n = latex(line.weight.sum(), 16)
    x, y, xx, yy, xy = (f"({latex(total, 8)})" if total < 0 else latex(total, 8) for total in totals.values())
    if not known_b:
        if known_a:
            dx = line.x - line.intercept
            values = [latex(float((v * line.weight).sum()), 8) for v in (dx * dx, dx * line.y, line.y**2)]
            symbols = [r"\sum (x - a)^2", r"\sum (x - a)\,y", r"\sum y^2"]
        else:
            values = [f"{xx} - {x}^2/{n}", rf"{xy} - {x} \cdot {y}/{n}", f"{yy} - {y}^2/{n}"]
            symbols = [r"\sum x^2 - (\sum x)^2/m", r"\sum xy - \sum x \sum y/m", r"\sum y^2 - (\sum y)^2/m"]
            yield rf"m = {n} \text{{ points}}"
        top = int(result.method == "rrx")
        b = rf"\frac{{{symbols[top]}}}{{{symbols[top + 1]}}} = \frac{{{values[top]}}}{{{values[top + 1]}}} = {b}"
    yield f"b = {b}" + r" \text{ (fixed)}" * known_b
    yield (
        rf"a = {a} \text{{ (fixed)}}"
        if known_a
        else rf"a = \bar x - b\,\bar y = \frac{{{x} - {latex(line.slope)} \cdot {y}}}{{{n}}} = {a}"
    )


def _likelihood(result: FitResult) -> Iterator[Step]:
    model, point, held = result.model, result.point, result.problem.held
    sample = result.problem.sample.since(point.location) if model.logarithmic else result.problem.sample
    yield _terms(result, sample)
    if point.location or model.shifted:
        how = "It is where the likelihood, with the other parameters refitted, has its peak."
        if result.problem.starts_at_first_failure:
            how = "The likelihood rises with it all the way to the first failure."
        text = f"{how if held.location is None else 'It is fixed.'} From here on, t is the time beyond it."
        yield Step("Guaranteed life", text, (f"t_0 = {latex(point.location)}",))
    if has_chi_square(model, sample, held._replace(location=0.0)):
        yield _time_on_test(result, sample)
    elif held.mu is not None and held.spread is not None:
        return
    elif (
        model.standard is EXTREME_VALUE
        and sample.is_exact
        and not sample.entered.time.size
        and held.mu is None
    ):
        yield _weibull_equation(result, sample)
    elif (
        model.mu.name == "mu"
        and model.name != "loglogistic"
        and sample.size == sample.failed.time.size
        and not result.fixed
    ):
        yield _mean_and_deviation(result, sample)
    else:
        free = [_SYMBOLS[name] for name in result.estimated if name != "location"]
        equations = r",\quad ".join(rf"\frac{{\partial \ln L}}{{\partial {symbol}}} = 0" for symbol in free)
        yield Step(
            "Likelihood equations", "They have no closed form here, and are solved numerically.", (equations,)
        )


def _terms(result: FitResult, sample: Sample) -> Step:
    """The log-likelihood, with what each kind of row adds to it at the estimate."""
    kinds = (
        (r"\sum_{\text{failed}} \ln f(t)", Sample(sample.failed)),
        (r"\sum_{\text{running}} \ln R(t)", Sample(NO_ROWS, running=sample.running)),
        (r"\sum_{\text{found failed}} \ln F(t)", Sample(NO_ROWS, found=sample.found)),
        (
            r"\sum_{\text{intervals}} \ln [R(t_1) - R(t_2)]",
            Sample(NO_ROWS, opened=sample.opened, closed=sample.closed),
        ),
        (r"\sum_{\text{entered late}} \ln \frac{1}{R(t)}", Sample(NO_ROWS, entered=sample.entered)),
    )
    present = {term: part for term, part in kinds if part.size}
    formulas = [_RELIABILITY[result.model.family.name], r"\ln L = " + (" + ".join(present) or "0")]
    if result.has_estimate and len(present) > 1:
        parts = (Likelihood(result.model, part).value(*result.point[:2]) for part in present.values())
        added = " + ".join(f"({latex(float(value))})" for value in parts)
        formulas.append(rf"\text{{at the estimate, }} \ln L = {added} = {latex(result.log_likelihood)}")
    return Step(
        "Likelihood",
        f"Each unit adds the log of the chance of what was seen. {result.data.summary()}.",
        tuple(formulas),
    )


def _time_on_test(result: FitResult, sample: Sample) -> Step:
    beta, r = 1 / result.point.spread, latex(sample.failures, 16)
    total = latex(float(np.exp(log_exposure(sample, beta))), 8)
    text = f"Set the slope of ln L to 0. With r = {counted(sample.failures, 'failure')}, sum over every unit, failed or not"
    text += ", taking off the part before its entry." if sample.entered.time.size else "."
    if result.model.spread is None:
        rate = latex(result.params["rate"])
        formulas = (
            r"\ln L = r \ln \lambda - \lambda \sum t",
            rf"\lambda = \frac{{r}}{{\sum t}} = \frac{{{r}}}{{{total}}} = {rate}",
        )
        return Step("Likelihood equation", text, formulas)
    return Step("Likelihood equation", text, (_eta(result, total, r),))


def _eta(result: FitResult, total: str, r: str) -> str:
    eta, beta = latex(result.params["eta"]), latex(result.params["beta"])
    return rf"\eta = \left(\frac{{\sum t^\beta}}{{r}}\right)^{{1/\beta}} = \left(\frac{{{total}}}{{{r}}}\right)^{{1/{beta}}} = {eta}"


def _weibull_equation(result: FitResult, sample: Sample) -> Step:
    beta, r = result.params["beta"], latex(sample.failures, 16)
    time, units = (np.concatenate(pair) for pair in zip(sample.failed, sample.running, strict=True))
    failed = np.append(sample.failed.weight, np.zeros(sample.running.time.size))
    time, units, failed = (column[np.argsort(time, kind="stable")] for column in (time, units, failed))
    text = f"Setting both slopes of ln L to 0 leaves one equation in β, solved by iteration. Here r = {sample.failures:,.0f}."
    unit = 1.0
    if abs(beta * math.log(time[-1])) > 600:  # t^beta would leave the range of numbers
        unit = float(time[-1])
        text += f" Times are in units of {number(unit)}."
    log_time, power = np.log(time / unit), units * (time / unit) ** beta
    sums = {"failed × ln t": failed * log_time, "units × t^β": power, "units × t^β ln t": power * log_time}
    table = _table({"t": time / unit, "units": units, "failed": failed, **sums}, ["units", "failed", *sums])
    logs, total, moment = (latex(table.totals[heading], 8) for heading in sums)
    formulas = (
        r"\frac{\sum t^\beta \ln t}{\sum t^\beta} - \frac{1}{\beta} - \frac{1}{r} \sum_{\text{failed}} \ln t = 0",
        rf"\frac{{{moment}}}{{{total}}} - \frac{{1}}{{{latex(beta)}}} - \frac{{{logs}}}{{{r}}} = 0",
        _eta(result, total if unit == 1 else rf"{total} \cdot {latex(unit)}^\beta", r),
    )
    return Step("Likelihood equation", text, formulas, table)


def _mean_and_deviation(result: FitResult, sample: Sample) -> Step:
    (time, units), (mu, sigma, _) = sample.failed, result.point
    y, n = result.model.y(time), latex(sample.failures, 16)
    sums = {"units × y": units * y, "units × (y − μ)²": units * (y - mu) ** 2}
    table = _table({"t": time, "units": units, **sums}, ["units", *sums])
    total, squares = (latex(table.totals[heading], 8) for heading in sums)
    formulas = (
        rf"\mu = \frac{{\sum y}}{{n}} = \frac{{{total}}}{{{n}}} = {latex(mu)}",
        rf"\sigma = \sqrt{{\frac{{\sum (y - \mu)^2}}{{n}}}} = \sqrt{{\frac{{{squares}}}{{{n}}}}} = {latex(sigma)}",
    )
    text = f"With every unit failed there is a closed form, in y = {result.paper.x_label}. It divides by n, not n − 1."
    return Step("Likelihood equations", text, formulas, table)
