import { type Cells, cellStrings, cellText } from "../base/cells.ts";
import { InputError, quoted } from "../base/errors.ts";
import type { ColumnFormat } from "./column-format.ts";
import { Decimal } from "./decimal.ts";
import { isMissing } from "./missing.ts";
import { notANumber, readNumberCell } from "./number-cell.ts";
import { atRow, NumberKind, type ParsedNumbers } from "./numbers.ts";
import { offsetOf, readTimeCell } from "./time-cell.ts";
import { ARRAY_TYPES, type FixedType, type TypedData } from "./types.ts";
import { readUsualTimes } from "./usual-time.ts";

const BOOLEANS = new Map([["true", 1], ["false", 0], ["1", 1], ["0", 0]]);

function notOfType(expected: string, text: string, row: number, hint?: string): InputError {
  return new InputError(`Expected ${expected}, found ${quoted(text)}`, { row, hint });
}

/** Throws at the first cell that is text. */
export function refuseText({ kinds, seen }: ParsedNumbers, cells: () => Cells, format: ColumnFormat): void {
  if (!(seen & (1 << NumberKind.text))) return;
  const row = kinds.indexOf(NumberKind.text);
  atRow(row, () => {
    throw notANumber(cellText(cells(), row), format);
  });
}

export function emptyRows({ kinds, seen }: ParsedNumbers): Uint8Array | undefined {
  if (!(seen & (1 << NumberKind.empty))) return undefined;
  const nulls = new Uint8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++) nulls[row] = kinds[row] === NumberKind.empty ? 1 : 0;
  return nulls;
}

export function readBooleans(cells: Cells): TypedData {
  const values = new Uint8Array(cells.starts.length);
  let nulls: Uint8Array | undefined;
  cellStrings(cells).forEach((text, row) => {
    const value = BOOLEANS.get(text.trim().toLowerCase());
    if (text.trim() === "" || cells.nulls?.[row]) (nulls ??= new Uint8Array(values.length))[row] = 1;
    else if (value === undefined) throw notOfType("true or false", text, row);
    else values[row] = value;
  });
  return { values, nulls };
}

/** The times of the cells that are in the usual form of ISO 8601, and NaN for the others. */
export function quickTimes(cells: Cells, format: ColumnFormat): QuickTimes {
  if (format.dateFormat?.match(/%|Y/i) || format.members?.some(({ dateFormat }) => dateFormat)) {
    return { at: () => NaN };
  }
  const own = format.members?.[0] ?? format, hasZone = own.zone !== undefined;
  const { walls, offsets } = readUsualTimes(cells, hasZone);
  function at(row: number): number {
    const wall = walls[row], offset = offsets ? offsets[row] : NaN;
    if (wall !== wall || !hasZone && !offset) return wall;
    return wall - 1e6 * offsetOf(wall, offset, own, () => cellText(cells, row));
  }
  return { at, all: offsets || cells.nulls || hasNaN(walls) ? undefined : walls };
}

function hasNaN(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (values[row] !== values[row]) return true;
  return false;
}

interface QuickTimes {
  at(row: number): number;
  /** Set if every cell is such a time, in UTC. */
  readonly all?: Float64Array;
}

export function readTimes(cells: Cells, format: ColumnFormat): TypedData {
  const values = new BigInt64Array(cells.starts.length), quick = quickTimes(cells, format);
  // Each value is stored as its two halves, since making a bigint costs more than all the rest.
  const halves = new Int32Array(values.buffer);
  let nulls: Uint8Array | undefined;
  for (let row = 0; row < values.length; row++) {
    const isNull = cells.starts[row] === cells.ends[row] || cells.nulls?.[row], usual = isNull ? NaN : quick.at(row);
    if (usual === usual) {
      const high = halves[2 * row + 1] = Math.floor(usual / 2 ** 32);
      halves[2 * row] = usual - high * 2 ** 32;
      continue;
    }
    const time = isNull ? null : readTimeOrNull(cellText(cells, row), format, row);
    if (time === null) (nulls ??= new Uint8Array(values.length))[row] = 1;
    else values[row] = time;
  }
  return { values, nulls };
}

function readTimeOrNull(text: string, format: ColumnFormat, row: number): bigint | null {
  const time = text.trim() === "" || isMissing(text, format) ? null : atRow(row, () => readTimeCell(text, format));
  if (time !== undefined) return time;
  const hint = "Give its pattern with --date-format, or if it stands for a missing value, name it with --null";
  throw notOfType("a date or time", text, row, hint);
}

/** Narrows parsed numbers to a numeric type. A value that would change, float rounding aside, is an error. */
export function narrowNumbers(
  parsed: ParsedNumbers,
  type: FixedType,
  cells: () => Cells,
  format: ColumnFormat,
): TypedData {
  const { values: floats, kinds } = parsed;
  const nulls = emptyRows(parsed);
  const refuse = (row: number): InputError => notOfType(`a number that fits ${type}`, cellText(cells(), row), row);
  if (type === "float64" && !(parsed.seen & (1 << NumberKind.text))) return { values: floats, nulls };
  const values = new ARRAY_TYPES[type](floats.length);
  const wide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  const float = type === "float32" || type === "float64";
  // Stored as two halves, since making a bigint costs more than all the rest.
  const halves = wide ? new Int32Array(values.buffer) : undefined, least = type === "uint64" ? 0 : -Infinity;
  for (let row = 0; row < floats.length; row++) {
    if (kinds[row] === NumberKind.empty) continue;
    if (kinds[row] === NumberKind.text) refuseText(parsed, cells, format);
    const value = floats[row];
    if (parsed.hasLong && !float && kinds[row] === NumberKind.decimal) {
      if (readNumberCell(cellText(cells(), row), format).value instanceof Decimal) throw refuse(row);
    }
    if (!wide) {
      values[row] = value;
      if (float ? Number.isFinite(values[row]) !== Number.isFinite(value) : values[row] !== value) throw refuse(row);
      continue;
    }
    if (Number.isSafeInteger(value) && value >= least) {
      halves![2 * row] = value;
      halves![2 * row + 1] = Math.floor(value / 2 ** 32);
      continue;
    }
    const exact = Number.isSafeInteger(value) ? BigInt(value) : readNumberCell(cellText(cells(), row), format).value;
    if (typeof exact !== "bigint") throw refuse(row);
    values[row] = exact;
    if (values[row] !== exact) throw refuse(row);
  }
  return { values, nulls };
}
