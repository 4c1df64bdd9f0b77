"""From a model's text to its syntax tree, with mistakes explained."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from relia_core.errors import ReliaError
from relia_core.systems.limits import MOST_CHARACTERS, MOST_LEVELS
from relia_core.systems.syntax import (
    PLAIN_NAME,
    Arrow,
    Call,
    Copies,
    Definition,
    Expression,
    Model,
    ModelError,
    Name,
    Number,
    Option,
    Span,
)

if TYPE_CHECKING:
    from lark import Lark, Token

_GRAMMAR = rf"""
model: (_NEWLINE | definition _NEWLINE)*
definition: name _EQUALS expression
?expression: number | name | copies | call | bracketed
copies: number _TIMES expression
bracketed: OPEN expression CLOSE
call: name OPEN (_argument (_COMMA _argument)* _COMMA?)? CLOSE
_argument: expression | option | arrow
option: name _EQUALS expression
arrow: junction ARROW junction (_COLON expression)?
junction: NAME | QUOTED | NUMBER
name: NAME | QUOTED
number: NUMBER

NAME: /{PLAIN_NAME}/
QUOTED: /"[^"\n]*"/
NUMBER: /[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
ARROW.2: /->|--|→|–>|–|—/
OPEN: "("
CLOSE: ")"
COMMENT: /#[^\n]*/
STRAY.-1: /\S/
_EQUALS: "="
_TIMES: /[*×]/
_COMMA: ","
_COLON: ":"
_NEWLINE: "\n"
%ignore /[^\S\n]+/
"""

# What word processors put in. Each character stands for one, so that spans fit the text as it was given.
_PLAIN = str.maketrans(
    dict.fromkeys("“”„‟«»", '"')
    | dict.fromkeys("\ufeff\u200b\u2060\u00a0\u202f\x1a", " ")
    | dict.fromkeys("\u2028\u2029\x85", "\n")
    | {"−": "-"}
)

_REMEDIES = {
    "%": "Write a percentage as a share: 0.95 for 95%.",
    '"': "Close the quotes on the same line.",
    "'": 'Use double quotes, as in "feed pump".',
    ";": "Put one definition on a line, and commas between members.",
    "[": "Copies are numbered for you and cannot be picked out. Give a block its own name to use it again.",
    "<": "Write a link as a -> b, or as a -- b if it is two-way.",
    "-": 'Write a link as a -> b or a -- b, and put a name with a hyphen in quotes, as in "P-101".',
    "/": "A model does no arithmetic: write the number itself. A comment starts with #.",
    "^": "Write a power of ten as in 1e-6.",
}
_EXPECTED = {
    "_EQUALS": "Write a definition as name = value, and put a name with spaces in double quotes.",
    "NUMBER": "Give a number, a name or a group such as series(a, b).",
    "_COMMA": "Put a comma between members, and a name with spaces in double quotes.",
    "NAME": "Start the line with a name, as in pump = 0.95.",
    "_NEWLINE": "Put one definition on a line, and a name with spaces in double quotes.",
}


def parse_model(text: str) -> Model:
    """The syntax tree of a model. Only its grammar is checked here.

    >>> model = parse_model("pump = 0.9  # from the maker")
    >>> model.edited((model.definitions["pump"].value.span, "0.95"))
    'pump = 0.95  # from the maker'
    """
    if not isinstance(text, str):
        raise ReliaError(f"The model is {text!r:.40}. Give its text, such as 'system = parallel(2 * 0.9)'.")
    if len(text) > MOST_CHARACTERS:
        raise ModelError(
            f"The model has {len(text):,} characters; the limit is {MOST_CHARACTERS:,}. "
            "Write like blocks as copies, as in 100 * pump.",
            Span(0, 0, 1, 1),
        )
    reader = _Reader(re.sub(r"\r(?!\n)", "\n", text).translate(_PLAIN) + "\n")
    definitions: dict[str, Definition] = {}
    for definition in reader.definitions():
        first = definitions.setdefault(definition.name.text, definition)
        if first is not definition:
            raise ModelError(
                f"'{first.name.text}' is already defined on line {first.span.line}. Rename one of the two.",
                definition.name.span,
            )
    return Model(text, definitions, tuple(reader.comments))


class _Reader:
    """Feeds the parser, holding back comments and the line ends inside brackets."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.comments: list[Span] = []
        self.open: list[Token] = []

    def definitions(self) -> list[Definition]:
        from lark import UnexpectedToken

        parser = _parser().parse_interactive(self.text)
        before = None
        for token in self._tokens(parser.lexer_thread.lex(None)):
            try:
                parser.feed_token(token)
            except UnexpectedToken as error:
                raise self._mistake(token, before, error.expected) from None
            before = token
            if token.type == "OPEN":
                self.open.append(token)
            elif token.type == "CLOSE":
                self.open.pop()
        if self.open:
            raise ModelError("This bracket is never closed. Add a ')'.", _span(self.open[-1]))
        return list(parser.feed_eof())

    def _tokens(self, tokens: Iterator[Token]) -> Iterator[Token]:
        for token in tokens:
            if len(self.open) > MOST_LEVELS + 1:  # a lifetime's own brackets are not a level
                raise too_deep(_span(self.open[-1]))
            if token.type == "COMMENT":
                self.comments.append(_span(token)._replace(end=_span(token).start + len(token.rstrip())))
            elif token.type != "_NEWLINE" or not self.open:
                yield token

    def _mistake(self, token: Token, before: Token | None, expected: set[str]) -> ModelError:
        span, found = _span(token), f"{token.value:.40}" if token.isprintable() else ascii(token.value)[1:-1]
        if self.open and re.match(r'\s*("[^"\n]*"|\w+)\s*=', self.text[span.start - span.column + 1 :]):
            bracket = _span(self.open[-1])
            if bracket.line < span.line and token.type != "STRAY":
                return ModelError(
                    f"This bracket is still open on line {span.line}. Add a ')', or the comma that is missing.",
                    bracket,
                )
        if token.type == "_NEWLINE":
            remedy = _EXPECTED["NUMBER" if "NUMBER" in expected else "_EQUALS"]
            return ModelError(f"The line ends too soon. {remedy}", span._replace(end=span.start))
        if token.type == "STRAY":
            remedy = _REMEDIES.get(token.value, "Remove it, or put the name that holds it in double quotes.")
        elif token.type == "CLOSE" and not self.open:
            remedy = "No bracket is open: remove it."
        elif before is not None and before.type == "NUMBER" and re.match(r",\d", self.text[span.start :]):
            remedy = "Write numbers with a decimal point and no commas, as in 0.95 or 25000."
        elif before is not None and before.type == "NUMBER" and token.type == "NAME" and not self.open:
            remedy = "Write numbers without units, copies as 2 * pump, and one definition on a line."
        elif token.type == "_TIMES":
            remedy = "Write copies with the count first, as in 2 * pump. A model does no arithmetic."
        elif token.type == "NUMBER" and token.startswith("-"):
            remedy = _REMEDIES["-"]
        elif token.type == "ARROW":
            remedy = "Write each link by itself inside a network, as in network(in -> x: a, x -> out: b)."
        else:
            remedy = self._remedy(before, expected)
        return ModelError(f"'{found}' cannot stand here. {remedy}", span)

    def _remedy(self, before: Token | None, expected: set[str]) -> str:
        if before is None or before.type == "_NEWLINE":
            return _EXPECTED["NAME"]
        if "NUMBER" in expected:
            return _EXPECTED["NUMBER"]
        if self.open:
            return _EXPECTED["_COMMA"]
        line = self.text[_span(before).start - _span(before).column + 1 : _span(before).start]
        return _EXPECTED["_NEWLINE" if line.strip() else "_EQUALS"]


def too_deep(span: Span) -> ModelError:
    return ModelError(
        f"Groups are nested past the limit of {MOST_LEVELS} levels. "
        "Flatten them: series(a, series(b, c)) is series(a, b, c).",
        span,
    )


@cache
def _parser() -> Lark:
    from lark import Lark

    builder: Any = _Builder()
    return Lark(
        _GRAMMAR, start="model", parser="lalr", lexer="basic", transformer=builder, postlex=_KeepAll()
    )


class _KeepAll:
    """Makes the lexer keep the terminals that no rule uses."""

    always_accept = ("COMMENT", "STRAY")

    def process(self, tokens: Iterator[Token]) -> Iterator[Token]:
        return tokens


def _span(token: Any) -> Span:
    return Span(token.start_pos, token.end_pos, token.line, token.column)


class _Builder:
    """One method for each rule of the grammar."""

    def model(self, definitions: list[Definition]) -> list[Definition]:
        return definitions

    def definition(self, parts: list[Any]) -> Definition:
        name, value = parts
        return Definition(name, value, name.span.through(value.span))

    def number(self, tokens: list[Token]) -> Number:
        return Number(float(tokens[0]), _span(tokens[0]))

    def name(self, tokens: list[Token]) -> Name:
        quoted = tokens[0].type == "QUOTED"
        text = unicodedata.normalize("NFC", tokens[0][1:-1].strip() if quoted else tokens[0].value)
        if not text:
            raise ModelError("There is nothing between these quotes. Write a name.", _span(tokens[0]))
        return Name(text, quoted, _span(tokens[0]))

    junction = name

    def bracketed(self, parts: list[Any]) -> Expression:
        opening, inside, closing = parts
        return type(inside)(**{**vars(inside), "span": _span(opening).through(_span(closing))})

    def copies(self, parts: list[Any]) -> Copies:
        count, of = parts
        if not (count.value >= 1 and count.value.is_integer()):
            raise ModelError(
                f"The number of copies is {count.value:g}. Give a whole number, 1 or more, as in 2 * pump. "
                "A model does no arithmetic.",
                count.span,
            )
        span = count.span.through(of.span)
        if isinstance(of, Copies):
            return Copies(Number(min(count.value * of.count.value, 1e300), count.span), of.of, span)
        return Copies(count, of, span)

    def option(self, parts: list[Any]) -> Option:
        name, value = parts
        return Option(name, value, name.span.through(value.span))

    def arrow(self, parts: list[Any]) -> Arrow:
        source, arrow, target, *block = parts
        span = source.span.through(parts[-1].span)
        return Arrow(source, target, arrow in ("--", "–", "—"), block[0] if block else None, span)

    def call(self, parts: list[Any]) -> Call:
        function, _, *inside, closing = parts
        return Call(
            function,
            tuple(part for part in inside if not isinstance(part, Option | Arrow)),
            tuple(part for part in inside if isinstance(part, Option)),
            tuple(part for part in inside if isinstance(part, Arrow)),
            function.span.through(_span(closing)),
        )
