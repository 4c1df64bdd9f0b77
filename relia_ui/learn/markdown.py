"""Writing a lesson's checked prose as Streamlit's Markdown, in which the author's words stay words."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from urllib.parse import quote, urlsplit

from relia_core.teaching.lessons.parts import Markup
from relia_ui.escaping import for_markdown

_JOINER = "\u2060"
# Formulas and code cannot be escaped. These are cut, so that even a misread one holds no image, link or directive.
_LIVE = re.compile(r"!(?=\[)|\](?=[(:])|:(?=//|material|[\w-]+\[)")
_RULES = {"": "---", "left": ":--", "right": "--:", "center": ":-:"}


def markdown_of(blocks: Iterable[Markup]) -> str:
    r"""Write some blocks.

    >>> print(markdown_of([Markup("paragraph", children=(Markup("text", "*Not* "), Markup("math", "t^2")))]))
    \*Not\* $t^2$
    """
    return "\n\n".join(_block(block, place) for place, block in enumerate(blocks))


def _block(block: Markup, place: int) -> str:
    kind, inside = block.kind, block.children
    if kind == "formula":
        return f"$$\n{_latex(block.text)}\n$$"
    if kind == "listing":
        fence = "`" * max(3, _longest_run(block.text) + 1)
        return f"{fence}text\n{block.text.replace('![', f'!{_JOINER}[')}\n{fence}"
    if kind == "quote":
        return _indented(markdown_of(inside), "> ", "> ")
    if kind in ("bullets", "numbers"):  # the sign alternates, so that two lists in a row stay two
        signs = [
            f"{int(block.text) + at}{'.)'[place % 2]} " if block.text else f"{'-+'[place % 2]} "
            for at in range(len(inside))
        ]
        items = zip(inside, signs, strict=True)
        return "\n".join(_indented(markdown_of(item.children), sign, " " * len(sign)) for item, sign in items)
    if kind == "table":
        head, *rows = ([_line(cell.children, in_table=True) for cell in row.children] for row in inside)
        rule = [_RULES[cell.text] for cell in inside[0].children]
        return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *rows))
    return "### " * (kind == "heading") + _line(inside).strip()


def _indented(text: str, first: str, later: str) -> str:
    return first + text.replace("\n", f"\n{later}")


def _line(pieces: Sequence[Markup], in_table: bool = False) -> str:
    written = []
    for is_text, run in groupby(_with_stops(pieces), lambda piece: piece.kind in ("text", "value")):
        if is_text:  # escaped as one, since a pattern may lie across two pieces
            text = re.sub(r"[^\S\xa0]+", " ", "".join(piece.text for piece in run))
            words = text.strip()
            before, _, after = text.partition(words) if words else (text, "", "")
            written.append(before + for_markdown(words) + after)
        else:
            written.append(_JOINER.join(_piece(piece, in_table) for piece in run))
    return "".join(written)


def _with_stops(pieces: Sequence[Markup]) -> list[Markup]:
    """Take a full stop or a comma into the formula before it, or a browser may start a line with it."""
    found = list(pieces)
    for at, piece in enumerate(pieces[1:]):
        if found[at].kind == "math" and piece.kind == "text" and re.match(r"[.,;:?](\s|$)", piece.text):
            found[at] = Markup("math", rf"{found[at].text}\textsf{{{piece.text[0]}}}")
            found[at + 1] = Markup("text", piece.text[1:])
    return found


def _piece(piece: Markup, in_table: bool) -> str:
    if piece.kind == "math":
        latex = _latex(piece.text)
        if in_table:
            latex = latex.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
        return f"${latex}$"
    if piece.kind == "code":
        code, ticks = _LIVE.sub(rf"\g<0>{_JOINER}", piece.text), "`" * (_longest_run(piece.text) + 1)
        return f"{_JOINER}{ticks} {code.replace('|', '∣') if in_table else code} {ticks}"
    if piece.kind == "break":
        return "  \n"
    inside = _line(piece.children, in_table)
    if piece.kind == "link":
        return _link(inside, piece)
    stars = "*" if piece.kind == "em" else "**"
    return f"{stars}{inside}{stars}" if inside.strip() else inside


def _link(words: str, link: Markup) -> str:
    """A page's address is relative, as a proxy may serve Relia under a prefix. A link to the web shows its host."""
    host, address = urlsplit(link.text).hostname, quote(link.text.removeprefix("/"), safe="%/?#&=.,:;~+@-")
    shown = f" ({for_markdown(host)})" if host and link.words != link.text else ""
    return f"{_JOINER}[{words}]({address.replace('&', '&amp;')}){shown}"


def _latex(latex: str) -> str:
    return _LIVE.sub(r"\g<0> ", latex)


def _longest_run(code: str) -> int:
    return max(map(len, re.findall("`+", code)), default=0)
