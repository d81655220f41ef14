// Saves files. A plain link cannot carry the key, so they are fetched first.

import { h } from "../ui/dom.js";
import { call } from "./client.js";

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveJson(document, name) {
  save(new Blob([JSON.stringify(document, null, 2)], { type: "application/json" }), name);
}

export async function download(path, name) {
  save(await (await call(path)).blob(), name);
}
