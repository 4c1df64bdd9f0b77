// A grid of Plotly charts, redrawn in place.

const PLOT_CONFIG = {
  displaylogo: false,
  doubleClick: "reset",
  showTips: false,
  modeBarButtons: [["resetScale2d", "toImage"]],
};

const MOVING = new Set(["bdata", "range"]); // what may differ between two frames of the same look
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

function loadPlotly() {
  window.reliaPlotly ??= new Promise((resolve, reject) => {
    const script = make("script", "", document.head);
    script.onload = resolve;
    script.onerror = () => { window.reliaPlotly = null; reject(); };
    script.src = new URL("relia/plotly.js", document.baseURI);
  });
  return window.reliaPlotly;
}

// Plotly asks for five ticks or more, whatever the type's size; on a small chart their labels would collide.
function spaceTicks({ xaxis, yaxis, width, height, margin, font }) {
  const limit = (axis, room, ems) => {
    const fitting = Math.floor(room / (ems * font.size));
    if (fitting < 5) axis.nticks = Math.max(fitting, 3);
  };
  const end = Math.abs(xaxis.range?.[1] ?? 1000);
  const letters = end < 1 || end >= 1e7 ? 6 : Math.max(Math.round(end).toLocaleString("en").length, 3);
  limit(xaxis, width - margin.l - margin.r, 0.5 * letters + 0.8);
  limit(yaxis, height - margin.t - margin.b, 1.6);
}

function fillLegend(list, entries) {
  refill(list, [...new Map(entries.map((entry) => [entry.name, entry])).values()], (entry) => {
    const item = make("li", "", list), key = make("i", "", item);
    key.dataset.key = entry.key;
    key.style.color = entry.colour;
    item.append(entry.name);
  });
}

class Charts {
  constructor(parent) {
    this.legend = make("ul", "relia-legend", parent);
    this.grid = make("div", "relia-charts", parent);
    this.panels = [];
    this.watcher = new ResizeObserver(() => {
      cancelAnimationFrame(this.resizing);
      this.resizing = requestAnimationFrame(() => this.resize());
    });
  }

  // With `hold`, each axis keeps the range that it has now.
  update(scene, hold) {
    while (this.panels.length > scene.charts.length) this.removePanel();
    while (this.panels.length < scene.charts.length) this.addPanel();
    this.scene = scene;
    this.grid.hidden = !scene.charts.length;
    this.grid.dataset.count = scene.charts.length;
    this.grid.classList.toggle("relia-lead", scene.lead);
    fillLegend(this.legend, scene.linked ? scene.charts.flatMap((chart) => chart.legend) : []);
    scene.charts.forEach((chart, index) => {
      const panel = this.panels[index];
      setText(panel.title, chart.title);
      fillLegend(panel.legend, scene.linked ? [] : chart.legend);
      panel.root.setAttribute("aria-label", `Chart: ${chart.title || chart.figure.layout.yaxis.title.text}`);
    });
    this.draw(hold);
  }

  // Every size is read before anything is drawn, so that the browser lays the page out once.
  draw(hold) {
    const style = getComputedStyle(this.grid);
    const font = { color: style.color, family: style.fontFamily };
    const sizes = this.panels.map(({ frame }) => ({ width: frame.clientWidth, height: frame.clientHeight }));
    const touch = matchMedia("(pointer: coarse)").matches;
    this.ink = style.color;
    this.panels.forEach((panel, index) => {
      const { data, layout: given } = this.scene.charts[index].figure, plot = panel.plot, drawn = plot._fullLayout;
      panel.size = sizes[index];
      if (!panel.size.width) return;
      const look = JSON.stringify([given, panel.size, font, data], (key, value) => (MOVING.has(key) ? 0 : value));
      const sameLook = hold && look === panel.look;
      panel.look = look;
      if (sameLook && data.every((trace) => trace.type === "scatter")) return this.moveCurves(panel, data);
      const layout = { ...structuredClone(given), ...panel.size, showlegend: false, dragmode: touch ? false : "zoom" };
      Object.assign(layout.font, font);
      spaceTicks(layout);
      layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "#808893", activecolor: style.color };
      if (hold && drawn) for (const axis of ["xaxis", "yaxis"]) layout[axis].range = [...drawn[axis].range];
      const redraw = () => Plotly.react(plot, structuredClone(data), layout, PLOT_CONFIG);
      redraw();
      panel.redraw = panel.moving ? redraw : null;
      if (!drawn) this.linkHover(plot);
    });
  }

  // Several times quicker than a redraw, as the axes are left alone. It takes effect a frame later, so a
  // redraw that comes meanwhile is repeated after it.
  async moveCurves(panel, data) {
    panel.redraw = null;
    const move = (panel.moving = Plotly.animate(panel.plot, { data: data.map(({ x, y }) => ({ x, y })) }, AT_ONCE));
    await move.catch(() => {});
    if (panel.moving !== move) return;
    panel.moving = null;
    if (panel.plot.isConnected) panel.redraw?.();
  }

  resize() {
    const changed = ({ frame, size }) => frame.clientWidth !== size?.width || frame.clientHeight !== size?.height;
    if (this.scene && (this.panels.some(changed) || getComputedStyle(this.grid).color !== this.ink)) this.draw(true);
  }

  linkHover(plot) {
    const others = () => (this.scene.linked ? this.panels.map((p) => p.plot).filter((p) => p !== plot) : []);
    plot.on("plotly_hover", (hover) => {
      if (hover.event?.target) others().forEach((other) => Plotly.Fx.hover(other, { xval: hover.xvals[0] }, "xy"));
    });
    plot.onmouseleave = () => others().forEach((other) => Plotly.Fx.unhover(other));
  }

  addPanel() {
    const root = make("figure", "relia-chart", this.grid);
    const caption = make("figcaption", "", root);
    const panel = { root, title: make("b", "", caption), legend: make("ul", "relia-legend", caption) };
    panel.frame = make("div", "relia-frame", root);
    panel.plot = make("div", "", panel.frame);
    this.watcher.observe(panel.frame);
    this.panels.push(panel);
  }

  removePanel() {
    const { root, frame, plot } = this.panels.pop();
    this.watcher.unobserve(frame);
    Plotly.purge(plot);
    root.remove();
  }
}
