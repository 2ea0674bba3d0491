import { InputError, quoted } from "../../base/errors.ts";
import type { Batch } from "../../vector/batch.ts";
import { type Assemble, assembler } from "./assemble.ts";
import { chunksOf, type CsvChunk, type CsvInput, type CsvRecordOptions } from "./options.ts";
import { readFloats, type Records, RecordScanner } from "./records.ts";

interface ValueTypes {
  string: string;
  number: number;
  /** A whole number that a float holds exactly. */
  integer: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
}

export type MapperField = {
  [Type in keyof ValueTypes]: {
    readonly type: Type;
    /** A name, or a number from 0. By default, the key that the field is under. */
    readonly column?: string | number;
    /** Null where the cell is empty or the column absent. Otherwise either is an error. */
    readonly optional?: boolean;
    /** Called, in the order of the records, for each value that is not null. */
    readonly convert?: (value: ValueTypes[Type], context: never) => unknown;
  };
}[keyof ValueTypes];

export type Shape = Readonly<Record<string, keyof ValueTypes | MapperField>>;

type Present<Field> = Field extends { convert(...values: never): infer Result } ? Result
  : ValueTypes[(Field extends { type: infer Type } ? Type : Field) & keyof ValueTypes];

/** The objects that a shape describes. */
export type Mapped<Fields> = {
  -readonly [Key in keyof Fields]: Present<Fields[Key]> | (Fields[Key] extends { optional: true } ? null : never);
};

/** What all the converters of a shape need their context to be. */
type ContextOf<Fields> = {
  [Key in keyof Fields]: (
    context: Fields[Key] extends { convert: (value: never, context: infer Context) => unknown } ? Context : unknown,
  ) => void;
}[keyof Fields] extends (context: infer All) => void ? All : never;

type MapperArguments<Context> = unknown extends Context ? [options?: CsvRecordOptions & { context?: unknown }]
  : [options: CsvRecordOptions & { context: Context }];

export interface Mapper<Item, Context = unknown> {
  parse(input: CsvInput, ...options: MapperArguments<Context>): Item[];
  /** The objects as their chunks arrive, in bounded memory. */
  stream(chunks: AsyncIterable<CsvChunk> | CsvInput, ...options: MapperArguments<Context>): AsyncGenerator<Item, void>;
}

type Options = CsvRecordOptions & { context?: unknown };
const TYPES = ["string", "number", "integer", "bigint", "boolean", "date"];

/** Makes a reader of records as objects of a declared shape. Columns that the shape does not name are never decoded. */
export function createMapper<const Fields extends Shape>(shape: Fields): Mapper<Mapped<Fields>, ContextOf<Fields>> {
  const keys = Object.keys(shape), assemble = assembler(keys);
  const fields = Object.entries<Shape[string]>(shape).map(([key, given]) => {
    const field = { column: key, ...typeof given === "string" ? { type: given } : given } as MapperField;
    if (!TYPES.includes(field.type)) throw new TypeError(`Field "${key}" has the unknown type "${field.type}"`);
    return field;
  });
  return {
    parse(input: CsvInput, options: Options = {}): unknown[] {
      const reading = new Reading(fields, assemble, options);
      for (const chunk of chunksOf(input)) for (const _ of reading.feed(chunk));
      for (const _ of reading.feed());
      return reading.items;
    },
    async *stream(chunks: AsyncIterable<CsvChunk> | CsvInput, options: Options = {}): AsyncGenerator<unknown, void> {
      const reading = new Reading(fields, assemble, options);
      for await (const chunk of chunksOf(chunks as CsvInput)) {
        for (const _ of reading.feed(chunk)) yield* reading.items.splice(0);
      }
      for (const _ of reading.feed()) yield* reading.items.splice(0);
    },
  } as Mapper<Mapped<Fields>, ContextOf<Fields>>;
}

/** One input on its way through a mapper. */
class Reading {
  readonly items: unknown[] = [];
  readonly #scanner: RecordScanner;
  readonly #rooms: NumberRoom[];
  #columns?: number[];

  constructor(
    private readonly fields: readonly MapperField[],
    private readonly assemble: Assemble,
    private readonly options: Options,
  ) {
    this.#scanner = new RecordScanner(options);
    this.#rooms = fields.map(() => new NumberRoom());
  }

