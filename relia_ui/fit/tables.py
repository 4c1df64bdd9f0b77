"""An analysis as tables, for the page, the report and CSV files alike."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from relia_core import FitResult, LifeData, ReliaError, fitting
from relia_core.data.life_data import NO_LINE
from relia_core.fitting.diagnostics.answer_range import answer_of
from relia_core.fitting.diagnostics.goodness_of_fit import has_exact_times
from relia_core.fitting.labels import rows_by_label
from relia_core.formatting import duration, number, per, percent, rounded, rounded_probability
from relia_core.lifetimes import Family
from relia_core.scenes import parameter_control
from relia_core.teaching.plot_ranges import round_up
from relia_ui.fit.analysis import Analysis, Estimate, FitOptions, value_of
from relia_ui.tables import Explained, Rounded, RoundedProbability, RoundedScore

FAR = "†"
_APPROXIMATE = (
    "The p-values are approximate: they come from a faster form of each test, on the maximum-likelihood fit. "
    "Simulated p-values are more accurate, and can differ from them."
)
_SENTENCE = re.compile(r"\S.*?(?:\.(?= [A-Z])|$)")
_B_LIVES = (0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.9)


@dataclass(frozen=True)
class Summary:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Asked:
    """A quantity of `FitResult.bounds`, with its label and, if that is an abbreviation, what it means."""

    label: str
    quantity: str
    at: float | None = None
    age: float | None = None
    meaning: str = ""


def b_life(fraction: float, unit: str) -> Asked:
    meaning = f"design life at {percent(1 - fraction, 6)} reliability"
    return Asked(f"B{number(100 * fraction)} life ({unit})", "quantile", fraction, meaning=meaning)


def parameters(result: FitResult, unit: str) -> list[Asked]:
    return named_parameters(result.model.family, result.params, unit)


def named_parameters(family: type[Family], names: Iterable[str], unit: str) -> list[Asked]:
    controls = [parameter_control(family.parameter(name), unit) for name in names]
    return [Asked(f"{c.label} ({c.unit})" if c.unit else c.label, c.name) for c in controls]


def usual_lives(analysis: Analysis) -> list[Asked]:
    name, meaning = (
        ("MTBF", "mean time between failures") if analysis.repaired else ("MTTF", "mean time to failure")
    )
    return [Asked(f"{name} ({analysis.unit})", "mean", meaning=meaning), b_life(0.1, analysis.unit)]


def key_numbers(analysis: Analysis) -> list[Asked]:
    return [*parameters(analysis.result, analysis.unit), *usual_lives(analysis)]


def written(result: FitResult) -> str:
    """Write a fit's parameters, as in 'η = 1,000, β = 1.5'."""
    symbol = {name: result.model.family.parameter(name).symbol for name in result.params}
    return ", ".join(
        f"{symbol[name]} = {f'{number(value)} (fixed)' if name in result.fixed else rounded(value)}"
        for name, value in result.params.items()
    )


def bound_columns(options: FitOptions) -> list[str]:
    sides = ("lower", "upper") if options.sides == "two" else (options.sides,)
    return [f"{percent(options.level)} {side}" for side in sides]


def estimates(analysis: Analysis, title: str, asked: Sequence[Asked]) -> Summary:
    """Each quantity with its bounds, and beside simulated data its true value."""

    def make() -> Summary:
        found = [analysis.estimate(one.quantity, one.at, one.age) for one in asked]
        rows = [_row(analysis, one, estimate) for one, estimate in zip(asked, found, strict=True)]
        columns = ["Quantity", "Estimate", *bound_columns(analysis.options)]
        if truth := analysis.truth:
            columns.append("True value")
            for row, one in zip(rows, asked, strict=True):
                known = (
                    truth.name == analysis.result.model.family.name
                    or one.quantity not in analysis.result.params
                )
                row.append(_cell(one, value_of(truth, one.quantity, one.at, one.age)) if known else None)
        cautions = [f"{FAR} {estimate.caution}" for estimate in found if estimate.caution][:1]
        bases = dict.fromkeys(part for estimate in found for part in _SENTENCE.findall(estimate.basis))
        return Summary(title, columns, rows, (*cautions, *bases))

    return analysis.keep((title, *asked), make)


