// Direct editing of the block diagram. This only finds what the user pointed at; canvas.py makes the edit.
// Every job can be done by a drag, or by choosing its button and then its target with a tap, a click or the keys.
/* global Targets, Zoom, make, makeButton, refill, setText */
/* exported Canvas */

const DRAG_START_PX = 6;
const DROP_REACH_PX = 44;
const JUNCTION_REACH_PX = 9;
const EDGE_PX = 28; // a drag this near an edge scrolls
const TYPING = "textarea, select, [contenteditable], input:not([type='range'], [type='radio'], [type='checkbox'])";
/** @type {Record<string, number>} */
const TARGET_KEYS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const HINTS = {
  idle: "Drag a block onto the diagram, or click one there to change it.",
  add: "Choose a + for series, or a bar for parallel.",
  move: "Choose a + for series, or a bar for parallel.",
  link: "Choose the first of two junctions.",
  linking: "Choose the other junction.",
};

/** @implements {EditorPart} */
class Canvas {
  /**
   * @param {HTMLElement} root
   * @param {Outbox} outbox
   * @param {AbortSignal} signal
   */
  constructor(root, outbox, signal) {
    this.outbox = outbox;
    this.signal = signal;
    this.tools = make("div", "relia-tools", root);
    this.palette = Object.assign(make("div", "relia-palette", this.tools), { role: "group", ariaLabel: "Add to the diagram" });
    this.linkButton = makeButton("Cross-link", this.tools, () => this.toggle({ kind: "link", label: "" }));
    this.linkButton.title = "Join two junctions, as in a bridge. You can also drag from one to the other.";
    this.moveButton = makeButton("Move", this.tools, () => this.toggle(this.moveOf(this.chosen)));
    this.status = Object.assign(make("p", "relia-status", this.tools), { role: "status" });
    this.ghost = Object.assign(make("div", "relia-ghost", this.tools), { hidden: true });
    /** @type {CanvasData | null} */
    this.data = null;
    /** @type {Targets | null} */
    this.targets = null;
    /** @type {Job | null} */
    this.job = null;
    /** @type {Press | null} */
    this.press = null;
    this.dragged = false;
    this.refocus = false; // whether the keyboard is at work in the diagram, and must get its focus back after a redraw
    this.stepped = ""; // the name of the target that the keyboard last moved to
    this.listen();
  }

  listen() {
    const { signal } = this, first = { signal, capture: true };
    document.addEventListener("relia-drawn", () => this.attach(), { signal });
    addEventListener("pointermove", (event) => this.pointerMoved(event), { signal });
    addEventListener("pointerup", (event) => this.released(event), { signal });
    addEventListener("pointercancel", (event) => this.released(event), { signal });
    addEventListener("keydown", (event) => this.keyed(event), first);
    addEventListener("click", (event) => this.dragged && event.stopPropagation(), first);
    signal.addEventListener("abort", () => this.tools.remove());
  }

  /** @param {CanvasData} data */
  update(data) {
    this.data = data;
    refill(this.palette, Object.entries(data.palette), ([block, label]) => {
      /** @type {Job} */
      const job = { kind: "add", block, label };
      const button = makeButton(label, this.palette, () => this.toggle(job));
      button.ariaLabel = `Add a block: ${label}`;
      button.dataset.block = block;
      button.onpointerdown = (event) => this.pressed(event, job);
    });
    this.tools.classList.toggle("relia-viewing", this.palette.hidden === true);
    this.outbox.answered(data.answers);
    this.attach();
    this.showState();
  }

  // The diagram belongs to the live view, which may draw it before or after this runs, and redraws it at will.
  attach() {
    const picture = document.querySelector(".st-key-system-view .relia-picture");
    if (!(picture instanceof HTMLElement)) return;
    if (picture !== this.targets?.picture) {
      const { signal } = this;
      this.targets = new Targets(picture);
      picture.before(this.tools);
      this.tools.querySelector(".relia-zoom")?.remove();
      new Zoom(picture, this.tools, signal);
      picture.addEventListener("pointerdown", (event) => this.pressed(event, this.jobAt(event)), { signal });
      picture.addEventListener("click", (event) => this.clicked(event), { signal, capture: true });
      picture.addEventListener("touchmove", (event) => this.press?.job && event.cancelable && event.preventDefault(), { signal, passive: false });
    }
    if (this.job) this.begin(this.job.stamp === this.targets.stamp ? this.job : null);
    else if (this.moveButton.hidden === Boolean(this.moveOf(this.chosen))) this.showState();
    if (!this.refocus || this.outbox.waiting.length || document.activeElement !== document.body) return;
    const aimed = this.targets.open.find(({ ariaLabel }) => ariaLabel === this.stepped);
    (aimed ?? this.chosen ?? this.targets.all("[data-pick][tabindex]").at(0))?.focus({ preventScroll: true });
  }

