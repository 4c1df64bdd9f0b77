// A labelled slider, with a box to type in and any buttons that move it, or a checkbox in their place. Python reads and checks every value.
/* global NOTCHES, Scale, make, makeButton, makeIcon, setText, stillness */
/* exported Slider, writeValue */

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
const BUTTON_STEPS = 5; // a step button moves as far as five presses of a key
const PLAY_STEPS = 60;
const MANY_DRAWS = 100;
const GLIDE_MS = 600;

/**
 * @param {number} value
 * @param {boolean} whole
 */
function writeValue(value, whole) {
  const size = Math.abs(value), short = Number(value.toPrecision(whole ? 15 : 7));
  return size && (size < 1e-4 || size >= 1e9) ? short.toExponential().replace("e+", "e") : String(short);
}

class Slider {
  /**
   * @param {HTMLElement} parent
   * @param {Control} control
   * @param {SliderOwner} owner
   */
  constructor(parent, control, owner) {
    this.control = control;
    this.owner = owner;
    this.value = control.value;
    this.scale = new Scale(control, control.value);
    this.filled = this.playing = false; // `filled` from the first update
    this.gliding = 0;
    this.movable = !control.fixed;
    this.root = make("div", "relia-slider", parent);
    const label = make("label", "", this.root), words = make("span", "", label);
    this.label = make("span", "", words);
    this.unit = make("span", "relia-unit", words);
    const readOnly = Boolean(control.fixed || control.stops);
    this.box = Object.assign(make("input", "", label), { type: "text", spellcheck: false, autocomplete: "off", readOnly });
    this.track = Object.assign(make("div", "relia-track", this.root), { hidden: !this.movable || control.switch });
    this.range = Object.assign(make("input", "", this.track), { type: "range", min: "0", max: String(NOTCHES) });
    if (control.switch) this.addCheckbox();
    else if (control.draws && !control.stops && this.movable) this.addDrawButtons();
    else if (control.plays || control.opens_playing || control.stops) this.addPlayButtons();
    this.slip = make("p", "relia-slip", this.root);
    this.slip.setAttribute("role", "alert");
    this.listen();
  }

  listen() {
    const { range, box } = this;
    range.oninput = () => this.drag(this.scale.valueAt(range.valueAsNumber));
    range.onchange = range.onpointerup = range.onkeyup = range.onblur = () => this.release();
    range.onkeydown = (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      this.step(KEY_STEPS[event.key]);
    };
    range.onpointerdown = box.onfocus = () => this.owner.pause();
    box.oninput = () => { this.typing = true; };
    const enter = () => {
      if (this.typing) this.owner.report("typed", this.control.name, box.value);
      this.typing = false;
    };
    box.onblur = enter;
    box.onkeydown = (event) => { if (event.key === "Enter") enter(); };
  }

  addCheckbox() {
    const checkbox = Object.assign(document.createElement("input"), { type: "checkbox", disabled: !this.movable });
    checkbox.onchange = () => this.jumpTo(Number(checkbox.checked));
    this.box.replaceWith((this.checkbox = checkbox));
  }

  addPlayButtons() {
    const buttons = make("span", "relia-transport", this.track);
    /** @param {number} steps */
    const step = (steps) => () => {
      this.step(steps);
      this.release();
    };
    makeIcon("back", `Step back: ${this.control.label}`, buttons, step(-BUTTON_STEPS));
    this.playButton = makeIcon("play", `Play: ${this.control.label}`, buttons, () => {
      const { low, high } = this.scale;
      if (this.playing) this.owner.pause(this);
      else this.owner.play(this, this.scale.between(this.value < high ? this.value : low, high, PLAY_STEPS));
    });
    makeIcon("forward", `Step forward: ${this.control.label}`, buttons, step(BUTTON_STEPS));
  }

  addDrawButtons() {
    const buttons = make("div", "relia-draws", this.root);
    /** @param {number} more */
    const draw = (more) => () => {
      this.owner.pause(this);
      const left = Math.min(more, this.control.limits[1] - this.value), steps = stillness() ? 1 : Math.min(left, 20);
      const counts = Array.from({ length: steps }, (_, step) => this.value + Math.round((left * (step + 1)) / steps));
      if (steps > 1) this.owner.play(this, counts);
      else this.jumpTo(this.value + left);
    };
    this.drawButtons = [makeButton("Draw one", buttons, draw(1)), makeButton(`Draw ${MANY_DRAWS}`, buttons, draw(MANY_DRAWS))];
    makeButton("Start again", buttons, () => {
      this.owner.pause();
      this.owner.reseed();
      this.jumpTo(this.control.span[0]);
    });
  }

