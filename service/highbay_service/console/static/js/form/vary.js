// Turns a job into a study: fields to vary, each with the values to try.

import { h, refill, select } from "../ui/dom.js";
import { counted, placeOf } from "../ui/words.js";
import { control } from "./controls.js";
import { leavesOf } from "./schema.js";
import { Slot } from "./slot.js";

const VARIABLE = ["number", "choice", "boolean"];

export const jobCount = (vary) =>
  Object.values(vary).reduce((count, values) => count * (values?.length ?? 0), 1);

export function varyEditor(problem, requestShape, { vary }) {
  const leaves = leavesOf(requestShape).filter(
    ({ kind, name }) => VARIABLE.includes(kind) && name !== "problem",
  );
  const shapes = new Map(leaves.map((leaf) => [`/${leaf.path.join("/")}`, leaf]));
  shapes.set("/algorithm/name", {
    kind: "choice",
    enum: problem.algorithms.map(({ name }) => name),
  });
  const body = h("div.stack.tight");

  function draw() {
    const free = [...shapes.keys()].filter((pointer) => !(pointer in vary));
    const menu = select(
      [["", "Choose a field to vary"], ...free.map((pointer) => [pointer, placeOf(pointer)])],
      "",
      {
        "aria-label": "Field to vary",
      },
    );
    const onclick = () => {
      if (!menu.value) return menu.focus();
      const shape = shapes.get(menu.value);
      vary[menu.value] = shape.kind === "boolean" ? [true, false] : [...(shape.enum ?? [])];
      draw();
      [...body.querySelectorAll("input")].at(-1).focus();
    };
    const add = h("button", { type: "button", "data-key": "vary", onclick }, "Vary it");
    refill(body, Object.keys(vary).map(line), h("div.filters", menu, add));
    body.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function line(pointer) {
    const values = Array.isArray(vary[pointer]) ? vary[pointer] : [];
    const slot = new Slot({
      shape: {
        kind: "list",
        item: shapes.get(pointer) ?? { kind: typeof values[0] === "number" ? "number" : "text" },
      },
      pointer: `/vary/${pointer.replaceAll("~", "~0").replaceAll("/", "~1")}`,
      get: () => vary[pointer],
      set: (list) => (vary[pointer] = list ?? []),
    });
    const onclick = () => {
      delete vary[pointer];
      draw();
    };
    const place = placeOf(pointer);
    const editor = values.some((value) => typeof value === "object")
      ? h(
          "p.note",
          { "data-pointer": slot.pointer },
          `${counted(values.length, "value")}. Edit them in the JSON.`,
        )
      : control(slot, { "aria-label": `Values of ${place}` });
    const remove = h(
      "button.link",
      { type: "button", "aria-label": `Stop varying ${place}`, "data-key": "vary", onclick },
      "×",
    );
    return h("div.field", h("div.label", place, remove), editor);
  }

  draw();
  return h(
    "details.card.group",
    { open: Object.keys(vary).length > 0, "data-pointer": "/vary" },
    h(
      "summary",
      h("h2", "Try several values"),
      h("span.note", "Makes a study, with a job for each combination."),
    ),
    body,
  );
}