  /** The selected part or link. */
  get chosen() {
    return this.targets?.all("[aria-current][tabindex]").at(0);
  }

  /**
   * @param {Element | null | undefined} part
   * @returns {Job | null}
   */
  moveOf(part) {
    if (!(part instanceof SVGElement) || !part.dataset.route || !this.targets?.stamp) return null;
    return { kind: "move", source: part.dataset.pick, route: part.dataset.route, label: part.querySelector("text")?.textContent ?? "group" };
  }

  /**
   * What a drag from this point of the diagram would do. A finger scrolls, unless it is on what was chosen first.
   * @param {PointerEvent} event
   * @returns {Job | null}
   */
  jobAt(event) {
    const { targets, job } = this, part = event.target instanceof Element ? event.target.closest("[data-pick]") : null;
    if (!targets || (job && (job.kind !== "link" || job.start))) return null;
    const onBlock = /^(block|folded):/.test(part?.getAttribute("data-pick") ?? ""), finger = event.pointerType === "touch";
    const junction = job || !(finger || onBlock) ? targets.nearest(event, JUNCTION_REACH_PX * (finger ? 2 : 1), targets.all("[data-junction]")) : null;
    if (junction) return { kind: "link", label: "", start: junction.dataset.junction, zone: junction.dataset.zone };
    return job || (finger && !part?.ariaCurrent) ? null : this.moveOf(part);
  }

  /**
   * @param {PointerEvent} event
   * @param {Job | null} job
   */
  pressed(event, job) {
    this.refocus = false;
    if (this.press?.moved) this.begin(null); // a second finger
    const wanted = event.isPrimary && !event.button && (job || event.pointerType === "mouse");
    const onScrollbar = event.target === this.targets?.picture && (event.offsetX > this.targets.picture.clientWidth || event.offsetY > this.targets.picture.clientHeight);
    this.press = wanted && !onScrollbar ? { job, pointer: event.pointerId, x: event.clientX, y: event.clientY, moved: false } : null;
  }

