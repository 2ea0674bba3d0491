import type { Cells } from "../base/cells.ts";
import { InputError } from "../base/errors.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import { NumberKind } from "../values/numbers.ts";
import type { FieldType } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";

const MOST_SAMPLED_CELLS = 1_000_000;
const MOST_SAMPLED_BYTES = 32 << 20;
/** How long in all a live source may keep its first record waiting for company. */
const PATIENCE_MS = 100;
const [SPACE, PLUS, MINUS, ZERO, NINE] = Array.from(" +-09", (character) => character.charCodeAt(0));

/** The first records of a stream, and then all its batches. */
export async function firstRecords(
  records: BatchStream,
  mayBeLive: boolean,
): Promise<{ sample: Batch[]; batches: AsyncIterable<Batch> }> {
  const iterator = records[Symbol.asyncIterator](), kept: Batch[] = [], sample: Batch[] = [];
  let rowsLeft = Math.ceil(MOST_SAMPLED_CELLS / records.schema.length), bytesLeft = MOST_SAMPLED_BYTES;
  let next: Promise<IteratorResult<Batch, void>> | undefined;
  for (let patience = PATIENCE_MS; rowsLeft > 0 && bytesLeft > 0;) {
    const started = performance.now();
    // A failure is thrown when its turn comes, after the records before it.
    const arrived = (next = iterator.next()).catch(() => undefined);
    const result = await (mayBeLive && kept.length > 0 ? within(patience, arrived) : arrived);
    if (!result || result.done) break;
    if (kept.length > 0) patience -= performance.now() - started;
    const batch = result.value.keep();
    next = undefined;
    kept.push(batch);
    sample.push(batch.slice(0, rowsLeft));
    rowsLeft -= batch.length;
    batch.schema.forEach(({ type }, column) =>
      bytesLeft -= type === "string" ? batch.borrowedCells(column).bytes.length : 0
    );
  }
  async function* batches(): AsyncGenerator<Batch> {
    sample.length = 0;
    yield* kept.splice(0);
    for (let result = await (next ?? iterator.next()); !result.done; result = await iterator.next()) yield result.value;
  }
  return { sample, batches: batches() };
}

function within<Result>(milliseconds: number, promise: Promise<Result>): Promise<Result | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) =>
    timer = setTimeout(() => resolve(undefined), Math.max(0, milliseconds))
  );
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** The first row whose digits are a code or a phone number, such as `007` or `+4930123`, or else -1. */
export function firstCode({ bytes, starts, ends }: Cells): number {
  for (let row = 0; row < starts.length; row++) {
    const end = ends[row];
    let at = starts[row];
    while (at < end && bytes[at] === SPACE) at++;
    const first = bytes[at];
    if (first === MINUS || first === PLUS) at++;
    if (at + 1 < end && bytes[at] === ZERO && bytes[at + 1] >= ZERO && bytes[at + 1] <= NINE) return row;
    if (first === PLUS && end - at > 6 && bytes.subarray(at, end).every((byte) => byte >= ZERO || byte === SPACE)) {
      return row;
    }
  }
  return -1;
}

/** The type that every filled cell of a column of text has. Dates stay text, since a time is written as ISO 8601. */
export function inferType(sample: readonly Batch[], column: number): FieldType {
  try {
    let seen = 0;
    for (const batch of sample) if ((seen |= batch.tryNumbers(column).seen) & (1 << NumberKind.text)) break;
    if (seen & (1 << NumberKind.text)) {
      const isBoolean = (text: string): boolean => /^ *(?:(?:true|false) *)?$/i.test(text);
      return sample.every((batch) => batch.strings(column).every(isBoolean)) ? "bool" : "string";
    }
    // As a number, an amount would lose its currency.
    if (sample[0]?.parts.columns[column].format.units?.length) return "string";
    if (!sample.some((batch) => batch.numbers(column).some(Number.isFinite))) return "string";
    if (sample.some((batch) => firstCode(batch.borrowedCells(column)) >= 0)) return "string";
    if (seen & (1 << NumberKind.decimal)) return "float64";
    for (const batch of sample) batch.typed(column, "int64");
    return "int64";
  } catch (error) {
    // An integer too long for 64 bits is an identifier, and a number that could mean two things is not made one.
    if (error instanceof InputError) return "string";
    throw error;
  }
}