  /** Pauses each time that it has added to `items`. */
  *feed(chunk?: CsvChunk): Generator<void, void> {
    for (const records of this.#scanner.feed(chunk)) {
      const columns = this.#findColumns();
      const values = this.fields.map((field, index) => readField(records, columns[index], field, this.#rooms[index]));
      this.assemble(this.#converted(records.batch, values), records.batch.length, this.items);
      yield;
    }
    if (this.#scanner.schema.length > 0) this.#findColumns();
  }

  #findColumns(): number[] {
    return this.#columns ??= this.fields.map(({ column, optional = false }) => this.#scanner.find(column!, optional));
  }

  #converted(batch: Batch, values: ArrayLike<unknown>[]): ArrayLike<unknown>[] {
    const converting = this.fields.flatMap(({ convert }, index) => convert ? [index] : []);
    const results = values.map((column, index) =>
      this.fields[index].convert ? Array.from(column) : column
    ) as unknown[][];
    for (let row = 0; converting.length > 0 && row < batch.length; row++) {
      for (const index of converting) {
        const value = results[index][row];
        try {
          if (value !== null) {
            results[index][row] = this.fields[index].convert!(value as never, this.options.context as never);
          }
        } catch (cause) {
          const message = `Cannot convert ${quoted(String(value))}: ${cause instanceof Error ? cause.message : cause}`;
          throw Object.assign(new InputError(message, { at: batch.locate(row, this.#columns![index]) }), { cause });
        }
      }
    }
    return results;
  }
}

function readField(
  records: Records,
  column: number,
  { type, optional }: MapperField,
  room: NumberRoom,
): ArrayLike<unknown> {
  const { batch } = records;
  if (column < 0) return new Array(batch.length).fill(null);
  const { values, nulls } = readValues(records, column, type, room);
  if (!nulls) return values;
  if (!optional) {
    throw batch.error(
      "This cell is empty, and its field is required",
      nulls.indexOf(1),
      column,
      "Declare it `optional`",
    );
  }
  const withNulls = new Array<unknown>(batch.length);
  for (let row = 0; row < withNulls.length; row++) withNulls[row] = nulls[row] ? null : values[row];
  return withNulls;
}

function readValues(
  { batch, strings }: Records,
  column: number,
  type: keyof ValueTypes,
  room: NumberRoom,
): { values: ArrayLike<unknown>; nulls?: Uint8Array } {
  if (type === "string") {
    const values = strings(column);
    return { values, nulls: values.includes("") ? batch.nulls(column) : undefined };
  }
  if (type === "bigint") return batch.typed(column, "int64");
  if (type === "boolean" || type === "date") {
    const { values, nulls } = batch.typed(column, type === "date" ? "time" : "bool");
    return { values: Array.from<unknown, unknown>(values, type === "date" ? toDate : Boolean), nulls };
  }
  const values = room.floats(batch.length), nulls = readFloats(batch, column, values);
  for (let row = 0; type === "integer" && row < values.length; row++) {
    if (Number.isSafeInteger(values[row]) || nulls?.[row]) continue;
    const message = `Expected a whole number of at most 53 bits, found ${quoted(strings(column)[row])}`;
    throw batch.error(message, row, column, 'Declare it a "number" or a "bigint"');
  }
  return { values: room.narrowed(values, nulls), nulls };
}

/** Arrays for one field's numbers, used again for each batch. */
class NumberRoom {
  #floats = new Float64Array(0);
  #integers = new Int32Array(0);

  floats(count: number): Float64Array {
    if (count > this.#floats.length) {
      [this.#floats, this.#integers] = [new Float64Array(2 * count), new Int32Array(2 * count)];
    }
    return this.#floats.subarray(0, count);
  }

  /** An object holds a number from an Int32Array in place, where one from a Float64Array is allocated. */
  narrowed(floats: Float64Array, nulls: Uint8Array | undefined): Int32Array | Float64Array {
    const integers = this.#integers.subarray(0, floats.length);
    for (let row = 0; row < floats.length; row++) {
      integers[row] = floats[row];
      if (!Object.is(integers[row], floats[row]) && !nulls?.[row]) return floats;
    }
    return integers;
  }
}

function toDate(microseconds: unknown): Date {
  return new Date(Math.floor(Number(microseconds) / 1000));
}
