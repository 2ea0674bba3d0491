import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const WARNING = "tk: The input is empty: it has no header and no records\n";

Deno.test("input of no bytes gives output of no bytes, whatever columns are named, and one warning", async () => {
  for (
    const args of [
      ["select", "a,2,b:c,d*"],
      ["sort", "1:desc", "--no-header"],
      ["filter", "x > 1 and y == 'a'", "then", "map", "z = w + 1", "then", "dedup", "--on", "z"],
      ["group", "k", "s = sum(x)", "--types", "x=int"],
      ["rename", "a=b", "--from", "jsonl"],
    ]
  ) {
    const { status, stdout, stderr } = await tk(args, "");
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "", stderr: WARNING }, args.join(" "));
  }
});

Deno.test("an aggregate of all of empty input still has its one record", async () => {
  assert.equal(await output(["group", "", "n = count(), m = max(x)"], ""), "n,m\n0,\n");
});

Deno.test("a join or a diff with an empty table loses no record of the other", () =>
  withFiles({ "full.csv": "id,n\n1,a\n", "empty.csv": "" }, async (folder) => {
    const [full, empty] = [`${folder}/full.csv`, `${folder}/empty.csv`];
    assert.equal(await output(["join", empty, full, "--on", "id=key", "--left"]), "id,n\n1,a\n");
    assert.equal(await output(["join", empty, full, "--on", "id"]), "id,n\n");
    assert.equal(await output(["join", "-", empty, "--on", "id", "--right"], "id,n\n1,a\n"), "id,n\n1,a\n");
    assert.equal((await tk(["diff", full, empty, "--on", "id"])).stdout, "change,id,n,differs\nremoved,1,a,\n");
    assert.equal((await tk(["diff", empty, full, "--on", "id"])).stdout, "change,id,n,differs\nadded,1,a,\n");
    assert.match((await tk(["join", full, empty, "--on", "idd"])).stderr, /full.csv: No column is named "idd"/);
  }));

Deno.test("a wrong call is still refused, as is a name that a header or a record lacks", async () => {
  assert.equal((await tk(["filter", "x >"], "")).status, 2);
  assert.equal((await tk(["select", "b"], "a\n")).status, 2);
  assert.equal((await tk(["select", "b", "--from", "jsonl"], "{}\n")).status, 2);
});
