import assert from "node:assert/strict";
import { connect, encode, freePort, listen, liveTest, send, start, stop, textOf } from "../../support/live.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const FEEDS = [
  ["CSV", [], "a,b\n1,2\n", "3,4\n"],
  ["JSON Lines", ["--from=jsonl"], '{"a":1,"b":2}\n', '{"a":3,"b":4}\n'],
  ["binary", ["--binary=2ub", "--fields=a,b"], "\x01\x02", "\x03\x04"],
];
for (const [format, options, first, second] of FEEDS) {
  liveTest(`a verb passes on each record of ${format} from a socket as it comes`, async () => {
    using server = listen();
    const run = start(["filter", "a > 0", ...options, server.address.replace("127.0.0.1", "localhost")]);
    const peer = await server.accept();
    await send(peer, first);
    await run.shows("a,b\n1,2\n");
    await send(peer, second);
    await run.shows("3,4\n");
    peer.close();
    assert.deepEqual([await run.status, run.stderr], [0, ""]);
  });
}

liveTest("a verb says when its server leaves within a line", async () => {
  using server = listen();
  const running = tk(["cat", server.address]), peer = await server.accept();
  await send(peer, "a\n1\n2");
  peer.close();
  assert.match((await running).stderr, /closed within a line/);
});

liveTest("-o serves a socket, and waits for its first client", async () => {
  const port = freePort(), running = output(["cat", "--to=jsonl", "-o", `tcp:127.0.0.1:${port}`], "a\nx\n");
  assert.equal(await textOf(await connect(port)), '{"a":"x"}\n');
  await running;
});

Deno.test("a malformed address is refused with what to write", async () => {
  const faults = { "tcp:localhost": /no port/, "udp:70000": /no port/, "local:": /no path/, "udp:1?resue": /"reuse"/ };
  for (const [address, message] of Object.entries(faults)) {
    const { status, stderr } = await tk(["cat", address]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

Deno.test("a run holds only the addresses that it names", async () => {
  const held = await output(["--explain-permissions", "cat", "tcp:127.0.0.1:4000", "-o", "zero-tcp:127.0.0.1:5555"]);
  assert.match(held, /127\.0\.0\.1:4000/);
  assert.match(held, /127\.0\.0\.1:5555/);
  assert.doesNotMatch(held, /\*|0\.0\.0\.0/);
});

liveTest("http: reads by extension, follows redirects on its own server only, and reports failures", async () => {
  using elsewhere = listen();
  const redirect = (location) => new Response(null, { status: 302, headers: { location } });
  const pages = {
    "/data.jsonl": () => new Response('{"a":1}\n'),
    "/moved.jsonl": () => redirect("/data.jsonl"),
    "/away": () => redirect(`http://127.0.0.1:${elsewhere.addr.port}/`),
    "/loop": () => redirect("/loop"),
  };
  const answer = ({ url }) => pages[new URL(url).pathname]?.() ?? new Response("", { status: 404 });
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, answer);
  const site = `http://127.0.0.1:${server.addr.port}`;
  assert.equal(await output(["cat", `${site}/moved.jsonl?page=1`]), "a\n1\n");
  const faults = {
    "/away": /does not name/,
    "/loop": /more than 10 times/,
    "/gone?key=secret": /gone: .* 404 Not Found/,
  };
  for (const [path, message] of Object.entries(faults)) assert.match((await tk(["cat", site + path])).stderr, message);
  assert.match((await tk(["cat", `http://127.0.0.1:${freePort()}/`])).stderr, /Connection refused/);
});

liveTest("a download that breaks off is an error, not a shorter table", async () => {
  using server = listen();
  const running = tk(["count", `http://127.0.0.1:${server.addr.port}/`]), peer = await server.accept();
  await peer.read(new Uint8Array(4096));
  await send(peer, "HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\na\n1\n");
  peer.close();
  const { status, stdout, stderr } = await running;
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /The download broke off/);
});

liveTest("--follow reads a file as it grows, is emptied and is rotated, with its header once", async () => {
  await withFiles({ "log.csv": "name,n\nfirst,1\nsec" }, async (folder) => {
    const path = `${folder}/log.csv`, run = start(["cat", "--follow", path]);
    const append = (text) => Deno.writeFileSync(path, encode(text), { append: true });
    await run.shows("first,1\n");
    append("ond,2\n");
    await run.shows("second,2\n");
    Deno.writeTextFileSync(path, "name,n\nc,3\n");
    await run.shows("c,3\n");
    append("d,4\n");
    Deno.renameSync(path, `${path}.1`);
    append("name,n\ne,5\n");
    await run.shows("e,5\n");
    assert.equal(run.stdout, "name,n\nfirst,1\nsecond,2\nc,3\nd,4\ne,5\n");
    assert.match(run.stderr, /was cut.*\n.*was replaced/);
    await stop(run, () => append("f,6\n"));
  });
});

liveTest("--follow joins no half record to the start of a new file", async () => {
  await withFiles({ "log.csv": "n\n1\n23456" }, async (folder) => {
    const run = start(["cat", "--follow", `${folder}/log.csv`]);
    await run.shows("1\n");
    Deno.writeTextFileSync(`${folder}/log.csv`, "n\n7\n");
    assert.equal(await run.status, 1);
    assert.equal(run.stdout, "n\n1\n");
    assert.match(run.stderr, /cut in the middle of a record/);
  });
});
