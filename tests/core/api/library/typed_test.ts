import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, createMapper, csvResponse, parseColumns, readCsv, stringify, stringifyColumns } from "tk";
import { assembler, plainAssembler } from "../../../../core/api/library/assemble.ts";

const failsAt = (line, column, pattern) => ({ message, details: { at } }) =>
  at.line === line && at.column === column && pattern.test(message);
const RUNS = '# runs\nX,Err (x),Notes - or - Comments,id\n10.2,,,9007199254740993\n\n31.2,7,"two\nlines",2\n';

Deno.test("columns are found by name, normalised name or number, each with its type and empty value", () => {
  const specs = {
    x: "float32",
    err_x: { type: "int16", empty: -1 },
    notes: { type: "string", column: "notes_or_comments", empty: "none" },
    last: { type: "int64", column: 3 },
    error: { type: "float64", column: "Err (x)" },
  };
  assert.deepEqual(parseColumns(RUNS, specs, { comment: "#" }), {
    x: Float32Array.of(10.2, 31.2),
    err_x: Int16Array.of(-1, 7),
    notes: ["none", "two\nlines"],
    last: BigInt64Array.of(9007199254740993n, 2n),
    error: Float64Array.of(NaN, 7),
  });
  assert.deepEqual(Object.keys(parseColumns(RUNS, "string", { skipLines: 1 })), [
    "x",
    "err_x",
    "notes_or_comments",
    "id",
  ]);
  assert.deepEqual(parseColumns("1,2\n", "uint8", { header: false }), { 1: Uint8Array.of(1), 2: Uint8Array.of(2) });
  assert.deepEqual(parseColumns("1,2\n", { b: "uint8" }, { header: ["a", "b"] }), { b: Uint8Array.of(2) });
  assert.deepEqual(parseColumns("", { a: "uint8" }), { a: new Uint8Array(0) });
});

Deno.test("a column refuses what its type would change", () => {
  const long = `a,b\n${"1,2\n".repeat(5000)}`;
  assert.throws(() => parseColumns(`${long}300,2\n${long}`, { a: "uint8" }), failsAt(5002, "a", /Expected/));
  assert.throws(() => parseColumns(`${long}x,2\n`, { a: "float64" }), failsAt(5002, "a", /Expected a number/));
  assert.throws(() => parseColumns(`${long},2\n`, { a: "int32" }), failsAt(5002, "a", /empty cell/));
  assert.throws(() => parseColumns("a\n1\n", { a: { type: "uint8", empty: -1 } }), RangeError);
  assert.throws(() => parseColumns("depth\n", { depht: "int8" }), ({ details }) => /depth/.test(details.hint));
  assert.throws(() => parseColumns("a b,A-B\n", { a_b: "int8" }), /could mean column 0 or 1/);
});

Deno.test("columns survive being written and read, over many batches", () => {
  const x = Float32Array.from({ length: 30_000 }, (_, i) => i % 7 === 0 ? NaN : i / 10);
  const columns = { x, name: Array.from(x, (_, i) => `é"${i}`) }, text = stringifyColumns(columns);
  assert.ok(text.startsWith('x,name\n,"é""0"\n0.1,'));
  assert.deepEqual(parseColumns(text, { x: "float32", name: "string" }), columns);
  assert.throws(() => stringifyColumns({ a: [1], b: [] }), RangeError);
});

const cities = createMapper({
  name: "string",
  people: { type: "integer", column: "Population", convert: (thousands) => thousands * 1000 },
  country: { type: "string", optional: true, convert: (code, countries) => countries.get(code) },
  area: { type: "number", optional: true },
  id: "bigint",
  capital: "boolean",
  seen: "date",
});
const HEADER = "skip,Name,Population,country,id,capital,seen\n",
  LIMA = "x,Lima,10,pe,9007199254740993,true,2024-03-01\n";
const context = new Map([["pe", "Peru"]]);
const lima = {
  name: "Lima",
  people: 10000,
  country: "Peru",
  area: null,
  id: 9007199254740993n,
  capital: true,
  seen: new Date("2024-03-01"),
};

Deno.test("the mapper gives typed objects, from text and from a stream", async () => {
  const text = HEADER + LIMA.repeat(200) + LIMA.replace("pe", ""),
    expected = [...Array(200).fill(lima), { ...lima, country: null }];
  assert.deepEqual(cities.parse(text, { context }), expected);
  assert.deepEqual(await Array.fromAsync(cities.stream(new Blob([text]).stream(), { context })), expected);
});

