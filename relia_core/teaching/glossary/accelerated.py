"""The terms for accelerated life tests."""

from relia_core.teaching.glossary.term import Term

ACCELERATED = (
    Term(
        "Use level",
        "use level, use conditions",
        "The use level is the stress that units meet in service. An accelerated test runs above it, and "
        "extrapolates down to it.",
    ),
    Term(
        "Life-stress relationship",
        "life-stress relationship",
        "A life-stress relationship is the formula by which life shortens as a stress rises. It should come from "
        "the physics of the failure, since a test can check it only between the levels that were run.",
    ),
    Term(
        "Acceleration factor",
        "acceleration factor",
        "The acceleration factor is life at the use level divided by life at a test level. With a factor of 50, "
        "one hour on test does the damage of 50 hours in use.",
        "AF",
    ),
    Term(
        "Arrhenius relationship",
        "Arrhenius relationship, Arrhenius",
        "Under the Arrhenius relationship, life is proportional to exp(Ea / kT), where T is the absolute temperature "
        "and k is Boltzmann's constant. It suits failures that a chemical reaction or diffusion drives.",
    ),
    Term(
        "Activation energy",
        "activation energy",
        "The activation energy, in electronvolts (eV), says how strongly heat shortens life under the Arrhenius "
        "relationship. At 0.7 eV, life roughly halves between 60 and 70 °C.",
        "Ea",
        "B = Ea / k, in kelvin",
    ),
    Term(
        "Inverse power law",
        "inverse power law",
        "Under the inverse power law, life is proportional to 1 / stressⁿ, so doubling the stress divides life by 2ⁿ. "
        "It is the usual relationship for a voltage, a load or a temperature swing.",
    ),
    Term(
        "Common shape",
        "common shape",
        "A test has a common shape if stress only speeds up time, so that the levels are parallel lines on "
        "probability paper. Different slopes suggest different failure modes.",
    ),
    Term(
        "Standardised residual",
        "standardised residual",
        "A standardised residual, (ln t − μ) / σ, says how long a unit lived compared with what the model expects at "
        "its stresses. If the model is right, the residuals have one distribution at every level.",
    ),
    Term(
        "Cox-Snell residual",
        "Cox-Snell residual",
        "A Cox-Snell residual is the fitted cumulative hazard at a unit's own time and stresses. If the model is "
        "right, these residuals are exponential with a mean of 1.",
    ),
)