def _cell(asked: Asked, value: float) -> Rounded:
    return RoundedProbability(value) if asked.quantity == "reliability" else Rounded(value)


def _row(analysis: Analysis, asked: Asked, estimate: Estimate) -> list[object]:
    ends: list[object] = ["fixed" if asked.quantity in analysis.result.fixed else "no bound"] * 2
    if estimate.bounds:
        ends = [_cell(asked, estimate.bounds.lower), _cell(asked, estimate.bounds.upper)]
    shown = {"two": ends, "lower": ends[:1], "upper": ends[1:]}[analysis.options.sides]
    label = Explained.of(f"{asked.label} {FAR}" if estimate.caution else asked.label, asked.meaning)
    if asked.quantity in analysis.result.fixed:  # the user gave it, so it is shown as it was given
        return [label, estimate.value, *shown]
    return [label, "none" if math.isnan(estimate.value) else _cell(asked, estimate.value), *shown]


def fit_summary(analysis: Analysis) -> Summary:
    return estimates(analysis, "Estimates", key_numbers(analysis))


def outlook(analysis: Analysis, asked: Sequence[Asked]) -> Summary:
    """The usual B-lives, the reliability across the ages in the data, and whatever else is `asked`."""
    unit, step = analysis.unit, round_up(analysis.usual_span / 6)
    usual = [
        *(b_life(fraction, unit) for fraction in _B_LIVES),
        *(reliability_at(k * step, unit) for k in range(1, 7)),
    ]
    return estimates(analysis, "Life and reliability", list(dict.fromkeys([*usual, *asked])))


def reliability_at(t: float, unit: str) -> Asked:
    return Asked(f"Reliability at {duration(t, unit)}", "reliability", t)


def by_label(analysis: Analysis, what: str, fits: Mapping[str, FitResult]) -> Summary:
    """The key numbers of each group or failure mode."""

    def make() -> Summary:
        parts = {label: fit_summary(analysis.part(result)) for label, result in fits.items()}
        rows = [[label, *row] for label, part in parts.items() for row in part.rows]
        notes = [f"{label}: {note}" for label, part in parts.items() for note in part.notes if FAR in note]
        notes += _attributed(
            {label: [n for n in part.notes if FAR not in n] for label, part in parts.items()}
        )
        columns = [what, "Quantity", "Estimate", *bound_columns(analysis.options)]
        return Summary(f"{what}s", columns, rows, notes)

    return analysis.keep(("by", what), make)


def group_counts(analysis: Analysis) -> Summary:
    data, rows = analysis.data, []
    for label, chosen in rows_by_label(data.group, data.count > 0, "group").items():
        units, running = (float(data.count[part].sum()) for part in (chosen, chosen & data.right_censored))
        rows.append([label, *(f"{count:,.0f}" for count in (units, units - running, running))])
    columns = ["Group", "Times" if analysis.repaired else "Units", "Failed", "Censored (still running)"]
    return Summary("Group counts", columns, rows)


def _attributed(notes: Mapping[str, Sequence[str]]) -> list[str]:
    """Give each label's notes under its name, unless they are the same for all."""
    labels: dict[tuple[str, ...], list[str]] = {}
    for label, own in notes.items():
        labels.setdefault(tuple(own), []).append(label)
    named = len(labels) > 1
    return [f"{', '.join(who)}: " * named + " ".join(own) for own, who in labels.items() if own]


def part_notes(parts: fitting.GroupFits | fitting.ModeFits) -> list[str]:
    notes = [f"{label}: no estimate. {refusal.reason}" for label, refusal in parts.refused.items()]
    if isinstance(parts, fitting.GroupFits) and parts.shape_test:
        p_value = number(max(parts.shape_test.p_value, 1e-300), 2)
        notes.append(f"The test of a common shape for all the groups gives p = {p_value}.")
    return [*notes, *parts.notes]


def combined(analysis: Analysis) -> str:
    modes, unit, mean = analysis.modes, analysis.unit, "MTBF" if analysis.repaired else "MTTF"
    counts = (
        f"Failures by mode: {', '.join(f'{label} ({count:,})' for label, count in modes.failures.items())}."
    )
    if (life := modes.combined) is None:
        return counts
    mttf, b10 = rounded(life.mean, unit), rounded(float(life.quantile(0.1)), unit)
    return f"{counts} As competing risks (in series), they give an {mean} of {mttf} and a B10 life of {b10}."


