"""The other names that engineers use for functions and parameters, and the standard ones that they stand for."""

from relia_core.lifetimes import FAMILIES
from relia_core.systems.language.functions import FUNCTIONS
from relia_core.systems.language.syntax import Call, ModelError, Number, Option

FAMILY_NAMES = {name: name for name in FAMILIES} | {"exponential2": "exponential", "weibull3": "weibull"}

STANDARD_FUNCTIONS = frozenset((*FUNCTIONS, *FAMILY_NAMES))
_MEAN = ("mttf", "mean_life")
_RATE = ("lambda", "λ", "failure_rate")
_Synonyms = dict[str, tuple[str, ...]]
_WEIBULL: _Synonyms = {"eta": ("scale", "η", "characteristic_life"), "beta": ("shape", "β", "slope")}
_THRESHOLD: _Synonyms = {"location": ("threshold", "guaranteed_life")}
_SYNONYMS: dict[str, _Synonyms] = {
    "exponential": {"mean": (*_MEAN, "mtbf", "scale", "theta", "θ"), "rate": _RATE, **_THRESHOLD},
    "weibull": {**_WEIBULL, "mean": _MEAN, **_THRESHOLD},
    "weibull_lfp": _WEIBULL,
    "weibull_mixture": {
        f"{name}{number}": tuple(f"{other}{number}" for other in others)
        for name, others in _WEIBULL.items()
        for number in "12"
    },
    "lognormal": {"mu": ("μ", "meanlog"), "sigma": ("σ", "sdlog", "shape"), **_THRESHOLD},
    "loglogistic": {"mu": ("μ",), "sigma": ("σ",), **_THRESHOLD},
    "normal": {"mu": ("μ", "mean", *_MEAN), "sigma": ("σ", "sd", "std", "scale")},
    "laplace": {"mu": ("μ", "mean", *_MEAN), "sigma": ("σ", "scale")},
    "gumbel": {"mu": ("μ",), "sigma": ("σ", "scale")},
    "gamma": {"shape": ("k",), "scale": ("theta", "θ"), **_THRESHOLD},
    "repairable": {"repair_rate": ("mu", "μ")},
}
_STANDARD = {
    function: {other: name for name, others in synonyms.items() for other in others}
    for function, synonyms in _SYNONYMS.items()
}

_TWO_LAMBDAS = (
    "The weibull's lambda has several meanings in textbooks. Write eta if R = exp(-(t/lambda)^beta), "
    "rate if R = exp(-(lambda t)^beta), or coefficient if R = exp(-lambda t^beta)."
)
_LOG_SCALE = (
    "The {0}'s scale is sigma in some programs, such as Minitab, and the median life exp(mu) in others, such "
    "as SciPy. Give mu, which is the natural logarithm of the median life, and sigma."
)
_LOG_MEAN = (
    "The {0} is given by mu and sigma, which describe ln t. mu is the natural logarithm of the median life, "
    "so a median of 5000 is mu=8.517."
)
_BETA_FACTOR = dict.fromkeys(
    ("beta", "β", "beta_factor", "ccf"),
    "The beta factor of a group's common-cause failures is called common_cause, as in common_cause=0.05.",
)
# Names that could mean two things for a function, each with the advice that is given in place of a guess.
_UNCLEAR = {
    "exponential": {
        "fit": "FIT is a unit of the failure rate, so it follows the number, as in exponential(rate=500 FIT).",
        "fpmh": "FPMH is a unit of the failure rate, so it follows the number, as in exponential(rate=12 FPMH).",
    },
    "weibull": dict.fromkeys(_RATE[:2], _TWO_LAMBDAS)
    | {
        "mtbf": "An MTBF usually implies a constant failure rate, as in exponential(mtbf=5000). For a weibull, "
        "write mttf if the number is the mean life, or eta if it is the characteristic life.",
        "gamma": "Write the weibull's guaranteed life (γ in Weibull++) as location, and its shape as beta.",
    },
    "lognormal": {"scale": _LOG_SCALE}
    | dict.fromkeys(
        ("mean", "median", "mtbf", *_MEAN), _LOG_MEAN + " From a mean life, mu = ln(mean) - sigma²/2."
    ),
    "loglogistic": {"scale": _LOG_SCALE, "shape": "The loglogistic's sigma is 1 / shape. Give that as sigma."}
    | dict.fromkeys(("mean", "median", "mtbf", *_MEAN), _LOG_MEAN),
    "gamma": dict.fromkeys(
        ("rate", *_RATE, "beta", "mean", "mtbf", *_MEAN),
        "The gamma takes shape and scale. The scale is 1 / rate, or the mean life divided by the shape.",
    ),
    "repairable": dict.fromkeys(
        ("mtbf", "mean", "rate", *_MEAN, *_RATE),
        "repairable takes the block's life first, as in repairable(exponential({1}), mttr=8).",
    )
    | {"mdt": "Give a block's mean down time as mttr, which covers the whole time until it runs again."},
    **dict.fromkeys(("series", "parallel", "standby", "load_sharing"), _BETA_FACTOR),
    "k_of_n": {
        **_BETA_FACTOR,
        "n": "k_of_n counts its members itself, so n is not written. For 2 out of 3, write k_of_n(2, 3 * sensor).",
    },
}
_OWN_NAMES = {
    name: {way for parameter in family.parameters for way in family.ways_to_give(parameter.name)}
    for name, family in FAMILIES.items()
}
_REPAIR = ("mttr", "repair_rate")


def standardise(call: Call) -> None:
    """Give a call and its options their standard names. Their spans still show what was written."""
    function = call.function
    if function.text not in STANDARD_FUNCTIONS:
        if function.text.lower() not in STANDARD_FUNCTIONS:
            return
        function.text = function.text.lower()
    own = _OWN_NAMES.get(function.text, ())
    for option in call.options:
        if option.name.text not in own:
            _standardise_option(call, option)


def _standardise_option(call: Call, option: Option) -> None:
    function, name = call.function, option.name.text.casefold()
    kind = FAMILY_NAMES.get(function.text, function.text)
    standard = _STANDARD.get(kind, {})
    if advice := _UNCLEAR.get(kind, {}).get(name):
        raise ModelError(advice.format(kind, _source(option)), option.name.span)
    if name in _REPAIR and kind in FAMILIES:
        life = ", ".join(_source(other) for other in call.options if other is not option)
        raise ModelError(
            f"{name} belongs to repairable, which goes round the life, as in "
            f"repairable({function.text}({life:.100}), {_source(option)}).",
            option.name.span,
        )
    if name in standard and (twin := call.option(standard[name])):
        raise ModelError(
            f"{_source(twin)} and {_source(option)} give the same parameter. Remove one of the two.",
            option.span,
        )
    option.name.text = standard.get(name, name)
    if kind == "exponential" and name in ("mtbf", *_MEAN):
        _check_no_location(call, option)


def _check_no_location(call: Call, mean: Option) -> None:
    """An exponential's `mean` is counted from its guaranteed life, but an MTTF is counted from 0."""
    for option in call.options:
        is_location = option.name.text.casefold() in ("location", *_THRESHOLD["location"])
        if is_location and isinstance(option.value, Number) and option.value.value:
            raise ModelError(
                "With a guaranteed life, the mean time to failure is location + 1 / rate. Subtract the location "
                "from yours, and give what is left as mean.",
                mean.name.span,
            )


def _source(option: Option) -> str:
    return option.whole_text[option.start : option.end][:40]
