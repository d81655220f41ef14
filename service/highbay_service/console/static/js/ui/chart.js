// A chart in a card. Plotly is large, so it is loaded with the first chart.

import { fill, h } from "./dom.js";
import { drawFigure } from "./figure.js";

let plotly = null;
// Charts are drawn one at a time, so that the page answers in between.
let queue = Promise.resolve();

function loadPlotly() {
  plotly ??= new Promise((onload, reject) => {
    const onerror = () => {
      plotly = null;
      reject(new Error("Plotly could not be loaded."));
    };
    document.head.append(h("script", { src: "static/plotly.min.js", onload, onerror }));
  });
  return plotly;
}

/** A figure element that draws itself once it is on the page, and cleans up when it has left. */
class ChartCard extends HTMLElement {
  plot = h("div.plot", { role: "group" });
  #caption = h("figcaption");
  #chart = null;
  #isWaiting = false;
  #resizing = new ResizeObserver(() => this.plot.data && this.offsetWidth && window.Plotly.Plots.resize(this.plot));

  /** Gets the `customdata` of a point that is clicked. */
  onPoint = null;

  show(chart) {
    this.#chart = chart;
    this.#caption.textContent = this.plot.ariaLabel = chart.title;
    this.plot.style.minHeight = `${chart.layout.height ?? 450}px`;
    this.#drawSoon();
    return this;
  }

  connectedCallback() {
    fill(this, h("figure.card", this.#caption, this.plot));
    this.#resizing.observe(this);
    this.#drawSoon();
  }

  disconnectedCallback() {
    this.#resizing.disconnect();
    if (this.plot.data) window.Plotly.purge(this.plot);
  }

  #drawSoon() {
    if (this.#isWaiting || !this.#chart || !this.isConnected) return;
    this.#isWaiting = true;
    queue = queue.then(() => this.#draw()).catch((error) => {
      this.#isWaiting = false;
      fill(this.plot, h("p.callout.bad", `The chart could not be drawn. ${error.message}`));
    });
  }

  async #draw() {
    await loadPlotly();
    await new Promise((resolve) => setTimeout(resolve));
    this.#isWaiting = false;
    if (!this.isConnected) return;
    const isNew = !this.plot.data;
    await drawFigure(this.plot, this.#chart);
    if (!isNew || !this.onPoint || !this.isConnected) return;
    this.plot.on("plotly_click", ({ points }) => this.onPoint(points[0].customdata));
  }
}
customElements.define("chart-card", ChartCard);

export const chartCard = () => new ChartCard();
