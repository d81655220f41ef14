// Builds elements. Strings only ever become text nodes, so no name or label is read as HTML.

/** `h("a.button", {href}, "Open")`. Children may be nested lists; null and false are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** Makes a change inside the element, and gives the focus back to the control with its `data-key`. */
function keepingFocus(element, change) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  change();
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

export function refill(element, ...children) {
  keepingFocus(element, () => fill(element, children));
}

/** As `refill`, but children that are there already are not touched. */
export function rearrange(element, children) {
  keepingFocus(element, () => {
    for (const child of [...element.children]) if (!children.includes(child)) child.remove();
    children.forEach((child, at) => {
      if (element.children[at] !== child) element.insertBefore(child, element.children[at] ?? null);
    });
  });
}

/** A description from the API, where backticks mark code. */
export function prose(text = "") {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? h("code", part) : part));
}

/** `options` are [value, label] pairs. */
export function select(options, chosen, attributes = {}) {
  const items = options.map(([value, label]) =>
    h("option", { value, selected: value === chosen }, label),
  );
  return h("select", attributes, items);
}

export function facts(pairs) {
  const fact = ([label, value]) =>
    h(value.length > 60 ? "div.long" : "div", h("dt", label), h("dd", value));
  return h("dl.facts", pairs.filter(Boolean).map(fact));
}

export function card(title, ...children) {
  return h("section.card.stack", title && h("h2", title), children);
}

let lastId = 0;
export const uniqueId = () => `id-${++lastId}`;
