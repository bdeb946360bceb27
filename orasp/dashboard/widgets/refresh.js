// Ask the server, every few seconds, whether someone else has changed the day.
// It waits while the user types or drags, since a new run of the page would interrupt that.

const TICK_MILLISECONDS = 1000;
const TYPING_MILLISECONDS = 10_000;

export default function ({ setTriggerValue }) {
  const { document } = globalThis;
  const listening = new AbortController();
  const listen = (type, handler) =>
    globalThis.addEventListener(type, handler, { capture: true, signal: listening.signal });
  let typedAt = -Infinity;
  let isPressed = false;
  let wasIdle = false;
  listen("input", () => (typedAt = performance.now()));
  listen("focusout", () => (typedAt = -Infinity));
  listen("pointerdown", () => (isPressed = true));
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    listen(type, () => (isPressed = false));
  }

  const isBusy = () =>
    isPressed || performance.now() - typedAt < TYPING_MILLISECONDS ||
    document.querySelector(".gdg-input, .stApp[data-test-script-state=running]") !== null;
  const timer = setInterval(() => {
    const isDue = wasIdle && !isBusy();
    wasIdle = !isDue && !isBusy();
    if (isDue) setTriggerValue("tick", true);
  }, TICK_MILLISECONDS);
  return () => {
    clearInterval(timer);
    listening.abort();
  };
}
