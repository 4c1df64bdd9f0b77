"""What a verdict on the hazard rate means for maintenance."""

_ADVICE = {
    "wear-out": (
        "Replacing units before they fail can pay, provided that a failure costs more than a planned replacement."
    ),
    "early failures": (
        "Do not replace working units at a fixed age: a new unit is more likely to fail than one that has run "
        "for a while. Look for the cause in manufacture, installation or repair."
    ),
    "random": (
        "These data give no ground for replacing working units at a fixed age, since they do not show that old "
        "units fail more often than new ones."
    ),
    "too few failures": (
        "These data cannot show whether replacing units at a fixed age would pay. Base any decision on the "
        "confidence bounds, and not on the estimates alone."
    ),
    "assumed": "Any decision on when to replace rests on the shape that was assumed, and not on these data.",
    "withheld": "No decision on when to replace should rest on this fit until the doubt above is settled.",
}


def advice(pattern: str) -> str:
    """Say what follows for replacement from the `pattern` of a `Verdict`, whatever the costs.

    >>> advice("wear-out")
    'Replacing units before they fail can pay, provided that a failure costs more than a planned replacement.'
    """
    return _ADVICE[pattern]
