"""The parts of Streamlit's page and of Plotly's charts that Relia's styles and scripts refer to.

A style sheet or script writes `:--main`, and `resolve` puts the library's own selector in its place. Each counts as one
class in the cascade. The `st-key-` classes and `--st-` variables are documented, so they are used as they are.
Never start a rule with a bare `:has()`: the browser would try it on every element at each change.
"""

import re

_TEST_IDS = {
    "alert": "stAlert",
    "app": "stApp",
    "button": "stButton",
    "caption": "stCaptionContainer",
    "column": "stVerticalBlock",
    "content": "stMainBlockContainer",
    "drop-zone": "stFileUploaderDropzone",
    "drop-zone-words": "stFileUploaderDropzoneInstructions",
    "element": "stElementContainer",
    "expander": "stExpander",
    "header": "stHeader",
    "heading": "stHeading",
    "heading-link": "stHeaderActionElements",
    "icon": "stIconMaterial",
    "main": "stMain",
    "markdown": "stMarkdown",
    "menu-button": "stExpandSidebarButton",
    "page-link": "stPageLink",
    "popover": "stPopoverBody",
    "row": "stHorizontalBlock",
    "sidebar": "stSidebar",
    "spinner": "stSpinner",
    "spinner-icon": "stSpinnerIcon",
    "text": "stMarkdownContainer",
    "uploader": "stFileUploader",
    "wrapper": "stLayoutWrapper",
}
_OTHERS = {"chosen": "[data-tag]"}  # an option that has been chosen in a multiselect
_PLOTLY = {"plot-area": ".nsewdrag", "plot-tools": ".modebar"}
SELECTORS = {name: f"[data-testid={test_id}]" for name, test_id in _TEST_IDS.items()} | _OTHERS | _PLOTLY


def resolve(text: str) -> str:
    """Write out the names in a style sheet or script.

    >>> resolve(":--main > :--row { gap: var(--gap); }")
    '[data-testid=stMain] > [data-testid=stHorizontalBlock] { gap: var(--gap); }'
    """
    return re.sub(r":--([a-z-]+)", lambda found: SELECTORS[found[1]], text)
