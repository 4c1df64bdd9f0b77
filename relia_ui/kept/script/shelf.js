// The entries that this browser keeps. Practice progress is in local storage, and all else in the tab's own storage.
// A stored text is "t" and an entry's JSON, or "z" and its bytes, compressed and packed 15 bits to a character.
/* exported KEPT_ROOT, Shelf */

const KEPT_ROOT = new URL(".", document.baseURI).pathname; // one host may serve several Relias
const KEPT_PREFIX = `relia-kept ${KEPT_ROOT} `;
const ERA = `relia-era ${KEPT_ROOT}`;
const LONGEST_PLAIN = 20000; // bytes
const ROOM_LEFT = 200000; // characters that a large entry must leave free, for the choices made about it
const MOST_PACKED = 10 * 2 ** 20; // bytes; no browser's storage holds more
const PACKED_BITS = 15, PACKED_FROM = 0x100; // such characters are all valid text
const DAY_MS = 86400000, PRACTICE_DAYS = 7, COOKIE_DAYS = 30;

/** @param {Bytes} bytes */
function packBytes(bytes) {
  const codes = new Uint16Array(Math.ceil((8 * bytes.length) / PACKED_BITS));
  let held = 0, bits = 0, at = 0;
  for (const byte of bytes) {
    held = (held << 8) | byte;
    if ((bits += 8) < PACKED_BITS) continue;
    bits -= PACKED_BITS;
    codes[at++] = PACKED_FROM + (held >> bits);
    held &= (1 << bits) - 1;
  }
  if (bits) codes[at] = PACKED_FROM + (held << (PACKED_BITS - bits));
  return `${bytes.length} ${new TextDecoder("utf-16le").decode(codes)}`;
}

/** @param {string} text */
function unpackBytes(text) {
  const start = text.indexOf(" ") + 1, bytes = new Uint8Array(Math.min(Number(text.slice(0, start)), MOST_PACKED));
  for (let held = 0, bits = 0, at = 0, place = start; place < text.length; place++) {
    held = (held << PACKED_BITS) | (text.charCodeAt(place) - PACKED_FROM);
    for (bits += PACKED_BITS; bits >= 8; bits -= 8) bytes[at++] = held >> (bits - 8);
    held &= (1 << bits) - 1;
  }
  return bytes;
}

/**
 * @param {Bytes} bytes
 * @param {CompressionStream | DecompressionStream} through
 */
async function piped(bytes, through) {
  return new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(through)).arrayBuffer());
}

class Shelf {
  constructor() {
    /** @type {Storage[]} The tab's storage and then the browser's, or neither where they are forbidden. */
    this.stores = [];
    this.isClosed = false;
    try {
      this.stores = [sessionStorage, localStorage];
    } catch {
      return;
    }
    this.dropForgotten();
    this.takeOverModel();
    this.dropOldPractice();
    if (this.names().length) this.mark(COOKIE_DAYS);
  }

  names() {
    const keys = this.stores.flatMap((store) => Object.keys(store)).filter((key) => key.startsWith(KEPT_PREFIX));
    return keys.map((key) => key.slice(KEPT_PREFIX.length));
  }

  /**
   * @param {string} name
   * @returns {Storage | undefined}
   */
  storeOf(name) {
    return this.stores[name.startsWith("practice/answer-") ? 1 : 0];
  }

  /**
   * What cannot be unpacked is given as nothing, and Python then reports it.
   * @param {string} name
   */
  async get(name) {
    const stored = this.storeOf(name)?.getItem(KEPT_PREFIX + name) ?? "";
    if (!stored.startsWith("z")) return new TextEncoder().encode(stored.slice(1));
    try {
      return await piped(unpackBytes(stored.slice(1)), new DecompressionStream("gzip"));
    } catch {
      return new Uint8Array();
    }
  }

  /**
   * A small record is stored before this returns.
   * @param {string} name
   * @param {Bytes} bytes
   * @returns Whether there was room for it.
   */
  async put(name, bytes) {
    if (bytes.length <= LONGEST_PLAIN && !name.endsWith(".bytes")) return this.write(name, `t${new TextDecoder().decode(bytes)}`);
    const packed = window.CompressionStream && await piped(bytes, new CompressionStream("gzip"));
    if (!packed || packed.length > MOST_PACKED) return this.write(name, null);
    return this.write(name, `z${packBytes(packed)}`, bytes.length > ROOM_LEFT ? ROOM_LEFT : 0);
  }

  /** @param {string} name */
  remove(name) {
    this.storeOf(name)?.removeItem(KEPT_PREFIX + name);
  }

  /**
   * @param {string} name
   * @param {string | null} text
   * @param {number} spare How many characters must still fit afterwards.
   */
  write(name, text, spare = 0) {
    const store = this.storeOf(name);
    this.remove(name); // or an entry that does not fit would leave an older one in its place
    if (!store || text === null || this.isClosed) return false;
    try {
      if (spare) store.setItem("relia-room", " ".repeat(spare));
      store.setItem(KEPT_PREFIX + name, text);
      this.mark(COOKIE_DAYS);
      this.joinEra();
      return true;
    } catch {
      return false;
    } finally {
      store.removeItem("relia-room");
    }
  }

  /** Remove all that this Relia has stored, a class vote's keys included, and store no more. */
  empty() {
    this.isClosed = true;
    for (const store of this.stores) {
      for (const key of Object.keys(store)) if (key.startsWith("relia-") && key.split(" ")[1] === KEPT_ROOT) store.removeItem(key);
    }
    this.mark(0);
  }

  /**
   * The cookie says only that something is kept, so that a new session waits for it.
   * @param {number} days
   */
  mark(days) {
    document.cookie = `relia-kept=1; path=${KEPT_ROOT}; max-age=${(days * DAY_MS) / 1000}; samesite=lax`;
  }

  // Forgetting cannot reach a tab that is closed or unloaded. So each tab notes the browser's era, which forgetting ends.
  joinEra() {
    try {
      if (localStorage.getItem(ERA) === null) localStorage.setItem(ERA, String(Math.random()));
      sessionStorage.setItem(ERA, localStorage.getItem(ERA) ?? "");
    } catch {
      sessionStorage.removeItem(ERA);
    }
  }

  dropForgotten() {
    if ([null, localStorage.getItem(ERA)].includes(sessionStorage.getItem(ERA))) return;
    for (const name of this.names()) if (this.storeOf(name) === sessionStorage) this.remove(name);
    sessionStorage.removeItem(ERA);
  }

  // Earlier versions kept only a model, as a list under a name of its own.
  takeOverModel() {
    const old = sessionStorage.getItem("relia-system-model");
    if (old === null) return;
    sessionStorage.removeItem("relia-system-model");
    this.write("system/earlier", `t{"version":1,"model":${old}}`);
  }

  dropOldPractice() {
    const stamp = `relia-practised ${KEPT_ROOT}`;
    if (Date.now() - Number(localStorage.getItem(stamp)) < PRACTICE_DAYS * DAY_MS) return;
    for (const name of this.names()) if (this.storeOf(name) === localStorage) this.remove(name);
    localStorage.removeItem(stamp);
  }

  notePractice() {
    try {
      if (!this.isClosed) this.stores[1]?.setItem(`relia-practised ${KEPT_ROOT}`, String(Date.now()));
    } catch {
      // The storage is full, which the entry that came before has reported.
    }
  }
}
