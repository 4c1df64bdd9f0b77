// An SVG that Relia drew, in which elements with a data-pick can be clicked, or chosen by keyboard.
/* global make, onPhone */
/* exported Picture */

/**
 * The data-pick of an element, or of the nearest one around it that has one.
 * @param {EventTarget | null} target
 */
function pickAt(target) {
  return target instanceof Element ? target.closest("[data-pick]")?.getAttribute("data-pick") : null;
}

class Picture {
  /**
   * @param {HTMLElement} parent
   * @param {(picked: string) => void} pick
   */
  constructor(parent, pick) {
    this.root = make("div", "relia-picture", parent);
    this.latest = "";
    this.narrow = false;
    /** @type {string | null} */
    this.markup = null;
    this.root.onclick = (event) => {
      const picked = pickAt(event.target);
      if (picked) pick(picked);
    };
    // A picture replaced between the press and the release would swallow the click, so a new one waits.
    this.root.onpointerdown = () => {
      const done = new AbortController();
      const release = () => {
        done.abort();
        setTimeout(() => {
          this.pressed = false;
          this.update(this.latest);
        });
      };
      this.pressed = true;
      for (const kind of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(kind, release, { signal: done.signal });
    };
    this.root.onkeydown = (event) => {
      const picked = pickAt(event.target);
      if (!["Enter", " "].includes(event.key) || !picked) return;
      event.preventDefault();
      pick(picked);
    };
  }

  /** @param {string} markup */
  update(markup) {
    const narrow = onPhone();
    this.latest = markup;
    this.root.hidden = !markup;
    if (this.pressed || (markup === this.markup && narrow === this.narrow)) return;
    const focused = this.root.contains(document.activeElement) && pickAt(document.activeElement);
    this.root.innerHTML = this.markup = markup;
    this.narrow = narrow;
    const other = this.root.querySelector("template"); // the same picture, laid out for a phone
    if (narrow) other?.previousElementSibling?.replaceWith(other.content);
    const again = focused && this.root.querySelector(`[data-pick="${CSS.escape(focused)}"]`);
    if (again instanceof SVGElement || again instanceof HTMLElement) again.focus({ preventScroll: true });
    this.root.dispatchEvent(new Event("relia-drawn", { bubbles: true }));
  }
}
