import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, bytesSource, readAll, RecordStream, textSchema } from "tk";
import xlsx from "../../../plugins/formats/xlsx/mod.ts";
import { styleOfCode } from "../../../plugins/formats/xlsx/workbook.ts";
import { asWorkbook, zipOf } from "../../support/layouts.ts";
import { output, tk, withFiles } from "../../support/tk.ts";
import { read, tables, VALUES, written } from "./typed-table.ts";

/** A workbook whose styles 1 to 4 are a date, a date with a time, elapsed hours and a time of day. */
async function workbook(sheets, { strings = "", properties = "" } = {}) {
  const names = Object.keys(sheets),
    link = (id, kind, to) => `<Relationship Id="${id}" Type="x/${kind}" Target="${to}"/>`;
  const links = names.map((name) => link(name, "worksheet", `/xl/${name}.xml`)).join("");
  const parts = {
    "xl/workbook.xml": `<workbook>${properties}${
      names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join("")
    }</workbook>`,
    "xl/_rels/workbook.xml.rels": `<R>${links}${link("s", "styles", "styles.xml")}${
      link("t", "sharedStrings", "t.xml")
    }</R>`,
    "xl/styles.xml": `<s><cellXfs>${[0, 14, 22, 46, 20].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></s>`,
    "xl/t.xml": `<sst>${strings}</sst>`,
    ...Object.fromEntries(names.map((name) => [`xl/${name}.xml`, `<x:worksheet>${sheets[name]}</x:worksheet>`])),
  };
  return await zipOf(parts);
}

const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const rows = (...all) => all.map((cells) => `<row>${cells.join("")}</row>`).join("");