  /** @param {boolean} playing */
  showPlaying(playing) {
    this.playing = playing;
    this.playButton?.setAttribute("data-icon", playing ? "pause" : "play");
    this.playButton?.setAttribute("aria-label", `${playing ? "Pause" : "Play"}: ${this.control.label}`);
  }

  /** @param {number} value */
  drag(value) {
    const notch = this.range.value;
    this.sliding = true;
    this.owner.pause();
    this.range.value = notch;
    this.write(value);
    this.owner.report("drag", this.control.name, String(value));
  }

  /**
   * From a handle on a chart.
   * @param {number} value
   * @param {number} finest The least change that the hand can mean.
   */
  dragTo(value, finest) {
    this.place(this.scale.rounded(value, finest));
    this.drag(this.value);
  }

  /** @param {number} value */
  jumpTo(value) {
    this.place(value);
    this.drag(value);
    this.release();
  }

  release() {
    if (!this.sliding) return;
    this.sliding = false;
    this.owner.report("release", this.control.name, String(this.value));
  }

  /**
   * A key moves a hundredth of the way, or further if that would change nothing.
   * @param {number} steps
   */
  step(steps) {
    this.owner.pause(this);
    let notch = Math.min(Math.max(this.range.valueAsNumber + 10 * steps, 0), NOTCHES);
    while (notch > 0 && notch < NOTCHES && (this.scale.valueAt(notch) - this.value) * steps <= 0) notch += Math.sign(steps);
    this.range.value = String(notch);
    this.drag(this.scale.valueAt(notch));
  }

  /**
   * `settled` is false while Python has yet to answer the latest change; its value is then out of date.
   * @param {Control} control
   * @param {boolean} settled
   */
  update(control, settled) {
    this.control = control;
    setText(this.label, control.label);
    setText(this.unit, control.unit && ` ${control.unit}`);
    this.range.setAttribute("aria-label", control.label);
    this.box.setAttribute("aria-label", `${control.label}, typed`);
    if (this.filled && (this.sliding || this.typing || !settled)) return;
    const same = this.filled && control.value === this.value, scale = new Scale(control, control.value);
    const respanned = JSON.stringify(control.span) !== JSON.stringify(this.scale.control.span);
    this.filled = true;
    if (!same || respanned) this.scale = scale;
    if (!same) this.place(control.value);
    else if (respanned) this.glide();
    this.write(control.value);
    if (control.slip) this.box.value = control.slip.text;
    setText(this.slip, control.slip?.message ?? "");
    this.box.setAttribute("aria-invalid", String(Boolean(control.slip)));
  }

  // A slider whose span follows an axis moves with that axis, and does not jump.
  glide() {
    const from = this.range.valueAsNumber, to = this.scale.notchOf(this.value), start = performance.now();
    const step = () => {
      const part = stillness() ? 1 : Math.min((performance.now() - start) / GLIDE_MS, 1);
      this.range.value = String(from + part * part * (3 - 2 * part) * (to - from));
      this.write(this.value);
      if (part < 1) this.gliding = requestAnimationFrame(step);
    };
    step();
  }

  /**
   * Show a value, and put the thumb at it.
   * @param {number} value
   */
  place(value) {
    this.range.value = String(this.scale.notchOf(value));
    this.write(value);
  }

  /** @param {number} value */
  write(value) {
    cancelAnimationFrame(this.gliding);
    this.value = value;
    const text = writeValue(value, this.control.whole);
    if (!this.typing) this.box.value = text;
    if (this.checkbox) this.checkbox.checked = value > 0;
    this.box.style.minWidth = `${text.length + 2}ch`;
    this.range.setAttribute("aria-valuetext", `${text} ${this.control.unit}`.trim());
    this.range.style.setProperty("--filled", `${(100 * this.range.valueAsNumber) / NOTCHES}%`);
    this.drawButtons?.forEach((button) => { button.disabled = value >= this.control.limits[1]; });
  }
}
