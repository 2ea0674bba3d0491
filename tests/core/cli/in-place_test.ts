import assert from "node:assert/strict";
import { gunzipSync, gzipSync, zstdCompressSync, zstdDecompressSync } from "node:zlib";
import fc from "fast-check";
import { output, tk, withFiles } from "../../support/tk.ts";

const latin = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(text.split(""), (character) => character.charCodeAt(0)).buffer);
const bytesOf = (content) => typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);

function inPlace(name, content, args) {
  return withFiles({ [name]: content }, async (folder) => {
    const end = args.includes("then") ? args.indexOf("then") : args.length;
    const result = await tk(args.toSpliced(end, 0, `${folder}/${name}`, "--in-place"));
    assert.equal([...Deno.readDirSync(folder)].length, 1);
    const bytes = Deno.readFileSync(`${folder}/${name}`);
    return { ...result, bytes, text: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes) };
  });
}

const UNCHANGED = {
  "CR LF and semicolons": ["a.csv", "a;b\r\n1;3,50\r\n2;x\r\n"],
  "CR alone": ["a.csv", "a,b\r1,x\r2,y\r"],
  "no last line end": ["a.csv", "a,b\n1,x\n2,y"],
  "only a header": ["a.csv", "a,b\r\n"],
  "nothing": ["a.csv", ""],
  "a BOM": ["a.csv", "\ufeffa,b\r\n1,é\r\n"],
  "UTF-16": ["a.csv", utf16("\ufeffa\tb\r\n1\té😀\r\n")],
  "Windows-1252": ["a.csv", latin("a;b\n1;caf\xe9 \x80\n"), "--encoding", "latin1"],
  "Shift JIS": ["a.csv", latin("a,b\n1,\x93\xfa\x96\x7b\xfa\x5c\n"), "--encoding", "shift_jis"],
  "quotes around all": ["a.csv", '"a","b"\n"1",""\n"2","x ""y"""\n'],
  "quotes around text": ["a.csv", '"a","b"\n1,"x"\n2,NA\n3,"y,z"\n'],
  "quotes here and there": ["a.csv", 'a,"b"\n1,"x"\n"2",y\n3,"two\nlines"\n'],
  "single quotes": ["a.csv", "a,b\n1,'x,y'\n2,'it''s'\n", "--quote", "'"],
  "R's row names": ["a.csv", '"a","b"\n"r1",1,2\n"r2",3,4\n'],
  "formula text": ["a.csv", 'a,b\n="01",x\n="02",y\n'],
  "a space after each comma": ["a.csv", "a, b, c\n1, x, 2\n2, y, 3\n"],
  "bare quotes among tabs": ["a.tsv", 'a\tb\n1\t5" disk\n2\tx,y\n'],
  "backslashes": ["a.tsv", "a\tb\n1\t\\N\n2\tx\\ty\\\\z\\d\n", "--escape", "backslash"],
  "no header": ["a.csv", "1,2\r\n3,4\r\n", "--fields", "a,b"],
  "blank rows that are kept": ["a.csv", "a,b\n1,2\n,\n3,4\n", "--blank-rows", "keep"],
  "JSON Lines with keys left out": ["a.jsonl", '{"a": 1.50, "p": {"x": "\\u00e9"}}\n{"a": null, "t": [1, 2]}\n'],
  "indented JSON": ["a.json", `${JSON.stringify([{ a: 1, p: { x: [1, 2] } }, { a: 2, p: { x: [] } }], null, 2)}\n`],
  "JSON on one line": ["a.json", '[{"a":1},{"a":"é"}]'],
  "JSON with a record a line": ["a.json", '[\r\n  {"a": 1},\r\n  {"a": 2}\r\n]\r\n'],
  "binary records": ["a.bin", Uint8Array.of(1, 0, 2, 0), "--binary", "2uw"],
};

for (const [what, [name, content, ...options]] of Object.entries(UNCHANGED)) {
  Deno.test(`--in-place gives back the bytes of a file with ${what}`, async () => {
    const { status, stdout, stderr, bytes } = await inPlace(name, content, ["cat", ...options]);
    assert.deepEqual([status, stdout], [0, ""], stderr);
    assert.deepEqual(bytes, bytesOf(content));
  });
}

