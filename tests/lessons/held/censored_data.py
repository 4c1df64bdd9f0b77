from scipy.stats import weibull_min

from relia_core.teaching.lab import EXPERIMENTS, suspensions

_ages = suspensions.simulate(EXPERIMENTS["suspensions"].values()).lower

# The B10 life when every censored unit is counted as a failure.
HELD = {"400": weibull_min.ppf(0.1, *weibull_min.fit(_ages, floc=0))}
