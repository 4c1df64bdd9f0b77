// The live view: sends slider events to Python one at a time, and shows the scene that comes back.

const PATIENCE_MS = 1500; // after this long without an answer, the next event is sent anyway

class View {
  constructor(parent) {
    this.root = make("div", "relia-live", parent);
    this.side = make("div", "relia-side", this.root);
    this.controls = make("div", "relia-sliders", this.side);
    this.refit = Object.assign(make("button", "relia-refit", this.side), { textContent: "Refit axes" });
    this.refit.onclick = () => this.report("refit");
    const stage = make("div", "relia-stage", this.root);
    this.refusal = make("p", "relia-refusal", stage);
    this.refusal.setAttribute("role", "alert");
    this.headline = make("p", "relia-headline", stage);
    this.headline.setAttribute("role", "status");
    this.readouts = make("dl", "relia-readouts", stage);
    this.charts = new Charts(stage);
    this.sliders = new Map();
    this.texts = {};
    this.frames = 0;
  }

  report(kind, name, text) {
    if (name) this.texts[name] = text;
    this.waiting = kind;
    if (!this.sent || kind !== "drag") this.flush();
  }

  // An event carries every change not yet answered, so none is lost if a later event overtakes it.
  flush() {
    clearTimeout(this.timer);
    this.sent = null;
    if (!this.waiting) return;
    this.sent = { id: `${Date.now()}-${Math.random()}`, kind: this.waiting, texts: { ...this.texts } };
    this.waiting = null;
    this.timer = setTimeout(() => this.flush(), PATIENCE_MS);
    this.root.setAttribute("aria-busy", true);
    this.send("event", this.sent);
  }

  async update(data) {
    if (this.sent && data.answers === this.sent.id) {
      if (!this.waiting) this.texts = {};
      this.flush(); // the server works on the next frame while this one is drawn
    }
    this.data = data;
    this.root.style.setProperty("--height", `${data.height}px`);
    this.root.classList.toggle("relia-large", data.large);
    this.showSliders(data.controls ?? []);
    this.refit.classList.toggle("relia-held", Boolean(data.hold));
    this.root.classList.toggle("relia-refused", Boolean(data.refusal));
    setText(this.refusal, data.refusal ?? "");
    this.root.setAttribute("aria-busy", Boolean(this.sent || (data.scene && !window.Plotly)));
    if (!data.scene) return;
    // During a drag the words may grow but not shrink, so that the charts do not jump to and fro.
    for (const words of [this.headline, this.readouts]) words.style.minHeight = data.hold ? `${words.offsetHeight}px` : "";
    setText(this.headline, data.scene.headline);
    refill(this.readouts, data.scene.readouts, ([label, value, unit]) => {
      const item = make("div", "", this.readouts);
      make("dt", "", item).textContent = label;
      const amount = Object.assign(make("dd", "", item), { textContent: value });
      setText(make("small", "", amount), unit && ` ${unit}`);
    });
    this.fillScreen();
    try {
      if (!window.Plotly) await loadPlotly();
    } catch {
      return setText(this.refusal, "The charts did not load from the server. Reload the page.");
    }
    if (this.data !== data) return;
    this.charts.update(data.scene, data.hold);
    this.root.setAttribute("aria-busy", Boolean(this.sent));
    this.root.dataset.frames = ++this.frames;
  }

  showSliders(controls) {
    const names = controls.map((control) => control.name);
    if (names.join() !== [...this.sliders.keys()].join()) {
      this.controls.replaceChildren();
      this.sliders = new Map(names.map((name) => [name, new Slider(this.controls, this.report.bind(this))]));
    }
    controls.forEach((control) => this.sliders.get(control.name).update(control, !this.sent));
    this.side.hidden = !controls.length;
  }

  // A presenter's view takes the rest of the screen.
  fillScreen() {
    if (!this.data.large) return;
    const scrolled = this.root.closest("section")?.scrollTop ?? 0;
    this.root.style.setProperty("--top", `${Math.round(this.root.getBoundingClientRect().top + scrolled)}px`);
  }

  // The theme and the page above can change without a rerun.
  watch() {
    if (!this.root.isConnected) {
      clearInterval(this.watching);
      while (this.charts.panels.length) this.charts.removePanel();
    } else if (window.Plotly) {
      this.fillScreen();
      this.charts.resize();
    }
  }
}

export default function ({ parentElement, data, setStateValue }) {
  if (!parentElement.view?.root.isConnected) {
    const view = (parentElement.view = new View(parentElement));
    view.watching = setInterval(() => view.watch(), 300);
  }
  parentElement.view.send = setStateValue;
  parentElement.view.update(data);
}
