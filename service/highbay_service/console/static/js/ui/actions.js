// Buttons and menus that call the service.

import { call } from "../api/client.js";
import { download } from "../api/downloads.js";
import { confirmed } from "./dialog.js";
import { h } from "./dom.js";

/** A button that is busy while `work` runs. It keeps the focus, which a disabled one would lose. */
export function action(label, work, onTrouble) {
  const onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    try {
      await work();
    } catch (error) {
      onTrouble(error);
    }
    button.ariaBusy = null;
  };
  const button = h("button", { type: "button", "data-key": label, onclick }, label);
  return button;
}

/** `files` are [label, path, file name]. */
export function downloadMenu(files, onTrouble) {
  const summary = h("summary.button", { "data-key": "download" }, "Download");
  const close = () => {
    if (menu.contains(document.activeElement)) summary.focus();
    menu.open = false;
  };
  const items = files.map(([label, path, name]) =>
    action(label, () => download(path, name).finally(close), onTrouble),
  );
  const menu = h("details.menu", summary, h("div", items));
  menu.onkeydown = (event) => event.key === "Escape" && close();
  return menu;
}

/** Erases the job or study at `path` after asking, and goes to `list`. */
export function deleteButton(path, { question, consequence, list }, onTrouble) {
  const erase = async () => {
    if (!(await confirmed(question, consequence, "Delete"))) return;
    await call(path, { method: "DELETE" });
    location.hash = list;
  };
  return action("Delete", erase, onTrouble);
}

function closeMenusApartFrom({ target }) {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target);
}
addEventListener("pointerdown", closeMenusApartFrom);
addEventListener("focusin", closeMenusApartFrom);
