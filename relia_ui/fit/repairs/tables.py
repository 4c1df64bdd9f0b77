"""The tables of a repair history, for the page, the report and the command line."""

from contextlib import suppress

import numpy as np

from relia_core import ReliaError
from relia_core.data.trend_tests import SIGNIFICANCE, p_is
from relia_core.fitting import Bounds
from relia_core.formatting import per, percent, rounded
from relia_core.repairable.goodness_of_fit import LEAST_P_VALUE
from relia_ui.fit.repairs.study import MODELS, RepairStudy, count_text
from relia_ui.fit.tables import Summary
from relia_ui.tables import Rounded, RoundedProbability, RoundedScore

_STEPS = (0.25, 0.5, 1, 2)  # of the horizon, in the table of the forecast
_KINDS = {"exact": "exact", "likelihood_ratio": "likelihood ratio", "fisher": "Fisher matrix"}


def _bound_columns(study: RepairStudy) -> list[str]:
    return [f"{percent(study.level)} lower", f"{percent(study.level)} upper"]


def _row(label: str, found: Bounds, factor: float = 1.0, kind: type[Rounded] = Rounded) -> list[object]:
    return [label, *(kind(value * factor) for value in (found.estimate, found.lower, found.upper))]


def estimates(study: RepairStudy) -> Summary:
    rows, notes, unit = [], [], study.unit
    if not study.refusal:
        labels = {
            "beta": "Power-law shape β",
            "present_mtbf": f"Present MTBF ({unit})",
            "cumulative_mtbf": f"Cumulative MTBF ({unit})",
        }
        rows = [_row(label, study.bounds(quantity)) for quantity, label in labels.items()]
        notes.append("β is below 1 for improving and above 1 for worsening.")
        if study.has_no_trend:
            shape = study.bounds("beta")
            if not shape.lower <= 1 <= shape.upper:
                notes.append(
                    "These bounds on β exclude 1, but the verdict asks for stronger evidence from the trend tests."
                )
            notes.append(
                "With no trend shown, use the cumulative MTBF: the present one follows the fitted slope."
            )
        else:
            notes.append("The present MTBF is the power law's at the end of the record.")
    if found := study.availability:
        factor, name = study.repair_unit
        rows += [
            _row(f"MTTR ({name})", found.mttr, factor),
            _row("Availability", found.availability, 1, RoundedProbability),
        ]
        notes.append("The availability is MTBF / (MTBF + MTTR) over the whole record.")
    return Summary("Estimates", ["Quantity", "Estimate", *_bound_columns(study)], rows, notes)


def power_law(study: RepairStudy) -> Summary:
    """The parameters, with every kind of bounds that applies to the shape and the present MTBF."""
    trend, rows = study.fit, []
    for quantity, label, kinds in (
        ("beta", "Power-law shape β", _KINDS),
        ("eta", f"Power-law scale η ({study.unit})", ["likelihood_ratio"]),
        ("lambda", "Power-law scale λ", ["likelihood_ratio"]),
        ("present_mtbf", f"Present MTBF ({study.unit})", ["auto", "fisher"]),
    ):
        for kind in kinds:
            with suppress(ReliaError):
                found = study.bounds(quantity, kind)
                rows.append([*_row(label, found), "Crow" if "Crow" in found.basis else _KINDS[found.kind]])
    notes = [f"The present rate of repairs (ROCOF) is {rounded(1 / trend.present_mtbf)} {per(study.unit)}."]
    if (unbiased := trend.unbiased_beta) is not None:
        notes.append(f"Crow's unbiased shape is {rounded(unbiased)}, and the exact bounds go with it.")
    likelihoods = [
        RoundedScore(value).text for value in (trend.log_likelihood, trend.constant_rate_log_likelihood)
    ]
    notes.append("The log-likelihood is {}, against {} for a constant rate.".format(*likelihoods))
    return Summary("Power law", ["Quantity", "Estimate", *_bound_columns(study), "Bounds"], rows, notes)


