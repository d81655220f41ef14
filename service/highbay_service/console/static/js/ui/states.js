// What stands in for content: while it loads, when there is none, and when it could not be had.

import { fill, h } from "./dom.js";

export function loading(text = "Loading…") {
  return h("p.loading", { role: "status" }, text);
}

export function empty(title, text, ...actions) {
  return h("div.empty", h("h2", title), text && h("p", text), h("div.actions", actions));
}

export function failure(error, retry) {
  // Anything but a refusal or a page that was left is a fault of the console's own.
  if (error.status === undefined && error.name !== "AbortError") console.error(error);
  const isGone = error.status === 404;
  const action = isGone
    ? h("a.button", { href: "#/jobs" }, "See the jobs")
    : h("button", { type: "button", onclick: retry }, "Try again");
  const state = empty(isGone ? "Not found" : "That did not work", error.message, action);
  state.role = "alert";
  return state;
}

/** A place for the latest error: pass `show` an error, or null to clear it. */
export function troubleBanner() {
  const element = h("p.callout.bad", { role: "alert", hidden: true });
  const show = (error) => {
    element.hidden = !error;
    fill(element, error?.message, error?.isPassing && " What you see may be out of date.");
  };
  return { element, show };
}

/** An element that shows the loading state, and then what `load` makes or why it failed. */
export function eventually(load, text) {
  const element = h("div.stack");
  const attempt = async () => {
    fill(element, loading(text));
    fill(element, await load().catch((error) => failure(error, attempt)));
  };
  attempt();
  return element;
}
