"""The glossary: one definition for each term, which every page uses."""

from collections.abc import Mapping, Sequence

from relia_core.teaching.glossary import accelerated, decisions, life_data, lifetimes, repairs, systems
from relia_core.teaching.glossary.term import Term

GLOSSARY: Mapping[str, Sequence[Term]] = {
    "The reliability functions": lifetimes.FUNCTIONS,
    "Figures that sum up a life": lifetimes.SUMMARIES,
    "The periods of a life": lifetimes.PERIODS,
    "Distributions and their parameters": lifetimes.DISTRIBUTIONS,
    "Life data": life_data.DATA,
    "Fitting a distribution": life_data.FITTING,
    "Uncertainty and tests": life_data.UNCERTAINTY,
    "Accelerated tests": accelerated.ACCELERATED,
    "Repairable systems": repairs.REPAIRS,
    "Decisions": decisions.DECISIONS,
    "Systems": systems.SYSTEMS,
}


def find_terms(words: str) -> dict[str, list[Term]]:
    """Search the glossary, and return the terms that match under their topics.

    Args:
        words: Part of a term's name or of a spelling, in any letter case, or one of its symbols. If no term is
            found by those, the definitions are searched. Empty text finds every term.

    >>> [term.name for terms in find_terms("S(t)").values() for term in terms]
    ['Reliability (survival function)']
    """
    wanted = words.strip()

    def named(term: Term) -> bool:
        return (
            wanted.lower() in f"{term.name}, {term.spellings}".lower()
            or wanted in f"{term.symbol}, {term.elsewhere}"
        )

    def described(term: Term) -> bool:
        return wanted.lower() in term.meaning.lower()

    matches = named if any(named(term) for terms in GLOSSARY.values() for term in terms) else described
    return {topic: found for topic, terms in GLOSSARY.items() if (found := list(filter(matches, terms)))}


__all__ = ["GLOSSARY", "Term", "find_terms"]
