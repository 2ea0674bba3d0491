import assert from "node:assert/strict";
import { tk, withFiles } from "../../support/tk.ts";

/** The resources that are drafted for `files`, which must pass them. */
function draft(files, ...args) {
  return withFiles(files, async (folder) => {
    const paths = Object.keys(files).map((name) => `${folder}/${name}`), output = `${folder}/datapackage.json`;
    const { status, stderr } = await tk(["schema", "--package", ...paths, "-o", output, ...args]);
    assert.equal(status, 0, stderr);
    assert.match((await tk(["check", output])).stdout, /^Valid/);
    return JSON.parse(Deno.readTextFileSync(output)).resources;
  });
}

Deno.test("a key is suggested only if both its name and its values fit", async () => {
  const resources = await draft({
    "sites.csv": "name,id\nReef,1\nWall,2\n",
    "d/Dives.csv": "site_id,divers\n1,1\n1,2\n,2\n",
    "e/dives.csv": "site_id\n1\n1\n3\n",
  });
  assert.deepEqual(resources.map(({ name, path, schema }) => [name, path, schema["tk:suggested"]]), [
    ["sites", "sites.csv", { primaryKey: ["id"] }],
    ["dives", "d/Dives.csv", {
      foreignKeys: [{ fields: ["site_id"], reference: { resource: "sites", fields: ["id"] } }],
    }],
    ["dives-2", "e/dives.csv", undefined],
  ]);
});

Deno.test("files pass their draft however they are written", async () => {
  const resources = await draft({
    "semicolon.csv": "a;b\n1;2,5\n\n2;3,5\n",
    "title.csv": "Report\n\na,b,c\n1,2,3\n4,5,6\n",
    "comment.csv": "# note\na,b\n1,2\n# more\n3,4\n",
    "latin.csv": Uint8Array.from("a,b\ncaf\xe9,1\nth\xe9,2\n", (character) => character.charCodeAt(0)),
    "padded.csv": "a, b\n1, x\n2, y\n",
    "tabs.tsv": "a\tb\n1\t2\n",
    "pipes.dat": "a|b\n1|2\n",
    "lines.jsonl": '{"a":1,"b":"x"}\n',
    "list.json": '[{"a":1,"b":"x"}]',
  });
  assert.deepEqual(resources[0].dialect, { delimiter: ";", skipBlankRows: true });
  assert.deepEqual((await draft({ "a.csv": "1,2\n3,4\n" }, "--no-header"))[0].dialect, { header: false });
});

Deno.test("what a package cannot name or state is refused", () =>
  withFiles({ "a.csv": "a\n1\n2\n", "p/x": "" }, async (folder) => {
    const calls = [
      [[], /standard input/],
      [[`${folder}/a.csv`, "-o", `${folder}/p/datapackage.json`], /outside the package's folder/],
      [[`${folder}/a.csv`, "--skip-footer", "1"], /no way to state --skip-footer/],
    ];
    for (const [args, message] of calls) {
      const { status, stderr } = await tk(["schema", "--package", ...args], "a\n1\n");
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  }));
