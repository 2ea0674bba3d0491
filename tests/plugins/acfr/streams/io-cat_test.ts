import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource } from "../../../../core/mod.ts";
import { PLUGINS } from "../../../../main.ts";
import { encode, freePort, listen, liveTest, numbered, send, start, stop } from "../../../support/live.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const linesOf = (text, name) => text.split(/(?<=\n)/).filter((line) => line.startsWith(`${name},`)).join("");

liveTest("io-cat keeps lines whole and in order however a user's transport cuts them", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }), fc.nat(3), async (cuts, quota) => {
      function* pieces(bytes) {
        for (let at = 0, turn = 0; at < bytes.length;) yield bytes.subarray(at, at += cuts[turn++ % cuts.length]);
      }
      const open = (address) => bytesSource(pieces(encode(numbered(address.slice(4), 0, 20))));
      const plugins = [...PLUGINS, { api: 1, name: "cut", transports: { cut: { summary: "", open } } }];
      const { stdout } = await tk(
        ["io-cat", "cut:a", "cut:b", ...quota ? [`--round-robin=${quota}`] : []],
        "",
        plugins,
      );
      assert.equal(linesOf(stdout, "a") + linesOf(stdout, "b"), numbered("a", 0, 20) + numbered("b", 0, 20));
      assert.equal(stdout.length, 2 * numbered("a", 0, 20).length);
    }),
    { seed: 8, numRuns: 40 },
  );
});

liveTest("io-cat takes strict turns between files that are longer than a read", async () => {
  const long = "x".repeat(600_000);
  const files = { a: numbered("a", 0, 60_000) + long, b: numbered("bbb", 0, 60_001) };
  await withFiles(files, async (folder) => {
    const expected = Array.from({ length: 60_000 }, (_, n) => `a,${n}\nbbb,${n}\n`).join("") + `${long}\nbbb,60000\n`;
    assert.ok(await output(["io-cat", `${folder}/a`, `${folder}/b`, "--round-robin", "1"]) === expected);
  });
});

liveTest("io-cat waits for a late server, reports each attempt, and serves other sources meanwhile", async () => {
  const port = freePort(), address = `tcp:127.0.0.1:${port}`;
  const run = start(["io-cat", address, "-", "--connect-attempts", "unlimited", "--connect-period", "0.01", "-v"]);
  await run.input("early,0\n");
  await run.shows("early,0\n");
  await run.says(/attempt 2 of unlimited/);
  using server = listen(port);
  const peer = await server.accept();
  await send(peer, numbered("late", 0, 1000));
  peer.close();
  await run.endInput();
  assert.equal(await run.status, 0);
  assert.equal(run.stdout, "early,0\n" + numbered("late", 0, 1000));
  assert.deepEqual(run.stderr.split("\n").filter((line) => line.includes("stream 0")).slice(0, 3), [
    `io-cat: stream 0 (${address}): connecting, attempt 1 of unlimited...`,
    `io-cat: stream 0 (${address}): failed to connect`,
    `io-cat: stream 0 (${address}): connecting, attempt 2 of unlimited...`,
  ]);
});

liveTest("io-cat gives up after its last attempt", async () => {
  const { status, stderr } = await tk(["io-cat", `tcp:${freePort()}`, "--attempts=3", "--connect-period=0", "-v"]);
  assert.equal(status, 2);
  assert.match(
    stderr,
    /attempt 3 of 3\.\.\.\n.*failed to connect\ntk: Cannot connect to "tcp:\d+": Connection refused/,
  );
});

for (const [kind, options, whole, cut] of [["line", [], "a,0\n", "a,"], ["packet", ["--size=4"], "a,0\n", "a\n"]]) {
  liveTest(`io-cat reports a ${kind} cut off by its server, and joins it to nothing`, async () => {
    using dying = listen(), steady = listen();
    const run = start(["io-cat", dying.address, steady.address, ...options]);
    const [first, second] = await Promise.all([dying.accept(), steady.accept()]);
    await send(first, whole + cut);
    await run.shows(whole);
    await send(second, "b,0\n");
    await run.shows("b,0\n");
    first.close();
    await run.says(new RegExp(`${dying.address}: The last ${kind} is cut short.* 2 `));
    await send(second, "b,1\n");
    second.close();
    assert.equal(await run.status, 1);
    assert.equal(run.stdout, "a,0\nb,0\nb,1\n");
  });
}

liveTest("io-cat --reconnect starts each connection on a new record", async () => {
  using server = listen();
  const run = start(["io-cat", server.address, "--reconnect", "--connect-period=0"]);
  for (let from = 0; from < 300; from += 100) {
    using peer = await server.accept();
    await send(peer, numbered("a", from, from + 100) + "a,cut");
  }
  using peer = await server.accept();
  assert.equal(run.stdout, numbered("a", 0, 300));
  assert.equal(run.stderr.match(/cut short/g).length, 3);
  await stop(run, () => send(peer, "more\n"));
});

liveTest("io-cat drops a source whose line never ends, and goes on", async () => {
  using server = listen();
  const run = start(["io-cat", server.address, "-", "--max-record-bytes=1K"]);
  using peer = await server.accept();
  await send(peer, "a,0\n" + "x".repeat(2000));
  await run.says(/A line is longer than 1024 bytes/);
  await run.input("b,0\n");
  await run.endInput();
  assert.equal(await run.status, 1);
  assert.equal(run.stdout, "a,0\nb,0\n");
});

liveTest("io-cat lets a quiet source through beside one that never pauses", async () => {
  function* endless() {
    while (true) yield encode("busy\n".repeat(10));
  }
  const transports = { busy: { summary: "", open: () => bytesSource(endless()) } };
  for (const options of [[], ["--round-robin=2"]]) {
    using server = listen();
    const run = start(["io-cat", "busy:", server.address, ...options], [...PLUGINS, { api: 1, name: "b", transports }]);
    using peer = await server.accept();
    await send(peer, "quiet\n");
    await run.shows("quiet\n");
    assert.equal(await stop(run, () => {}), 0);
  }
});
