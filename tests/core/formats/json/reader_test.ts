import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, readJson, writeJson } from "../../../../core/mod.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const fromLines = (text, ...args) => output(["cat", "--from", "jsonl", ...args], text);
const encode = (text) => new TextEncoder().encode(text);

Deno.test("JSON keeps number spellings, names nested keys with dots, and finds late keys", async () => {
  assert.equal(
    await fromLines('{"id":12345678901234567890,"pos":{"x":1.50}}\n{"id":2,"tag":"b","pos":null}\n'),
    "id,pos.x,tag\n12345678901234567890,1.50,\n2,,b\n",
  );
});

Deno.test("JSON columns get the narrowest type that holds every value", async () => {
  const text = '{"a":-9223372036854775808,"b":18446744073709551615,"c":1,"d":true,"e":1,"f":null}\n{"c":1e0,"e":"1"}';
  const records = await readJson(bytesSource(text));
  assert.deepEqual(records.schema.map(({ type }) => type), ["int64", "uint64", "float64", "bool", "string", "string"]);
  const [first] = await Array.fromAsync(records.rows());
  assert.deepEqual([first.a, first.b], [-(2n ** 63n), 2n ** 64n - 1n]);
});

const MIXED = ["7", '"7"', "true", '"true"', "null", '""', '[1.0,{"a b":"\\n"}]', '"[1]"', "{}", "-0.0e+1"]
  .map((value, row) => `{"n":${row},"v":${value},"p":{"q":${row === 4 ? 0 : value},"r":{"s":1}}}\n`);

Deno.test("JSON to JSON keeps the kind of each value and the nesting", async () => {
  assert.equal(await fromLines(MIXED.join(""), "--to", "jsonl"), MIXED.join(""));
  const sorted = await fromLines(MIXED.join(""), "then", "sort", "n:desc", "then", "head", "--to", "jsonl");
  assert.equal(sorted, MIXED.toReversed().join(""));
  const nullObject = '{"p":{"x":1}}\n{"p":null}\n';
  assert.equal(await fromLines(nullObject, "--to", "jsonl"), nullObject);
});

Deno.test("JSON keys that clash or repeat each get a column", async () => {
  assert.equal(await fromLines('{"a":1,"a":2,"a":3,"b.c":4,"b":{"c":5}}'), "a,a_2,a_3,b.c,b.c_2\n1,2,3,4,5\n");
  assert.equal(await fromLines('{"a":1}\n{"a":{"b":2}}', "--to", "jsonl"), '{"a":1,"a.b":null}\n{"a":null,"a.b":2}\n');
  assert.equal(await fromLines('{"__proto__":{"x":1}}', "--to", "jsonl"), '{"__proto__":{"x":1}}\n');
});

Deno.test("JSON takes a list, one object, several lists, and records that are arrays", async () => {
  const read = (text) => output(["cat", "--from", "json"], text);
  assert.equal(await read('[\n {"a": [ 1, "x y" ]},\n {"a": 2}\n]\n'), 'a\n"[1,""x y""]"\n2\n');
  assert.equal(await read('{"a":1}'), "a\n1\n");
  assert.equal(await read('[{"a":1}][][{"a":2}]'), "a\n1\n2\n");
  assert.equal(await read("[[1,2],[3]]"), "1,2\n1,2\n3,\n");
  assert.equal(await read("[]"), "");
});

Deno.test("--fields picks JSON keys", async () => {
  assert.equal(
    await fromLines('{"a":1,"p":{"x":2,"y":3},"z":4}', "--fields", "p.y,p,a"),
    'p.y,p,a\n3,"{""x"":2,""y"":3}",1\n',
  );
});

