// Line numbers, and marks under mistakes, for Streamlit's text box. They are drawn on a clear copy that lies over it.
/* global make */
/* exported Lines */

const LINES_WATCH_MS = 250;
const COPIED_STYLES = ["font-family", "font-size", "font-weight", "line-height", "letter-spacing", "tab-size", "padding"];

/** @implements {EditorPart} */
class Lines {
  /**
   * @param {HTMLElement} root
   * @param {Outbox} _
   * @param {AbortSignal} signal
   */
  constructor(root, _, signal) {
    this.root = root;
    this.frame = Object.assign(make("div", "relia-lines", root), { ariaHidden: "true" });
    this.copy = make("div", "", this.frame);
    /** @type {TextMark[]} */
    this.marks = [];
    this.drawn = "";
    /** @type {string | null} What has been typed and not yet handed in. */
    this.draft = null;
    /** @type {(kind: string, act: (event: Event) => void) => void} */
    const on = (kind, act) => document.addEventListener(kind, (event) => event.target === this.box && act(event), { signal, capture: true });
    on("scroll", () => this.place());
    on("input", () => {
      this.draft = this.box?.value ?? null;
      this.draw();
    });
    on("blur", () => (this.draft = null));
    on("keydown", (event) => {
      if (event instanceof KeyboardEvent && event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.draft = null;
    });
    const watching = setInterval(() => this.draw(), LINES_WATCH_MS);
    signal.addEventListener("abort", () => clearInterval(watching));
  }

  get box() {
    return /** @type {HTMLTextAreaElement | null} */ (document.querySelector(".st-key-system-text textarea"));
  }

  /** @param {LinesData} data */
  update({ marks }) {
    const fresh = JSON.stringify(marks) !== JSON.stringify(this.marks);
    this.marks = marks;
    this.draw();
    const line = this.copy.querySelector("div.relia-mistake"), { box } = this;
    if (!fresh || !box || !(line instanceof HTMLElement)) return;
    if (line.offsetTop < box.scrollTop || line.offsetTop + line.offsetHeight > box.scrollTop + box.clientHeight) {
      box.scrollTop = line.offsetTop - box.clientHeight / 2;
    }
  }

  /**
   * A run of the page may put another text in the box while someone is typing in it. What they typed comes back.
   * @param {HTMLTextAreaElement} box
   */
  keepDraft(box) {
    if (this.draft === null || this.draft === box.value) return;
    Object.getOwnPropertyDescriptor(HTMLTextAreaElement.prototype, "value")?.set?.call(box, this.draft);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  draw() {
    const { box } = this;
    if (!box) return;
    this.keepDraft(box);
    const drawn = JSON.stringify([box.value, this.marks]);
    if (drawn !== this.drawn) {
      this.drawn = drawn;
      this.copy.replaceChildren();
      box.value.split("\n").forEach((words, at) => this.drawLine(words, at + 1));
    }
    this.place();
  }

  /**
   * @param {string} words
   * @param {number} number
   */
  drawLine(words, number) {
    const mark = this.marks.find((each) => each.line === number && each.words === words);
    const line = make("div", mark ? `relia-${mark.kind}` : "", this.copy), letters = mark ? [...words] : [];
    line.dataset.line = String(number);
    line.textContent = mark ? letters.slice(0, mark.column - 1).join("") : words;
    if (!mark) return;
    make("mark", "", line).textContent = letters.slice(mark.column - 1, mark.column - 1 + mark.length).join("") || " ";
    line.append(letters.slice(mark.column - 1 + mark.length).join(""));
  }

  place() {
    const { box, frame, copy } = this;
    if (!box) return;
    const style = getComputedStyle(box), at = box.getBoundingClientRect(), origin = this.root.getBoundingClientRect();
    const width = at.width - (box.offsetWidth - box.clientWidth);
    frame.style.cssText = `left:${at.left - origin.left}px;top:${at.top - origin.top}px;width:${width}px;height:${box.clientHeight}px`;
    for (const name of COPIED_STYLES) copy.style.setProperty(name, style.getPropertyValue(name));
    copy.style.top = `${-box.scrollTop}px`;
  }
}
