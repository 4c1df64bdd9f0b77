// Watches a page for work that has begun and not ended, so that a test can wait for the end itself.
// `fields` numbers the kinds of message that Streamlit's server and its page exchange.
(fields) => {
  if (window.unsettled) return;
  const SHORT_MS = 300; // a timer this short puts work off; a longer one gives up on something, or polls
  const MERGED_MS = 1000; // Streamlit may answer two requests with one run, and does not say so
  const DROPPED_MS = 15000; // it also ignores a request for a fragment that has gone
  const QUIET_FRAMES = 3; // a new size is observed in one frame, drawn in the next, and may cause another
  const UNWATCHED_MS = 350; // for a page that was at work before this script came to it
  const later = window.setTimeout.bind(window);
  const timers = new Set(), watchers = new Map(), sockets = new WeakSet();
  let late = document.readyState !== "loading";
  let asked = 0, answered = true, running = false, uploads = 0, requests = 0, heard = 0, stirred = false;

  // The top level of a protocol buffer, as a map from each field's number to its value or length.
  function fieldsOf(data) {
    const bytes = data instanceof ArrayBuffer ? new Uint8Array(data) : data, found = new Map();
    let at = 0;
    const integer = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const tag = integer(), value = integer();
      found.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return found;
  }

  function hear({ data }) {
    const message = fieldsOf(data);
    if (message.has(fields.new_session)) [asked, answered, running] = [Math.max(asked - 1, 0), true, true];
    if (message.has(fields.script_finished)) running = message.get(fields.script_finished) === fields.cut_short;
    if (message.has(fields.file_urls_response)) uploads = Math.max(uploads - 1, 0);
    [heard, stirred] = [performance.now(), true];
  }

  function wrap(owner, name, around) {
    const plain = owner[name];
    owner[name] = function (...given) { return around.call(this, plain.bind(this ?? window), ...given); };
  }

  wrap(WebSocket.prototype, "send", function (send, data) {
    if (!sockets.has(this)) {
      sockets.add(this);
      this.addEventListener("message", hear);
      this.addEventListener("close", () => { [asked, running, uploads] = [0, false, 0]; });
    }
    const message = fieldsOf(data);
    if (message.has(fields.rerun_script)) [asked, answered, heard] = [asked + 1, false, performance.now()];
    if (message.has(fields.file_urls_request)) uploads++;
    return send(data);
  });
  const ended = () => { [requests, stirred] = [requests - 1, true]; };
  wrap(XMLHttpRequest.prototype, "send", function (send, body) {
    requests++;
    this.addEventListener("loadend", ended);
    return send(body);
  });
  for (const [owner, name] of [[window, "fetch"], [Response.prototype, "json"], [Response.prototype, "text"]]) {
    wrap(owner, name, (plain, ...given) => { requests++; return plain(...given).finally(ended); });
  }
  wrap(window, "setTimeout", (set, call, delay, ...rest) => {
    if (delay > SHORT_MS || typeof call !== "function") return set(call, delay, ...rest);
    const id = set(() => { timers.delete(id); call(...rest); }, delay);
    timers.add(id);
    return id;
  });
  wrap(window, "setInterval", (set, call, delay, ...rest) => {
    const id = set(call, delay, ...rest);
    if (delay <= SHORT_MS) watchers.set(id, () => call(...rest));
    return id;
  });
  for (const name of ["clearTimeout", "clearInterval"]) {
    wrap(window, name, (clear, id) => { timers.delete(id); watchers.delete(id); clear(id); });
  }

  const one = (selector) => document.querySelector(selector), all = (selector) => [...document.querySelectorAll(selector)];
  const ends = (animation) => animation.playState === "running" && animation.effect.getComputedTiming().endTime < Infinity;
  const WORK = {
    "a run that was asked for": () => asked && performance.now() - heard < (answered ? MERGED_MS : DROPPED_MS),
    "a run": () => running || one('[data-testid="stApp"]')?.dataset.testScriptState !== "notRunning",
    "an upload": () => uploads,
    "a request": () => requests,
    "a timer": () => timers.size,
    "the heading": () => !one("h1"),
    "an element": () => one('[data-testid="stSkeleton"], [data-stale="true"], [class^="relia-"][aria-busy="true"]'),
    "a component": () => all('[data-testid^="stBidiComponent"]').some((each) => !each.firstChild && !each.shadowRoot),
    "a live view": () => one('[class*="st-key-live-"]:not(:has(.relia-live[aria-busy]))'),
    "a chart": () => all(".relia-frame").some((frame) => frame.clientWidth && !frame.querySelector(".main-svg")),
    "a transition": () => document.getAnimations().some(ends),
  };
  const unfinished = () => Object.keys(WORK).find((name) => WORK[name]());

  // Gives null once the page has settled, or else what it was still waiting for at the time limit.
  window.unsettled = async (limit) => {
    const start = performance.now(), stir = () => { stirred = true; }, changes = new MutationObserver(stir);
    changes.observe(document, { subtree: true, childList: true });
    addEventListener("scroll", stir, true);
    let quiet = 0, since = start, work;
    while (quiet <= QUIET_FRAMES || (late && performance.now() - since < UNWATCHED_MS)) {
      // Relia's views look at their room a few times a second. They look now, so that nobody waits for that.
      if (quiet === 1) for (const watch of [...watchers.values()]) watch();
      await new Promise((next) => (work ? later(next, 25) : requestAnimationFrame(() => later(next))));
      work = unfinished() ?? (stirred ? "the page to stand still" : null);
      [quiet, since, stirred] = work ? [0, performance.now(), false] : [quiet + 1, since, false];
      if (work && performance.now() - start > limit) break;
    }
    changes.disconnect();
    removeEventListener("scroll", stir, true);
    if (!work) [asked, late] = [0, false];
    return work;
  };
}
