// Ask the server every second whether the day has changed, and run the page again if so.
// It waits while the user types or drags, since a new run of the page would interrupt that.

const ASK_MILLISECONDS = 1000;
const QUIET_MILLISECONDS = 1000; // a table sends an edit a moment after its cell closes
const TYPING_MILLISECONDS = 10_000;
const BUSY = [
  ".gdg-input",
  ".stApp:not([data-test-script-state=notRunning])",
  ".stApp:not([data-test-connection-state=CONNECTED])",
].join();

async function hasChanged(address, signal) {
  try {
    return await (await fetch(address, { cache: "no-store", signal })).json();
  } catch {
    return false; // Streamlit itself reports a lost connection
  }
}

export default function ({ data: address, parentElement, setTriggerValue }) {
  parentElement.watching?.abort(); // this function runs again when the address changes
  const watching = parentElement.watching = new AbortController();
  const { signal } = watching;
  const listen = (types, handler) =>
    types.forEach((type) => globalThis.addEventListener(type, handler, { capture: true, signal }));
  let activeAt = -Infinity;
  let typedAt = -Infinity;
  let isPressed = false;
  listen(["keydown", "pointerup", "paste"], () => (activeAt = performance.now()));
  listen(["input"], () => (typedAt = performance.now()));
  listen(["focusout"], () => (typedAt = -Infinity));
  listen(["pointerdown"], () => (isPressed = true));
  listen(["pointerup", "pointercancel", "blur"], () => (isPressed = false));

  const isIdle = () =>
    !signal.aborted && !isPressed && !globalThis.document.querySelector(BUSY) &&
    performance.now() >= Math.max(activeAt + QUIET_MILLISECONDS, typedAt + TYPING_MILLISECONDS);
  const ask = async () => {
    if (isIdle() && await hasChanged(address, signal) && isIdle()) setTriggerValue("changed", true);
    if (!signal.aborted) setTimeout(ask, ASK_MILLISECONDS);
  };
  setTimeout(ask, ASK_MILLISECONDS);
  return () => watching.abort();
}
