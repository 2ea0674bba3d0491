import assert from "node:assert/strict";
import fc from "fast-check";
import { output, tk } from "../../../support/tk.ts";

Deno.test("fields are read as a DataView reads them, and copied unchanged", async () => {
  const records = fc.integer({ min: 1, max: 9 }).chain((count) =>
    fc.uint8Array({ minLength: count * 23, maxLength: count * 23 })
  );
  await fc.assert(
    fc.asyncProperty(records, async (bytes) => {
      const view = new DataView(bytes.buffer);
      let expected = "";
      for (let at = 0; at < bytes.length; at += 23) {
        const values = [
          view.getInt8(at),
          view.getUint16(at + 1, true),
          view.getInt32(at + 3, true),
          view.getBigUint64(at + 7, true),
          view.getBigInt64(at + 15, true),
        ];
        expected += `${values.join(",")}\n`;
      }
      assert.equal(await output(["cat", "--binary", "b,uw,i,ul,l"], bytes), expected);
      assert.deepEqual((await tk(["cat", "--binary", "f,d,t,s[3]", "--to", "binary"], bytes)).bytes, bytes);
    }),
    { seed: 1, numRuns: 50 },
  );
});

Deno.test("text goes to binary and back", async () => {
  const csv = "t,old,x,name\n2020-01-02T03:04:05.000006Z,1969-12-31T23:59:58.500000Z,0.1,Zoë\n,,-1e+300,\n";
  const { bytes } = await tk(["cat", "--out-binary", "t,lt,d,s[4]"], csv);
  assert.equal(await output(["cat", "--binary", "t,lt,d,s[4]", "--fields", "t,old,x,name"], bytes), csv);
});

Deno.test("a partial last record is a located error, after the whole ones", async () => {
  const { status, stdout, stderr } = await tk(["cat", "--binary", "uw"], Uint8Array.of(1, 0, 2, 0, 3));
  assert.deepEqual([status, stdout], [1, "1\n2\n"]);
  assert.match(stderr, /record 3, byte 4: .* 1 of 2 bytes/);
});

Deno.test("a value that does not fit is a located error, after the records before it", async () => {
  for (const [format, cell] of [["ub", "256"], ["s[1]", "ab"], ["ub", '""']]) {
    const { status, bytes, stderr } = await tk(["cat", "--out-binary", format], `v\n7\n${cell}\n`);
    assert.deepEqual([status, bytes.length], [1, 1]);
    assert.match(stderr, /line 3, column "v"/);
  }
});

Deno.test("a record longer than the window is read", async () => {
  assert.equal(await output(["select", "2", "--binary", "s[300000],ub"], new Uint8Array(600_002).fill(65)), "65\n65\n");
});

Deno.test("a bad or absurd format is refused", async () => {
  for (const format of ["s", "3x", "d,,d", "99999999999d", "s[99999999999]"]) {
    assert.equal((await tk(["cat", "--binary", format])).status, 2, format);
  }
});
