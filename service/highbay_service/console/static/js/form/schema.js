// Reads a JSON Schema into the few shapes that a form can show.

const NUMERIC = ["number", "integer"];

/**
 * The schema with references followed, and a `kind`: choice, boolean, number, text, list, rows,
 * pairs, group or either. `nullable` says whether it may be null.
 */
export function shapeOf(schema, definitions) {
  const { $ref, anyOf, oneOf, ...own } = schema;
  if ($ref) return shapeOf({ ...definitions[$ref.split("/").pop()], ...own }, definitions);
  const members = anyOf ?? oneOf;
  if (members) return { ...unionOf(members, definitions), ...own };
  if ("const" in own) return { ...own, kind: "choice", enum: [own.const] };
  if (own.enum) return { ...own, kind: "choice" };
  if (own.type === "array") {
    const item = shapeOf(own.items ?? {}, definitions);
    return { ...own, item, kind: item.kind === "group" ? "rows" : "list" };
  }
  if (own.properties) {
    const fields = Object.entries(own.properties).map(([name, field]) => ({
      ...shapeOf(field, definitions),
      name,
      isRequired: own.required?.includes(name) ?? false,
    }));
    return { ...own, fields, kind: "group" };
  }
  if (own.type === "object") return { ...own, kind: "pairs" };
  if (own.type === "boolean") return { ...own, kind: "boolean" };
  return { ...own, kind: NUMERIC.includes(own.type) ? "number" : "text" };
}

function unionOf(members, definitions) {
  const variants = members
    .filter(({ type }) => type !== "null")
    .map((member) => shapeOf(member, definitions));
  const nullable = variants.length < members.length;
  const isOneKind = variants.every(({ kind }) => kind === variants[0].kind && kind !== "group");
  if (variants.length === 1 || isOneKind) return { ...variants[0], nullable };
  const isNamedOrGiven =
    variants.length === 2 && variants.every(({ kind }) => ["choice", "group"].includes(kind));
  return isNamedOrGiven ? { kind: "either", variants, nullable } : { kind: "text", nullable };
}

export const isScalar = ({ kind }) => !["rows", "group", "either"].includes(kind);

/** The scalar fields of a group and of the groups inside it, each with its `path` of names. */
export function leavesOf(group, path = []) {
  return group.fields.flatMap((field) => {
    if (field.kind === "group") return leavesOf(field, [...path, field.name]);
    return isScalar(field) ? [{ ...field, path: [...path, field.name] }] : [];
  });
}