Deno.test("xlsx keeps text, booleans, 64-bit integers and times to the microsecond", () => {
  const { string, bool, int64, uint64 } = VALUES;
  const micros = fc.bigInt(-(2n ** 52n), 2n ** 57n),
    time = fc.oneof(micros, micros.map((time) => time / 1000n * 1000n));
  const awkward = fc.constantFrom("=1+1", "_x0041_", "_x0041\x01", " a\r\nb\t", "<&>", "\0\uffff", "007");
  return fc.assert(
    fc.asyncProperty(
      tables({ string: fc.oneof(string, awkward), bool, int64, uint64, time }),
      async ({ schema, batches }) => {
        const rows = [{ string: "a", bool: true, int64: -1n, uint64: 2n ** 63n, time: 0n }, ...batches.flat()];
        const back = await read(xlsx, await written(xlsx, { schema, batches: [rows] }));
        assert.deepEqual(back, { schema, rows: rows.map((row) => ({ ...row, string: row.string ?? "" })) });
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});

Deno.test("floats come back the same, and so do those that a spreadsheet cannot hold", async () => {
  const csv = "x\n0.30000000000000004\n1e-300\nnan\n-inf\n12345678901234567890.125\n";
  const { bytes } = await tk(["cat", "--types", "x=float", "--to", "xlsx"], csv);
  assert.equal(await output(["cat"], bytes), csv);
  assert.equal((await read(xlsx, bytes)).schema[0].type, "float64");
});

Deno.test("dates come out as dates, in either of Excel's calendars", async () => {
  const sheet = rows(["day", "at", "took"].map(text), [number(45293, 1), number(45293.1278356481, 2), number(1.5, 3)], [
    number(1, 1),
  ]);
  assert.equal(
    await output(["cat"], await workbook({ sheet })),
    "day,at,took\n2024-01-02,2024-01-02T03:04:05Z,36:00:00\n1900-01-01,,\n",
  );
  const bytes = await workbook({ sheet }, { properties: '<workbookPr date1904="1"/>' });
  assert.equal(await output(["select", "day"], bytes), "day\n2028-01-03\n1904-01-02\n");
});

Deno.test("a number format is a date only by its codes, not by its text, colour or currency", () => {
  const styles = {
    "dd/mm/yyyy": "date",
    "[$-409]mmm\\-yy;@": "date",
    "m/d/yy h:mm AM/PM": "dateTime",
    "[mm]:ss": "elapsed",
    "hh:mm": "clock",
    '0.0" days"': "general",
    "[Red]#,##0\\ \\m;[$USD]0": "general",
    "0.00E+00": "general",
    "General": "general",
  };
  for (const [code, style] of Object.entries(styles)) assert.equal(styleOfCode(code), style, code);
});

Deno.test("shared and rich strings, formulas, errors and gaps are read as they are shown", async () => {
  const strings = "<si><r><t>To</t></r><r><t>kyo</t></r><rPh><t>トウキョウ</t></rPh></si>";
  const sheet = '<row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="str"><f>A1</f><v>x</v></c></row>' +
    '<row r="9"><c r="B9"><f>1/10</f><v>0.10000000000000001</v></c><c r="C9"><f>1</f></c><c r="D9" t="e"><v>#N/A</v></c></row>';
  const { stdout, stderr } = await tk(["cat"], await workbook({ sheet }, { strings }));
  assert.equal(stdout, "Tokyo,,x\n0.1,,#N/A\n");
  assert.match(stderr, /1 formulas were saved without their values/);
});

Deno.test("--sheet picks by name or position, and the others are mentioned without it", async () => {
  const bytes = await workbook({ May: rows([text("a")]), June: rows([text("b")]) });
  assert.match((await tk(["cat"], bytes)).stderr, /Reading the sheet "May"; --sheet picks another: "June"/);
  for (const sheet of ["June", "june", "2"]) assert.equal(await output(["cat", "--sheet", sheet], bytes), "b\n");
  const { status, stderr } = await tk(["cat", "--sheet", "Jun"], bytes);
  assert.deepEqual([status, /"June"/.test(stderr)], [2, true]);
});

Deno.test("a title above the header is skipped aloud, unless --skip-lines says otherwise", async () => {
  const bytes = await workbook({
    sheet: rows([text("Sales")], [], ["a", "b", "c"].map(text), [1, 2, 3].map((n) => number(n))),
  });
  const { stdout, stderr } = await tk(["cat"], bytes);
  assert.deepEqual([stdout, /line 1: Skipped 2 lines above the table, from "Sales"/.test(stderr)], [
    "a,b,c\n1,2,3\n",
    true,
  ]);
  assert.equal(await output(["cat", "--skip-lines", "0"], bytes), "Sales,,\na,b,c\n1,2,3\n");
  assert.equal(await output(["cat", "--skip-lines", "3", "--fields", "x,y,z"], bytes), "x,y,z\n1,2,3\n");
});

Deno.test("a sheet that inflates past the limit is refused, also through a shared string", async () => {
  const strings = `<si><t>${"x".repeat(9000)}</t></si>`, shared = '<c t="s"><v>0</v></c>';
  for (const sheet of [" ".repeat(50_000), rows(...Array(9).fill([shared]))]) {
    const { status, stderr } = await tk(
      ["count", "--max-inflated-bytes", "20K"],
      await workbook({ sheet }, { strings }),
    );
    assert.equal(status, 1);
    assert.match(stderr, /^tk: stdin: .* inflates to \d+ bytes, past the limit of 20480/);
  }
});

Deno.test("a cell too long for a sheet is refused, and no file is left", () =>
  withFiles({}, async (folder) => {
    const { status, stderr } = await tk(["cat", "-o", `${folder}/a.xlsx`], `a\nok\n${"x".repeat(32_768)}\n`);
    assert.equal(status, 1);
    assert.match(stderr, /line 3, column "a": A cell of a sheet holds 32767 characters/);
    assert.deepEqual([...Deno.readDirSync(folder)], []);
  }));

Deno.test("more rows than a sheet holds are refused", async () => {
  const schema = textSchema(["a"]), batch = Batch.of(schema, [["x"]]).take(new Int32Array(1_048_576));
  await assert.rejects(readAll(bytesSource(await xlsx.write(new RecordStream(schema, [batch]), {}))), /1048576 rows/);
});

Deno.test("an inline string counts once, and a clock format hides no date", async () => {
  const cells = ['<c t="inlineStr"><v>x</v><is><t>x</t></is></c>', '<c t="inlineStr"><is><t>y</t></is><v>y</v></c>'];
  const sheet = rows([...cells, number(45292.5, 4), number(1.5, 4), number(400, 3)]);
  assert.equal(
    await output(["cat", "--no-header"], await workbook({ a: sheet })),
    "x,y,2024-01-01T12:00:00Z,36:00:00,9600:00:00\n",
  );
});

Deno.test("-o replaces the workbook that was read only if that has one sheet", async () => {
  const sheet = rows([text("a")], [number(2)], [number(1)]), two = await workbook({ one: sheet, two: sheet });
  await withFiles({ "one.xlsx": await workbook({ one: sheet }), "two.xlsx": two }, async (folder) => {
    const sort = (name, ...more) => tk(["sort", "a", `${folder}/${name}`, "-o", `${folder}/./${name}`, ...more]);
    for (const more of [[], ["--sheet", "two", "--infer"]]) {
      assert.match((await sort("two.xlsx", ...more)).stderr, /would lose its other sheets/);
    }
    assert.deepEqual(Deno.readFileSync(`${folder}/two.xlsx`), two);
    await sort("one.xlsx");
    assert.equal(await output(["cat", `${folder}/one.xlsx`]), "a\n1\n2\n");
  });
});

Deno.test("merged cells are told of, and --fill-merged gives each its value", async () => {
  const text = "Sales\nregion,town,sold\nNorth,Alby,3\n,Brill,4\nSouth,,5\n";
  const bytes = await asWorkbook(text, ["A1:C1", "A3:A4", "A5:B5"]);
  assert.match((await tk(["cat"], bytes)).stderr, /line 3: Merged cells, such as A3:A4.*--fill-merged/);
  const { stdout, stderr } = await tk(["cat", "--fill-merged"], bytes);
  assert.equal(stdout, "region,town,sold\nNorth,Alby,3\nNorth,Brill,4\nSouth,South,5\n");
  assert.doesNotMatch(stderr, /Merged/);
  assert.doesNotMatch((await tk(["cat"], await asWorkbook(text, ["A1:C1"]))).stderr, /Merged/);
});

Deno.test("--sheet '*' stacks the sheets, which --source-column names", async () => {
  const sheet = (...all) => `<sheetData>${rows(...all)}</sheetData>`;
  const book = await workbook({
    Jan: sheet([text("v")], [number(1)]),
    Empty: sheet(),
    Feb: sheet([text("v"), text("w")], [number(2.5), text("x")]),
  });
  const all = ["--sheet", "*", "--source-column", "s"], { stdout, stderr } = await tk(["cat", ...all], book);
  assert.deepEqual([stdout, stderr], ["s,v,w\nJan,1,\nFeb,2.5,x\n", ""]);
  assert.match((await tk(["map", "y = w * 2", ...all], book)).stderr, /stdin:Feb, line 2/);
  await withFiles({ "a.xlsx": book, "b.xlsx": book }, async (folder) => {
    const { stdout } = await tk(["select", "s", `${folder}/*.xlsx`, ...all]);
    assert.equal(stdout.replaceAll(`${folder}/`, ""), "s\na.xlsx:Jan\na.xlsx:Feb\nb.xlsx:Jan\nb.xlsx:Feb\n");
    for (const args of [["--in-place"], [...all, "--in-place"], [...all, "-o", `${folder}/a.xlsx`]]) {
      assert.match((await tk(["cat", `${folder}/a.xlsx`, ...args])).stderr, /would lose .*sheets/);
    }
  });
});
