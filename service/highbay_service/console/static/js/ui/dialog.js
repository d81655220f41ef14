// Modal questions.

import { h, uniqueId } from "./dom.js";

export function openDialog(title, ...content) {
  const id = uniqueId();
  const dialog = h(
    "dialog",
    { "aria-labelledby": id, tabindex: -1 },
    h("div.stack", h("h2", { id }, title), content),
  );
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A dialog that belongs to one page, and closes when that is left. */
export function openPageDialog(title, ...content) {
  const dialog = openDialog(title, ...content);
  addEventListener("hashchange", () => dialog.close(), { once: true });
  return dialog;
}

export function confirmed(title, text, verb) {
  return new Promise((resolve) => {
    const keep = h("button", { onclick: () => dialog.close() }, "Keep it");
    const proceed = h("button.danger", { onclick: () => dialog.close("yes") }, verb);
    const dialog = openPageDialog(title, h("p", text), h("div.actions.end", keep, proceed));
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"));
  });
}
