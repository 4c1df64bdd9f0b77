// A scene's charts: in a grid, or one at a time where there is no room for more.
/* global Panel, drawnAxes, hideTooltip, make, makeButton, refill, showTooltip */
/* exported Charts, fillLegend, loadPlotly */

const ALL = -1;
const LEAST_WIDTH_REM = 38; // for charts side by side; live.css stacks them below the same width
const LEAST_ROW_REM = 11.25; // for a presenter's chart, with its title

function loadPlotly() {
  window.reliaPlotly ??= new Promise((resolve, reject) => {
    const script = make("script", "", document.head);
    script.onload = resolve;
    script.onerror = () => { window.reliaPlotly = null; reject(new Error("plotly.js did not load")); };
    script.src = new URL("relia/plotly.js", document.baseURI).href;
  });
  return window.reliaPlotly;
}

/**
 * @param {HTMLElement} list
 * @param {LegendEntry[]} entries
 */
function fillLegend(list, entries) {
  refill(list, [...new Map(entries.map((entry) => [entry.name, entry])).values()], (entry) => {
    const item = make("li", "", list), key = make("i", "", item);
    key.dataset.key = entry.key;
    key.style.color = entry.colour;
    item.append(entry.name);
  });
}

class Charts {
  /**
   * @param {HTMLElement} parent
   * @param {(picked: string) => void} pick Called when a point that has a pick is chosen.
   * @param {(name: string) => Slider | undefined} sliderOf
   */
  constructor(parent, pick, sliderOf) {
    this.pick = pick;
    this.sliderOf = sliderOf;
    this.root = Object.assign(make("div", "relia-gallery", parent), { hidden: true });
    this.tabs = make("div", "relia-tabs", this.root);
    this.legend = make("ul", "relia-legend", this.root);
    this.grid = make("div", "relia-charts", this.root);
    /** @type {Panel[]} */
    this.panels = [];
    /** @type {number | null} */
    this.chosen = null;
    this.sliding = this.large = false; // whether the view has sliders, and whether it is a presenter's
    this.resizing = 0;
    this.watcher = new ResizeObserver(() => {
      cancelAnimationFrame(this.resizing);
      this.resizing = requestAnimationFrame(() => this.resize());
    });
  }

  get easing() {
    return this.panels.some((panel) => panel.easing);
  }

  /**
   * @param {Scene} scene
   * @param {Axes} axes
   */
  update(scene, axes) {
    if (scene.charts.length !== this.panels.length) this.chosen = null;
    this.keepPanels(scene.charts.length);
    while (this.panels.length < scene.charts.length) this.addPanel();
    this.scene = scene;
    this.root.hidden = !scene.charts.length;
    this.grid.classList.toggle("relia-lead", scene.lead);
    scene.charts.forEach((chart, index) => this.panels[index].label(chart, scene.linked));
    this.arrange(scene, axes === "hold" || axes === "follow");
    this.draw(scene, axes);
  }

  /**
   * Show the charts together if they can all be read and stay in sight of the sliders, and otherwise one.
   * @param {Scene} scene
   * @param {boolean} [steady] Whether a slider is moving, so that the room need not be measured again.
   */
  arrange({ charts, lead, linked, main }, steady = false) {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    if (!steady) {
      const rows = charts.length > 3 || (lead && charts.length === 3) ? 2 : 1;
      const low = this.large && this.root.clientHeight < rows * LEAST_ROW_REM * rem;
      this.cramped = low || ((this.sliding || this.large) && this.root.clientWidth < LEAST_WIDTH_REM * rem);
    }
    const tabbed = charts.length > 1 && (this.cramped || this.large);
    const chosen = tabbed ? this.chosen ?? ALL : ALL, shown = chosen === ALL && this.cramped ? Math.min(main, charts.length - 1) : chosen;
    const names = charts.map((chart, index) => ({ index, name: chart.tab || chart.title || `Chart ${index + 1}` }));
    refill(this.tabs, tabbed ? [...(this.cramped ? [] : [{ index: ALL, name: "All" }]), ...names] : [], ({ index, name }) => {
      makeButton(name, this.tabs, () => {
        this.chosen = index;
        this.resize();
      }).dataset.index = String(index);
    });
    for (const tab of this.tabs.querySelectorAll("button")) tab.setAttribute("aria-pressed", String(tab.dataset.index === String(shown)));
    this.panels.forEach((panel, index) => { panel.root.hidden = shown !== ALL && index !== shown; });
    this.grid.dataset.count = String(shown === ALL ? charts.length : 1);
    fillLegend(this.legend, linked ? (shown === ALL ? charts : [charts[shown]]).flatMap((chart) => chart?.legend ?? []) : []);
  }

  /**
   * Every size is read before anything is drawn, so that the browser lays the page out once.
   * @param {Scene} scene
   * @param {Axes} axes
   */
  draw(scene, axes) {
    const style = getComputedStyle(this.grid), font = { color: style.color, family: style.fontFamily };
    this.ink = style.color;
    for (const panel of this.panels) panel.size = { width: panel.frame.clientWidth, height: panel.frame.clientHeight };
    this.panels.forEach((panel, index) => {
      const first = !drawnAxes(panel.plot);
      panel.draw(scene.charts[index].figure, axes, font);
      if (first && drawnAxes(panel.plot)) this.linkHover(panel.plot);
    });
  }

  resize() {
    if (!this.scene?.charts.length || this.easing) return;
    this.arrange(this.scene);
    const stale = this.panels.some(({ frame, size }) => frame.clientWidth !== size.width || frame.clientHeight !== size.height);
    if (stale || getComputedStyle(this.grid).color !== this.ink) this.draw(this.scene, "keep");
  }

  /** @param {Plot} plot */
  linkHover(plot) {
    const others = () => this.panels.filter((p) => this.scene?.linked && p.plot !== plot && p.size.width).map((p) => p.plot);
    plot.on("plotly_hover", (hover) => {
      if (hover.event?.target) others().forEach((other) => showTooltip(other, { xval: hover.xvals[0] }));
    });
    plot.onmouseleave = () => others().forEach(hideTooltip);
  }

  addPanel() {
    const panel = new Panel(this.grid, this.pick, this.sliderOf);
    this.watcher.observe(panel.frame);
    this.panels.push(panel);
  }

  /** @param {number} count How many panels stay. The rest are removed. */
  keepPanels(count) {
    for (const panel of this.panels.splice(count)) {
      this.watcher.unobserve(panel.frame);
      panel.remove();
    }
  }
}
