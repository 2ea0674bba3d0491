import assert from "node:assert/strict";
import fc from "fast-check";
import { CsvBuilder, CsvParser, CsvParseStream, CsvReader, CsvStringifyStream, CsvTable, parse, stringify } from "tk";
import { RecordStream, textSchema, writeCsv } from "tk";

const encode = (text) => new TextEncoder().encode(text);
const cut = (whole, step) =>
  Array.from({ length: Math.ceil(whole.length / step) }, (_, i) => whole.slice(i * step, i * step + step));
const field = fc.string({ unit: fc.constantFrom(...'ab ,"\r\n#é€😀'), maxLength: 6 });
const tables = fc.integer({ min: 1, max: 4 }).chain((width) =>
  fc.array(fc.array(field, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 8 })
);
const failsAt = (line, pattern) => ({ message, details }) => details.at.line === line && pattern.test(message);

function pulled(input, options) {
  const reader = new CsvReader(input, options), rows = [];
  while (reader.nextRecordSync()) {
    rows.push([]);
    for (let text; (text = reader.nextField()) !== undefined;) rows.at(-1).push(text);
  }
  return rows;
}

Deno.test("parse undoes stringify, for text or bytes cut anywhere", () => {
  fc.assert(
    fc.property(tables, fc.integer({ min: 1, max: 7 }), fc.boolean(), fc.boolean(), (rows, step, crlf, quoteAll) => {
      const text = stringify(rows, { crlf, quoteAll });
      assert.deepEqual(parse(cut(`\ufeff${text}`, step)), rows);
      assert.deepEqual(parse(cut(encode(`\ufeff${text}`), step)), rows);
    }),
    { seed: 1 },
  );
});

Deno.test("stringify spells rows as the command line does", async () => {
  for (const rows of fc.sample(tables, { seed: 2, numRuns: 50 })) {
    let written = "";
    const records = RecordStream.fromRows(textSchema(rows[0]), rows.slice(1));
    for await (const piece of writeCsv(records)) written += new TextDecoder().decode(piece);
    assert.equal(stringify(rows), written);
  }
});

Deno.test("the vector path and the plain parser give the same rows, lines and table", () => {
  const oddLine = fc.constantFrom("", "\n", ",\n", "x\r\n", 'a"b,c\n', "# note\n", "a,b,c,d,e\n");
  fc.assert(
    fc.property(tables, oddLine, fc.boolean(), fc.integer({ min: 2100, max: 5000 }), optionsOf(), check),
    { seed: 3, numRuns: 30 },
  );
  function optionsOf() {
    return fc.subarray([["emptyAsNull", true], ["trim", true], ["blankRows", "keep"], ["comment", "#"]]).map(
      Object.fromEntries,
    );
  }
  function check(rows, odd, crlf, step, options) {
    const part = stringify(rows, { crlf }), run = part.repeat(Math.ceil(6000 / part.length)), text = run + odd + run;
    const expected = pulled(text, options), lines = [], expectedLines = [];
    assert.deepEqual(parse(cut(encode(text), step), options), expected);
    new CsvParser({ onRecord: (_, line) => lines.push(line) }, options).push(text).end();
    for (const reader = new CsvReader(text, options); reader.nextRecordSync();) expectedLines.push(reader.line);
    assert.deepEqual(lines, expectedLines);
    const table = new CsvTable(text, options);
    assert.equal(table.rowCount, expected.length);
    expected.forEach((row, at) =>
      assert.deepEqual(row.map((_, column) => table.get(at, column)), row.map((text) => text ?? ""))
    );
  }
});

Deno.test("a field longer than the scanner's window is read whole", () => {
  const rows = [["a", "b"], ['é"\n'.repeat(200_000), "c"], ...Array(2000).fill(["d", "e"])];
  assert.ok(JSON.stringify(parse(stringify(rows))) === JSON.stringify(rows));
});

Deno.test("the push parser calls for fields and then their record, as soon as it ends", () => {
  const calls = [];
  const parser = new CsvParser({ onField: (...call) => calls.push(call), onRecord: (...call) => calls.push(call) });
  parser.push('a,"b').push('\n"\nc');
  assert.deepEqual(calls, [["a", 0], ["b\n", 1], [["a", "b\n"], 1]]);
  assert.deepEqual(parser.end(), { rows: 2, columns: 2 });
  assert.deepEqual(calls.at(-1), [["c"], 3]);
});

