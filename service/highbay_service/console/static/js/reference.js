// The API reference, laid out from /openapi.json, with a search.

import { get } from "./api/client.js";
import { operationCard } from "./reference/operations.js";
import { typeCard } from "./reference/types.js";
import { fill, h, prose } from "./ui/dom.js";
import { pageHead } from "./ui/marks.js";
import { empty, eventually } from "./ui/states.js";

function sectionsOf({ paths, components }) {
  const sections = new Map();
  const routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => ({ path, method, operation })),
  );
  const depth = ({ path }) => path.split("/").length;
  for (const [tag, some] of Map.groupBy(
    routes,
    ({ operation }) => operation.tags?.[0] ?? "Other",
  )) {
    sections.set(tag, some.sort((a, b) => depth(a) - depth(b)).map(operationCard));
  }
  const types = Object.entries(components.schemas).sort(([a], [b]) => a.localeCompare(b));
  return sections.set(
    "Types",
    types.map(([name, schema]) => typeCard(name, schema)),
  );
}

function introduction() {
  const lines = [
    "Post a job, wait for it with `Prefer: wait=60` or follow its events, and read its result.",
    "Fields carry their unit in their name: `_m`, `_s`, `_kg`, `_kwh`, `_mps`, `_mps2`, `_per_h`. Times are in UTC.",
    "Once the service has keys, each call to `/v1` needs `Authorization: Bearer <key>`.",
  ];
  return h(
    "div.card.stack.tight",
    lines.map((line) => h("p", prose(line))),
  );
}

function reference(specification) {
  const sections = [...sectionsOf(specification)].map(([title, cards]) => ({
    link: h("a", { href: `#section-${title}` }, title),
    element: h("section.stack.tight", { id: `section-${title}` }, h("h2", title), cards),
    cards: cards.map((card) => ({ card, text: card.textContent.toLowerCase() })),
  }));
  const [intro, nothing] = [
    introduction(),
    empty("Nothing matches", "Try the name of a route or a field."),
  ];

  const search = () => {
    const words = finder.value.toLowerCase().split(/\s+/).filter(Boolean);
    for (const { link, element, cards } of sections) {
      for (const { card, text } of cards) card.hidden = !words.every((word) => text.includes(word));
      link.hidden = element.hidden = cards.every(({ card }) => card.hidden);
    }
    intro.hidden = words.length > 0;
    nothing.hidden = sections.some(({ element }) => !element.hidden);
  };
  const label = "Search routes and fields";
  const finder = h("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    oninput: search,
  });

  const reveal = () => {
    const target = document.getElementById(location.hash.slice(1));
    if (target?.closest("[hidden]")) {
      finder.value = "";
      search();
    }
    if (target?.matches("details")) target.open = true;
    target?.scrollIntoView();
  };
  addEventListener("hashchange", reveal);
  setTimeout(reveal);
  search();

  const { description, version } = specification.info;
  const source = h("a.button", { href: "openapi.json" }, "openapi.json");
  return [
    h(
      "div.page-head",
      pageHead({
        title: "API reference",
        details: `${description} Release ${version}.`,
        actions: source,
      }),
    ),
    h(
      "div.reference",
      h(
        "nav",
        { "aria-label": "Sections" },
        finder,
        sections.map(({ link }) => link),
      ),
      h(
        "div.stack",
        intro,
        nothing,
        sections.map(({ element }) => element),
      ),
    ),
  ];
}

const load = async () => reference(await get("openapi.json"));
fill(document.querySelector("main"), eventually(load));