Deno.test("JSON reads what JSON.parse reads, wherever the chunks end", async () => {
  const text = fc.string({ unit: "grapheme" });
  const value = fc.oneof(
    text,
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.boolean(),
    fc.array(fc.jsonValue()),
  );
  const records = fc.array(fc.record({ a: value, 'é"': value, p: fc.record({ q: text }) }), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(records, fc.integer({ min: 1, max: 9 }), fc.boolean(), async (list, step, spellOut) => {
      const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
      const json = spellOut ? JSON.stringify(list).replace(/[^ -~]/g, escape) : JSON.stringify(list, null, 1);
      const bytes = encode(json);
      const chunks = Array.from(
        { length: Math.ceil(bytes.length / step) },
        (_, i) => bytes.subarray(i * step, i * step + step),
      );
      const source = { ...bytesSource(chunks), size: bytes.length };
      let written = "";
      for await (const piece of writeJson(await readJson(source, { asArray: true }), { asArray: true })) {
        written += typeof piece === "string" ? piece : new TextDecoder().decode(piece);
      }
      assert.deepEqual(JSON.parse(written), JSON.parse(json));
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("bad JSON is a located error, after the records before it", async () => {
  const values = [
    "01",
    "1.",
    "-",
    "1e",
    "+1",
    "tru",
    "NaN",
    "'x'",
    '"\\x"',
    '"\\u12"',
    '"a\tb"',
    "[1,]",
    '{"b"}',
    "1,",
    "",
  ];
  for (const bad of [...values.map((value) => `{"a":${value}}`), '{"a":1', "7", "\0"]) {
    const { status, stdout, stderr } = await tk(["cat", "--from", "jsonl"], `{"a":0}\n${bad}\n{"a":2}\n`);
    assert.deepEqual({ status, stdout }, { status: 1, stdout: "a\n0\n" }, bad);
    assert.match(stderr, /stdin, line 2: Expected/, bad);
  }
  assert.match(
    (await tk(["cat", "--from", "json"], '[{"a":1},{"a":')).stderr,
    /line 1, record 2: The input ends inside/,
  );
  assert.match((await tk(["cat", "--from", "json"], '[{"a":1}')).stderr, /ends inside the list/);
});

Deno.test("JSON past a limit is refused, and the flag is named", async () => {
  const refusal = async (text, ...args) => (await tk(["cat", "--from", "jsonl", ...args], text)).stderr;
  assert.match(await refusal(`{"a":${"[".repeat(1e6)}`), /--max-nesting/);
  assert.match(await refusal('{"a":'.repeat(1e5), "--max-nesting", "1000000"), /nested too deeply|column/);
  assert.match(await refusal('{"a":"0123456789"}', "--max-record-bytes", "10"), /--max-record-bytes/);
  assert.match(await refusal('{"a":1}{"b":1}{"c":1}', "--max-columns", "2"), /--max-columns/);
});

Deno.test("JSON reads a record many windows long", async () => {
  const long = `${"},\\n".repeat(500_000)}`;
  const text = `{"a":"x"}\n{"a":"${long}"}\n{"a":"y"}\n`;
  assert.ok(await fromLines(text, "--to", "jsonl") === text);
});

Deno.test("a key at the end of a file, compressed or not, gets its column", async () => {
  const text = `${'{"a":1}\n'.repeat(100_000)}{"b":2}\n`;
  const gzipped = await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
  await withFiles({ "a.jsonl": text, "a.jsonl.gz": gzipped }, async (folder) => {
    for (const name of ["a.jsonl", "a.jsonl.gz"]) {
      assert.equal(await output(["tail", "-n", "2", `${folder}/${name}`]), "a,b\n1,\n,2\n");
    }
  });
});

Deno.test("live JSON gives each record at once, keeps later kinds, and refuses a late key", async () => {
  const { readable, writable } = new TransformStream(), writer = writable.getWriter();
  writer.write('{"a":1}\n');
  const rows = (await readJson(bytesSource(readable))).rows();
  assert.deepEqual((await rows.next()).value, { a: 1 });
  writer.write('{"a":1.5}\n{"b":2}\n');
  assert.deepEqual((await rows.next()).value, { a: 1.5 });
  await assert.rejects(rows.next(), ({ message, details }) => /"b" is new/.test(message) && details.at.line === 3);

  const later = '{"a":"5"}\n{"a":[true]}\n{"a":2}\n';
  async function* slowly() {
    yield '{"a":1}\n';
    await new Promise((resolve) => setTimeout(resolve, 300));
    yield later;
  }
  assert.equal(await fromLines(slowly(), "--to", "jsonl"), `{"a":1}\n${later}`);
});

Deno.test("skipping drops only the bad line of JSON Lines", async () => {
  const rejected = [];
  const options = { onError: "skip", reject: (text, _, { line }) => rejected.push([text, line]) };
  const records = await readJson(bytesSource('{"a":"1"}\n{"z":0,"a":\n{"a":"3"}\noops'), options);
  assert.deepEqual(await Array.fromAsync(records.rows()), [{ a: "1" }, { a: "3" }]);
  assert.deepEqual(rejected, [['{"z":0,"a":', 2], ["oops", 4]]);
});

Deno.test("stacked JSON files keep their kinds, and --types overrides them", () =>
  withFiles({ "a.jsonl": '{"p":{"v":1}}\n', "b.jsonl": '{"p":{"v":"1"}}\n{"p":{"v":true}}\n' }, async (folder) => {
    const stacked = (...args) => output(["cat", `${folder}/a.jsonl`, `${folder}/b.jsonl`, "--to", "jsonl", ...args]);
    const lines = (...values) => values.map((value) => `{"p":{"v":${value}}}\n`).join("");
    assert.equal(await stacked(), lines(1, '"1"', true));
    assert.equal(await stacked("--types", "p.v=string"), lines('"1"', '"1"', '"true"'));
  }));

Deno.test("JSON is known by its first bytes, and read in UTF-16 too", async () => {
  assert.equal(await output(["cat"], await output(["cat", "--to", "json"], "a\n1\n")), "a\n1\n");
  const utf16 = new Uint8Array(Uint16Array.from('\ufeff{"a":"é"}', (unit) => unit.charCodeAt(0)).buffer);
  assert.equal(await fromLines(utf16), "a\né\n");
});
