import { grown } from "../../base/cells.ts";
import { formatValue } from "../../values/to-text.ts";
import { ARRAY_TYPES, type FixedType, type Values } from "../../values/types.ts";
import { normalizedNames } from "../../vector/schema.ts";
import { CsvBuilder, type CsvValue, type CsvWriteOptions } from "./builder.ts";
import { chunksOf, type CsvChunk, type CsvInput, type CsvRecordOptions } from "./options.ts";
import { readFloats, type Records, RecordScanner } from "./records.ts";

export type ColumnType = FixedType | "string";

export interface ColumnSpec {
  readonly type: ColumnType;
  /** A name, or a number from 0. By default, the key that the spec is under. */
  readonly column?: string | number;
  /** What an empty cell is read as. By default "" for strings and NaN for floats; for other types, an error. */
  readonly empty?: string | number | bigint;
}

export type ColumnSpecs = Readonly<Record<string, ColumnType | ColumnSpec>>;

type ArrayOf<Spec> = Spec extends { type: infer Type } ? ArrayOf<Type>
  : Spec extends FixedType ? InstanceType<(typeof ARRAY_TYPES)[Spec]>
  : string[];

export type Columns<Specs> = Specs extends ColumnType ? Record<string, ArrayOf<Specs>>
  : { -readonly [Key in keyof Specs]: ArrayOf<Specs[Key]> };

const SAMPLE_BYTES = 64 * 1024;
/** An array that is given a greater length becomes a dictionary. */
const MOST_EXPECTED_ROWS = 2 ** 25;

class ColumnReader {
  #values: Values | string[];
  #length = 0;

  constructor(readonly key: string, private readonly spec: ColumnSpec, private readonly column: number) {
    const { type, empty } = spec;
    if (type !== "string" && !Object.hasOwn(ARRAY_TYPES, type)) throw new TypeError(`Unknown column type "${type}"`);
    this.#values = type === "string" ? [] : new ARRAY_TYPES[type](1);
    if (empty === undefined || Array.isArray(this.#values)) return;
    const values = this.#values, wide = typeof values[0] === "bigint";
    values[0] = (wide ? BigInt(empty) : Number(empty)) as never;
    if (!type.startsWith("float") && String(values[0]) !== String(empty)) {
      throw new RangeError(`${empty} is no ${type}`);
    }
    this.spec = { type, empty: values[0] };
  }

  /** `expectedRows` saves growing the array many times. */
  add({ batch, strings }: Records, expectedRows: number): void {
    const { type, empty } = this.spec, from = this.#length;
    this.#length += batch.length;
    if (Array.isArray(this.#values)) {
      const all = this.#values, texts = strings(this.column), none = empty as string ?? "";
      if (this.#length > all.length) all.length = Math.max(this.#length, expectedRows);
      for (let row = 0; row < texts.length; row++) all[from + row] = none ? texts[row] || none : texts[row];
      return;
    }
    if (this.#length > this.#values.length) {
      this.#values = grown(this.#values as Uint8Array, Math.max(this.#length, expectedRows));
    }
    const all = this.#values as Float64Array, into = all.subarray(from, this.#length);
    const typed = type === "float64" ? undefined : batch.typed(this.column, type as FixedType);
    const nulls = typed ? typed.nulls : readFloats(batch, this.column, into);
    if (typed) into.set(typed.values as Float64Array);
    if (nulls && empty === undefined && !type.startsWith("float")) {
      const hint = "Say what an empty cell is with `empty`, or read the column as floats";
      throw batch.error(`Expected a value of type ${type}, found an empty cell`, nulls.indexOf(1), this.column, hint);
    }
    for (let row = 0; nulls && row < nulls.length; row++) if (nulls[row]) all[from + row] = empty as number ?? NaN;
  }

  finish(): Values | string[] {
    if (!Array.isArray(this.#values)) return this.#values.subarray(0, this.#length);
    this.#values.length = this.#length;
    return this.#values;
  }
}

/** Reads columns into typed arrays: those that `specs` name, or with one type all, under their normalised names. */
export function parseColumns<const Specs extends ColumnSpecs | ColumnType>(
  input: CsvInput,
  specs: Specs,
  options: CsvRecordOptions = {},
): Columns<Specs> {
  const scanner = new RecordScanner(options);
  const inputLength = chunksOf(input) === input ? 0 : (input as CsvChunk).length;
  let readers: ColumnReader[] | undefined, rowCount = 0, byteCount = 0;
  function read(chunk?: CsvChunk): void {
    for (const records of scanner.feed(chunk)) {
      rowCount += records.batch.length;
      byteCount += records.byteLength ?? 0;
      const expectedRows = byteCount < SAMPLE_BYTES ? 0 : Math.ceil(1.05 * rowCount * inputLength / byteCount);
      for (const reader of readers ??= readersOf(scanner, specs)) {
        reader.add(records, Math.min(expectedRows, MOST_EXPECTED_ROWS));
      }
    }
  }
  for (const chunk of chunksOf(input)) read(chunk);
  read();
  readers ??= readersOf(scanner, specs);
  return Object.fromEntries(readers.map((reader) => [reader.key, reader.finish()])) as Columns<Specs>;
}

function readersOf(scanner: RecordScanner, specs: ColumnSpecs | ColumnType): ColumnReader[] {
  if (typeof specs === "string") {
    const keys = normalizedNames(scanner.schema.map(({ name }) => name));
    return keys.map((key, column) => new ColumnReader(key, { type: specs }, column));
  }
  return Object.entries(specs).map(([key, given]) => {
    const spec = typeof given === "string" ? { type: given } : given;
    return new ColumnReader(key, spec, scanner.find(spec.column ?? key, scanner.schema.length === 0));
  });
}

/** Writes columns of one length as CSV, under their keys unless `header` is false. NaN is an empty cell. */
export function stringifyColumns(
  columns: Readonly<Record<string, ArrayLike<CsvValue>>>,
  options: CsvWriteOptions & { header?: boolean } = {},
): string {
  const names = Object.keys(columns), arrays = Object.values(columns), rowCount = arrays[0]?.length ?? 0;
  if (names.length === 0) return "";
  const odd = arrays.findIndex(({ length }) => length !== rowCount);
  if (odd >= 0) {
    throw new RangeError(`Column "${names[odd]}" has ${arrays[odd].length} values, and the first ${rowCount}`);
  }
  const builder = new CsvBuilder(options.header ?? true ? names : names.length, options);
  for (let row = 0; row < rowCount; row++) {
    for (const array of arrays) {
      const value = array[row];
      if (Number.isNaN(value)) builder.push();
      else builder.push(array instanceof Float32Array ? formatValue(array[row], "float32") : value);
    }
  }
  return builder.finish();
}
