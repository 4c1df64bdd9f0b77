"""Charts as Plotly figures. Plain dictionaries: Plotly's own objects take longer to build than to draw."""

import base64
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relia_core.scenes import Area, Axis, Bars, Chart, Colour, Line, Note, Points, Rule, Zone
from relia_ui.escaping import for_plotly

Spec = dict[str, Any]

# Okabe and Ito's hues, which colour-blind readers can tell apart, adjusted to show on white and on black.
PALETTE: dict[Colour, str] = {
    "blue": "#1778c2",
    "orange": "#d55e00",
    "green": "#009e73",
    "purple": "#cc79a7",
    "gold": "#d99a00",
    "sky": "#56b4e9",
    "grey": "#808893",
}
_GRID = "rgba(128,136,147,0.2)"
_MINOR_GRID = "rgba(128,136,147,0.1)"
_PLOTTABLE = 1e250  # Plotly's own arithmetic overflows near the largest float


def figure(chart: Chart, large: bool = False) -> Spec:
    """The figure of a chart, without its title. `large` is for a projector."""
    zoom, size = (1.6, 17) if large else (1.0, 13)
    traces = [_trace(mark, zoom) for mark in chart.marks if isinstance(mark, Line | Points | Bars | Area)]
    curves_only = not any(isinstance(mark, Points) and np.size(mark.x) > 3 for mark in chart.marks)
    if any("customdata" in trace for trace in traces):  # nothing else may take the pointer from such a point
        silent = {"hoverinfo": "skip", "hovertemplate": ""}
        traces, curves_only = [trace if "customdata" in trace else trace | silent for trace in traces], False
    layout = {
        "xaxis": _axis(chart.x, size),
        "yaxis": _axis(chart.y, size),
        "shapes": [shape for mark in chart.marks if (shape := _shape(mark, chart, zoom))],
        "annotations": [label for mark in chart.marks if (label := _label(mark, chart))],
        "hovermode": "x" if curves_only and not chart.x.ticks else "closest",
        "barmode": "overlay",
        "font": {"size": size},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "margin": {
            "l": round((22 if chart.y.hidden else 62) * zoom**0.7),
            "r": round(22 * zoom**0.7),
            "t": round(6 * zoom),
            "b": round((22 if chart.x.hidden else 40) * zoom**0.7),
        },
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    }
    return {"data": traces, "layout": layout}


def legend(chart: Chart) -> list[Spec]:
    """The named marks, for a legend drawn outside the plot."""
    return [
        {"name": mark.name, "colour": PALETTE[mark.colour], "key": _key(mark)}
        for mark in chart.marks
        if isinstance(mark, Line | Points | Bars | Area) and mark.name
    ]


def _key(mark: Line | Points | Bars | Area) -> str:
    return mark.dash if isinstance(mark, Line) else mark.symbol if isinstance(mark, Points) else "fill"


def _trace(mark: Line | Points | Bars | Area, zoom: float) -> Spec:
    ink = PALETTE[mark.colour]
    trace: Spec = {"name": for_plotly(mark.name), "showlegend": bool(mark.name), "type": "scatter"}
    if isinstance(mark, Area):
        x, upper, lower = np.broadcast_arrays(mark.x, mark.upper, mark.lower)
        known = np.isfinite(x) & np.isfinite(upper) & np.isfinite(lower)
        outline = {"x": np.append(x[known], x[known][::-1]), "y": np.append(upper[known], lower[known][::-1])}
        fill = {
            "fill": "toself",
            "fillcolor": ink,
            "opacity": mark.opacity,
            "mode": "none",
            "hoverinfo": "skip",
        }
        return trace | fill | {axis: _packed(values) for axis, values in outline.items()}
    trace |= {"x": _packed(mark.x), "y": _packed(mark.y), "hovertemplate": "%{y:,.4~g}<extra></extra>"}
    if isinstance(mark, Bars):
        width = _packed(np.broadcast_to(mark.width, np.shape(mark.x)))
        return trace | {"type": "bar", "width": width, "marker": {"color": ink, "opacity": 0.55}}
    if isinstance(mark, Line):
        line = {"color": ink, "width": 2.5 * mark.weight * zoom, "dash": mark.dash, "simplify": False}
        return trace | {"mode": "lines", "line": line | {"shape": "hv" if mark.steps else "linear"}}
    marker = {"color": ink, "size": 8 * mark.size * zoom**0.7, "symbol": mark.symbol}
    if "open" in mark.symbol:
        marker["line"] = {"width": 1.5 * zoom}
    if len(mark.tips):
        trace |= {"text": [for_plotly(tip) for tip in mark.tips], "hovertemplate": "%{text}<extra></extra>"}
    if len(mark.picks):
        trace["customdata"] = list(mark.picks)
    return trace | {"mode": "markers", "marker": marker}


