// The host's side of records crossing to a sandbox and back. A batch is proxied, not sent: the plugin gets only the
// columns that it reads, and hands back those that it leaves alone by naming them.
import { RecordStream } from "../api/record-stream.ts";
import { type Cells, Literal } from "../base/cells.ts";
import { type ColumnFormat, DECIMAL_FORMAT, PLAIN_FORMAT, settledFormat } from "../values/column-format.ts";
import { readTimes } from "../values/from-text.ts";
import { parseNumbers } from "../values/numbers.ts";
import { announce, isNoticeKind } from "../values/reading-log.ts";
import { ARRAY_TYPES, isFixed, type TypedData } from "../values/types.ts";
import { Batch, type Origin } from "../vector/batch.ts";
import { Column } from "../vector/column.ts";
import { MixedFormat } from "../vector/mixed-format.ts";
import { type Field, type Schema } from "../vector/schema.ts";
import { storageOf } from "../vector/storage.ts";
import { closeRemote } from "./bytes-bridge.ts";
import { type Channel, Moved, type Unchecked } from "./channel.ts";
import { checkedLocation, checkedSchema, checkedWriting, ensure, isOwnArray, plainSettings } from "./validate.ts";

/** A column as it is stored, or its text read by the host, which saves sending the text. Or its `Layout`. */
export type View = "layout" | "data" | "numbers" | "times";

/** Even this is sent only if asked for, since a deferred column must be decoded to tell it. */
export interface Layout {
  /** The number under which the column's format is offered. */
  readonly format: number;
  readonly isText: boolean;
}

export interface ProxiedBatch {
  readonly id: number;
  readonly length: number;
  /** The views that were asked for ahead. */
  readonly views: readonly unknown[];
}

type LendNext = (wanted: readonly [View, number][]) => Promise<Moved | undefined>;

const MOST_ROWS = 2 ** 26;
const LONGEST_EXAMPLE = 80;

export class RecordLender {
  readonly #borrowed = new Map<number, Batch>();
  readonly #formats = new WeakMap<ColumnFormat, number>();
  readonly #formatsByTarget = new Map<number, ColumnFormat>();
  readonly #streams = new Map<number, LendNext>();
  #nextId = 0;

  /** The number of the object through which a sandbox looks at proxied batches. */
  readonly target: number;

  constructor(private readonly channel: Channel) {
    this.target = channel.offer({
      view: (id, view, column) => this.#view(this.#batch(id), view, column),
      locate: (id, row) => this.#batch(id).locate(Math.max(0, Math.min(row | 0, this.#batch(id).length - 1))),
    });
  }

  lend(records: RecordStream): unknown {
    const batches = records[Symbol.asyncIterator]();
    let current: number | undefined;
    const next: LendNext = async (wanted) => {
      this.#borrowed.delete(current!);
      const { value: batch } = await batches.next();
      if (!batch) return undefined;
      const proxied = this.proxyBatch(batch, wanted);
      current = proxied.id;
      return new Moved(proxied, proxied.views);
    };
    const target = this.channel.offer({
      next,
      count: () => records.count(),
      close: async () => {
        await records.close();
        batches.return().catch(() => {});
      },
    });
    this.#streams.set(target, next);
    const { writing, delimited } = records.hints;
    return { target, lender: this.target, schema: records.schema, writing: plainSettings(writing), delimited };
  }