def in_series(analysis: Analysis, asked: Sequence[Asked] = ()) -> Summary:
    """The MTTF, the B10 life and whatever else is `asked` of all the failure modes together, with bounds."""
    modes, options = analysis.modes, analysis.options
    questions = dict.fromkeys([*usual_lives(analysis), *asked])
    columns, rows, notes = ["All modes in series", "Estimate", *bound_columns(options)], [], []
    for one in (one for one in questions if one.age is None):
        try:
            found = modes.bounds(one.quantity, one.at, options.level, options.sides)
        except ReliaError as refusal:
            life = modes.combined
            value = math.nan if life is None else answer_of(life, one.quantity, one.at)
            estimate = Estimate(value, None, str(refusal))
        else:
            estimate = Estimate(float(found.estimate), found, found.basis)
        rows.append(_row(analysis, one, estimate))
        notes.append(estimate.basis)
    return Summary("All modes in series", columns, rows, notes[:1])


def disagreement(ranking: fitting.Ranking, asked: Sequence[Asked]) -> str:
    """A sentence for each answer on which the close candidates disagree, with its range; empty if they agree."""
    parts: list[str] = []
    for one in dict.fromkeys(asked):
        if (found := ranking.answer_range(one.quantity, one.at, one.age)) and found.is_wide:
            write = rounded_probability if one.quantity == "reliability" else rounded
            low, high = (
                f"{write(found.answers[name])} ({fitting.MODELS[name].title})"
                for name in (found.lowest, found.highest)
            )
            label = one.label[0].lower() + one.label[1:] if one.quantity == "reliability" else one.label
            who = "They" if parts else "Distributions that the data cannot tell apart"
            parts.append(f"{who} put the {label}{',' * (', ' in label)} anywhere from {low} to {high}.")
    return " ".join(parts)


def candidates(ranking: fitting.Ranking, unit: str) -> Summary:
    columns = ["Distribution", "Parameters", "Log-likelihood", "AICc", "ΔAICc", "BIC", f"B10 life ({unit})"]
    rows, notes = [], []
    for candidate in ranking.candidates:
        result, name = candidate.result, title_of(candidate.result.name)
        scores = [result.log_likelihood, result.aicc, candidate.delta, result.bic]
        meanings = ", ".join(result.model.family.parameter(key).meaning for key in result.params)
        rows.append(
            [
                name,
                Explained.of(
                    written(result).replace(" = ", "\u00a0=\u00a0"), meanings.replace("ln t", "ln\u00a0t")
                ),
                *map(RoundedScore, scores),
                Rounded(result.distribution.quantile(0.1)),
            ]
        )
        notes += [f"{name}: {candidate.note}"] if candidate.note else []
    notes += [f"{title_of(name)}: no estimate. {reason}" for name, reason in ranking.refused.items()]
    method = (
        "Each distribution is fitted by maximum likelihood. AICc (the corrected Akaike information criterion) and "
        "BIC (the Bayesian one) weigh the fit against the number of parameters, and lower is better. ΔAICc is the "
        "gap to the leader; a gap under 4 is too small to rule a distribution out. A parameter of ln t describes "
        "the natural logarithm of the time, so it is not on the scale of the others."
    )
    return Summary("Candidates", columns, rows, (method, *notes))


def title_of(dist: str) -> str:
    title = fitting.MODELS[dist].title
    return title[0].upper() + title[1:]


def can_simulate(analysis: Analysis) -> bool:
    """Whether simulating and refitting samples can improve on the p-values of the automatic check."""
    return analysis.check is not None and has_exact_times(analysis.result.problem.sample)


