/** A column's cells as JSON values. */

import { encodeBase64 } from "../../base/base64.ts";
import { type Cells, CellsBuilder, cellText, Literal } from "../../base/cells.ts";
import { CellStyle, type RecordPart } from "../../io/join-cells.ts";
import { NumberKind } from "../../values/numbers.ts";
import { formatIsoTime } from "../../values/time.ts";
import { formatValue } from "../../values/to-text.ts";
import { isNumeric } from "../../values/types.ts";
import { formatZonedTime, type Zone, zoneOf } from "../../values/zones.ts";
import type { Batch } from "../../vector/batch.ts";
import { type Field, isWallClock } from "../../vector/schema.ts";

/** Each cell's JSON text. Null is empty. */
export function jsonValues(batch: Batch, column: number): Cells {
  const { cells, style } = jsonCells(batch, column, zoneOf());
  if (style === CellStyle.jsonLiteral) return cells;
  const strings = new CellsBuilder(batch.length);
  for (const text of batch.strings(column)) strings.pushText(JSON.stringify(text));
  return strings.finish();
}

/** A column with values of several kinds. */
function mixedCells(batch: Batch, column: number, kinds: Uint8Array, zone: Zone): Cells {
  const cells = batch.borrowedCells(column), { bytes, starts, ends } = cells, literals = new CellsBuilder(batch.length);
  const usualRows = Int32Array.from(kinds.keys()).filter((row) => kinds[row] === 0);
  const { cells: usual, style } = usualCells(batch.take(usualRows), column, zone);
  for (let row = 0, next = 0; row < batch.length; row++) {
    if (kinds[row] === Literal.json) literals.pushBytes(bytes, starts[row], ends[row]);
    else if (kinds[row] === Literal.string) literals.pushText(JSON.stringify(cellText(cells, row)));
    else if (style === CellStyle.jsonString) literals.pushText(JSON.stringify(cellText(usual, next++)));
    else literals.pushBytes(usual.bytes, usual.starts[next], usual.ends[next++]);
  }
  return literals.finish();
}

export function jsonCells(batch: Batch, column: number, zone: Zone): Omit<RecordPart, "prefix"> {
  const literals = batch.parts.columns[column].storage.cells && batch.borrowedCells(column).literals;
  return literals
    ? { cells: mixedCells(batch, column, literals, zone), style: CellStyle.jsonLiteral }
    : usualCells(batch, column, zone);
}

function usualCells(batch: Batch, column: number, zone: Zone): Omit<RecordPart, "prefix"> {
  const field = batch.schema[column], { type } = field;
  if (isNumeric(type)) return { cells: jsonNumbers(batch, column), style: CellStyle.jsonLiteral };
  if (type === "string" && !batch.borrowedCells(column).nulls) {
    return { cells: batch.borrowedCells(column), style: CellStyle.jsonString };
  }
  const literals = new CellsBuilder(batch.length);
  for (let row = 0; row < batch.length; row++) {
    const value = batch.value(column, row);
    if (value instanceof Uint8Array) literals.pushText(`"${encodeBase64(value)}"`);
    else if (value === null) literals.pushText("");
    else if (typeof value === "bigint") literals.pushText(`"${timeOfKind(value, field, zone)}"`);
    else literals.pushText(JSON.stringify(value));
  }
  return { cells: literals.finish(), style: CellStyle.jsonLiteral };
}

/** A date has no clock, and a local timestamp no zone. A time that is not at midnight is no date, and stays whole. */
function timeOfKind(time: bigint, field: Field, zone: Zone): string {
  if (!isWallClock(field)) return formatZonedTime(time, zone);
  return formatIsoTime(time).replace(field.logical!.kind === "date" ? "T00:00:00Z" : "Z", "");
}

/** Each number in its own spelling where JSON allows that. JSON has no nan or inf, so those become strings. */
function jsonNumbers(batch: Batch, column: number): Cells {
  const cells = batch.borrowedCells(column), { bytes, starts, ends } = cells;
  const keepsSpelling = batch.parts.columns[column].format.decimal === ".";
  const isLiteral = (row: number): boolean =>
    starts[row] === ends[row] || (keepsSpelling && !cells.nulls?.[row] && isJsonNumber(bytes, starts[row], ends[row]));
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
    const value = kinds[row] === NumberKind.empty ? null : batch.exactValue(column, row);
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
