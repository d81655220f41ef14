// Draws a chart of the API. The report holds a copy of this file, so it imports nothing.

const CONFIG = {
  displaylogo: false,
  responsive: true,
  // Named one by one, since Plotly's own set has a button that uploads the chart.
  modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
};

/** Plotly's own menus cannot be reached by keyboard, so each becomes a plain one. */
function plainMenu(element, title, { buttons, active = 0 }) {
  const menu = document.createElement("select");
  menu.ariaLabel = `What to show in ${title}`;
  menu.append(...buttons.map(({ label }, index) => new Option(label, index, index === active)));
  menu.onchange = () => {
    const { method = "restyle", args } = buttons[menu.value];
    window.Plotly[method](element, ...structuredClone(args));
  };
  return menu;
}

/** Draws into `element`, which stands in a `figure` after its caption. */
export function drawFigure(element, { id, title, data, layout: { updatemenus = [], ...layout } }) {
  for (const old of element.parentElement.querySelectorAll("select")) old.remove();
  element.before(...updatemenus.map((menu) => plainMenu(element, title, menu)));
  const font = { ...layout.font, size: 12, family: getComputedStyle(element).fontFamily };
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