  proxyBatch(batch: Batch, wanted: readonly [View, number][] = []): ProxiedBatch {
    const id = this.#nextId++;
    this.#borrowed.set(id, batch);
    return { id, length: batch.length, views: wanted.map(([view, column]) => this.#view(batch, view, column)) };
  }

  takeBack(id: number): void {
    this.#borrowed.delete(id);
  }

  /** The records that a plugin offers. `check` puts the plugin's name to whatever is wrong with them. */
  receive(offered: Unchecked, check: <Result>(read: () => Result) => Result): RecordStream {
    const { channel } = this, { target } = offered, schema = checkedSchema(offered.schema);
    const rebuild = (sent: Unchecked): Batch => check(() => this.#rebuild(schema, sent));
    async function* batches(): AsyncGenerator<Batch> {
      for (let sent; (sent = await channel.call(target, "next")) !== undefined;) yield rebuild(sent);
    }
    // Where the plugin only maps a proxied stream, each batch is sent unasked, which halves the messages.
    async function* mapped(next: LendNext): AsyncGenerator<Batch> {
      for (let wanted: [View, number][] = [], proxied; (proxied = await next(wanted));) {
        const { batch, used, hasFailed } = await channel.call(target, "map", proxied) ?? {};
        if (batch) yield rebuild(batch);
        if (hasFailed) await channel.call(target, "fail");
        wanted = check(() => Array.from(used, ([view, column]: Unchecked) => [view, column]));
      }
    }
    const source = this.#streams.get(offered.maps);
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> => closing ??= closeRemote(channel, target);
    return new RecordStream(schema, source ? mapped(source) : batches(), {
      writing: checkedWriting(offered.writing),
      close,
    });
  }

  #batch(id: number): Batch {
    const batch = this.#borrowed.get(id);
    ensure(batch, "a batch was used after the next one was read; call keep() on a batch to hold on to it");
    return batch;
  }

  #view(batch: Batch, view: View, index: number): unknown {
    const column = batch.parts.columns[Number(index)];
    if (!column) return null;
    if (view !== "layout") return columnView(column, view);
    return { format: this.#offerFormat(column.format), isText: column.storage.cells !== undefined } satisfies Layout;
  }

  #offerFormat(format: ColumnFormat): number {
    if (!this.#formats.has(format)) {
      const target = this.channel.offer({
        describe: () => settledFormat(format),
        announce: (kind, text) => isNoticeKind(kind) && announce(format, kind, String(text).slice(0, LONGEST_EXAMPLE)),
      });
      this.#formats.set(format, target);
      this.#formatsByTarget.set(target, format);
    }
    return this.#formats.get(format)!;
  }

  /** The format of new data, which names those that it has from the host. */
  #formatOf(targets: unknown): ColumnFormat | undefined {
    const mix = new MixedFormat();
    for (const target of Array.isArray(targets) ? targets : []) {
      mix.addFormat(target === "decimal" ? DECIMAL_FORMAT : this.#formatsByTarget.get(target) ?? PLAIN_FORMAT);
    }
    return mix.format;
  }

  #rebuild(schema: Schema, { length, columns: sent, origin }: Unchecked): Batch {
    ensure(Number.isInteger(length) && length >= 0 && length <= MOST_ROWS, "a batch's length is out of range");
    ensure(Array.isArray(sent) && sent.length === schema.length, "a batch must have a column for each field");
    const taken: { id: number; rows?: Int32Array; batch: Batch }[] = [];
    // Columns that share their rows must still share them here, so that a writer can copy them as one run.
    const take = ({ id, rows }: Unchecked): Batch => {
      const known = taken.find((entry) => entry.id === id && entry.rows === rows);
      if (known) return known.batch;
      const whole = this.#batch(id), batch = rows === undefined ? whole : whole.take(checkedRows(rows, whole.length));
      ensure(batch.length === length, "a batch's columns differ in length");
      taken.push({ id, rows, batch });
      return batch;
    };
    const columns = schema.map((field, index) => {
      const given = sent[index];
      const { proxied, data } = typeof given === "number"
        ? { proxied: { ...origin.proxied, column: given }, data: null }
        : given;
      if (!proxied) {
        const checked = Object.assign(checkedData(data, field, length), { format: this.#formatOf(given.formats) });
        return new Column(storageOf(checked, field), field.type);
      }
      const batch = take(proxied);
      ensure(
        Number.isInteger(proxied.column) && batch.schema[proxied.column],
        "a batch names a column that is not there",
      );
      const column = batch.parts.columns[proxied.column];
      return column.type === field.type ? column : batch.reshape([field], [proxied.column]).parts.columns[0];
    });
    const placed = origin?.proxied ? take(origin.proxied).parts : { origin: origin && listedOrigin(origin) };
    const leases = taken.flatMap(({ batch }) => batch.parts.leases ?? []);
    return new Batch(schema, length, { ...placed, columns, leases });
  }
}

function columnView(column: Column, view: View): unknown {
  if (view === "data") return copyOf(column);
  try {
    return view === "times" ? readTimes(column.cells(), column.format) : parseNumbers(column.cells(), column.format);
  } catch {
    // The cell at fault may be one that the plugin leaves out, so it reads this column a cell at a time.
    return null;
  }
}

/** A column in arrays that nothing else uses. */
export function copyOf(column: Column): Cells | TypedData {
  const data = column.owned();
  return "starts" in data ? data : { values: data.values.slice(), nulls: data.nulls?.slice() };
}

function checkedRows(rows: unknown, count: number): Int32Array {
  ensure(isOwnArray(rows, Int32Array), "the rows to take must be an Int32Array");
  for (let i = 0; i < rows.length; i++) {
    ensure(rows[i] >= 0 && rows[i] < count, "a batch takes a row that is not there");
  }
  return rows;
}

export function checkedData(
  { values, bytes, starts, ends, nulls, literals }: Unchecked,
  field: Field,
  length: number,
): Cells | TypedData {
  const problem = `the column "${field.name}" is not ${length} values of type ${field.type}`;
  const holds = (items: unknown, type: { prototype: ArrayBufferView }): boolean =>
    isOwnArray(items, type) && (items as Uint8Array).length === length;
  for (const [marks, most] of [[nulls, 1], [literals, Math.max(...Object.values(Literal))]]) {
    if (marks === undefined) continue;
    ensure(holds(marks, Uint8Array), problem);
    for (let row = 0; row < length; row++) ensure(marks[row] <= most, problem);
  }
  if (values !== undefined) {
    ensure(isFixed(field.type) && holds(values, ARRAY_TYPES[field.type]), problem);
    return { values, nulls };
  }
  ensure(isOwnArray(bytes, Uint8Array) && holds(starts, Int32Array) && holds(ends, Int32Array), problem);
  for (let row = 0; row < length; row++) {
    ensure(starts[row] >= 0 && starts[row] <= ends[row] && ends[row] <= bytes.length, problem);
  }
  return { bytes, starts, ends, nulls, literals };
}

function listedOrigin({ source, lines, records }: Unchecked): Origin {
  return { locate: (row) => checkedLocation({ source, line: lines?.[row], record: records?.[row] })! };
}
