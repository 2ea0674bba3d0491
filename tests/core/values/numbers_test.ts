import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, NumberKind, textSchema } from "../../../core/mod.ts";
import { PLAIN_FORMAT } from "../../../core/values/column-format.ts";
import { readNumberCell } from "../../../core/values/number-cell.ts";
import { formatValue } from "../../../core/values/to-text.ts";

const column = (texts) => Batch.of(textSchema(["v"]), [texts]);
const digits = (maxLength) => fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength, size: "max" });

const spelling = fc.oneof(
  fc.tuple(
    fc.constantFrom("", "-", "+"),
    digits(12),
    fc.constantFrom("", "."),
    digits(12),
    fc.constantFrom("", "", "e5", "E-7", "e+22", "e400", "e"),
  )
    .map((parts) => parts.join("")),
  fc.double().map(String),
  fc.double({ min: 0.001, max: 1000 }).map((value) => value.toPrecision(19)),
  fc.string({ unit: fc.constantFrom(..."01.-+e ,x", "inf", "nan", "NaN"), maxLength: 5 }),
  fc.string({ unit: fc.constantFrom(..."07.-/:Eé", "Infinity", "Inf", "City", "123456789"), maxLength: 4 }),
);

function assertReadAsTwinDoes(texts) {
  const { values, kinds } = column(texts).tryNumbers(0);
  texts.forEach((text, row) => {
    const { kind, value } = readNumberCell(text, PLAIN_FORMAT);
    assert.deepEqual([kinds[row], values[row]], [kind, Number(value)], text);
    if (kind <= NumberKind.decimal && !/[in]/i.test(text)) assert.equal(values[row], Number(text), text);
  });
}

Deno.test("the kernel reads numbers as its twin does, correctly rounded", () => {
  const texts = fc.sample(spelling, { seed: 1, numRuns: 40_000 });
  // Each lies exactly between two floats.
  texts.push(
    "9007199254740993",
    "9007199254740993.0",
    "4503599627370496.5",
    "4503599627370497.5",
    "1125899906842624.125",
  );
  assertReadAsTwinDoes(texts);
});

Deno.test("the kernel finds the few numbers among words as its twin does", () => {
  const word = fc.constantFrom("Oslo", "e", "E5", "e1", "i", "n", "In", "NA", "India", "nano", "zero", "A 1", "");
  for (const weight of [2, 4, 30]) {
    assertReadAsTwinDoes(fc.sample(fc.oneof({ arbitrary: word, weight }, spelling), { seed: 1, numRuns: 8000 }));
  }
});

Deno.test("the kernel writes floats as its twin does", () => {
  let seed = 1;
  const random = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  const numbers = fc.sample(fc.double(), { seed: 1, numRuns: 2000 });
  for (let i = 0; i < 40_000; i++) {
    const value = (random() - 0.5) * 10 ** Math.floor(random() * 26 - 8);
    numbers.push(value, Number(value.toPrecision(1 + i % 16)));
  }
  for (let power = -30; power < 60; power++) {
    numbers.push(2 ** power, Number(`1e${power}`), Number(`9.999999999999999e${power}`));
  }
  for (const [type, values] of [["float64", Float64Array.from(numbers)], ["float32", Float32Array.from(numbers)]]) {
    Batch.of([{ name: "v", type }], [values]).strings(0).forEach((text, row) =>
      assert.equal(text, formatValue(values[row], type))
    );
  }
});

Deno.test("an integer too large for a float stays exact", () => {
  const batch = column(["9007199254740993", "-9223372036854775808", "7"]);
  assert.deepEqual([0, 1, 2].map((row) => batch.exactNumber(0, row)), [9007199254740993n, -(2n ** 63n), 7]);
  assert.deepEqual([...batch.typed(0, "int64").values], [9007199254740993n, -(2n ** 63n), 7n]);
});

Deno.test("a value that its type would change is refused", () => {
  for (
    const [text, type] of [["128", "int8"], ["-1", "uint32"], ["1.5", "int32"], ["9223372036854775808", "int64"], [
      "1e39",
      "float32",
    ]]
  ) {
    assert.throws(
      () => column(["0", text]).typed(0, type),
      (error) => error.message.includes(text) && error.details.row === 1,
    );
  }
});
