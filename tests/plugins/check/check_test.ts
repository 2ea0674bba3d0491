import assert from "node:assert/strict";
import { definePlugin } from "tk";
import { PLUGINS } from "../../../main.ts";
import { output, tk, withFiles } from "../../support/tk.ts";
import { assertRefused, brief, errorsOf, reportAmong } from "./support.ts";

const fields = (...specs) => specs.map((spec) => ({ name: spec.split(":")[0], type: spec.split(":")[1] }));
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

Deno.test("structure is checked with no schema", async () => {
  assert.deepEqual(await errorsOf("a,,a\n1\n\n1,2,3,\n,,\n"), [
    ":2 blank-label",
    ":3 duplicate-label",
    "2:2 missing-cell",
    "2:3 missing-cell",
    "3: blank-row",
    "4:4 extra-cell",
    "5: blank-row",
  ]);
  assert.deepEqual(await errorsOf('a,b\n1,"open\n'), ["2:2 format-error"]);
  assert.deepEqual(await errorsOf("\na\n1\n"), [": blank-row"]);
  assert.deepEqual(await errorsOf(""), [": source-error"]);
  assert.deepEqual(await errorsOf("a;b\n1;2\n"), []);
  assert.deepEqual(await errorsOf("a\n1\n\n2\n", undefined, "--blank-rows", "skip"), []);
});

Deno.test("what a reader would forgive by guessing is an error until it is declared", async () => {
  assert.deepEqual(await errorsOf(latin1("a,b\n1,café\n")), ["2:2 encoding-error"]);
  assert.deepEqual(await errorsOf(latin1("a,b\n1,café\n"), undefined, "--encoding", "windows-1252"), []);
  const titled = "Dives in 2024\na,b\n1,2\n3,4\n";
  assert.notDeepEqual(await errorsOf(titled), []);
  assert.deepEqual(await errorsOf(titled, undefined, "--skip-lines", "1"), []);
  assert.deepEqual(await errorsOf("a;b\n1,5;2,5\n", { fields: fields("a:number", "b") }), [
    "2:1 type-error",
  ]);
});

Deno.test("a byte-order mark declares the encoding", async () => {
  const utf16 = new Uint8Array(Uint16Array.from("\ufeffa,b\n1,é\n", (character) => character.charCodeAt(0)).buffer);
  for (const data of [utf16, "\ufeffa,b\n1,é\n"]) {
    assert.deepEqual(await errorsOf(data, { fields: fields("a", "b") }), []);
  }
});

Deno.test("rows and lines stay right past blank rows and quoted line ends, across batches", async () => {
  const data = `a,b\n${'1,"x\ny"\n'.repeat(50_000)}\n${"1,x\n".repeat(100_000)}bad,x\n1\n`;
  const schema = { fields: [...fields("a:integer"), { name: "b", constraints: { required: true } }] };
  const { errors, files } = await reportAmong({ "a.csv": data, "s.json": schema }, ["a.csv", "--schema", "s.json"]);
  assert.deepEqual(errors.map(({ type, row, line }) => [type, row, line]), [
    ["blank-row", 50_002, 100_002],
    ["type-error", 150_003, 200_003],
    ["missing-cell", 150_004, 200_004],
  ]);
  assert.equal(files[0].records, 150_002);
});

Deno.test("fieldsMatch pairs columns with fields", async () => {
  const expected = {
    exact: [":1 incorrect-label", ":2 incorrect-label", "2:1 type-error"],
    equal: [":1 extra-label", ":3 missing-label"],
    subset: [":3 missing-label"],
    superset: [":1 extra-label"],
    partial: [],
  };
  for (const [fieldsMatch, errors] of Object.entries(expected)) {
    assert.deepEqual(await errorsOf("c,a\nx,1\n", { fields: fields("a:integer", "b"), fieldsMatch }), errors);
  }
  assert.deepEqual(await errorsOf("c\nx\n", { fields: fields("a"), fieldsMatch: "partial" }), [":2 missing-label"]);
  assert.deepEqual(await errorsOf("1\n2,x\n", { fields: fields("a", "b:date") }, "--no-header"), [
    "1:2 missing-cell",
    "2:2 type-error",
  ]);
});

