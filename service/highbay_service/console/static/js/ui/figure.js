// Draws a chart of the API. The report holds a copy of this file, so it imports nothing.

const CONFIG = {
  displaylogo: false,
  responsive: true,
  // Named one by one, since Plotly's own set has a button that uploads the chart.
  modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
};

export function drawFigure(element, { id, data, layout }) {
  const font = { ...layout.font, family: getComputedStyle(element).fontFamily };
  // On a touch screen a drag must scroll the page, not zoom the chart.
  const touch = matchMedia("(pointer: coarse)").matches ? { dragmode: false } : {};
  const toImageButtonOptions = { filename: id, scale: 2 };
  return window.Plotly.react(
    element,
    data,
    { ...structuredClone(layout), font, uirevision: id, ...touch },
    { ...CONFIG, toImageButtonOptions },
  );
}
