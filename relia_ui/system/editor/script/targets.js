// The spots and junctions that spots.py draws hidden in the diagram: showing those that suit a job, and finding one.
/* exported Targets */

class Targets {
  /** @param {HTMLElement} picture */
  constructor(picture) {
    this.picture = picture;
    /** @type {SVGElement[]} */
    this.open = [];
    document.body.classList.remove("relia-gesture"); // the last page may have been left in the middle of one
  }

  /** What the model looked like when the diagram was drawn. There is none while it cannot be edited. */
  get stamp() {
    return this.picture.querySelector(".relia-spots")?.getAttribute("data-stamp") ?? undefined;
  }

  /** @param {string} selector */
  all(selector) {
    return /** @type {SVGElement[]} */ ([...this.picture.querySelectorAll(selector)]);
  }

  /** @param {Job | null} job */
  show(job) {
    /** @param {DOMStringMap} target */
    const suits = ({ junction, zone, route }) => {
      if (job?.kind === "link") return junction && (!job.start || (junction !== job.start && zone === job.zone));
      return job && !junction && !(job.kind === "move" && route?.startsWith(job.route ?? ""));
    };
    const targets = this.all(".relia-spots > g");
    this.open = targets.filter(({ dataset }) => suits(dataset));
    const open = new Set(this.open);
    for (const target of targets) {
      target.classList.toggle("relia-open", open.has(target));
      target.classList.toggle("relia-start", Boolean(job?.start) && target.dataset.junction === job?.start);
    }
    for (const part of this.all("[data-pick]")) {
      part.classList.toggle("relia-lifted", job?.kind === "move" && Boolean(part.dataset.route?.startsWith(job.route ?? "")));
    }
    this.picture.classList.toggle("relia-placing", Boolean(job));
    document.body.classList.toggle("relia-gesture", Boolean(job));
    this.light(null);
  }

  /** @param {Element | null} lit */
  light(lit) {
    for (const target of this.open) target.classList.toggle("relia-near", target === lit);
  }

  /**
   * The target nearest to a pointer, if one is within reach. A later one wins a tie, as it is drawn on top.
   * @param {{ clientX: number, clientY: number }} pointer
   * @param {number} reach In pixels.
   * @param {SVGElement[]} among
   */
  nearest({ clientX: x, clientY: y }, reach, among = this.open) {
    /** @param {Element} element */
    const distance = (element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return Math.hypot(Math.max(left - x, x - right, 0), Math.max(top - y, y - bottom, 0));
    };
    if (distance(this.picture) > reach / 2) return null;
    let found = null;
    for (const target of among) {
      const gap = distance(target);
      if (gap <= reach) [found, reach] = [target, gap];
    }
    return found;
  }

  /**
   * The target after another, in order from left to right.
   * @param {Element | null} from
   * @param {number} step 1 or -1.
   */
  following(from, step) {
    const boxes = this.open.map((target) => ({ target, box: target.getBoundingClientRect() }));
    const order = boxes.sort((one, other) => one.box.left - other.box.left || one.box.top - other.box.top).map(({ target }) => target);
    const at = order.findIndex((target) => target === from);
    return order.at(at < 0 ? 0 : (at + step) % order.length);
  }
}
