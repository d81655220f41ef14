// The studies, as a live list.

import { getProblems } from "../api/client.js";
import { hasEnded } from "../api/live.js";
import { h } from "../ui/dom.js";
import { liveList } from "../ui/live-list.js";
import { pageHead, problemTitle, progressBar, statusBadge, titleOf } from "../ui/marks.js";
import { empty } from "../ui/states.js";
import { counted, moment, written } from "../ui/words.js";

export const endedCount = ({ total, queued, running }) => total - queued - running;

export async function studiesPage({ signal }) {
  const problems = await getProblems();
  const row = (study) => {
    const { total } = study.counts;
    const ended = endedCount(study.counts);
    return h(
      "tr",
      h(
        "td.title",
        h("a", { href: `#/studies/${study.id}`, "data-key": study.id }, titleOf(study, problems)),
      ),
      h("td", problemTitle(study.problem, problems)),
      h("td.status", statusBadge(study), study.status === "running" && progressBar(ended / total)),
      h("td.when", moment(study.created_at)),
      h("td.number", !hasEnded(study) && `${written(ended)} of `, counted(total, "job")),
    );
  };
  const none = () =>
    empty(
      "No studies yet",
      "A study runs one request with several values, to show what a change would do. Add values to try to any new job.",
      h("a.button.primary", { href: "#/new" }, "Choose a problem"),
    );
  const headings = [
    ["Study", "Problem", "Status", "Created"].map((label) => h("th", label)),
    h("th.number", "Size"),
  ];
  return h(
    "div.stack",
    h("div.page-head", pageHead({ title: "Studies" })),
    liveList({ path: "v1/studies", headings, row, none, signal }),
  );
}
