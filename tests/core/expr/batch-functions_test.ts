import assert from "node:assert/strict";
import fc from "fast-check";
import { batchFunctions } from "../../../core/expr/bound.ts";
import { requiredText } from "../../../core/expr/required-text.ts";
import { Batch, compileExpression } from "../../../core/mod.ts";
import { formatValue, formatValues } from "../../../core/values/to-text.ts";
import { cellStrings } from "../../../core/base/cells.ts";

/** Each expression is run on several batches, since what it has learned of one serves the next. */
async function assertSameByRow(text, type, lists, options) {
  const schema = [{ name: "x", type }], results = [];
  for (const areUsed of [false, true]) {
    batchFunctions.areUsed = areUsed;
    const expression = await compileExpression(text, schema, options);
    results.push(lists.map((list) => {
      const batch = Batch.of(schema, [list]),
        result = batch.reshape([{ name: "y", type: expression.type }], [expression.evaluate(batch)]);
      return [result.rows(), result.strings(0)];
    }));
  }
  assert.deepEqual(results[1], results[0]);
}

const batchesOf = (value) =>
  fc.array(fc.array(fc.option(value), { minLength: 1, maxLength: 8 }), { minLength: 1, maxLength: 3 });
const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: "max" });
const ASCII = [..."abzAZ@`{[ \t,,"], ANY = [...ASCII, "é", "ß", "\u00a0", "\ufeff", "😀"];

Deno.test("functions of text give the same on bytes as on strings", () => {
  const part = textOf(["a", "b", ",", "é"], 3).map(JSON.stringify),
    place = fc.integer({ min: -4, max: 20 }).filter(Boolean);
  const call = fc.oneof(
    fc.constantFrom("upper", "lower", "trim", "ltrim", "rtrim", "len").map((name) => `${name}(x)`),
    fc.tuple(part, place).map(([separator, n]) => `split_part(x, ${separator}, ${n})`),
    fc.tuple(place, place).map(([start, length]) => `substr(x, ${start}, ${length})`),
    fc.tuple(fc.constantFrom("substr", "left", "right"), place).map(([name, n]) => `${name}(x, ${n})`),
  );
  const texts = fc.constantFrom(ASCII, ANY, ["a", ","]).chain((units) => batchesOf(textOf(units, 40)));
  return fc.assert(fc.asyncProperty(call, texts, (text, lists) => assertSameByRow(text, "string", lists)), {
    seed: 1,
    numRuns: 1000,
  });
});

Deno.test("bytes that are not UTF-8 are left to the functions of strings", async () => {
  for (const text of ["len(x)", "left(x, 2)", "trim(x)", "upper(x)", 'split_part(x, "a", 1)']) {
    await assertSameByRow(text, "bytes", [[Uint8Array.of(0x80, 0x80, 97, 0xe2)]]);
  }
});

Deno.test("a search finds what `includes` does", () =>
  fc.assert(
    fc.asyncProperty(
      textOf(["a", "b", "é"], 5),
      fc.array(textOf(["a", "b", "é"], 40), { minLength: 1 }),
      async (part, texts) => {
        const schema = [{ name: "x", type: "string" }],
          { matches } = await compileExpression(`contains(x, "${part}")`, schema);
        assert.deepEqual(
          [...matches(Batch.of(schema, [texts]))],
          [...texts.keys()].filter((row) => texts[row].includes(part)),
        );
      },
    ),
    { seed: 1, numRuns: 300 },
  ));

Deno.test("a pattern matches the same cells when most are passed over", async () => {
  const piece = fc.constantFrom(
    ...String
      .raw`a b ab é 😀 . \. [.] [ab] [^a] [(|] \d \b a* b? a+ b{0} a{1,2} a+? (a|b) (ab)? (?!ab) (?<n>a) \p{L} \u0061 \x61 | ^ $`
      .split(" "),
  );
  const pattern = fc.tuple(fc.constantFrom("", "", "", "(?i)"), fc.uniqueArray(piece, { minLength: 1, maxLength: 4 }))
    .map(([flags, pieces]) => flags + pieces.join(""));
  await fc.assert(
    fc.asyncProperty(
      pattern,
      batchesOf(textOf([..."aabbA.1é😀"], 6)),
      (text, lists) => assertSameByRow(`matches(x, r"${text}")`, "string", lists),
    ),
    { seed: 1, numRuns: 1000 },
  );
  assert.equal(requiredText(/^(gift|wrap)[.]\d*77@x?/u), "77@");
});

