import { type Cells, CellsBuilder, viewOf } from "../../base/cells.ts";
import { Decimal, type Numeric } from "../../values/decimal.ts";
import { NumberKind, type ParsedNumbers } from "../../values/numbers.ts";
import { type FieldType, isFixed } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { longValues } from "../../vector/exact-numbers.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../../wasm/arena.ts";
import hashTable from "../../wasm/built/hash-table.ts";
import { StagedCells } from "../../wasm/stage-cells.ts";

type Call = "measure" | "encode" | "hash" | "probe" | "rehash";
export const kernel = new Kernel<Record<Call, (...words: number[]) => number>>(hashTable);

/**
 * Keys back to back. Each has a word of its length in bytes, a word for whoever holds it, its cells, and zeros up to a
 * multiple of 8 bytes. Two keys are the same exactly when their cells' bytes are. A cell is one of:
 *
 * - a length below 254, and that much text;
 * - 255, a word of length, and that much text;
 * - 254, a float, and the low word of an integer that the float had to round.
 */
export interface Keys {
  readonly count: number;
  readonly bytes: Uint8Array;
}

export const HEADER_BYTES = 8;
export const NUMBER_MARK = 254, LONG_TEXT_MARK = 255, NUMBER_BYTES = 13;
const COLUMN_WORDS = 6;
/** Up to this, a float and a low word tell an integer. */
const WIDEST_INTEGER = 2 ** 64;
/** Secret, so that no file can be made whose keys all collide. */
export const [SEED, SECRET] = [Math.random() * 2 ** 32, Math.random() * 2 ** 32];

/** The bytes that a key takes, if its cells take `length`. */
export function keyBytes(length: number): number {
  return HEADER_BYTES + (length + 7 & ~7);
}

/**
 * The key of each record, valid until the next kernel runs. A column is compared as its entry in `types` says: text by
 * its bytes, anything else by value. Null is the same as empty. `prefixes` gives each key a word in front of its cells.
 */
export function encodeKeys(
  batch: Batch,
  columns: readonly number[],
  types: readonly FieldType[],
  prefixes?: Int32Array,
): Keys {
  const count = batch.length, parts = columns.map((column, index) => keyPart(batch, column, types[index]));
  const staged = parts.map(({ cells }) => cells && new StagedCells(cells));
  let mostBytes = count * (HEADER_BYTES + 12), numberBytes = 0;
  for (const { cells, numbers } of parts) {
    mostBytes += (cells ? textBytes(cells) : 0) + count * (numbers ? NUMBER_BYTES : 5);
    if (numbers) numberBytes += 3 * scratchFor(8 * count);
  }
  const own = scratchFor(mostBytes) + scratchFor(4 * COLUMN_WORDS * parts.length) + scratchFor(4 * count) + numberBytes;
  const arena = workspace(
    parts[0]?.cells && arenaHolding(parts[0].cells.bytes),
    (candidate) => staged.reduce((sum, cells) => sum + (cells?.scratchNeeded(candidate) ?? 0), own),
  );
  const columnsAt = arena.allocate(4 * COLUMN_WORDS * parts.length);
  const stage = (view?: ArrayBufferView): number => view ? arena.stage(view) : 0;
  parts.forEach(({ numbers, lows }, index) => {
    const { bytes = 0, starts = 0, ends = 0 } = staged[index]?.addressesIn(arena) ?? {};
    const words = [bytes, starts, ends, stage(numbers?.values), stage(numbers?.kinds), stage(lows)];
    arena.words.set(words, columnsAt / 4 + COLUMN_WORDS * index);
  });
  const at = arena.allocate(mostBytes);
  const end = arena.kernel(kernel).encode(columnsAt, parts.length, stage(prefixes), count, at) >>> 0;
  return { count, bytes: arena.bytes.subarray(at, end) };
}

