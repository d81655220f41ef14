// A paged list of the API, newest first, that keeps itself up to date.

import { get } from "../api/client.js";
import { repeat } from "../api/live.js";
import { fill, h, rearrange, refill } from "./dom.js";
import { loading, troubleBanner } from "./states.js";

const PAGE_SIZE = 25;

/** `row` makes a `tr` of an item, and `none` what to show in place of an empty list. */
export function liveList({ path, filters = [], headings, row, none, signal }) {
  const trouble = troubleBanner();
  const body = h("div.stack.tight", loading());
  const [rows, footer] = [h("tbody"), h("div.pager")];
  const table = h("div.card.flush", h("table.list", h("thead", h("tr", headings)), rows));
  let cursors = [];
  let drawn = new Map();
  let polling = null;

  function watch() {
    polling?.abort();
    polling = new AbortController();
    const either = AbortSignal.any([signal, polling.signal]);
    const query = new URLSearchParams([...filters, ["limit", PAGE_SIZE]]);
    if (cursors.length) query.set("cursor", cursors.at(-1));
    const onTrouble = (error) => {
      trouble.show(error);
      if (error) body.querySelector(".loading")?.remove();
    };
    repeat(async () => draw(await get(`${path}?${query}`, either)), {
      everyMs: 1500,
      signal: either,
      onTrouble,
    });
  }

  function draw({ items, next_cursor }) {
    if (!items.length && !cursors.length) {
      if (!body.querySelector(".empty")) fill(body, none());
      return;
    }
    // A row that has not changed stays as it is, with the focus or a click that is under way.
    drawn = new Map(
      items
        .map((item) => JSON.stringify(item))
        .map((key, at) => [key, drawn.get(key) ?? row(items[at])]),
    );
    rearrange(rows, [...drawn.values()]);
    const state = `${cursors.length} ${next_cursor}`;
    if (footer.dataset.state !== state) {
      footer.dataset.state = state;
      const step = (label, to) => {
        const onclick = () => {
          cursors = to;
          watch();
        };
        return h("button.small", { "data-key": label, onclick }, label);
      };
      refill(
        footer,
        cursors.length > 0 && step("Newer", cursors.slice(0, -1)),
        next_cursor && step("Older", [...cursors, next_cursor]),
      );
    }
    if (!body.contains(table)) fill(body, table, footer);
  }

  watch();
  return h("div.stack", trouble.element, body);
}
