"""The terms for repairable systems."""

from relia_core.teaching.glossary.term import Term

REPAIRS = (
    Term(
        "Mean cumulative function (MCF)",
        "mean cumulative function, MCF",
        "The mean cumulative function is the average number of repairs that a machine has had by each age. Its "
        "slope is the rate of repairs, so it is straight if there is no trend.",
    ),
    Term(
        "Power law (Crow-AMSAA)",
        "Crow-AMSAA, power-law process, power-law shape β, power-law scale η",
        "In the power-law process a machine expects (t / η)^β repairs by age t. Repairs come less and less often if "
        "β is below 1, and more often if it is above. This β describes a sequence of repairs, and is not the "
        "Weibull shape of a part's life.",
    ),
    Term(
        "Non-homogeneous Poisson process (NHPP)",
        "non-homogeneous Poisson process, NHPP, minimal repair",
        "In a non-homogeneous Poisson process, failures come at random at a rate that changes with age. It "
        "describes minimal repair, which leaves a machine as old as it was.",
    ),
    Term(
        "Cumulative MTBF",
        "cumulative MTBF",
        "The cumulative MTBF is the operating time so far divided by the number of repairs. It lags behind a trend.",
    ),
    Term(
        "Present (instantaneous) MTBF",
        "present MTBF, instantaneous MTBF",
        "The present MTBF is one over the rate of repairs now. It is the MTBF that the machine would keep if it "
        "stopped improving or worsening today, and is also called the demonstrated MTBF.",
    ),
    Term(
        "Reliability growth",
        "reliability growth, growth rate",
        "Reliability growth is the rise in MTBF as faults are found and designed out. Under a power law its rate is "
        "1 − β.",
    ),
    Term(
        "Duane plot",
        "Duane plot",
        "A Duane plot shows the cumulative MTBF against age on log-log axes. A power law is a straight line on it, "
        "whose slope is the growth rate.",
    ),
    Term(
        "MIL-HDBK-189 test",
        "MIL-HDBK-189",
        "The MIL-HDBK-189 test compares a constant rate of repairs with a power law. Its chi-square statistic is "
        "large if repairs came early, and small if they came late.",
    ),
    Term(
        "Robust Laplace test",
        "robust Laplace, robust test",
        "The robust Laplace test asks whether a fleet's mean rate of repairs changes with age. It takes its variance "
        "from the differences between the machines, so it assumes nothing about the times between failures.",
    ),
    Term(
        "Lewis-Robinson test",
        "Lewis-Robinson",
        "The Lewis-Robinson test divides the Laplace statistic by the coefficient of variation of the times between "
        "failures, so that it holds even if those times are not exponential.",
    ),
    Term(
        "Rank test for trend",
        "rank test for trend",
        "A rank test for trend asks whether a machine's shorter times between failures tend to come later, or "
        "earlier. It needs no distribution for those times.",
    ),
    Term(
        "Cramér-von Mises test",
        "Cramér-von Mises",
        "The Cramér-von Mises test adds up the squared distances between the data and a fitted model. A small "
        "p-value says that the model fits poorly.",
    ),
    Term(
        "Failure truncation and time truncation",
        "failure truncation, time truncation",
        "A repair history is failure-truncated if it stops at a failure, and time-truncated if it stops at a set "
        "age or date. The tests and bounds differ a little between the two.",
    ),
)