def goodness(analysis: Analysis, simulate: bool) -> tuple[str, Summary]:
    """The conclusion of the tests of fit and their table, which always give the same p-values.

    They are the automatic check's, unless `simulate` replaces them with those of refitted samples.
    """
    found = analysis.goodness(simulate or not can_simulate(analysis))
    tested = found if found.simulations else analysis.check or found
    tests = {
        "Anderson-Darling": (found.anderson_darling.value, tested.anderson_darling.p_value),
        "Kolmogorov-Smirnov": (found.kolmogorov_smirnov.value, tested.kolmogorov_smirnov.p_value),
    }
    rows = [[name, Rounded(value), number(p, 2) if p else "none"] for name, (value, p) in tests.items()]
    notes = ["A p-value under 0.05 is evidence against the distribution."]
    if tested is not found:
        notes.append(_APPROXIMATE)
    elif found.simulations:
        notes.append(f"The p-values come from {found.simulations:,} samples simulated from the fit.")
        if can_simulate(analysis):
            notes.append("The verdict and any caution rest on a faster, approximate form of the tests.")
    columns = ["Test", "Statistic", "p-value"]
    sentence = tested.sentence
    if can_simulate(analysis):  # there are two kinds of p-value, and a report may have the other
        kind = "simulated" if tested is found else "approximate"
        sentence = sentence.replace("(Anderson-Darling p", f"({kind} Anderson-Darling p")
    return sentence, Summary("Goodness of fit", columns, rows, (*notes, *found.notes))


def hazard_check(check: fitting.HazardCheck) -> Summary:
    checks = [
        ("Coefficient of variation", check.coefficient_of_variation, "near 1"),
        ("Weibull shape β", check.shape.estimate if check.shape else None, "near 1"),
        ("p-value of the test that β = 1", check.p_value, "seldom under 0.05"),
    ]
    rows = [(name, Rounded(value), expected) for name, value, expected in checks if value is not None]
    columns = ["Check", "These data", "If the hazard rate is constant"]
    return Summary("Constant hazard", columns, rows, check.notes)


def histogram(bars: fitting.Histogram, unit: str) -> Summary:
    columns = [f"From ({unit})", f"To ({unit})", "Fraction failing", "Reliability at the end"]
    columns += [f"Probability density ({per(unit)})", f"Hazard rate ({per(unit)})"]
    values = [bars.edges[:-1], bars.edges[1:], bars.share, bars.reliability[1:], bars.density, bars.hazard]
    rows = [
        [start, end, Rounded(fraction), RoundedProbability(reliability), *map(Rounded, rates)]
        for start, end, fraction, reliability, *rates in np.column_stack(values).tolist()
    ]
    return Summary("Histogram", columns, rows, bars.notes)


def points(analysis: Analysis) -> Summary:
    """Every plotting position, however many the plot shows."""
    found = fitting.plotting_positions(analysis.data, analysis.options.positions, analysis.options.ties)
    rows = np.column_stack([found.time, found.unreliability]).tolist()
    return Summary("Plotting positions", [f"Time ({analysis.unit})", "Unreliability"], rows)


def data_rows(data: LifeData, most: int | None = None, stresses: Sequence[str] = ()) -> Summary:
    """The data as they were understood, with any `stresses`, in a layout that Relia reads back."""
    kept, notes, limit = slice(most), [], data.right_truncation
    running = data.right_censored[kept]
    if (data.failed | data.right_censored).all():
        times = {"time": data.lower, "status": np.where(running, "running", "failed")}
    else:
        times = {"lower": data.lower, "upper": np.where(running, np.array(None), data.upper[kept])}
        notes.append(
            "Each unit failed between its lower and upper times. One with no upper time is censored (still running)."
        )
    rest = {
        "count": data.count.astype(np.int64),
        "entry": data.entry,
        "right truncation": None if limit is None else np.where(limit < np.inf, limit, np.array(None)),
        "group": data.group,
        "failure mode": data.mode,
    }
    for name in stresses:
        if rest["group"] is not None and (rest["group"] == data.covariates[name]).all():
            rest["group"] = None
        rest[f"{name} (stress)" if name in {"line", *times, *rest} else name] = data.covariates[name]
    lines = None if data.line is None else np.where(data.line == NO_LINE, np.array(None), data.line)
    shown = {
        name: cells[kept].tolist()
        for name, cells in {"line": lines, **times, **rest}.items()
        if cells is not None
    }
    if most is not None and len(data) > most:
        notes.append(f"These are the first {most:,} of {len(data):,} rows.")
    return Summary("Data", list(shown), list(zip(*shown.values(), strict=True)), notes)
