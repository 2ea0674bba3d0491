import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, readCsv } from "../../../../core/mod.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

async function rowsOf(text, options) {
  const rows = [];
  for await (const batch of await readCsv(bytesSource(text), options)) {
    for (let row = 0; row < batch.length; row++) rows.push(batch.schema.map((_, column) => batch.strings(column)[row]));
  }
  return rows;
}

Deno.test("quotes that were not escaped are read as their writer meant them", async () => {
  for (
    const [written, meant] of [
      ['"the "Old" Inn"', 'the "Old" Inn'],
      ['"Inn "Old""', 'Inn "Old"'],
      ['""Old" Inn"', '"Old" Inn'],
      ['"said "hi", left"', 'said "hi", left'],
      ['"32" TV"', '32" TV'],
      ['"Big" Sur', '"Big" Sur'],
      ['"Smith, J" Jr', '"Smith, J" Jr'],
      ['"A" and "B"', '"A" and "B"'],
      ['"a ""b"""  ', 'a "b"'],
      ['"two\nlines, "quoted" too"', 'two\nlines, "quoted" too'],
    ]
  ) {
    const warnings = [], warn = (message) => warnings.push(message);
    assert.deepEqual(await rowsOf(`a,b\n${written},"x"\n1,2\n`, { warn }), [[meant, "x"], ["1", "2"]]);
    assert.match(warnings.join(), /stray quote/);
    await assert.rejects(rowsOf(`a,b\n${written},"x"\n`, { strict: true }), /stray quote/);
  }
});

Deno.test("an unclosed quote is an error on its own line, whatever quotes follow", async () => {
  for (const later of ["3,4", '3,"y"', '3,32" TV', '"y",4']) {
    const { status, stdout, stderr } = await tk(["cat"], `a,b\n0,0\n1,"x\n${later}\n`);
    assert.deepEqual([status, stdout], [1, "a,b\n0,0\n"]);
    assert.match(stderr, /line 3: The quote that opens cell 2 is never closed/);
  }
});

Deno.test("with keep, a quote or delimiter lost or gained anywhere spoils one row only", async () => {
  const lines = [
    "id,item,price,note",
    '1,"Boots, brown",74.69,"8\'9"" long"',
    '2,"Hat",5,""',
    '3,Rod,,"Light, ""strong"", cheap"',
    '4,"Net",12.5,plain',
    '5,"Bag",3,"Last"',
  ];
  const clean = await rowsOf(lines.join("\n"));
  for (const [damaged, line] of lines.entries()) {
    for (let at = 0; at <= line.length; at++) {
      const changes = [[0, '"'], [0, ","], ...'",'.includes(line[at]) ? [[1, ""]] : []];
      for (const [lost, gained] of changes) {
        const text = lines.with(damaged, line.slice(0, at) + gained + line.slice(at + lost)).join("\n");
        // A header that gains a name is sound: its rows are only short.
        const rows = (await rowsOf(text, { onError: "keep" })).map((row) => row.slice(0, 4));
        const others = (all) => all.filter((_, row) => row !== damaged - 1);
        assert.deepEqual(others(rows), others(clean), text);
      }
    }
  }
});

