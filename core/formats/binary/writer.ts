import { type Cells, cellText, copyBytes, evenCells } from "../../base/cells.ts";
import { quoted, UsageError } from "../../base/errors.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import { CellStyle, columnRuns, joinCells } from "../../io/join-cells.ts";
import type { WriteOptions } from "../../io/options.ts";
import { isFixed } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { roundingWarner } from "../../vector/rounding.ts";
import { type Schema } from "../../vector/schema.ts";
import { binaryCodeOf, type BinaryField, type BinaryLayout, NO_TIME, PACKED, parseBinaryFormat } from "./layout.ts";
import { PackedRecords } from "./packed-records.ts";

const NOTHING = new Uint8Array(0);

/** Writes fixed-width records laid out by `options.outBinary`, or else by the fields' own types. */
export async function* writeBinary(
  records: BatchStream,
  options: WriteOptions = {},
): AsyncGenerator<Uint8Array, void> {
  const { schema } = records;
  if (schema.length === 0) return;
  const { fields } = outputLayout(schema, options.outBinary);
  const warnOfRounding = roundingWarner(options.warn);
  function pack(batch: Batch): Batch {
    if (asRead(batch, fields)) return batch;
    const spans = packRuns(batch, fields);
    fields.forEach(({ type }, column) => warnOfRounding(batch, column, type));
    return batch.reshape(spans.map(() => ({ name: "", type: "bytes" })), spans);
  }
  // Packing is a step of its own so that the records before a value that does not fit are still written.
  for await (const packed of records.map([], pack)) {
    const whole = asRead(packed, fields);
    if (whole) {
      yield whole;
      continue;
    }
    const parts = packed.schema.map((_, run) => ({
      prefix: NOTHING,
      cells: packed.borrowedCells(run),
      style: CellStyle.verbatim,
    }));
    yield* joinCells({ parts, suffix: NOTHING }, packed.length);
  }
}

/** The bytes that a batch was read from, if it still has every record and field of them, in order and in `fields`. */
function asRead({ parts: { columns } }: Batch, fields: readonly BinaryField[]): Uint8Array | undefined {
  const { block } = columns[0].storage;
  if (!(block instanceof PackedRecords) || columns.length !== fields.length) return undefined;
  const read = block.format.fields;
  const isAsRead = columns.length === read.length &&
    columns.every(({ storage, rows }, at) =>
      storage.block === block && storage.position === at && !rows && read[at].code === fields[at].code
    );
  return isAsRead ? block.bytes : undefined;
}

/** A batch's bytes in `fields`, a run of columns at a time. Columns that were read in that layout are not decoded. */
export function packRuns(batch: Batch, fields: readonly BinaryField[]): Cells[] {
  const layout = fields.every(({ code }, column) => code === batch.schema[column].binary) ? PACKED : undefined;
  return columnRuns(batch, layout).map(({ first, span }) => span ?? packColumn(batch, first, fields[first]));
}

export function outputLayout(schema: Schema, format?: string): BinaryLayout {
  format ??= schema.map((field) => {
    const code = binaryCodeOf(field);
    if (code) return code;
    throw new UsageError(`Column ${quoted(field.name)} is text, which has no fixed width`, {
      hint: "Give the layout, such as --out-binary t,3d,s[8]",
    });
  }).join(",");
  // The records are already in memory, so they are within whatever limits were set for reading.
  const layout = parseBinaryFormat(format, { maxColumns: Math.max(schema.length, 100_000) });
  if (layout.fields.length === schema.length) return layout;
  throw new UsageError(`${quoted(format)} has ${layout.fields.length} fields, but the records have ${schema.length}`);
}

function packColumn(batch: Batch, column: number, field: BinaryField): Cells {
  const bytes = isFixed(field.type) ? packValues(batch, column, field) : packText(batch, column, field);
  return evenCells(bytes, field.size);
}

function packText(batch: Batch, column: number, { code, size }: BinaryField): Uint8Array {
  const cells = batch.borrowedCells(column), { bytes, starts, ends } = cells;
  const packed = new Uint8Array(batch.length * size);
  for (let row = 0; row < batch.length; row++) {
    const length = ends[row] - starts[row];
    if (length > size) {
      throw batch.error(`${quoted(cellText(cells, row))} has ${length} bytes, too many for ${code}`, row, column);
    }
    copyBytes(bytes, starts[row], ends[row], packed, row * size);
  }
  return packed;
}

function packValues(batch: Batch, column: number, { code, type }: BinaryField): Uint8Array {
  let { values, nulls } = batch.typed(column, isFixed(type) ? type : undefined);
  if (nulls?.includes(1)) {
    if (type.includes("int")) throw batch.error(`An empty cell cannot be written as ${code}`, nulls.indexOf(1), column);
    values = values.slice();
    for (let row = 0; row < nulls.length; row++) if (nulls[row]) values[row] = type === "time" ? NO_TIME : NaN;
  }
  if (code === "lt") return packLongTimes(values as BigInt64Array);
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

function packLongTimes(times: BigInt64Array): Uint8Array {
  const view = new DataView(new ArrayBuffer(times.length * 12));
  times.forEach((time, row) => {
    // No time and the two infinities keep their values, as seconds.
    const special = time <= NO_TIME + 1n || time === -NO_TIME - 1n;
    view.setBigInt64(row * 12, special ? time : time / 1_000_000n, true);
    view.setInt32(row * 12 + 8, special ? 0 : Number(time % 1_000_000n) * 1000, true);
  });
  return new Uint8Array(view.buffer);
}
