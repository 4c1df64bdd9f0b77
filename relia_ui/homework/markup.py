"""Writing XML, and HTML in which a problem's text stays text whichever system shows it."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from relia_ui.escaping import for_html

_JOINER = "\u2060"  # invisible; it breaks a pattern without changing how the text looks
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# What Moodle or Canvas acts on even in escaped text: _____ (an answer box), @@PLUGINFILE@@ and $TOKENS$,
# TeX between $$, \( or \[, [[links]] and [tex], {filters}, web addresses, and smileys such as (n) and 8-).
_ACTED_ON = re.compile(
    r"(?i)_(?=_)|@(?=@)|\$(?=[$a-z@])|\\(?=[(\[a-z])|\[(?=[\[a-z])|\{(?=[{a-z])|:(?=//)|www(?=\.)"
    r"|\((?=[hny]\))|[:;8B](?=-[()\[\]|.DPo])|:(?=[()])|;(?=\))|\^(?=-\^)"
)


def legible(text: str) -> str:
    """With a space for each character that XML forbids, since one of them makes a whole file unreadable."""
    return _NOT_IN_XML.sub(" ", text)


def as_text(text: str) -> str:
    """Plain text as HTML, in content or in a quoted attribute."""
    return for_html(_ACTED_ON.sub(rf"\g<0>{_JOINER}", legible(text)))


def as_name(text: str) -> str:
    """A title, from which both systems would strip whatever looked like a tag."""
    return " ".join(legible(text).translate(str.maketrans("<>", "‹›")).split())


def paragraphs(*texts: str) -> str:
    lines = (line for text in texts for line in text.splitlines() if line.strip())
    return "".join(f"<p>{as_text(line)}</p>" for line in lines)


def element(tag: str, /, *content: Element | str, **attributes: str) -> Element:
    """An element that holds either text or other elements. A keyword may end in _, as `continue_` must."""
    made = Element(tag, {name.removesuffix("_"): value for name, value in attributes.items()})
    made.text = "".join(part for part in content if isinstance(part, str)) or None
    made.extend(part for part in content if isinstance(part, Element))
    return made


def document(root: Element) -> bytes:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'.encode()
