import assert from "node:assert/strict";
import { output, tk } from "../../support/tk.ts";

const CSV = "a,b,c\n1,2,x\n1,3,y\n4,2,z\n1,2,w\n";

Deno.test("a list option that is given again adds up", async () => {
  const { stdout, stderr } = await tk(["dedup", "--on", "a", "--on=b", "--on", "a"], CSV);
  assert.deepEqual([stdout, stderr], ["a,b,c\n1,2,x\n1,3,y\n4,2,z\n", ""]);
  const typed = ["head", "-n", "1", "--types", "a=int", "then", "cat", "--types", "b=int", "--to", "jsonl"];
  assert.equal(await output(typed, CSV), '{"a":1,"b":2,"c":"x"}\n');
});

Deno.test("any other option that is given again warns, unless its value is the same", async () => {
  const { stdout, stderr } = await tk(["head", "-n", "3", "--count", "1", "-d", ",", "-d", ","], CSV);
  assert.deepEqual([stdout, stderr], [
    "a,b,c\n1,2,x\n",
    'tk: --count is given more than once, so "1" counts and not "3"\n',
  ]);
  assert.match(
    (await tk(["cat", "--plugin-timeout=1", "--plugin-timeout=2"], CSV)).stderr,
    /--plugin-timeout is given/,
  );
});
