"""The messages for syntax errors in a model, each with a suggested remedy."""

import re

from relia_core.systems.language.synonyms import FAMILY_NAMES
from relia_core.systems.language.syntax import NUMBER, ModelError, Number, Span
from relia_core.systems.language.units import unknown_unit
from relia_core.systems.limits import MOST_NESTING

# Remedies chosen by what the parser expected to find.
START = "Start the line with a name, as in pump = 0.95. A definition runs on only inside brackets."
EQUALS = "Write a definition as name = value, and put a name with spaces in double quotes."
VALUE = "Give a number, a name or a group such as series(a, b)."
COMMA = "Put a comma between members, and a name with spaces in double quotes."
LINE_END = "Put one definition on a line, and a name with spaces in double quotes."
ONE_UNIT = "A number takes one unit, as in 18 months, 500 FIT or 2 per year, and a comma follows it."
JUNCTION = "Name a junction at each end of a link, as in x -> out: pump."

# Remedies chosen by what it found instead. Each key is a pattern for the text from that point on.
_LINK = "Write each link by itself inside a network, as in network(in -> x: a, x -- y: b, y -> out: c)."
_REMEDIES = {
    "%": "Put the per cent sign straight after its number, as in 95%. A comment starts with #.",
    "@": "Put a directive, such as @unit hours, on a line of its own.",
    r"(?i:and|or)\b(?! *=)|[&|]": "Write series(a, b) if both must work, and parallel(a, b) if one is enough.",
    r"\[(?!\d+\])|\{": "Use round brackets, as in series(a, b).",
    '"[^"\n]*$': "Close the quotes on the same line.",
    "['‘’]": 'Use double quotes, as in "feed pump".',
    ";": "Put one definition on a line, and commas between members.",
    r"\[": "Copies are numbered for you and cannot be picked out. Give a block its own name to use it again.",
    "->|--|[<>→–—]": _LINK,
    "-": 'Put a name with a hyphen in quotes, as in "P-101". Write a link as a -> b or a -- b.',
    "[/+]": "A model does no arithmetic: write the number itself. A comment starts with #.",
    r"\^": "Write a power of ten as in 1e-6.",
    "[*×]": "Write copies with the count first, as in 2 * pump. A model does no arithmetic.",
    r'[^\w(),=:."]': "Remove it, or put the name that holds it in double quotes.",
}
_POWER_OF_TEN = "Write a power of ten with e, as in 2.5e-6."
_TIMES_TEN = r" ?[xX×*·] ?10 ?(\^|\*\*|[⁻⁰¹²³⁴-⁹]|-\d)"
# Remedies for what follows a number.
_AFTER_A_NUMBER = {
    _TIMES_TEN: _POWER_OF_TEN,
    r"[eE]\b": _POWER_OF_TEN,
    r"(?i:oo\d|(out )?of \d)": "Write a k-out-of-n group as in k_of_n(2, 3 * sensor).",
    r'[xX] +[\w"]': "Write copies with a star, as in 2 * pump.",
    r"[kKM]\b(?! *=)": "Write the number in full, as in 50000, or with a power of ten, as in 5e4.",
    r"[^\W\d]\w* *=": "Put a comma between parameters, and each definition on a line of its own.",
    r"/ *[\d.]+ *($|[,)])": "A model does no arithmetic. Write the number itself, or give mean=5000 for a rate "
    "of 1/5000.",
    r"\.\d": "Write numbers with one decimal point and nothing between the thousands, as in 1250.5.",
}


def out_of_place(found: Span, before: Span, in_brackets: bool, remedy: str) -> ModelError:
    token, rest = (
        found.text[found.start : found.end],
        found.text[found.start : found.end + 200].partition("\n")[0],
    )
    after_value = remedy in (LINE_END, COMMA)
    if token == ")" and not in_brackets:
        remedy = "No bracket is open: remove it."
    elif after_value and (advice := _after_number(before, rest, in_brackets)):
        remedy = advice
    elif remedy == COMMA and re.match(r"[^\W\d]\w* *=", rest):
        remedy = "Put a comma before this parameter."
    elif remedy == COMMA and re.match(r":? *[\d.]", rest) and _is_parameter(before):
        remedy = (
            f"Put = between a parameter and its value, as in {before.text[before.start : before.end]}=1000."
        )
    elif remedy != ONE_UNIT or token == ";":
        remedy = next((text for pattern, text in _REMEDIES.items() if re.match(pattern, rest)), remedy)
    shown = token if token.isprintable() else ascii(token)[1:-1]
    return ModelError(f"'{shown:.40}' cannot stand here. {remedy}", found)


def _after_number(before: Span, rest: str, in_brackets: bool) -> str | None:
    number = before.text[before.start : before.end]
    if not re.fullmatch(NUMBER, number):
        return None
    is_value = before.text[max(before.start - 80, 0) : before.start].rstrip().endswith("=")
    if re.match(r"['’]?\d{3}\b(?!\.)" if in_brackets else r"[,'’]? ?\d", rest):
        return "Write numbers with a decimal point and no commas or spaces, as in 0.95 or 25000."
    if advice := next((text for pattern, text in _AFTER_A_NUMBER.items() if re.match(pattern, rest)), None):
        return advice
    word = re.match(r"(?:(?:failures? *)?(?:/|per ) *(?:[\d.e^,]+ *|million )?)?([^\W\d]\w*)", rest)
    if word and is_value and in_brackets:
        return unknown_unit(word[1]) + " A failure rate may be in FIT, or per hour." * (word[0] == word[1])
    if word and word[0] == word[1] and word[0].lower() not in ("and", "or"):
        others = "a comma between members" if in_brackets else "one definition on a line"
        return f"Write copies with a star, as in 2 * pump, and put {others}."
    return None


def _is_parameter(word: Span) -> bool:
    """Say whether a word stands where the name of a distribution's parameter would."""
    start = word.text.rfind("(", 0, word.start)
    function = re.search(r"\w*$", word.text[max(start - 30, 0) : start].rstrip())
    return bool(function and function[0].lower() in FAMILY_NAMES) and word.text[word.start].isalpha()


def left_open(bracket: Span, next_definition: Span | None) -> ModelError:
    if next_definition is None:
        return ModelError("This bracket is never closed. Add a ')'.", bracket)
    line = next_definition.line
    return ModelError(f"This bracket is still open on line {line}. Add a ')', or the missing comma.", bracket)


def not_a_count(factor: Number) -> ModelError:
    if re.match(_TIMES_TEN, factor.whole_text[factor.end : factor.end + 12]):
        return ModelError(f"A model does no arithmetic. {_POWER_OF_TEN}", factor.span)
    return ModelError(
        f"The number of copies is {factor.value:g}. Give a whole number, 1 or more, as in 2 * pump. "
        "A model does no arithmetic.",
        factor.span,
    )


def too_deep(span: Span) -> ModelError:
    return ModelError(
        f"Groups are nested past the limit of {MOST_NESTING} levels. "
        "Flatten them: series(a, series(b, c)) is series(a, b, c).",
        span,
    )
