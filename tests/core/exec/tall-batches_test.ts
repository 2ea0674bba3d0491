import assert from "node:assert/strict";
import { tallBatches } from "../../../core/exec/store/tall-batches.ts";
import { Batch, RecordStream, textSchema } from "../../../core/mod.ts";

Deno.test("short batches are put together, keep their places, and come before a failure", async () => {
  const schema = textSchema(["n"]), lengths = [], seen = [];
  function* singles() {
    for (let line = 0; line < 262; line++) yield Batch.fromRows(schema, [[`${line}`]], { locate: () => ({ line }) });
    throw new Error("Cut short");
  }
  await assert.rejects(async () => {
    for await (const batch of tallBatches(new RecordStream(schema, singles()))) {
      lengths.push(batch.length);
      seen.push(...batch.strings(0).map((text, row) => [text, batch.locate(row).line]));
    }
  }, /Cut short/);
  assert.deepEqual(lengths, [256, 6]);
  assert.deepEqual(seen, Array.from({ length: 262 }, (_, line) => [`${line}`, line]));
});
