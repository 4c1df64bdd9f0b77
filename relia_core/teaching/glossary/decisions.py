"""The terms for the decisions that follow from a fit."""

from relia_core.teaching.glossary.term import Term

DECISIONS = (
    Term(
        "Prediction interval",
        "prediction interval, prediction bound",
        "A prediction interval is a range for something that has yet to happen, such as next year's failures. It "
        "allows for chance as well as for the error of the fit, so it is wider than a confidence interval.",
    ),
    Term(
        "Plug-in bounds",
        "plug-in bounds, plug-in interval",
        "Plug-in bounds treat the fitted parameters as the truth. They allow for chance alone, and so are too narrow.",
    ),
    Term(
        "Forecast horizon",
        "horizon",
        "The horizon of a forecast is how much longer each unit will run, in the same unit as its age.",
    ),
    Term(
        "Age replacement",
        "age replacement, planned replacement, replacement age",
        "Under age replacement, a unit is replaced when it fails or when it reaches a set age, whichever comes "
        "first. It pays only if the units wear out and a failure costs more than a planned replacement.",
    ),
    Term(
        "Cost rate",
        "cost rate",
        "The cost rate is the long-run cost for each unit of time in service: the expected cost of one "
        "replacement, divided by the expected time between replacements.",
        "C(t)",
    ),
    Term(
        "Run to failure (corrective replacement)",
        "running to failure, run to failure",
        "To run to failure is to replace a unit only when it fails. Its cost rate is the cost of a failure "
        "divided by the mean time to failure.",
    ),
    Term(
        "Demand for spares",
        "mean demand, demand for spares",
        "The demand for spares is the number of failures before the stock can be refilled, including those of "
        "the replacements themselves. Its mean for one unit is called the renewal function.",
        elsewhere="M(t)",
    ),
    Term(
        "Stress-strength interference",
        "stress-strength interference, interference",
        "A part fails if the stress (load) on it exceeds its strength. Both vary, and the interference is the "
        "probability that this happens. It is not the area in which the two curves overlap.",
    ),
    Term(
        "Safety factor",
        "safety factor",
        "The safety factor is the mean strength divided by the mean stress. It ignores their scatter, so it does "
        "not fix the probability of failure.",
    ),
    Term(
        "Safety margin (reliability index)",
        "safety margin, reliability index",
        "The safety margin is the mean strength minus the mean stress, in standard deviations of their difference.",
    ),
)