Deno.test("with keep, no letter of any input is lost", async () => {
  const body = fc.string({ unit: fc.constantFrom(...'xyz,,"" \n\r'), maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(body, async (text) => {
      const rows = await rowsOf(`a,b\n${text}`, { onError: "keep", delimiter: ",", skipLines: 0 });
      assert.equal(rows.join().replace(/[^xyz]/g, ""), text.replace(/[^xyz]/g, ""));
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("with keep, a long row loses a spare empty cell, or else ends in one joined cell", async () => {
  const kept = await output(["cat", "--on-error", "keep"], 'a,b,c\n1,,2,3\n1,2,3,4\n"p, q,2,3\n7,8,9\n');
  assert.equal(kept, 'a,b,c\n1,2,3\n1,2,"3,4"\n"""p, q",2,3\n7,8,9\n');
});

Deno.test("skip counts what it drops, and the rejects file keeps those rows whole", async () => {
  await withFiles({}, async (folder) => {
    const args = ["cat", "--rejects", `${folder}/bad.csv`, "--types", "a=int"];
    const { stdout, stderr } = await tk(args, 'a,b\n1,2\n3,4,5\n6,"x\n7,8\nq,9\n');
    assert.equal(stdout, "a,b\n1,2\n7,8\n");
    assert.match(stderr, /Skipped 2 bad rows.*Skipped 1 bad row/s);
    const rejected = await rowsOf(Deno.readFileSync(`${folder}/bad.csv`));
    assert.deepEqual(rejected.map(([, line, , row]) => [line, row]).sort(), [["3", "3,4,5"], ["4", '6,"x'], [
      "6",
      "q,9",
    ]]);
  });
  assert.equal(await output(["count", "--on-error", "skip"], "a,b\n1,2\n3,4,5\n"), "1\n");
});

Deno.test("strict refuses a short row and an empty extra cell", async () => {
  for (const row of ["1", "1,2,"]) assert.match((await tk(["cat", "--strict"], `a,b\n${row}\n`)).stderr, /line 2/);
});

Deno.test("blank rows are skipped, kept, or end the table", async () => {
  const read = (how) => output(["cat", "--blank-rows", how], "a,b\r\n1,2\r\n\r\n,\r\n3,4\r\n");
  assert.equal(await read("skip"), "a,b\n1,2\n3,4\n");
  assert.equal(await read("keep"), 'a,b\n1,2\n"",\n"",\n3,4\n');
  assert.equal(await read("stop"), "a,b\n1,2\n");
});

Deno.test("a line of spaces is blank, unless the table has one column", async () => {
  const text = 'a,b\n"x, y", 2\n   \n3,4\n\x1a';
  assert.equal(await output(["cat"], text), 'a,b\n"x, y", 2\n3,4\n');
  assert.equal(await output(["count"], text), "2\n");
  assert.equal(await output(["cat"], "a\n \nx\n"), "a\n \nx\n");
});

Deno.test("onFault is told of every fault, and records keep their numbers", async () => {
  const text = Uint8Array.from(
    'a,b\r\n"1\r\n",2\r\n\r\n3\r\n4,5,\r\n6,\xe9\r\n7,"x"y\r\n"8,9\r\n0,0\r\n',
    (c) => c.charCodeAt(0),
  );
  const faults = [], numbers = [];
  const onFault = ({ kind, line, record, cell, text }) => faults.push([kind, line, record, cell, text]);
  for await (const batch of await readCsv(bytesSource(text), { onFault, encoding: "utf-8" })) {
    for (let row = 0; row < batch.length; row++) numbers.push([batch.locate(row).record, batch.value(1, row)]);
  }
  assert.deepEqual(faults, [
    ["blank row", 4, 3, undefined, ""],
    ["missing cells", 5, 4, 2, "3"],
    ["extra cells", 6, 5, 3, "4,5,"],
    ["encoding", 7, 6, 2, "6,\\xE9"],
    ["stray quote", 8, 7, 2, '7,"x"y'],
    ["unclosed quote", 9, 8, 1, '"8,9'],
  ]);
  assert.deepEqual(numbers, [[2, "2"], [4, null], [5, "5"], [6, "\ufffd"], [7, '"x"y'], [8, "9"], [9, "0"]]);
});

Deno.test("a blank row is skipped however wide it is, and any other is held to --max-columns", async () => {
  // After a short row, the plain parser reads the rest.
  for (const before of ["1,2", "1"]) {
    const [, last] = await rowsOf(`a,b\n${before}\n,,,,,,,,\n3,4\n`, { maxColumns: 4 });
    assert.deepEqual(last, ["3", "4"]);
    for (const wide of [",,,,,,,,x", "x,,,,,,,,", ',,,,,,,,""']) {
      await assert.rejects(rowsOf(`a,b\n${before}\n${wide}\n`, { maxColumns: 4 }), /more than 4 columns/);
    }
  }
});

Deno.test("a table too wide for the vector scanner is copied as the writer spells it", async () => {
  const line = (...first) => `${[...first, ...Array.from({ length: 30_000 }, (_, n) => n)].join(",")}\n`;
  const plain = line("a", "b") + line("1", "").repeat(70);
  assert.equal(await output(["cat"], plain), plain);
  assert.equal(await output(["cat"], plain + line('"x"', '3" nail')), plain + line("x", '"3"" nail"'));
  assert.equal(await output(["cat"], `${plain}1\n`), `${plain}1${",".repeat(30_001)}\n`);
});

Deno.test("a header is not widened past the limit on columns", async () => {
  const wide = `a,b,c,d\n${"1,2,3,4,5\n".repeat(5)}`;
  assert.equal((await rowsOf(wide, { onError: "keep" })).at(-1).length, 5);
  await assert.rejects(rowsOf(wide, { onError: "keep", maxColumns: 4 }), /more than 4 columns/);
});
