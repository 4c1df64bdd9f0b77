// Choosing a chart's point, by a click or a tap, or with the arrow keys and Enter.
/* global hideTooltip, make, setText, showTooltip */
/* exported PointPicker */

/** @type {Record<string, number>} */
const POINT_STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10, End: Infinity, Home: -Infinity };

class PointPicker {
  /**
   * @param {HTMLElement} frame The element that takes the keyboard's focus.
   * @param {Plot} plot
   * @param {(picked: string) => void} pick
   */
  constructor(frame, plot, pick) {
    this.frame = frame;
    this.plot = plot;
    this.pick = pick;
    /** @type {PickablePoint[]} */
    this.points = [];
    this.index = -1;
    this.spoken = make("span", "relia-spoken", frame);
    this.spoken.setAttribute("aria-live", "polite");
    frame.onkeydown = (event) => this.press(event);
    frame.onblur = () => hideTooltip(plot);
  }

  /** Plotly gives the plot its events when it first draws it. */
  listen() {
    this.plot.on("plotly_click", ({ points: [point] }) => {
      if (point?.customdata) this.pick(point.customdata);
    });
    this.plot.on("plotly_hover", ({ points: [point] }) => this.frame.classList.toggle("relia-over-point", Boolean(point?.customdata)));
    this.plot.on("plotly_unhover", () => this.frame.classList.remove("relia-over-point"));
  }

  /** @param {Trace[]} data */
  update(data) {
    this.points = data.flatMap(({ customdata = [], text = [] }, curveNumber) =>
      customdata.map((picked, pointNumber) => ({ curveNumber, pointNumber, picked, tip: text[pointNumber] ?? "" })),
    );
    if (this.index >= this.points.length) this.index = -1;
    const attributes = { tabindex: "0", role: "application", "aria-label": "Points. The arrow keys move between them, and Enter chooses one." };
    for (const [name, value] of Object.entries(attributes)) {
      if (this.points.length) this.frame.setAttribute(name, value);
      else this.frame.removeAttribute(name);
    }
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.target !== this.frame || !this.points.length || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in POINT_STEPS) {
      this.index = Math.min(Math.max(this.index + POINT_STEPS[event.key], 0), this.points.length - 1);
      const { curveNumber, pointNumber, tip } = this.points[this.index];
      showTooltip(this.plot, [{ curveNumber, pointNumber }]);
      setText(this.spoken, tip);
    } else if (["Enter", " "].includes(event.key) && this.index >= 0) {
      this.pick(this.points[this.index].picked);
    } else {
      return;
    }
    event.preventDefault();
  }
}
