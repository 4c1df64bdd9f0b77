"""The page that phones open: one small file, which needs no Streamlit session."""

import base64
import hashlib
from functools import cache
from string import Template
from urllib.parse import quote

from relia_ui.bundles import source


def _permit(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


@cache
def phone_page() -> tuple[str, str]:
    """The page, and a content security policy that lets it run its own script and nothing else."""
    script = "\n".join(
        source(f"{name}.js") for name in ("live/dom", "vote/script/shared", "vote/script/phone")
    )
    style, icon = source("vote/phone.css"), quote(source("static/icon.svg"))
    policy = (
        f"default-src 'none'; script-src {_permit(script)}; style-src {_permit(style)}; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    return Template(source("vote/phone.html")).substitute(script=script, style=style, icon=icon), policy
