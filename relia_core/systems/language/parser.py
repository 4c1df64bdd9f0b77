"""The parser of the model language, which turns text into a syntax tree by recursive descent.

    directive  = "@" name value, alone on its line
    definition = name "=" expression, alone on its line
    expression = number [unit] | name | number "*" expression | name "(" arguments ")" | "(" expression ")"
    argument   = expression | name "=" expression | junction arrow junction [":" expression]

A general parser (lark) took longer over this than all the rest of a large system's calculation.
"""

import re
import unicodedata
from itertools import accumulate

from relia_core.budget import checkpoint
from relia_core.errors import ReliaError
from relia_core.systems.language import syntax_errors
from relia_core.systems.language.directives import directive_lines, read_directives
from relia_core.systems.language.quantities import convert_all
from relia_core.systems.language.synonyms import STANDARD_FUNCTIONS, standardise
from relia_core.systems.language.syntax import (
    NUMBER,
    PLAIN_NAME,
    QUOTED,
    Arrow,
    Call,
    Copies,
    Definition,
    Expression,
    Measured,
    ModelError,
    Name,
    Number,
    Option,
    ParsedModel,
    Span,
    plain_text,
)
from relia_core.systems.language.units import read_measure
from relia_core.systems.limits import MOST_CHARACTERS, MOST_NESTING

_TOKEN = re.compile(rf"([(),=]|{PLAIN_NAME}|{NUMBER}|->|--|–>|{QUOTED}|#.*|\S)")
_IS_TWO_WAY = {"->": False, "→": False, "–>": False, "--": True, "–": True, "—": True}
_DIGITS = frozenset("0123456789")
_END = "\n"  # the token after the last
_AFTER_A_PLAIN_NUMBER = frozenset((",", ")", _END))
_UNIT_TEXT = re.compile(r"[^()#\n=]{1,80}")


