import assert from "node:assert/strict";
import process from "node:process";
import { firstRecords } from "../../../core/formats/infer.ts";
import { Batch, RecordStream, textSchema } from "../../../core/mod.ts";

Deno.test("a batch that uses up the sampler's patience draws no warning from the runtime", async () => {
  const schema = textSchema(["n"]), warnings = [], note = (warning) => warnings.push(warning.name);
  async function* slow() {
    for (const busyMs of [0, 200, 0]) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, busyMs);
      yield Batch.fromRows(schema, [["1"]]);
    }
  }
  process.on("warning", note);
  const { batches } = await firstRecords(new RecordStream(schema, slow()), true);
  assert.equal((await Array.fromAsync(batches)).length, 3);
  await new Promise((resolve) => setTimeout(resolve));
  process.off("warning", note);
  assert.deepEqual(warnings, []);
});
