import assert from "node:assert/strict";
import fc from "fast-check";
import { CellStyle, joinCells, joinPlainly } from "../../../core/io/join-cells.ts";
import { Batch, textSchema } from "../../../core/mod.ts";

const encode = (text) => new TextEncoder().encode(text);
const cellsOf = (texts) => Batch.of(textSchema(["v"]), [texts]).cells(0);
const joined = (shape, count) =>
  Array.from(joinCells(shape, count), (piece) => new TextDecoder().decode(piece)).join("");

Deno.test("the kernel joins cells as its twin does", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a,"\\\n\r\t\b\f\0\x1fé', "0123456789abcde"), maxLength: 6 });
  const part = fc.tuple(fc.constantFrom(...Object.values(CellStyle)), fc.array(text, { minLength: 3, maxLength: 3 }));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 4 }), (columns) => {
      const parts = columns.map(([style, texts], index) => ({
        prefix: encode(index ? "," : ""),
        cells: cellsOf(texts),
        style,
      }));
      const shape = { parts, suffix: encode("\n"), delimiter: 44, blankLength: parts.length - 1 };
      assert.equal(joined(shape, 3), new TextDecoder().decode(joinPlainly(shape, 3)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("a cell larger than the output buffer is written whole", () => {
  const texts = ["a", "\0".repeat(3_000_000), "b"];
  const shape = {
    parts: [{ prefix: encode(""), cells: cellsOf(texts), style: CellStyle.jsonString }],
    suffix: encode("\n"),
  };
  assert.equal(joined(shape, 3), texts.map((text) => `${JSON.stringify(text)}\n`).join(""));
});
