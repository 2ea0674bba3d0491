import fc from "fast-check";
import { Batch, RecordStream, textSchema } from "tk";

export const SEEDED = { seed: 1, numRuns: 150 };

/** Cells that often collide, and that sit on the edges of the orders and encodings. */
export const cell = fc.oneof(
  fc.constantFrom("", "", "a", "b", "ab", "a\0", "é", "\uffff", "😀", "x,y", 'say "hi"', "two\nlines"),
  fc.constantFrom("0", "-0", "1", "1.0", "01", "10", "9", "-1.5", "1e3", "inf", "-inf", "nan"),
  fc.constantFrom("9007199254740992", "9007199254740993", "-9007199254740993", "-9007199254740992"),
  fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 3 }).map((tail) => `a long shared start ${tail}`),
  fc.integer({ min: -300, max: 300 }).map(String),
);

export function rowsOf(width: number, item = cell, maxLength = 60) {
  return fc.array(fc.array(item, { minLength: width, maxLength: width }), { maxLength, size: "max" });
}

export function batchesOf(schema, rows, size = 7) {
  const batches = [];
  for (let at = 0; at < rows.length; at += size) batches.push(Batch.fromRows(schema, rows.slice(at, at + size)));
  return batches;
}

/** `fields` is a schema, or names of text columns. */
export function streamOf(fields, rows, size = 7) {
  const schema = typeof fields[0] === "string" ? textSchema(fields) : fields;
  return new RecordStream(schema, batchesOf(schema, rows, size));
}

export function textRows(batch) {
  const columns = batch.schema.map((_, column) => batch.strings(column));
  return Array.from({ length: batch.length }, (_, row) => columns.map((cells) => cells[row]));
}

export async function collect(stream) {
  const rows = [];
  for await (const batch of await stream) for (const row of textRows(batch)) rows.push(row);
  return rows;
}

export function compareText(a, b) {
  const [left, right] = [a, b].map((text) => Array.from(text, (character) => character.codePointAt(0)));
  const at = left.findIndex((point, index) => point !== right[index]);
  return at < 0 ? left.length - right.length : left[at] - (right[at] ?? -1);
}

/** The order of cells that are not empty, written plainly: numbers, NaN, text. */
export function compareCells(a, b) {
  const read = (text) =>
    /^-?\d+$/.test(text) ? BigInt(text) : text === "nan" ? NaN : (Number(text.replace("inf", "Infinity")) || text);
  const rank = (value) => typeof value === "string" ? 2 : Number.isNaN(value) ? 1 : 0;
  const [left, right] = [read(a), read(b)];
  if (rank(left) !== rank(right)) return rank(left) - rank(right);
  return rank(left) === 2 ? compareText(a, b) : left < right ? -1 : left > right ? 1 : 0;
}
