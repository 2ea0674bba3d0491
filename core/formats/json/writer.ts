import { encodeBase64 } from "../../base/base64.ts";
import { type Cells, CellsBuilder, cellText, encodeText, Literal } from "../../base/cells.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import { CellStyle, joinCells, type RecordPart, type RecordShape } from "../../io/join-cells.ts";
import type { WriteOptions } from "../../io/options.ts";
import { NumberKind } from "../../values/numbers.ts";
import { formatIsoTime } from "../../values/time.ts";
import { formatValue } from "../../values/to-text.ts";
import { isNumeric } from "../../values/types.ts";
import { formatZonedTime, type Zone, zoneOf } from "../../values/zones.ts";
import type { Batch } from "../../vector/batch.ts";
import { roundingWarner } from "../../vector/rounding.ts";
import { distinctNames, type Field, isWallClock } from "../../vector/schema.ts";
import { type Members, nest } from "./nesting.ts";

const LF = 10;

/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
export async function* writeJson(
  records: BatchStream,
  options: WriteOptions & { asArray?: boolean } = {},
): AsyncGenerator<Uint8Array | string, void> {
  const names = records.schema.map((field) => field.name), keys = distinctNames(names);
  const repeat = keys.findIndex((key, column) => key !== names[column]);
  if (repeat >= 0) {
    options.warn?.(`JSON keys cannot repeat, so column ${repeat + 1} is written as ${JSON.stringify(keys[repeat])}`);
  }
  const members = nest(records.schema, keys), opening = options.asArray ? ",\n" : "";
  const zone = zoneOf(options.zone);
  let started = false;
  const warnOfRounding = roundingWarner(options.warn);
  const times = records.schema.flatMap(({ type }, column) => type === "time" ? [column] : []);
  for await (const batch of records) {
    for (const column of times) warnOfRounding(batch, column, "time");
    for (
      const piece of joinCells(objectShape(batch, members, zone, opening, options.asArray ? "" : "\n"), batch.length)
    ) {
      // The first item has the array's bracket where the others have a comma.
      if (options.asArray && !started) piece[0] = "[".charCodeAt(0);
      started = true;
      yield piece;
    }
  }
  if (options.asArray) yield started ? "\n]\n" : "[]\n";
}

function objectShape(batch: Batch, members: Members, zone: Zone, before: string, after: string): RecordShape {
  const parts = Array.from(members, ([key, member], index) => ({
    prefix: encodeText(`${index === 0 ? `${before}{` : ","}${JSON.stringify(key)}:`),
    ...typeof member === "number" ? jsonCells(batch, member, zone) : nestedObjects(batch, member, zone),
  }));
  return { parts, suffix: encodeText(`${parts.length === 0 ? `${before}{` : ""}}${after}`) };
}

/** An object with nothing but nulls in it is null. */
function nestedObjects(batch: Batch, members: Members, zone: Zone): Omit<RecordPart, "prefix"> {
  const shape = objectShape(batch, members, zone, "", "\n"), objects = new CellsBuilder(batch.length);
  const isNull = (row: number): boolean =>
    shape.parts.every(({ cells, style }) => style === CellStyle.jsonLiteral && cells.starts[row] === cells.ends[row]);
  for (const piece of joinCells(shape, batch.length)) {
    for (let start = 0, end; (end = piece.indexOf(LF, start)) >= 0; start = end + 1) {
      objects.pushBytes(piece, start, isNull(objects.length) ? start : end);
    }
  }
  return { cells: objects.finish(), style: CellStyle.jsonLiteral };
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

function jsonCells(batch: Batch, column: number, zone: Zone): Omit<RecordPart, "prefix"> {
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
