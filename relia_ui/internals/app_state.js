// Whether Streamlit is connected and running, and how to ask it for a run. It has no documented way to do either.
/* exported appIsConnected, appIsRunning, runApp, watchApp */

const APP_STATES = ["data-test-connection-state", "data-test-script-state"];

/** @param {string} attribute */
function appState(attribute) {
  return document.querySelector(`[${attribute}]`)?.getAttribute(attribute);
}

function appIsConnected() {
  return (appState(APP_STATES[0]) ?? "CONNECTED") === "CONNECTED";
}

function appIsRunning() {
  return ["running", "rerunRequested"].includes(appState(APP_STATES[1]) ?? "");
}

/** Press Streamlit's shortcut for Rerun. It does nothing during a run. */
function runApp() {
  for (const kind of ["keydown", "keyup"]) {
    document.body.dispatchEvent(new KeyboardEvent(kind, { key: "r", keyCode: 82, bubbles: true }));
  }
}

/** @param {() => void} changed */
function watchApp(changed) {
  new MutationObserver(changed).observe(document.body, { subtree: true, attributeFilter: APP_STATES });
}
