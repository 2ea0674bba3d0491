import fc from "fast-check";
import { Batch, bytesSource, readAll, RecordStream } from "tk";

const integers = (bits, signed) =>
  fc.bigInt(signed ? -(2n ** BigInt(bits - 1)) : 0n, 2n ** BigInt(signed ? bits - 1 : bits) - 1n)
    .map((value) => bits === 64 ? value : Number(value));

/** A generator of values for each of tk's types. */
export const VALUES = {
  string: fc.oneof(fc.constantFrom("", "Oslo", "\ufeff東京"), fc.string({ unit: "binary" })),
  bytes: fc.uint8Array(),
  bool: fc.boolean(),
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) => [[`int${bits}`, integers(bits, true)], [`uint${bits}`, integers(bits, false)]]),
  ),
  float32: fc.float(),
  float64: fc.double(),
  time: integers(64, true),
};

export function tables(values = VALUES) {
  const schema = Object.keys(values).map((type) => ({ name: type, type }));
  const row = fc.record(Object.fromEntries(schema.map(({ type }) => [type, fc.option(values[type])])));
  return fc.array(fc.array(row.map((row) => ({ ...row })), { maxLength: 30, size: "max" }), { maxLength: 3 })
    .map((batches) => ({ schema, batches }));
}

export async function written(format, { schema, batches }, options = {}) {
  const records = new RecordStream(schema, batches.map((rows) => Batch.fromRows(schema, rows)));
  return await readAll(bytesSource(await format.write(records, options)));
}

export async function read(format, bytes, options = {}) {
  const records = await format.read(bytesSource(bytes), options);
  return { schema: records.schema, rows: await Array.fromAsync(records.rows()) };
}
