import assert from "node:assert/strict";
import fc from "fast-check";
import { parse as parseYaml } from "yaml";
import { convert, toJson } from "./support.ts";

const FRAGMENTS = [
  ...`ab0 "'\\/[]{}=,;:#$<>&-.\n\r\t\x7f\u0085é😀`,
  "$'",
  "\\n",
  "true",
  "null",
  "no",
  "007",
  "1.50",
  "__proto__",
];
const text = fc.string({ unit: fc.constantFrom(...FRAGMENTS), maxLength: 5 });
const number = fc.constantFrom("1.50", "-0", "1E+5", "9223372036854775807", "0.1000000000000000055511", "true");

/** Minified JSON objects, built as text so that spelling and order are known. */
function documents({ leaf, name = text, minLength = 0 }) {
  return fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, leaf, tie("list"), tie("map")),
    list: fc.array(tie("value"), { minLength, maxLength: 3 }).map((items) => `[${items}]`),
    map: fc.uniqueArray(fc.tuple(name, tie("value")), { selector: ([key]) => key, minLength, maxLength: 3 })
      .map((pairs) => `{${pairs.map(([key, value]) => `${JSON.stringify(key)}:${value}`)}}`),
  })).map;
}

const string = text.map((value) => JSON.stringify(value));
const check = (arbitrary, test) => fc.assert(fc.asyncProperty(arbitrary, test), { seed: 7, numRuns: 150 });

for (
  const [format, arbitrary, ...options] of [
    ["json", documents({ leaf: fc.oneof(string, number, fc.constant("null")) })],
    ["yaml", documents({ leaf: fc.oneof(string, number, fc.constant("null")) })],
    ["toml", documents({ leaf: fc.oneof(string, number) })],
    ["path-value", documents({ leaf: string, minLength: 1 })],
    ["path-value", documents({ leaf: string, minLength: 1 }), "-d", ";", "-e", ":"],
  ]
) {
  Deno.test(`spelling, order and types survive ${[format, ...options].join(" ")}`, () =>
    check(arbitrary, async (json) => {
      assert.equal(await toJson(await convert(json, "json", format, ...options), format, ...options), json);
    }));
}

Deno.test("every path and value survives INFO", () =>
  check(documents({ leaf: fc.oneof(string, number), name: text.filter(Boolean), minLength: 1 }), async (json) => {
    assert.equal(await convert(await convert(json, "json", "info"), "info"), await convert(json, "json"));
  }));

Deno.test("text and attributes survive XML", () =>
  check(text, async (value) => {
    const json = JSON.stringify({ a: { "<xmlattr>": { b: value }, c: `(${value})` } });
    assert.equal(await convert(await convert(json, "json", "xml"), "xml"), await convert(json, "json"));
  }));

Deno.test("a YAML 1.1 reader sees the same strings", () =>
  check(text, async (value) => {
    assert.deepEqual(parseYaml(await convert(JSON.stringify([value]), "json", "yaml"), { version: "1.1" }), [value]);
  }));

Deno.test("a first key that starts with U+FEFF survives, or is refused", async () => {
  for (const format of ["info", "path-value", "yaml", "toml"]) {
    assert.equal(await toJson(await convert('{"\ufeffa":"b"}', "json", format), format), '{"\ufeffa":"b"}', format);
  }
  await assert.rejects(convert('{"\ufeffa":"b"}', "json", "ini"), /a key cannot have this name/);
});
