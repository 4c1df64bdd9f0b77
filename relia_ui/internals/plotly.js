// Where Plotly has drawn a chart's axes, and showing a tooltip without a mouse. Its reference covers neither.
/* global Plotly */
/* exported drawnAxes, hideTooltip, showTooltip */

/**
 * Null until the plot is first drawn.
 * @param {Plot} plot
 * @returns {{ x: DrawnAxis, y: DrawnAxis } | null}
 */
function drawnAxes(plot) {
  const drawn = /** @type {any} */ (plot)._fullLayout;
  if (!drawn) return null;
  const [x, y] = [drawn.xaxis, drawn.yaxis].map((axis) => ({
    range: /** @type {Span} */ ([...axis.range]),
    offset: axis._offset,
    length: axis._length,
    pixelOf: (/** @type {number} */ value) => axis.d2p(value),
    valueAt: (/** @type {number} */ pixel) => axis.p2d(pixel),
  }));
  return { x, y };
}

/**
 * @param {Plot} plot
 * @param {{ xval: number } | PointPlace[]} at
 */
function showTooltip(plot, at) {
  /** @type {any} */ (Plotly).Fx.hover(plot, at, "xy");
}

/** @param {Plot} plot */
function hideTooltip(plot) {
  /** @type {any} */ (Plotly).Fx.unhover(plot);
}