def parse_model(text: str) -> ParsedModel:
    """Parse a model's text into a syntax tree, checking only its grammar, its directives and its units.

    `System.parse` also checks its meaning, and is what most callers need.

    Args:
        text: A model in the language of docs/model-language.md.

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
            Span(0, 0, ""),
        )
    plain = plain_text(text)
    lines = list(directive_lines(plain))
    directives = read_directives(lines)
    parser = _Parser(plain, [line for _, line in lines])
    definitions = parser.definitions()
    unconverted = convert_all(definitions, directives) if parser.has_quantities else None
    return ParsedModel(text, definitions, directives, unconverted)


class _Parser:
    def __init__(self, text: str, directives: list[Span]) -> None:
        blanked = text
        for start, end, _ in directives:
            blanked = blanked[:start] + " " * (end - start) + blanked[end:]
        pieces = _TOKEN.split(blanked)
        offsets = list(accumulate(map(len, pieces)))
        self.text, self.tokens, self.starts = text, [*pieces[1::2], _END], offsets[::2]
        if "#" in text:
            kept = [at for at, token in enumerate(self.tokens) if token[0] != "#"]
            self.tokens, self.starts = [self.tokens[at] for at in kept], [self.starts[at] for at in kept]
        self.tokens.append(_END)  # so that one may always look ahead
        self.starts.append(len(text))
        self.at = 0
        self.open: list[int] = []  # the brackets not yet closed
        self.has_quantities = False

    def definitions(self) -> dict[str, Definition]:
        found: dict[str, Definition] = {}
        while self.tokens[self.at] != _END:
            name = self._name(syntax_errors.START)
            is_broken = self.text.find("\n", name.end, self.starts[self.at + 1]) >= 0  # before the value
            if self.tokens[self.at] != "=" or (is_broken and self._on_a_new_line()):
                raise self._unexpected(syntax_errors.EQUALS)
            self.at += 1
            if is_broken:
                raise self._unexpected(syntax_errors.VALUE)
            value = self._expression()
            if not (self.text.startswith("\n", value.end) or self._on_a_new_line()):
                raise self._unexpected(syntax_errors.LINE_END)
            if name.text in found:
                line = found[name.text].span.line
                raise ModelError(
                    f"'{name.text}' is already defined on line {line}. Rename one of the two.", name.span
                )
            found[name.text] = Definition(name.start, value.end, self.text, name, value)
        return found

    def _expression(self) -> Expression:
        token, start = self.tokens[self.at], self.starts[self.at]
        if token[0] in _DIGITS or (token[0] in "+-." and token[-1] in "0123456789." and token != "."):
            number = Number(start, end := start + len(token), self.text, float(token), token)
            self.at += 1
            if (following := self.tokens[self.at]) in _AFTER_A_PLAIN_NUMBER:
                return number
            if following in ("*", "×"):
                return self._copies(number)
            return number if self.text[end] == "\n" else self._with_unit(number)
        if token == "(":
            self._open()
            inner = self._expression()
            inner.start, inner.end = start, self._close()
            return inner
        name = self._name(syntax_errors.VALUE)
        return self._call(name) if self.tokens[self.at] == "(" else name

    def _with_unit(self, number: Number) -> Number:
        """Read any unit that follows a number on its line."""
        start = self.starts[self.at]
        if self.text.find("\n", number.end, start) >= 0 or not (words := _UNIT_TEXT.match(self.text, start)):
            return number
        if not (found := read_measure(words[0].replace("\t", " "))):
            return number
        end, after = start + found[1], self.at
        while self.tokens[after] != _END and self.starts[after] < end:
            after += 1
        if self.tokens[after] in ("=", "(") or self._span(after - 1).end != end:
            return number  # the word is a name, and a comma is missing before it
        self.at, self.has_quantities = after, True
        is_followed = not (self.tokens[after] in _AFTER_A_PLAIN_NUMBER or self._on_a_new_line())
        if is_followed and found[0].power and self.tokens[after + 1] != "=":
            raise self._unexpected(syntax_errors.ONE_UNIT)
        return Measured(number.start, end, self.text, number.value, number.written, found[0])

    def _name(self, remedy: str) -> Name:
        token, start = self.tokens[self.at], self.starts[self.at]
        if token.isidentifier():
            self.at += 1
            return Name(start, start + len(token), self.text, token, False)
        quoted = token[0] == '"' and len(token) > 1
        if not (quoted or re.fullmatch(PLAIN_NAME, token)):
            raise self._unexpected(remedy)
        self.at += 1
        name = Name(start, start + len(token), self.text, token, quoted)
        if quoted:
            name.text = unicodedata.normalize("NFC", token[1:-1].strip())
            if not name.text:
                raise ModelError("There is nothing between these quotes. Write a name.", name.span)
        return name

    def _copies(self, count: Number) -> Copies:
        factors = [count]
        self.at += 1
        while self.tokens[self.at][0] in _DIGITS and self.tokens[self.at + 1] in ("*", "×"):
            factors.append(Number(*self._span(self.at), float(self.tokens[self.at]), self.tokens[self.at]))
            self.at += 2
        if not self.open and self._on_a_new_line():
            raise self._unexpected(syntax_errors.VALUE)
        of, total = self._expression(), 1.0
        if isinstance(of, Copies):
            factors.append(of.count)
        for factor in factors:
            if not (factor.value >= 1 and factor.value.is_integer()):
                raise syntax_errors.not_a_count(factor)
            total = min(total * factor.value, 1e300)
        count.value = total
        return Copies(count.start, of.end, self.text, count, of.of if isinstance(of, Copies) else of)

    def _call(self, function: Name) -> Call:
        checkpoint()
        arguments, options, arrows, tokens = [], [], [], self.tokens
        self._open()
        while tokens[self.at] != ")":
            if tokens[self.at + 1] == "=":
                name = self._name(syntax_errors.VALUE)
                self.at += 1
                value = self._expression()
                options.append(Option(name.start, value.end, self.text, name, value))
            elif tokens[self.at + 1] in _IS_TWO_WAY:
                arrows.append(self._arrow())
            else:
                arguments.append(self._expression())
            if tokens[self.at] != ",":
                break
            self.at += 1
        end = self._close()
        call = Call(function.start, end, self.text, function, tuple(arguments), tuple(options), tuple(arrows))
        if options or function.text not in STANDARD_FUNCTIONS:
            standardise(call)
        return call

    def _arrow(self) -> Arrow:
        source, two_way = self._junction(), _IS_TWO_WAY[self.tokens[self.at]]
        self.at += 1
        target, block = self._junction(), None
        if self.tokens[self.at] == ":":
            self.at += 1
            block = self._expression()
        return Arrow(source.start, (block or target).end, self.text, source, target, two_way, block)

    def _junction(self) -> Name:
        if self.tokens[self.at][0] not in _DIGITS:
            return self._name(syntax_errors.JUNCTION)
        self.at += 1
        return Name(*self._span(self.at - 1), self.tokens[self.at - 1], False)

    def _open(self) -> None:
        if len(self.open) > MOST_NESTING:  # one extra is allowed, for the brackets of a block's lifetime
            raise syntax_errors.too_deep(self._span(self.at))
        self.open.append(self.at)
        self.at += 1

    def _close(self) -> int:
        if self.tokens[self.at] != ")":
            raise self._unexpected(syntax_errors.COMMA)
        self.open.pop()
        self.at += 1
        return self.starts[self.at - 1] + 1

    def _on_a_new_line(self) -> bool:
        return (
            self.text.find("\n", self.starts[self.at - 1], self.starts[self.at]) >= 0
            or self.tokens[self.at] == _END
        )

    def _span(self, at: int) -> Span:
        return Span(self.starts[at], min(self.starts[at] + len(self.tokens[at]), len(self.text)), self.text)

    def _unexpected(self, remedy: str) -> ModelError:
        ended, before = self.tokens[self.at] == _END, self._span(max(self.at - 1, 0))
        if self.open and (ended or (self.tokens[self.at + 1] == "=" and self._on_a_new_line())):
            return syntax_errors.left_open(self._span(self.open[-1]), None if ended else self._span(self.at))
        if not self.open and remedy != syntax_errors.START and self._on_a_new_line():
            return ModelError(f"The line ends too soon. {remedy}", before._replace(start=before.end))
        return syntax_errors.out_of_place(self._span(self.at), before, bool(self.open), remedy)
