// The API key: asked for when the service wants one, and kept until the tab is closed.

import { openDialog } from "../ui/dialog.js";
import { h, prose } from "../ui/dom.js";

const STORED_AS = "highbay-key";
let asking = null;

export const currentKey = () => sessionStorage.getItem(STORED_AS);

/** Resolves once a key has been entered. Calls that are refused together share one question. */
export function askForKey(complaint) {
  asking ??= new Promise((resolve) => {
    const input = h("input", {
      type: "password",
      required: true,
      autocomplete: "off",
      pattern: "\\s*[!-~]+\\s*",
      title: "A key has no spaces or accents.",
    });
    const onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(STORED_AS, input.value.trim());
      dispatchEvent(new Event("keychange"));
      asking = null;
      dialog.remove();
      resolve();
    };
    const dialog = openDialog(
      "This service needs a key",
      h(
        "form.stack",
        { onsubmit },
        h("p.note", prose("Whoever runs Highbay makes one with `highbay keys create TENANT`.")),
        complaint && h("p.callout.bad", { role: "alert" }, complaint),
        h("label.field", h("span.label", "API key"), input),
        h("p.note", "The key is kept until you close this tab."),
        h("div.actions.end", h("button.primary", "Continue")),
      ),
    );
    // Nothing works without the key, so Escape does not dismiss the question.
    dialog.onclose = () => dialog.isConnected && dialog.showModal();
  });
  return asking;
}

export function offerToForgetKey(button) {
  const refresh = () => (button.hidden = !currentKey());
  button.onclick = () => {
    sessionStorage.removeItem(STORED_AS);
    location.reload();
  };
  addEventListener("keychange", refresh);
  refresh();
}
