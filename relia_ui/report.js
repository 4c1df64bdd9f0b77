// The script of a downloaded report: it fits the first page to one sheet of A4, and draws the charts.

const WIDTH = 680;
const PAGE_HEIGHT = 995; // pixels between the margins of A4, less a little for rounding
const SHORTEST_CHART = 250;
const SMALLEST_ZOOM = 0.72; // smaller print would be hard to read, so a very long comment runs on instead

/**
 * Shorten the page's chart, and then shrink its type, until it fits. It is measured under the rules for print.
 * @param {HTMLElement} page
 */
function fitOnOneSheet(page) {
  const printed = [...(document.styleSheets[0]?.cssRules ?? [])]
    .filter((rule) => rule instanceof CSSMediaRule)
    .filter((rule) => rule.media.mediaText === "print");
  for (const rule of printed) rule.media.mediaText = "all";
  page.style.width = `${WIDTH}px`;
  const chart = /** @type {HTMLElement | null} */ (page.querySelector("[data-figure]"));
  const excess = page.offsetHeight - PAGE_HEIGHT;
  if (chart && excess > 0) {
    chart.style.height = `${Math.max(chart.offsetHeight - excess, Math.min(chart.offsetHeight, SHORTEST_CHART))}px`;
  }
  const zoom = Math.max(Math.min(PAGE_HEIGHT / page.offsetHeight, 1), SMALLEST_ZOOM);
  page.style.width = "";
  page.style.setProperty("--zoom", String(zoom));
  for (const rule of printed) rule.media.mediaText = "print";
}

/** @param {Plot} plot */
function draw(plot) {
  const { data, layout } = JSON.parse(plot.dataset.figure ?? "");
  const font = { size: 12, family: "system-ui, sans-serif" };
  Object.assign(layout, { width: WIDTH, height: plot.offsetHeight, font });
  layout.yaxis.automargin = true;
  window.Plotly.react(plot, data, layout, { displayModeBar: false });
}

for (const page of document.querySelectorAll(".first-page")) fitOnOneSheet(/** @type {HTMLElement} */ (page));
for (const plot of document.querySelectorAll("[data-figure]")) draw(/** @type {Plot} */ (plot));
