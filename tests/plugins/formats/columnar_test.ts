import assert from "node:assert/strict";
import fc from "fast-check";
import arrow from "../../../plugins/formats/arrow/file.ts";
import arrows from "../../../plugins/formats/arrow/stream.ts";
import parquet from "../../../plugins/formats/parquet/mod.ts";
import { output, tk, withFiles } from "../../support/tk.ts";
import { read, tables, written } from "./typed-table.ts";

const CSV = 'id,city,zip\n1,"Lima, PE",015001\n2,,\n';

for (const [name, format] of Object.entries({ parquet, arrow, arrows })) {
  Deno.test(`${name} keeps every type, value and null`, () =>
    fc.assert(
      fc.asyncProperty(tables(), async (table) => {
        assert.deepEqual(await read(format, await written(format, table)), {
          schema: table.schema,
          rows: table.batches.flat(),
        });
      }),
      { seed: 1, numRuns: 25 },
    ));

  Deno.test(`${name} is known by its extension, and on a pipe by its first bytes`, () =>
    withFiles({}, async (folder) => {
      const path = `${folder}/a.${name}`;
      await output(["cat", "-o", path], CSV);
      assert.equal(await output(["cat", path]), CSV);
      assert.equal(await output(["count", path]), "2\n");
      assert.equal(await output(["cat"], Array.from(Deno.readFileSync(path), (byte) => Uint8Array.of(byte))), CSV);
    }));

  Deno.test(`${name} that is cut short is the data's fault, and is named`, async () => {
    const { bytes } = await tk(["cat", "--to", name], CSV);
    for (const length of [0, 3, 20, bytes.length - 30]) {
      const { status, stderr } = await tk(["cat", "--from", name], bytes.slice(0, length));
      assert.equal(status, 1);
      assert.match(stderr, /^tk: stdin: Cannot read this as (Parquet|Arrow)/);
    }
  });

  Deno.test(`${name} past the limit is refused`, async () => {
    const { bytes } = await tk(["cat", "--to", name], `a\n${"x".repeat(5000)}\n`);
    const { status, stderr } = await tk(["cat", "--max-inflated-bytes", "1K"], bytes);
    assert.equal(status, 1);
    assert.match(stderr, /past the limit of 1024\nhint: .*--max-inflated-bytes/);
  });

  Deno.test(`${name} loses no digit of a float64 column in silence`, async () => {
    const convert = (cell) => tk(["cat", "--types", "x=float", "--to", name], `x\n0.10000000000000001\n${cell}\n`);
    assert.equal((await convert("1.5000000000000000000")).stderr, "");
    assert.match((await convert("0.12345678901234567891")).stderr, /line 3, column "x": .* rounded/);
    assert.equal((await convert("9007199254740993")).status, 1);
  });

  Deno.test(`${name} tells repeated names apart, and says so`, async () => {
    const { bytes, stderr } = await tk(["cat", "--to", name], "a,a\n1,2\n");
    assert.match(stderr, /column 2 is "a_2"/);
    assert.equal(await output(["cat"], bytes), "a,a_2\n1,2\n");
  });
}

Deno.test("a text file that starts as Parquet does is still text", async () => {
  assert.equal(await output(["cat"], "PAR1,PK\n1,2\n"), "PAR1,PK\n1,2\n");
});
