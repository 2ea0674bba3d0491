import fc from "fast-check";
import assert from "node:assert/strict";
import { bytesSource, createLineFormat } from "../../../../core/mod.ts";

const format = await createLineFormat();
const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const textOf = (bytes) => new TextDecoder("latin1").decode(bytes);

function* chunked(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function readBack(text, chunkSize, options) {
  const records = await format.read(bytesSource(chunked(bytesOf(text), chunkSize)), options);
  const result = { written: "", rows: [], lines: [] };
  for await (const batch of records) {
    for (const piece of format.write(batch)) result.written += textOf(piece);
    const columns = batch.schema.map((_, column) => batch.cells(column));
    for (let row = 0; row < batch.length; row++) {
      result.rows.push(columns.map(({ bytes, starts, ends }) => textOf(bytes.subarray(starts[row], ends[row]))));
      result.lines.push(batch.locate(row).line);
    }
  }
  return result;
}

Deno.test("lines of any width and any bytes are split and written back, wherever the chunks end", async () => {
  const cell = fc.string({ unit: fc.constantFrom("a", '"', "\r", "\xff", "0123456789"), maxLength: 3 });
  const lineOf = (minLength, maxLength) => fc.array(cell, { minLength, maxLength }).map((cells) => cells.join(","));
  const text = fc.oneof(fc.array(lineOf(3, 3)), fc.array(lineOf(0, 5))).map((lines) => lines.join("\n"));
  await fc.assert(
    fc.asyncProperty(text, fc.integer({ min: 1, max: 200 }), async (text, chunkSize) => {
      const all = text.split("\n").map((line) => line.replace(/\r$/, "")), lines = all.filter(Boolean);
      const width = lines[0]?.split(",").length;
      const fit = (cells) =>
        [...Array(width - 1).keys()].map((at) => cells[at] ?? "").concat(cells.slice(width - 1).join());
      assert.deepEqual(await readBack(text, chunkSize), {
        written: lines.map((line) => `${line}\n`).join(""),
        rows: lines.map((line) => fit(line.split(","))),
        lines: all.flatMap((line, index) => line ? [index + 1] : []),
      });
    }),
    { seed: 3, numRuns: 300 },
  );
});

Deno.test("a line longer than the window is read, up to the limit", async () => {
  const text = `a,b\n${"x".repeat(700_000)},y\r\nc,d`;
  const { rows, lines } = await readBack(text, 100_000);
  assert.deepEqual(rows.map(([first, second]) => [first.length, second]), [[1, "b"], [700_000, "y"], [1, "d"]]);
  assert.deepEqual(lines, [1, 2, 3]);
  for (const maxRecordBytes of [10, 500_000]) {
    await assert.rejects(readBack(text, 100_000, { maxRecordBytes }), ({ details }) => details.at.line === 2);
  }
  await assert.rejects(readBack("x".repeat(11), 4, { maxRecordBytes: 10 }), /more than 10 bytes/);
});

Deno.test("a part of a short line is written with empty cells", async () => {
  const [batch] = await Array.fromAsync((await format.read(bytesSource("a,b,c\nd,e\nf\n"))).map([], (lines) => {
    const moved = lines.reshape([1, 2, 0].map((column) => lines.schema[column]), [1, 2, 0]);
    return moved.reshape([lines.schema[0]], [format.join(moved)]).keep();
  }));
  assert.deepEqual(batch.strings(0), ["b,c,a", "e,,d", ",,f"]);
});
