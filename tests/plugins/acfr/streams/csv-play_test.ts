import assert from "node:assert/strict";
import { formatTime } from "../../../../plugins/acfr/conventions/time.ts";
import { Pace } from "../../../../plugins/acfr/streams/_pace.ts";
import { liveTest, start } from "../../../support/live.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const FAST = ["--speed=1e6", "--quiet"];

Deno.test("csv-play writes no record before its time", async () => {
  const log = Array.from({ length: 50 }, (_, n) => `${formatTime(BigInt(n * 2000))},${n}\n`).join("");
  const started = performance.now();
  assert.equal(await output(["csv-play", "--slowdown=2", "--quiet"], log), log);
  assert.ok(performance.now() - started >= 49 * 4);
});

Deno.test("a delay does not push back the records after it", async () => {
  const warnings = [], signal = new AbortController().signal;
  const pace = new Pace(1, { signal, warn: (message) => warnings.push(message) }, false);
  await pace.reach(0n);
  await new Promise((resolve) => setTimeout(resolve, 150));
  assert.ok(await pace.reach(1000n) >= 149_000n);
  assert.match(warnings.join(), /^csv-play: lagging \d/);
});

Deno.test("csv-play merges by time, with each spec's own layout, offset and output", async () => {
  const files = { a: "x;20240101T000001;1.50\nx;20240101T000003;1;2\n", b: "20240101T000002,b\n20240101T000004,b\n" };
  await withFiles(files, async (folder) => {
    const specs = [`${folder}/a;-;fields=,t;delimiter=;;offset=1`, `${folder}/b`, `${folder}/b;${folder}/copy`];
    assert.equal(
      await output(["csv-play", ...specs, ...FAST]),
      "x;20240101T000002;1.50\n20240101T000002,b\nx;20240101T000004;1;2\n20240101T000004,b\n",
    );
    assert.equal(Deno.readTextFileSync(`${folder}/copy`), files.b);
  });
});

Deno.test("csv-play shifts binary times, and takes --from and --to after the shift", async () => {
  const log = new Uint8Array(BigInt64Array.of(7n, 0n, 8n, 1_000_000n, 9n, 2_000_000n).buffer);
  const range = ["--from=19700101T000002", "--to=19700101T000002"];
  const { bytes } = await tk(["csv-play", "-;-;offset=1", "--binary=l,t", "--fields=,t", ...range, ...FAST], [log]);
  assert.deepEqual([...new BigInt64Array(bytes.buffer)], [8n, 2_000_000n]);
});

Deno.test("csv-play passes records that are out of order, and locates a bad time", async () => {
  const log = "20240101T000002,a\n20240101T000001,b\nnot-a-date-time,c\n";
  const { status, stdout, stderr } = await tk(["csv-play", ...FAST], `${log}soon,d\n`);
  assert.deepEqual([status, stdout], [1, log]);
  assert.match(stderr, /line 4.*Expected a time, found "soon"/);
});

Deno.test("csv-play takes a table verb's records after then", async () => {
  assert.equal(await output(["cat", "then", "csv-play", ...FAST], "t,n\n20240101T000002,1\n"), "20240101T000002,1\n");
});

liveTest("csv-play plays a live record without waiting for the next", async () => {
  const run = start(["csv-play", ...FAST]);
  await run.input("20240101T000002,a\n");
  await run.shows(",a\n");
  await run.endInput();
  assert.equal(await run.status, 0);
});
