import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, readJson, writeJson } from "../../../../core/mod.ts";
import { JsonScanner } from "../../../../core/formats/json/scanner.ts";
import { PLUGINS } from "../../../../main.ts";
import { threadingOf, workerMorsels } from "../../../support/threads.ts";
import { tk, withFiles } from "../../../support/tk.ts";

const space = fc.constantFrom("", "", "", "", " ", "  ", "\t", "\r\n");
const key = fc.constantFrom(
  '"a"',
  '"b"',
  '"p"',
  '"p.a"',
  '"\\u00e9"',
  '"é"',
  '""',
  `"${"long ".repeat(8)}"`,
  `"${"long ".repeat(7)}lone "`,
);
const sound = fc.constantFrom(
  ...'0 -0 7 -12 1.50 -0.5e-3 1E5 null true false "" "x" {} []'.split(" "),
  ...[
    "999999999999999999",
    "8999999999999999999",
    "9223372036854775808",
    "-9223372036854775809",
    "1".repeat(20),
    "1".repeat(40),
  ],
  ...['"a\\"b\\\\"', '"\\b\\f\\n\\r\\t\\/"', '"\\u00e9\\u20ac\\ud83d\\ude00"', '"\\ud800"', '"\\udc00\\ud800"', "{ }"],
  ...[`"${"é".repeat(16)}"`, `"${"x".repeat(40)}\\n${"y".repeat(40)}"`],
);
const faulty = fc.constantFrom(...'01 1. .5 - 1e +1 tru falsy "\\x" "\\u12g4" "\t" [1,] {"a"} {"a":1,} [1}'.split(" "));
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: sound, weight: 150 },
    { arbitrary: faulty, weight: 1 },
    { arbitrary: tie("object"), weight: 25 },
    { arbitrary: fc.array(tie("spaced"), { maxLength: 3 }).map((items) => `[${items}]`), weight: 15 },
  ),
  spaced: fc.tuple(space, tie("value"), space).map((parts) => parts.join("")),
  object: fc.array(fc.tuple(space, key, space, tie("spaced")), { maxLength: 3 })
    .map((members) => `{${members.map(([before, name, after, value]) => `${before}${name}${after}:${value}`)}}`),
}));
const OPTIONS = [
  {},
  { onError: "skip" },
  { onError: "skip", maxNesting: 2 },
  { fields: "p.a,b,é" },
  { fields: "p,p.b", onError: "skip" },
  { wholeKeys: ["p"], onError: "skip" },
  { maxRecordBytes: 90 },
  { asArray: true },
];

/** All that a reading gives: records, their places, warnings and its error. */
async function transcript(text, options) {
  const said = [], warn = (message, at) => said.push(message, at), decoder = new TextDecoder();
  let written = "";
  try {
    const records = await readJson(bytesSource(text), { ...options, warn });
    const watched = records.map(records.schema, (batch) => {
      for (let row = 0; row < batch.length; row++) said.push(batch.locate(row));
      return batch;
    });
    said.push(records.schema);
    for await (const piece of writeJson(watched)) written += decoder.decode(piece);
  } catch (error) {
    said.push(error.message, error.details);
  }
  return { said, written };
}

Deno.test("the kernel reads JSON as the plain reader does", async () => {
  const { scan } = JsonScanner.prototype;
  let scanned = 0;
  JsonScanner.prototype.scan = function (isList) {
    const count = scan.call(this, isList);
    scanned += count;
    return count;
  };
  try {
    await fc.assert(
      fc.asyncProperty(
        fc.array(object, { minLength: 6, maxLength: 20 }),
        fc.constantFrom(...OPTIONS),
        async (records, options) => {
          const twice = [...records, ...records], text = options.asArray ? `[${twice.join(" ,\n")}]` : twice.join("\n");
          assert.deepEqual(await transcript(text, options), await transcript(text, { ...options, avoidsKernel: true }));
        },
      ),
      { seed: 1, numRuns: 400 },
    );
  } finally {
    JsonScanner.prototype.scan = scan;
  }
  assert.ok(scanned > 3000, `${scanned}`);
});

const usual = (count, from = 0) =>
  Array.from(
    { length: count },
    (_, row) => `{"k":"k${row % 7}","n":${from + row},"p":{"d":"0${row % 9 + 1}/02/2024"},"z":null}\n`,
  ).join("");
const LATE_RECORDS = [
  "",
  '{"k":"k1","n":0.5}\n',
  '{"k":"k1","n":"12"}\n',
  '{"k":"k1","n":-1,"p":null,"z":"text"}\n',
  '{"k":"k1","z":{"late":1}}\n',
  '{"k":"k1","N":1,"p":{"d":"13/02/2024"}}\n',
  '{"k":"\\ud800",\n"n":1}\n',
  '{"k":"k1","n":oops}\n',
];

Deno.test("columns that are guessed for an aggregate give what a first pass would", async () => {
  const start = usual(600).replaceAll("}\n", `}${" ".repeat(7000)}\n`);
  for (const late of LATE_RECORDS) {
    await withFiles({ "in.jsonl": start + late + usual(10) }, async (folder) => {
      for (
        const call of [["stats", "--on-error", "skip"], ["group", "k", "n = sum(N), d = max(`p.d`)", "--to", "jsonl"]]
      ) {
        const run = (streams) => tk([...call, `${folder}/in.jsonl`], "", PLUGINS, streams);
        assert.deepEqual(await run(), await run({ skipsOptimiser: true }), late);
      }
    });
  }
});

Deno.test("JSON Lines are the same on any number of threads", { sanitizeResources: false }, async () => {
  const calls = [
    ["cat", "--to", "jsonl"],
    ["cat", "--fields", "p.d,n", "--on-error", "skip"],
    ["sort", "`p.d`,n:desc"],
    ["stats"],
  ];
  for (const late of LATE_RECORDS) {
    await withFiles({ "in.jsonl": `\ufeff${usual(600)}${late}${usual(300, 600)}` }, async (folder) => {
      for (const call of calls) {
        const args = [...call, `${folder}/in.jsonl`];
        assert.deepEqual(await tk([...args, "--threads", "3"], "", PLUGINS, threadingOf(2000)), await tk(args), late);
      }
    });
  }
  assert.ok(workerMorsels.plain > 20, JSON.stringify(workerMorsels));
});

Deno.test("records whose keys vary keep each value in its column", async () => {
  const text = Array.from({ length: 12_000 }, (_, id) => `{"id":${id},"m":{"u${id}":${id}}}\n`).join("");
  const { stdout } = await tk(
    ["filter", "id % 5000 == 0", "--from", "jsonl", "then", "select", "id,m.u5000,m.u10000"],
    text,
  );
  assert.equal(stdout, "id,m.u5000,m.u10000\n0,,\n5000,5000,\n10000,,10000\n");
});
