import { type Batch, type Cells, CellsBuilder, type FieldType, type Schema, type TypedData, type Values } from "tk";
import { Arena, Kernel } from "tk/internal";
import printKernel from "./built/print.ts";
import { formatFloat } from "./float.ts";
import { NOT_A_TIME } from "./time.ts";

/** Significant digits for each type of float. Without one, a float gets the fewest that read back the same. */
export interface Precision {
  readonly float32?: number;
  readonly float64?: number;
}

const Kind = { float: 0, wholeFloat: 1, int64: 2, uint64: 3, time: 4 } as const;
const MOST_KERNEL_DIGITS = 17;
const VALUES_AT = 1024;
const LONGEST_TEXT = 32;

const kernel = new Kernel<{ print(...parameters: number[]): void }>(printKernel);
/** Its own, since the kernel keeps tables at the start. */
let arena: Arena | undefined;

/** Values as comma writes them: floats as C's `%.Ng` with `precision` digits, and times as `20240312T081500`. */
export function printValues({ values, nulls }: TypedData, type: FieldType, precision: number): Cells {
  if (type === "time") {
    const times = values as BigInt64Array;
    return printByKernel(nulls ? times.map((time, row) => nulls[row] ? NOT_A_TIME : time) : times, Kind.time, 0);
  }
  const kind = type === "int64" || type === "uint64" ? Kind[type] : /float/.test(type) ? Kind.float : Kind.wholeFloat;
  const cells = kind === Kind.float && precision > MOST_KERNEL_DIGITS
    ? printPlainly(values as Float64Array, precision)
    : printByKernel(values, kind, Math.max(precision, 1));
  return nulls ? { ...cells, ends: cells.ends.map((end, row) => nulls[row] ? cells.starts[row] : end), nulls } : cells;
}

function printByKernel(values: Values, kind: number, precision: number): Cells {
  const count = values.length, endsAt = VALUES_AT + 8 * count + 4, textAt = endsAt + 4 * count;
  const needed = textAt + LONGEST_TEXT * (count + 2);
  if (!arena || arena.reservedBytes < needed) arena = new Arena(2 * needed, 0);
  const { buffer } = arena.bytes;
  const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  if (isWide) new BigInt64Array(buffer, VALUES_AT, count).set(values);
  else new Float64Array(buffer, VALUES_AT, count).set(values);
  arena.kernel(kernel).print(kind, VALUES_AT, count, precision, textAt, endsAt);
  const offsets = new Int32Array(buffer, endsAt - 4, count + 1).slice().fill(0, 0, 1);
  const bytes = new Uint8Array(buffer, textAt, offsets[count]).slice();
  return { bytes, starts: offsets.subarray(0, count), ends: offsets.subarray(1) };
}

function printPlainly(values: Float64Array, precision: number): Cells {
  const builder = new CellsBuilder(values.length);
  for (const value of values) builder.pushText(formatFloat(value, precision));
  return builder.finish();
}

export function asText(schema: Schema): Schema {
  return schema.map(({ name }) => ({ name, type: "string" }));
}

/** The same records with every column as comma's text. A number that is held as text keeps its spelling. */
export function printRecords(batch: Batch, precision: Precision = {}): Batch {
  if (batch.schema.every(({ type }) => type === "string")) return batch;
  const columns = batch.schema.map(({ type }, column) => {
    if (type === "string" || type === "bytes") return column;
    const digits = type === "float32" || type === "float64" ? precision[type] : 0;
    if (digits === undefined) return column;
    const data = type === "time" ? batch.typed(column) : batch.data(column);
    return "values" in data ? printValues(data, type, digits) : column;
  });
  return batch.reshape(asText(batch.schema), columns);
}
