/**
 * A fast check passes most good cells of a column without making strings, and gives the rows that it is not sure of.
 * It never passes a cell that `validateCell` would fault; a property test holds it to that.
 */

import { Batch, type Cells, cellText, createKeyTable, isNumeric, NumberKind, textSchema } from "tk";
import { civilFromTime, dayFromCivil, FLOAT_DIGITS } from "tk/internal";
import type { SchemaField } from "../table-schema/schema.ts";
import { validateCell } from "./validate.ts";

export type FastCheck = (batch: Batch, column: number) => number[];
type Range = readonly [least: number, most: number];

const MOST_JUDGED_SHARE = 1 / 16;
const ONE_TEXT = textSchema(["cell"]);

/** The fast check for a field, or undefined if no cell can be wrong. */
export async function fastCheckFor(field: SchemaField): Promise<FastCheck | undefined> {
  const { type: { plain }, constraints, required, missingValues } = field;
  const passEmpty = !required && validateCell(field, "").length === 0;
  // A missing value such as -999 looks good to a test of its shape.
  if (required && missingValues.some((text) => text !== "")) return await rememberingFastCheck(field, passEmpty);
  if (plain === "text" && constraints.every(({ lengths }) => lengths)) {
    const lengths = overlap(constraints.map(({ lengths }) => lengths!));
    if (passEmpty && constraints.length === 0) return undefined;
    return (batch, column) => screenLengths(batch.borrowedCells(column), lengths, passEmpty);
  }
  if ((plain === "integer" || plain === "number") && constraints.every(({ ranks }) => ranks)) {
    const ranks = overlap(constraints.map(({ ranks }) => ranks!));
    const lastKind = plain === "integer" ? NumberKind.integer : NumberKind.decimal;
    return (batch, column) => screenNumbers(batch, column, lastKind, ranks, passEmpty);
  }
  if ((plain === "date" || plain === "datetime") && constraints.every(({ ranks }) => ranks)) {
    const days = daysWithin(overlap(constraints.map(({ ranks }) => ranks!)));
    return (batch, column) => screenDates(batch.borrowedCells(column), plain === "datetime", days, passEmpty);
  }
  return await rememberingFastCheck(field, passEmpty);
}

function overlap(ranges: readonly Range[]): Range {
  return [
    Math.max(-Infinity, ...ranges.map(([least]) => least)),
    Math.min(Infinity, ...ranges.map(([, most]) => most)),
  ];
}

// HOT PATH, once per cell, as are the loops below.
function screenLengths({ bytes, starts, ends }: Cells, [least, most]: Range, passEmpty: boolean): number[] {
  const unsure: number[] = [];
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row], end = ends[row], length = end - start;
    if (length === 0) {
      if (!passEmpty) unsure.push(row);
    } else if (length > most) unsure.push(row);
    else if (length < 4 * least) {
      let characters = 0;
      for (let at = start; at < end; at++) if ((bytes[at] & 0xc0) !== 0x80) characters++;
      if (characters < least) unsure.push(row);
    }
  }
  return unsure;
}

function screenNumbers(batch: Batch, column: number, lastKind: number, range: Range, passEmpty: boolean): number[] {
  const unsure: number[] = [], [least, most] = range, isOpen = least === -Infinity && most === Infinity;
  // A float32 is judged by its shortest decimal, which is not quite the float64 that it widens to.
  const isStored = isStoredAsNumbers(batch, column) && (isOpen || batch.schema[column].type !== "float32");
  const cells = isStored ? undefined : batch.borrowedCells(column);
  if (cells && isOpen) {
    const unplain = batch.unplainNumbers(column, { point: lastKind === NumberKind.decimal, empty: passEmpty });
    // Where many have exponents, parsing them all beats judging those.
    if (unplain.length <= batch.length * MOST_JUDGED_SHARE) return Array.from(unplain);
  }
  // In a batch of their own the cells lose the reader's guesses, such as a decimal comma, amounts and markers.
  const { values, kinds, seen } = cells ? Batch.of(ONE_TEXT, [{ ...cells }]).tryNumbers(0) : batch.tryNumbers(column);
  if (isOpen && seen >> (lastKind + 1) === 0) return unsure;
  for (let row = 0; row < kinds.length; row++) {
    const kind = kinds[row], value = values[row];
    if (kind <= lastKind && value >= least && value <= most) {
      if (value !== least && value !== most || !cells || isShortDecimal(cells, row)) continue;
    }
    if (kind === NumberKind.empty && passEmpty && (!cells || cells.starts[row] === cells.ends[row])) continue;
    unsure.push(row);
  }
  return unsure;
}

