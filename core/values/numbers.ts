import { type Cells, cellText } from "../base/cells.ts";
import { InputError } from "../base/errors.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import numberParse from "../wasm/built/number-parse.ts";
import { StagedCells } from "../wasm/stage-cells.ts";
import type { ColumnFormat } from "./column-format.ts";
import { Decimal } from "./decimal.ts";
import { LONGEST_USUAL_MARKER } from "./missing.ts";
import { NumberKind, readNumberCell } from "./number-cell.ts";
import { claimsOn } from "./reading-log.ts";

export { NumberKind };

/** The kernel's kind for a cell that it leaves to its twin, and its bits in `seen` for many digits and for `1.200`. */
const UNSURE = 4, LONG = 5, THREE_DECIMALS = 6;

export interface ParsedNumbers {
  /** NaN where the cell is empty or text. */
  readonly values: Float64Array;
  /** A `NumberKind` for each cell. */
  readonly kinds: Uint8Array;
  /** Bit `1 << kind` is set if any cell is of that kind. */
  readonly seen: number;
  /** @internal Whether a cell may have more digits than its float keeps, even below 2^53. */
  readonly hasLong?: boolean;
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
  return { ...numbers, values: values ?? numbers.values.slice(), kinds: numbers.kinds.slice() };
}

/**
 * As `parseNumbers`, but the arrays may lie beside the cells, and then last only as long as those do. Amounts and markers
 * are read if numbers are `required`, or if the column is known to hold values.
 */
export function borrowNumbers(cells: Cells, format: ColumnFormat, required = false): ParsedNumbers {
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
  const mayNeedTwin = seen & (1 << UNSURE | 1 << NumberKind.text | 1 << THREE_DECIMALS) || format.nulls;
  if (mayNeedTwin && (!format.isPlain || seen & 1 << UNSURE)) {
    seen = readRest(cells, format, required, values, kinds, seen);
  }
  return { values, kinds, seen: seen & (1 << UNSURE) - 1, hasLong: (seen & 1 << LONG) !== 0 };
}

/** Has the twin read what the kernel cannot, in the order of the rows. Gives the new `seen`. */
function readRest(
  cells: Cells,
  format: ColumnFormat,
  required: boolean,
  values: Float64Array,
  kinds: Uint8Array,
  seen: number,
): number {
  const hasText = (seen & 1 << NumberKind.text) !== 0;
  const isWanted = required || !(hasText || seen & 1 << UNSURE) || format.content === "values";
  if (hasText && isWanted && !format.isPlain) doubtText(cells, kinds);
  if (format.nulls) cells.nulls?.forEach((isNull, row) => isNull && (kinds[row] = UNSURE));
  if (seen & 1 << THREE_DECIMALS && isMarkGuessed(format)) doubtFirstThousands(cells, values, kinds);
  let row = kinds.indexOf(UNSURE);
  if (row < 0) return seen;
  seen &= 1 << LONG;
  for (; row >= 0; row = kinds.indexOf(UNSURE, row + 1)) {
    const { kind, value } = atRow(row, () => readNumberCell(cellText(cells, row), format, isWanted));
    kinds[row] = kind;
    values[row] = Number(value);
    if (value instanceof Decimal || typeof value === "bigint") seen |= 1 << LONG;
  }
  for (let kind = 0; kind < UNSURE; kind++) if (kinds.includes(kind)) seen |= 1 << kind;
  return seen;
}

/** Marks the text that may be a marker or an amount. No amount has a colon, or a dash or slash between digits. */
function doubtText({ bytes, starts, ends }: Cells, kinds: Uint8Array): void {
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] !== NumberKind.text) continue;
    let digits = 0, at = starts[row];
    for (const end = ends[row]; at < end; at++) {
      const byte = bytes[at];
      if (byte - 48 >>> 0 <= 9) digits++;
      else if (digits > 0 && (byte === 45 || byte === 47 || byte === 58) && isDigitAt(bytes, at + 1, end)) break;
    }
    if (at === ends[row] && (digits > 0 || at - starts[row] <= LONGEST_USUAL_MARKER)) kinds[row] = UNSURE;
  }
}

/** Whether the log must hear of the first cell that the other decimal mark would read differently. */
function isMarkGuessed(format: ColumnFormat): boolean {
  const basis = format.decimalBasis;
  return (basis === "assumed" || basis === "borrowed") && !claimsOn(format, "mark").some(({ isGuess }) => isGuess);
}

/** Marks the first cell such as `1.200`. */
function doubtFirstThousands({ bytes, ends }: Cells, values: Float64Array, kinds: Uint8Array): void {
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] !== NumberKind.decimal || (bytes[ends[row] - 4] | 2) !== 46) continue;
    const size = Math.abs(values[row]);
    if (size >= 1 && size < 1000) return void (kinds[row] = UNSURE);
  }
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

function isDigitAt(bytes: Uint8Array, at: number, end: number): boolean {
  return at < end && bytes[at] - 48 >>> 0 <= 9;
}
