import assert from "node:assert/strict";
import { encode, freePort, liveTest, start, stop, udpSender, until } from "../../support/live.ts";
import { output } from "../../support/tk.ts";

const onLinux = { ignore: Deno.build.os !== "linux" };

/** Starts `args` on a free port, and gives it once `filler` has come through. */
async function listening(argsFor, filler, host = "127.0.0.1") {
  const port = freePort("udp"), sender = udpSender(port, host), run = start(argsFor(port));
  await sender.repeat(filler, () => run.chunks.length > 1);
  async function dispose() {
    await stop(run, () => sender.post(filler));
    sender[Symbol.dispose]();
  }
  return { run, post: sender.post, [Symbol.asyncDispose]: dispose };
}

liveTest("a verb reads binary datagrams, and skips one that would shift the rest", async () => {
  const record = (range) => new Uint8Array(Float64Array.of(range).buffer);
  await using feed = await listening(
    (port) => ["filter", "range < 2", "--binary=d", "--fields=range", `udp:127.0.0.1:${port}`],
    record(0),
  );
  for (const datagram of [record(1.5), record(3), new Uint8Array(3), record(1.25)]) await feed.post(datagram);
  await feed.run.shows("1.25\n");
  assert.equal(feed.run.stdout.replace(/^0\n/gm, ""), "range\n1.5\n1.25\n");
  assert.match(feed.run.stderr, /Skipped a message of 3 bytes, as a record has 8/);
});

liveTest("a datagram of text is a record even with no line feed", async () => {
  await using feed = await listening((port) => ["cat", "--fields=a,b", `udp:127.0.0.1:${port}`], "0,0");
  for (const datagram of ["1,2", "", "3,4\n5,6\n"]) await feed.post(datagram);
  await feed.run.shows("\n1,2\n3,4\n5,6\n");
});

liveTest("udp-client outlives an empty datagram, and says when it cuts a long one", async () => {
  await using feed = await listening((port) => ["udp-client", `127.0.0.1:${port}`, "--size=4"], ".");
  for (const datagram of ["", "abcdef", "gh"]) await feed.post(datagram);
  await feed.run.shows(".abcdgh");
  assert.match(feed.run.stderr, /A datagram of 6 bytes is cut to 4/);
});

liveTest("udp-client stamps a datagram when it arrives, however late it is read", async () => {
  await using feed = await listening((port) => ["udp-client", `127.0.0.1:${port}`, "--timestamp"], "filler..");
  const before = Date.now(), sending = feed.post("stamped.");
  while (Date.now() - before < 5);
  const after = Date.now();
  // The run shares this thread, so it can read nothing meanwhile.
  while (Date.now() - after < 100);
  await sending;
  await feed.run.shows("stamped.");
  const time = Number(new BigInt64Array(await new Blob(feed.run.chunks).arrayBuffer()).at(-2)) / 1000;
  assert.ok(time >= before && time <= after + 1, `${time} is not from ${before} to ${after}`);
}, onLinux);

liveTest("datagrams that the system drops are counted", async () => {
  const args = (port) => ["udp-client", `127.0.0.1:${port}`, "--receive-buffer=4096"];
  await using feed = await listening(args, ".");
  await Promise.all(Array.from({ length: 100 }, () => feed.post("x".repeat(1000))));
  await feed.run.says(/lost \d+ datagrams/);
  const lost = () => Number([...feed.run.stderr.matchAll(/lost (\d+)/g)].at(-1)[1]);
  await until(() => feed.run.stdout.replaceAll(".", "").length / 1000 + lost() === 100);
}, onLinux);

liveTest("udp-client joins a multicast group", async () => {
  const args = (port) => ["udp-client", String(port), "--multicast=239.255.0.8", "--interface=127.0.0.1"];
  await using feed = await listening(args, ".", "239.255.0.8");
  await feed.post("to all");
  await feed.run.shows("to all");
}, onLinux);

liveTest("writing to udp: sends a record in each datagram", async () => {
  const socket = Deno.listenDatagram({ transport: "udp", hostname: "127.0.0.1", port: 0 });
  const address = `udp:127.0.0.1:${socket.addr.port}`;
  await output(["cat", "-o", address], "a\n1\n");
  await output(["cat", "--out-binary=2ub", "-o", address], "a,b\n10,65\n66,67\n");
  await output(["io-publish", address, "--size=3"], "abcdef");
  for (const expected of ["a\n", "1\n", "\nA", "BC", "abc", "def"]) {
    assert.deepEqual((await socket.receive())[0], encode(expected));
  }
  socket.close();
});
