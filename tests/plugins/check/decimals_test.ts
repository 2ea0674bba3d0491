import assert from "node:assert/strict";
import { tk } from "../../support/tk.ts";
import { brief, checkAmong, errorsOf, reportAmong } from "./support.ts";

const [LOW, HIGH] = ["12345678901234567.01", "12345678901234567.02"];
const numbers = (names, more = {}) => ({ fields: names.map((name) => ({ name, type: "number", ...more })) });

Deno.test("a key is the decimal as written, in any spelling", async () => {
  const unique = numbers(["v"], { constraints: { unique: true } });
  const different = [LOW, HIGH, "0", "1e-400", "1e-500", "1e400", "1e500", "INF", "0.1", "0.10000000000000001"];
  assert.deepEqual(await errorsOf(`v\n${different.join("\n")}\n`, unique), []);
  const same = [
    ["1.50", "1.5", "15e-1", "+1.500000000000000000"],
    [LOW, `${LOW}0`, "1234567890123456701e-2"],
    ["1e23", "1" + "0".repeat(23)],
    ["1e500", "1" + "0".repeat(500)],
    ["-1e-7", "-0.000000100000000000"],
    ["0", "-0.0", "0e9"],
  ];
  for (const cells of same) {
    assert.equal((await errorsOf(`v\n${cells.join("\n")}\n`, unique)).length, cells.length - 1, cells[0]);
  }
});

Deno.test("primary and foreign keys tell long decimals apart", async () => {
  const foreignKeys = [{ fields: "b", reference: { fields: "a" } }];
  const data = `a,b\n${LOW},${HIGH}0\n${HIGH},12345678901234567.03\n`;
  assert.deepEqual(await errorsOf(data, { ...numbers(["a", "b"]), primaryKey: "a", foreignKeys }), ["3: foreign-key"]);
});

Deno.test("a schema's own numbers keep their digits, in JSON and in YAML", async () => {
  for (const name of ["s.json", "s.yaml"]) {
    for (const constraint of [`"maximum": ${LOW}`, `"exclusiveMaximum": ${HIGH}`, `"enum": [${LOW}]`]) {
      const schema = `{"fields": [{"name": "v", "type": "number", "constraints": {${constraint}}}]}`;
      const report = await reportAmong({ "a.csv": `v\n${LOW}\n${HIGH}\n`, [name]: schema }, [
        "a.csv",
        "--schema",
        name,
      ]);
      assert.deepEqual(brief(report), ["3:1 constraint-error"], `${name} ${constraint}`);
      assert.match(report.errors[0].message, /Expected [^\d]*12345678901234567\.0[12]/);
    }
  }
});

Deno.test("a rule is exact, whether or not its cells are respelled", async () => {
  const data = `net;vat;gross\n0.1;0.2;0.30\n${LOW};0.01;${HIGH}\n${LOW};0.02;${HIGH}\n`;
  for (const more of [{}, { missingValues: ["NA"] }, { decimalChar: "," }]) {
    const text = data.replaceAll(".", more.decimalChar ?? ".");
    const errors = await errorsOf(text, numbers(["net", "vat", "gross"], more), "--rule", "net + vat == gross");
    assert.deepEqual(errors.map((error) => error.split(":")[0]), ["4"], JSON.stringify(more));
  }
});

const AMOUNTS = "a,b,c,d,e,f\n$5,(45.00),8%,NA,--,007\n$6,3.00,9%,2.5,3,NA\n7,4,10%,3,4,12\n";

Deno.test("amounts and markers get a draft that passes, and no notice", async () => {
  const { stdout, stderr } = await tk(["schema"], AMOUNTS);
  assert.equal(stderr, "");
  assert.equal(JSON.parse(stdout).fields.map(({ type }) => type).join(), "string,string,string,number,string,string");
  const checked = await checkAmong({ "a.csv": AMOUNTS, "s.json": stdout }, ["a.csv", "--schema", "s.json"]);
  assert.deepEqual([checked.status, checked.stderr], [0, ""]);
});

Deno.test("a number field takes no amount or marker that it does not declare", async () => {
  for (const more of [{}, { constraints: { minimum: -99 } }]) {
    assert.deepEqual(
      await errorsOf(AMOUNTS, numbers([..."abcdef"], more)),
      ["2:1", "2:2", "2:3", "2:4", "2:5", "3:1", "3:3", "3:6", "4:3"].map((at) => `${at} type-error`),
    );
  }
});
