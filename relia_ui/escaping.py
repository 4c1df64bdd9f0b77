"""Making users' text safe for each place that would otherwise interpret it."""

import html
import re

_JOINER = "\u2060"  # invisible; it breaks the patterns that Streamlit rewrites even after escaping
_REWRITTEN = re.compile(r"(?i)(:(?=//|[\w+/-]+:|[\w-]+\[)|www(?=\.)|@|<(?=[-=] )|-(?=[->] )|[>~](?== ))")
# No more than Markdown needs, since screen readers speak a label's backslashes.
_MARKUP = re.compile(r"[\\`*_\[\]<>|~$&#]|:(?=\S)|^[-+=]")
_LIST_NUMBER = re.compile(r"^(\d+)(?=[.)](\s|$))")


def for_markdown(text: object) -> str:
    """For every Streamlit label, message and caption: no links, images, icons, formulas or styles."""
    lines = _REWRITTEN.sub(rf"\1{_JOINER}", str(text)).splitlines()
    return "  \n".join(_LIST_NUMBER.sub(r"\1\\", _MARKUP.sub(r"\\\g<0>", line.strip())) for line in lines)


def for_html(text: object) -> str:
    """For HTML and SVG, in content or in a quoted attribute."""
    return html.escape(str(text))


def for_plotly(text: object) -> str:
    """Plotly reads tags in names and titles, and %{...} in hover text."""
    return html.escape(str(text), quote=False).replace("%{", f"%{_JOINER}{{")


def for_spreadsheet(text: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    return (
        f"'{text}"
        if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
        else text
    )
