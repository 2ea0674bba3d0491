import assert from "node:assert/strict";
import fc from "fast-check";
import { joined } from "../../../plugins/net/inbox.ts";
import { frame, Link } from "../../../plugins/net/zero/zmtp.ts";
import { freePort, listen, liveTest, numbered, send, start, stop } from "../../support/live.ts";
import { pythonWith } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const { program: PYTHON, ignore } = pythonWith("import zmq"), withLibzmq = { ignore };

/** Runs a script in which `s` is a libzmq socket of `type`, and gives what it prints. */
async function libzmq(type, script) {
  const prelude =
    `import sys, time, zmq\nc = zmq.Context(); s = c.socket(zmq.${type}); s.rcvtimeo = 60000; s.sndhwm = 0`;
  const args = ["-c", `${prelude}\n${script}\ns.close(); c.term()`];
  const { success, stdout, stderr } = await new Deno.Command(PYTHON, { args }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

Deno.test("frames are read whole wherever the bytes are cut", async () => {
  const sizes = fc.array(fc.constantFrom(0, 1, 255, 256, 300_000), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(sizes, fc.integer({ min: 1, max: 12 }), async (lengths, step) => {
      const bodies = lengths.map((length, index) => new Uint8Array(length).fill(index + 1));
      let wire = joined(bodies.map((body) => frame(body)));
      function read(into) {
        const piece = wire.subarray(0, Math.min(into.length, wire.length > 2000 ? 50_000 + step : step));
        into.set(piece);
        wire = wire.subarray(piece.length);
        return piece.length || null;
      }
      const link = new Link({ read }, 1e6), got = [];
      while (await link.fill()) for (let traffic; (traffic = link.next());) got.push(traffic.body);
      assert.deepEqual(got, bodies);
    }),
    { seed: 23, numRuns: 40 },
  );
});

liveTest("a verb subscribes before its publisher starts, and gets every record", async () => {
  await withFiles({}, async (folder) => {
    const address = `zero-local:${folder}/feed`, table = `name,n\n${numbered("a", 0, 5000)}`;
    const subscriber = output(["head", "-n", "5000", address]);
    await output(["cat", "-o", address], table);
    assert.equal(await subscriber, table);
  });
});

liveTest("a subscriber says so when its peer is not ZeroMQ", async () => {
  using server = listen();
  const running = tk(["zero-cat", `tcp://127.0.0.1:${server.addr.port}`]);
  using peer = await server.accept();
  await send(peer, "plain,text\n");
  const { status, stderr } = await running;
  assert.equal(status, 1);
  assert.match(stderr, /The peer does not speak ZeroMQ/);
});

liveTest("zero-cat reads libzmq's publisher, answers its heartbeats, and follows it through a restart", async () => {
  const endpoint = `tcp://127.0.0.1:${freePort()}`, run = start(["zero-cat", endpoint, "--topic=a,"]);
  const publish = (script) =>
    libzmq("XPUB", `s.heartbeat_ivl = 50; s.heartbeat_timeout = 5000; s.bind("${endpoint}"); s.recv()\n${script}`);
  await publish(`for n in range(2000): s.send(b"a,%d\\n" % n); s.send(b"b,%d\\n" % n)`);
  await publish(`time.sleep(0.2); s.send_multipart([b"a,", b"", b"x" * 200000, b"\\n"])`);
  await run.shows("x\n");
  assert.ok(run.stdout === `${numbered("a", 0, 2000)}a,${"x".repeat(200_000)}\n`);
  const last = publish(`s.send(b"a,")`);
  await stop(run, () => last);
}, withLibzmq);

for (const [role, options] of [["connect", []], ["bind", ["--connect"]]]) {
  liveTest(`zero-publish sends each line of its topic to a libzmq subscriber that does ${role}`, async () => {
    const endpoint = `tcp://127.0.0.1:${freePort()}`, wanted = `${numbered("a", 0, 500)}a,${"x".repeat(70_000)}\n`;
    const subscriber = libzmq(
      "SUB",
      `s.subscribe(b"a,"); s.${role}("${endpoint}")\nfor _ in range(501): print(s.recv().decode(), end="|")`,
    );
    await output(["zero-publish", endpoint, "--clients=1", ...options], numbered("b", 0, 500) + wanted);
    assert.ok(await subscriber === wanted.replaceAll("\n", "\n|"));
  }, withLibzmq);
}
