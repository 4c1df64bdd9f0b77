"""The terms that describe a lifetime and its distribution."""

from relia_core.teaching.glossary.term import Term

FUNCTIONS = (
    Term(
        "Reliability (survival function)",
        "reliability (survival function), survival function, reliability function, reliability",
        "The reliability is the probability that a unit is still working at time t. In a large batch, it is the "
        "fraction that survive that long.",
        "R(t)",
        "S(t), or F(t) with a bar over the F",
    ),
    Term(
        "Unreliability (CDF)",
        "unreliability (CDF), unreliability, CDF, cumulative distribution function",
        "The unreliability, or cumulative distribution function, is the probability that a unit has failed by "
        "time t. It equals 1 − R(t).",
        "F(t)",
        "Q(t)",
    ),
    Term(
        "Probability density (PDF)",
        "probability density (PDF), probability density, PDF, density",
        "The probability density function shows the ages at which failures are most common. The area under it "
        "between two times is the probability of failing between them.",
        "f(t)",
    ),
    Term(
        "Hazard rate (failure rate)",
        "hazard rate (failure rate), hazard rate, failure rate, hazard",
        "The hazard rate says how fast the units that still work at time t are failing. It is the probability "
        "density divided by the reliability. It is a rate for each unit of time and not a probability, so it can "
        "exceed 1. A constant one is written λ.",
        "h(t), λ",
        "λ(t), z(t), r(t)",
    ),
    Term(
        "Cumulative hazard",
        "cumulative hazard",
        "The cumulative hazard is the area under the hazard rate up to time t. It equals −ln R(t), so a "
        "cumulative hazard of 1 means that 63.2% have failed.",
        "H(t)",
        "Λ(t)",
    ),
    Term(
        "Mean residual life",
        "mean residual life, residual life",
        "The mean residual life is the average time that a unit has left, given that it is still working at age t.",
        "m(t)",
        "MRL(t), L(t), e(t)",
    ),
    Term(
        "Conditional reliability",
        "conditional reliability, conditional on survival",
        "The conditional reliability is the probability that a unit which has reached age s goes on to a later "
        "age. It is the reliability at that later age, divided by R(s).",
        "R(t ∣ s)",
        "R(t ∣ T), R(T, t)",
    ),
    Term(
        "Memoryless property",
        "memoryless property, memorylessness, memoryless",
        "An item has the memoryless property if a used one that still works is exactly as good as a new one. "
        "That happens only when the hazard rate is constant.",
    ),
)

SUMMARIES = (
    Term(
        "Mean time to failure (MTTF)",
        "mean time to failure (MTTF), mean time to failure, MTTF, mean life",
        "The mean time to failure is the average life of units that are not repaired. It is not a guaranteed "
        "life, and many units fail before it.",
        "MTTF, θ",
        "E(T), μ, m",
    ),
    Term(
        "Mean time between failures (MTBF)",
        "mean time between failures, MTBF",
        "The mean time between failures is the average time from one failure of a repaired item to its next: the "
        "mean up time plus the mean down time. A data sheet's MTBF usually counts only the running time. The MTTF "
        "is the matching figure for an item that fails only once.",
        "MTBF",
        "θ, m",
    ),
    Term(
        "Median life",
        "median life, median",
        "The median life is the age by which half of the units have failed. It is also called the B50 life.",
    ),
    Term(
        "B10 life (design life)",
        "B10 life, B5 life, B1 life, B10, B life, design life, design lives",
        "The B10 life is the age by which 10% of units have failed, which is the design life at 90% reliability. "
        "The B5 life is the age for 5%, and the B1 life for 1%.",
        "B10",
        "L10, or t with the subscript 0.1 or R",
    ),
    Term(
        "Quantile",
        "quantile, percentile",
        "A quantile is the age by which a given fraction of units have failed. A percentile is the same thing, "
        "with the fraction in per cent.",
    ),
    Term(
        "Mode",
        "Mode",
        "The mode is the age at which the probability density is highest, so that failures are most common there.",
    ),
    Term(
        "Standard deviation and variance",
        "standard deviation, variance",
        "The standard deviation says how far lives typically lie from their mean. The variance is its square.",
        "σ, Var(T)",
        "SD, s",
    ),
    Term(
        "Coefficient of variation",
        "coefficient of variation, CV",
        "The coefficient of variation is the standard deviation divided by the mean. It is 1 for the exponential "
        "distribution, and below 1 under wear-out.",
        "CV",
    ),
    Term(
        "Moments",
        "moments",
        "The moments of a distribution are the averages of the powers of a life. The first is the mean, and the "
        "second leads to the variance.",
    ),
    Term(
        "Skewness",
        "skewness",
        "Skewness measures how lopsided a distribution is. It is 0 for a symmetric one, and positive when there "
        "is a long tail of long lives.",
    ),
    Term(
        "Kurtosis",
        "kurtosis",
        "Kurtosis measures how heavy a distribution's tails are. It is 3 for the normal distribution. Some "
        "programs subtract that 3, and report the excess kurtosis.",
    ),
    Term(
        "Failures in time (FIT)",
        "FIT",
        "One FIT is a failure rate of one failure in a billion (10⁹) hours of operation.",
    ),
)