const CHANGED = {
  "a new column is quoted as the others are": [
    '"a","b"\r\n1,"x"\r\n',
    ["map", "c = a * 2; d = upper(b)"],
    '"a","b","c","d"\r\n1,"x",2,"X"\r\n',
  ],
  "a renamed column keeps its quotes": ['a,b\n"1",2\n', ["rename", "a=c"], 'c,b\n"1",2\n'],
  "results take the file's decimal comma": [
    "v;p\n1.2.3;1,25\n4.5.6;2,00\n",
    ["map", "q = p * 2; r = fixed(p, 1)"],
    "v;p;q;r\n1.2.3;1,25;2,5;1,2\n4.5.6;2,00;4;2,0\n",
  ],
  "a chain's result is written": [
    "a, b\n1, x\n3, y\n",
    ["select", "b,a", "then", "sort", "a:desc"],
    "b, a\ny, 3\nx, 1\n",
  ],
  "a value that needs quotes gets them": ["a;b\n1;x\n", ["map", 'b = "p;q"'], 'a;b\n1;"p;q"\n'],
  "empty lines at the end go": ["a,b\n1,x\n\n", ["cat"], "a,b\n1,x\n"],
  "what is given wins": [
    "\ufeffa;b\r\n1;x\r\n",
    ["cat", "--out-delimiter", ",", "--out-encoding", "utf-8"],
    "a,b\r\n1,x\r\n",
  ],
};

for (const [what, [content, args, expected]] of Object.entries(CHANGED)) {
  Deno.test(`--in-place: ${what}`, async () => {
    const { stderr, text } = await inPlace("a.csv", content, args);
    assert.deepEqual([text, stderr], [expected, ""]);
  });
}

const MANY_ROWS = "1,x\n".repeat(40_000);
const REFUSED = {
  "a title": ["a.csv", "Sales in March\n\na,b\n1,2\n3,4\n", ["cat"], /line 1: .*lines above the table/],
  "a late comment": ["a.csv", `a,b\n${MANY_ROWS}# end\n`, ["head", "--comment", "#"], /line 40002: .*comments/],
  "a blank row": ["a.csv", "a,b\n1,2\n\n3,4\n", ["cat"], /line 3: .*blank row/],
  "a footer": ["a.csv", "a,b\n1,2\n3,4\n", ["cat", "--skip-footer", "1"], /--skip-footer/],
  "bad rows": ["a.csv", "a,b\n1,2,3\n", ["cat", "--on-error", "skip"], /--on-error skip/],
  "aligned columns": ["a.txt", "a    b\n1    2\n", ["cat", "-d", "aligned"], /laid out/],
  "a late byte of another encoding": ["a.csv", latin(`a,b\n${MANY_ROWS}2,\xe9\n`), ["cat"], /line 40002: .*0xE9/],
  "nulls beside empty text": ["a.csv", 'a,b\n1,""\n2,\n', ["cat"], /line 3: .*"" and an empty cell/],
  "a character that its encoding lacks": [
    "a.csv",
    latin("a,b\n1,caf\xe9\n"),
    ["map", 'b = "Ω"', "--encoding", "windows-1252"],
    /line 2, column "b": windows-1252 has no "Ω"/,
  ],
  "a cell that it cannot quote": [
    "a.csv",
    "a,b\n1,x\n",
    ["map", 'b = "p,q"', "--quote", "none"],
    /line 2.*no way to quote/,
  ],
  "an envelope": ["a.json", '{"n":2,"items":[{"a":1},{"a":2}]}\n', ["cat"], /holds all the rest/],
  "an indented envelope": ["a.json", '{\n  "items": [{"a":1}]\n}\n', ["cat"], /layout/],
  "an envelope that is named": ["a.json", '{"items":[{"a":1}]}', ["cat", "--records", "items"], /--records/],
  "a key that is null here and absent there": [
    "a.jsonl",
    '{"a":1,"b":2}\n{"a":2,"b":null}\n{"a":3}\n',
    ["cat"],
    /record 2/,
  ],
  "XML with more than records": [
    "a.xml",
    "<csvFile><!-- note --><line><value>a</value></line></csvFile>",
    ["cat"],
    /would lose/,
  ],
  "a bad cell": ["a.csv", "a\n1\nx\n", ["map", "a = a * 2"], /line 3/],
  "a report": ["a.csv", "a\n1\n", ["cat", "then", "count"], /count gives no records/],
  "another output": ["a.csv", "a\n1\n", ["cat", "-o", "/dev/null"], /cannot go with --output/],
};

