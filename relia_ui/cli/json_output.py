"""Writing results as JSON."""

import json
import math
from typing import Any


def json_text(report: Any) -> str:
    """Write a report as JSON, which has no infinity: an open end is null.

    >>> json_text(math.inf)
    'null'
    """
    return json.dumps(_finite(report), indent=2)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
