"""Parsing a lesson's Markdown, and keeping only what can neither run script nor fetch anything.

The result is `Markup`, in which everything else has no kind to be held in. A page writes that out afresh, so the
file's own text never reaches a browser as Markdown.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from relia_core.errors import ReliaError
from relia_core.teaching.lessons.latex import checked_latex
from relia_core.teaching.lessons.parts import LineError, Markup
from relia_core.teaching.lessons.settings import on_line, one_of
from relia_core.teaching.lessons.values import VALUE, NamedValues

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_inline import StateInline

Node = Any  # markdown_it's SyntaxTreeNode
ROUTES = (
    "learn",
    "explorer",
    "memoryless",
    "fit",
    "system",
    "plan",
    "lab",
    "examples",
    "practice",
    "glossary",
)
LISTINGS = ("text", "csv", "rbd", "python", "r")
DEEPEST = 12  # levels of lists, quotations and emphasis
_MOST_CELLS = 1000
_GROUPS = {"blockquote": "quote", "bullet_list": "bullets", "ordered_list": "numbers", "list_item": "item"}
_COMMENT = re.compile(r"\s*<!--(?:(?!-->).)*-->\s*", re.DOTALL)
_ADDRESS = re.compile(r"[\w%/?#&=.,:;~+*!@$'()-]{1,2000}", re.ASCII)
_UNPAIRED_DOLLAR = re.compile(r"\$(?!\d)")


def parse_markdown(text: str) -> list[Node]:
    """Parse CommonMark with tables, $formulas$, {{ values }} and ::: blocks, into its outermost nodes."""
    from markdown_it.tree import SyntaxTreeNode

    tokens = _parser().parse(text)
    for token in tokens:  # building the tree recurses, and emphasis can nest without limit
        depth = token.level
        for inner in (token, *(token.children or ())):
            depth += inner.nesting
            if depth > DEEPEST:
                line = token.map[0] + 1 if token.map else 1
                raise LineError(line, f"The text is nested more than {DEEPEST} deep. Simplify it.")
            if inner.type == "image":
                inner.children = None
    return list(SyntaxTreeNode(tokens).children)


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from mdit_py_plugins.container import container_plugin
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser = MarkdownIt("commonmark").enable("table").disable("text_join")  # so that \$ differs from $
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    parser.use(container_plugin, "block", validate=lambda *_: True)
    parser.inline.ruler.before("escape", "value", _value_rule)
    parser.validateLink = lambda url: True  # type: ignore[method-assign]  # so that a bad link is named, not hidden
    parser.parse("*The rules* are compiled on first use, which two threads must not share.")
    return parser


def _value_rule(state: "StateInline", silent: bool) -> bool:
    """Take {{ a*b*c }} whole, before its stars are read as emphasis."""
    if not (found := VALUE.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        state.push("value", "", 0).content = found[1]
    state.pos = found.end()
    return True


def line_of(node: Node) -> int:
    return int(node.map[0]) + 1


def is_comment(node: Node) -> bool:
    return node.type in ("html_block", "html_inline") and bool(_COMMENT.fullmatch(node.content))


@dataclass
class ProseReader:
    """Turns parsed Markdown into `Markup`, and notes the links that lead to the dashboard's own pages."""

    values: NamedValues
    links: list[tuple[int, str]] = field(default_factory=list)
    _line: int = 1

    def block(self, node: Node) -> list[Markup]:
        """Read one block. A paragraph is cut in pieces around any displayed formula, and a comment gives nothing."""
        kind, self._line = node.type, line_of(node)
        if is_comment(node):
            return []
        if kind == "paragraph":
            return _around_formulas(self.inline(node.children[0]))
        if kind == "heading":
            return [Markup("heading", children=self.line(node.children[0]))]
        if kind == "math_block":
            return [self._formula("formula", node.content)]
        if kind in ("fence", "code_block"):
            one_of(node.info.strip() or "text", LISTINGS, "kind of listing", self._line)
            return [Markup("listing", node.content.rstrip("\n"))]
        if kind in _GROUPS:
            inside = tuple(piece for child in node.children for piece in self.block(child))
            return [Markup(_GROUPS[kind], str(node.attrs.get("start", 1)) * (kind == "ordered_list"), inside)]
        if kind == "table":
            if sum(len(row.children) for part in node.children for row in part.children) > _MOST_CELLS:
                raise LineError(self._line, f"A table has at most {_MOST_CELLS:,} cells. Shorten it.")
            return [
                Markup("table", children=tuple(self._row(r) for part in node.children for r in part.children))
            ]
        if kind == "html_block":
            raise self._no_html(node.content)
        raise LineError(self._line, "This cannot stand inside a list or a quotation. Start it at the margin.")

    def line(self, node: Node, line: int = 0) -> tuple[Markup, ...]:
        """Read words that must stay on one line, as in a heading or a table."""
        self._line = line or self._line
        return tuple(map(_on_one_line, self.inline(node)))

    def inline(self, node: Node) -> tuple[Markup, ...]:
        return tuple(self._piece(child) for child in node.children if not is_comment(child))

    def plain(self, node: Node, what: str) -> str:
        """Read a paragraph or heading whose words also go where there is no markup, such as a student's phone."""
        self._line = line_of(node)
        pieces = self.line(node.children[0])
        if _has_formula(pieces):
            raise LineError(
                line_of(node),
                f"{what} is plain text, and cannot hold a formula. Type its symbols, as in λ = 2.",
            )
        return " ".join("".join(piece.words for piece in pieces).split())

    def _row(self, row: Node) -> Markup:
        self._line = line_of(row)
        cells = (
            Markup(
                "cell",
                str(cell.attrs.get("style", "")).removeprefix("text-align:"),
                self.line(cell.children[0]),
            )
            for cell in row.children
        )
        return Markup("row", children=tuple(cells))

    def _piece(self, node: Node) -> Markup:
        kind = node.type
        if kind in ("softbreak", "hardbreak"):
            self._line += 1
            return Markup("text", " ") if kind == "softbreak" else Markup("break")
        if kind in ("text", "text_special"):
            return Markup("text", node.content if kind == "text_special" else self._text(node.content))
        if kind == "value":
            with on_line(self._line):
                written = self.values.written(node.content)
            self._line += node.content.count("\n")
            return Markup("value", written)
        if kind in ("math_inline", "math_inline_double"):
            return self._formula("math" if kind == "math_inline" else "formula", node.content)
        if kind == "code_inline":
            return Markup("code", node.content)
        if kind in ("em", "strong"):
            return Markup(kind, children=tuple(map(_on_one_line, self.inline(node))))
        if kind == "link":
            address = self._address(str(node.attrs["href"]))
            return Markup("link", address, self.line(node) or (Markup("text", address),))
        if kind == "image":
            raise LineError(self._line, "A lesson cannot hold an image. Use a view, or link to the image.")
        raise self._no_html(node.content)

    def _text(self, text: str) -> str:
        if "{{" in text or "}}" in text:
            raise LineError(self._line, "A computed value is not complete. Write it like {{ 1 / rate }}.")
        if _UNPAIRED_DOLLAR.search(text):
            raise LineError(self._line, r"A formula is not closed. Add its $, or write \$ for a dollar sign.")
        return text

    def _formula(self, kind: str, latex: str) -> Markup:
        with on_line(self._line):
            checked = checked_latex(self.values.in_latex(latex))
        self._line += latex.count("\n")
        return Markup(kind, checked)

    def _address(self, address: str) -> str:
        with on_line(self._line):
            route = own_route(address)
        if route is not None:
            one_of(route, ROUTES, "page", self._line)
            self.links.append((self._line, address))
        return address

    def _no_html(self, html: str) -> LineError:
        return LineError(
            self._line,
            f"A lesson cannot hold HTML, as in '{' '.join(html.split()):.30}'. Use Markdown, or write \\< for <.",
        )