  /** @param {PointerEvent} event */
  pointerMoved(event) {
    const { press, targets } = this, { clientX: x, clientY: y } = event;
    if (!targets) return;
    if (press?.pointer === event.pointerId && (press.moved || Math.hypot(x - press.x, y - press.y) > DRAG_START_PX)) {
      if (!press.moved && press.job) this.begin(press.job);
      press.moved = true;
      if (press.job) {
        this.showGhost(press, x, y);
        this.scrollToward(x, y, targets.picture);
      } else {
        targets.picture.scrollBy(press.x - x, press.y - y);
        Object.assign(press, { x, y });
      }
    }
    if (this.job) this.aim(targets.nearest(event, DROP_REACH_PX));
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {HTMLElement} picture
   */
  scrollToward(x, y, picture) {
    const { left, right, top, bottom } = picture.getBoundingClientRect();
    /** @type {(at: number, low: number, high: number) => number} */
    const push = (at, low, high) => (Number(Math.abs(at - high) < EDGE_PX) - Number(Math.abs(at - low) < EDGE_PX)) * 6;
    if (y > top && y < bottom) picture.scrollBy(push(x, left, right), push(y, top, bottom));
    if (bottom > innerHeight && y > innerHeight - EDGE_PX) picture.closest(":--main")?.scrollBy(0, 12);
  }

  /**
   * A block follows the pointer, and a link stretches to it from where it began.
   * @param {Press} press
   * @param {number} x
   * @param {number} y
   */
  showGhost({ job }, x, y) {
    const start = this.targets?.all(".relia-start").at(0)?.getBoundingClientRect(), { ghost } = this;
    const [left, top] = start ? [start.left + start.width / 2, start.top + start.height / 2] : [x, y];
    ghost.className = start ? "relia-ghost relia-line" : "relia-ghost";
    ghost.textContent = job?.label ?? "";
    ghost.hidden = !this.job;
    ghost.style.cssText = start ? `width:${Math.hypot(x - left, y - top)}px;rotate:${Math.atan2(y - top, x - left)}rad` : "";
    const origin = this.tools.getBoundingClientRect();
    Object.assign(ghost.style, { left: `${left - origin.left}px`, top: `${top - origin.top}px` });
  }

  /** @param {PointerEvent} event */
  released(event) {
    const { press } = this;
    if (press?.pointer !== event.pointerId) return;
    this.press = null;
    if (!press.moved) return;
    this.dragged = true; // the click that follows is no click
    setTimeout(() => (this.dragged = false));
    if (press.job) this.finish(event.type === "pointerup" ? this.targets?.nearest(event, DROP_REACH_PX) : null);
  }

  /** @param {MouseEvent} event */
  clicked(event) {
    if (!this.job) return;
    event.stopImmediatePropagation();
    const named = this.targets?.open.find((target) => target === event.target); // as a screen reader clicks
    this.finish(named ?? this.targets?.nearest(event, DROP_REACH_PX));
  }

  /** @param {KeyboardEvent} event */
  keyed(event) {
    const { target, shiftKey } = event, key = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
    if (!(target instanceof Element) || target.closest(`${TYPING}, dialog, [role='dialog'], [role='menu']`) || event.altKey) return;
    const command = event.ctrlKey || event.metaKey, inDiagram = Boolean(this.targets?.picture.contains(target));
    const part = inDiagram ? target.closest("[data-pick]") : this.chosen, stamp = this.targets?.stamp;
    if (command && ["z", "y"].includes(key)) this.outbox.send({ kind: key === "y" || shiftKey ? "redo" : "undo" });
    else if (command) return;
    else if (this.job && key === "Escape") this.cancel();
    else if (this.job && inDiagram && ["Enter", " "].includes(key)) this.finish(this.targets?.open.find((each) => each === target));
    else if (this.job && inDiagram && (key in TARGET_KEYS || key === "Tab")) this.step(TARGET_KEYS[key] ?? (shiftKey ? -1 : 1));
    else if (this.job || !part || !stamp) return;
    else if (key === "Delete" || (key === "Backspace" && inDiagram)) {
      if (!event.repeat) this.outbox.send({ kind: "delete", source: part.getAttribute("data-pick"), stamp });
    } else if (key === "m" && inDiagram) this.toggle(this.moveOf(part));
    else return;
    this.refocus = inDiagram;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {number} way */
  step(way) {
    const next = this.targets?.following(document.activeElement, way);
    next?.focus();
    this.stepped = next?.ariaLabel ?? "";
    this.refocus = true;
    this.aim(next ?? null);
  }

  /**
   * Begin a job from its button or key, or give it up if it has begun.
   * @param {Job | null} job
   */
  toggle(job) {
    const byKeys = document.activeElement?.matches(":focus-visible");
    this.begin(job?.kind === this.job?.kind && job?.block === this.job?.block ? null : job);
    if (this.job && byKeys) this.step(1);
  }

  /** @param {Job | null} job */
  begin(job) {
    const stamp = this.targets?.stamp, typing = document.activeElement?.closest(TYPING);
    this.job = job && stamp ? { stamp, ...job } : null;
    if (this.job && typing instanceof HTMLElement) typing.blur(); // which hands in what was typed
    if (this.data && job) this.data = { ...this.data, note: "", refusal: "" };
    this.ghost.hidden ||= !this.job;
    this.targets?.show(this.job);
    this.showState();
  }

  cancel() {
    const button = this.tools.querySelector("[aria-pressed='true']");
    this.begin(null);
    if (button instanceof HTMLElement) button.focus();
  }

  /** @param {SVGElement | null | undefined} target */
  finish(target) {
    const { job } = this, byKeys = target === document.activeElement && target?.matches(":focus-visible");
    if (job?.kind === "link" && target && !job.start) {
      this.begin({ ...job, start: target.dataset.junction, zone: target.dataset.zone });
      if (byKeys) this.step(1);
      return;
    }
    this.begin(null);
    if (!job || !target) return;
    const { kind, block, source, start, stamp } = job;
    this.outbox.send({ kind, block, source, start, stamp, target: target.dataset.spot ?? target.dataset.junction });
  }

  /** @param {SVGElement | null} target */
  aim(target) {
    this.targets?.light(target);
    this.showState(target?.ariaLabel ?? "");
  }

  /** @param {string} [aimed] The name of the target that a drop would go to. */
  showState(aimed) {
    const { job, data } = this, editing = !this.palette.hidden;
    for (const button of this.palette.querySelectorAll("button")) button.ariaPressed = String(button.dataset.block === job?.block);
    this.linkButton.ariaPressed = String(job?.kind === "link");
    this.moveButton.ariaPressed = String(job?.kind === "move");
    this.linkButton.hidden = !editing;
    this.moveButton.hidden = !this.moveOf(this.chosen) && job?.kind !== "move";
    const said = job ? aimed || HINTS[job.start ? "linking" : job.kind] : data?.refusal || data?.note;
    setText(this.status, said || (editing ? HINTS.idle : ""));
    this.status.dataset.kind = job ? "job" : data?.refusal ? "refusal" : said ? "note" : "idle";
  }
}
