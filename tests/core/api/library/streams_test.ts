import assert from "node:assert/strict";
import { Readable } from "node:stream";
import * as tk from "../../../../core/mod.ts";

const CSV = `n,x\n${Array.from({ length: 100_000 }, (_, n) => `${n},${n / 4}\n`).join("")}`;
const read = () => tk.readCsv(tk.bytesSource(CSV), { types: "n=int,x=float" });
const copy = (chunk) => typeof chunk === "string" ? chunk : chunk.slice();

Deno.test("a chunk that is kept never changes", async () => {
  const lines = await tk.createLineFormat();
  const writers = {
    writeCsv: async () => tk.writeCsv(await read()),
    writeJson: async () => tk.writeJson(await read()),
    writeBinary: async () => tk.writeBinary(await read()),
    readChunks: () => tk.readChunks(tk.bytesSource(CSV)),
    async *lines() {
      for await (const batch of await lines.read(tk.bytesSource(CSV))) {
        yield* [...lines.write(batch), lines.join(batch).bytes];
      }
    },
    async *cells() {
      for await (const batch of await read()) yield* [batch.cells("x").bytes, batch.cells("x").starts];
    },
  };
  for (const [name, chunksOf] of Object.entries(writers)) {
    const kept = [], copies = [];
    for await (const chunk of await chunksOf()) kept.push(chunk), copies.push(copy(chunk));
    assert.ok(kept.length > 2, name);
    assert.ok(kept.every((chunk, at) => chunk.every((byte, i) => byte === copies[at][i])), name);
  }
});

Deno.test("a reader takes a Node or Web stream, a file or text, and refuses what is none", async () => {
  const text = "a\n1\n2\n", path = Deno.makeTempFileSync();
  Deno.writeTextFileSync(path, text);
  const inputs = [Readable.from([text]), new Blob([text]), new Blob([text]).stream(), Deno.openSync(path), text];
  for (const input of inputs) assert.equal(await (await tk.readCsv(input)).count(), 2);
  Deno.removeSync(path);
  assert.equal(await (await tk.readJson(Readable.from(['{"a":1}']))).count(), 1);
  for (const input of [undefined, {}, { read: () => "a" }]) await assert.rejects(tk.readCsv(input), TypeError);
});

const streamed = (text, options) =>
  Array.fromAsync(ReadableStream.from([text]).pipeThrough(new tk.CsvParseStream(options)));

Deno.test("CsvParseStream takes the options of Deno's own", async () => {
  assert.deepEqual(await streamed("a;b\n1;2\n", { separator: ";" }), [["a", "b"], ["1", "2"]]);
  assert.deepEqual(await streamed("a,a\n1,2\n", { skipFirstRow: true }), [{ a: "1", a_2: "2" }]);
  assert.deepEqual(await streamed("a\n1\n", { columns: ["x"] }), [{ x: "a" }, { x: "1" }]);
  assert.deepEqual(await streamed("a\n1\n", { columns: ["x"], skipFirstRow: true }), [{ x: "1" }]);
  assert.deepEqual(await streamed(' a,  "b"\n', { trimLeadingSpace: true }), [["a", "b"]]);
  assert.deepEqual(await streamed("a\n1,2\n", { fieldsPerRecord: -1 }), [["a"], ["1", "2"]]);
  for (const options of [{ fieldsPerRecord: 0 }, { fieldsPerRecord: 1 }, { skipFirstRow: true }, { columns: ["x"] }]) {
    await assert.rejects(streamed("a\n1,2\n", options), { details: { at: { source: "input", line: 2 } } });
  }
  await assert.rejects(streamed('a"b\n', { lazyQuotes: false }), tk.InputError);
});
