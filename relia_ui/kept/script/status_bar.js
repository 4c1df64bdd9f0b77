// Messages that come from the browser itself, at the foot of the screen. They need no server.
/* global make, makeButton */
/* exported StatusBar */

class StatusBar {
  constructor() {
    this.root = Object.assign(make("div", "relia-browser-says", document.body), { ariaLive: "polite" });
    /** @type {Map<string, HTMLElement>} */
    this.lines = new Map();
  }

  /**
   * @param {string} about A later message about the same thing replaces this one.
   * @param {string} text
   */
  show(about, text, closable = false) {
    if ([...this.lines.values()].some((line) => line.firstChild?.textContent === text)) return;
    this.hide(about);
    const line = make("p", "", this.root);
    make("span", "", line).textContent = text;
    if (closable) makeButton("OK", line, () => this.hide(about));
    this.lines.set(about, line);
  }

  /** @param {string} about */
  hide(about) {
    this.lines.get(about)?.remove();
    this.lines.delete(about);
  }
}