def _packed(values: ArrayLike) -> Spec:
    """Plotly's binary form of an array, in which NaN is a gap."""
    array = np.asarray(values, dtype="<f8").ravel()
    array = np.where(np.abs(array) < _PLOTTABLE, array, np.nan)
    return {"dtype": "f8", "bdata": base64.b64encode(array.tobytes()).decode()}


def _axis(axis: Axis, size: int) -> Spec:
    spec: Spec = {
        "title": {"text": for_plotly(axis.title), "standoff": 4, "font": {"size": size}},
        "type": "log" if axis.log else "linear",
        "gridcolor": _GRID,
        "zeroline": False,
        "showline": True,
        "linecolor": PALETTE["grey"],
        "exponentformat": "e",
        "minexponent": 6 if axis.range and not axis.log and axis.range[1] > 1 else 4,  # 20,000, not 0.2e+5
        "separatethousands": True,
        "hoverformat": ",.5~g",
        "rangemode": "tozero" if axis.from_zero else "normal",
    }
    ends = [_place(end, axis) for end in axis.range or ()]
    if len(ends) == 2 and ends[0] is not None and ends[1] is not None and ends[0] != ends[1]:
        spec["range"] = ends
    if axis.hidden:
        spec |= {"showgrid": False, "showline": False, "showticklabels": False, "fixedrange": True}
    if axis.minor_grid and "range" in spec:
        powers = range(math.floor(spec["range"][0]), math.ceil(spec["range"][1]))
        digits = [digit * 10.0**power for power in powers for digit in range(2, 10)]
        spec["minor"] = {"showgrid": True, "tickmode": "array", "tickvals": digits, "gridcolor": _MINOR_GRID}
    if axis.ticks:
        spec["tickvals"] = [float(place) for place, _ in axis.ticks]
        spec["ticktext"] = [for_plotly(label) for _, label in axis.ticks]
    return spec


def _place(value: float | None, axis: Axis) -> float | None:
    """A coordinate as Plotly's ranges and annotations take it; None if it cannot be shown."""
    if value is None or not abs(value) < _PLOTTABLE or (axis.log and value <= 0):
        return None
    return math.log10(value) if axis.log else float(value)


def _shape(mark: object, chart: Chart, zoom: float) -> Spec | None:
    upright = {"yref": "paper", "y0": 0, "y1": 1}
    if isinstance(mark, Zone) and None not in (_place(mark.start, chart.x), _place(mark.end, chart.x)):
        fill = {"fillcolor": PALETTE[mark.colour], "opacity": 0.14, "line": {"width": 0}, "layer": "below"}
        return {"type": "rect", "x0": float(mark.start), "x1": float(mark.end)} | upright | fill
    if not isinstance(mark, Rule):
        return None
    line: Spec = {"type": "line", "line": {"color": PALETTE[mark.colour], "width": 1.5 * zoom, "dash": "dot"}}
    if mark.drags:
        line["name"] = mark.drags
    if mark.x is not None and _place(mark.x, chart.x) is not None:
        return line | upright | {"x0": float(mark.x), "x1": float(mark.x)}
    if mark.y is not None and _place(mark.y, chart.y) is not None:
        return line | {"xref": "paper", "x0": 0, "x1": 1, "y0": float(mark.y), "y1": float(mark.y)}
    return None


def _label(mark: object, chart: Chart) -> Spec | None:
    top = {"yref": "paper", "y": 1, "yanchor": "top", "xanchor": "left"}
    place: Spec
    if isinstance(mark, Note):
        text, place = (
            mark.text,
            {"x": _place(mark.x, chart.x), "y": _place(mark.y, chart.y), "xanchor": mark.align},
        )
    elif isinstance(mark, Zone):
        text, place = mark.label, top | {"x": _place(mark.start, chart.x)}
    elif isinstance(mark, Rule) and mark.x is not None:
        text, place = mark.label, top | {"x": _place(mark.x, chart.x)}
    elif isinstance(mark, Rule):
        right = {"xref": "paper", "x": 1, "xanchor": "right", "yanchor": "bottom"}
        text, place = mark.label, right | {"y": _place(mark.y, chart.y)}
    else:
        return None
    if isinstance(mark, Rule) and mark.drags:  # its handle shows the label, as plain text
        place |= {"name": mark.drags, "hovertext": text, "captureevents": False}
    return (
        {"text": for_plotly(text), "showarrow": False} | place
        if text and None not in place.values()
        else None
    )
