import assert from "node:assert/strict";
import fc from "fast-check";
import { detect } from "../../../../core/formats/csv/detect/mod.ts";
import { dialectOf } from "../../../../core/formats/csv/dialect.ts";
import { guessDialect } from "../../../../core/formats/csv/guess.ts";
import { openTable } from "../../../../core/formats/csv/layout.ts";
import { bytesSource, readCsv, RecordStream, sniffCsv, textSchema, writeCsv } from "../../../../core/mod.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const encode = (text) => new TextEncoder().encode(text);
const CLEAN = 'name,qty,note\nCafé,2,"a, ""b"""\nZoë,10,c\n';

Deno.test("one table, saved in each dialect, reads the same", async () => {
  for (
    const saved of [
      'name;qty;note\r\nCafé;2;"a, ""b"""\r\nZoë;10;c\r\n',
      'name\tqty\tnote\rCafé\t2\ta, "b"\rZoë\t10\tc',
      'name|qty|note\n\rCafé|2|a, "b"\n\rZoë|10|c\n\r',
      'name qty note\nCafé 2 "a, ""b"""\nZoë 10 c\n',
      'name  qty  note\nCafé    2  "a, ""b""" \n Zoë   10  c\n',
      'name, qty, note\r\nCafé, 2, "a, ""b"""\nZoë, 10, c\r',
      "'name','qty','note'\n'Café',2,'a, \"b\"'\n'Zoë',10,'c'\n",
      'name,qty,note\nCafé,2,"a, \\"b\\""\nZoë,10,c\n',
      'name,qty,note\nCafé,2,a\\, "b"\nZoë,10,c\n',
      'sep=:\r\nname:qty:note\r\nCafé:2:a, "b"\r\nZoë:10:c\r\n',
      'name,qty,note\nCafé,2,"a, ""b""",\n,,\nZoë,10,c,\n',
    ]
  ) assert.deepEqual(await tk(["cat"], saved).then(({ stdout, stderr }) => [stdout, stderr]), [CLEAN, ""], saved);
});

Deno.test("what stands above the header is skipped, and announced", async () => {
  for (
    const [title, lines] of [
      ["Stock\n", 1],
      ["Stock report,,\n,,\n", 2],
      ["Stock, by item, in May\n\n", 2],
      ['"Stock\nreport"\nDate:,2024-05-01\n', 3],
      [",Counted,\n", 1],
      ["# made by hand\n# a, b, c\n", 2],
    ]
  ) {
    const { stdout, stderr } = await tk(["cat"], title + CLEAN);
    assert.equal(stdout, CLEAN, title);
    assert.match(stderr, new RegExp(`line 1: Skipped ${lines} line`));
  }
  assert.match((await tk(["filter", "qty > 1"], "Stock\n\nname,qty\na,1\nb,x\n")).stderr, /line 5, column "qty"/);
});

Deno.test("a row of totals stays, with a warning", async () => {
  const { stdout, stderr } = await tk(["group", "", "s = sum(qty)"], `${CLEAN}Total,12,\n`);
  assert.equal(stdout, "s\n24\n");
  assert.match(stderr, /line 4: This row looks like a total/);
  assert.match((await tk(["cat"], `${CLEAN}Summe,12,\n`)).stderr, /looks like a total/);
});

Deno.test("comments between records are skipped, but a record that starts with # is one", async () => {
  const { stdout, stderr } = await tk(["cat"], "a,b\n1,2\n# it's \"odd\n#ff0000,3\n# a, b\n");
  assert.equal(stdout, "a,b\n1,2\n#ff0000,3\n");
  assert.match(stderr, /line 3: Skipped 2 comment lines/);
});

Deno.test("a header that is a cell short is an error, never a title", async () => {
  for (
    const text of ["a\n1,2\n3,4\n", "a\nx,y\nz,w\n", "a;b\nx;y;z\n4;5;6\n", "a\n1\t2\n3\t4\n", "a,b\n\nx,y,z\n1,2,3\n"]
  ) {
    const { status, stderr } = await tk(["cat"], text);
    assert.equal(status, 1, text);
    assert.match(stderr, /line [23]: This row has \d cells/);
  }
});

