// In presenter mode, a clicker's keys reveal the answer and then move on to the next experiment, step, chart or slide.

const NEXT_CHART = '.relia-tabs [aria-pressed="true"] + button', LAST_CHART = '.relia-tabs button:has(+ [aria-pressed="true"])';
// A slide that has room for only one of its charts shows the others before the lecture moves on.
const ONE_AT_A_TIME = '.st-key-lecture .relia-gallery:not(:has([data-index="-1"]))';
// A class vote marks the buttons that come next. While its board is open, no others count.
const VOTE_BOARD = ".relia-vote-board[open]", START_VOTE = '.relia-vote > [data-clicker~="forward"]';
/** @type {Record<string, string[]>} The buttons that a key presses, of which the first that can be pressed is taken. */
const CLICKER = {
  forward: [`${ONE_AT_A_TIME} ${NEXT_CHART}`, START_VOTE, "[class*='st-key-reveal-'] button", '[class*="st-key-Next-"] button', NEXT_CHART],
  back: [`${ONE_AT_A_TIME} ${LAST_CHART}`, '[class*="st-key-Back-"] button', LAST_CHART],
};
/** @type {Record<string, string>} */
const CLICKER_KEYS = { PageDown: "forward", ArrowRight: "forward", PageUp: "back", ArrowLeft: "back" };

addEventListener("keydown", (event) => {
  const way = CLICKER_KEYS[event.key], presenting = getComputedStyle(document.documentElement).getPropertyValue("--presenting");
  if (!way || !presenting || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  // Arrows still move a slider, a caret or a menu. A clicker's Page keys work even after a slider was dragged.
  const busy = event.key.startsWith("Arrow") ? "input, textarea, select, [role='radiogroup'], .relia-frame, " : "";
  if (event.target instanceof Element && event.target.closest(`${busy}dialog:not(${VOTE_BOARD}), [aria-expanded='true'], [role='menu']`)) return;
  const selectors = document.querySelector(VOTE_BOARD) ? [`${VOTE_BOARD} [data-clicker~="${way}"]`] : CLICKER[way];
  const buttons = selectors.flatMap((selector) => [...document.querySelectorAll(selector)]);
  const button = buttons.find((each) => each instanceof HTMLButtonElement && !each.disabled && each.offsetWidth);
  if (!(button instanceof HTMLElement)) return;
  event.preventDefault();
  event.stopPropagation();
  button.click();
}, true);
