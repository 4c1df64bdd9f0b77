// An SVG that Relia drew, in which elements with a data-pick can be clicked, or chosen by keyboard.

class Picture {
  constructor(parent, pick) {
    this.root = make("div", "relia-picture", parent);
    this.root.onclick = (event) => {
      const target = event.target.closest("[data-pick]");
      if (target) pick(target.dataset.pick);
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
      if (!["Enter", " "].includes(event.key) || !event.target.dataset.pick) return;
      event.preventDefault();
      this.root.onclick(event);
    };
  }

  update(markup) {
    this.latest = markup;
    this.root.hidden = !markup;
    if (this.pressed || markup === this.markup) return;
    const focused = this.root.contains(document.activeElement) && document.activeElement.dataset.pick;
    this.root.innerHTML = this.markup = markup;
    if (focused) this.root.querySelector(`[data-pick="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  }
}