Deno.test("split gives the same lists on bytes as on strings", () =>
  fc.assert(
    fc.asyncProperty(
      textOf([..."a;é"], 2),
      batchesOf(
        fc.oneof({ arbitrary: textOf([..."aa;;é😀"], 6), weight: 30 }, {
          arbitrary: textOf([...'a;"\\\n'], 3),
          weight: 1,
        }),
      ),
      (separator, lists) => assertSameByRow(`split(x, "${separator}")`, "string", lists),
    ),
    { seed: 1, numRuns: 400 },
  ));

Deno.test("functions of time give the same by period as by row, in any zone", () => {
  const pattern = fc.array(fc.constantFrom(..."%Y %m %d %F %T %H %I %p %M %S %a %j %V %c %% %f %z - H".split(" ")), {
    maxLength: 4,
  });
  const call = fc.oneof(
    fc.constantFrom(..."year quarter month day weekday day_of_year iso_week hour minute second date".split(" ")).map((
      name,
    ) => `${name}(x)`),
    fc.constantFrom(..."year,month,week,day,hour,5 months,3 days,36 hours,6 hours,50 minutes,11s,7us".split(","))
      .map((span) => `trunc_time(x, "${span}")`),
    fc.integer({ min: -30, max: 30 }).map((count) => `add_months(x, ${count})`),
    pattern.map((codes) => `format_time(x, "${codes.join("")}")`),
  );
  // Near midnights and changes of the clocks, 65,536 days apart, and at the edge of what a float holds.
  const near = fc.constantFrom(
    0n,
    1_711_846_800n,
    1_729_990_800n,
    65_536n * 86_400n,
    -2_500_000_000n,
    -8_999_999_000n,
    9_007_199_000n,
  );
  const time = fc.tuple(near, fc.bigInt(-30n, 30n), fc.bigInt(-1n, 1n)).map(([at, steps, micros]) =>
    (at + 1800n * steps) * 1_000_000n + micros
  );
  const zone = fc.constantFrom(undefined, "Europe/Berlin", "Asia/Kathmandu", "-03:30");
  return fc.assert(
    fc.asyncProperty(
      call,
      batchesOf(time),
      zone,
      (text, lists, zone) => assertSameByRow(text, "time", lists, { zone }),
    ),
    { seed: 1, numRuns: 700 },
  );
});

Deno.test("round gives the same for a batch as for each row", () => {
  const number = fc.oneof(
    fc.double(),
    fc.tuple(fc.integer(), fc.nat(5)).map(([digits, places]) => Number(`${digits}5e-${places}`)),
  );
  return fc.assert(
    fc.asyncProperty(
      fc.integer({ min: -1, max: 6 }),
      batchesOf(number),
      (places, lists) => assertSameByRow(`round(x, ${places})`, "float64", lists),
    ),
    { seed: 1, numRuns: 600 },
  );
});

Deno.test("a column of integers, times, flags or cents is printed as each value is", () => {
  const wide = fc.tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 63n), fc.boolean())
    .map(([value, shift, isRound]) => isRound ? (value >> shift) / 86_400_000_000n * 86_400_000_000n : value >> shift);
  const kinds = fc.constantFrom(
    ["int64", BigInt64Array, wide],
    ["uint64", BigUint64Array, wide],
    ["time", BigInt64Array, wide],
    ["bool", Uint8Array, fc.nat(1)],
    ["float64", Float64Array, fc.tuple(fc.integer(), fc.nat(30)).map(([cents, shift]) => (cents >> shift) / 100)],
  );
  fc.assert(
    fc.property(
      kinds.chain(([type, Type, value]) => fc.array(value, { size: "medium" }).map((list) => [type, Type.from(list)])),
      ([type, values]) => {
        assert.deepEqual(
          cellStrings(formatValues({ values }, type)),
          Array.from(values, (value) => formatValue(value, type)),
        );
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
