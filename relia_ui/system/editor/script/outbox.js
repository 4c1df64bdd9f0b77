// Messages to Python, sent one at a time: Streamlit would keep only the last of several.
/* global appIsRunning, serverIsAway */
/* exported Outbox */

const OUTBOX_PATIENCE_MS = 20000; // a message can be lost with the connection
const RUN_WATCH_MS = 30;

class Outbox {
  /** @param {HTMLElement} root It is marked as busy while a message is unanswered. */
  constructor(root) {
    this.root = root;
    /** @type {Post} */
    this.post = () => {};
    /** @type {{ id: string }[]} */
    this.waiting = [];
    this.patience = 0;
  }

  /** @param {object} message */
  send(message) {
    if (this.waiting.push({ ...message, id: `${Date.now()}-${Math.random()}` }) === 1) this.next();
  }

  /** @param {string | null} id */
  answered(id) {
    if (this.waiting[0]?.id !== id) return;
    this.waiting.shift();
    this.next();
  }

  next() {
    const [message] = this.waiting;
    clearTimeout(this.patience);
    this.root.setAttribute("aria-busy", String(Boolean(message)));
    if (!message) return;
    // A message would cut the run short, before it has drawn the last edit and written the page's link.
    if (appIsRunning() || serverIsAway()) {
      this.patience = setTimeout(() => this.next(), RUN_WATCH_MS);
      return;
    }
    this.patience = setTimeout(() => (serverIsAway() ? this.next() : this.answered(message.id)), OUTBOX_PATIENCE_MS);
    const stamped = { ...message, sent: Date.now() }; // Streamlit would ignore a repeat that was exactly the same
    this.post("event", stamped);
  }
}
