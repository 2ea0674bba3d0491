import assert from "node:assert/strict";
import fc from "fast-check";
import { cell, collect, SEEDED, streamOf } from "./tables.ts";

const key = fc.constantFrom("", "1", "1.0", "a");
const table = fc.array(fc.tuple(key, cell, key), { maxLength: 25, size: "max" });

function joinPlainly(kind, input, other) {
  const match = (a, b) => a[0] !== "" && a[2] !== "" && a[0] === b[2] && a[2] === b[0];
  if (kind === "semi" || kind === "anti") {
    return input.filter((a) => other.some((b) => match(a, b)) === (kind === "semi"));
  }
  const joined = input.flatMap((a) => {
    const pairs = other.filter((b) => match(a, b)).map((b) => [...a, b[1]]);
    return pairs.length === 0 && (kind === "left" || kind === "full") ? [[...a, ""]] : pairs;
  });
  const unmatched = other.filter((b) => !input.some((a) => match(a, b))).map((b) => [b[2], "", b[0], b[1]]);
  return kind === "right" || kind === "full" ? [...joined, ...unmatched] : joined;
}

for (const kind of ["inner", "left", "right", "full", "semi", "anti"]) {
  Deno.test(`${kind} join gives what nested loops give`, () =>
    fc.assert(
      fc.asyncProperty(table, table, async (input, other) => {
        const streams = [streamOf(["a", "v", "b"], input), streamOf(["b", "v", "a"], other)];
        const joined = streams[0].join(streams[1], { kind, on: [[0, 2], [2, 0]] });
        assert.deepEqual(await collect(joined), joinPlainly(kind, input, other));
      }),
      { ...SEEDED, numRuns: 50 },
    ));
}

Deno.test("a key with more matches than a batch holds gives them all, in order", async () => {
  const other = Array.from({ length: 5000 }, (_, row) => ["k", `${row}`]);
  const joined = streamOf(["k"], [["k"], ["k"]]).join(streamOf(["k", "n"], other, 999), { on: [[0, 0]] });
  assert.deepEqual(await collect(joined), [...other, ...other]);
});

Deno.test("text joins a typed key by value, and a missing side is null", async () => {
  const other = streamOf([{ name: "k", type: "int32" }, { name: "x", type: "float32" }], [[7, 0.5], [8, 1.5]]);
  const joined = await streamOf(["k"], [["007"], ["seven"]]).join(other, { kind: "full", on: [[0, 0]] });
  assert.deepEqual(await Array.fromAsync(joined.rows()), [{ k: "007", x: 0.5 }, { k: "seven", x: null }, {
    k: "8",
    x: 1.5,
  }]);
});

Deno.test("a table with nothing but keys still repeats its matches", async () => {
  const joined = streamOf(["k"], [["a"], ["b"]]).join(streamOf(["k"], [["a"], ["a"]]), { on: [[0, 0]] });
  assert.deepEqual(await collect(joined), [["a"], ["a"]]);
});
