// The live view. A drag or a play fetches frames from preview.py; every other event goes through Streamlit.
/* global Charts, Downloads, Drag, Picture, Player, Slider, loadPlotly, make, refill, serverIsAway, setText, stillness */
/* exported View */

const PATIENCE_MS = 20000; // if an event is not answered by then, the view shows what Python has
const WATCH_MS = 300; // soon enough after a change of theme, and too seldom to cost anything
const REVEAL_WATCHES = 10; // the rest of the page is drawn after the view, so it is looked for this many times
const NARROW_REM = 45.25; // below this, live.css has no room for the sliders beside the charts
const OPENING_STEPS = 30;

/** @implements {SliderOwner} */
class View {
  /**
   * @param {HTMLElement} parent
   * @param {Send} send
   * @param {(token: string) => FrameSource} framesOf
   */
  constructor(parent, send, framesOf) {
    this.send = send;
    this.framesOf = framesOf;
    this.frames = framesOf("");
    /** @type {ViewData | null} */
    this.data = null;
    this.root = make("div", "relia-live", parent);
    this.side = make("div", "relia-side", this.root);
    this.controls = make("div", "relia-sliders", this.side);
    this.more = make("details", "relia-more", this.side);
    make("summary", "", this.more).textContent = "More sliders";
    this.advanced = make("div", "relia-sliders", this.more);
    this.stage = make("div", "relia-stage", this.root);
    this.refusal = make("p", "relia-refusal", this.stage);
    this.refusal.setAttribute("role", "alert");
    this.headline = make("p", "relia-headline", this.stage);
    this.headline.setAttribute("role", "status");
    this.readouts = make("dl", "relia-readouts", this.stage);
    /** @param {string} picked */
    const pick = (picked) => {
      this.picked = picked;
      this.report("pick");
    };
    /** @param {string} picked */
    const pickPoint = (picked) => {
      pick(picked);
      this.revealing = REVEAL_WATCHES;
    };
    /** @type {Map<string, Slider>} */
    this.sliders = new Map();
    this.picture = new Picture(this.stage, pick);
    this.charts = new Charts(this.stage, pickPoint, (name) => this.sliders.get(name));
    this.downloads = new Downloads(this);
    /** @type {Texts} */
    this.texts = {}; // the changes that Python has yet to answer, by the control's name
    /** @param {Frame} frame */
    const showMoving = (frame) => this.show(frame, this.sliders.get(this.lastMoved)?.control.refits ? "follow" : "hold");
    this.drag = new Drag(() => this.frames.get(this.texts), () => this.frames.cost, showMoving);
    this.player = new Player((slider, value) => this.frames.get({ ...this.texts, [slider.control.name]: String(value) }), showMoving);
    this.lastMoved = this.identity = "";
    this.revealing = this.drawing = 0;
    /** @type {Slider[]} */
    this.openers = []; // the sliders that are playing because the view has just opened
    this.changed = false; // whether a slider has changed since the last scene from Streamlit
    /** @type {EventKind} */
    this.lastKind = "release";
    this.sendAgain = () => { if (this.sent) this.report(this.lastKind); };
    addEventListener("relia-back", this.sendAgain);
    this.watching = setInterval(() => this.watch(), WATCH_MS);
  }

  /**
   * An event carries every change not yet answered, so none is lost if a later event overtakes it.
   * @param {EventKind} kind
   * @param {string} [name] The control that changed, if one did.
   * @param {string} [text] Its new value.
   */
  report(kind, name, text = "") {
    if (name) {
      this.texts[name] = text;
      this.lastMoved = name;
      this.changed = true;
    }
    if (kind === "drag") {
      this.drag.move();
      return;
    }
    const id = (this.sent = `${Date.now()}-${Math.random()}`);
    this.showBusy();
    this.lastKind = kind;
    clearTimeout(this.patience);
    if (serverIsAway()) return;
    this.patience = setTimeout(() => {
      if (this.sent && this.data && !serverIsAway()) this.update({ ...this.data, answers: this.sent });
    }, PATIENCE_MS);
    this.send("event", { id, kind, texts: { ...this.texts }, pick: this.picked });
  }

