import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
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

Deno.test("output named .gz is gzip of the format before it, and .zst is refused", () =>
  withFiles({}, async (folder) => {
    await output(["cat", "-o", `${folder}/a.jsonl.gz`], "a\n1\n");
    assert.equal(gunzipSync(Deno.readFileSync(`${folder}/a.jsonl.gz`)).toString(), '{"a":"1"}\n');
    await output(["cat", "-o", `${folder}/a.parquet.gz`], CSV);
    assert.equal(await output(["cat", `${folder}/a.parquet.gz`]), CSV);
    assert.equal((await tk(["cat", "-o", `${folder}/a.csv.zst`], CSV)).status, 2);
  }));

Deno.test("a run that fails leaves no .gz behind", () =>
  withFiles({}, async (folder) => {
    assert.equal((await tk(["cat", "-o", `${folder}/a.csv.gz`], `${CSV}1,2,3\n`)).status, 1);
    assert.deepEqual([...Deno.readDirSync(folder)], []);
  }));
