// One Plotly chart, redrawn in place. After a change its axes ease to fit, with the curves from before as ghosts.
/* global Handles, Plotly, PointPicker, drawnAxes, fillLegend, make, setText, stillness */
/* exported Panel */

const PLOT_CONFIG = { displaylogo: false, doubleClick: "reset", showTips: false, modeBarButtons: [["resetScale2d"]] };
const MOVING = new Set(["bdata", "range", "name"]); // what may differ between two frames of the same look
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const EASE_MS = 600;
const MOST_GHOSTS = 3; // more would hide the curves that matter
const GHOST_INK = "#808893";
const NOTICEABLE = 0.02; // a smaller change of an axis, as a fraction of its length, is simply made

/**
 * Plotly asks for five ticks or more, whatever the type's size; on a small chart their labels would collide.
 * @param {Layout & Size} layout
 */
function spaceTicks({ xaxis, yaxis, width, height, margin, font }) {
  /**
   * @param {Axis} axis
   * @param {number} room The length of the axis, in pixels.
   * @param {number} ems The room that one label needs, in units of the font size.
   */
  const limit = (axis, room, ems) => {
    const fitting = Math.floor(room / (ems * font.size));
    if (fitting < 5) axis.nticks = Math.max(fitting, 3);
  };
  const end = Math.abs(xaxis.range?.[1] ?? 1000);
  const letters = end < 1 || end >= 1e7 ? 6 : Math.max(Math.round(end).toLocaleString("en").length, 3);
  limit(xaxis, width - margin.l - margin.r, 0.5 * letters + 0.8);
  limit(yaxis, height - margin.t - margin.b, 1.6);
}

/**
 * The curves of one figure that the next has moved, in grey.
 * @param {Trace[]} before
 * @param {Trace[]} now
 * @returns {Trace[]}
 */
function ghostsOf(before, now) {
  /** @param {Trace} trace */
  const path = ({ x, y }) => JSON.stringify([x, y]);
  const kept = new Set(now.map(path)), curves = before.filter(({ mode }) => mode === "lines");
  const solid = curves.filter(({ line }) => line?.dash === "solid");
  const moved = (solid.length ? solid : curves).filter((curve) => !kept.has(path(curve)));
  return moved.slice(0, MOST_GHOSTS).map(({ x, y, line }) => (
    { type: "scatter", mode: "lines", x, y, line: { ...line, color: GHOST_INK }, opacity: 0.5, hoverinfo: "skip", meta: "ghost" }
  ));
}

class Panel {
  /**
   * @param {HTMLElement} parent
   * @param {(picked: string) => void} pick
   * @param {(name: string) => Slider | undefined} sliderOf
   */
  constructor(parent, pick, sliderOf) {
    this.root = make("figure", "relia-chart", parent);
    const words = make("figcaption", "", this.root);
    this.title = make("b", "", words);
    this.legend = make("ul", "relia-legend", words);
    this.caption = make("span", "relia-caption", words);
    this.frame = make("div", "relia-frame", this.root);
    this.plot = /** @type {Plot} */ (make("div", "", this.frame));
    this.before = Object.assign(make("span", "relia-before", this.frame), { hidden: true, textContent: "Before the change" });
    this.picker = new PointPicker(this.frame, this.plot, pick);
    this.handles = new Handles(this.frame, this.plot, sliderOf);
    /** @type {Trace[]} */
    this.ghosts = [];
    /** @type {Trace[]} */
    this.atRest = []; // the traces before the drag
    this.size = { width: 0, height: 0 };
    this.look = ""; // everything about the last drawing but its numbers, as JSON
    this.subject = ""; // the titles of its axes: ranges are only held or eased between drawings of one subject
    /** @type {Promise<void> | null} */
    this.moving = null;
    /** @type {(() => void) | null} */
    this.redraw = null;
    this.easing = 0;
  }

  /**
   * @param {SceneChart} chart
   * @param {boolean} linked Whether its legend stands above all the charts.
   */
  label(chart, linked) {
    setText(this.title, chart.title);
    setText(this.caption, chart.caption);
    fillLegend(this.legend, linked ? [] : chart.legend);
    this.picker.update(chart.figure.data);
    this.root.setAttribute("aria-label", `Chart: ${chart.title || chart.figure.layout.yaxis.title.text}`);
  }

