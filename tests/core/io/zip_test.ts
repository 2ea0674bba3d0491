import assert from "node:assert/strict";
import { asWorkbook, zipOf } from "../../support/layouts.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

Deno.test("a zip's lone member is read in the format of its name, from a file or a pipe", async () => {
  const table = "a,b\nx,1\n";
  const members = { "t.csv": "a;b\nx;1\n", "in/t.json": '[ {"a":"x","b":1}]', "t.xlsx": await asWorkbook(table) };
  for (const [name, content] of Object.entries(members)) {
    const zip = await zipOf({ [name]: content, "__MACOSX/._t": "x" });
    assert.equal(await output(["cat"], zip), table);
    await withFiles({ "t.zip": zip }, async (folder) => assert.equal(await output(["cat", `${folder}/t.zip`]), table));
  }
});

Deno.test("a zip of several files asks for --member, and is not replaced by one of them", async () => {
  const zip = await zipOf({ "2024/x.csv": "a\n1\n", "y.csv": "b\n2\n" }), { status, stderr } = await tk(["cat"], zip);
  assert.equal(status, 2);
  assert.match(stderr, /--member: "2024\/x.csv", "y.csv"/);
  assert.equal(await output(["cat", "--member", "x.csv"], zip), "a\n1\n");
  assert.match((await tk(["cat", "--member", "z.csv"], zip)).stderr, /No member is named "z.csv"/);
  await withFiles({ "t.zip": zip }, async (folder) => {
    const path = `${folder}/t.zip`;
    assert.match((await tk(["cat", path, "--member", "y.csv", "--to", "csv", "-o", path])).stderr, /its other members/);
    assert.deepEqual(Deno.readFileSync(path), zip);
  });
});

Deno.test("a long member can be left early, and a damaged zip is an error", async () => {
  const zip = await zipOf({ "t.csv": `n\n${Array.from({ length: 200_000 }, (_, n) => `${n}\n`).join("")}` });
  assert.equal(await output(["head", "-n", "1"], zip), "n\n0\n");
  assert.equal(await output(["count"], zip), "200000\n");
  for (const damaged of [zip.subarray(0, 5000), zip.with(200_000, zip[200_000] ^ 1)]) {
    const { status, stderr } = await tk(["count"], damaged);
    assert.deepEqual([status, /Cannot read this zip archive/.test(stderr)], [1, true], stderr);
  }
});

Deno.test("shards of a member that is stored as it is are cut by its records", async () => {
  const records = Array.from({ length: 400_000 }, (_, n) => `${n},a\n`).join("");
  await withFiles({ "t.zip": await zipOf({ "t.csv": `n,k\n${records}` }, 0) }, async (folder) => {
    const shard = (part) => output(["cat", `${folder}/t.zip`, "--shard", part, "--no-out-header"]);
    assert.ok(await shard("1/2") + await shard("2/2") === records);
  });
});