Deno.test("each reading option does what it says", () => {
  assert.deepEqual(parse('a;b,"c;"', { delimiter: [",", ";"] }), [["a", "b", "c;"]]);
  assert.deepEqual(parse(' a , " b" ', { trim: true }), [["a", " b"]]);
  assert.deepEqual(parse(',""', { emptyAsNull: true }), [[null, ""]]);
  assert.deepEqual(parse("a\n\n,\n"), [["a"], ["", ""]]);
  assert.deepEqual(parse("a\r\n\r\nb", { blankRows: "keep" }), [["a"], [], ["b"]]);
  assert.deepEqual(parse('a\n\nb\n"', { blankRows: "stop" }), [["a"]]);
  assert.deepEqual(parse('"x\n# c\na\\tb', { skipLines: 1, comment: "#", escape: "backslash" }), [["a\tb"]]);
  for (const end of ["\n", "\r", "\r\n"]) {
    assert.deepEqual(parse([...["t", "", "a", "b"].join(end)], { skipLines: 2, blankRows: "keep" }), [["a"], ["b"]]);
  }
  assert.deepEqual(parse('5" disk'), [['5" disk']]);
});

Deno.test("bad input is a located error", () => {
  assert.throws(() => parse('a\n5" disk', { strict: true }), failsAt(2, /stray quote/));
  assert.throws(() => parse('t\na\n"b\nc', { skipLines: 1 }), failsAt(3, /never closed/));
  assert.throws(() => parse(`${"a,b\n".repeat(5000)}c\n`, { sameWidth: true }), failsAt(5001, /1 fields/));
  assert.throws(() => parse(Uint8Array.of(97, 10, 0xe9, 44, 10)), failsAt(2, /not UTF-8/));
  assert.throws(() => parse(Uint8Array.of(97, 10, 0xc3)), failsAt(2, /not UTF-8/));
  assert.throws(() => parse(`"${"x".repeat(100)}`, { maxRecordBytes: 50 }), failsAt(1, /longer than 50/));
});

Deno.test("the pull reader skips fields and records, and reads no further than it must", async () => {
  let served = 0, closed = false;
  async function* endless() {
    try {
      while (true) yield `${++served},"x,y",z\n`;
    } finally {
      closed = true;
    }
  }
  const reader = new CsvReader(endless());
  assert.ok(await reader.nextRecord() && await reader.nextRecord());
  assert.deepEqual([reader.nextField(), reader.skipField(), reader.nextField()], [
    "2",
    true,
    "z",
  ]);
  assert.deepEqual([reader.skipField(), reader.nextField()], [false, undefined]);
  await reader.close();
  assert.deepEqual([served, closed, await reader.nextRecord()], [2, true, false]);
});

Deno.test("the streams chain with pipeThrough", async () => {
  const rows = [["a", 'b"'], ["1", ""]];
  const again = ReadableStream.from(rows).pipeThrough(new CsvStringifyStream({ delimiter: ";" }))
    .pipeThrough(new TextEncoderStream()).pipeThrough(new CsvParseStream({ delimiter: ";" }));
  assert.deepEqual(await Array.fromAsync(again), rows);
  await assert.rejects(Array.fromAsync(ReadableStream.from(['"a']).pipeThrough(new CsvParseStream())), /never closed/);
});

Deno.test("a table pads short rows and refuses a place outside it", () => {
  const table = new CsvTable('a,"b""c"\n1\n');
  assert.deepEqual([table.rowCount, table.columnCount, table.get(0, 1), table.get(1, 1)], [2, 2, 'b"c', ""]);
  for (const place of [[2, 0], [0, 2], [-1, 0], [0.5, 0]]) assert.throws(() => table.get(...place), RangeError);
});

Deno.test("the builder wraps rows, fills them up, and writes each kind of value", () => {
  const builder = new CsvBuilder(["a", "b,c"], { crlf: true }).push(2n ** 64n).push(-0).push(new Date(0)).fillUpRow();
  assert.equal(
    builder.fillUpRow().pushRaw('"x"').push(true).push(null).finish(),
    'a,"b,c"\r\n18446744073709551616,-0\r\n1970-01-01T00:00:00.000Z,\r\n"x",true\r\n"",\r\n',
  );
  assert.throws(() => builder.push({}), TypeError);
});

Deno.test("cells that share strings are never taken for one another", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "\0", "é"), maxLength: 50, size: "max" });
  const values = fc.sample(text, { seed: 4, numRuns: 12_000 });
  const rows = values.map((value, row) => [value, values[row % 300], values[row % 7].slice(0, row % 9), "x"]);
  assert.ok(JSON.stringify(parse(stringify(rows))) === JSON.stringify(rows));
});
