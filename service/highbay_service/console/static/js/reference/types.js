// A JSON Schema in words: its type, its rules and its fields.

import { h, prose } from "../ui/dom.js";
import { written } from "../ui/words.js";

const RULES = {
  minimum: "at least #",
  exclusiveMinimum: "more than #",
  maximum: "at most #",
  exclusiveMaximum: "less than #",
  minItems: "# or more items",
  maxItems: "up to # items",
  maxLength: "up to # characters",
};

const between = (parts, word) =>
  parts.flatMap((part, index) => (index ? [` ${word} `, part] : [part]));
const literal = (value) => h("code", JSON.stringify(value));

export function typeOf(schema = {}) {
  const members = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) {
    const name = schema.$ref.split("/").pop();
    return h("a", { href: `#type-${name}` }, name);
  }
  if (members)
    return between(
      members.map((member) => typeOf(member)),
      "or",
    );
  if (schema.allOf) return typeOf(schema.allOf[0]);
  if ("const" in schema) return literal(schema.const);
  if (schema.enum) return between(schema.enum.map(literal), "or");
  if (schema.type === "array") return ["list of ", typeOf(schema.items)];
  if (schema.additionalProperties?.constructor === Object)
    return ["object of ", typeOf(schema.additionalProperties)];
  return schema.format ?? schema.type ?? "any";
}

function rulesOf(schema) {
  const all = { ...schema.anyOf?.[0], ...schema };
  const bound = (value) =>
    Math.abs(value) >= 1e9 ? value.toExponential(0).replace("+", "") : written(value);
  const rules = Object.entries(RULES)
    .filter(([key]) => key in all)
    .map(([key, words]) => words.replace("#", bound(all[key])));
  const hasPlainDefault = all.default !== undefined && typeof all.default !== "object";
  return [...(hasPlainDefault ? [`default ${JSON.stringify(all.default)}`] : []), ...rules].join(
    " · ",
  );
}

/** `fields` have a name, a schema, whether they are required, and for a parameter where it goes. */
export function fieldList(fields) {
  const entry = ({ name, schema = {}, required, description = schema.description, in: place }) =>
    h(
      "div",
      h(
        "dt",
        h("code", name),
        " ",
        h("span.note", [place, required && "required"].filter(Boolean).join(", ")),
      ),
      h(
        "dd",
        h("p.type", typeOf(schema)),
        h("p", prose(description)),
        h("p.note", rulesOf(schema)),
      ),
    );
  return h("dl.entries", fields.map(entry));
}

export function typeCard(name, schema) {
  const { properties, required = [] } = schema.allOf?.at(-1) ?? schema;
  const fields = Object.entries(properties ?? {}).map(([key, field]) => ({
    name: key,
    schema: field,
    required: required.includes(key),
  }));
  return h(
    "details.entry",
    { id: `type-${name}` },
    h("summary", h("b", name), " ", h("span.note", prose(schema.description?.split("\n\n")[0]))),
    h(
      "div.stack.tight",
      !schema.properties && h("p", typeOf(schema), schema.allOf && ", and also:"),
      fields.length > 0 && fieldList(fields),
    ),
  );
}