  /**
   * @param {Slider} slider
   * @param {number[]} values
   */
  play(slider, values) {
    this.pause();
    this.drag.forget();
    this.lastMoved = slider.control.name;
    this.player.play(slider, values, () => this.report("release", slider.control.name, String(slider.value)));
    this.showBusy();
  }

  /** @param {Slider} [staying] An opening skips to its end, but if this slider is playing, it stays where it is. */
  pause(staying) {
    const { openers } = this, stays = openers.find((slider) => slider === staying && slider.playing);
    this.openers = [];
    this.player.stop();
    for (const slider of openers.filter((each) => each !== stays)) {
      delete this.texts[slider.control.name];
      slider.place(slider.control.value);
    }
    if (stays) this.report("release", stays.control.name, String(stays.value));
    else if (openers.length && this.data) this.show(this.data, "fit");
  }

  reseed() {
    const seed = this.sliders.get("seed");
    seed?.place(seed.value < seed.control.limits[1] ? seed.value + 1 : 1);
    if (seed) this.texts.seed = String(seed.value);
  }

  /** @param {ViewData} data */
  update(data) {
    if (data === this.data) return;
    this.data = data;
    this.frames = this.framesOf(data.token ?? "");
    if (data.answers === this.sent) this.sent = null;
    this.root.style.setProperty("--height", `${data.height}px`);
    this.root.classList.toggle("relia-large", data.large);
    const fresh = this.showSliders(data);
    if (this.sent || this.openers.length || this.player.playing || [...this.sliders.values()].some((slider) => slider.sliding)) return;
    const axes = this.changed && !fresh && !this.sliders.get(this.lastMoved)?.control.draws ? "ease" : "fit";
    this.texts = {};
    this.changed = false;
    this.drag.forget();
    const openers = [...this.sliders.values()].filter(({ control, movable }) => control.opens_playing && movable);
    if (fresh && data.scene && openers.length && !stillness()) this.open(data, openers);
    else this.show(data, axes);
  }

  /**
   * Play some sliders in turn, up to the scene that Python sent. That is drawn first, unseen, to set the axes.
   * @param {ViewData} data
   * @param {Slider[]} sliders
   */
  async open(data, sliders) {
    this.openers = sliders;
    await this.show(data, "fit", true);
    if (this.openers !== sliders) return;
    for (const slider of sliders) {
      this.texts[slider.control.name] = String(slider.scale.low);
      slider.place(slider.scale.low);
    }
    for (const slider of sliders) {
      const { scale, control: { name, value } } = slider, part = scale.notchOf(value) / scale.notchOf(scale.high);
      this.lastMoved = name;
      await this.player.play(slider, scale.between(scale.low, value, OPENING_STEPS / (part || 1)), () => {});
      if (this.openers !== sliders) return;
      delete this.texts[name];
    }
    this.pause();
  }

  /**
   * @param {Frame} frame
   * @param {Axes} axes
   * @param {boolean} [unseen]
   */
  async show({ scene, refusal }, axes, unseen = false) {
    const drawing = ++this.drawing;
    this.root.classList.toggle("relia-unseen", unseen);
    this.root.classList.toggle("relia-refused", Boolean(refusal));
    setText(this.refusal, refusal ?? "");
    if (scene) {
      this.scene = scene;
      this.showWords(scene, axes === "hold" || axes === "follow");
      this.picture.update(scene.picture);
      this.downloads.button.hidden = !scene.charts.length && !scene.picture && !this.sliders.size;
      this.fitRoom();
      if (scene.charts.length && !window.Plotly) {
        this.root.setAttribute("aria-busy", "true");
        await loadPlotly().catch(() => setText(this.refusal, "The charts did not load. Reload the page."));
      }
      if (drawing === this.drawing && (window.Plotly || !scene.charts.length)) this.charts.update(scene, axes);
    }
    this.showBusy();
  }

