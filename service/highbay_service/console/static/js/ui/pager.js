// Steps through a long list, so that a page never holds more than a few rows of it.

import { h } from "./dom.js";
import { written } from "./words.js";

export function pager(page, size, count, onTurn) {
  if (count <= size) return null;
  const last = Math.ceil(count / size) - 1;
  const step = (symbol, label, to) => {
    const isIdle = to === page || to < 0 || to > last;
    const state = {
      "aria-label": label,
      title: label,
      "aria-disabled": String(isIdle),
      "data-key": label,
    };
    return h(
      "button.small",
      { type: "button", ...state, onclick: () => isIdle || onTurn(to) },
      symbol,
    );
  };
  const [from, to] = [page * size + 1, Math.min(count, (page + 1) * size)];
  return h(
    "div.pager",
    h("span.note", `${written(from)}–${written(to)} of ${written(count)}`),
    step("«", "First page", 0),
    step("‹", "Previous page", page - 1),
    step("›", "Next page", page + 1),
    step("»", "Last page", last),
  );
}
