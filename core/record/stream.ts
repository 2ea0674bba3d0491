import { InputError } from "../errors.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import { Batch } from "./batch.ts";
import type { Divider, Division, Parts, PartWork } from "./division.ts";
import type { Row, Schema, Value } from "./schema.ts";

export interface StreamHints {
  /** How the records are written where the user says nothing, such as with no header if they came with none. */
  readonly writing?: WriteOptions;
  /** For delimited text: how it is being read, whether that was given or detected. */
  readonly delimited?: Required<
    Pick<ReadOptions, "delimiter" | "encoding" | "quote" | "escape" | "comment" | "skipLines">
  >;
  /** @internal Its numbers and booleans are spelled as in JSON. */
  readonly isJson?: boolean;
  /** @internal */
  readonly division?: Division;
  /** @internal */
  readonly divider?: Divider;
  /** Counts the records faster than reading them would. */
  count?(): Promise<number>;
  /** Frees the source, whether or not it was read. */
  close?(): void | Promise<void>;
}

type AnyRow = Partial<Row> | readonly Value[];
const ROWS_PER_BATCH = 1024;
const COUNTED_PART_BYTES = 8 * 1024 * 1024;

/** A schema, and batches that are read one at a time, once. Leaving the loop early ends the source. */
export class RecordStream implements AsyncIterable<Batch> {
  constructor(
    readonly schema: Schema,
    private readonly batches: AsyncIterable<Batch> | Iterable<Batch>,
    readonly hints: StreamHints = {},
  ) {}

  /** Records from rows: an array, a generator or a Web Stream. Rows that have arrived are never held back. */
  static fromRows(schema: Schema, rows: Iterable<AnyRow> | AsyncIterable<AnyRow>, hints?: StreamHints): RecordStream {
    async function* batches(): AsyncGenerator<Batch> {
      for await (const group of Symbol.asyncIterator in rows ? groupArrived(rows) : groupAll(rows)) {
        yield Batch.fromRows(schema, group);
      }
    }
    return new RecordStream(schema, batches(), hints);
  }

  /** Batches with at least one record. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Batch, void> {
    try {
      for await (const batch of this.batches) if (batch.length > 0) yield batch;
    } finally {
      await this.close();
    }
  }

  /** A stream made from this one: it is written the same way, and closing it closes this one. */
  derive(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, writing?: WriteOptions): RecordStream {
    const { division, divider } = batches === this ? this.hints : {};
    const hints = { writing: { ...this.hints.writing, ...writing }, division, divider, close: () => this.close() };
    return new RecordStream(schema, batches, hints);
  }

  /**
   * Changes each batch. `change` must keep no state: when it refuses a row, it is called again with the rows before
   * that one, so that they still come out. For work with state, pass a generator to `derive`.
   */
  map(schema: Schema, change: (batch: Batch) => Batch): RecordStream {
    async function* changed(stream: RecordStream): AsyncGenerator<Batch> {
      for await (const batch of stream) {
        const { result, failure } = changeUpToFailure(batch, change);
        if (result) yield result;
        if (failure) throw failure;
      }
    }
    const { division: whole, divider } = this.hints;
    const division: Division | undefined = whole && {
      ...whole,
      read(source, start, onTrial) {
        const part = whole.read(source, start, onTrial);
        return { ...part, records: part.records.map(schema, change) };
      },
    };
    return new RecordStream(schema, changed(this), { ...this.derive(schema, []).hints, division, divider });
  }

  /** The first record, if there is one, and a stream to use from now on that still has it. */
  async peek(): Promise<{ first?: Batch; records: RecordStream }> {
    const rest = this[Symbol.asyncIterator](), next = await rest.next();
    async function* all(): AsyncGenerator<Batch, void> {
      if (!next.done) yield next.value;
      yield* rest;
    }
    const records = new RecordStream(this.schema, all(), { ...this.hints, count: undefined });
    return { first: next.done ? undefined : next.value.slice(0, 1), records };
  }

  /**
   * Has several threads do `work` on parts of a large file, in a command declared `parallel`. There may be no parts at
   * all, and there is always a rest. `work` must have no effect but its result.
   */
  inParts<Result>(work: PartWork<Result>, partBytes?: number): Parts<Result> {
    const { division, divider } = this.hints;
    return division && divider?.inParts(division, work, partBytes) ||
      { async *[Symbol.asyncIterator]() {}, rest: () => this };
  }

  async count(): Promise<number> {
    let count = 0;
    const parts = this.inParts((part) => part.count(), COUNTED_PART_BYTES);
    for await (const partCount of parts) count += partCount;
    const rest = parts.rest();
    if (rest.hints.count) return count + await rest.hints.count();
    for await (const batch of rest) count += batch.length;
    return count;
  }

  async *rows(): AsyncGenerator<Row, void> {
    for await (const batch of this) yield* batch.rows();
  }

  toWebStream(): ReadableStream<Row> {
    const batches = this[Symbol.asyncIterator]();
    return new ReadableStream({
      async pull(controller): Promise<void> {
        const next = await batches.next();
        if (next.done) controller.close();
        else for (const row of next.value.rows()) controller.enqueue(row);
      },
      cancel: async () => {
        await this.close();
        await batches.return();
      },
    }, { highWaterMark: 0 });
  }

  async close(): Promise<void> {
    await this.hints.close?.();
  }
}

/** Finds the first row that `change` refuses, whichever column it looks at first, and changes the rows before that. */
export function changeUpToFailure<Result>(
  batch: Batch,
  change: (batch: Batch) => Result,
): { result?: Result; failure?: InputError } {
  let failure: InputError | undefined;
  for (let good = batch; good.length > 0;) {
    try {
      return { result: change(good), failure };
    } catch (error) {
      if (!(error instanceof InputError) || !(error.details.row! < good.length)) throw error;
      failure = error;
      good = good.slice(0, error.details.row);
      // The row means nothing to the stages after this one.
      delete error.details.row;
    }
  }
  return { failure };
}

function* groupAll(rows: Iterable<AnyRow>): Generator<AnyRow[]> {
  let group: AnyRow[] = [];
  try {
    for (const row of rows) {
      if (group.push(row) < ROWS_PER_BATCH) continue;
      yield group;
      group = [];
    }
  } catch (error) {
    yield group;
    throw error;
  }
  yield group;
}

/** Groups the rows that arrive before the event loop next turns. */
async function* groupArrived(rows: AsyncIterable<AnyRow>): AsyncGenerator<AnyRow[]> {
  const iterator = rows[Symbol.asyncIterator]();
  let next: Promise<IteratorResult<AnyRow>> | undefined;
  let group: AnyRow[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let turn: Promise<undefined> | undefined;
  try {
    while (true) {
      next ??= iterator.next();
      const result = await (turn ? Promise.race([next, turn]) : next);
      if (result?.done) break;
      if (result) {
        next = undefined;
        turn ??= new Promise((resolve) => timer = setTimeout(() => resolve(undefined), 0));
        if (group.push(result.value) < ROWS_PER_BATCH) continue;
      }
      clearTimeout(timer);
      yield group;
      [group, turn] = [[], undefined];
    }
    yield group;
  } catch (error) {
    yield group;
    throw error;
  } finally {
    clearTimeout(timer);
    // Not awaited: a source that is waiting for its next row answers only when that row comes.
    next?.catch(() => {});
    iterator.return?.().catch(() => {});
  }
}
