import { type Batch, type Cells, createRecordStore, type RecordStore, type Schema, UsageError } from "tk";
import { createRecordPacking } from "tk/internal";
import { asText, printRecords } from "../conventions/print.ts";
import type { Records } from "../conventions/records.ts";

/** How a tool holds records so that each comes back as the very bytes it was, whatever its width. */
export interface Holding {
  /** Of the records as they are held. */
  readonly schema: Schema;
  /** Of the records as they come back. */
  readonly restored: Schema;
  hold(batch: Batch): Batch;
  /** Columns after those of `schema` are dropped. */
  restore(held: Batch): Batch;
}

const WHOLE: Schema = [{ name: "", type: "bytes" }];
const LEAST_SWEPT_ROWS = 64;

export async function holdingOf(records: Records): Promise<Holding> {
  const { schema } = records.stream;
  if (records.isTable) {
    return {
      schema,
      restored: schema,
      hold: (batch) => batch,
      restore: (held) => held.reshape(schema, [...schema.keys()]),
    };
  }
  const form = records.isBinary ? await createRecordPacking(schema) : records.lines;
  return {
    schema: WHOLE,
    restored: schema,
    hold: (batch) => batch.reshape(WHOLE, [form.join(batch)]),
    restore: (held) => form.split(held, held.borrowedCells(0), schema),
  };
}

/** Holds the records of `other` so that they come back in the layout of `records`, to be put beside them. */
export function holdingBeside(records: Records, other: Records): Promise<Holding> | Holding {
  if (records.isBinary && other.isBinary) return holdingOf(other);
  if (records.isBinary) {
    throw new UsageError("Text cannot be joined to binary records", { hint: "Add ;binary=FORMAT to the other source" });
  }
  const { lines } = records, restored = asText(other.stream.schema);
  const linesOf = (batch: Batch): Cells =>
    other.isBinary
      ? lines.join(printRecords(batch, { float32: 6, float64: 16 }))
      : redelimited(other.lines.join(batch), other.lines.delimiter, lines.delimiter);
  return {
    schema: WHOLE,
    restored,
    hold: (batch) => batch.reshape(WHOLE, [linesOf(batch)]),
    restore: (held) => lines.split(held, held.borrowedCells(0), restored),
  };
}

function redelimited(cells: Cells, from: string, to: string): Cells {
  if (from === to || cells.starts.length === 0) return cells;
  const bytes = cells.bytes.slice(0, cells.ends.reduce((last, end) => Math.max(last, end)));
  const old = from.charCodeAt(0), replacement = to.charCodeAt(0);
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === old) bytes[at] = replacement;
  return { ...cells, bytes };
}

/** Records that are held for later, numbered from 0. */
export class Held {
  private constructor(private readonly holding: Holding, private readonly store: RecordStore) {}

  static async create(holding: Holding): Promise<Held> {
    return new Held(holding, await createRecordStore(holding.schema));
  }

  get length(): number {
    return this.store.length;
  }

  add(batch: Batch): void {
    if (batch.length > 0) this.store.add(this.holding.hold(batch));
  }

  /** The records at `rows`, or all, each batch with where in `rows` it starts. */
  *batches(rows: Int32Array = new Int32Array(this.length).map((_, row) => row)): Generator<[Batch, number], void> {
    let done = 0;
    for (const batch of this.store.batches(rows)) {
      yield [this.holding.restore(batch), done];
      done += batch.length;
    }
  }

  /** Drops all but the records at `rows`, which ascend, and numbers those anew. */
  retain(rows: Int32Array = new Int32Array(0)): void {
    this.store.retain(rows);
  }

  /** Drops the records that no entry points to, once they are many, and gives the entries their new rows. */
  sweep(entries: readonly { row: number }[]): void {
    if (this.length < 2 * entries.length + LEAST_SWEPT_ROWS) return;
    const inOrder = entries.toSorted((a, b) => a.row - b.row);
    this.retain(Int32Array.from(inOrder, ({ row }) => row));
    inOrder.forEach((entry, row) => entry.row = row);
  }
}
