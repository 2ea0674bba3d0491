import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

for (
  const [args, message] of [
    [["cut", "a"], /Did you mean "select"/],
    [["completion"], /Did you mean "completions"/],
    [["head", "-5"], /Give the count as -n 5/],
    [["select", "a", "b"], /taken as a file. Usage: tk select \[options\] COLUMNS/],
    [["sort", "a:dsc"], /Use :desc/],
    [["group", "a", "avg(b)"], /Did you mean "mean"/],
    [["cat", "--types", "auto"], /--infer/],
  ]
) {
  Deno.test(`tk ${args.join(" ")} says what to try`, async () => {
    const { status, stderr } = await tk(args, "a,b\n1,2\n");
    assert.equal(status, 2);
    assert.match(stderr, message);
  });
}

Deno.test("a file in an operand's place is pointed out, unless the operand is a file", () =>
  withFiles({ "t.csv": "a\n1\n" }, async (folder) => {
    assert.match((await tk(["sort", `${folder}/t.csv`])).stderr, /is taken as KEYS, so standard input is read/);
    assert.equal((await tk(["join", "--on", "a", `${folder}/t.csv`], "a\n1\n")).stderr, "");
  }));

Deno.test("CSV is not written under the extension of another format unless asked for", () =>
  withFiles({}, async (folder) => {
    assert.match((await tk(["cat", "-o", `${folder}/t.xls`], "a\n1\n")).stderr, /does not write .xls/);
    await output(["cat", "-o", `${folder}/t.xls`, "--to", "csv"], "a\n1\n");
    assert.equal(Deno.readTextFileSync(`${folder}/t.xls`), "a\n1\n");
  }));

Deno.test("help knows completions", async () => {
  assert.match(await output(["help"]), /^ {2}completions +Print/m);
  assert.match(await output(["completions", "--help"]), /Usage: tk completions bash.*in ~\/\.bashrc/s);
});
