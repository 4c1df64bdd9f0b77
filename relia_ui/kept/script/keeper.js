// The browser's side of routes.py: it fetches what has changed, and hands everything to a new session.
/* global Drafts, Shelf */
/* exported Keeper */

const SLOW_RESTORE_MS = 700;
const ARRIVED_LATE = 202; // the page was drawn without it
const NOT_KEPT = {
  fit: "These data are too large for this browser to keep. After a reload or a lost connection, you will need to give them to Relia again.",
  system: "This model is too large for this browser to keep through a reload or a lost connection. Save it as an .rbd file.",
  practice: "This browser's storage is full, so your progress will not outlast a reload.",
};
const NO_STORAGE = "This browser does not let Relia store anything, so what you enter will not outlast a reload.";

class Keeper {
  /**
   * @param {StatusBar} bar
   * @param {() => void} needRun
   */
  constructor(bar, needRun) {
    this.bar = bar;
    this.needRun = needRun;
    this.shelf = new Shelf();
    this.drafts = new Drafts(this.shelf);
    this.token = this.restoredTo = "";
    this.stored = this.announced = this.jobs = 0; // the first two are revisions
    this.queue = Promise.resolve();
    this.marker = Object.assign(document.createElement("div"), { className: "relia-keeping", hidden: true });
    document.body.append(this.marker);
  }

  /** @param {KeptNews} news */
  hear({ token, revision, asks, waits }) {
    this.inTurn(async () => {
      if (token !== this.token) Object.assign(this, { token, stored: 0, announced: 0 });
      this.announced = Math.max(this.announced, revision);
      if (asks && this.restoredTo !== token) await this.restore(Boolean(waits));
      await this.fetchChanges();
    });
  }

  runEnded() {
    this.inTurn(async () => {
      await this.fetchChanges(); // again, if the network failed before
      this.drafts.runKept();
    });
  }

  /**
   * One job at a time, so that an older entry never overwrites a newer one.
   * @param {() => Promise<void>} job
   */
  inTurn(job) {
    this.marker.ariaBusy = String(++this.jobs > 0);
    this.queue = this.queue.then(() => (this.shelf.isClosed ? undefined : job())).catch((fault) => console.warn(fault)).finally(() => {
      this.marker.ariaBusy = String(--this.jobs > 0);
    });
  }

  /**
   * @param {string} route
   * @param {Blob} [body]
   */
  async post(route, body) {
    const address = new URL(`relia/kept/${route}`, document.baseURI);
    if (this.token.includes(".")) address.searchParams.set("worker", this.token.split(".")[0]); // see serving/role.py
    const reply = await fetch(address, { method: "POST", headers: { "Relia-Token": this.token }, body });
    if (!reply.ok) throw new Error(`relia/kept/${route} gave ${reply.status}`);
    return reply;
  }

  /** @param {boolean} awaited Whether the page is waiting, even to hear that there is nothing. */
  async restore(awaited) {
    const names = this.shelf.names();
    if (!names.length && !awaited) return;
    const slow = setTimeout(() => this.bar.show("restore", "Restoring your work…"), SLOW_RESTORE_MS);
    try {
      const entries = await Promise.all(names.map((name) => this.shelf.get(name)));
      const lengths = Object.fromEntries(names.map((name, at) => [name, entries[at].length]));
      this.drafts.stages.clear(); // they are now Python's to remove
      const { status } = await this.post("restore", new Blob([`${JSON.stringify({ lengths })}\n`, ...entries]));
      this.restoredTo = this.token;
      if (names.length && status === ARRIVED_LATE) this.needRun();
    } catch (fault) {
      if (names.length) this.bar.show("lost", "Your work is still in this browser, but the server could not take it back. It may be full, so reload the page in a few minutes.", true);
      throw fault;
    } finally {
      clearTimeout(slow);
      this.bar.hide("restore");
    }
  }

  async fetchChanges() {
    if (this.stored >= this.announced) return;
    const body = new Uint8Array(await (await this.post(`changes?since=${this.stored}`)).arrayBuffer());
    let start = body.indexOf("\n".charCodeAt(0)) + 1;
    /** @type {{ revision: number, lengths: Record<string, number | null> }} */
    const { revision, lengths } = JSON.parse(new TextDecoder().decode(body.subarray(0, start)));
    const changes = Object.entries(lengths).map(([name, length]) => ({ name, length, bytes: body.subarray(start, (start += length ?? 0)) }));
    changes.sort((a, b) => a.bytes.length - b.bytes.length); // removals make room, and a file comes last
    for (const { name, length, bytes } of changes) {
      if (length !== null) await this.store(name, bytes);
      else if (!this.drafts.stages.has(name)) this.shelf.remove(name);
      if (length === null) this.bar.hide(name);
    }
    this.stored = revision;
  }

  /**
   * @param {string} name
   * @param {Bytes} bytes
   */
  async store(name, bytes) {
    const part = /** @type {keyof typeof NOT_KEPT} */ (name.split("/")[0]);
    if (await this.shelf.put(name, bytes)) this.bar.hide(name);
    else if (this.shelf.stores.length) this.bar.show(name, NOT_KEPT[part], true);
    else if (!this.stored) this.bar.show("storage", NO_STORAGE, true);
    if (part === "practice") this.shelf.notePractice();
  }
}
