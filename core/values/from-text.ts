import { type Cells, cellStrings, cellText } from "../base/cells.ts";
import { InputError, quoted } from "../base/errors.ts";
import type { ColumnFormat } from "./column-format.ts";
import { atRow, NumberKind, type ParsedNumbers, readNumberCell } from "./numbers.ts";
import { ARRAY_TYPES, type FixedType, type TypedData } from "./types.ts";
import { readUsualTime } from "./usual-time.ts";

const BOOLEANS = new Map([["true", 1], ["false", 0], ["1", 1], ["0", 0]]);

export function notOfType(expected: string, text: string, row: number): InputError {
  return new InputError(`Expected ${expected}, found ${quoted(text)}`, { row });
}

export function emptyRows({ kinds, seen }: ParsedNumbers): Uint8Array | undefined {
  if (!(seen & (1 << NumberKind.empty))) return undefined;
  const nulls = new Uint8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++) nulls[row] = kinds[row] === NumberKind.empty ? 1 : 0;
  return nulls;
}

export function readBooleans(cells: Cells): TypedData {
  const values = new Uint8Array(cells.starts.length);
  const nulls = readEach(cells, "true or false", values, (text) => BOOLEANS.get(text.trim().toLowerCase()));
  return { values, nulls };
}

export function readTimes(cells: Cells, format: ColumnFormat): TypedData {
  const values = new BigInt64Array(cells.starts.length);
  const usual = format.readsIso && readUsualTimes(cells, values);
  if (usual) return usual;
  return { values, nulls: readEach(cells, "a date or time", values, (text) => format.readTime(text)) };
}

/** Gives up at the first cell that is spelled in any other way. */
function readUsualTimes({ bytes, starts, ends }: Cells, values: BigInt64Array): TypedData | undefined {
  // Each value is stored as its two halves, since making a bigint costs more than all the rest.
  const halves = new Int32Array(values.buffer);
  let nulls: Uint8Array | undefined;
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] === ends[row]) {
      (nulls ??= new Uint8Array(starts.length))[row] = 1;
      continue;
    }
    const time = readUsualTime(bytes, starts[row], ends[row]), high = Math.floor(time / 2 ** 32);
    if (Number.isNaN(time)) return undefined;
    halves[2 * row] = time - high * 2 ** 32;
    halves[2 * row + 1] = high;
  }
  return { values, nulls };
}

/** Fills `values`, and returns which cells were empty, if any was. */
function readEach<Item>(
  cells: Cells,
  expected: string,
  values: { [row: number]: Item },
  read: (text: string) => Item | undefined,
): Uint8Array | undefined {
  let nulls: Uint8Array | undefined;
  cellStrings(cells).forEach((text, row) => {
    if (text.trim() === "") {
      (nulls ??= new Uint8Array(cells.starts.length))[row] = 1;
      return;
    }
    const value = atRow(row, () => read(text));
    if (value === undefined) throw notOfType(expected, text, row);
    values[row] = value;
  });
  return nulls;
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
  for (let row = 0; row < floats.length; row++) {
    if (kinds[row] === NumberKind.empty) continue;
    if (kinds[row] === NumberKind.text) throw notOfType("a number", cellText(cells(), row), row);
    const value = floats[row];
    if (!wide) {
      values[row] = value;
      if (float ? Number.isFinite(values[row]) !== Number.isFinite(value) : values[row] !== value) throw refuse(row);
      continue;
    }
    const exact = Number.isSafeInteger(value) ? BigInt(value) : readNumberCell(cellText(cells(), row), format).value;
    if (typeof exact !== "bigint") throw refuse(row);
    values[row] = exact;
    if (values[row] !== exact) throw refuse(row);
  }
  return { values, nulls };
}
