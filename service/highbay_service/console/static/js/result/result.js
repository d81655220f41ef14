// Lays out a result, and ties together the charts, table and panel that show a front's solutions.

import { chartCard } from "../ui/chart.js";
import { card, h } from "../ui/dom.js";
import { DataTable } from "../ui/table.js";
import { explanation, headlines } from "./answer.js";
import { solutionPanel } from "./solution.js";

export function resultView({ result, summary, charts }) {
  const isFront = result.solutions.length > 1;
  const listeners = [];
  const choose = (index) => listeners.forEach((listener) => listener(index));

  const cardOf = (chart) => {
    const element = chartCard().show(chart);
    if (isFront && chart.of_solutions) {
      element.onPoint = (index) => Number.isInteger(index) && choose(index);
      listeners.push((index) => element.show(withRing(chart, index)));
    }
    return element;
  };
  const tableOf = (table) => {
    const isTied = isFront && table.of_solutions;
    const view = new DataTable(table, { onChoose: isTied && choose });
    if (isTied) listeners.push((index) => view.choose(index));
    return view.element;
  };
  const grid = (some) => some.length > 0 && h("div.charts", some.map(cardOf));

  const panel = isFront && solutionPanel(result, summary, choose);
  const view = [
    card(null, explanation(result)),
    headlines(summary.headlines),
    grid(charts.filter((chart) => isFront && chart.of_solutions)),
    panel?.element,
    grid(charts.filter((chart) => !(isFront && chart.of_solutions))),
    summary.tables.map(tableOf),
  ];
  if (isFront) {
    listeners.push(panel.show);
    choose(result.recommended);
  }
  return view;
}

/** The chart with a ring round the point of one solution. */
function withRing(chart, index) {
  const trace = chart.data.find(({ customdata }) => customdata?.includes(index));
  if (!trace?.x || !trace.y) return chart;
  const at = trace.customdata.indexOf(index);
  const ring = {
    type: "scatter",
    mode: "markers",
    name: "Chosen",
    x: [trace.x[at]],
    y: [trace.y[at]],
    xaxis: trace.xaxis,
    yaxis: trace.yaxis,
    hoverinfo: "skip",
    marker: { symbol: "circle-open", size: 24, color: "#111827", line: { width: 2 } },
  };
  return { ...chart, data: [...chart.data, ring] };
}
