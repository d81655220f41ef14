// A result in words and headline figures.

import { get } from "../api/client.js";
import { h } from "../ui/dom.js";
import { outcomeBadge } from "../ui/marks.js";
import { outcomes, percent, written } from "../ui/words.js";

/** A job's result with its views. */
export async function getAnswer(id, signal) {
  const parts = ["result", "summary", "charts"].map((part) => get(`v1/jobs/${id}/${part}`, signal));
  const [result, summary, charts] = await Promise.all(parts);
  return { result, summary, charts: charts.items };
}

function caution({ final, stop_reason }) {
  if (!final) return "This is the best answer so far. The run may still better it.";
  return stop_reason === "cancelled" && "The run was cancelled. This is what it had found by then.";
}

export function explanation(result) {
  const { outcome, gap } = result;
  const hasGap = outcome === "feasible" && gap !== null;
  const warnings = [caution(result), ...result.warnings].filter(Boolean);
  return [
    h(
      "p.verdict",
      outcomeBadge(outcome),
      ` ${outcomes[outcome].meaning}`,
      hasGap && ` Its gap to the best possible score is at most ${percent(gap)}.`,
      result.stop_reason === "time_limit" && " The run stopped at its time limit.",
    ),
    h("ul.explanation", result.explanation.map((line) => h("li", line))),
    warnings.map((warning) => h("p.callout.warn", warning)),
  ];
}

export function headlines(items) {
  const tile = ({ label, value, unit, decimals }) =>
    h("div", h("dt", label), h("dd", written(value, decimals), " ", h("span.unit", unit)));
  return h("dl.headlines", items.map(tile));
}
