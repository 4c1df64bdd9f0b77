// Following the connection. When it returns, the page is run once before anything is sent: the server may have a new
// session, which would ignore a click on a page that it has not drawn.
/* global Keeper, StatusBar, appIsConnected, appIsRunning, runApp, serverIsAway, watchApp */
/* exported Connection */

const BRIEF_ABSENCE_MS = 600; // a shorter one is not worth a message
const DRAWING_MS = 200; // views get a run's answer a moment after it ends

class Connection {
  constructor() {
    this.bar = new StatusBar();
    this.keeper = new Keeper(this.bar, () => {
      this.owesRun = true;
      this.follow();
    });
    this.owesRun = this.wasRunning = false;
    this.telling = this.returning = 0;
    addEventListener("relia-kept", (event) => this.keeper.hear(/** @type {CustomEvent<KeptNews>} */ (event).detail));
    document.addEventListener("visibilitychange", () => this.follow());
    watchApp(() => this.follow());
  }

  follow() {
    if (!appIsConnected()) return this.leave();
    const running = appIsRunning();
    if (running && !this.wasRunning) this.keeper.drafts.runStarted();
    if (!running && this.wasRunning) this.keeper.runEnded();
    if (!running && this.owesRun && !document.hidden) {
      this.owesRun = false;
      runApp();
    } else if (!running && this.wasRunning && serverIsAway()) {
      clearTimeout(this.returning);
      this.returning = setTimeout(() => this.comeBack(), DRAWING_MS);
    }
    this.wasRunning = running;
  }

  leave() {
    clearTimeout(this.returning);
    Object.assign(this, { owesRun: true, wasRunning: false });
    this.keeper.drafts.connectionLost();
    if (serverIsAway()) return;
    document.documentElement.dataset.away = "";
    const text = "Relia has lost touch with its server and is reconnecting. Keep this tab open to carry on where you were.";
    this.telling = setTimeout(() => this.bar.show("away", text), BRIEF_ABSENCE_MS);
  }

  comeBack() {
    clearTimeout(this.telling);
    this.bar.hide("away");
    delete document.documentElement.dataset.away;
    dispatchEvent(new Event("relia-back"));
  }
}
