// Values as the text of an input, and back. Text that is no value throws a RangeError that says why.

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const ITEM = /\s*("(?:[^"\\]|\\.)*"|[^,]+)\s*(?:,|$)/g;

const quotedIfNeeded = (text) => (/[,"]|^\s|\s$/.test(text) ? JSON.stringify(text) : text);

export function toText(value) {
  if (value == null) return "";
  if (Array.isArray(value)) return value.map((item) => quotedIfNeeded(toText(item))).join(", ");
  if (typeof value !== "object") return String(value);
  return toText(Object.entries(value).map(([key, item]) => `${key}: ${toText(item)}`));
}

export function fromText(text, shape) {
  if (!text.trim()) return undefined;
  if (shape.kind === "number") return toNumber(text.trim());
  if (shape.kind === "boolean") return toBoolean(text.trim());
  if (shape.kind === "list") return items(text).map((item) => fromText(item, shape.item));
  if (shape.kind === "pairs") return Object.fromEntries(items(text).map(toPair));
  return text;
}

function items(text) {
  const found = [...text.matchAll(ITEM)].map((match) => match[1].trim()).filter(Boolean);
  return found.map((item) => (/^".*"$/s.test(item) ? JSON.parse(item) : item));
}

function toNumber(text) {
  // 1,200 is two different numbers on two sides of a border, so a comma is never guessed at.
  if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new RangeError(`Write a number such as 1200 or 1.5; got "${text}".`);
}

function toBoolean(text) {
  if (/^(true|yes|false|no)$/i.test(text)) return /^[ty]/i.test(text);
  throw new RangeError(`Write yes or no; got "${text}".`);
}

function toPair(item) {
  const [, key, value] = /^([^:]+):(.*)$/s.exec(item) ?? [];
  if (key) return [key.trim(), value.trim()];
  throw new RangeError(`Write each as key: value, with commas between them; got "${item}".`);
}