Deno.test("what only looks like another dialect is left as it is", async () => {
  for (
    const text of [
      "full name\nAna Lima\nBo Chen\n",
      "Product name\nWidget 1\nGadget 2\n",
      "created at\n2024-01-01 10:00\n2024-01-02 11:00\n",
      "tags\na;b\nc;d\n",
      "name,tags\nx,a;b;c\ny,d;e;f\n",
      "a,b\n1, x\n2, y\n",
      "a,b\n'tis,dogs'\n'x',3\n",
      'path,n\nC:\\new\\,1\n"C:\\a,b\\",2\n',
      "#id,name\n1,a\n",
      "#,name\n1,a\n",
      "# of items\n1\n2\n",
      ",a\n0,x\n1,y\n",
      "a,,\n1,2,3\n",
    ]
  ) assert.equal(await output(["cat"], text), text);
});

Deno.test("what is given is not second-guessed", async () => {
  assert.equal(await output(["headers", "-d", ","], "a;b\n1;2\n"), "a;b\n");
  assert.equal(await output(["cat", "-d", ","], "a, b\n1, 2\n"), "a, b\n1, 2\n");
  assert.equal(await output(["headers", "--skip-lines", "0"], `Stock\n${CLEAN}`), "Stock\n");
  assert.equal(await output(["count", "--comment", ""], "a,b\n# x\n1,2\n"), "2\n");
  assert.equal(await output(["cat", "--skip-lines", "2"], 'a,"\r\n\r\nb\r\n1\r\n'), "b\n1\n");
  assert.equal(await output(["headers", "--strict"], "a;b\n1;2\n"), "a;b\n");
});

const name = fc.stringMatching(/^[a-z]{1,4}( [a-z]{1,3})?$/);
const cell = fc.string({ unit: fc.constantFrom(..."a1,;|\t \"'\\#\n\r.é", "# ", ", "), maxLength: 4 });
const table = fc.integer({ min: 2, max: 4 }).chain((width) =>
  fc.tuple(
    fc.array(name, { minLength: width, maxLength: width }),
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), { maxLength: 5 }),
  )
);

async function written([names, rows], options) {
  const pieces = [];
  for await (const piece of writeCsv(RecordStream.fromRows(textSchema(names), rows), options)) {
    pieces.push(piece.slice());
  }
  return new Blob(pieces).bytes();
}

async function read(bytes, options) {
  const records = await readCsv(bytesSource(bytes), options), rows = [];
  for await (const batch of records) {
    for (let row = 0; row < batch.length; row++) {
      rows.push(records.schema.map((_, column) => batch.strings(column)[row]));
    }
  }
  return [records.schema.map((field) => field.name), rows];
}

