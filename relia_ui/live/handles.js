// Reference lines that can be dragged. They lie over the plot, so that moving one redraws nothing else.
/* global drawnAxes, make, setText */
/* exported Handles */

class Handles {
  /**
   * @param {HTMLElement} frame
   * @param {Plot} plot
   * @param {(name: string) => Slider | undefined} sliderOf
   */
  constructor(frame, plot, sliderOf) {
    this.frame = frame;
    this.plot = plot;
    this.sliderOf = sliderOf;
    /** @type {Map<string, Handle>} */
    this.handles = new Map();
  }

  /**
   * Take over the lines that move a slider, and return the layout without them.
   * @param {Layout} layout
   * @returns {Layout}
   */
  takeFrom(layout) {
    const lines = layout.shapes.filter(({ name }) => name && this.sliderOf(name)?.movable);
    const names = new Set(lines.map(({ name }) => name));
    for (const [name, { root }] of this.handles) {
      if (names.has(name)) continue;
      root.remove();
      this.handles.delete(name);
    }
    for (const { name = "", yref, x0, y0, line } of lines) {
      const handle = this.handles.get(name) ?? this.add(name);
      handle.upright = yref === "paper";
      if (!handle.held) handle.value = handle.upright ? x0 : y0;
      handle.root.style.color = line.color;
      setText(handle.label, layout.annotations.find((note) => note.name === name)?.hovertext ?? "");
    }
    /** @param {{ name?: string }} part */
    const stays = ({ name }) => !names.has(name);
    return { ...layout, shapes: layout.shapes.filter(stays), annotations: layout.annotations.filter(stays) };
  }

  place() {
    const drawn = drawnAxes(this.plot);
    if (!drawn) return;
    for (const { root, upright, value } of this.handles.values()) {
      const [along, across] = upright ? [drawn.x, drawn.y] : [drawn.y, drawn.x];
      const at = along.pixelOf(value);
      root.hidden = !(at >= -1 && at <= along.length + 1);
      root.classList.toggle("relia-level", !upright);
      root.classList.toggle("relia-far", at > 0.7 * along.length);
      root.style.setProperty("--at", `${along.offset + at}px`);
      root.style.setProperty("--from", `${across.offset}px`);
      root.style.setProperty("--length", `${across.length}px`);
    }
  }

  /** @param {string} name */
  add(name) {
    const root = make("span", "relia-handle", this.frame);
    /** @type {Handle} */
    const handle = { root, label: make("span", "", root), upright: true, value: 0, held: false };
    root.dataset.drags = name;
    root.title = `Drag to change: ${this.sliderOf(name)?.control.label}`;
    root.setAttribute("aria-hidden", "true"); // its slider does the same from the keyboard
    root.onpointerdown = (event) => {
      event.preventDefault();
      root.setPointerCapture(event.pointerId);
      handle.held = true;
    };
    root.onpointermove = ({ clientX, clientY }) => {
      const drawn = drawnAxes(this.plot), slider = this.sliderOf(name), box = this.frame.getBoundingClientRect();
      if (!handle.held || !drawn || !slider) return;
      const [axis, pixel] = handle.upright ? [drawn.x, clientX - box.left] : [drawn.y, clientY - box.top];
      const at = Math.min(Math.max(pixel - axis.offset, 0), axis.length);
      slider.dragTo(axis.valueAt(at), Math.abs(axis.valueAt(at + 3) - axis.valueAt(at)));
      handle.value = slider.value;
      this.place();
    };
    root.onlostpointercapture = () => {
      handle.held = false;
      this.sliderOf(name)?.release();
    };
    this.handles.set(name, handle);
    return handle;
  }
}