PERIODS = (
    Term(
        "Bathtub curve",
        "bathtub curve, bathtub",
        "The bathtub curve is a hazard rate that falls during infant mortality, stays level during useful life, "
        "and rises during wear-out.",
    ),
    Term(
        "Infant mortality",
        "infant mortality, early failure",
        "Infant mortality is the early period in which flawed units fail, so that the hazard rate falls with "
        "age. A Weibull shape below 1 describes it.",
    ),
    Term(
        "Useful life",
        "useful life, useful-life, random failure",
        "The useful life is the period in which failures come at random, so that the hazard rate is about "
        "constant. A Weibull shape of 1 describes it.",
    ),
    Term(
        "Wear-out",
        "wear-out",
        "Wear-out is the period in which damage builds up, so that the hazard rate rises with age. A Weibull "
        "shape above 1 describes it.",
    ),
    Term(
        "Burn-in",
        "burn-in",
        "Burn-in is running new units for a while before they are shipped, so that the flawed ones fail in the "
        "factory.",
    ),
    Term(
        "Preventive replacement",
        "preventive replacement",
        "Preventive replacement is replacing a unit at a set age while it still works. It can pay only when the "
        "hazard rate rises with age.",
    ),
)

DISTRIBUTIONS = (
    Term(
        "Distribution",
        "distribution",
        "A distribution says how the lives of many like units are spread over time. A family, such as the "
        "Weibull, becomes one distribution once its parameters are given.",
    ),
    Term(
        "Parameterisation",
        "parameterisation",
        "A parameterisation is one way of writing a distribution's parameters. An exponential distribution can "
        "be given by its failure rate λ or by its mean 1/λ, for example.",
    ),
    Term(
        "Shape parameter",
        "shape parameter, shape β, Weibull shape, shape k, its shape, the shape",
        "The shape parameter sets the form of the curve. For the Weibull, the hazard rate falls if β is below 1, "
        "is constant if β is 1, and rises if β is above 1.",
        "β",
        "k, m, κ, γ, or the Weibull slope",
    ),
    Term(
        "Characteristic life (scale)",
        "characteristic life (scale), characteristic life, scale parameter, scale η",
        "The characteristic life of a Weibull distribution is the age by which 63.2% of units have failed, "
        "whatever the shape. Changing it stretches the time axis.",
        "η",
        "α, θ, c, λ, or 1/λ",
    ),
    Term(
        "Guaranteed life (location, threshold)",
        "guaranteed life (location), guaranteed life, location parameter, two-parameter exponential, "
        "three-parameter Weibull",
        "The guaranteed life is an age before which no unit can fail. Adding one gives the two-parameter "
        "exponential and the three-parameter Weibull.",
        "t₀",
        "γ, μ, δ, τ",
    ),
    Term(
        "Exponential distribution",
        "exponential distribution, exponential",
        "The exponential distribution has a constant hazard rate λ, so that R(t) = exp(−λt) and the MTTF is 1/λ.",
    ),
    Term(
        "Weibull distribution",
        "Weibull distribution, Weibull",
        "The Weibull distribution is the most widely used model of life, because its shape β lets the hazard "
        "rate fall, stay level or rise.",
    ),
    Term(
        "Normal distribution",
        "normal distribution, Normal",
        "The normal distribution is the symmetric bell curve. It suits steady wear, when the standard deviation "
        "is small beside the mean.",
    ),
    Term(
        "Lognormal distribution",
        "lognormal",
        "A life is lognormal if its logarithm has a normal distribution. Its hazard rate rises to a peak and "
        "then falls.",
    ),
    Term(
        "Loglogistic distribution",
        "loglogistic",
        "The loglogistic distribution resembles the lognormal, but has a heavier tail and a simple formula for "
        "the reliability.",
    ),
    Term(
        "Gamma distribution",
        "gamma distribution, Gamma",
        "The gamma distribution describes a life made of several exponential stages, one after another.",
    ),
    Term(
        "Beta distribution",
        "beta distribution, Beta",
        "The beta distribution describes a quantity that lies between two fixed ends, such as a fraction.",
    ),
    Term(
        "Gumbel distribution",
        "Gumbel, smallest extreme value",
        "The Gumbel, or smallest extreme value, distribution has a hazard rate that grows exponentially. The "
        "logarithm of a Weibull life has this distribution.",
    ),
    Term(
        "Laplace distribution",
        "Laplace distribution, Laplace",
        "The Laplace distribution is symmetric, with a sharp peak and an exponential tail on each side.",
    ),
    Term(
        "Geometric distribution",
        "geometric",
        "The geometric distribution counts the trials up to the first failure, when each trial has the same "
        "probability of failing.",
    ),
    Term(
        "Mixture",
        "Weibull mixture, mixture",
        "In a mixture, each unit belongs to one of two populations with different lives, such as a weak batch "
        "among good units.",
    ),
    Term(
        "Limited failure population",
        "limited failure population",
        "In a limited failure population, only a fraction of the units have the defect, and the rest never fail "
        "from it.",
    ),
    Term(
        "Poisson process",
        "Poisson process",
        "A Poisson process is a stream of independent events at a constant rate. The waits between them have an "
        "exponential distribution.",
    ),
    Term(
        "Renewal process",
        "renewal processes, renewal process",
        "In a renewal process, a part is replaced by a new one each time that it fails, so that the waits "
        "between failures are independent lives.",
    ),
    Term(
        "Rate of occurrence of failures (ROCOF)",
        "rate of occurrence of failures, ROCOF",
        "The rate of occurrence of failures is how often a repaired machine fails. It is often called a failure "
        "rate too, but the hazard rate is about one unit's first failure.",
    ),
    Term(
        "Order statistics",
        "order statistic",
        "The order statistics of a sample are its values sorted from smallest to largest, such as the first, "
        "second and third failure times.",
    ),
    Term(
        "Inverse transform sampling",
        "inverse transform sampling",
        "Inverse transform sampling turns a uniform random number between 0 and 1 into a random life, by finding "
        "the age at which the unreliability equals that number.",
    ),
    Term(
        "Random seed",
        "random seed",
        "The random seed picks one sequence of random numbers. The same seed always gives the same simulation, "
        "and another seed gives a fresh one.",
    ),
)