Deno.test("tk's own output reads back as the same table", async () => {
  const writing = fc.constantFrom({}, { quoteAll: true, crlf: true }, { outDelimiter: ";" }, {
    outEscape: "backslash",
  });
  await fc.assert(
    fc.asyncProperty(table, writing, async (cells, options) => {
      assert.deepEqual(await read(await written(cells, options), { escape: options.outEscape }), cells);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("the detector agrees with the short cut for plain files", async () => {
  await fc.assert(
    fc.asyncProperty(table, fc.constantFrom(",", ";", "\t", "|"), async (cells, outDelimiter) => {
      const sample = { bytes: await written(cells, { outDelimiter }), isWhole: true };
      const quick = await guessDialect(sample, dialectOf({}), {}, false);
      assert.deepEqual(detect(sample, { ...dialectOf({}), lineEnd: quick.dialect.lineEnd }, {}, false), {
        width: undefined,
        ...quick,
      });
    }),
    { seed: 2, numRuns: 300 },
  );
});

Deno.test("a pipe that trickles gives what a file gives", async () => {
  const text = 'Stock\r\n\r\n"na\nme";qty\r\nCafé;1,5\r\n';
  const bytes = Array.from(encode(text), (byte) => Uint8Array.of(byte));
  assert.deepEqual(await read(bytes), await read(text));
});

Deno.test("a live record comes out with no more input, even after a slow title", async () => {
  const { promise: never } = Promise.withResolvers();
  async function* live() {
    yield "Stock report\n";
    await new Promise((resolve) => setTimeout(resolve, 120));
    yield "name;qty\ntea;2\n";
    await never;
  }
  for await (const row of (await readCsv(bytesSource(live()))).rows()) {
    return assert.deepEqual(row, { name: "tea", qty: "2" });
  }
  assert.fail("No record came");
});

Deno.test("a header longer than the sample is read whole", async () => {
  const names = Array.from({ length: 20_000 }, (_, column) => `column${column}`);
  const [found, rows] = await read(`${names.join(";")}\n${names.map((_, column) => column).join(";")}\n`);
  assert.deepEqual([found, rows[0].at(-1)], [names, "19999"]);
});

Deno.test("a layout is plain data that says where the records start", async () => {
  const bytes = encode("\ufeffjunk\nStock\né;b\n1;2\n");
  const { layout } = await openTable(bytesSource(bytes), { skipLines: 2 });
  assert.deepEqual(structuredClone(layout), layout);
  assert.deepEqual([bytes.subarray(layout.body.byte), layout.body.line], [encode("1;2\n"), 4]);
});

Deno.test("sniff tells mixed line ends, and a first row that is data", async () => {
  const { lineEnding, header, delimiter, columns } = await sniffCsv(bytesSource('1|"a\r\nb"|2\n3|c|4\r\n'));
  assert.deepEqual([lineEnding, header, delimiter, columns], ["mixed", false, "|", 3]);
});

Deno.test("a delimiter does not win by being frequent, nor lose by the notes under its table", async () => {
  for (
    const [text, delimiter] of [
      ["a.png\t5,4,4\t8,8,6\nb.png\t6,6,2\t9,1,2\n", "\t"],
      ["1,red|green|blue|grey,x\n2,ash|elm|oak|yew,y\n", ","],
      ["a|b|c|d;1\ne|f|g|h;2\n", ";"],
      ["id|name|sum\n1|Lee,K|3,5\n", "|"],
      ["north#Mill Lane, 6#12\nsouth#High Road, 1#7\n", "#"],
      ["Order #\n17\n", ","],
      ["Lat:\t45\nLon:\t8\nHeight:\t250\n\ntime,temp\nt1,3.4\nt2,2.9\nt3,2.4\n", ","],
      ["k;v\na;5\nb;6\n\nNo warranty\nSource: office\nPage 1\nThe end\n", ";"],
      ["k\tv\na\t5\nb\t6\n\nOne, two, three\nFour, five, six\nSeven, eight, nine\n", "\t"],
    ]
  ) assert.equal((await sniffCsv(bytesSource(text))).delimiter, delimiter, text);
});

Deno.test('a column of ="0417" is the text inside, unless the quote is given', async () => {
  for (const text of ['a,b\n="x, y",="0417"\n', 'a,b\n"x, y","=""0417"""\n']) {
    const { stdout, stderr } = await tk(["cat"], Array.from(encode(text), (byte) => Uint8Array.of(byte)));
    assert.equal(stdout, 'a,b\n"x, y",0417\n');
    assert.match(stderr, /--quote/);
  }
  assert.equal(await output(["cat", "--quote", '"'], 'a,b\nx,="0417"\n'), 'a,b\nx,"=""0417"""\n');
  assert.equal(await output(["select", "b"], 'a,b\nx,="1"\ny,=A1\n'), 'b\n"=""1"""\n=A1\n');
});

Deno.test("a web page or XML is called what it is, whatever its name", async () => {
  const files = {
    "a.xls": "\n<html>\n<table>\n",
    "b.xlsx": "<!DOCTYPE html>\n<p>",
    "c.csv": '<?xml version="1.0"?>\n<a/>',
  };
  await withFiles(files, async (folder) => {
    for (const [name, kind] of [["a.xls", /an HTML page/], ["b.xlsx", /an HTML page/], ["c.csv", /This is XML/]]) {
      assert.match((await tk(["count", `${folder}/${name}`])).stderr, kind);
    }
    assert.equal(await output(["count", "-d", ",", `${folder}/a.xls`]), "1\n");
  });
});