for (const [what, [name, content, args, message]] of Object.entries(REFUSED)) {
  Deno.test(`--in-place leaves the file as it was for ${what}`, async () => {
    const { status, stderr, bytes } = await inPlace(name, content, args);
    assert.match(stderr, message);
    assert.notEqual(status, 0);
    assert.deepEqual(bytes, bytesOf(content));
  });
}

Deno.test("--in-place says when it makes line ends alike", async () => {
  const { text, stderr } = await inPlace("a.csv", "a,b\r\n1,x\n2,y\r\n", ["cat"]);
  assert.equal(text, "a,b\r\n1,x\r\n2,y\r\n");
  assert.match(stderr, /line 2: This line ends otherwise/);
});

Deno.test("--in-place refuses standard input", async () => {
  assert.match((await tk(["cat", "--in-place"], "a\n1\n")).stderr, /cannot change standard input/);
});

Deno.test("--in-place keeps a compression, whatever the name says", async () => {
  for (
    const [name, pack, unpack] of [["a.csv", gzipSync, gunzipSync], ["a.csv.zst", zstdCompressSync, zstdDecompressSync]]
  ) {
    const { bytes } = await inPlace(name, pack("a;b\n1;x\n2;y\n"), ["head", "-n", "1"]);
    assert.equal(unpack(bytes).toString(), "a;b\n1;x\n");
  }
  assert.equal((await inPlace("a.csv.gz", "a\n1\n", ["cat"])).text, "a\n1\n");
});

Deno.test("--in-place keeps Parquet's compression, and rewrites a workbook or Arrow file of tk's own", async () => {
  for (const options of [["parquet", "--out-compression", "gzip"], ["xlsx"], ["arrow"]]) {
    const stored = async (text) => (await tk(["cat", "--infer", "--to", ...options], text)).bytes;
    const { bytes, stderr } = await inPlace("data", await stored("a,b\n1,x\n2,y\n"), ["filter", "a > 1"]);
    assert.equal(stderr, "");
    assert.deepEqual(bytes, await stored("a,b\n2,y\n"));
  }
});

Deno.test("--in-place changes each file once and for itself, and stops at the first that fails", () =>
  withFiles({ "a.csv": "n;x\n1;a\n", "b.csv": "n\r\n2\r\n", "c.csv": "m\n3\n", "d.csv": "n\n4\n" }, async (folder) => {
    const { status, stderr } = await tk(["map", "n = n + 1", `${folder}/a.csv`, `${folder}/*.csv`, "--in-place"]);
    assert.equal(status, 2);
    assert.match(stderr, /Changed 2 of 4 files.*\ntk: .*c\.csv: No column is named "n"/);
    const texts = [..."abcd"].map((name) => Deno.readTextFileSync(`${folder}/${name}.csv`));
    assert.deepEqual(texts, ["n;x\n2;a\n", "n\r\n3\r\n", "m\n3\n", "n\n4\n"]);
  }));

Deno.test("--in-place keeps every value, however the file quotes them", async () => {
  const cell = fc.tuple(fc.string({ unit: fc.constantFrom(...'ab1 ,"\né'), minLength: 1, maxLength: 4 }), fc.boolean());
  const spell = ([text, isQuoted]) => isQuoted || /[,"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(cell, cell), { maxLength: 8 }), async (rows) => {
      const content = `p,q\n${rows.map((row) => `${row.map(spell).join()}\n`).join("")}`;
      const args = ["map", "r = concat(q, p)", "--strict"], { text, stderr } = await inPlace("a.csv", content, args);
      assert.equal(await output(["cat", "--strict"], text), await output(args, content), stderr);
    }),
    { seed: 20, numRuns: 150 },
  );
});
