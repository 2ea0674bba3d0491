// A sandbox's side of `lend-records.ts`.
import type { Location } from "../../errors.ts";
import { Batch, type Origin } from "../../record/batch.ts";
import type { Cells } from "../../record/cells.ts";
import { Column } from "../../record/column.ts";
import type { ParsedNumbers } from "../../record/numbers.ts";
import type { Schema } from "../../record/schema.ts";
import type { Spelling } from "../../record/spelling.ts";
import { cellsStorage, gather, type Storage, storageOf, type TypedData } from "../../record/storage.ts";
import { RecordStream } from "../../record/stream.ts";
import { type Channel, type Methods, Moved, type Unchecked } from "../channel.ts";
import { copyOf, type LentBatch, type View } from "../lend-records.ts";
import { plainSettings } from "../validate.ts";

type Wanted = [View, number];

/** A batch as it goes to the host: each column is new `data`, or one that was `lent`. */
interface Described {
  readonly length: number;
  readonly columns: readonly { data?: unknown; lent?: unknown }[];
  readonly origin: unknown;
}

/** A lent stream, or one made from it by `map` alone, which can therefore be made again from any one of its batches. */
class BorrowedStream extends RecordStream {
  constructor(
    plain: RecordStream,
    readonly lent: { target: number; lender: number; schema: Schema },
    readonly remake: (source: RecordStream) => RecordStream = (source) => source,
  ) {
    super(plain.schema, plain, plain.hints);
  }

  override map(schema: Schema, change: (batch: Batch) => Batch): RecordStream {
    return new BorrowedStream(
      super.map(schema, change),
      this.lent,
      (source) => this.remake(source).map(schema, change),
    );
  }
}

export class RecordBorrower {
  /** What the host calls the columns and origins that it lent. */
  readonly #borrowed = new WeakMap<Storage | Origin, { id: number; column?: number }>();
  readonly #spellings = new Map<number, Spelling>();

  constructor(private readonly channel: Channel) {}

  borrow({ target, lender, schema, writing }: Unchecked): RecordStream {
    const { channel } = this, borrowBatch = this.borrowBatch.bind(this);
    async function* batches(): AsyncGenerator<Batch> {
      // What was read of one batch is asked for with the next, which saves a round trip a column.
      for (let ahead: Wanted[] = [], lent; (lent = await channel.call(target, "next", ahead));) {
        const { batch, used, lease } = borrowBatch(lender, schema, lent, ahead);
        yield batch;
        [lease.expired, ahead] = [true, used];
      }
    }
    const count = (): Promise<number> => channel.call(target, "count");
    const hints = { writing, count, close: () => channel.call(target, "close") };
    return new BorrowedStream(new RecordStream(schema, batches(), hints), { target, lender, schema });
  }

  borrowBatch(
    lender: number,
    schema: Schema,
    { id, length, spellings, views }: LentBatch,
    ahead: readonly Wanted[] = [],
  ): { batch: Batch; used: Wanted[]; lease: { expired: boolean } } {
    const arrived = new Map(ahead.map((wanted, index) => [String(wanted), views[index]]));
    const seen = new Map<string, unknown>(), used: Wanted[] = [], lease = { expired: false };
    const look = (...wanted: Wanted): Unchecked => {
      const key = String(wanted);
      if (!seen.has(key)) {
        seen.set(key, arrived.has(key) ? arrived.get(key) : this.channel.callNow(lender, "view", id, ...wanted));
        used.push(wanted);
      }
      return seen.get(key);
    };
    const columns = schema.map((field, column) => {
      const storage: Storage = spellings[column] < 0
        ? { typed: (rows) => storageOf(look("data", column), field).typed!(rows) }
        : this.#textStorage((view) => look(view, column), spellings[column]);
      this.#borrowed.set(storage, { id, column });
      return new Column(storage, field.type);
    });
    const locate = (row: number): Location => this.channel.callNow(lender, "locate", id, row);
    // The host does not hold on to the lines of a batch that the plugin keeps.
    const origin: Origin = { locate, keep: () => sourceOnly(locate(0).source) };
    this.#borrowed.set(origin, { id });
    return { batch: new Batch(schema, length, { columns, origin, leases: [lease] }), used, lease };
  }

