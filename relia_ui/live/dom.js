// Small helpers. The scripts in this folder are joined into one module, in the order that view.py lists.

function make(tag, className, parent) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  parent?.append(element);
  return element;
}

// Text is only ever set as text, never as markup.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

// Refill an element only when what it shows has changed.
function refill(element, items, add) {
  const key = JSON.stringify(items);
  if (element.shown === key) return;
  element.shown = key;
  element.hidden = !items.length;
  element.replaceChildren();
  items.forEach(add);
}
