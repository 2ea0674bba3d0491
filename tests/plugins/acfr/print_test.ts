import fc from "fast-check";
import assert from "node:assert/strict";
import { cellStrings } from "../../../core/base/cells.ts";
import { Batch, textSchema } from "../../../core/mod.ts";
import { formatFloat } from "../../../plugins/acfr/conventions/float.ts";
import { printValues } from "../../../plugins/acfr/conventions/print.ts";
import { formatTime, parseTime, readTimes } from "../../../plugins/acfr/conventions/time.ts";

const RUNS = { seed: 7, numRuns: 150 };
const print = (values, type, precision = 0) => cellStrings(printValues({ values }, type, precision));
const many = (item) => fc.array(item, { maxLength: 60, size: "max" });

const anyBits = fc.bigInt(0n, 2n ** 64n - 1n).map((bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0]);
const decimals = fc.tuple(fc.integer(), fc.integer({ min: -30, max: 25 })).map(([a, b]) => Number(`${a}e${b}`));
const ties = fc.tuple(fc.integer({ min: 0, max: 99999 }), fc.nat(12)).map(([whole, bits]) => whole / 2 ** bits);
const floats = fc.oneof(anyBits, decimals, ties, fc.double());

Deno.test("floats print as C's %.Ng does", () => {
  const table = [
    [9.80665, 16, "9.806649999999999"],
    [0.125, 2, "0.12"],
    [0.375, 2, "0.38"],
    [2.5, 0, "2"],
    [999999.5, 6, "1e+06"],
    [0.000099999999, 6, "0.0001"],
    [1e15, 16, "1000000000000000"],
    [1e23, 17, "9.9999999999999992e+22"],
    [5e-324, 16, "4.940656458412465e-324"],
    [-1.7976931348623157e308, 12, "-1.79769313486e+308"],
    [0.1, 30, "0.100000000000000005551115123126"],
    [-0, 6, "-0"],
    [-Infinity, 6, "-inf"],
    [NaN, 6, "nan"],
  ];
  for (const [value, precision, text] of table) {
    assert.equal(formatFloat(value, precision), text);
    assert.deepEqual(print(Float64Array.of(value), "float64", precision), [text]);
  }
});

Deno.test("the kernel prints floats as its twin does", () => {
  fc.assert(
    fc.property(many(floats), fc.integer({ min: 1, max: 17 }), (values, precision) => {
      const expected = values.map((value) => formatFloat(value, precision));
      assert.deepEqual(print(Float64Array.from(values), "float64", precision), expected);
    }),
    RUNS,
  );
});

Deno.test("the kernel finds the decimal exponent of every power of two", () => {
  const powers = Float64Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074));
  assert.deepEqual(print(powers, "float64", 17), Array.from(powers, (value) => formatFloat(value, 17)));
});

Deno.test("the kernel prints integers of every length", () => {
  const edges = Array.from({ length: 20 }, (_, digits) => 10n ** BigInt(digits)).flatMap((ten) => [ten - 1n, ten]);
  const unsigned = BigUint64Array.from([...edges, 2n ** 64n - 1n]);
  const signed = BigInt64Array.from([...edges.map((edge) => -edge), -(2n ** 63n)]);
  assert.deepEqual(print(unsigned, "uint64"), Array.from(unsigned, String));
  assert.deepEqual(print(signed, "int64"), Array.from(signed, String));
  assert.deepEqual(print(Int32Array.of(0, -7, -(2 ** 31)), "int32"), ["0", "-7", "-2147483648"]);
});

Deno.test("the kernel prints times as its twin does, and both readers give them back", () => {
  const recent = fc.bigInt(-(10n ** 16n), 10n ** 16n);
  const time = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), recent, recent.map((t) => t - t % 1_000_000n));
  fc.assert(
    fc.property(many(time), (times) => {
      const texts = print(BigInt64Array.from(times), "time");
      assert.deepEqual(texts, times.map(formatTime));
      assert.deepEqual(texts.map(parseTime), times);
      assert.deepEqual([...readTimes(Batch.of(textSchema(["t"]), [texts]), 0).values], times);
    }),
    RUNS,
  );
});

Deno.test("both time readers refuse what is not on the calendar", () => {
  for (const text of ["20230229T000000", "20241301T000000", "20240100T000000", "20240101T240000", "2024010xT000000"]) {
    assert.equal(parseTime(text), undefined);
    assert.throws(() => readTimes(Batch.of(textSchema(["t"]), [[text]]), 0), /Expected a time/);
  }
});
