// Text that is typed in a box and not yet handed to Python. It is kept as an entry until Python has kept it.
/* global serverIsAway */
/* exported Drafts */

// The boxes, by their keys, under the part that takes their drafts.
const DRAFTED = {
  system: /^system-(text|report-\w+)$/,
  fit: /^fit-(pasted|report-\w+|reason-\d+)$/,
  practice: /^answer-/,
};

/** @param {EventTarget | null} box */
function draftName(box) {
  if (!(box instanceof HTMLTextAreaElement || (box instanceof HTMLInputElement && box.type === "text"))) return null;
  const key = box.closest("[class*='st-key-']")?.className.match(/st-key-(\S+)/)?.[1] ?? "";
  const part = Object.entries(DRAFTED).find(([, keys]) => keys.test(key))?.[0];
  return part ? `${part}/draft/${key}` : null;
}

class Drafts {
  /** @param {Shelf} shelf */
  constructor(shelf) {
    this.shelf = shelf;
    /** @type {Map<string, "typed" | "entered" | "running">} */
    this.stages = new Map();
    document.addEventListener("input", ({ target }) => {
      const name = draftName(target);
      if (!name) return;
      const { value: text } = /** @type {HTMLInputElement} */ (target);
      this.stages.set(name, "typed");
      shelf.put(name, new TextEncoder().encode(JSON.stringify({ version: 1, text, link: location.search.slice(1) })));
    }, true);
    document.addEventListener("focusout", ({ target }) => this.enter(target), true);
    document.addEventListener("keydown", ({ target, key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey || target instanceof HTMLInputElement)) this.enter(target);
    }, true);
  }

  /** @param {EventTarget | null} box */
  enter(box) {
    const name = draftName(box);
    if (name && this.stages.has(name) && !serverIsAway()) this.stages.set(name, "entered");
  }

  runStarted() {
    for (const [name, stage] of this.stages) if (stage === "entered") this.stages.set(name, "running");
  }

  /** A run has ended, and what it changed is stored. */
  runKept() {
    for (const [name, stage] of this.stages) {
      if (stage !== "running") continue;
      this.stages.delete(name);
      this.shelf.remove(name);
    }
  }

  /** What was on its way may not have arrived. */
  connectionLost() {
    for (const name of this.stages.keys()) this.stages.set(name, "typed");
  }
}
