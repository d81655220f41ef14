// The fields of a schema, each with its label, unit, help and default.

import { fill, h, prose, select, uniqueId } from "../ui/dom.js";
import { named } from "../ui/words.js";
import { control } from "./controls.js";
import { isScalar } from "./schema.js";

export function labelled({ name, description, isRequired }, makeControl) {
  const { label, unit } = named(name);
  const id = uniqueId();
  const described = { id, "aria-describedby": `${id}-help`, "aria-required": isRequired && "true" };
  return h(
    "div.field",
    h(
      "div.label",
      h("label", { for: id }, label, unit && h("span.unit", ` (${unit})`)),
      isRequired && h("span.needed", "required"),
    ),
    makeControl(described),
    h("p.note", { id: `${id}-help` }, prose(description)),
  );
}

function field(slot) {
  if (isScalar(slot.shape)) {
    const isRequired = slot.shape.isRequired && slot.fallback === undefined;
    return labelled({ ...slot.shape, isRequired }, (attributes) => control(slot, attributes));
  }
  if (slot.shape.kind === "either") return eitherField(slot);
  const { name, description } = slot.shape;
  const { label, unit } = named(name);
  return h(
    "fieldset",
    { "data-pointer": slot.pointer },
    h("legend", label, unit && h("span.unit", ` (${unit})`)),
    h("p.note", prose(description)),
    slot.shape.kind === "group" ? groupBody(slot) : h("p.note", "Edit this list in the JSON."),
  );
}

export function fields(slot, shown = slot.shape.fields) {
  return h(
    "div.fields",
    shown.map((shape) => field(slot.child(shape))),
  );
}

/** A group's fields. One that may be left out altogether has a switch, since `{}` means something. */
export function groupBody(slot) {
  if (!slot.shape.nullable) return fields(slot);
  const kept = slot.as({ ...slot.shape, isKept: true });
  const body = h("div");
  let last = slot.get() ?? {};
  const show = () => fill(body, slot.get() && fields(kept));
  const onchange = ({ target }) => {
    last = slot.get() ?? last;
    slot.set(target.checked ? last : undefined);
    show();
  };
  show();
  const box = h("input", { type: "checkbox", checked: Boolean(slot.get()), onchange });
  return [h("label.switch", box, `Include ${named(slot.shape.name).label.toLowerCase()}`), body];
}

/** A value that is either one of a few names or a group of one's own figures. */
function eitherField(slot) {
  const [names, group] = ["choice", "group"].map((kind) =>
    slot.shape.variants.find((v) => v.kind === kind),
  );
  const body = h("div");
  const isOwn = () => typeof slot.get() === "object";
  const show = () => fill(body, isOwn() && fields(slot.as({ ...group, isKept: true })));
  const onchange = ({ target }) => {
    slot.set(target.value || {});
    show();
  };
  const options = [...(names?.enum ?? []).map((name) => [name, name]), ["", "Your own values"]];
  const chosen = isOwn() ? "" : (slot.get() ?? slot.fallback);
  show();
  const menu = (attributes) =>
    select(options, chosen, { ...attributes, "data-pointer": slot.pointer, onchange });
  return h("div.either", labelled(slot.shape, menu), body);
}
