// The first step of a new job: which problem, and which example to start from.

import { getProblems } from "../api/client.js";
import { h, prose } from "../ui/dom.js";
import { pageHead } from "../ui/marks.js";

export async function problemsPage() {
  const problems = await getProblems();
  const details = "Choose what you want to decide, and start from an example.";
  return h(
    "div.stack",
    h("div.page-head", pageHead({ title: "New job", details })),
    h("div.problems", [...problems.values()].map(problemCard)),
  );
}

function problemCard({ name, title, description, paper, examples, studies }) {
  const start = (search, label) => h("a.button.small", { href: `#/new/${name}${search}` }, label);
  const starts = (kind, names) =>
    names.map((each) => start(`?${new URLSearchParams({ [kind]: each })}`, each));
  return h(
    "section.card.stack",
    h("h2", h("a", { href: `#/new/${name}?example=paper` }, title)),
    h("p", prose(description)),
    h(
      "div.starts",
      h("span.note", "Examples"),
      h("div.actions", starts("example", examples), start("", "blank")),
    ),
    studies.length > 0 &&
      h("div.starts", h("span.note", "Studies"), h("div.actions", starts("study", studies))),
    h("p.note.source", `After ${paper}`),
  );
}
