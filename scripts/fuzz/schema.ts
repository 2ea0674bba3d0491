// Table Schemas, and cells of each type under them.
import { AWKWARD, mutateText, mutateValue } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { spell } from "./shared/tables.ts";
import { tk } from "./shared/tk.ts";

/** Each field, with a cell that fits it. */
const FIELDS: [object, string][] = [
  [{ type: "string", format: "email", constraints: { pattern: "[a-z]+@\\w{1,9}(\\.org)?", maxLength: 20 } }, "a@b.org"],
  [{ type: "string", format: "uri", categories: [{ value: "urn:a", label: "A" }], missingValues: ["-"] }, "urn:a"],
  [{ type: "number", decimalChar: ",", groupChar: ".", bareNumber: false, constraints: { minimum: 0 } }, "€1.000,5"],
  [{ type: "integer", constraints: { enum: [1, "02"], exclusiveMaximum: "9", unique: true, required: true } }, "2"],
  [{ type: "boolean", trueValues: ["y"], falseValues: ["n"] }, "y"],
  [{ type: "date", format: "%d/%m/%Y", constraints: { minimum: "01/01/2000" } }, "29/02/2024"],
  [{ type: "datetime", format: "any", constraints: { maximum: "2030-01-01T00:00:00Z" } }, "Feb 29, 2024 1:02 pm"],
  [{ type: "time", constraints: { enum: ["12:00:00"] } }, "12:00:00"],
  [{ type: "yearmonth", constraints: { minimum: "2000-01" } }, "2024-02"],
  [{ type: "year", constraints: { maximum: 2030 } }, "2024"],
  [{ type: "duration", constraints: { maximum: "P2Y" } }, "P1Y2M3DT4H5M6.5S"],
  [{ type: "list", delimiter: ";", itemType: "integer", constraints: { minLength: 1 } }, "1;2"],
  [{ type: "geopoint", format: "object" }, '{"lon":1,"lat":2}'],
  [{ type: "geojson" }, '{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}'],
  [{ type: "array", constraints: { enum: [[1]], jsonSchema: { items: { type: "integer", enum: [1] } } } }, "[1]"],
  [{ type: "object", constraints: { jsonSchema: { required: ["a"], properties: { a: { $ref: "#" } } } } }, '{"a":1}'],
];
const PARTS = FIELDS.flatMap(([field]) => Object.values(field));

export default async function (random: Random): Promise<void> {
  const picked = random.list(1, 3, () => random.pick(FIELDS)), names = picked.map((_, column) => `c${column}`);
  const sound = {
    fields: picked.map(([field], column) => ({ name: names[column], ...field })),
    ...random.pick([
      { primaryKey: "c0", fieldsMatch: "subset" },
      { uniqueKeys: [names], missingValues: ["", "NA"] },
      { foreignKeys: [{ fields: ["c0"], reference: { resource: "", fields: [names.at(-1)] } }] },
      { "tk:reading": { skipLines: 0, comment: "#", encoding: "utf-8" } },
    ]),
  };
  const json = JSON.stringify(random.oneIn(4) ? sound : mutateValue(random, sound, PARTS)) ?? "";
  const cell = (fit: string): string => random.pick([fit, random.pick(AWKWARD), mutateText(random, fit, [...fit])]);
  const table = spell([names, ...random.list(1, 4, () => picked.map(([, fit]) => cell(fit)))]);
  const report = `--report=${random.pick(["text", "json", "junit", "sarif", "github"])}`;
  const schema = random.oneIn(8) ? mutateText(random, json, [...'{}[],:"&*-']) : json;
  await tk(["check", "--schema=memory:schema.json", report], table, { "schema.json": schema });
}
