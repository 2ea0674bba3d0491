import assert from "node:assert/strict";
import { encode, listen, liveTest, send } from "../../support/live.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const RULE = ["--rule", "a > 0"];

Deno.test("a gate passes valid records on as they were, and says nothing", async () => {
  const { status, stdout, stderr } = await tk(["check", ...RULE, "then", "cat"], 'a,b\n1.50,"x,y"\n');
  assert.deepEqual([status, stdout, stderr], [0, 'a,b\n1.50,"x,y"\n', ""]);
  assert.equal(await output(["check", "--no-header", "then", "cat"], "7,8\n"), "7,8\n");
  assert.equal(await output(["check", "then", "cat", "--to", "jsonl"], '{"a":{"b":1}}\n'), '{"a":{"b":1}}\n');
});

Deno.test("a gate reports on standard error, and nothing that waits for the end is written", () =>
  withFiles({ "old.csv": "old\n" }, async (folder) => {
    for (const next of [["cat"], ["head", "-n", "1"], ["head", "-n", "0"], ["headers"], ["count"]]) {
      const input = ["a\n1\n", `${"2\n".repeat(200_000)}-3\n`];
      const { status, stdout, stderr } = await tk(
        ["check", ...RULE, "then", ...next, "-o", `${folder}/old.csv`],
        input,
      );
      assert.deepEqual([status, stdout, Deno.readTextFileSync(`${folder}/old.csv`)], [1, "", "old\n"]);
      assert.match(stderr, /^stdin:200003: row-constraint[^]*Invalid: 1 error in 200002 records[^]*did not pass/);
    }
    assert.equal((await tk(["check", ...RULE, "then", "count"], "a\n-1\n")).stdout, "");
  }));

Deno.test("a gate cannot skip an error that loses data", async () => {
  assert.equal((await tk(["check", "--skip-errors", "#row", "then", "cat"], "a\n1,2\n")).status, 1);
  assert.equal(await output(["check", ...RULE, "--skip-errors", "#row", "then", "cat"], "a\n-1\n"), "a\n-1\n");
  assert.match((await tk(["check", "then", "cat"], "")).stderr, /source-error: The input is empty/);
});

Deno.test("a gate checks files apart, and stacks them", () =>
  withFiles({ "x.csv": "a\n1\n", "y.csv": "b,a\nq,2\n", "z.csv": "a\n0\n" }, async (folder) => {
    const [x, y, z] = ["x", "y", "z"].map((name) => `${folder}/${name}.csv`);
    assert.equal(await output(["check", x, y, ...RULE, "then", "cat"]), "a,b\n1,\n2,q\n");
    assert.match((await tk(["check", x, y, z, ...RULE, "then", "head", "-n", "1"])).stderr, /z\.csv:2: row-constraint/);
  }));

liveTest("a gate on a socket ends when the next command does", async () => {
  using listener = listen();
  const run = tk(["check", listener.address, ...RULE, "then", "head", "-n", "1"]);
  using connection = await listener.accept();
  await send(connection, encode("a\n1\n"));
  assert.deepEqual([(await run).status, (await run).stdout], [0, "a\n1\n"]);
});

Deno.test("with --report, the report is what the next command gets", async () => {
  assert.equal(await output(["check", "--report", "text", "then", "headers"], "a\n1\n"), "Valid: 1 record\n");
});

Deno.test("a check after then names the file and line that each record came from", () =>
  withFiles({ "x.csv": "a\n1\n", "y.csv": "a\n5\n7\n-1\n" }, async (folder) => {
    const [x, y] = ["x", "y"].map((name) => `${folder}/${name}.csv`);
    const faults = async (...before) =>
      JSON.parse((await tk([...before, "then", "check", ...RULE, "--report", "json"])).stdout).errors
        .map(({ file, line, message }) => [file, line, message.split('"').at(-1)]);
    assert.deepEqual(await faults("filter", "a != 5", y), [[y, 4, ""]]);
    assert.deepEqual(await faults("cat", x, y), [[y, 4, ""]]);
    assert.deepEqual(await faults("sort", "a", y), [[y, null, " (in the output of sort)"]]);
  }));