def tests(study: RepairStudy) -> Summary:
    found = study.tests
    listed = (
        (found.laplace, "repairs come at random"),
        (found.mil_hdbk_189, "repairs come at random"),
        (found.lewis_robinson, "gaps are independent and alike"),
        (found.robust, "the fleet's mean rate is constant"),
        (found.rank, "each machine's gaps are alike"),
    )
    rows = [
        [
            test.name[0].upper() + test.name[1:],
            f"{test.symbol} = {rounded(test.statistic)}"
            + (f" ({test.degrees_of_freedom:,} df)" if test.degrees_of_freedom else ""),
            p_is(test.p_value).removeprefix("p ").removeprefix("= "),
            "no trend shown" if test.p_value >= SIGNIFICANCE else "worsening" if test.z > 0 else "improving",
            null,
        ]
        for test, null in listed
        if test is not None and found.tested
    ]
    notes = [
        "The p-values are two-sided, and each test is judged at 5%. The first two tests also react to gaps (times "
        "between failures) that are not exponential, so the verdict needs the rank test to agree at 10%, or to be "
        "clear by itself at 2%."
    ]
    if found.by_period:
        notes = [
            "The p-values are two-sided. The verdict allows for the scatter of the counts between periods."
        ]
    return Summary(
        "Trend tests", ["Test", "Statistic", "p-value", "By itself", "No trend means that"], rows, notes
    )


def goodness(study: RepairStudy) -> str:
    if study.refusal or (test := study.fit.goodness_of_fit) is None:
        return study.refusal or "There are too few repairs to test how well the power law fits."
    evidence = f"Cramér-von Mises statistic {rounded(test.statistic)}, {p_is(test.p_value, LEAST_P_VALUE)}"
    if test.is_poor:
        return f"The power law fits poorly ({evidence})."
    if test.p_value < SIGNIFICANCE:
        return f"The power law is not exact ({evidence}), but is off by only {percent(test.distance, 2)}."
    return f"The data do not reject the power law ({evidence})."


def forecast(study: RepairStudy) -> Summary:
    other = next(model for model in MODELS if model != study.model)
    asked = [*((study.horizon * step, study.model) for step in _STEPS), (study.horizon, other)]
    rows = [
        [MODELS[one.model], one.horizon, Rounded(one.expected), count_text(one.lower), count_text(one.upper)]
        for one in (study.forecast(*each) for each in asked)
    ]
    note = (
        "The counts are totals from the end of the record. The prediction bounds allow for chance and for the error "
        "of the fit, but not for a wrong model, so the last row shows the other one."
    )
    columns = ["Model", f"Further {study.unit}", "Expected repairs", *_bound_columns(study)]
    return Summary("Repairs to expect", columns, rows, [note])


def mean_cumulative(study: RepairStudy, most: int | None = None) -> Summary:
    curve = study.curve
    band, kept = curve.bounds(study.level), spread(curve.age.size, most)
    counts = (column[kept].tolist() for column in (curve.age, curve.at_risk, curve.events))
    values = (map(Rounded, np.asarray(column)[kept]) for column in (curve.mcf, curve.standard_error, *band))
    columns = [f"Age ({study.unit})", "At risk", "Repairs", "MCF", "Standard error", *_bound_columns(study)]
    notes = [
        band.basis,
        *([f"These are {kept.size} of {curve.age.size:,} ages."] if kept.size < curve.age.size else []),
    ]
    return Summary("Mean cumulative function", columns, list(zip(*counts, *values, strict=True)), notes)


def machines(study: RepairStudy, most: int | None = None) -> Summary:
    history = study.history
    shown = busiest(study, most).tolist()
    spans, counts = history.end - history.start, history.counts
    rows = [
        [
            str(history.names[place]),
            int(counts[place]),
            float(history.start[place]),
            float(history.end[place]),
            "given" if history.end_known[place] else "last row",
            Rounded(spans[place] / counts[place]) if counts[place] else None,
        ]
        for place in shown
    ]
    columns = ["Machine", "Repairs", "From age", "To age", "End", f"MTBF ({study.unit})"]
    note = f"These are the {len(shown)} machines with the most repairs, of {history.machines:,}."
    return Summary("Machines", columns, rows, [note] if len(shown) < history.machines else [])


def repairs(study: RepairStudy, most: int | None = None) -> Summary:
    history = study.history
    names = (str(history.names[place]) for place in history.machine[:most].tolist())
    rows = list(zip(names, history.age[:most].tolist(), history.gaps[:most].tolist(), strict=True))
    notes = (
        [f"These are the first {len(rows)} of {history.repairs:,}."] if len(rows) < history.repairs else []
    )
    return Summary("Repairs", ["Machine", f"Age ({study.unit})", "Gap"], rows, notes)


def busiest(study: RepairStudy, most: int | None) -> np.ndarray:
    """Choose the machines with the most repairs, in the file's order."""
    return np.sort(np.argsort(-study.history.counts, kind="stable")[:most])


def spread(size: int, most: int | None) -> np.ndarray:
    """Choose at most `most` places, evenly from the first to the last."""
    return (
        np.arange(size)
        if most is None or size <= most
        else np.linspace(0, size - 1, most).round().astype(int)
    )
