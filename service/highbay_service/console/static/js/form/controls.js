// The input or menu that edits one plain value.

import { h, select } from "../ui/dom.js";
import { written } from "../ui/words.js";
import { fromText, toText } from "./values.js";

// A hint must not look like a value, since a default is shown in the same place.
const HINTS = { list: "comma-separated", pairs: "key: value" };

export function control(slot, attributes) {
  const { kind } = slot.shape;
  const all = { "data-pointer": slot.pointer, ...attributes };
  if (kind === "choice") return menu(slot, slot.shape.enum, all);
  return kind === "boolean" ? menu(slot, [true, false], all) : textInput(slot, all);
}

function menu(slot, known, attributes) {
  const current = slot.get() ?? slot.fallback;
  // A value from the JSON that is not on offer stays in sight, for its error to make sense.
  const values = [
    ...new Set([...(slot.fallback === undefined ? [undefined] : []), ...known, current]),
  ];
  const options = values.map((value, index) => [index, written(value)]);
  const onchange = ({ target }) => slot.set(values[target.value]);
  return select(options, values.indexOf(current), { ...attributes, onchange });
}

function textInput(slot, attributes) {
  const { kind, format } = slot.shape;
  const hint = format?.startsWith("date") ? "YYYY-MM-DD" : HINTS[kind];
  const oninput = () => {
    try {
      slot.set(fromText(input.value, slot.shape));
      input.setCustomValidity("");
    } catch (error) {
      // It is kept as it was typed: if it is paged out of sight, the service still refuses it.
      slot.set(input.value);
      input.setCustomValidity(error.message);
    }
  };
  const input = h("input", {
    value: toText(slot.get()),
    placeholder: toText(slot.fallback) || hint,
    autocomplete: "off",
    spellcheck: "false",
    "data-kind": kind,
    oninput,
    ...attributes,
  });
  return input;
}
