// The table of blocks. A row is handed in when it is left, and rows pasted from a spreadsheet go to Python as they came.
/* global make, makeButton, refill, setText */
/* exported BlockTable */

const NEW_ROW = ""; // the key of the empty row at the end

/** @implements {EditorPart} */
class BlockTable {
  /**
   * @param {HTMLElement} root
   * @param {Outbox} outbox
   */
  constructor(root, outbox) {
    this.outbox = outbox;
    this.table = Object.assign(make("table", "", make("div", "relia-blocks", root)), { ariaLabel: "Blocks" });
    this.head = make("tr", "", make("thead", "", this.table));
    this.choices = Object.assign(make("datalist", "", root), { id: "relia-distributions" });
    /** @type {Map<string, HTMLTableSectionElement>} */
    this.rows = new Map();
    /** @type {Set<string>} The rows that have been typed in, and not yet handed in. */
    this.typed = new Set();
    /** @type {string[]} */
    this.columns = [];
  }

  /** @param {TableData} data */
  update({ answers, columns, distributions, rows }) {
    this.outbox.answered(answers);
    if (this.outbox.waiting.length) return;
    this.columns = columns;
    refill(this.head, columns, (column) => Object.assign(make("th", "", this.head), { scope: "col", textContent: column }));
    refill(this.choices, distributions, (name) => (make("option", "", this.choices).value = name));
    const all = [...rows, { key: NEW_ROW, cells: columns.map(() => ""), problems: [], draft: false }];
    const wanted = new Set([...all.map(({ key }) => key), ...this.typed]);
    for (const [key, body] of this.rows) {
      if (!wanted.has(key)) body.remove();
      if (!wanted.has(key)) this.rows.delete(key);
    }
    /** @type {Element | null} */
    let previous = this.table.tHead;
    const fresh = rows.find(({ key, draft }) => draft && this.rows.get(key)?.rows[1].hidden !== false);
    for (const row of all) {
      const body = this.rows.get(row.key) ?? this.makeRow(row.key);
      if (previous?.nextElementSibling !== body && !body.contains(document.activeElement)) previous?.after(body);
      this.fill(body, row);
      previous = body;
    }
    const marked = fresh && this.rows.get(fresh.key), frame = this.table.parentElement;
    if (marked && frame) frame.scrollTop = marked.offsetTop - frame.clientHeight / 3;
  }

  /** @param {string} key */
  makeRow(key) {
    const body = make("tbody", "", this.table), line = make("tr", "", body);
    this.rows.set(key, body);
    this.columns.forEach((_, column) => {
      const box = Object.assign(make("input", "", make("td", "", line)), { type: "text", spellcheck: false, autocapitalize: "off" });
      if (column === 1) box.setAttribute("list", this.choices.id);
      if (key === NEW_ROW) box.placeholder = ["New block", "", "or paste rows here"][column] ?? "";
      box.oninput = () => this.typed.add(key);
      box.onpaste = (event) => this.pasted(event, key, column);
      box.onkeydown = (event) => {
        const way = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (!way || event.isComposing || (column === 1 && event.key !== "Enter")) return;
        event.preventDefault();
        this.handIn(key);
        (way > 0 ? body.nextElementSibling : body.previousElementSibling)?.querySelectorAll("input")[column]?.focus();
      };
    });
    const note = Object.assign(make("td", "", make("tr", "relia-problems", body)), { colSpan: this.columns.length });
    Object.assign(make("span", "", note), { role: "alert" });
    makeButton("Discard", note, () => this.outbox.send({ kind: "discard", key }));
    body.addEventListener("focusout", ({ relatedTarget }) => {
      if (document.hasFocus() && !(relatedTarget instanceof HTMLInputElement && body.contains(relatedTarget))) this.handIn(key);
    });
    return body;
  }

  /**
   * @param {HTMLTableSectionElement} body
   * @param {TableRow} row
   */
  fill(body, { key, cells, problems, draft }) {
    body.querySelectorAll("input").forEach((box, column) => {
      if (!this.typed.has(key) && box.value !== cells[column]) box.value = cells[column];
      box.ariaLabel = `${this.columns[column]} of ${cells[0] || "a new block"}`;
      box.ariaInvalid = String(Boolean(problems[column]));
    });
    body.rows[1].hidden = !draft;
    setText(/** @type {HTMLElement} */ (body.querySelector("span")), problems.filter(Boolean).join(" "));
  }

  /** @param {string} key */
  handIn(key) {
    const boxes = [...(this.rows.get(key)?.querySelectorAll("input") ?? [])];
    if (!this.typed.delete(key)) return;
    this.outbox.send({ kind: "row", key, cells: boxes.map(({ value }) => value) });
    if (key === NEW_ROW) for (const box of boxes) box.value = "";
  }

  /**
   * @param {ClipboardEvent} event
   * @param {string} key
   * @param {number} column
   */
  pasted(event, key, column) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\r\n]/.test(text.trim())) return; // one cell is simply typed
    event.preventDefault();
    this.handIn(key);
    this.outbox.send({ kind: "paste", key, column, text });
  }
}
