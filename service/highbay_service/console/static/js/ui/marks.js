// Small marks of a job or study: its title, status, labels and progress.

import { h } from "./dom.js";
import { capitalized, outcomes } from "./words.js";

const TONES = {
  queued: "calm",
  running: "busy",
  succeeded: "good",
  failed: "bad",
  cancelled: "calm",
};

export const STATUSES = Object.keys(TONES);

export const problemTitle = (name, problems) => problems.get(name)?.title ?? name;

export const titleOf = ({ name, problem, id }, problems) =>
  name || `${problemTitle(problem, problems)} ${id.slice(0, 8)}`;

export function outcomeBadge(outcome) {
  return h(`span.badge.${outcomes[outcome].tone}`, outcomes[outcome].label);
}

/** A job that succeeded goes by its outcome, since "succeeded" would hide "infeasible". */
export function statusBadge({ status, outcome }) {
  if (status === "succeeded" && outcome) return outcomeBadge(outcome);
  return h(`span.badge.${TONES[status]}`, capitalized(status));
}

export function labelChips(labels) {
  return Object.entries(labels).map(([key, value]) => {
    const href = `#/jobs?${new URLSearchParams({ label: `${key}:${value}` })}`;
    return h("a.chip", { href, title: value }, `${key}: ${value}`);
  });
}

export const progressBar = (fraction) =>
  h("progress", { value: fraction, "aria-label": "Progress" });

export function pageHead({ back, title, details, actions }) {
  return [
    h(
      "div.titles",
      back && h("a.back", { href: back[1], "data-key": "back" }, back[0]),
      h("h1", title),
      details && h("div.details", details),
    ),
    actions && h("div.actions", actions),
  ];
}
