import { CellStyle, joinCells, type RecordPart } from "../io/join-cells.ts";
import type { WriteOptions } from "../io/options.ts";
import type { Batch } from "../record/batch.ts";
import { type Cells, CellsBuilder, encodeText } from "../record/cells.ts";
import { NumberKind } from "../record/numbers.ts";
import { distinctNames, isNumeric } from "../record/schema.ts";
import type { RecordStream } from "../record/stream.ts";
import { formatValue } from "../record/to-text.ts";

/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
export async function* writeJson(
  records: RecordStream,
  options: WriteOptions & { asArray?: boolean } = {},
): AsyncGenerator<Uint8Array | string, void> {
  const names = records.schema.map((field) => field.name), keys = distinctNames(names);
  const repeat = keys.findIndex((key, column) => key !== names[column]);
  if (repeat >= 0) {
    options.warn?.(`JSON keys cannot repeat, so column ${repeat + 1} is written as ${JSON.stringify(keys[repeat])}`);
  }
  const opening = options.asArray ? ",\n{" : "{";
  const prefixes = keys.map((key, column) => encodeText(`${column === 0 ? opening : ","}${JSON.stringify(key)}:`));
  const suffix = encodeText(`${keys.length === 0 ? opening : ""}}${options.asArray ? "" : "\n"}`);
  let started = false;
  for await (const batch of records) {
    const parts = prefixes.map((prefix, column) => ({ prefix, ...jsonCells(batch, column) }));
    for (const piece of joinCells({ parts, suffix }, batch.length)) {
      // The first item has the array's bracket where the others have a comma.
      if (options.asArray && !started) piece[0] = "[".charCodeAt(0);
      started = true;
      yield piece;
    }
  }
  if (options.asArray) yield started ? "\n]\n" : "[]\n";
}

function jsonCells(batch: Batch, column: number): Omit<RecordPart, "prefix"> {
  const { type } = batch.schema[column];
  if (isNumeric(type)) return { cells: jsonNumbers(batch, column), style: CellStyle.jsonLiteral };
  if (type === "string" && !batch.cells(column).nulls) {
    return { cells: batch.cells(column), style: CellStyle.jsonString };
  }
  const literals = new CellsBuilder(batch.length);
  for (let row = 0; row < batch.length; row++) {
    const value = batch.value(column, row);
    if (value instanceof Uint8Array) literals.pushText(`"${base64(value)}"`);
    else literals.pushText(JSON.stringify(typeof value === "bigint" ? formatValue(value, type) : value));
  }
  return { cells: literals.finish(), style: CellStyle.jsonLiteral };
}

function base64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Each number in its own spelling where JSON allows that. JSON has no nan or inf, so those become strings. */
function jsonNumbers(batch: Batch, column: number): Cells {
  const cells = batch.cells(column), { bytes, starts, ends } = cells;
  const keepsSpelling = batch.parts.columns[column].spelling.decimal === ".";
  const isLiteral = (row: number): boolean =>
    starts[row] === ends[row] || (keepsSpelling && isJsonNumber(bytes, starts[row], ends[row]));
  let row = 0;
  while (row < batch.length && isLiteral(row)) row++;
  if (row === batch.length) return cells;

  batch.numbers(column);
  const { kinds } = batch.tryNumbers(column);
  const literals = new CellsBuilder(batch.length);
  for (row = 0; row < batch.length; row++) {
    if (isLiteral(row)) {
      literals.pushBytes(bytes, starts[row], ends[row]);
      continue;
    }
    const value = kinds[row] === NumberKind.empty ? null : batch.exactNumber(column, row);
    const text = formatValue(value, "float64");
    literals.pushText(typeof value === "number" && !Number.isFinite(value) ? `"${text}"` : text);
  }
  return literals.finish();
}

const [PLUS, MINUS, POINT, ZERO, NINE, LOWER_E] = Array.from("+-.09e", (character) => character.charCodeAt(0));

function afterDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] >= ZERO && bytes[at] <= NINE) at++;
  return at;
}

function isJsonNumber(bytes: Uint8Array, start: number, end: number): boolean {
  let from = bytes[start] === MINUS ? start + 1 : start, at = afterDigits(bytes, from, end);
  if (at === from || (bytes[from] === ZERO && at > from + 1)) return false;
  if (at < end && bytes[at] === POINT) {
    at = afterDigits(bytes, from = at + 1, end);
    if (at === from) return false;
  }
  if (at < end && (bytes[at] | 32) === LOWER_E) {
    from = bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1;
    at = afterDigits(bytes, from, end);
    if (at === from) return false;
  }
  return at === end;
}
