import assert from "node:assert/strict";
import { yardTurns } from "../../scripts/lidar.ts";
import { shell } from "../support/executable.ts";
import { tk, withFiles } from "../support/tk.ts";
import { layerAt, sceneAt, startPipeline, until } from "../support/viewer.ts";

const words = (...commandLines) => commandLines.map((line) => line.split(" "));

function freeUdpPort() {
  const socket = Deno.listenDatagram({ transport: "udp", hostname: "127.0.0.1", port: 0 });
  socket.close();
  return socket.addr.port;
}

const [TURN] = yardTurns();
const POINTS_IN_TURN = (await tk(["velodyne-to-csv", "--puck", "--fields", "id", "-b"], TURN)).bytes.length / 4;

/** Sends a turn's packets again and again, since a busy machine may break a scan, until `seen` settles. */
async function replayUntil(port, seen) {
  const socket = Deno.listenDatagram({ transport: "udp", hostname: "127.0.0.1", port: 0 });
  let isSeen = false;
  seen.finally(() => isSeen = true).catch(() => {});
  while (!isSeen) {
    for (let at = 0; at < TURN.length; at += 1214) {
      await socket.send(TURN.subarray(at + 8, at + 1214), { transport: "udp", hostname: "127.0.0.1", port });
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  socket.close();
  return await seen;
}

for (const [form, decoding, viewing] of [["text", "", ""], ["binary", " --binary", " --binary 3d,2ui"]]) {
  Deno.test(`a lidar's scans go from UDP to the viewer as ${form}`, async () => {
    const port = freeUdpPort();
    await using pipeline = startPipeline(...words(
      `udp-client 127.0.0.1:${port} --timestamp`,
      `velodyne-to-csv --puck --fields x,y,z,id,scan${decoding}`,
      `view-points --fields x,y,z,id,block${viewing}`,
    ));
    const address = await pipeline.stages[2].address();
    const { vertices } = await replayUntil(port, layerAt(address, ({ records }) => records === POINTS_IN_TURN));
    assert.equal(Math.min(...vertices.map(([, , z]) => z)).toFixed(2), "-1.80");
  });
}

Deno.test("velodyne-to-csv listens by itself, and ends after the scans that it was asked for", async () => {
  const port = freeUdpPort();
  await using pipeline = startPipeline(...words(`velodyne-to-csv --puck --udp-port 127.0.0.1:${port} --scans 2:2`));
  const scans = (await replayUntil(port, pipeline.output())).trim().split("\n").map((line) => line.split(",")[12]);
  assert.deepEqual([...new Set(scans)], ["2"]);
  assert.equal((await pipeline.stages[0].child.status).code, 0);
});

Deno.test("three viewers in one pipeline each show their stage, with no browser and none ending", async () => {
  const side = Array.from({ length: 20 }, (_, at) => (at - 9.5) / 20);
  const cube = Float64Array.from(side.flatMap((x) => side.flatMap((y) => side.flatMap((z) => [x, y, z]))));
  await using pipeline = startPipeline(
    ["view-points", "-;binary=3d;pass"],
    ["csv-eval", "--fields=x,y,z", "--binary=3d", "a = abs(x) < 0.2"],
    ["view-points", "-;fields=x,y,z,id;binary=4d;pass"],
    ["points-to-voxels", "--fields", "x,y,z", "--binary=4d", "--resolution=0.2"],
    ["view-points", "-;fields=,,,x,y,z;binary=3i,3d,ui;weight=5"],
  );
  await pipeline.write(new Uint8Array(cube.buffer));
  await pipeline.close();
  for (const [stage, records] of [[4, 6 ** 3], [2, 20 ** 3], [0, 20 ** 3]]) {
    const layer = await layerAt(await pipeline.stages[stage].address(), ({ hasEnded }) => hasEnded);
    assert.equal(layer.records, records);
  }
});

Deno.test("viewers that pass can end with their input", () =>
  withFiles({ "data.csv": "1.50,2,3,a\r\n\n4,5,6", "other.csv": "7,8,9\n" }, async (cwd) => {
    const view = "tk view-points --no-browser --exit-on-end-of-input";
    const script = `set -o pipefail; cat data.csv | ${view} "-;pass" other.csv | ${view} --pass | cmp - data.csv`;
    assert.equal((await shell(script, { cwd })).status, 0);
  }));

Deno.test("the viewer answers only its own page, and sends it only what is new", async () => {
  await using pipeline = startPipeline(["view-points", "--size", "2"]);
  const address = await pipeline.stages[0].address(), { origin, port, pathname } = new URL(address);
  async function statusOf(url, options) {
    const response = await fetch(url, options);
    await response.body.cancel();
    return response.status;
  }
  const post = (headers) => ({ method: "POST", headers, body: '{"version":-1,"cursors":[]}' });
  assert.equal(await statusOf(address), 200);
  assert.equal(await statusOf(`${address}scene`, post({ origin })), 200);
  assert.equal(await statusOf(`${address}scene`, { ...post({ origin }), body: "{" }), 400);
  assert.equal(await statusOf(`${origin}/`), 403);
  assert.equal(await statusOf(`${origin}/${"0".repeat(32)}/scene`, post({ origin })), 403);
  assert.equal(await statusOf(`${address}scene`, post({})), 403);
  assert.equal(await statusOf(`${address}scene`, post({ origin: "http://127.0.0.1:1" })), 403);
  const socket = await Deno.connect({ hostname: "127.0.0.1", port: Number(port) });
  await socket.write(new TextEncoder().encode(`GET ${pathname} HTTP/1.1\r\nhost: a.test\r\nconnection: close\r\n\r\n`));
  assert.match(await new Response(socket.readable).text(), /^HTTP\/1.1 403/);

  await pipeline.write("1,0,0\n2,0,0\n");
  const cursor = await layerAt(address, ({ records }) => records === 2), { version } = await sceneAt(address);
  const next = sceneAt(address, { version, cursors: [cursor] });
  await pipeline.write("3,0,0\n");
  const [{ vertices, start, end }] = (await next).layers;
  assert.deepEqual({ vertices, start, end }, { vertices: [[3, 0, 0]], start: 1, end: 3 });
  await pipeline.write("4,0,0\n5,0,0\n");
  await until(async () => (await sceneAt(address)).layers[0].vertices.join(" ") === "4,0,0 5,0,0");
});