/** A byte of hash for each of the keys that `encodeKeys` has just given. Each `round` hashes in another way. */
export function hashBytes({ count, bytes }: Keys, round: number): Uint8Array {
  const hashes = new Uint8Array(count), view = viewOf(bytes);
  arenaHolding(bytes)!.kernel(kernel).hash(bytes.byteOffset, count, SEED + round + 1, SECRET + round + 1);
  for (let row = 0, at = 0; row < count; at += keyBytes(view.getInt32(at, true)), row++) hashes[row] = bytes[at + 7];
  return hashes;
}

/** Where the text of each of the keys' `width` cells lies. A number has none. */
export function splitKeys({ count, bytes }: Keys, width: number): Cells[] {
  const view = viewOf(bytes), cursors = new Int32Array(count), offsets = new Int32Array(2 * width * count);
  for (let row = 0, at = 0; row < count; at += keyBytes(view.getInt32(at, true)), row++) {
    cursors[row] = at + HEADER_BYTES;
  }
  return Array.from({ length: width }, (_, column) => {
    const starts = offsets.subarray(2 * column * count, (2 * column + 1) * count);
    const ends = offsets.subarray((2 * column + 1) * count, (2 * column + 2) * count);
    for (let row = 0; row < count; row++) {
      const at = cursors[row], mark = bytes[at];
      const start = starts[row] = at + (mark < NUMBER_MARK ? 1 : mark === NUMBER_MARK ? NUMBER_BYTES : 5);
      cursors[row] = ends[row] = start +
        (mark < NUMBER_MARK ? mark : mark === NUMBER_MARK ? 0 : view.getInt32(at + 1, true));
    }
    return { bytes, starts, ends };
  });
}

/** Where it has both, `cells` stands in for the cells that are no numbers. */
interface KeyPart {
  cells?: Cells;
  numbers?: ParsedNumbers;
  /** These tell apart the 64-bit integers that round to one float. */
  lows?: Int32Array;
}

function keyPart(batch: Batch, column: number, type: FieldType): KeyPart {
  if (!isFixed(type)) return { cells: batch.borrowedCells(column) };
  const field = batch.schema[column];
  const needsReading = !isFixed(field.type) && (type === "time" || type === "bool");
  const source = batch.reshape([needsReading ? { name: field.name, type } : field], [column]);
  const numbers = source.borrowedNumbers(0), { values } = numbers;
  let lows: Int32Array | undefined, decimals: Map<number, Numeric> | undefined;
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row]);
    if (!(size > Number.MAX_SAFE_INTEGER && size <= WIDEST_INTEGER)) continue;
    const exact = source.exactValue(0, row);
    if (!(exact instanceof Decimal)) {
      (lows ??= new Int32Array(values.length))[row] = Number(BigInt.asIntN(32, BigInt(exact)));
    }
  }
  if (numbers.hasLong) {
    decimals = longValues(source.parts.columns[0], numbers);
    decimals?.forEach((long, row) =>
      typeof long === "bigint" && Math.abs(values[row]) <= WIDEST_INTEGER && decimals!.delete(row)
    );
  }
  const cells = decimals?.size || numbers.seen & (1 << NumberKind.text) ? source.borrowedCells(0) : undefined;
  if (!decimals?.size) return { cells, numbers, lows };
  // A value that its float does not tell is compared as its shortest text.
  const texts = new CellsBuilder(values.length), kinds = numbers.kinds.slice();
  for (let row = 0; row < kinds.length; row++) {
    if (decimals.has(row)) texts.pushText(Decimal.of(decimals.get(row)!).toString());
    else texts.pushBytes(cells!.bytes, cells!.starts[row], cells!.ends[row]);
    if (decimals.has(row)) kinds[row] = NumberKind.text;
  }
  return { cells: texts.finish(), numbers: { ...numbers, kinds }, lows };
}

function textBytes({ starts, ends }: Cells): number {
  const arena = arenaHolding(starts);
  if (arena?.holds(ends)) return arena.kernel(kernel).measure(starts.byteOffset, ends.byteOffset, starts.length);
  let total = 0;
  for (let row = 0; row < starts.length; row++) total += ends[row] - starts[row];
  return total;
}
