"""The worked solution of an accelerated test, with its own numbers."""

import numpy as np

from relia_core.fitting.accelerated.result import AcceleratedFit
from relia_core.fitting.accelerated.stresses import columns_at, describe
from relia_core.fitting.accelerated.transforms import BOLTZMANN
from relia_core.fitting.accelerated.use_level import LifeAtStress
from relia_core.fitting.workings.steps import WorkingStep, tabulate
from relia_core.formatting import latex

_W = {
    "weibull": ("smallest extreme value", r"1 - \exp(-e^{w})"),
    "exponential": ("smallest extreme value", r"1 - \exp(-e^{w})"),
    "lognormal": ("standard normal", r"\Phi(w)"),
    "loglogistic": ("standard logistic", r"\frac{1}{1 + e^{-w}}"),
}
_B_LIFE = 0.1


def stress_working(use: LifeAtStress) -> list[WorkingStep]:
    """The steps from the model to the life at the use level."""
    test = use.test
    return [
        _model(test),
        _transforms(test),
        _likelihood(test),
        _estimates(test),
        _use_level(use),
        _factor(use),
    ]


def _model(test: AcceleratedFit) -> WorkingStep:
    name, formula = _W[test.name]
    terms = "".join(f" + b_{{{place}}} x_{{{place}}}" for place in range(1, len(test.terms) + 1))
    spread = "σ is 1" if test.name == "exponential" else "σ is the same at every level"
    return WorkingStep(
        "The model",
        f"A stress only stretches or shrinks time, so it moves ln T but keeps its spread. For {test.model.title} "
        f"life, W has the {name} distribution, and {spread}.",
        (rf"\ln T = \mu + \sigma W, \qquad \mu = b_0{terms}", rf"P(W \le w) = G(w) = {formula}"),
    )


def _transforms(test: AcceleratedFit) -> WorkingStep:
    said, formulas = [], []
    for place, term in enumerate(test.terms, 1):
        stress = term.stress
        if term.label is not None:
            said.append(f"x{place} is 1 where {stress.describe(term.label)}, and otherwise 0.")
        else:
            said.append(f"For x{place}, S is {stress.quoted} ({stress.transform.described}).")
            formulas.append(f"x_{{{place}}} = {stress.transform.formula}")
    if any(stress.transform.unit for stress in test.stresses):
        formulas.append(rf"k = {latex(BOLTZMANN, 10)}\ \text{{eV/K}}")
    table = None
    if levels := test.levels:
        first = [level.rows[0] for level in levels]
        columns = {f"S: {one.name}": one.values[first] for one in test.stresses if not one.labels}
        columns |= {f"x{place}": x[first] for place, x in enumerate(test.problem.columns, 1)}
        columns["units"] = np.array([level.data.units for level in levels], dtype=float)
        columns["failed"] = np.array([level.failures for level in levels], dtype=float)
        table = tabulate(columns, ["units", "failed"])
    return WorkingStep("Transform the stresses", " ".join(said), tuple(formulas), table)


def _likelihood(test: AcceleratedFit) -> WorkingStep:
    data = test.data
    kinds = (
        (data.failed, r"\sum_{\text{failed}} \ln\frac{G'(z)}{\sigma t}"),
        (data.right_censored, r"\sum_{\text{running}} \ln[1 - G(z)]"),
        (
            data.left_censored | data.interval,
            r"\sum_{\text{inspected}} \ln[G(z_{\text{upper}}) - G(z_{\text{lower}})]",
        ),
    )
    total = " + ".join(term for rows, term in kinds if rows.any())
    if test.problem.times.is_truncated:
        total += r" - \sum_{\text{truncated}} \ln[G(z_{\text{limit}}) - G(z_{\text{entry}})]"
    return WorkingStep(
        "The likelihood",
        "Every unit counts, each with the μ of its own stresses. A level with no failures counts too, since it shows "
        "that life there is long.",
        (r"z = \frac{\ln t - \mu}{\sigma}", rf"\ln L = {total}"),
    )


def _estimates(test: AcceleratedFit) -> WorkingStep:
    names = [*(f"b_{{{place}}}" for place in range(len(test.terms) + 1)), r"\sigma"]
    values = [rf"{name} = {latex(value)}" for name, value in zip(names, test.params.values(), strict=True)]
    columns = {
        "estimate": np.array(list(test.params.values())),
        "standard error": np.sqrt(np.diag(test.covariance)),
    }
    columns |= {
        f"covariance with {name}": row for name, row in zip(test.params, test.covariance, strict=True)
    }
    return WorkingStep(
        "Maximise it",
        "Newton's method finds the peak. The inverse of the Fisher matrix there is the covariance of the estimates. "
        f"The table's rows are {', '.join(test.params)}, in that order.",
        (r", \quad ".join(values), rf"\ln L = {latex(test.log_likelihood)}"),
        tabulate(columns, []),
    )


def _use_level(use: LifeAtStress) -> WorkingStep:
    test, mu = use.test, float(use.point.mu)
    first, *slopes = test.coefficients
    x = columns_at(test.stresses, use.conditions)[1:]
    products = "".join(
        rf" {'-' if b < 0 else '+'} {latex(abs(b))} \times {_bracketed(value)}"
        for b, value in zip(slopes, x, strict=True)
    )
    w = float(test.paper.y(_B_LIFE))
    return WorkingStep(
        "Go to the use level",
        f"Put in the x of {use.label}. The B10 life then follows from the w at which G(w) = 0.1.",
        (
            rf"\mu = {latex(first)}{products} = {latex(mu)}",
            rf"B_{{10}} = e^{{\mu + \sigma w}} = \exp({latex(mu)} + {latex(test.sigma)} \times {_bracketed(w)}) "
            rf"= {latex(float(use.quantile(_B_LIFE)))}",
        ),
    )


def _factor(use: LifeAtStress) -> WorkingStep:
    test = use.test
    row = int(np.where(test.data.count > 0, test.problem.mu, np.inf).argmin())
    harshest = test.problem.conditions_of(row)
    factor = float(test.acceleration_factor(use.conditions, harshest, kind="fisher").estimate)
    return WorkingStep(
        "The acceleration factor",
        f"Every quantile is longer by the same factor. This one compares the use level with the harshest conditions "
        f"tested, {describe(test.stresses, harshest)}.",
        (
            rf"AF = e^{{\mu_{{\text{{use}}}} - \mu_{{\text{{test}}}}}} = "
            rf"\exp({latex(float(use.point.mu))} - {_bracketed(test.problem.mu[row])}) = {latex(factor)}",
        ),
    )


def _bracketed(value: float) -> str:
    return f"({latex(value)})" if value < 0 else latex(value)
