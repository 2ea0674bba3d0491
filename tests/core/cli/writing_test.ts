import assert from "node:assert/strict";
import { zstdDecompressSync } from "node:zlib";
import { output, tk, withFiles } from "../../support/tk.ts";

const COMMA = ["--out-delimiter", ";", "--out-decimal", ","];

Deno.test("--out-decimal changes results and columns of numbers, and no other text", async () => {
  const input = 'id,version,code,p,price\nv1.2,1.2,01.5,1.25,"$1,240.50"\nv2,1.2.3,02.5,NA,$3.00\n';
  assert.equal(
    await output(["map", "q = p * 2", ...COMMA], input),
    "id;version;code;p;price;q\nv1.2;1.2;01.5;1,25;$1240,50;2,5\nv2;1.2.3;02.5;NA;$3,00;\n",
  );
});

Deno.test("--out-decimal leaves a column that has that mark, and gives points too", async () => {
  const input = "a;b\n1.200,50;x\n3,5;y\n";
  assert.equal(await output(["cat", ...COMMA], input), input);
  assert.equal(await output(["cat", "--out-decimal", "."], input), "a,b\n1200.50,x\n3.5,y\n");
});

Deno.test("--out-decimal judges a column alike wherever chunks end", async () => {
  const chunks = ["v\n", "1.2\n", "1.3\n", "1.3.1\n"];
  assert.equal(await output(["cat", ...COMMA], chunks), chunks.join(""));
});

Deno.test("--out-decimal fails at text that comes after cells which it has changed", async () => {
  const names = Array.from({ length: 100 }, (_, column) => `c${column}`), row = `1.5${",1".repeat(99)}\n`;
  const { status, stderr } = await tk(["cat", ...COMMA], `${names}\n${row.repeat(10_000)}x${row}`);
  assert.equal(status, 1);
  assert.match(stderr, /line 10002, column "c0": "x1.5" is no number/);
});

Deno.test("--out-decimal gives out what has arrived when its input pauses", async () => {
  const { promise, resolve } = Promise.withResolvers();
  let written = "";
  async function* input() {
    yield "a\n1.5\n";
    await promise;
  }
  const write = (chunk) => void ((written += new TextDecoder().decode(chunk)).includes("1,5") && resolve());
  await tk(["cat", ...COMMA], input(), undefined, { output: { write, close() {}, abort() {} } });
  assert.equal(written, "a\n1,5\n");
});

Deno.test("--out-encoding writes the usual bytes", async () => {
  const cases = [
    ["windows-1252", "é€", "e980"],
    ["iso-8859-2", "ł", "b3"],
    ["shift_jis", "日ｱ纊", "93fab1fa5c"],
    ["euc-jp", "日丂", "c6fc8fb0a1"],
    ["gbk", "中", "d6d0"],
    ["gb18030", "€ß😀", "a2e3813089389439fc36"],
    ["big5", "中", "a4a4"],
    ["euc-kr", "한", "c7d1"],
  ];
  for (const [label, text, hex] of cases) {
    const { bytes } = await tk(["cat", "--out-encoding", label], `a\n${text}\n`);
    assert.equal(bytes.toHex(), `610a${hex}0a`, label);
  }
  const marked = { "utf-16": "fffee9000a00", "utf-16be": "00e9000a", "utf-8-bom": "efbbbfc3a90a" };
  for (const [label, hex] of Object.entries(marked)) {
    assert.equal((await tk(["cat", "--out-encoding", label], "é\n")).bytes.toHex(), hex);
  }
  assert.equal((await tk(["cat", "--excel", "--out-encoding", "utf-16"], "é\n")).bytes.toHex(), "fffee9000d000a00");
});

Deno.test("--out-encoding names the cell that it cannot write, after the records before it", async () => {
  for (const [label, text] of [["latin1", "€"], ["ascii", "é"], ["shift_jis", "😀"]]) {
    const { status, stdout, stderr } = await tk(["cat", "--out-encoding", label], `a,b\n1,x\n2,${text}\n`);
    assert.deepEqual([status, stdout], [1, "a,b\n1,x\n"]);
    assert.ok(stderr.startsWith(`tk: stdin, line 3, column "b": ${label} has no "${text}" (U+`), stderr);
  }
  assert.match((await tk(["cat", "--out-encoding", "ascii"], "é\n1\n")).stderr, /which the name "é" has/);
});

Deno.test("a format that settles its own encoding or numbers refuses those options", async () => {
  assert.match((await tk(["cat", "--to", "ndjson", "--out-decimal", ","], "a\n1\n")).stderr, /takes no --out-decimal/);
  assert.match((await tk(["cat", "--to", "xml", "--out-encoding", "gbk"], "a\n1\n")).stderr, /takes no --out-encoding/);
});

Deno.test("vertical gives each cell a line", async () => {
  assert.equal(
    await output(["cat", "--to", "vertical"], 'id,名前,note\n1,x,"a\nb"\n2,y,\n'),
    "id    1\n名前  x\nnote  a\\nb\n\nid    2\n名前  y\nnote\n",
  );
});

Deno.test("output named .zst is zstd, in the format of the extension before", () =>
  withFiles({}, async (folder) => {
    const path = `${folder}/a.tsv.zst`, rows = Array.from({ length: 200_000 }, (_, row) => `${row},${row * 7919}\n`);
    for (const input of ["", `a,b\n${rows.join("")}`]) {
      await output(["cat", "-o", path], input);
      assert.equal(zstdDecompressSync(Deno.readFileSync(path)).toString(), input.replaceAll(",", "\t"));
      assert.equal(await output(["cat", path]), input);
    }
  }));
