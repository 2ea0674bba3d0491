import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, textSchema } from "tk";
import { bindColumn, faultyCells } from "../../../plugins/check/cells/columns.ts";
import { validateCell } from "../../../plugins/check/cells/validate.ts";
import { Descriptor } from "../../../plugins/check/descriptor.ts";
import { readTableSchema } from "../../../plugins/check/table-schema/schema.ts";

async function fieldOf(field) {
  return (await readTableSchema(new Descriptor({ fields: [{ name: "a", ...field }] }, "test"))).fields[0];
}

const point = (coordinates) => JSON.stringify({ type: "Point", coordinates });
const typed = (type, constraints, more = {}) => ({ type, constraints, ...more });

// A field, cells that pass, and cells that do not.
const CASES = [
  [{ type: "integer" }, ["-0", "+7", "007", " 1 ", "", "9".repeat(40)], ["1.0", "1e3", "1,000", " ", "-", "٣"]],
  [{ type: "integer", groupChar: ",", bareNumber: false }, ["$1,000", "12%"], ["1.5", "none"]],
  [{ type: "number" }, ["1.", ".5", "-2E-02", "nan", "-INF"], ["1,5", "0x10", ".", "1e", "1 000", "95%"]],
  [{ type: "number", decimalChar: ",", groupChar: "." }, ["1.000,5"], ["1,000,5"]],
  [typed("number", { maximum: -0.25 }, { bareNumber: false }), ["-$.5", "EUR -3"], ["$3"]],
  [{ type: "boolean", trueValues: ["y"] }, ["y", "False"], ["true", "Y"]],
  [{ type: "date" }, ["2024-02-29", "2000-02-29"], [
    "1900-02-29",
    "2024-04-31",
    "2024-1-2",
    "20240102",
    "2024-00-01",
    "0005-21-01",
  ]],
  [{ type: "date", format: "fmt:%d/%m/%Y" }, ["31/01/2024", "1/2/2024"], ["01/31/2024"]],
  [{ type: "date", format: "any" }, ["Friday, 26th of January 2024", "26.1.2024"], ["30 Feb 2024", "soon"]],
  [
    { type: "datetime" },
    ["2024-01-26T15:00:00", "2024-01-26T15:00:00.300-05:00", "2024-01-26T24:00:00Z"],
    ["2024-01-26", "2024-01-26 15:00:00", "2024-01-26T15:00", "2024-01-26T15:00:00+15:00"],
  ],
  [{ type: "time" }, ["23:59:59", "06:00:00+01:00"], ["24:00:01", "6:00:00"]],
  [{ type: "time", format: "any" }, ["3 pm", "15:04"], ["13 pm", "2024-01-26"]],
  [{ type: "year" }, ["2024", "-0044"], ["24", "02024"]],
  [{ type: "yearmonth" }, ["2024-12"], ["2024-13", "2024-1"]],
  [{ type: "duration" }, ["P1Y2M3DT4H5M6.5S", "-PT1M"], ["P", "P1DT", "P1S"]],
  [{ type: "string", format: "email" }, ["a.b+c@example.org"], ["a@b", "a..b@example.org", "a b@example.org"]],
  [{ type: "string", format: "uri" }, ["https://example.org/ü?a=%20", "urn:isbn:1"], [
    "example.org",
    "http://",
    "a:b c",
  ]],
  [{ type: "string", format: "uuid" }, ["123e4567-e89b-12d3-a456-426614174000"], ["123e4567"]],
  [{ type: "string", format: "binary" }, ["dGs="], ["dGs", "d=Gs"]],
  [{ type: "object" }, ['{"a": 1}'], ["[]", "null"]],
  [{ type: "array" }, ["[1]"], ["{}", "[".repeat(5000) + "]".repeat(5000)]],
  [{ type: "list", itemType: "date", delimiter: ";" }, ["2024-01-26;2024-01-27"], ["2024-01-26;"]],
  [{ type: "geopoint" }, ["151.2, -33.9"], ["-33.9, 151.2", "1,2,3", "nan,0"]],
  [{ type: "geopoint", format: "object" }, ['{"lat": 1, "lon": 2}'], ['{"lat": 1, "lon": 2, "z": 3}']],
  [{ type: "geojson" }, [point([1, 2])], [point([1]), '{"type": "Polygon", "coordinates": [[[0, 0], [1, 1]]]}']],
  [{ type: "geojson", format: "topojson" }, ['{"type": "Topology", "arcs": [], "objects": {}}'], [
    '{"type": "Topology"}',
  ]],
  [typed("integer", { required: true }, { missingValues: [{ value: "-9", label: "lost" }] }), ["9"], ["-9", ""]],
  [typed("integer", { maximum: "9007199254740992" }), ["9007199254740992"], ["9007199254740993"]],
  [typed("number", { minimum: 0, exclusiveMaximum: 1 }), ["0", "0.999"], ["1", "-1e-300", "NaN"]],
  [typed("number", { minimum: 0, maximum: 0.3 }), ["0.30", "-0.0", "1e-400", "0.29999999999999999", "1e-999999999"], [
    "0.30000000000000001",
    "-1e-400",
    "-1e-999999999",
    "1e999999999",
    `0.3${"0".repeat(500)}1`,
  ]],
  [typed("number", { exclusiveMinimum: 0.3 }), ["0.30000000000000001"], ["0.3", "0.300000000000000000"]],
  [typed("number", { minimum: "0.30000000000000001" }), ["0.30000000000000001", "0.31"], ["0.3"]],
  [typed("number", { minimum: -99 }), ["5"], ["$5", "(45.00)", "8%", "NA", "--", "5-"]],
  [typed("number", { enum: ["12345678901234567.01", 1e23] }), ["12345678901234567.010", "1" + "0".repeat(23)], [
    "12345678901234567.02",
    "99999999999999991611392",
  ]],
  [typed("number", { minimum: 1.5 }, { decimalChar: ",", groupChar: "." }), ["1,5"], ["1,4"]],
  [typed("date", { exclusiveMinimum: "2024-01-26" }), ["2024-01-27"], ["2024-01-26"]],
  [typed("datetime", { maximum: "2024-01-26T12:00:00Z" }), ["2024-01-26T13:00:00+01:00"], [
    "2024-01-25T23:30:00-13:00",
  ]],
  [typed("duration", { maximum: "PT36H" }), ["P1DT12H"], ["P2D"]],
  [typed("string", { minLength: 2, maxLength: 2 }), ["😀é", "ab"], ["😀", "abc"]],
  [typed("array", { maxLength: 1 }), ["[[1, 2]]"], ["[1, 2]"]],
  [typed("number", { enum: [1, "2.50"] }), ["1.0", "2.5"], ["3"]],
  [typed("object", { enum: [{ a: 1, b: 2 }] }), ['{"b":2,"a":1}'], ['{"a":1}']],
  [{ type: "integer", categories: [{ value: 0, label: "no" }, { value: 1 }] }, ["01"], ["2"]],
  [typed("string", { pattern: String.raw`a|\w\d` }), ["a", "é٣"], ["ab", "xa", "a\n"]],
  [typed("string", { pattern: "^(a+)+$" }), ["aaa"], ["a".repeat(5000) + "!"]],
  [typed("object", { jsonSchema: { properties: { pattern: { type: "integer" } } } }), ["{}"], ['{"pattern": "x"}']],
];