/** Whether a number is sure to be the shortest decimal of its float. With an exponent it may have become 0. */
function isShortDecimal({ bytes, starts, ends }: Cells, row: number): boolean {
  const start = starts[row], end = ends[row];
  if (end - start > FLOAT_DIGITS) return false;
  for (let at = start; at < end; at++) if (bytes[at] > NINE) return false;
  return true;
}

function isStoredAsNumbers(batch: Batch, column: number): boolean {
  const { type, binary } = batch.schema[column];
  return binary !== undefined && isNumeric(type);
}

/** As numbers such as 20240126, the days that lie within a range of microseconds in every time zone. */
function daysWithin([least, most]: Range): Range {
  const margin = 2 * 86_400e6;
  const dayAt = (micros: number): number => {
    if (!Number.isFinite(micros)) return micros;
    const { year, month, day } = civilFromTime(BigInt(Math.round(micros)));
    return year * 10_000 + month * 100 + day;
  };
  return [dayAt(least + margin), dayAt(most - margin)];
}

const DATE_BYTES = 10;
const [PLUS, DASH, POINT, ZERO, NINE, COLON, LETTER_T, LETTER_Z] = new TextEncoder().encode("+-.09:TZ");

/** Two digits as a number, or more than any part of a date can be. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO, units = bytes[at + 1] - ZERO;
  return tens >>> 0 > 9 || units >>> 0 > 9 ? 10_000 : tens * 10 + units;
}

function screenDates({ bytes, starts, ends }: Cells, withClock: boolean, days: Range, passEmpty: boolean): number[] {
  const unsure: number[] = [], [first, last] = days;
  for (let row = 0; row < starts.length; row++) {
    const at = starts[row], end = ends[row];
    if (at === end && passEmpty) continue;
    if (withClock ? isClock(bytes, at + DATE_BYTES, end) : end - at === DATE_BYTES) {
      const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
      const month = twoDigits(bytes, at + 5), day = twoDigits(bytes, at + 8), date = year * 10_000 + month * 100 + day;
      const isShaped = bytes[at + 4] === DASH && bytes[at + 7] === DASH && year < 10_000 && month >= 1 && month <= 12;
      const isDay = isShaped && day >= 1 && (day <= 28 || dayFromCivil(year, month, day) !== undefined);
      if (isDay && date >= first && date <= last) continue;
    }
    unsure.push(row);
  }
  return unsure;
}

/** `Thh:mm:ss`, then any fraction and any zone. */
function isClock(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start < 9 || bytes[start] !== LETTER_T || bytes[start + 3] !== COLON || bytes[start + 6] !== COLON) {
    return false;
  }
  if (twoDigits(bytes, start + 1) > 23 || twoDigits(bytes, start + 4) > 59 || twoDigits(bytes, start + 7) > 59) {
    return false;
  }
  let at = start + 9;
  if (at < end && bytes[at] === POINT) {
    const digitsStart = ++at;
    while (at < end && (bytes[at] - ZERO) >>> 0 <= 9) at++;
    if (at === digitsStart) return false;
  }
  if (end - at <= 1) return at === end || bytes[at] === LETTER_Z;
  return end - at === 6 && (bytes[at] === PLUS || bytes[at] === DASH) && bytes[at + 3] === COLON &&
    twoDigits(bytes, at + 1) <= 13 && twoDigits(bytes, at + 4) <= 59;
}

const MOST_REMEMBERED_BYTES = 2 << 20;
const BYTES_PER_ENTRY = 32;

/** Validates each different cell once, until its memory is full. Codes, flags and dates repeat. */
async function rememberingFastCheck(field: SchemaField, passEmpty: boolean): Promise<FastCheck> {
  const seen = await createKeyTable(["string"]), isGood: boolean[] = [];
  let heldBytes = 0;
  return (batch, column) => {
    const cells = batch.borrowedCells(column), { starts, ends } = cells, unsure: number[] = [];
    const ids = heldBytes < MOST_REMEMBERED_BYTES ? seen.intern(batch, [column]) : seen.find(batch, [column]);
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row];
      if (id === isGood.length) {
        heldBytes += BYTES_PER_ENTRY + ends[row] - starts[row];
        isGood.push(starts[row] === ends[row] ? passEmpty : validateCell(field, cellText(cells, row)).length === 0);
      }
      if (id < 0 || !isGood[id]) unsure.push(row);
    }
    return unsure;
  };
}