  showBusy() {
    const waiting = this.scene?.charts.length && !window.Plotly && window.reliaPlotly;
    this.root.setAttribute("aria-busy", String(Boolean(this.sent || this.openers.length || this.player.playing || this.charts.easing || waiting)));
  }

  /**
   * While a slider moves the words may grow but not shrink, so that the charts do not jump to and fro.
   * @param {Scene} scene
   * @param {boolean} moving
   */
  showWords(scene, moving) {
    const heights = [this.headline, this.readouts].map((words) => ({ words, height: moving ? `${words.offsetHeight}px` : "" }));
    for (const { words, height } of heights) words.style.minHeight = height;
    setText(this.headline, scene.headline);
    refill(this.readouts, scene.readouts, ([label, value, unit, full]) => {
      const item = make("div", "", this.readouts);
      make("dt", "", item).textContent = label;
      const amount = Object.assign(make("dd", "", item), { textContent: value, title: full });
      setText(make("small", "", amount), unit && ` ${unit}`);
    });
  }

  /**
   * @param {ViewData} data
   * @returns Whether the sliders are new ones.
   */
  showSliders({ controls = [], scope, large }) {
    const identity = JSON.stringify([scope, controls.map(({ name, advanced }) => [name, advanced])]), fresh = identity !== this.identity;
    if (fresh) {
      this.player.stop(true);
      this.identity = identity;
      this.openers = [];
      this.more.open = false;
      this.lastMoved = "";
      this.controls.replaceChildren();
      this.advanced.replaceChildren();
      this.sliders = new Map(controls.map((c) => [c.name, new Slider(c.advanced ? this.advanced : this.controls, c, this)]));
      (controls.length ? this.side : this.stage).append(this.downloads.button);
    }
    for (const control of controls) {
      const slider = this.sliders.get(control.name), changed = fresh || control.value !== slider?.value;
      if (control.advanced && (control.slip || (changed && !this.changed && control.value !== control.default))) this.more.open = true;
      slider?.update(control, !this.sent && !slider.playing && !this.openers.includes(slider));
    }
    this.side.hidden = !controls.length;
    this.more.hidden = !this.advanced.firstChild;
    Object.assign(this.charts, { sliding: controls.length > 0, large });
    return fresh;
  }

  // A narrow view has its sliders under its chart. A presenter's view takes the rest of the screen.
  fitRoom() {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    this.root.classList.toggle("relia-narrow", this.sliders.size > 0 && this.root.clientWidth < NARROW_REM * rem);
    if (!this.data?.large) return;
    const scrolled = this.root.closest(":--main")?.scrollTop ?? 0, below = document.querySelector(".st-key-below-view")?.clientHeight ?? 0;
    this.root.style.setProperty("--top", `${Math.round(this.root.getBoundingClientRect().top + scrolled + below)}px`);
  }

  // What a page shows about a chosen point, in a container whose key is "picked", may lie below the screen's edge.
  reveal() {
    const shown = document.querySelector(".st-key-picked:has(button)");
    shown?.scrollIntoView({ block: "nearest", behavior: stillness() ? "instant" : "smooth" });
    this.revealing = shown ? 0 : this.revealing - 1;
  }

  // The theme and the page around the view can change without a rerun.
  watch() {
    if (!this.root.isConnected) {
      clearInterval(this.watching);
      removeEventListener("relia-back", this.sendAgain);
      this.player.stop(true);
      this.charts.keepPanels(0);
    } else {
      this.fitRoom();
      this.picture.update(this.picture.latest);
      this.charts.resize();
      this.showBusy();
      if (this.revealing && !this.sent) this.reveal();
    }
  }
}
