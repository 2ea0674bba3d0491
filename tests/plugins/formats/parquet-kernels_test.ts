import assert from "node:assert/strict";
import fc from "fast-check";
import { snappyCompressor } from "hysnappy";
import { Batch } from "tk";
import { Arena } from "tk/internal";
import { kernel } from "../../../plugins/formats/parquet/flat.ts";
import { readHybrid, writeHybrid } from "../../../plugins/formats/parquet/hybrid.ts";
import { date, decimal, timestamp } from "../../../plugins/formats/shared/meanings.ts";

const arena = new Arena(1 << 20, 0), [FROM, TO] = [64, 1 << 19], compress = snappyCompressor();

function unsnappy(stored, size) {
  arena.bytes.set(stored, FROM);
  return arena.kernel(kernel).unsnappy(FROM, FROM + stored.length, TO, size) && arena.bytes.slice(TO, TO + size);
}

const repetitive = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 300, size: "medium" }), fc.nat(40)), {
  minLength: 1,
})
  .map((runs) => Uint8Array.from(runs.flatMap(([bytes, count]) => Array(count + 1).fill([...bytes]).flat())));

Deno.test("the kernel undoes the library's Snappy, and writes nothing far past a damaged block", () => {
  fc.assert(
    fc.property(repetitive, fc.nat(), fc.nat(255), (bytes, at, byte) => {
      const stored = compress(bytes), fence = arena.bytes.subarray(TO + bytes.length + 64, TO + bytes.length + 4096);
      assert.deepEqual(unsnappy(stored, bytes.length), bytes);
      assert.ok(!unsnappy(stored, bytes.length - 1) && !unsnappy(stored.subarray(0, -1), bytes.length));
      fence.fill(7);
      unsnappy(stored.with(at % stored.length, byte), bytes.length);
      assert.ok(fence.every((held) => held === 7));
    }),
    { seed: 1, numRuns: 200 },
  );
  // The library never writes an offset of four bytes.
  assert.deepEqual(
    unsnappy(Uint8Array.of(7, 1 << 2, 1, 2, 4 << 2 | 3, 2, 0, 0, 0), 7),
    Uint8Array.of(1, 2, 1, 2, 1, 2, 1),
  );
});

Deno.test("runs of levels and indices are read back alike by the kernel and its twin", () => {
  const runs = fc.integer({ min: 1, max: 24 }).chain((bits) =>
    fc.array(fc.tuple(fc.nat(2 ** bits - 1), fc.constantFrom(1, 1, 1, 7, 63, 64, 200)), {
      minLength: 1,
      size: "medium",
    })
      .map((runs) => ({ bits, values: Int32Array.from(runs.flatMap(([value, count]) => Array(count).fill(value))) }))
  );
  fc.assert(
    fc.property(runs, ({ bits, values }) => {
      const stored = writeHybrid(values, bits), plain = new Uint32Array(values.length);
      readHybrid(stored, bits, plain);
      assert.deepEqual(Int32Array.from(plain), values);
      arena.bytes.set(stored, FROM);
      const read = (length) => arena.kernel(kernel).readHybrid(FROM, FROM + length, bits, TO, values.length);
      assert.equal(read(stored.length), Math.max(...values));
      assert.deepEqual(arena.words.slice(TO / 4, TO / 4 + values.length), values);
      assert.equal(read(Math.max(0, stored.length - bits - 1)), -1);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("a whole column of dates, decimals or times is converted as each value is", () => {
  const int64 = fc.oneof(
    fc.bigInt(-2000n, 2000n),
    fc.bigInt(-(2n ** 50n), 2n ** 50n),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  );
  const kinds = fc.constantFrom(
    [date(1), Int32Array, fc.integer({ min: -730_000, max: 3e6 })],
    [decimal(9, 2), Int32Array, fc.integer()],
    [decimal(18, 7), BigInt64Array, int64],
    [timestamp(3, "UTC"), BigInt64Array, fc.bigInt(-(2n ** 54n), 2n ** 54n)],
    [
      timestamp(9, "UTC", () => {}),
      BigInt64Array,
      int64.map((nanos) => nanos % 7n === 0n ? nanos : nanos / 1000n * 1000n),
    ],
  );
  let converted = 0;
  fc.assert(
    fc.property(
      kinds.chain(([meaning, Type, value]) =>
        fc.array(fc.option(value), { maxLength: 4 }).map((list) => [meaning, Type, list])
      ),
      ([{ type, convert, convertAll }, Type, list]) => {
        const values = Type.from(list, (value) => value ?? "0"),
          nulls = Uint8Array.from(list, (value) => value === null);
        const all = convertAll({ values, nulls: nulls.includes(1) ? nulls : undefined }),
          textOf = (data) => Batch.of([{ name: "x", type }], [data]).strings(0);
        if (all) assert.deepEqual(textOf(all), textOf(list.map((value) => value === null ? null : convert(value))));
        if (all) converted++;
      },
    ),
    { seed: 1, numRuns: 600 },
  );
  assert.ok(converted > 300);
});
