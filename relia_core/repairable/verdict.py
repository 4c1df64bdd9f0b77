"""The answer that comes first: whether the machines are improving, steady or worsening."""

from dataclasses import dataclass

from relia_core.data import RepairData
from relia_core.data.trend_tests import SIGNIFICANCE, TrendTest, TrendTests, p_is, trend_tests
from relia_core.formatting import counted, percent
from relia_core.repairable.checks import require_history

_ENOUGH = 8  # repairs; with fewer, even a strong trend is missed more often than it is found


@dataclass(frozen=True)
class RepairVerdict:
    """What a repair history shows about its trend.

    Attributes:
        pattern: `improving`, `worsening`, `steady` (no evidence of a trend), `too_few` (too few repairs to tell) or
            `unclear` (the tests disagree, or the trend may not last, or it turns).
        headline: The answer in a few words.
        reason: The evidence for it, in whole sentences.

    >>> repair_verdict(RepairData([22, 58, 71, 156, 225], ends=300)).headline
    'Too few repairs to tell.'
    """

    pattern: str
    headline: str
    reason: str

    @property
    def sentence(self) -> str:
        """The headline and the reason together."""
        return f"{self.headline} {self.reason}"

    @property
    def has_trend(self) -> bool:
        """Whether the machines are shown to be improving or worsening."""
        return self.pattern in ("improving", "worsening")


def repair_verdict(history: RepairData, tests: TrendTests | None = None) -> RepairVerdict:
    """Say whether repairs come more often with age, less often, or neither.

    A trend needs the Laplace or the MIL-HDBK-189 test, allowing for scattered gaps, and a rank test of each
    machine's own gaps that agrees. Clear evidence from the rank test is enough by itself.

    Args:
        history: The repairs.
        tests: Their `trend_tests`, if these are at hand.

    >>> [repair_verdict(RepairData.from_gaps(gaps)).pattern for gaps in ([177, 65, 51, 43, 32, 27, 15], [9, 3])]
    ['worsening', 'too_few']
    """
    require_history(history)
    tests = tests or trend_tests(history)
    who = "the machine ages" if history.machines == 1 else "the machines age"
    deciding = tests.deciding()
    if tests.is_bathtub and (deciding is None or deciding.z < 0):
        return RepairVerdict(
            "unclear",
            "Not steady: the rate fell, and then rose.",
            "Repairs came more often early and late in the record than in the middle (a bathtub curve). The trend "
            "tests and the power law look for one direction and miss this, so analyse the later repairs by themselves.",
        )
    if deciding is not None:
        return _trend(tests, deciding, who)
    suggesting, rank = tests.suggesting, tests.rank
    if suggesting is not None and not (tests.is_slight and (tests.by_period or _agrees(rank, suggesting))):
        return _unclear(history, tests, suggesting)
    if tests.tested < _ENOUGH:
        return RepairVerdict("too_few", "Too few repairs to tell.", _why_too_few(history, tests))
    if tests.is_slight and (suggesting is not None or (rank is not None and rank.p_value < SIGNIFICANCE)):
        return RepairVerdict(
            "steady",
            "Steady: no trend that matters.",
            f"A trend can be detected ({suggesting or rank}), but the later times between failures differ from "
            f"the earlier by only {percent(abs(tests.change - 1), 2)}.",
        )
    return RepairVerdict("steady", "Steady: no evidence of a trend.", _why_steady(tests, who))


def _agrees(test: TrendTest | None, other: TrendTest) -> bool:
    return test is not None and test.p_value < SIGNIFICANCE and test.z * other.z > 0


def _trend(tests: TrendTests, deciding: TrendTest, who: str) -> RepairVerdict:
    pattern, often, gaps = (
        ("worsening", "more", "shorter") if deciding.z > 0 else ("improving", "less", "longer")
    )
    if deciding is tests.rank:
        reason = f"The times between failures are getting {gaps} ({deciding})."
    else:
        reason = f"Repairs come {often} often as {who} ({deciding})."
        if tests.has_gone_quiet:
            reason += (
                " There has been none for most of the record, so check that the log was still being kept."
            )
        elif tests.rank is not None:
            reason += f" A rank test of the times between failures points the same way ({p_is(tests.rank.p_value)})."
    return RepairVerdict(pattern, f"{pattern.capitalize()}.", reason)


def _unclear(history: RepairData, tests: TrendTests, suggesting: TrendTest) -> RepairVerdict:
    often, state = ("more", "worsening") if suggesting.z > 0 else ("less", "improving")
    robust = tests.robust
    if robust is not None and _agrees(robust, suggesting):
        parts = "wear out" if suggesting.z > 0 else "fail early"
        own = "" if tests.rank is None else f" (rank test, {p_is(tests.rank.p_value)})"
        return RepairVerdict(
            "unclear",
            f"{state.capitalize()} so far, but it may level off.",
            f"The fleet's repairs come {often} often with age ({suggesting}), even allowing for the scatter among "
            f"machines (robust test, {p_is(robust.p_value)}). But a machine's own gaps show no clear trend{own}. "
            f"If parts {parts} and each repair renews them, the rate will settle.",
        )
    if tests.rank is None:
        doubt = "no machine has two times between failures to compare"
    else:
        doubt = f"the order of the times between failures does not confirm it (rank test, {p_is(tests.rank.p_value)})"
    if history.machines == 1:
        cause = "A few unusually long or short times can do this by chance."
    else:
        parts = "wear out" if suggesting.z > 0 else "fail early"
        cause = f"A young fleet looks like this if its parts {parts}, even when each repair makes it as good as new."
    reason = f"Repairs came {often} often later in the record ({suggesting}), but {doubt}. {cause}"
    return RepairVerdict("unclear", f"Possibly {state}, but the evidence is mixed.", reason)


def _why_too_few(history: RepairData, tests: TrendTests) -> str:
    if not history.repairs:
        return "No repair was recorded, so there is no trend to test."
    usable = counted(tests.tested, "repair")
    if tests.tested < history.repairs:
        usable += " between the start and the end of observation"
    return f"With {usable}, even a strong trend could go unseen. Keep the record going."


def _why_steady(tests: TrendTests, who: str) -> str:
    said = f"Repairs do not clearly come more or less often as {who}"
    doubted = next((t for t in (tests.laplace, tests.mil_hdbk_189) if t.p_value < SIGNIFICANCE), None)
    if doubted is None:
        said += f" ({tests.laplace})."
    else:
        said += (
            f". The {doubted.name} alone suggests a trend ({p_is(doubted.p_value)}), but not once the scatter of "
            f"these repairs is allowed for (Lewis-Robinson test, {p_is(tests.lewis_robinson.p_value)})."
        )
    return f"{said} This does not prove that there is no trend."
