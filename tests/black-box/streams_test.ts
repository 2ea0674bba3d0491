import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { connect, freePort, listen, liveTest, send, spawn, textOf, udpSender, until } from "../support/live.ts";
import { withFiles } from "../support/tk.ts";

const namesIn = (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

liveTest("pipes of every kind can be read and written", async () => {
  const script = `mkfifo in out; printf 'a\\n1\\n' > in & cat out &
    echo $'a\\n3' | tk cat in <(echo $'a\\n2') /dev/stdin -o out; wait
    echo $'b\\n4' | tk cat -o >(cat) | cat`;
  const { stdout, stderr } = await withFiles({}, (cwd) => shell(script, { cwd }));
  assert.equal(stdout, "a\n1\n2\n3\nb\n4\n", stderr);
});

liveTest("an interrupt ends a live input after its last whole record, and the run finishes its output", async () => {
  await withFiles({ "old.csv": "old\n" }, async (cwd) => {
    using server = listen();
    await using run = spawn(["cat", server.address, "--rejects=bad.csv", "then", "sort", "n", "-o", "old.csv"], {
      cwd,
    });
    using peer = await server.accept();
    await send(peer, "n\n2\n1\n");
    // More than the system holds, so that what came before has been read.
    await send(peer, "3".repeat(30_000_000));
    assert.equal(await run.kill("SIGINT"), 130);
    assert.equal(Deno.readTextFileSync(`${cwd}/old.csv`), "n\n1\n2\n");
    assert.deepEqual(namesIn(cwd), ["bad.csv", "old.csv"]);
  });
});

liveTest("a new file grows as datagrams arrive, and outlasts SIGTERM", async () => {
  await withFiles({}, async (cwd) => {
    const port = freePort("udp"), logged = () => Deno.readTextFileSync(`${cwd}/log.csv`);
    using sender = udpSender(port);
    await using run = spawn(["cat", "--fields=n", `udp:127.0.0.1:${port}`, "-o", "log.csv"], { cwd });
    await sender.repeat("1", () => namesIn(cwd).length > 0 && logged().includes("1"));
    assert.equal(await run.kill("SIGTERM"), 143);
    assert.match(logged(), /^n\n(1\n)+$/);
  });
});

liveTest(
  "SIGTERM ends io-publish in the middle of a line: clients and logs end whole, and the socket goes",
  async () => {
    await withFiles({}, async (cwd) => {
      await using run = spawn(["io-publish", "local:feed", "log", "-", "--clients=1"], { cwd });
      const client = textOf(await connect(`${cwd}/feed`));
      await run.input("a,1\na,");
      await run.shows("a,1\n");
      assert.equal(await run.kill("SIGTERM"), 143);
      assert.deepEqual([await client, Deno.readTextFileSync(`${cwd}/log`), run.stderr], ["a,1\n", "a,1\n", ""]);
      assert.deepEqual(namesIn(cwd), ["log"]);
    });
  },
);

for (const [what, isOpened] of [["to open", false], ["to write", true]]) {
  liveTest(`SIGINT ends a run that is waiting ${what} a pipe`, async () => {
    await withFiles({}, async (cwd) => {
      await shell("mkfifo pipe", { cwd });
      await using run = spawn(["io-publish", "local:feed", "pipe"], { cwd });
      await until(() => namesIn(cwd).includes("feed"));
      using reader = isOpened ? await Deno.open(`${cwd}/pipe`) : undefined;
      if (reader) {
        await run.input(`${"x".repeat(200_000)}\n`);
        await reader.read(new Uint8Array(1));
      }
      assert.equal(await run.kill("SIGINT"), 130);
      assert.deepEqual(namesIn(cwd), ["pipe"]);
    });
  });
}

liveTest("a named pipe with no writer holds up no other source, and ends when its writer does", async () => {
  await withFiles({ file: "a,1\n" }, async (cwd) => {
    await shell("mkfifo silent late", { cwd });
    await using run = spawn(["io-cat", "silent", "late", "file"], { cwd });
    await run.shows("a,1\n");
    await shell("echo b,1 > late", { cwd });
    await run.shows("b,1\n");
    await shell(": > silent", { cwd });
    assert.deepEqual([await run.status, run.stdout], [0, "a,1\nb,1\n"]);
  });
});

liveTest("a server that resets is reported, with no stack trace", async () => {
  using server = listen();
  const { createServer } = await import("node:net"), port = freePort();
  let peer;
  const resetting = createServer((socket) => (peer = socket).write("a,1\na,")).listen(port, "127.0.0.1");
  await using run = spawn(["io-cat", `tcp:127.0.0.1:${port}`, server.address]);
  const other = await server.accept();
  await run.shows("a,1\n");
  peer.resetAndDestroy();
  await run.says(/cut short/);
  await send(other, "b,1\n");
  other.close();
  resetting.close();
  assert.deepEqual([await run.status, run.stdout], [1, "a,1\nb,1\n"]);
  assert.match(run.stderr, /^tk: .*cut short.*\ntk: .*The connection broke: Connection reset by peer\n$/);
});
