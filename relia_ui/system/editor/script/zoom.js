// Zooming the diagram within its frame, which then scrolls. A plain wheel, or one finger, still scrolls the page.
/* global make, makeButton */
/* exported Zoom */

const ZOOM_STEP = 1.25;
const ZOOM_LIMITS = [0.2, 4];

class Zoom {
  /**
   * @param {HTMLElement} picture
   * @param {HTMLElement} parent Where the buttons go.
   * @param {AbortSignal} signal
   */
  constructor(picture, parent, signal) {
    this.picture = picture;
    this.buttons = make("div", "relia-zoom", parent);
    this.fitButton = makeButton("Fit", this.buttons, () => this.fit());
    this.fitButton.hidden = true;
    makeButton("−", this.buttons, () => this.by(1 / ZOOM_STEP)).ariaLabel = "Zoom out";
    makeButton("+", this.buttons, () => this.by(ZOOM_STEP)).ariaLabel = "Zoom in";
    this.spread = 0; // between two fingers
    const active = { signal, passive: false };
    picture.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.by(Math.exp(-Math.max(-25, Math.min(event.deltaY, 25)) / 100), event.clientX, event.clientY);
    }, active);
    picture.addEventListener("touchstart", (event) => this.pinch(event, false), active);
    picture.addEventListener("touchmove", (event) => this.pinch(event, true), active);
    picture.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "0") this.fit();
      else if (["+", "=", "-"].includes(event.key)) this.by(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    }, { signal });
  }

  /**
   * @param {TouchEvent} event
   * @param {boolean} moving
   */
  pinch(event, moving) {
    if (event.targetTouches.length < 1 || event.touches.length !== 2 || !event.cancelable) return;
    const [one, other] = event.touches, spread = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    event.preventDefault();
    if (moving && this.spread) this.by(spread / this.spread, (one.clientX + other.clientX) / 2, (one.clientY + other.clientY) / 2);
    this.spread = spread;
  }

  /**
   * Zoom about a point of the screen, which stays where it is.
   * @param {number} factor
   * @param {number} [x]
   * @param {number} [y]
   */
  by(factor, x, y) {
    const { picture } = this, diagram = picture.querySelector("svg"), frame = picture.getBoundingClientRect();
    if (!diagram) return;
    x ??= frame.left + frame.width / 2;
    y ??= frame.top + frame.height / 2;
    const before = diagram.getBoundingClientRect(), wanted = (factor * before.width) / diagram.viewBox.baseVal.width;
    if (this.fitButton.hidden) picture.style.setProperty("--frame", `${frame.height}px`);
    picture.style.setProperty("--zoom", String(Math.max(ZOOM_LIMITS[0], Math.min(wanted, ZOOM_LIMITS[1]))));
    picture.classList.add("relia-zoomed");
    this.fitButton.hidden = false;
    const after = diagram.getBoundingClientRect(), grown = after.width / before.width;
    picture.scrollBy(after.left + (x - before.left) * grown - x, after.top + (y - before.top) * grown - y);
  }

  fit() {
    if (document.activeElement === this.fitButton) this.buttons.querySelectorAll("button")[1].focus();
    this.picture.classList.remove("relia-zoomed");
    this.fitButton.hidden = true;
  }
}
