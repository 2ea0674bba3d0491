import assert from "node:assert/strict";
import { PLUGINS } from "../../../main.ts";
import { withoutLoading } from "../../../core/sandbox/inside/modules.ts";
import { probe } from "../../support/plugins.ts";
import { tk, withFiles } from "../../support/tk.ts";

function sandboxed(source, args, stdin = "x\n1\n") {
  return withFiles({ "probe.ts": source }, (folder) => tk(["--plugin", `${folder}/probe.ts`, ...args], stdin));
}

const KITCHEN = `import * as tk from "tk";
const command = (run, more) => tk.defineCommand({ summary: "", examples: [], run, ...more });
const generate = (input, batches) => input.derive(input.schema, batches());
export default tk.definePlugin({
  api: 1,
  name: "kitchen",
  commands: {
    odd: command(({ input }) => input.map(input.schema, (batch) => {
      const rows = [...batch.numbers("n").entries()].filter(([, n]) => n % 2).map(([row]) => row);
      return batch.take(Int32Array.from(rows).reverse());
    })),
    last: command(({ input }) => generate(input, async function* () {
      let kept;
      for await (const batch of input) kept = batch.slice(batch.length - 2).keep();
      yield kept;
    })),
    later: command(({ mapRows }) => mapRows({ t: "time", big: "uint64" }, ({ t, big }) => ({ t: t + 1n, big: big + 1n })), {
      fields: { t: "time", big: "uint64" },
    }),
    widths: command(({ mapColumns }) => mapColumns({ width: "int32" }, ({ text }) => ({ width: text.map((t) => t.length) })), {
      fields: { text: "string" },
    }),
    refuse: command(({ input }) => input.map(input.schema, (batch) => {
      if (batch.strings("n").includes("2")) throw batch.error("Not two", batch.strings("n").indexOf("2"), "n", "Try three");
      return batch;
    })),
    json: command(({ input, encode }) => encode(input, { to: "jsonl" }), { output: "text" }),
  },
  formats: {
    names: { summary: "", async *write(records) { for await (const row of records.rows()) yield Object.values(row) + ";"; } },
  },
  transports: { literal: { summary: "", open: (address) => tk.bytesSource(address.slice(8).replaceAll("/", "\\n")) } },
  rules: { small: { summary: "", check: (batch) => [...batch.numbers("n")].flatMap((n, row) => n > 1 ? [{ row, message: "big" }] : []) } },
  profiles: {
    counts: {
      summary: "", reading: { delimiter: ";" }, lineEnding: "\\r\\n", rules: ["small", "n < m"],
      schema: { fields: [{ name: "n", type: "integer" }, { name: "m", type: "integer" }] },
    },
  },
});`;

const MANY = "n,text,t,big\n" + Array.from(
  { length: 20_000 },
  (_, n) => `00${n},"é, ""${n}""",2024-03-01T00:00:0${n % 10}Z,18446744073709551${100 + n % 500}\n`,
).join("");

const SAME_AS_BUILT_IN = [
  [["odd", "then", "later", "then", "widths"], MANY],
  [["last"], MANY],
  [["json"], MANY],
  [["widths"], `text\n${"long".repeat(400_000)}\n`],
  [["odd", "--decimal", ",", "-d", ";"], "n;m\n1,0;1,50\n2,0;2\n1.001,0;3\n"],
  [["later", "--binary", "t,ul", "--fields", "t,big"], new Uint8Array(BigInt64Array.of(5n, -2n).buffer)],
  [["odd", "then", "map", "y = m + 1"], "n,m\n1,a\n2,b\n3,4\n"],
  [["odd"], "n\n1\nthree\n"],
  [["odd"], 'n\n1\n"3\n'],
  [["refuse"], 'm,n\n"a\nb",1\nc,2\n'],
  [["cat", "literal:a/1/2", "--to", "names"], ""],
  [["check", "--rule", "small"], "n\n1\n2\n"],
];

