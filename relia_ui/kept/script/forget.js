// The button at the foot of every page that forgets everything: in this tab, in Relia's other tabs, and on the server.
/* global Connection, KEPT_ROOT, appIsRunning, makeButton, runApp */

const FORGET_QUESTION = "Forget your data, models and practice progress, in every Relia tab of this browser? This cannot be undone.";
const FORGET_WAIT_MS = 2000, FORGET_LOOK_MS = 30;

/** @param {() => boolean} isSo */
async function until(isSo) {
  const end = performance.now() + FORGET_WAIT_MS;
  do await new Promise((done) => setTimeout(done, FORGET_LOOK_MS));
  while (!isSo() && performance.now() < end);
}

/** @param {Keeper} keeper */
async function forgetAll(keeper) {
  keeper.shelf.empty();
  keeper.marker.ariaBusy = "true";
  let told = !keeper.token;
  if (keeper.token) keeper.post("forget").catch(() => {}).finally(() => (told = true));
  await until(() => told && !appIsRunning());
  runApp(); // this run empties the session
  await until(() => !appIsRunning());
  location.replace(location.pathname); // the address may hold a model
}

/** @param {Keeper} keeper */
function offerToForget(keeper) {
  const tabs = new BroadcastChannel(`relia-forget ${KEPT_ROOT}`), foot = document.createElement("div");
  tabs.onmessage = () => forgetAll(keeper);
  foot.className = "relia-forget";
  makeButton("Forget my data", foot, () => {
    if (!confirm(FORGET_QUESTION)) return;
    tabs.postMessage("forget");
    forgetAll(keeper);
  }).title = "Relia keeps your data, models and practice progress in this browser. This removes them all.";
  const place = () => {
    if (!foot.isConnected) document.querySelector(".relia-page-terms")?.after(foot);
  };
  new MutationObserver(place).observe(document.body, { subtree: true, childList: true });
  place();
}

offerToForget(new Connection().keeper);
