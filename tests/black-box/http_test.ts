// The runtimes differ in what their `fetch` undoes, so these run on each.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { brotliCompressSync, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { shell } from "../support/executable.ts";
import { listen, liveTest, send } from "../support/live.ts";

/** Runs `script`, in which $SERVER answers one request. */
async function served(script, head, body) {
  using listener = listen();
  const answered = listener.accept().then(async (connection) => {
    const request = new Uint8Array(4096), length = await connection.read(request);
    await send(connection, `HTTP/1.1 ${head}\r\nContent-Length: ${body.length}\r\nConnection: close\r\n\r\n`);
    await send(connection, body);
    connection.close();
    return new TextDecoder().decode(request.subarray(0, length));
  });
  const env = {
    SERVER: `http://127.0.0.1:${listener.addr.port}`,
    NO_PROXY: "",
    no_proxy: "",
    HTTP_PROXY: "",
    http_proxy: "",
  };
  return { ...await shell(script, { env }), request: await answered };
}

const CODINGS = {
  gzip: Buffer.concat([gzipSync("n\n1\n"), gzipSync("2\n")]),
  zstd: Buffer.concat([zstdCompressSync("n\n1\n"), zstdCompressSync("2\n")]),
  br: brotliCompressSync("n\n1\n2\n"),
  deflate: deflateSync("n\n1\n2\n"),
};

for (const [coding, body] of Object.entries(CODINGS)) {
  liveTest(`a body in ${coding} is read whole`, async () => {
    const { stdout, stderr } = await served("tk io-cat $SERVER/a", `200 OK\r\nContent-Encoding: ${coding}`, body);
    assert.equal(stdout, "n\n1\n2\n", stderr);
  });
}

liveTest("gzip members after padding are read, or the run fails", async () => {
  const body = Buffer.concat([gzipSync("n\n1\n"), new Uint8Array(9), gzipSync("2\n")]);
  const { status, stdout } = await served("tk count $SERVER/a", "200 OK\r\nContent-Encoding: gzip", body);
  assert.equal(stdout, status === 0 ? "2\n" : "");
});

liveTest("a charset is honoured, unless the user or the bytes say otherwise", async () => {
  const head = '200 OK\r\nContent-Type: text/csv; charset="KOI8-R"',
    omsk = Buffer.from("a\n\xef\xcd\xd3\xcb\n", "latin1");
  const told = await served("tk cat $SERVER/a", head, gzipSync(omsk));
  assert.deepEqual([told.stdout, told.stderr], ["a\nОмск\n", ""]);
  assert.equal((await served("tk cat $SERVER/a --encoding latin1", head, omsk)).stdout, "a\nïÍÓË\n");
  const mislabelled = await served("tk cat $SERVER/a", head, Buffer.from("a\nОмск\n"));
  assert.equal(mislabelled.stdout, "a\nОмск\n");
  assert.match(mislabelled.stderr, /sent as koi8-r.*--encoding/);
});

liveTest("a part that was not asked for is refused", async () => {
  const head = "206 Partial Content\r\nContent-Range: bytes 0-3/99";
  const { status, stdout, stderr } = await served("tk cat $SERVER/a", head, "n\n1\n");
  assert.deepEqual([status, stdout], [2, ""]);
  assert.match(stderr, /only a part of it \(206\)/);
});

liveTest("HTTP_PROXY applies", async () => {
  const { stdout, stderr, request } = await served("HTTP_PROXY=$SERVER tk cat $SERVER/a", "200 OK", "n\n1\n");
  assert.equal(stdout, "n\n1\n", stderr);
  // Only a proxy is asked for a whole URL.
  assert.match(request, /^GET http:\/\/127\.0\.0\.1:\d+\/a /);
});