Deno.test("a plugin gives the same in a sandbox as it does built in", async () => {
  const imported = KITCHEN.replace('"tk"', JSON.stringify(import.meta.resolve("tk")));
  const { default: kitchen } = await import(`data:text/javascript,${encodeURIComponent(imported)}`);
  for (const [args, stdin] of SAME_AS_BUILT_IN) {
    const direct = await tk(args, stdin, [...PLUGINS, kitchen]), crossed = await sandboxed(KITCHEN, args, stdin);
    assert.ok(direct.stdout !== "" && direct.status < 2, `${args}: ${direct.stderr}`);
    const stderr = crossed.stderr.replace("Plugin kitchen: ", "");
    assert.deepEqual(
      [crossed.status, stderr, crossed.stdout],
      [direct.status, direct.stderr, direct.stdout],
      String(args),
    );
  }
});

Deno.test("a plugin's profile brings its dialect, line end, schema and rules through the sandbox", async () => {
  const args = ["check", "--profile", "counts", "--report", "json"];
  const { status, stdout } = await sandboxed(KITCHEN, args, "n;m\r\n0;1\r\nx;1\r\n2;3\r\n1;0\r\n0;1\n");
  assert.deepEqual(
    JSON.parse(stdout).errors.map(({ line, type }) => `${line} ${type}`),
    ["6 format-error", "3 type-error", "4 row-constraint", "5 row-constraint"],
  );
  assert.equal(status, 1);
});

Deno.test("a plugin's error keeps every part of its place, its excerpt and its hint", async () => {
  const source = probe(`run() {
    const at = { source: "a.log", line: 3, character: 7, record: 2, byte: 40, column: "x" };
    throw new tk.InputError("Odd", { at, excerpt: "1 + ?", hint: "Mend it" });
  }`);
  const { status, stderr } = await sandboxed(source, ["probe"]);
  assert.match(stderr, /a.log, line 3, column 7, record 2, byte 40, column "x": .*Odd\n *1 \+ \?\nhint: Mend it\n$/);
  assert.equal(status, 1);
});

const giving = (batch) => probe(`run: ({ input }) => input.map(input.schema, (batch) => ${batch})`);
const cells = (starts, ends) => `({ bytes: new Uint8Array(2), starts: Int32Array.of(${starts}), ends: ${ends} })`;
const FAILURES = {
  "a crash": [probe("run() { null.x; }"), /Plugin probe failed at probe.ts:6: TypeError/],
  "a crash in a timer": [
    probe('run: () => new Promise(() => setTimeout(() => { throw "late"; }))'),
    /Plugin probe failed: late/,
  ],
  "a syntax error": ["export default {", /Plugin .*probe.ts: probe.ts does not compile/],
  "no plugin": ["export const x = 1;", /probe.ts: It exports no plugin/],
  "a newer API": [
    "export default { api: 2, commands: 1 };",
    /written for version 2 of the plugin API.*\nhint: Upgrade tk/,
  ],
  "a bad declaration": [
    probe('options: { n: { type: "int", help: "" } }, run() {}'),
    /commands.probe.options.n.type must be one of/,
  ],
  "an escape in help": [probe('description: "\\x1b[2J", run() {}'), /description must be text without control/],
  "a built-in's name": [
    probe("run() {}").replace("{ probe:", "{ count:"),
    /probe cannot replace the built-in command count/,
  ],
  "the name of a topic of help": [probe("run() {}").replace("{ probe:", "{ tools:"), /built-in command tools/],
  "an alias of a built-in": [
    probe("run() {}").replace("api: 1", 'api: 1, aliases: { cat: "probe" }'),
    /built-in command cat/,
  ],
  "a program": [probe('needs: () => ({ run: ["sh"] }), run() {}'), /cannot be granted/],
  "text for records": [probe('run: () => "text"'), /Plugin probe gave a malformed result/],
  "an unknown type": [
    probe('run: () => new tk.RecordStream([{ name: "x", type: "int" }], [])'),
    /probe gave a malformed result/,
  ],
  "a number for a delimiter": [
    probe("run: () => new tk.RecordStream([], [], { writing: { outDelimiter: 9 } })"),
    /probe gave a malformed result: the writing option outDelimiter must be a string/,
  ],
  "no batch": [giving("({ length: 1 })"), /Plugin probe failed.*not a Batch/],
  "other fields": [
    giving('tk.Batch.of([{ name: "y", type: "string" }], [["a"]])'),
    /Plugin probe failed.*fields differ/,
  ],
  "a row that is not there": [giving("batch.take(Int32Array.of(1))"), /Plugin probe gave a malformed result/],
  "a short column": [
    probe(
      "run: () => tk.RecordStream.fromRows([], []).derive(S, [tk.Batch.of(S, [{ values: new Int8Array(2), nulls: new Uint8Array(1) }])])",
      'const S = [{ name: "x", type: "int8" }];',
    ),
    /Plugin probe gave a malformed result/,
  ],
  "an unknown kind of literal": [
    giving(`tk.Batch.of(input.schema, [{ ...${cells(0, "Int32Array.of(1)")}, literals: Uint8Array.of(9) }])`),
    /Plugin probe gave a malformed result/,
  ],
  "a cell outside its bytes": [
    giving(
      `(batch.parts.columns[0].storage = {}, batch.parts.columns[0].owned = () => ${
        cells(0, "Int32Array.of(9)")
      }, batch)`,
    ),
    /Plugin probe gave a malformed result/,
  ],
};

