import { type Cells, cellText } from "../base/cells.ts";
import { InputError } from "../base/errors.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import numberParse from "../wasm/built/number-parse.ts";
import { StagedCells } from "../wasm/stage-cells.ts";
import type { ColumnFormat } from "./column-format.ts";

/** What a cell turned out to be when it was read as a number. */
export const NumberKind = { integer: 0, decimal: 1, empty: 2, text: 3 } as const;
const UNSURE = 4;

export interface ParsedNumbers {
  /** NaN where the cell is empty or text. */
  readonly values: Float64Array;
  /** A `NumberKind` for each cell. */
  readonly kinds: Uint8Array;
  /** Bit `1 << kind` is set if any cell is of that kind. */
  readonly seen: number;
}

const kernel = new Kernel<{ parseNumbers(...addresses: number[]): number }>(numberParse);
const ROOM_BYTES = 6 * 1024;

/** Reads a column of text as numbers, correctly rounded, `into` an array or a new one. An error is given its row. */
export function parseNumbers(cells: Cells, format: ColumnFormat, into?: Float64Array): ParsedNumbers {
  const borrowed = borrowNumbers(cells, format);
  into?.set(borrowed.values);
  return ownedNumbers(borrowed, into);
}

/** `numbers`, or a copy if they lie in a reader's memory. */
export function ownedNumbers(numbers: ParsedNumbers, values?: Float64Array): ParsedNumbers {
  if (!values && !arenaHolding(numbers.values)) return numbers;
  return { values: values ?? numbers.values.slice(), kinds: numbers.kinds.slice(), seen: numbers.seen };
}

/** As `parseNumbers`, but the arrays may lie beside the cells, and then last only as long as those do. */
export function borrowNumbers(cells: Cells, format: ColumnFormat): ParsedNumbers {
  const count = cells.starts.length, staged = new StagedCells(cells), resultBytes = 9 * count + 8;
  const ownScratch = scratchFor(ROOM_BYTES) + scratchFor(resultBytes);
  const arena = workspace(arenaHolding(cells.bytes), (candidate) => staged.scratchNeeded(candidate) + ownScratch);
  const { bytes, starts, ends } = staged.addressesIn(arena), room = arena.allocate(ROOM_BYTES);
  const besideAt = arena.allocateBeside(resultBytes), valuesAt = besideAt ?? arena.allocate(resultBytes);
  const mark = format.decimal?.charCodeAt(0) ?? -1, kindsAt = valuesAt + 8 * count + 8;
  let seen = arena.kernel(kernel).parseNumbers(bytes, starts, ends, count, mark, room, valuesAt, kindsAt);
  let values = arena.floats.subarray(valuesAt / 8, valuesAt / 8 + count);
  let kinds = arena.bytes.subarray(kindsAt, kindsAt + count);
  if (besideAt === undefined) [values, kinds] = [values.slice(), kinds.slice()];
  if (seen & (1 << UNSURE)) {
    for (let row = kinds.indexOf(UNSURE); row >= 0; row = kinds.indexOf(UNSURE, row + 1)) {
      const { kind, value } = atRow(row, () => readNumberCell(cellText(cells, row), format));
      kinds[row] = kind;
      values[row] = Number(value);
      seen |= 1 << kind;
    }
  }
  return { values, kinds, seen: seen & ~(1 << UNSURE) };
}

/** Runs `read`, and says in any InputError which row it was about. */
export function atRow<Result>(row: number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) error.details.row = row;
    throw error;
  }
}

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = {
  ".": /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/,
  ",": /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?$/,
};
const NOT_FINITE = /^[+-]?(?:nan|NaN|inf|Inf|Infinity)$/;
/** Longer integers are past the range of a float, and slow to make a bigint of. */
const MOST_EXACT_DIGITS = 400;

/** The plain twin of the kernel. An integer that a float cannot hold comes back as a bigint. */
export function readNumberCell(text: string, format: ColumnFormat): { kind: number; value: number | bigint } {
  if (/^[ \t]*$/.test(text)) return { kind: NumberKind.empty, value: NaN };
  if (NOT_FINITE.test(text)) return { kind: NumberKind.decimal, value: Number(text.replace(/inf$/i, "Infinity")) };
  const isPlain = (format.decimal ? DECIMAL[format.decimal] : INTEGER).test(text);
  const plain = isPlain ? text.replace(",", ".") : format.plainNumber(text) ?? "";
  if (!DECIMAL["."].test(plain)) return { kind: NumberKind.text, value: NaN };
  const value = Number(plain);
  if (!INTEGER.test(plain)) return { kind: NumberKind.decimal, value };
  const fitsFloat = Number.isSafeInteger(value) || plain.length > MOST_EXACT_DIGITS;
  return { kind: NumberKind.integer, value: fitsFloat ? value : BigInt(plain) };
}
