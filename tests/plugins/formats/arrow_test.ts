import assert from "node:assert/strict";
import * as flechette from "@uwdata/flechette";
import lz4 from "lz4js";
import { runCommandLine } from "../../../core/cli/main.ts";
import { bytesSource } from "../../../core/mod.ts";
import { PLUGINS } from "../../../main.ts";
import { inflateFrame } from "../../../plugins/formats/arrow/lz4.ts";
import { peer } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const lz4Program = peer("lz4");

const { tableFromArrays, tableFromIPC, tableToIPC } = flechette;

for (const format of ["file", "stream"]) {
  Deno.test(`an Arrow ${format} with dictionaries, decimals and nested types is read exactly`, async () => {
    const table = tableFromArrays({
      city: ["Oslo", null, "Oslo"],
      long: ["é", "", null],
      price: [1.5, -0.05, null],
      day: [new Date("2024-01-02"), null, null],
      pos: [{ id: 9007199254740993n, at: [0.1] }, null, null],
    }, {
      maxBatchRows: 2,
      types: {
        city: flechette.dictionary(flechette.utf8()),
        long: flechette.largeUtf8(),
        price: flechette.decimal(10, 2),
        day: flechette.dateDay(),
        pos: flechette.struct({ id: flechette.int64(), at: flechette.list(flechette.float32()) }),
      },
    });
    assert.equal(
      await output(["cat"], tableToIPC(table, { format })),
      'city,long,price,day,pos\nOslo,é,1.50,2024-01-02,"{""id"":9007199254740993,""at"":[0.1]}"\n,,-0.05,,\nOslo,,,,\n',
    );
  });
}

Deno.test("buffers compressed with LZ4 are read", async () => {
  const codec = flechette.CompressionType.LZ4_FRAME;
  flechette.setCompressionCodec(codec, { encode: (bytes) => lz4.compress(bytes) });
  const bytes = tableToIPC(tableFromArrays({ n: new Int32Array(1000).fill(7) }), { format: "file", codec });
  assert.ok(bytes.length < 1000);
  assert.equal(await output(["cat"], bytes), `n\n${"7\n".repeat(1000)}`);
});

Deno.test("the library reads a file of ours by its footer", async () => {
  const { bytes } = await tk(["cat", "--types", "n=int", "--to", "arrow"], "n,s\n9007199254740993,a\n,b\n");
  assert.deepEqual(tableFromIPC(bytes, { useBigInt: true }).toArray(), [{ n: 9007199254740993n, s: "a" }, {
    n: null,
    s: "b",
  }]);
});

Deno.test("a batch of a live stream comes out before the stream ends", async () => {
  const { bytes } = await tk(["cat", "--to", "arrows"], "a\n1\n");
  const { promise: seen, resolve } = Promise.withResolvers();
  async function* live() {
    yield bytes.subarray(0, -8);
    await seen;
  }
  const write = (chunk) => void (new TextDecoder().decode(chunk).includes("1") && resolve());
  const streams = { input: () => bytesSource(live()), output: { write, close() {}, abort() {} }, error: assert.fail };
  assert.equal(await runCommandLine(["cat"], PLUGINS, streams), 0);
});

Deno.test("a damaged length anywhere in the metadata ends in an answer, not in a hang", async () => {
  const { bytes } = await tk(["cat", "--to", "arrow"], "a\n1\n");
  for (let at = 11; at < bytes.length; at += 4) {
    const { status, stderr } = await tk(["cat", "--from", "arrow"], bytes.with(at, 0x57));
    assert.ok(status <= 1, stderr);
  }
});

Deno.test(
  "an LZ4 frame is held to each of its checksums",
  lz4Program,
  () =>
    withFiles({ plain: "some text, and some text" }, async (cwd) => {
      await lz4Program.run(["-BX", "plain", "frame"], { cwd });
      const frame = Deno.readFileSync(`${cwd}/frame`);
      assert.equal(new TextDecoder().decode(inflateFrame(frame, 24)), "some text, and some text");
      for (const at of [6, 14, frame.length - 1]) {
        assert.throws(() => inflateFrame(frame.with(at, frame[at] ^ 1), 24), /checksum/);
      }
    }),
);