for (const [name, [source, message]] of Object.entries(FAILURES)) {
  Deno.test(`${name} is refused, with the plugin's name`, async () => {
    const { status, stderr } = await sandboxed(source, ["probe"]);
    assert.match(stderr, message);
    assert.equal(status, 2);
  });
}

Deno.test("nested keys of JSON are still nested after a plugin", async () => {
  const stdin = '{"pos":{"x":1,"y":2}}\n', args = ["probe", "--from", "jsonl", "--to", "jsonl"];
  assert.equal((await sandboxed(probe("run: ({ input }) => input"), args, stdin)).stdout, stdin);
});

Deno.test("a plugin learns the dialect, and may have an option whose value is left out", async () => {
  const source = probe(`output: "text", options: { mark: { type: "string", optionalValue: true, help: "" } },
    run: ({ input, options }) => JSON.stringify([options.mark, input.hints.delimited.delimiter])`);
  assert.equal((await sandboxed(source, ["probe", "--mark"], "a;b\n1;2\n")).stdout, '["",";"]');
});

Deno.test("the rows that a plugin's format skips reach --rejects", () => {
  const source = `import * as tk from "tk";
    function read(source, options) {
      const bad = new tk.BadRecords(source.name, options);
      bad.handle({ message: "Odd", details: { at: { source: source.name, line: 2 } } }, () => "as written");
      return tk.RecordStream.fromRows(tk.textSchema(["a"]), [["1"]]);
    }
    export default tk.definePlugin({ api: 1, name: "odd", formats: { odd: { summary: "", read } } });`;
  return withFiles({}, async (folder) => {
    const { stdout } = await sandboxed(source, ["cat", "--from", "odd", "--rejects", `${folder}/bad.csv`]);
    assert.equal(stdout, "a\n1\n");
    assert.equal(Deno.readTextFileSync(`${folder}/bad.csv`), "source,line,reason,row\nstdin,2,Odd,as written\n");
  });
});

Deno.test("an import() that the transform misses cannot run, and the word keeps its meaning elsewhere", () => {
  for (const code of ['import("x")', 'import\n/**/("x")', 'a=\n<!--\nimport("x")', "import.source('x')"]) {
    assert.throws(() => new Function(withoutLoading(code)), SyntaxError, code);
  }
  const harmless =
    'const reimport = { import: "\\import" }; return `${reimport.import} import ${/^import$/.test("import")}`';
  assert.equal(new Function(withoutLoading(harmless))(), "import import true");
});
