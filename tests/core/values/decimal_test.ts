import assert from "node:assert/strict";
import fc from "fast-check";
import { output } from "../../support/tk.ts";

const SEEDED = { seed: 1, numRuns: 60 };

// The plain twin: every value is a bigint with this many decimals.
const PLACES = 80, ONE = 10n ** BigInt(PLACES);

function plain(text) {
  const [mantissa, exponent = "0"] = text.split("e"), [whole, fraction = ""] = mantissa.split(".");
  return BigInt(whole + fraction) * 10n ** BigInt(PLACES - fraction.length + Number(exponent));
}

function halfEven(value, places) {
  const unit = 10n ** BigInt(PLACES - places), size = value < 0n ? -value : value, kept = size / unit;
  const up = 2n * (size % unit) > unit || 2n * (size % unit) === unit && kept % 2n === 1n;
  return (value < 0n ? -1n : 1n) * (up ? kept + 1n : kept) * unit;
}

const order = (a, b) => a < b ? -1 : Number(a > b);
const digits = (most) =>
  fc.string({ unit: fc.constantFrom(..."0123456789059"), minLength: 1, maxLength: most, size: "max" });
const decimalOf = (before, after) =>
  fc.tuple(fc.constantFrom("", "-"), digits(before), fc.option(digits(after)))
    .map(([sign, whole, fraction]) => `${sign}${BigInt(whole)}${fraction === null ? "" : `.${fraction}`}`);
const money = decimalOf(6, 3);
const close = fc.tuple(
  fc.constantFrom("1700000000.1234567", "-0.1000000000000000", "9007199254740992.", "0.99999999999999999"),
  digits(3),
)
  .map((parts) => parts.join(""));
const any = fc.oneof(money, decimalOf(9, 7), decimalOf(17, 17), close, money.map((text) => `${text}e-9`));
// Whole columns of short values take the fast paths, and one long value takes a batch off them.
const columns = (width) =>
  fc.constantFrom(money, decimalOf(9, 7), any, close).chain((cell) =>
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 90, size: "max" })
  );

async function run(args, names, rows) {
  const text = await output([...args, "--no-out-header"], `${names}\n${rows.join("\n")}\n`);
  return text.trimEnd().split("\n").map((line) => line.split(","));
}

Deno.test("arithmetic, rounding and comparison agree with bigints", () =>
  fc.assert(
    fc.asyncProperty(columns(2), async (rows) => {
      const statements =
        "s = a + b; d = a - b; p = a * b; r = round(a, 2); f = fixed(s, 1); n = floor(a); less = a < b + 0";
      for (const [a, b, s, d, p, r, f, n, less] of await run(["map", statements], "a,b", rows)) {
        const x = plain(a), y = plain(b), floor = x - (x % ONE + ONE) % ONE;
        const expected = [x + y, x - y, x * y / ONE, halfEven(x, 2), halfEven(x + y, 1), floor, `${x < y}`];
        assert.deepEqual([...[s, d, p, r, f, n].map(plain), less], expected, `${a} and ${b}`);
      }
    }),
    SEEDED,
  ));

Deno.test("order and typed keys agree with bigints", () =>
  fc.assert(
    fc.asyncProperty(columns(1), async (rows) => {
      const cells = rows.flat(), sorted = cells.toSorted((a, b) => order(plain(a), plain(b)));
      assert.deepEqual((await run(["sort", "a"], "a", rows)).flat(), sorted);
      assert.deepEqual((await run(["sort", "a:desc"], "a", rows)).flat().map(plain), sorted.map(plain).reverse());
      const firsts = cells.filter((cell, row) => cells.findIndex((other) => plain(other) === plain(cell)) === row);
      assert.deepEqual((await run(["dedup", "--types", "a=float"], "a", rows)).flat(), firsts);
    }),
    SEEDED,
  ));

Deno.test("sums, extremes, medians and modes agree with bigints", () =>
  fc.assert(
    fc.asyncProperty(columns(1), fc.integer({ min: 1, max: 3 }), async (cells, keyCount) => {
      const rows = cells.map(([cell], row) => [`k${row % keyCount}`, cell]);
      const results = await run(["group", "k", "sum(a), sum(a * 3), min(a), max(a), median(a), mode(a)"], "k,a", rows);
      for (const [key, ...found] of results) {
        const values = rows.filter(([k]) => k === key).map(([, cell]) => plain(cell)).sort(order), n = values.length;
        const sum = values.reduce((a, b) => a + b),
          countOf = (value) => values.filter((other) => other === value).length;
        const mode = values.reduce((best, value) => countOf(value) > countOf(best) ? value : best);
        const median = (values[n - 1 >> 1] + values[n >> 1]) / 2n;
        assert.deepEqual(found.map(plain), [sum, 3n * sum, values[0], values.at(-1), median, mode]);
      }
    }),
    SEEDED,
  ));

Deno.test("a result stays a decimal through a sort, and a quotient stays a float", async () => {
  const chain = ["map", "d = a * 1; q = a / 1", "then", "sort", "a", "then", "map", "d += 0.2; q += 0.2"];
  assert.equal(await output(chain, "a\n0.1\n"), "a,d,q\n0.1,0.3,0.30000000000000004\n");
});

Deno.test("a sum that outgrows a float keeps its cents, spilled or not", async () => {
  const rows = Array.from({ length: 4000 }, (_, row) => `k${row % 2000},${row < 2000 ? "999999999999999" : "0.01"}`);
  for (const memory of ["1G", "1K"]) {
    const sums = await run(["group", "k", "s = sum(a)", "--memory", memory], "k,a", rows);
    assert.deepEqual(new Set(sums.map(([, sum]) => sum)), new Set(["999999999999999.01"]));
  }
});
