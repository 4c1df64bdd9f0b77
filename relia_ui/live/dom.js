// Small helpers. Scripts are joined into modules, in the order that bundles.py lists.
/* exported make, makeButton, makeIcon, setText, refill, onPhone, serverIsAway, stillness */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {HTMLElement} parent
 */
function make(tag, className, parent) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  parent.append(element);
  return element;
}

/**
 * Text is only ever set as text, never as markup.
 * @param {HTMLElement} element
 * @param {string} text
 */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

/**
 * Refill an element only when what it shows has changed.
 * @template Item
 * @param {HTMLElement & { shown?: string }} element
 * @param {Item[]} items
 * @param {(item: Item) => void} add
 */
function refill(element, items, add) {
  const key = JSON.stringify(items);
  if (element.shown === key) return;
  element.shown = key;
  element.hidden = !items.length;
  element.replaceChildren();
  items.forEach(add);
}

/**
 * @param {string} label
 * @param {HTMLElement} parent
 * @param {() => void} act
 */
function makeButton(label, parent, act) {
  return Object.assign(make("button", "", parent), { type: "button", textContent: label, onclick: act });
}

/**
 * A button that shows one of the icons in live.css.
 * @param {string} icon
 * @param {string} label
 * @param {HTMLElement} parent
 * @param {() => void} act
 */
function makeIcon(icon, label, parent, act) {
  const button = makeButton("", parent, act);
  button.dataset.icon = icon;
  button.setAttribute("aria-label", label);
  return button;
}

/** Whether the screen is so narrow that a picture is laid out for a phone. */
function onPhone() {
  return matchMedia("(max-width: 40rem)").matches;
}

/** Whether the page has lost its server, or has yet to be run again. The window hears "relia-back" when that ends. */
function serverIsAway() {
  return "away" in document.documentElement.dataset;
}

/** Whether the user has asked for reduced motion. */
function stillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
