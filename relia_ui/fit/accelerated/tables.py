"""An accelerated test as tables, for the page, the report and CSV files alike."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from relia_core.fitting import Bounds
from relia_core.fitting.accelerated import AcceleratedFit, StressTerm
from relia_core.fitting.accelerated.cautions import against_distribution
from relia_core.formatting import number, rounded
from relia_ui.fit import tables
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.tables import Asked, Summary
from relia_ui.tables import Explained, Rounded, RoundedScore

_LEAST_P_VALUE = 1e-300


def _row(analysis: StressAnalysis, label: str, bounds: Bounds) -> list[object]:
    ends = {"two": [bounds.lower, bounds.upper], "lower": [bounds.lower], "upper": [bounds.upper]}
    return [label, *(Rounded(value) for value in (bounds.estimate, *ends[analysis.options.sides]))]


def _label(test: AcceleratedFit, term: StressTerm) -> str:
    transform = term.stress.transform
    if term.label is not None:
        return term.title
    title = term.title if len(test.stresses) > 1 else term.title.removesuffix(f" for {term.stress.name}")
    meanings = {"exponent": "life ∝ 1 / stressⁿ", "coefficient": "change in ln life for each unit"}
    return Explained.of(title, meanings.get(transform.effect, ""))


def spread_of(test: AcceleratedFit) -> list[Asked]:
    """The distribution's own name for what sigma measures; nothing for an exponential."""
    spread = test.model.spread
    return tables.named_parameters(test.model.family, [spread.name] if spread else [], "")


def use_numbers(analysis: StressAnalysis) -> list[Asked]:
    """What is reported of the life at the use level."""
    unit = analysis.unit
    median = Asked(f"Median life ({unit})", "quantile", 0.5)
    scale = [one for one in tables.parameters(analysis.result, unit) if one.quantity in ("eta", "rate")]
    return [*(scale or [median]), *tables.usual_lives(analysis)]


def estimates(analysis: StressAnalysis) -> Summary:
    """The effect of each stress, the shape, and the key numbers at the use level."""

    def make() -> Summary:
        test = analysis.test
        rows = [
            _row(analysis, _label(test, term), test.effect(term, *analysis.confidence)) for term in test.terms
        ]
        at_use = tables.estimates(analysis.at_use, "Estimates", [*spread_of(test), *use_numbers(analysis)])
        return Summary("Estimates", at_use.columns, [*rows, *at_use.rows], at_use.notes)

    return analysis.keep("estimates", make)


def coefficients(analysis: StressAnalysis) -> Summary:
    """The regression as other programs print it."""

    def make() -> Summary:
        test, rows = analysis.test, []
        meanings = [
            "intercept",
            *(one.stress.describe(one.label) if one.label else one.stress.name for one in test.terms),
        ]
        for name, meaning in zip(test.params, [*meanings, "scale of ln T"], strict=True):
            if name != "sigma" or test.model.spread:
                label, value, *ends = _row(
                    analysis, f"{name} ({meaning})", test.bounds(name, *analysis.confidence)
                )
                rows.append([label, value, Rounded(test.standard_errors[name]), *ends])
        columns = ["Parameter", "Estimate", "Standard error", *tables.bound_columns(analysis.options)]
        return Summary("Coefficients", columns, rows)

    return analysis.keep("coefficients", make)


def factors(analysis: StressAnalysis) -> Summary:
    """Each level's counts, and its acceleration factor over the use level."""

    def make() -> Summary:
        test, use, rows = analysis.test, analysis.use, []
        for level in test.levels:
            found = test.acceleration_factor(use.conditions, level.conditions, *analysis.confidence)
            label, *values = _row(analysis, level.label, found)
            life = Rounded(test.at(level.conditions).quantile(0.1))
            rows.append([label, f"{level.data.units:,}", f"{level.failures:,}", life, *values])
        columns = ["Level", "Units", "Failed", f"B10 life ({analysis.unit})", "Acceleration factor"]
        note = f"An acceleration factor is life at {use.label} divided by life at that level."
        return Summary(
            "Acceleration factors", [*columns, *tables.bound_columns(analysis.options)], rows, [note]
        )

    return analysis.keep("factors", make)


def own_fits(analysis: StressAnalysis) -> Summary:
    """Each level fitted by itself, beside what the one model says of it."""
    test, spread, rows = analysis.test, spread_of(analysis.test), []
    for level in test.levels:
        own = level.own_fit
        alone: list[object] = ["none"] * (1 + len(spread))
        if own:
            alone = [Rounded(own.median), *(Rounded(own.params[one.quantity]) for one in spread)]
        rows.append(
            [
                level.label,
                f"{level.failures:,} of {level.data.units:,}",
                Rounded(test.at(level.conditions).median),
                *alone,
            ]
        )
    columns = ["Level", "Failed", f"Median life in the model ({analysis.unit})", "Its own median"]
    columns += [f"Its own {test.model.family.parameter(one.quantity).symbol}" for one in spread]
    missing = any(level.own_fit is None for level in test.levels)
    return Summary(
        "Each level by itself",
        columns,
        rows,
        ["A level with too few failures has no fit of its own."] * missing,
    )


