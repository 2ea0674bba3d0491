import assert from "node:assert/strict";
import { gunzipSync, gzipSync, zstdCompressSync } from "node:zlib";
import { output, tk, withFiles } from "../../support/tk.ts";

const CSV = `a,b\n${"1,2\n".repeat(50)}`;
/** `CSV` as the zstd program compresses it. */
const ZSTD = Uint8Array.from(atob("KLUv/QRYdQAAOGEsYgoxLDIBAMIpZwQfbrXG"), (character) => character.charCodeAt(0));

Deno.test("zstd is undone wherever its chunks end, and through every frame", async () => {
  assert.equal(await output(["cat"], Array.from(ZSTD, (byte) => Uint8Array.of(byte))), CSV);
  assert.equal(await output(["count"], [ZSTD, ZSTD]), "101\n");
});

Deno.test("zstd that is cut short is the data's fault", async () => {
  for (const cut of [2, 8]) {
    const { status, stderr } = await tk(["cat"], ZSTD.slice(0, -cut));
    assert.deepEqual([status, /^tk: stdin: Cannot undo zstd/.test(stderr)], [1, true]);
  }
});

Deno.test("output named .gz is gzip of the format before it", () =>
  withFiles({}, async (folder) => {
    await output(["cat", "-o", `${folder}/a.jsonl.gz`], "a\n1\n");
    assert.equal(gunzipSync(Deno.readFileSync(`${folder}/a.jsonl.gz`)).toString(), '{"a":"1"}\n');
    await output(["cat", "-o", `${folder}/a.parquet.gz`], CSV);
    assert.equal(await output(["cat", `${folder}/a.parquet.gz`]), CSV);
  }));

Deno.test("a run that fails leaves no .gz behind", () =>
  withFiles({}, async (folder) => {
    assert.equal((await tk(["cat", "-o", `${folder}/a.csv.gz`], `${CSV}1,2,3\n`)).status, 1);
    assert.deepEqual([...Deno.readDirSync(folder)], []);
  }));

const joined = (...parts) => new Uint8Array(parts.flatMap((part) => [...part]));
const SKIPPABLE = [0x5e, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7];

Deno.test("no member or frame is dropped, wherever the chunks end", async () => {
  const [first, second] = ["a\n1\n", "2\n"], padding = new Uint8Array(5);
  const files = [
    joined(gzipSync(first), padding, gzipSync(""), gzipSync(second), padding),
    joined(SKIPPABLE, zstdCompressSync(first), SKIPPABLE, zstdCompressSync(""), zstdCompressSync(second), SKIPPABLE),
  ];
  for (const bytes of files) {
    for (let cut = 0; cut < bytes.length; cut++) {
      assert.equal(
        await output(["cat"], [bytes.subarray(0, cut), bytes.subarray(cut)]),
        first + second,
        `cut at ${cut}`,
      );
    }
  }
});

Deno.test("a wrong checksum, and bytes after the end, are the data's fault", async () => {
  const spoiled = (bytes, fromEnd) => bytes.map((byte, at) => at === bytes.length - fromEnd ? byte ^ 1 : byte);
  const files = [spoiled(ZSTD, 1), spoiled(gzipSync(CSV), 5), joined(ZSTD, [1]), joined(gzipSync(CSV), [0, 0, 65, 66])];
  for (const bytes of files) {
    const { status, stderr } = await tk(["count"], bytes);
    assert.deepEqual([status, /^tk: stdin: Cannot undo/.test(stderr)], [1, true]);
  }
});
