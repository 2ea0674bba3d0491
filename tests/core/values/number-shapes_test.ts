import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, textSchema } from "tk";

Deno.test("the number shape kernel agrees with a regular expression", () => {
  const piece = fc.constantFrom("0", "9", "1234567", "12345678901234", ".", "-", "+", "/", ":", "e", " ", "é");
  const cells = fc.array(fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join("")), { maxLength: 50 });
  fc.assert(
    fc.property(cells, fc.boolean(), fc.boolean(), (texts, point, empty) => {
      const shape = point ? /^[+-]?(?:\d+\.?\d*|\.\d+)$/ : /^[+-]?\d+$/;
      const isPlain = (text) => text === "" ? empty : text.length <= 32 && shape.test(text);
      const found = Batch.of(textSchema(["a"]), [texts]).unplainNumbers(0, { point, empty });
      assert.deepEqual([...found], texts.flatMap((text, row) => isPlain(text) ? [] : [row]));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