def checks(analysis: StressAnalysis) -> tuple[list[str], Summary]:
    """The conclusion of each test of the model's assumptions, and the table of those tests."""
    test, said, notes = analysis.test, [], []
    rows: list[list[object]] = []
    for one in test.assumption_tests:
        p_values = (number(max(p, _LEAST_P_VALUE), 2) for p in (one.p_value, one.chi_square_p_value))
        rows.append(
            [
                Explained.of(one.title, f"against {one.alternative}"),
                Rounded(one.statistic),
                str(one.degrees),
                *p_values,
            ]
        )
        said.append(one.sentence)
    if rows:
        notes.append(
            "A p-value under 0.05 is evidence against the assumption. It has Bartlett's correction for a small "
            "sample; other programs give the uncorrected one, from chi-square."
        )
    if found := test.distribution_test:
        area = found.anderson_darling
        label = Explained.of("Distribution", "Anderson-Darling test of the residuals")
        rows.append([label, Rounded(area.value), None, number(area.p_value or math.nan, 2), None])
        rejected = against_distribution(test)
        said.append(
            f"The residuals reject the {test.model.title} ({rejected})." if rejected else found.sentence
        )
    else:
        notes.append("The failures are too few, or their times too coarse, to test the distribution.")
    if test.model.spread and test.common_shape_test is None:
        notes.append("A common shape can be tested only where two levels each have a fit of their own.")
    if test.stress_law_test is None:
        notes.append(
            "The life-stress relationship can be tested only with more levels than it has coefficients."
        )
    columns = ["Assumption", "Statistic", "Degrees of freedom", "p-value", "Uncorrected"]
    return said or ["These data are too few to test the model."], Summary(
        "Tests of the model", columns, rows, notes
    )


def candidates(analysis: StressAnalysis) -> tuple[str, Summary]:
    """The four distributions, with what each says of the first stress and of the use level."""
    comparison, use, term = analysis.test.comparison, analysis.use.conditions, analysis.test.terms[0]
    rows = [
        [
            tables.title_of(fit.name),
            *map(RoundedScore, (fit.log_likelihood, fit.aicc, delta)),
            Rounded(term.sign * fit.coefficients[1]),
            Rounded(fit.at(use).quantile(0.1)),
        ]
        for fit, delta in zip(comparison.fits, comparison.deltas, strict=True)
    ]
    columns = ["Distribution", "Log-likelihood", "AICc", "ΔAICc", str(_label(analysis.test, term))]
    notes = [
        "All have the same stresses. A lower AICc is better, and a gap under 4 is too small to rule one out.",
        *(f"{tables.title_of(name)}: no estimate. {reason}" for name, reason in comparison.refusals.items()),
    ]
    columns.append(f"B10 life at the use level ({analysis.unit})")
    return comparison.sentence(use), Summary("Distributions", columns, rows, notes)


def residuals(analysis: StressAnalysis) -> Summary:
    """Each row's residuals. A censored row has those of the ends that are known."""
    data, found = analysis.data, analysis.test.residuals
    ends = (found.fitted, found.lower, found.upper, found.cox_snell.lower, found.cox_snell.upper)
    values = np.where(np.isfinite(ends), ends, math.nan).T.tolist()
    columns = [
        "Place",
        "Fitted mu",
        "Standardised, lower",
        "Standardised, upper",
        "Cox-Snell, lower",
        "Cox-Snell, upper",
    ]
    return Summary("Residuals", columns, [[data.place(row), *cells] for row, cells in enumerate(values)])


def written(test: AcceleratedFit) -> str:
    """Write the effects and the shape, as in 'Ea = 0.63 eV, β = 1.4'."""
    symbols = {"activation_energy": "Ea", "exponent": "n"}
    parts = [
        f"{symbols.get(term.stress.transform.effect, term.name)} = "
        f"{rounded(term.sign * b, 'eV' if term.stress.transform.unit else '')}"
        for term, b in zip(test.terms[:3], test.coefficients[1:], strict=False)
    ]
    if spread := test.model.spread:
        parts.append(
            f"{test.model.family.parameter(spread.name).symbol} = {rounded(float(spread.outward(test.sigma)))}"
        )
    return ", ".join(parts)


def downloads(analysis: StressAnalysis, asked: Sequence[Asked]) -> dict[str, Callable[[], Summary]]:
    """How to make each table that can be had as CSV."""
    return {
        "Estimates": partial(estimates, analysis),
        "Coefficients": partial(coefficients, analysis),
        **({"Acceleration factors": partial(factors, analysis)} if analysis.test.levels else {}),
        "Life and reliability": lambda: tables.outlook(analysis.at_use, asked),
        "Residuals": partial(residuals, analysis),
        "Data as read": partial(tables.data_rows, analysis.data, stresses=list(dict(analysis.stresses))),
    }