for (const [descriptor, good, bad] of CASES) {
  Deno.test(`the field ${JSON.stringify(descriptor)} passes only what it should`, async () => {
    const field = await fieldOf(descriptor);
    assert.deepEqual([...good, ...bad].filter((text) => validateCell(field, text).length === 0), good);
  });
}

Deno.test("the fast checks and the value reader agree with a cell-by-cell check", async () => {
  const schema = textSchema(["a"]);
  for (const [descriptor, good, bad] of CASES) {
    const field = await fieldOf(descriptor), bound = await bindColumn(field, schema, 0);
    const samples = fc.constantFrom(...[...good, ...bad].filter((text) => text.length < 100));
    const edits = fc.constantFrom("", ..."0123459-+.,:eTZ é\t");
    const edited = fc.tuple(samples, fc.nat(30), edits, fc.nat(1))
      .map(([text, at, edit, cut]) => (text.slice(0, at) + edit + text.slice(at + cut)).toWellFormed());
    const cells = fc.array(fc.oneof(samples, edited, edited, fc.constant(null)), { maxLength: 40, size: "max" });
    fc.assert(
      fc.property(cells, (texts) => {
        const batch = Batch.of(schema, [texts]);
        const faults = texts.flatMap((text, row) =>
          validateCell(field, text).map((fault) => ({ ...fault, row, column: 0 }))
        );
        assert.deepEqual(faultyCells(batch, [bound]), faults);
        const keyOf = (text) => text === null || field.missingValues.includes(text) ? "" : field.type.read(text)?.key;
        assert.deepEqual(
          Batch.of(schema, [bound.values(batch).cells]).strings(0),
          texts.map((text) => keyOf(text) ?? ""),
        );
      }),
      { seed: 5, numRuns: field.type.plain ? 60 : 8 },
    );
  }
});

Deno.test("a moment has one key, in whatever zone it is written", async () => {
  const { type } = await fieldOf({ type: "datetime" });
  for (const fraction of ["", ".000", ".5", ".000001", ".1234567"]) {
    const spellings = ["26T00:00:00", "26T00:00:00@Z", "25T22:30:00@-01:30"]
      .map((text) => `2024-01-${text.includes("@") ? text.replace("@", fraction) : text + fraction}`);
    assert.equal(new Set(spellings.map((text) => type.read(text).key)).size, 1, fraction);
  }
  assert.equal(type.read("2024-01-25T24:00:00").key, "2024-01-26T00:00:00Z");
});
