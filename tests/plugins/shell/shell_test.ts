import assert from "node:assert/strict";
import { shell } from "../../support/executable.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

Deno.test("row keeps every value, empty ones too", async () => {
  assert.equal(await output(["row", "--", "-x", "then", "a\nb", ""]), '-x,then,"a\nb",\n');
  assert.equal(await output(["row", "", ""]), '"",\n');
  assert.equal(await output(["row", "-d", ";", "a;b", "c,d"]), '"a;b";c,d\n');
});

Deno.test("row appends with one delimiter, and an appended empty value holds its place", async () => {
  const appended = async (line, ...values) => (await output(["row", "--append-to", line, ...values])).trimEnd();
  assert.deepEqual([await appended("", "b"), await appended("a,", "b"), await appended("a")], ["b", "a,b", "a"]);
  assert.equal(await appended(await appended("a", "", ""), "d"), 'a,,"",d');
});

Deno.test("bind counts the names that got no field, and leaves them alone", async () => {
  assert.equal(await output(["bind", "a", "b", "c", "--rest", "r"], ",\n"), "a=''\nb=''\ntk_unset=1\n");
  assert.equal(
    await output(["bind", "a", "--rest", "r", "--unset-as-empty", "--unset-count", "n"], ""),
    "a=''\nr=''\nn=1\n",
  );
  assert.equal(await output(["head", "-n", "1", "then", "bind", "a"], "x,y\n1,2\n3,4\n"), "a='1'\ntk_unset=0\n");
  assert.match((await tk(["bind", "a"], "1\n2\n")).stderr, /line 2: Only the first record/);
});

Deno.test("bind prints nothing for a bad name or a bad record", async () => {
  for (
    const [name, stdin, status] of [["a;b", "1", 2], ["a[0]", "1", 2], ["a\n", "1", 2], ["a", '"1', 1], [
      "a",
      "x\0yz",
      1,
    ]]
  ) {
    const result = await tk(["bind", name], stdin);
    assert.deepEqual([result.status, result.stdout], [status, ""], name + stdin);
  }
});

Deno.test("a value goes through row, bind and eval unchanged, and never runs", () =>
  withFiles({}, async (cwd) => {
    const value = `it's "$(touch ran)" \`touch ran\`, '; touch ran; '\\\n!é\n`;
    const script = `eval "$(tk row "$VALUE" x | tk bind a b)"; printf %s "$a|$b"; ls`;
    assert.equal((await shell(script, { cwd, env: { VALUE: value } })).stdout, `${value}|x`);
  }));