Deno.test("keys compare by value, and one with a null is exempt", async () => {
  const schema = { fields: fields("n:number", "t:datetime"), uniqueKeys: [["n", "t"]] };
  const data = "n,t\n1,2024-01-01T01:00:00+01:00\n1.0,2024-01-01T00:00:00Z\n1,\n1,\n";
  assert.deepEqual(await errorsOf(data, schema), ["3: unique-error"]);
  const big = "id,b\n9007199254740992,x\n9007199254740993,x\n09007199254740993,x\n,x\n";
  assert.deepEqual(await errorsOf(big, { fields: fields("id:integer", "b"), primaryKey: "id" }), [
    "4: primary-key",
    "5:1 constraint-error",
  ]);
});

Deno.test("a table may refer to its own later rows", async () => {
  const foreignKeys = [{ fields: "next", reference: { fields: "id" } }];
  const count = 80_000, rows = Array.from({ length: count }, (_, id) => `${id},${id === 70_000 ? -1 : count - 1}\n`);
  const schema = { fields: fields("id:integer", "next:integer"), foreignKeys };
  const files = { "a.csv": `id,next\n0,-1\n0,\n${rows.join("")}x,0\n`, "s.json": schema };
  const { errors } = await reportAmong(files, ["a.csv", "--schema", "s.json"]);
  assert.deepEqual(errors.map(({ type, line }) => [type, line]), [
    ["foreign-key", 2],
    ["foreign-key", 70_004],
    ["type-error", 80_004],
  ]);
});

Deno.test("a reference to a table that is not at hand is not passed", async () => {
  const foreignKeys = [{ fields: "a", reference: { resource: "other", fields: "id" } }];
  assert.deepEqual(await errorsOf("a\n1\n2\n", { fields: fields("a"), foreignKeys }), ["2: foreign-key"]);
});

Deno.test("a rule sees values as the schema reads them, and goes on past a cell that it cannot use", async () => {
  assert.deepEqual(await errorsOf("a,b\n9,10\nx,1\n5,3\n", undefined, "--rule", "a + 0 <= b"), [
    "3: row-constraint",
    "4: row-constraint",
  ]);
  const day = { type: "date", format: "%d/%m/%Y" };
  const schema = { fields: [{ name: "a", ...day }, { name: "b", ...day }], missingValues: ["-"] };
  const data = "a,b\n31/01/2024,01/02/2024\n01/02/2024,31/01/2024\n01/02/2024,-\nsoon,31/01/2024\n";
  assert.deepEqual(await errorsOf(data, schema, "--rule", "b is null or a < b"), [
    "3: row-constraint",
    "5:1 type-error",
  ]);
  await assertRefused({ "a.csv": "a\n1\n" }, ["a.csv", "--rule", "c > 1"], /"c"/);
});

Deno.test("a plugin adds rules and profiles", async () => {
  const even = {
    summary: "n is even",
    check: (batch) => [...batch.numbers("n")].flatMap((n, row) => n % 2 ? [{ row, column: "n", message: "Odd" }] : []),
  };
  const pairs = { summary: "Pairs", schema: { fields: fields("n:integer") }, rules: ["even", "n < 5"] };
  const plugins = [...PLUGINS, definePlugin({ api: 1, name: "pairs", rules: { even }, profiles: { pairs } })];
  const report = await reportAmong({ "a.csv": "n\nx\n3\n6\n2\n" }, ["a.csv", "--profile", "pairs"], plugins);
  assert.deepEqual(brief(report), ["2:1 type-error", "3:1 row-constraint", "4: row-constraint"]);
});

Deno.test("the built-in profiles hold a file to RFC 4180", async () => {
  const strict = (data) => errorsOf(data, undefined, "--profile", "rfc4180");
  assert.deepEqual(await strict('a,b\r\n1,"x\ny"\r\n2,3'), []);
  assert.deepEqual(await strict("a,b\r\n1,2\n3,4\n"), [": format-error"]);
  assert.deepEqual(await strict('a,b\r\n1,32"\r\n'), ["2:2 format-error"]);
  const list = "URL,Title,Selection,Folder,Timestamp\r\nhttps://a.example/,A,,Unread,1\r\n";
  assert.deepEqual(
    await errorsOf(`${list}https://a.example/,B,,Starred,now\r\n`, undefined, "--profile", "reading-list"),
    [
      "3:1 unique-error",
      "3:4 constraint-error",
      "3:5 type-error",
    ],
  );
});

Deno.test("rows and columns are counted", async () => {
  assert.deepEqual(await errorsOf("a\n1\n2\n", undefined, "--rows", "1..", "--columns", "1"), []);
  assert.deepEqual(await errorsOf("a\n1\n2\n", undefined, "--rows", "..1", "--columns", "2..3"), [
    ": field-count",
    ": row-count",
  ]);
  await assertRefused({ "a.csv": "a\n" }, ["a.csv", "--rows", "many"], /--rows/);
});

