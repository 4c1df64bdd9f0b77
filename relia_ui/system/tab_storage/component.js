// Keeps the System page's model in the tab's session storage, and hands it back after a reload.

/**
 * @param {{
 *   data: [{ restore: boolean, model: string | null }],
 *   setTriggerValue: (name: string, value: string) => void,
 * }} component
 */
export default function ({ data: [{ restore, model }], setTriggerValue }) {
  const name = "relia-system-model";
  try {
    const stored = sessionStorage.getItem(name);
    if (restore) {
      if (stored !== null) setTriggerValue("stored", stored);
    } else if (stored !== model) {
      sessionStorage.removeItem(name); // or a model too large to store would leave an older one in its place
      if (model !== null) sessionStorage.setItem(name, model);
    }
  } catch {
    // Storage may be full or forbidden. The page already advises saving such a model as a file.
  }
}
