// Each term of the glossary is underlined where the page first uses it, and a hover or a tap shows its definition.
// The underline is a highlight over the text, so the elements that Streamlit and the live view own are left alone.
/* global make, refill */
/* exported Definitions */

const QUIET_MS = 150; // the page is searched once it has stood still for this long
const NOT_PROSE = "script, style, svg, code, pre, textarea, .relia-editor, .relia-tools, button, a, summary, details:not([open]), h1, dialog, .katex, [role='combobox'], "
  + ".relia-frame, .relia-spoken, .relia-glossary, .relia-page-terms, .st-key-home-cards, :--uploader";
const FINGER_PX = 4;

/**
 * The pieces of text in an element that a reader can see and point at, in order.
 * @param {Element} part
 */
function proseIn(part) {
  /** @param {Node} node */
  const filter = (node) => {
    if (!(node instanceof Element)) return NodeFilter.FILTER_ACCEPT;
    return node.matches(NOT_PROSE) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_SKIP;
  };
  const walker = document.createTreeWalker(part, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT, filter), texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  return texts;
}

class Definitions {
  /** @param {Term[]} terms */
  constructor(terms) {
    this.forms = terms.flatMap((term) => term.forms.map((form) => ({ form, term }))).sort((a, b) => b.form.length - a.form.length);
    /** @param {string} form One that starts in lower case may also start a sentence. */
    const pattern = (form) => {
      const literal = form.replace(/[()]/g, "\\$&");
      return `(${literal.replace(/^\p{Ll}/u, (first) => `[${first}${first.toUpperCase()}]`)})`;
    };
    const any = this.forms.map(({ form }) => pattern(form)).join("|");
    this.search = new RegExp(`(?<![\\p{L}\\p{N}_-])(?:${any})s?(?![\\p{L}\\p{N}_])`, "gu");
    /** @type {Map<Term, Range>} */
    this.firsts = new Map();
    this.tip = Object.assign(make("div", "relia-definition", document.body), { hidden: true, role: "tooltip" });
    /** @type {Term | undefined} */
    this.shown = undefined;
    this.waiting = 0;
  }

  watch() {
    const soon = () => {
      clearTimeout(this.waiting);
      this.waiting = setTimeout(() => this.mark(), QUIET_MS);
    };
    /** @param {MutationRecord} change */
    const matters = ({ target }) => !(target instanceof Element && target.closest(".relia-frame, .relia-page-terms, .relia-definition"));
    const changes = { subtree: true, childList: true, characterData: true };
    new MutationObserver((records) => { if (records.some(matters)) soon(); }).observe(document.body, changes);
    addEventListener("resize", soon);
    addEventListener("pointermove", (event) => { if (event.pointerType === "mouse") this.show(event.buttons ? undefined : this.termAt(event)); });
    addEventListener("click", (event) => {
      const term = this.termAt(event), onSlider = event.target instanceof Element && event.target.closest(".relia-slider");
      if (term && onSlider) event.preventDefault(); // or the label's box would bring up a phone's keyboard
      this.show(term);
      soon(); // a tab or a summary may have uncovered an earlier use
    }, true);
    addEventListener("scroll", () => this.show(undefined), true);
    addEventListener("keydown", () => this.show(undefined), true);
    soon();
  }

  mark() {
    const main = document.querySelector(":--main"), menus = document.querySelectorAll(":--popover");
    this.firsts = main && !main.querySelector(".relia-glossary") ? this.firstUses([main, ...menus]) : new Map();
    CSS.highlights?.set("relia-term", new Highlight(...this.firsts.values()));
    const list = main?.querySelector(".relia-page-terms");
    if (!main || !(list instanceof HTMLElement)) return;
    // The words on a menu or a button cannot be pointed at without pressing it, so they are only listed.
    const pressed = [...main.querySelectorAll("[role='combobox'], button")].map((each) => (each instanceof HTMLInputElement ? each.value : each.textContent));
    const others = [...pressed.join("\n").matchAll(this.search)].map((match) => this.termOf(match));
    const terms = [...new Set([...this.firsts.keys(), ...others])].sort((a, b) => a.name.localeCompare(b.name));
    const open = Boolean(list.querySelector("[open]"));
    refill(list, terms.length ? [terms] : [], () => {
      const details = Object.assign(make("details", "", list), { open });
      make("summary", "", details).textContent = `Terms on this page (${terms.length})`;
      const entries = make("dl", "", details);
      for (const { name, meaning } of terms) {
        make("dt", "", entries).textContent = name;
        make("dd", "", entries).textContent = meaning;
      }
    });
  }

  /** @param {Element[]} parts */
  firstUses(parts) {
    /** @type {Map<Term, Range>} */
    const firsts = new Map();
    for (const node of parts.flatMap(proseIn)) {
      for (const match of (node.nodeValue ?? "").matchAll(this.search)) {
        const term = this.termOf(match);
        if (firsts.has(term)) continue;
        const range = new Range();
        range.setStart(node, match.index);
        range.setEnd(node, match.index + match[0].length);
        if (range.getBoundingClientRect().width > 1) firsts.set(term, range);
      }
    }
    return firsts;
  }

  /** @param {RegExpMatchArray} match */
  termOf(match) {
    return this.forms[match.findIndex((group, index) => index && group) - 1].term;
  }

  /** @param {MouseEvent} event */
  termAt({ clientX: x, clientY: y, target }) {
    /** @param {DOMRect} box */
    const under = (box) => x >= box.left && x <= box.right && y >= box.top - FINGER_PX && y <= box.bottom + FINGER_PX;
    const own = [...this.firsts].filter(([, range]) => target instanceof Node && target.contains(range.startContainer));
    return own.find(([, range]) => [...range.getClientRects()].some(under))?.[0];
  }

  /** @param {Term | undefined} term */
  show(term) {
    if (term === this.shown) return;
    const { tip } = this, range = term && this.firsts.get(term), app = document.querySelector(":--app");
    this.shown = term;
    tip.hidden = !range;
    if (!range || !app) return;
    tip.replaceChildren();
    make("b", "", tip).textContent = term.name;
    make("p", "", tip).textContent = term.meaning;
    const symbols = [term.symbol && `Relia writes ${term.symbol}.`, term.elsewhere && `Other books write ${term.elsewhere}.`];
    make("small", "", tip).textContent = symbols.filter(Boolean).join(" ");
    const { color, backgroundColor, fontFamily } = getComputedStyle(app), word = range.getBoundingClientRect();
    Object.assign(tip.style, { color, backgroundColor, fontFamily, left: "0" });
    const below = word.bottom + tip.offsetHeight + 12 < innerHeight;
    tip.style.left = `${Math.max(Math.min(word.left, document.documentElement.clientWidth - tip.offsetWidth - 8), 8)}px`;
    tip.style.top = `${below ? word.bottom + 6 : word.top - tip.offsetHeight - 6}px`;
  }
}
