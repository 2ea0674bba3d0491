import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { output, tk, withFiles } from "../../support/tk.ts";

const CSV = "id,city\n1,Oslo\n2,Lima\n";
const namesIn = (folder) => [...Deno.readDirSync(folder)].map((entry) => entry.name).sort();

Deno.test("a typo gets the nearest name, and exit status 2", async () => {
  const typos = [[["selcet"], "select"], [["head", "--cuont", "1"], "--count"], [["select", "citty"], "city"], [[
    "cat",
    "--to",
    "jsno",
  ], "json"]];
  for (const [args, nearest] of typos) {
    const { status, stderr } = await tk(args, CSV);
    assert.equal(status, 2);
    assert.match(stderr, new RegExp(`Did you mean "?${nearest}`));
  }
});

Deno.test("an option's value is checked", async () => {
  for (const args of [["-n", "x"], ["-n", "-1"], ["-n"], ["--crlf=no"]]) {
    assert.equal((await tk(["head", ...args], CSV)).status, 2);
  }
  assert.equal(await output(["head", "-n1"], CSV), "id,city\n1,Oslo\n");
});

Deno.test("an operand may start with a dash", async () => {
  assert.equal(await output(["filter", "-id < -1", "then", "select", "city"], CSV), "city\nLima\n");
});

Deno.test("`then` passes records on, and text as a pipe would", async () => {
  assert.equal(await output(["head", "-n", "1", "--to", "jsonl", "then", "select", "city"], CSV), '{"city":"Oslo"}\n');
  assert.equal(await output(["headers", "then", "count"], CSV), "1\n");
});

Deno.test("help shows a command's usage and examples", async () => {
  assert.match(
    await output(["select", "--help"]),
    /Usage: tk select \[options\] COLUMNS \[FILE...\][^]*--exclude[^]*\$ printf/,
  );
  assert.match(await output([]), /count +Print the number of records/);
});

Deno.test("-o replaces a file only on success, and keeps its mode and its links", () =>
  withFiles({ "a.csv": CSV }, async (folder) => {
    Deno.chmodSync(`${folder}/a.csv`, 0o660);
    Deno.symlinkSync("a.csv", `${folder}/link.csv`);
    assert.equal((await tk(["filter", "city > 1", `${folder}/a.csv`, "-o", `${folder}/a.csv`])).status, 1);
    assert.equal(Deno.readTextFileSync(`${folder}/a.csv`), CSV);
    await output(["select", "id", `${folder}/a.csv`, "-o", `${folder}/link.csv`]);
    assert.equal(Deno.readTextFileSync(`${folder}/a.csv`), "id\n1\n2\n");
    assert.equal(Deno.statSync(`${folder}/a.csv`).mode & 0o777, 0o660);
    assert.deepEqual(namesIn(folder), ["a.csv", "link.csv"]);
  }));

Deno.test("files are stacked by name, repeated names included", () =>
  withFiles({ "a.csv": "x,x,y\n1,2,3\n", "b.tsv": "y\tx\tz\n4\t5\t6\n", "empty.csv": "" }, async (folder) => {
    const files = ["a.csv", "empty.csv", "b.tsv"].map((name) => `${folder}/${name}`);
    assert.equal(await output(["cat", ...files, "-"], "z\n7\n"), "x,x,y,z\n1,2,3,\n5,,4,6\n,,,7\n");
    assert.equal(await output(["count", ...files]), "2\n");
  }));

Deno.test("every member of a gzip file is read, and one cut short is an error", async () => {
  assert.equal(await output(["count"], [gzipSync(CSV), gzipSync("3,Pune\n")]), "3\n");
  const { status, stderr } = await tk(["count"], gzipSync(CSV).subarray(0, -6));
  assert.equal(status, 1);
  assert.match(stderr, /gzip/);
});

Deno.test("each limit is refused by the name of its flag", async () => {
  assert.match((await tk(["cat", "--max-columns", "1"], CSV)).stderr, /line 1: .*\n.*--max-columns/);
  assert.match(
    (await tk(["cat", "--max-record-bytes", "10"], `${CSV}3,Llanfairpwll\n`)).stderr,
    /line 4: .*\n.*--max-record-bytes/,
  );
});

Deno.test("a cell cannot drive the terminal through a message", async () => {
  const { stderr } = await tk(["filter", "v > 1"], "v\n\x1b[2J\n");
  assert.ok(stderr.includes("\\u001b[2J") && !stderr.includes("\x1b"));
});
