// The built package, as a program finds it in node_modules.
import assert from "node:assert/strict";
import { withFiles } from "../support/tk.ts";

const ROOT = new URL("../../", import.meta.url).pathname, ignore = !Deno.env.get("TK_TEST_INSTALL");
const examples = [...Deno.readTextFileSync(`${ROOT}docs/library.md`).matchAll(/^```js\n([^]*?)^```/gm)].map((
  [, code],
) =>
  `import assert from "node:assert/strict";\n${code.replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual($1, $2);")}`
);

const CHAINS = String.raw`
import assert from "node:assert/strict";
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { check, InputError, scan, UsageError } from "tk";

async function all(chain) {
  const rows = [];
  for await (const row of chain.rows()) rows.push(row);
  return rows;
}
const text = "k,x\n" + Array.from({ length: 60000 }, (_, x) => "k" + x % 7 + "," + x + "\n").join("");
fs.writeFileSync("big.csv.gz", gzipSync(text));
const total = [{ s: 1799970000n }], sum = (source) => all(scan(source).group("", "s = sum(int(x))"));
for (const name of ["a.csv", "a.jsonl", "a.json", "a.parquet", "a.arrow", "a.xlsx", "a.tsv.gz"]) {
  await scan("big.csv.gz").write(name);
  assert.deepEqual(await sum(name), total, name);
}
assert.deepEqual(await sum(fs.createReadStream("a.csv")), total);
assert.deepEqual(await all(scan("a.csv").pipe("sort", "x:desc", "--memory", "100K").pipe("head", "-n", "1")), [{ k: "k2", x: "59999" }]);
assert.deepEqual(await all(scan(["a.csv", "a.jsonl"]).pipe("window", "n = row_number()", "--by", "k").pipe("tail", "-n", "1").select("n")), [{ n: 17144n }]);
for await (const row of scan("a.csv").filter("-x < -5").rows()) {
  assert.equal(row.x, "6");
  break;
}

fs.writeFileSync("bad.csv", "Report\nk,x\na,1\nb,2\nc,3\nd,oops\n");
const warnings = [], bad = scan("bad.csv", { warn: (message) => warnings.push(message) }).map("y = x * 2");
await assert.rejects(all(bad), (error) => error instanceof InputError && error.details.at.line === 6);
assert.match(warnings[0], /^bad.csv, line 1: Skipped 1 line/);
await assert.rejects(bad.write("a.csv"), InputError);
assert.equal(fs.readFileSync("a.csv", "utf8"), text);
assert.deepEqual(fs.readdirSync(".").filter((name) => name.startsWith(".tk-")), []);
await assert.rejects(all(scan("none.csv")), { message: 'Cannot read "none.csv": No such file or directory' });
await assert.rejects(all(scan("a.csv").pipe("cat", "-o", "b.csv")), UsageError);

fs.writeFileSync("s.yaml", "fields: [{ name: k }, { name: x, type: integer, constraints: { maximum: 59997 } }]");
assert.equal((await check("a.csv", { schema: "s.yaml" })).errorCount, 2);
await assert.rejects(check("a.csv", { schema: { fields: 1 } }), UsageError);
`;

const TYPED = `import { check, csvResponse, parse, scan } from "tk";
import { parseTransform } from "tk/node";
const [{ a }] = parse("1", { header: ["a"] }), rows: AsyncIterable<object> = scan("in.csv").filter(a).rows();
const valid: boolean = (await check("in.csv")).valid;
parseTransform({ header: true }).end(csvResponse([{ valid, rows: 1 }], { headers: { a: "b" } }) && rows);`;

async function run(cwd, program, ...args) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  assert.ok(
    success,
    `${program} ${args.join(" ")}: ${new TextDecoder().decode(stdout)}${new TextDecoder().decode(stderr)}`,
  );
}

const programs = Object.fromEntries([...examples, CHAINS].map((code, index) => [`${index}.mjs`, code]));
const FILES = { ...programs, "package.json": "{}", "typed.mts": TYPED, "small.mjs": 'export { parse } from "tk";' };

Deno.test("the installed library", { ignore }, (test) =>
  withFiles(FILES, async (cwd) => {
    const { imports } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)), deno = Deno.execPath();
    await run(cwd, "npm", "pack", "--silent", "--ignore-scripts", ROOT);
    const tarball = [...Deno.readDirSync(cwd)].find(({ name }) => name.endsWith(".tgz")).name;
    await run(
      cwd,
      "npm",
      "install",
      "--silent",
      "--no-audit",
      "--ignore-scripts",
      `./${tarball}`,
      imports.typescript.slice(4),
      "@types/node@20.19.0",
    );
    assert.ok(examples.length >= 3);
    for (const [name, ...runtime] of [["Node", "node"], ["Deno", deno, "run", "-RWE"]]) {
      await test.step(`runs chains and checks on ${name}`, async () => {
        for (const program of Object.keys(programs)) await run(cwd, ...runtime, program);
      });
    }
    await test.step("has types that need no DOM", () =>
      run(
        cwd,
        "node",
        "node_modules/typescript/bin/tsc",
        "--noEmit",
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "--lib",
        "es2022",
        "typed.mts",
      ));
    await test.step("gives a program that only parses a small bundle", async () => {
      await run(cwd, deno, "bundle", "--quiet", "--minify", "-o", "small.js", "small.mjs");
      const { size } = Deno.statSync(`${cwd}/small.js`);
      assert.ok(size < 50_000, `${size} bytes`);
    });
  }));
