// Run the whole page again once a lost connection is back.
// A restarted server does not know the fragment that looks for changes, and ignores its ticks.

const STATE = "data-test-connection-state";

export default function ({ setTriggerValue }) {
  const app = globalThis.document.querySelector(".stApp");
  const observer = new globalThis.MutationObserver(() => {
    if (app.getAttribute(STATE) === "CONNECTED") setTriggerValue("back", true);
  });
  observer.observe(app, { attributeFilter: [STATE] });
  return () => observer.disconnect();
}
