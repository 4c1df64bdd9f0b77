"""Cautions on the command line, each followed by the flags that act on it."""

from collections.abc import Iterable

from relia_core.data import Caution, Offer, Reading
from relia_ui.cli.reading import as_flags, flag, with_flags


def caution_reports(
    cautions: Iterable[Caution], reading: Reading, grouped: bool = False
) -> list[dict[str, str]]:
    """Write cautions as the `cautions` list of the JSON output. `grouped` says that each group is being fitted."""
    return [{"code": caution.code, "text": _text(caution, reading, grouped)} for caution in cautions]


def caution_lines(reports: Iterable[dict[str, str]]) -> list[str]:
    """Write the same reports for a terminal."""
    return [f"Caution ({report['code']}): {report['text']}" for report in reports]


def _text(caution: Caution, reading: Reading, grouped: bool) -> str:
    offers = (
        "Each group's own fit follows."
        if grouped and offer.split_by == "group" and not offer.options
        else f"{offer.label}: {_flags(offer, reading)}."
        for offer in caution.offers
    )
    return " ".join([with_flags(caution.text), *offers])


def _flags(offer: Offer, reading: Reading) -> str:
    options = dict(offer.options)
    if offer.stress:
        options["stress"] = offer.stress
    if offer.distribution:
        options["dist"] = offer.distribution
    if offer.split_by == "group":
        options.setdefault("group", reading.choices.get("group", "COLUMN"))
    if offer.split_by == "mode":  # the report has a fit of each mode
        options["report"] = "report.html"
    return " ".join(filter(None, [as_flags(options), f"{flag(offer.asks)} N" if offer.asks else ""]))
