from collections import Counter

import pytest

from relia_core.teaching.glossary import GLOSSARY, find_terms

TERMS = [term for topic in GLOSSARY.values() for term in topic]


def test_a_spelling_belongs_to_one_term():
    assert max(Counter(form for term in TERMS for form in term.forms).values()) == 1


def test_a_spelling_holds_nothing_that_the_browsers_search_would_take_for_a_pattern():
    assert not {letter for term in TERMS for form in term.forms for letter in form} & set(r".*+?^${}|[]\\")


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("time between", "Mean time between failures (MTBF)"),
        ("suspension", "Censored (suspended, still running)"),
        ("Λ(t)", "Cumulative hazard"),
        ("wald", "Fisher matrix (Wald) bounds"),
        ("factory", "Burn-in"),
    ],
)
def test_a_term_is_found_by_a_spelling_a_symbol_or_its_definition(words, name):
    assert [term.name for terms in find_terms(words).values() for term in terms] == [name]


def test_an_empty_search_finds_every_term_and_nonsense_finds_none():
    assert sum(map(len, find_terms(" ").values())) == len(TERMS)
    assert find_terms("zzz") == {}