def own_route(address: str) -> str | None:
    """Give the page of the dashboard that a link opens, or None for a link to the web. Any other is refused.

    >>> own_route("/lab?experiment=hazard"), own_route("https://example.org/notes")
    ('lab', None)
    """
    if _ADDRESS.fullmatch(address):
        if re.match(r"/(?!/)", address):
            return urlsplit(address).path[1:]
        if re.match(r"https?://[\w.-]+(:\d+)?([/?#]|$)", address):
            return None
    raise ReliaError(
        f"The link to '{address:.40}' is not allowed. Start it with https://, or with / for a page of Relia."
    )


def _on_one_line(piece: Markup) -> Markup:
    return {"formula": Markup("math", piece.text), "break": Markup("text", " ")}.get(piece.kind, piece)


def _has_formula(pieces: tuple[Markup, ...]) -> bool:
    return any(piece.kind == "math" or _has_formula(piece.children) for piece in pieces)


def _around_formulas(pieces: tuple[Markup, ...]) -> list[Markup]:
    blocks: list[Markup] = []
    start = 0
    for end, piece in enumerate((*pieces, Markup("formula"))):
        if piece.kind == "formula":
            blocks += [Markup("paragraph", children=pieces[start:end]), piece]
            start = end + 1
    return [block for block in blocks if block.words.strip()]
