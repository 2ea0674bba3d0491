// A sandbox's side of `proxy-records.ts`.
import { RecordStream } from "../../api/record-stream.ts";
import { type ColumnFormat, lazyFormat } from "../../values/column-format.ts";
import { bindings, ReadingLog } from "../../values/reading-log.ts";
import { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Channel, type Methods, Moved, type Unchecked } from "../channel.ts";
import { copyOf, type ProxiedBatch } from "../proxy-records.ts";
import { plainSettings } from "../validate.ts";
import { ProxiedColumn, ProxiedOrigin, type Wanted } from "./proxied-columns.ts";

/** A batch as it goes to the host. A column is new `data`, one that was `proxied`, or by number one of its origin's. */
interface Described {
  readonly length: number;
  readonly columns: readonly (number | { data?: unknown; formats?: unknown; proxied?: unknown })[];
  readonly origin: unknown;
}

function newData(batch?: Described): unknown[] {
  return batch?.columns.flatMap((column) => typeof column === "number" ? [] : [column.data]) ?? [];
}

/** A proxied stream, or one made from it by `map` alone, which can therefore be made again from any one of its batches. */
class BorrowedStream extends RecordStream {
  constructor(
    plain: RecordStream,
    readonly proxied: { target: number; lender: number; schema: Schema },
    readonly remake: (source: RecordStream) => RecordStream = (source) => source,
  ) {
    super(plain.schema, plain, plain.hints);
  }

  override map(schema: Schema, change: (batch: Batch) => Batch): this {
    return new BorrowedStream(
      super.map(schema, change),
      this.proxied,
      (source) => this.remake(source).map(schema, change),
    ) as this;
  }
}

export class RecordBorrower {
  readonly #formats = new Map<number, ColumnFormat>();

  constructor(private readonly channel: Channel) {}

  borrow({ target, lender, schema, writing, delimited }: Unchecked): RecordStream {
    const { channel } = this, borrowBatch = this.borrowBatch.bind(this);
    async function* batches(): AsyncGenerator<Batch> {
      // What was read of one batch is asked for with the next, which saves a round trip a column.
      for (let ahead: Wanted[] = [], proxied; (proxied = await channel.call(target, "next", ahead));) {
        const { batch, used, lease } = borrowBatch(lender, schema, proxied, ahead);
        yield batch;
        [lease.expired, ahead] = [true, used];
      }
    }
    const count = (): Promise<number> => channel.call(target, "count");
    const hints = { writing, delimited, count, close: () => channel.call(target, "close") };
    return new BorrowedStream(new RecordStream(schema, batches(), hints), { target, lender, schema });
  }

  borrowBatch(
    lender: number,
    schema: Schema,
    { id, length, views }: ProxiedBatch,
    ahead: readonly Wanted[] = [],
  ): { batch: Batch; used: Wanted[]; lease: { expired: boolean } } {
    const origin = new ProxiedOrigin(this.channel, lender, id, ahead, views), lease = { expired: false };
    const formatAt = this.#format.bind(this);
    const columns = schema.map((field, column) =>
      new Column(new ProxiedColumn(origin, column, field, formatAt), field.type)
    );
    return { batch: new Batch(schema, length, { columns, origin, leases: [lease] }), used: origin.used, lease };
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
        return new Moved(batch, newData(batch));
      },
      close: async () => {
        await records.close();
        await batches.return();
      },
    });
    return {
      target,
      maps: borrowed?.proxied.target,
      schema: records.schema,
      writing: plainSettings(records.hints.writing),
    };
  }

  #mapping({ proxied: { lender, schema }, remake, schema: mappedSchema }: BorrowedStream): Methods {
    let ahead: Wanted[] = [], failure: { error: unknown } | undefined;
    return {
      map: async (proxied: ProxiedBatch) => {
        const { batch: given, used, lease } = this.borrowBatch(lender, schema, proxied, ahead);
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
        return new Moved({ batch, used, hasFailed: Boolean(failure) }, newData(batch));
      },
      fail(): never {
        throw failure?.error;
      },
    };
  }

  #format(target: number): ColumnFormat {
    const { channel } = this, known = this.#formats.get(target);
    if (known) return known;
    const format = lazyFormat(() => channel.callNow(target, "describe")),
      log = new ReadingLog(),
      told = new Set<string>();
    log.note = ({ kind, text }): void => {
      if (!told.has(kind)) channel.callNow(target, "announce", kind, text);
      told.add(kind);
    };
    bindings.set(format, { place: { source: "", column: "", position: target, isEndless: true }, log: () => log });
    this.#formats.set(target, format);
    return format;
  }

  #describe(given: unknown, schema: Schema): Described {
    const batch = checkedBatch(given, schema);
    const { columns: held, origin, originRows } = batch.parts;
    const columns = held.map((column) => {
      const { storage, rows } = column;
      if (!(storage instanceof ProxiedColumn)) {
        const members = bindings.has(column.format) ? [column.format] : column.format.members ?? [column.format];
        const formats = members.map((format) =>
          bindings.get(format)?.place.position ?? (format.isDecimal && "decimal")
        );
        return { data: copyOf(column), formats };
      }
      if (storage.origin === origin && rows === originRows) return storage.column;
      return { proxied: { id: storage.origin.id, column: storage.column, rows } };
    });
    const placed = origin instanceof ProxiedOrigin
      ? { proxied: { id: origin.id, rows: originRows } }
      : origin && listOrigin(batch);
    return { length: batch.length, columns, origin: placed };
  }
}

function checkedBatch(batch: unknown, schema: Schema): Batch {
  if (!(batch instanceof Batch)) throw new TypeError("A record stream gave something that is not a Batch");
  const fits = batch.schema === schema || (batch.schema.length === schema.length &&
    batch.schema.every(({ name, type }, column) => name === schema[column].name && type === schema[column].type));
  if (!fits) throw new TypeError("A batch's fields differ from those of its stream");
  return batch;
}

/** The host cannot stop to ask where a record came from, so it is told of all. */
function listOrigin(batch: Batch): unknown {
  const lines = new Float64Array(batch.length), records = new Float64Array(batch.length);
  for (let row = 0; row < batch.length; row++) {
    ({ line: lines[row] = NaN, record: records[row] = NaN } = batch.locate(row));
  }
  return { source: batch.locate(0).source, lines, records };
}