Deno.test("the mapper keeps every number as a column goes from integers to fractions and back", () => {
  const numbers = Array.from(
    { length: 60_000 },
    (_, row) => ({ 20_000: -0, 35_000: 2 ** 31, 45_000: 0.5 })[row] ?? row,
  );
  const items = createMapper({ n: "number" }).parse(stringify([["n"], ...numbers.map((n) => [n])]));
  assert.ok(items.length === numbers.length && items.every(({ n }, row) => Object.is(n, numbers[row])));
});

Deno.test("the mapper says where a value is missing or wrong", () => {
  const parsing = (line) => () => cities.parse(HEADER + LIMA + line, { context });
  assert.throws(parsing(LIMA.replace("Lima", "")), failsAt(3, "Name", /required/));
  assert.throws(parsing(LIMA.replace("10", "1.5")), failsAt(3, "Population", /whole number/));
  assert.throws(parsing(LIMA.replace("true", "so")), failsAt(3, "capital", /true or false/));
  assert.throws(() => cities.parse(HEADER + LIMA, {}), failsAt(2, "country", /Cannot convert "pe"/));
  assert.throws(() => cities.parse("name\n", { context }), /No column is named "Population"/);
});

const HOSTILE = [
  '"]=globalThis.ran=1;//',
  "`${globalThis.ran=1}`",
  "*/ran=1/*",
  "a\u2028b\\",
  "constructor",
  "__proto__",
];

Deno.test("no name in a header or a shape becomes code", () => {
  for (const names of [HOSTILE, HOSTILE.slice(0, -1)]) {
    const text = stringify([names, names]), shape = Object.fromEntries(names.map((name) => [name, "string"]));
    const [item] = createMapper(shape).parse(text);
    assert.deepEqual(Object.entries(item), names.map((name) => [name, name]));
    assert.equal(Object.getPrototypeOf(item), Object.prototype);
    assert.deepEqual(Object.keys(parseColumns(text, shape)), names);
  }
  assert.equal(globalThis.ran, undefined);
});

Deno.test("the generated assembler agrees with the plain one", () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.oneof(fc.string(), fc.constantFrom(...HOSTILE))), (keys) => {
      const columns = keys.map((key, index) => [key, index]), generated = [], plain = [];
      assembler(keys)(columns, 2, generated);
      plainAssembler(keys)(columns, 2, plain);
      assert.deepEqual(generated.map(Object.entries), plain.map(Object.entries));
    }),
    { seed: 1 },
  );
});

Deno.test("csvResponse writes objects, arrays and record streams", async () => {
  assert.equal(await csvResponse([{ a: 1, b: "x,y" }, { b: 2n }]).text(), 'a,b\r\n1,"x,y"\r\n,2\r\n');
  assert.equal(await csvResponse([[1, 2]], { delimiter: ";" }).text(), "1;2\r\n");
  assert.equal(await csvResponse([], { columns: ["a"] }).text(), "a\r\n");
  assert.equal(await csvResponse(await readCsv(bytesSource("a\n007\n"))).text(), "a\r\n007\r\n");
  assert.equal(await csvResponse([{ a: "=1+1" }], { excel: true }).text(), "a\r\n'=1+1\r\n");
  await assert.rejects(csvResponse([{ a: 1 }, { b: 2 }]).text(), /lacks the key "b"/);
});

Deno.test("csvResponse makes any file name safe", () => {
  const disposition = (filename) => csvResponse([], { filename }).headers.get("Content-Disposition");
  assert.equal(disposition("sales 2024.csv"), 'attachment; filename="sales 2024.csv"');
  assert.equal(
    disposition("../é\";\r\nX: '1.csv"),
    `attachment; filename="______X_ _1.csv"; filename*=UTF-8''_%C3%A9%22%3B__X%3A%20%271.csv`,
  );
});

Deno.test("csvResponse streams to a client, and ends its source when the client leaves", async () => {
  const ended = Promise.withResolvers();
  async function* endless() {
    try {
      for (let n = 0;; n++) yield { n };
    } finally {
      ended.resolve();
    }
  }
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => csvResponse(endless()));
  const reader = (await fetch(`http://127.0.0.1:${server.addr.port}/`)).body.getReader();
  assert.match(new TextDecoder().decode((await reader.read()).value), /^n\r\n/);
  await reader.cancel();
  await ended.promise;
  await server.shutdown();
});
