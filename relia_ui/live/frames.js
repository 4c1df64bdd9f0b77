// The frames of a drag or a play. Python works out every one; this only asks for them and keeps them.
/* global onPhone */
/* exported ServerFrames, Drag */

const MOST_IN_FLIGHT = 5; // a browser opens six connections to a host, and the page may need one
const LEAST_GAP_MS = 40; // 25 frames a second look smooth, and more would only load the server
const MOST_KEPT = 200;

/** @implements {FrameSource} */
class ServerFrames {
  /** @param {string} token */
  constructor(token) {
    this.token = token;
    /** @type {Map<string, Promise<Frame | null>>} */
    this.kept = new Map();
    this.cost = 0;
  }

  /**
   * @param {Texts} texts
   * @param {boolean} fit
   */
  get(texts, fit = false) {
    const body = JSON.stringify({ token: this.token, texts, fit, phone: onPhone() });
    const frame = this.kept.get(body) ?? this.ask(body);
    if (this.kept.size >= MOST_KEPT) this.kept.clear();
    this.kept.set(body, frame);
    return frame;
  }

  /**
   * @param {string} body
   * @returns {Promise<Frame | null>}
   */
  async ask(body) {
    const address = new URL("relia/frame", document.baseURI);
    if (this.token.includes(".")) address.search = `worker=${this.token.split(".")[0]}`; // see serving/role.py
    const reply = await fetch(address, { method: "POST", body }).catch(() => null);
    const frame = reply?.ok ? await reply.json().catch(() => null) : null;
    if (frame) this.cost = frame.cost;
    else this.kept.delete(body);
    return frame;
  }
}

// Requests overlap, so that a slow network delays the frames but does not thin them out. They start no faster
// than the server has been making them, so that a slow view or a busy server builds up no queue.
class Drag {
  /**
   * @param {() => Promise<Frame | null>} ask Asks for the frame of the latest values.
   * @param {() => number} cost The server's time for its last frame, in milliseconds.
   * @param {(frame: Frame) => void} show
   */
  constructor(ask, cost, show) {
    this.ask = ask;
    this.cost = cost;
    this.show = show;
    this.asked = this.shown = this.inFlight = this.lastStart = this.waiting = this.painting = 0;
    this.moved = false;
  }

  move() {
    this.moved = true;
    this.next();
  }

  /** Drop the frames that are still on their way. */
  forget() {
    this.moved = false;
    this.shown = ++this.asked;
    cancelAnimationFrame(this.painting);
  }

  async next() {
    if (!this.moved || this.inFlight >= MOST_IN_FLIGHT) return;
    const early = this.lastStart + Math.max(LEAST_GAP_MS, 1.5 * this.cost()) - performance.now();
    clearTimeout(this.waiting);
    if (early > 0 && (this.inFlight || early <= LEAST_GAP_MS)) {
      this.waiting = setTimeout(() => this.next(), early);
      return;
    }
    const number = ++this.asked;
    this.moved = false;
    this.lastStart = performance.now();
    this.inFlight++;
    const frame = await this.ask(); // if it fails, the release still draws
    this.inFlight--;
    this.next();
    if (!frame || number < this.shown) return;
    this.shown = number;
    cancelAnimationFrame(this.painting);
    if (this.inFlight) this.painting = requestAnimationFrame(() => this.show(frame)); // a newer one may arrive first
    else this.show(frame);
  }
}