  /** Offers the host the records that the plugin gives. */
  offer(records: RecordStream): unknown {
    const batches = records[Symbol.asyncIterator]();
    const borrowed = records instanceof BorrowedStream ? records : undefined;
    const target = this.channel.offer({
      ...borrowed && this.#mapping(borrowed),
      next: async () => {
        const { value } = await batches.next();
        if (!value) return undefined;
        const batch = this.#describe(value, records.schema);
        return new Moved(batch, batch.columns.map(({ data }) => data));
      },
      close: async () => {
        await records.close();
        await batches.return();
      },
    });
    return {
      target,
      maps: borrowed?.lent.target,
      schema: records.schema,
      writing: plainSettings(records.hints.writing),
    };
  }

  #mapping({ lent: { lender, schema }, remake, schema: mappedSchema }: BorrowedStream): Methods {
    let ahead: Wanted[] = [], failure: { error: unknown } | undefined;
    return {
      map: async (lent: LentBatch) => {
        const { batch: given, used, lease } = this.borrowBatch(lender, schema, lent, ahead);
        let batch: Described | undefined;
        try {
          for await (const made of remake(new RecordStream(schema, [given]))) {
            batch = this.#describe(made, mappedSchema);
          }
        } catch (error) {
          // Held back until the records before it are out.
          failure = { error };
        }
        [lease.expired, ahead] = [true, used];
        return new Moved({ batch, used, hasFailed: Boolean(failure) }, batch?.columns.map(({ data }) => data) ?? []);
      },
      fail(): never {
        throw failure?.error;
      },
    };
  }

  #textStorage(look: (view: View) => Unchecked, spelling: number): Storage {
    return {
      cells: (rows) => cellsStorage(look("data") as Cells).cells!(rows),
      spelling: this.#spelling(spelling),
      numbers(rows): ParsedNumbers | undefined {
        const all = look("numbers") as ParsedNumbers | null;
        if (!all || !rows) return all ?? undefined;
        const kinds = gather(all.kinds, rows);
        return { values: gather(all.values, rows), kinds, seen: kinds.reduce((seen, kind) => seen | 1 << kind, 0) };
      },
      times(rows): TypedData | undefined {
        const all = look("times") as TypedData | null;
        return all ? storageOf(all, { name: "", type: "time" }).typed!(rows) : undefined;
      },
    };
  }

  #spelling(target: number): Spelling {
    const { channel } = this;
    let decimal: Spelling["decimal"] | undefined;
    const spelling = this.#spellings.get(target) ?? {
      get decimal(): Spelling["decimal"] {
        return decimal ??= channel.callNow(target, "decimal");
      },
      plainNumber: (text) => channel.callNow(target, "plainNumber", text),
      readTime: (text) => channel.callNow(target, "readTime", text),
    };
    this.#spellings.set(target, spelling);
    return spelling;
  }

  #describe(given: unknown, schema: Schema): Described {
    const batch = checkedBatch(given, schema);
    const { columns: held, origin: heldOrigin, originRows } = batch.parts;
    const columns = held.map((column) => {
      const lent = this.#borrowed.get(column.storage);
      return lent ? { lent: { ...lent, rows: column.rows } } : { data: copyOf(column) };
    });
    const lent = heldOrigin && this.#borrowed.get(heldOrigin);
    const origin = lent ? { lent: { ...lent, rows: originRows } } : heldOrigin && listOrigin(batch);
    return { length: batch.length, columns, origin };
  }
}

function checkedBatch(batch: unknown, schema: Schema): Batch {
  if (!(batch instanceof Batch)) throw new TypeError("A record stream gave something that is not a Batch");
  const fits = batch.schema === schema || (batch.schema.length === schema.length &&
    batch.schema.every(({ name, type }, column) => name === schema[column].name && type === schema[column].type));
  if (!fits) throw new TypeError("A batch's fields differ from those of its stream");
  return batch;
}

function sourceOnly(source?: string): Origin {
  return { locate: () => ({ source }) };
}

/** The host cannot stop to ask where a record came from, so it is told of all. */
function listOrigin(batch: Batch): unknown {
  const lines = new Float64Array(batch.length), records = new Float64Array(batch.length);
  for (let row = 0; row < batch.length; row++) {
    ({ line: lines[row] = NaN, record: records[row] = NaN } = batch.locate(row));
  }
  return { source: batch.locate(0).source, lines, records };
}
