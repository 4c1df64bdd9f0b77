// The page that loads the dashboard links the style sheet, unless a host serves its own copy of that page.
/* exported linkStyle */

/** @param {string} href */
function linkStyle(href) {
  if (document.querySelector('link[href^="relia/style.css"]')) return;
  document.body.prepend(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
}