Deno.test("the list is bounded and chosen by type, and the total is still counted", async () => {
  const files = { "a.csv": `a,a\n${"1\n".repeat(50)}` };
  const report = await reportAmong(files, ["a.csv", "--max-errors", "2"]);
  assert.deepEqual([brief(report), report.errorCount], [[":2 duplicate-label", "2:2 missing-cell"], 51]);
  assert.equal((await reportAmong(files, ["a.csv", "--max-errors", "0"])).valid, false);
  assert.deepEqual(brief(await reportAmong(files, ["a.csv", "--skip-errors", "#row"])), [":2 duplicate-label"]);
  assert.equal((await reportAmong(files, ["a.csv", "--pick-errors", "blank-row,type-error"])).valid, true);
  await assertRefused(files, ["a.csv", "--skip-errors", "blank-rows"], /blank-row"/);
});

Deno.test("binary records are checked by value, and a cut one is an error", async () => {
  const schema = { fields: [{ name: "x", type: "number", decimalChar: ",", constraints: { maximum: 2 } }] };
  const files = { "a.bin": new Uint8Array(Float64Array.of(1.5, 2.5, 0).buffer, 0, 20), "s.json": schema };
  const report = await reportAmong(files, ["a.bin", "--binary", "d", "--schema", "s.json"]);
  assert.deepEqual(brief(report), ["2:1 constraint-error", ": source-error"]);
});

Deno.test("JSON is checked at its lines, and an object stays whole for a field that wants one", async () => {
  const schema = { fields: fields("at:object", "size.x:integer") };
  const data = '{"at": {"x": 1}, "size": {"x": 1}}\n{"at": 2, "size": {"x": null}}\n';
  const files = { "a.jsonl": data, "none.json": "[]", "s.json": schema };
  const { errors } = await reportAmong(files, ["a.jsonl", "none.json", "--schema", "s.json"]);
  assert.deepEqual(errors.map(({ type, line, fieldName }) => [type, line, fieldName]), [["type-error", 2, "at"]]);
});

Deno.test("records from an earlier command are checked", async () => {
  const { status, stdout } = await tk(["filter", "a > 1", "then", "check", "--rule", "a < 3"], "a\n1\n2\n3\n");
  assert.equal(status, 1);
  assert.match(stdout, /^stdin:4: row-constraint/);
});

Deno.test("what a schema gets wrong, or tk does not support, is refused by name", async () => {
  const one = (field) => ({ fields: [{ name: "a", ...field }] });
  const cases = [
    [{}, /fields: Expected an array/],
    ["{", /Cannot read the descriptor/],
    [one({ type: "int" }), /fields\[0\]\.type: The type "int"/],
    [one({ type: "string", format: "wkt" }), /"wkt"/],
    [one({ type: "date", format: "%Q" }), /"%Q"/],
    [one({ required: true }), /inside "constraints"/],
    [one({ constraint: { unique: true } }), /fields\[0\]\.constraint: [^]*"constraints"/],
    [one({ contraints: { unique: true } }), /Did you mean "constraints"/],
    [one({ Type: "integer" }), /Did you mean "type"/],
    [{ ...one({}), primary_key: "a" }, /Did you mean "primaryKey"/],
    [{ ...one({}), foriegnKeys: [] }, /Did you mean "foreignKeys"/],
    [{ ...one({}), rules: ["a > 1"] }, /--rule/],
    [one({ constraints: { minlength: 1 } }), /"minlength"/],
    [one({ type: "string", constraints: { minimum: 1 } }), /minimum/],
    [one({ type: "integer", constraints: { enum: ["x"] } }), /enum\[0\]/],
    [one({ constraints: { pattern: "(?=a)" } }), /Look-around/],
    [one({ constraints: { pattern: "[a-z-[aeiou]]" } }), /Subtraction/],
    [one({ constraints: { pattern: "(" } }), /pattern/],
    [one({ type: "array", constraints: { jsonSchema: { items: { pattern: "a" } } } }), /"pattern"/],
    [one({ type: "array", constraints: { jsonSchema: { $ref: "other.json" } } }), /\$ref/],
    [{ ...one({}), primaryKey: ["b"] }, /primaryKey\[0\]/],
    [{ ...one({}), foreignKeys: [{ fields: ["a"], reference: { fields: ["a", "a"] } }] }, /foreignKeys\[0\]/],
  ];
  for (const [schema, message] of cases) {
    await assertRefused({ "a.csv": "a\n", "s.json": schema }, ["a.csv", "--schema", "s.json"], message);
  }
});

Deno.test("a schema may have properties of its own", async () => {
  const field = {
    name: "a",
    title: "A",
    category: "x",
    comments: "x",
    contains: "x",
    unit: "m",
    types: [],
    type: "any",
  };
  assert.deepEqual(await errorsOf("a\n1\n", { fields: [field], secondaryKey: "a", version: 2 }), []);
});

Deno.test("an inferred schema reads numbers as the other commands do", async () => {
  const european = { type: "number", decimalChar: ",", groupChar: "." };
  for (
    const [data, expected] of [
      ["n;p\n1.200;3,50\n3;4,25\n", european],
      ["n;p\n1.200,50;x\n3,50;y\n", european],
      ['n,p\n"1,200",3.5\n3,1\n', { type: "number", groupChar: "," }],
      ["n,p\n1.200,x\n1200.0,y\n", { type: "number" }],
      ["n;p\n1.200;x\n3;y\n", { type: "string" }],
    ]
  ) {
    const schema = JSON.parse(await output(["schema"], data));
    assert.deepEqual(schema.fields[0], { name: "n", ...expected, constraints: { required: true } }, data);
    if (expected.type === "number") assert.equal((await errorsOf(data, schema, "--rule", "n < 100")).length, 1, data);
  }
});

Deno.test("the extension of -o picks the report", () =>
  withFiles({}, async (folder) => {
    await output(["check", "-o", `${folder}/report.json`], "a\n1\n");
    assert.equal(JSON.parse(Deno.readTextFileSync(`${folder}/report.json`)).valid, true);
    await output(["check", "--report", "text", "-o", `${folder}/report.json`], "a\n1\n");
    assert.equal(Deno.readTextFileSync(`${folder}/report.json`), "Valid: 1 record\n");
  }));

Deno.test("tk schema infers the narrowest type that every cell passes", async () => {
  const columns = [
    [["1", "-2"], { type: "integer" }],
    [["1", "2.5"], { type: "number" }],
    [["10", "007"], { type: "string" }],
    [["true", "False"], { type: "boolean" }],
    [["NA", "2024-01-26"], { type: "date", missingValues: ["", "NA"] }],
    [["NA", "NZ"], { type: "string" }],
    [["01/02/2024", "13/02/2024"], { type: "date", format: "%d/%m/%Y" }],
    [["01/02/2024", "03/02/2024"], { type: "string" }],
    [['"1,5"', "2"], { type: "number", decimalChar: "," }],
    [['"1,500"', "2"], { type: "string" }],
    [["", ""], { type: "string" }],
  ];
  const line = (cell) => `${columns.map(cell).join()}\n`;
  const data = line((_, index) => `c${index}`) + line(([cells]) => cells[0]).repeat(5000) + line(([cells]) => cells[1]);
  const schema = JSON.parse(await output(["schema"], data));
  assert.deepEqual(
    schema.fields.map(({ name: _name, constraints: _constraints, ...rest }) => rest),
    columns.map(([, field]) => field),
  );
  assert.deepEqual(await errorsOf(data, schema), []);
});

Deno.test("tk schema declares what it guessed of a file, so that the file passes", async () => {
  const data = latin1("Dives in 2024\n\nsite,depth\ncafé,1\nreef,2\nbay,3\n");
  const schema = JSON.parse(await output(["schema"], data));
  assert.deepEqual(schema["tk:reading"], { encoding: "windows-1252", skipLines: 2 });
  assert.deepEqual(await errorsOf(data, schema), []);
  assert.deepEqual(await errorsOf(data, schema, "--encoding", "utf-8"), ["2:1 encoding-error"]);
  assert.equal("tk:reading" in JSON.parse(await output(["schema"], "a;b\n1;2\n")), false);
});

Deno.test("an inferred schema allows the blank rows that its file has, and only then", async () => {
  for (const data of ["a,b\n1,2\n\n3,4\n", "a,b\n1,2\n,\n", "\na,b\n1,2\n \n", `a,b\n${"1,2\n".repeat(99_999)}\n`]) {
    assert.deepEqual(await errorsOf(data, await output(["schema"], data)), []);
  }
  assert.deepEqual(await errorsOf("a\n1\n\n2\n", await output(["schema"], 'a\n1\n""\n')), ["3: blank-row"]);
  const footed = "a,b\n1,2\n\nmade by,hand\n";
  assert.deepEqual(await errorsOf(footed, await output(["schema", "--blank-rows", "stop"], footed)), []);
});
