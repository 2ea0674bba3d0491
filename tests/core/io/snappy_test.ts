import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { snappyUncompressor } from "hysnappy";
import { compressBlocks } from "../../../core/io/block-codecs.ts";

const uncompress = snappyUncompressor();
const runs = fc.array(fc.tuple(fc.uint8Array({ maxLength: 300, size: "medium" }), fc.constantFrom(1, 1, 2, 17, 700)));

Deno.test("The library undoes the kernel's Snappy, block by block", async () => {
  const property = fc.asyncProperty(runs, fc.nat(), async (runs, cut) => {
    const plain = Buffer.concat(
      runs.map(([bytes, count]) => Buffer.alloc(bytes.length * count, bytes.length ? bytes : 0)),
    );
    const plainEnds = [cut % (plain.length + 1), plain.length];
    const { bytes, ends } = await compressBlocks({ bytes: new Uint8Array(plain), ends: plainEnds }, "snappy");
    plainEnds.forEach((end, index) => {
      const block = plain.subarray(plainEnds[index - 1] ?? 0, end),
        stored = bytes.subarray(ends[index - 1] ?? 0, ends[index]);
      assert.ok(block.equals(uncompress(stored, block.length)));
    });
  });
  await fc.assert(property, { seed: 18, numRuns: 200 });
});

Deno.test("Snappy shrinks repeated text, and adds little to noise", async () => {
  const sizeOf = async (bytes) => (await compressBlocks({ bytes, ends: [bytes.length] }, "snappy")).ends[0];
  assert.ok(await sizeOf(new TextEncoder().encode("one two three ".repeat(10_000))) < 8000);
  assert.ok(await sizeOf(crypto.getRandomValues(new Uint8Array(65_536))) < 65_600);
});
