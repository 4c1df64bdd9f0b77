// An SVG that Relia drew, in which elements with a data-pick can be clicked, or chosen by keyboard.

class Picture {
  constructor(parent, pick) {
    this.root = make("div", "relia-picture", parent);
    this.root.onclick = (event) => {
      const target = event.target.closest("[data-pick]");
      if (target) pick(target.dataset.pick);
    };
    this.root.onkeydown = (event) => {
      if (!["Enter", " "].includes(event.key) || !event.target.dataset.pick) return;
      event.preventDefault();
      this.root.onclick(event);
    };
  }

  update(markup) {
    this.root.hidden = !markup;
    if (markup === this.markup) return;
    const focused = this.root.contains(document.activeElement) && document.activeElement.dataset.pick;
    this.root.innerHTML = this.markup = markup;
    if (focused) this.root.querySelector(`[data-pick="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  }
}
