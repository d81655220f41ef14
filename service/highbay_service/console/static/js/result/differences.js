// Where two requests differ.

import { counted, named, placeOf, written } from "../ui/words.js";

const isObject = (value) => value?.constructor === Object;
const isRows = (value) => Array.isArray(value) && (isObject(value[0]) || value.length > 30);

function shown(value, pointer) {
  if (value === undefined) return "Not set";
  if (isRows(value)) return counted(value.length, "row");
  return `${written(value)} ${named(pointer).unit}`.trim() || "None";
}

/** Yields [place, first, second]. It is lazy, so lists of any length cost only what is read. */
export function* differences(a, b, pointer = "") {
  if (isObject(a) && isObject(b)) {
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
      if (a[key] !== b[key]) yield* differences(a[key], b[key], `${pointer}/${key}`);
    }
  } else if (isRows(a) && isRows(b) && a.length === b.length) {
    for (const at of a.keys()) yield* differences(a[at], b[at], `${pointer}/${at}`);
  } else if (isRows(a) || isRows(b) || JSON.stringify(a) !== JSON.stringify(b)) {
    yield [placeOf(pointer), shown(a, pointer), shown(b, pointer)];
  }
}
