"""The page that loads Streamlit, with the settings that its script reads from `window.__streamlit`."""

from functools import cache
from importlib.resources import files

from starlette.datastructures import Headers
from starlette.types import Message

# Without BACKEND_BASE_URL, Streamlit first takes a deep link for the server's folder, and gets two 404s.
# Its error dialogs tell the reader to run `streamlit run yourscript.py`. Relia words those cases itself.
_SETTINGS = """<script>window.__streamlit = {
  BACKEND_BASE_URL: new URL(".", location).href, HOST_CONFIG: { blockErrorDialogs: true }, ...window.__streamlit,
};</script>"""


@cache
def index_page(links: str = "") -> str:
    """`links` start its body. Streamlit adds its own styles to the head, so a sheet linked here wins any tie."""
    page = (files("streamlit") / "static" / "index.html").read_text(encoding="utf-8")
    page = page.replace("<title>Streamlit</title>", f"<title>Relia</title>{_SETTINGS}")
    return page.replace("<body>", f"<body>{links}")


def starts_index_page(message: Message) -> bool:
    """Streamlit answers any path that it does not know with this page, the only HTML that it sends from a file."""
    if message["type"] != "http.response.start" or message["status"] != 200:
        return False
    headers = Headers(raw=message["headers"])
    return headers.get("Content-Type", "").startswith("text/html") and "Last-Modified" in headers
