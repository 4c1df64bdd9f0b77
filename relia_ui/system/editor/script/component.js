// The System page's editor as a Streamlit component. Its data say which of three parts it is.
/* global BlockTable, Canvas, Lines, Outbox, make */

const PARTS = { canvas: Canvas, lines: Lines, table: BlockTable };
const REMOVAL_WATCH_MS = 300;

/**
 * @param {HTMLElement} parent
 * @param {keyof typeof PARTS} role
 */
function start(parent, role) {
  const root = make("div", "relia-editor", parent), outbox = new Outbox(root), life = new AbortController();
  addEventListener("relia-back", () => outbox.next(), { signal: life.signal });
  const watching = setInterval(() => {
    if (root.isConnected) return;
    clearInterval(watching);
    life.abort();
  }, REMOVAL_WATCH_MS);
  return { root, outbox, part: /** @type {EditorPart} */ (new PARTS[role](root, outbox, life.signal)) };
}

/**
 * @param {{
 *   parentElement: HTMLElement & { editor?: ReturnType<typeof start> },
 *   data: [CanvasData | LinesData | TableData],
 *   setStateValue: Post,
 * }} component
 */
export default function ({ parentElement, data: [data], setStateValue }) {
  if (!parentElement.editor?.root.isConnected) parentElement.editor = start(parentElement, data.role);
  parentElement.editor.outbox.post = setStateValue;
  parentElement.editor.part.update(/** @type {never} */ (data));
}
