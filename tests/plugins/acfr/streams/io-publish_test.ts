import assert from "node:assert/strict";
import { connect, freePort, liveTest, numbered, send, spawn, start, textOf, until } from "../../../support/live.ts";
import { pythonWith } from "../../../support/peers.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const PADDING = "x".repeat(1000);
const numbersIn = (text) => text.split("\n").slice(0, -1).map((line) => Number(/^x{1000},(\d+)$/.exec(line)[1]));

liveTest("io-publish gives 100 clients every record in order, while others come and go", async () => {
  const port = freePort(), run = start(["io-publish", `tcp:127.0.0.1:${port}`, "--clients=101", "--no-discard"]);
  const clients = [];
  for (let count = 0; count < 101; count++) clients.push(await connect(port));
  const leaver = clients.pop();
  // One that talks, and one that says it will not, are still served.
  await send(clients[0], "hello");
  await clients[1].closeWrite();
  const texts = clients.map(textOf);
  await run.input(numbered("a", 0, 1000) + "a,");
  await leaver.read(new Uint8Array(1));
  leaver.close();
  const late = await connect(port);
  let hasJoined = false, count = 1000;
  const firstByte = late.read(new Uint8Array(1)).then(() => hasJoined = true);
  await until(async () => hasJoined || void await run.input(`${count++}\na,`));
  await run.input(`${count++}`);
  await Promise.all([run.endInput(), firstByte]);
  const all = numbered("a", 0, count);
  assert.deepEqual(new Set(await Promise.all(texts)), new Set([all]));
  assert.ok(all.endsWith(`\na${await textOf(late)}`));
  assert.deepEqual([await run.status, run.stderr], [0, ""]);
});

liveTest("a stalled client loses whole records, all counted, and holds up no other", async () => {
  await withFiles({}, async (folder) => {
    const path = `${folder}/feed`, run = start(["io-publish", `local:${path}`, "--clients=2"]);
    const stalled = await connect(path), steady = textOf(await connect(path));
    for (let from = 0; from < 5000; from += 100) await run.input(numbered(PADDING, from, from + 100));
    await run.says(/client 1 is too slow/);
    const resumed = textOf(stalled);
    await run.input(numbered(PADDING, 5000, 5100));
    await run.endInput();
    assert.equal(await run.status, 0);
    const got = numbersIn(await resumed), lost = Number(/client 1 lost (\d+) records/.exec(run.stderr)[1]);
    assert.equal(got.length + lost, 5100);
    assert.ok(got.every((number, at) => at === 0 || number > got[at - 1]));
    assert.deepEqual(numbersIn(await steady), [...Array(5100).keys()]);
    assert.deepEqual([...Deno.readDirSync(folder)], []);
  });
});

liveTest("a client that never reads does not keep io-publish from ending, and its loss is counted", async () => {
  await withFiles({}, async (folder) => {
    const running = tk(["io-publish", `local:${folder}/feed`, "--clients=1"], numbered(PADDING, 0, 3000));
    const stalled = await connect(`${folder}/feed`), { status, stderr } = await running;
    assert.equal(status, 0);
    assert.equal(numbersIn(await textOf(stalled)).length + Number(/lost (\d+) records/.exec(stderr)[1]), 3000);
  });
});

liveTest("--no-discard holds the source back for a stalled client, which loses nothing", async () => {
  await withFiles({}, async (folder) => {
    let given = 0;
    function* input() {
      while (given < 10_000) yield numbered(PADDING, given, given += 100);
    }
    const running = tk(["io-publish", `local:${folder}/feed`, "--clients=1", "--no-discard"], input());
    const stalled = await connect(`${folder}/feed`);
    await until(() => given > 1000);
    // Long enough for a publisher that discards to have given up on it.
    await new Promise((resolve) => setTimeout(resolve, 300));
    assert.ok(given < 3000, `${given} records were taken`);
    assert.deepEqual(numbersIn(await textOf(stalled)), [...Array(10_000).keys()]);
    assert.equal((await running).stderr, "");
  });
});

liveTest("io-publish sends packets in multiples, and says what it drops", async () => {
  const { status, stdout, stderr } = await tk(["io-publish", "-", "-s", "2", "-m", "2"], "aabbccddee");
  assert.deepEqual([status, stdout], [0, "aabbccdd"]);
  assert.match(stderr, /it has 2 of 4 bytes/);
});

liveTest("io-publish runs the command after --, and fails if that does", async () => {
  assert.equal(await output(["io-publish", "-", "--", "seq", "3", "|", "head", "-n", "2"]), "1\n2\n");
  const { status, stdout, stderr } = await tk(["io-publish", "-", "--exec", "echo a; exit 3"]);
  assert.deepEqual([status, stdout], [2, "a\n"]);
  assert.match(stderr, /ended with status 3/);
});

liveTest("io-publish takes over an abandoned socket file, but no live one and no other file", async () => {
  await withFiles({ plain: "keep" }, async (folder) => {
    const held = Deno.listen({ transport: "unix", path: `${folder}/live` });
    assert.match((await tk(["io-publish", `local:${folder}/live`])).stderr, /Cannot listen on .*in use/);
    assert.equal((await tk(["io-publish", `local:${folder}/plain`])).status, 2);
    assert.equal(Deno.readTextFileSync(`${folder}/plain`), "keep");
    Deno.renameSync(`${folder}/live`, `${folder}/abandoned`);
    held.close();
    assert.equal((await tk(["io-publish", `local:${folder}/abandoned`])).status, 0);
  });
});

const PYTHON = pythonWith("import socket");

liveTest("clients that reset while they wait to be accepted hold up nobody", async () => {
  const port = freePort();
  await using run = spawn(["io-publish", `tcp:127.0.0.1:${port}`]);
  (await connect(port)).close();
  // Stopped, it accepts none of them until all have gone.
  run.kill("SIGSTOP");
  await PYTHON.json(`import socket, struct
for _ in range(50):
    client = socket.create_connection(("127.0.0.1", ${port}))
    client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()
print(0)`);
  using client = await connect(port);
  run.kill("SIGCONT");
  let hasHeard = false;
  client.read(new Uint8Array(9)).then(() => hasHeard = true);
  await until(async () => hasHeard || void await run.input("a\n"));
  assert.equal(run.stderr, "");
}, { ignore: PYTHON.ignore });
