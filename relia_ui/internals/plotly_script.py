"""Where the plotly package keeps plotly.js. Its documented way to the script would import much of Plotly."""

from importlib.util import find_spec
from pathlib import Path


def plotly_script() -> str:
    """The plotly.js that ships in the plotly package, so that nothing is loaded from the internet."""
    spec = find_spec("plotly")
    assert spec and spec.origin
    return (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