  /**
   * @param {Figure} figure
   * @param {Axes} axes
   * @param {Font} font
   */
  draw(figure, axes, font) {
    const { plot, size } = this, given = this.handles.takeFrom(figure.layout), previous = this.atRest;
    if (["fit", "ease"].includes(axes)) this.atRest = figure.data;
    if (axes !== "keep") this.ghosts = [];
    if (!size.width) {
      this.subject = this.look = "";
      return;
    }
    const subject = JSON.stringify([given.xaxis, given.yaxis].map(({ title, type }) => [title.text, type]));
    const cutShort = Boolean(this.easing), was = subject === this.subject ? this.ranges() : null;
    cancelAnimationFrame(this.easing);
    this.easing = 0;
    this.subject = subject;
    const data = [...figure.data, ...this.ghosts];
    const look = JSON.stringify([given, size, font, data], (key, value) => (MOVING.has(key) ? 0 : value));
    const sameLook = axes === "hold" && look === this.look && data.every(({ type }) => type === "scatter");
    this.look = look;
    this.before.hidden = !this.ghosts.length;
    if (sameLook) {
      this.moveCurves(data);
      this.handles.place();
      return;
    }
    const layout = this.layoutOf(given, font), first = !drawnAxes(plot);
    if (was && (axes === "hold" || (axes === "keep" && !cutShort))) [layout.xaxis.range, layout.yaxis.range] = was;
    this.react(data, layout);
    if (first) {
      this.picker.listen();
      plot.on("plotly_relayout", () => this.handles.place());
    }
    if (was && axes === "ease") this.ease(was, ghostsOf(previous, figure.data), figure.data, layout);
  }

  /**
   * @param {Layout} given
   * @param {Font} font
   */
  layoutOf(given, font) {
    const zooms = !this.handles.handles.size && !matchMedia("(pointer: coarse)").matches;
    const modebar = { bgcolor: "rgba(0,0,0,0)", color: GHOST_INK, activecolor: font.color };
    const layout = { ...structuredClone(given), ...this.size, showlegend: false, dragmode: zooms && "zoom", modebar };
    Object.assign(layout.font, font);
    spaceTicks(layout);
    this.root.classList.toggle("relia-zooms", zooms);
    return layout;
  }

  /**
   * @param {Trace[]} data
   * @param {Layout} layout
   */
  react(data, layout) {
    const redraw = () => {
      Plotly.react(this.plot, structuredClone(data), structuredClone(layout), PLOT_CONFIG);
      this.handles.place();
    };
    redraw();
    this.redraw = this.moving ? redraw : null;
  }

  /** @returns {Span[] | null} */
  ranges() {
    const drawn = drawnAxes(this.plot);
    return drawn ? [drawn.x.range, drawn.y.range] : null;
  }

  /**
   * Go back to the ranges from before, and move from there to those that were just drawn.
   * @param {Span[]} from
   * @param {Trace[]} ghosts
   * @param {Trace[]} data
   * @param {Layout} layout
   */
  ease(from, ghosts, data, layout) {
    const to = this.ranges() ?? from;
    const differs = to.some(([low, high], axis) => (
      Math.abs(low - from[axis][0]) + Math.abs(high - from[axis][1]) > NOTICEABLE * Math.abs(high - low)
    ));
    if (!differs) return;
    /** @param {number} part */
    const between = (part) => to.map((span, axis) => span.map((end, side) => part * end + (1 - part) * from[axis][side]));
    /** @param {number} part */
    const drawAt = (part) => {
      const [x, y] = /** @type {Span[]} */ (between(part));
      this.react([...data, ...ghosts], { ...layout, xaxis: { ...layout.xaxis, range: x }, yaxis: { ...layout.yaxis, range: y } });
    };
    this.ghosts = ghosts;
    this.before.hidden = !ghosts.length;
    this.look = "";
    drawAt(stillness() ? 1 : 0);
    if (stillness()) return;
    let start = 0;
    /** @param {number} now */
    const step = (now) => {
      start ||= now;
      const time = Math.min((now - start) / EASE_MS, 1), [x, y] = between(time * time * (3 - 2 * time));
      this.easing = time < 1 ? requestAnimationFrame(step) : 0;
      if (time < 1) Plotly.relayout(this.plot, { "xaxis.range": x, "yaxis.range": y });
      else drawAt(1);
    };
    this.easing = requestAnimationFrame(step);
  }

  /**
   * Several times quicker than a redraw, as the axes are left alone. It takes effect a frame later, so a
   * redraw that comes meanwhile is repeated after it.
   * @param {Trace[]} data
   */
  async moveCurves(data) {
    this.redraw = null;
    const move = (this.moving = Plotly.animate(this.plot, { data: data.map(({ x, y }) => ({ x, y })) }, AT_ONCE));
    await move.catch(() => {});
    if (this.moving !== move) return;
    this.moving = null;
    const { redraw } = /** @type {Panel} */ (this); // `draw` may have set it during the wait
    if (this.plot.isConnected) redraw?.();
  }

  remove() {
    cancelAnimationFrame(this.easing);
    Plotly.purge(this.plot);
    this.root.remove();
  }
}
