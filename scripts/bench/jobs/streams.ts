import type { Bench, Probe } from "../job.ts";

type Result = Awaited<ReturnType<Probe["probe"]>>;

const LOOPBACK = "127.0.0.1";
const TCP_BYTES = 8e9, TCP_RUNS = 3;
const PACKET_BYTES = 1206, PACKETS_PER_SECOND = 15_000, UDP_SECONDS = 20;
const LATENCY_RECORDS = 3000, IDLE_SECONDS = 5;
/** Past start-up, and the collections with which the engine then gives memory back. */
const SETTLING_MS = 15_000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

export default function jobs({ tk, scale }: Bench): Probe[] {
  return [
    { name: "streams: io-cat over TCP, to /dev/null", probe: () => throughput(tk, TCP_BYTES * scale, "> /dev/null") },
    {
      name: "streams: io-cat over TCP, to a pipe",
      probe: () => throughput(tk, TCP_BYTES * scale, "| cat > /dev/null"),
    },
    { name: "streams: udp-client, twenty lidars", probe: () => udpLoss(tk, Math.ceil(UDP_SECONDS * scale)) },
    { name: "streams: a record through filter", probe: () => latency(tk) },
    { name: "streams: idle", probe: () => idle(tk) },
  ];
}

function listen(): { server: Deno.Listener; place: string } {
  const server = Deno.listen({ hostname: LOOPBACK, port: 0 });
  return { server, place: `${LOOPBACK}:${server.addr.port}` };
}

function freeUdpPort(): number {
  const socket = Deno.listenDatagram({ transport: "udp", hostname: LOOPBACK, port: 0 });
  socket.close();
  return (socket.addr as Deno.NetAddr).port;
}

/** From the connection to the end of the process, in bytes a second. */
async function copyRate(command: (place: string) => string[], bytes: number, redirection: string): Promise<number> {
  const { server, place } = listen(), block = encode("20240312T081500.25,1.5,-2,0.25\n".repeat(32_768));
  const args = ["-c", `set -o pipefail; "$@" ${redirection}`, "-", ...command(place)];
  const { status } = new Deno.Command("bash", { args, stdin: "null" }).spawn();
  const peer = await Promise.race([server.accept(), status.then(() => undefined)]), started = performance.now();
  server.close();
  if (!peer) return NaN;
  let sent = 0;
  while (sent < bytes || sent % block.length > 0) sent += await peer.write(block.subarray(sent % block.length));
  peer.close();
  return (await status).success ? sent / (performance.now() - started) * 1000 : NaN;
}

async function throughput(tk: string, bytes: number, redirection: string): Promise<Result> {
  let ours = 0, theirs = 0;
  for (let run = 0; run < TCP_RUNS; run++) {
    ours = Math.max(ours, await copyRate((place) => [tk, "io-cat", `tcp:${place}`], bytes, redirection));
    theirs = Math.max(theirs, await copyRate((place) => ["socat", "-u", `tcp:${place}`, "-"], bytes, redirection));
  }
  const against = theirs ? `${(ours / theirs).toFixed(2)} of socat's` : "no socat";
  return {
    figure: `${Math.round(ours / 1e6)} MB/s, ${against}`,
    target: "0.8 of socat's",
    isMet: ours >= 0.8 * theirs,
  };
}

/** Each packet carries its number, from 1. Those numbered 0 only find out when the port is open. */
async function udpLoss(tk: string, seconds: number): Promise<Result> {
  const port = freeUdpPort(), total = PACKETS_PER_SECOND * seconds, log = Deno.makeTempFileSync();
  const args = ["-c", 'exec "$@" > "$0"', log, tk, "udp-client", `${LOOPBACK}:${port}`, "--timestamp"];
  const child = new Deno.Command("sh", { args }).spawn();
  const socket = Deno.listenDatagram({ transport: "udp", hostname: LOOPBACK, port: 0 });
  const packet = new Uint8Array(PACKET_BYTES), to = { transport: "udp", hostname: LOOPBACK, port } as const;
  for (; Deno.statSync(log).size === 0; await sleep(10)) await socket.send(packet, to);
  const started = performance.now(), view = new DataView(packet.buffer);
  for (let sent = 0; sent < total; await sleep(1)) {
    const due = Math.min(total, (performance.now() - started) / 1000 * PACKETS_PER_SECOND);
    while (sent < due) {
      view.setUint32(0, ++sent);
      await socket.send(packet, to);
    }
  }
  const rate = Math.round(total / (performance.now() - started) * 1000);
  await sleep(500);
  const percent = Math.round(cpuMs(child.pid) / seconds / 10);
  child.kill();
  await child.status;
  socket.close();
  const logged = new DataView(Deno.readFileSync(log).buffer);
  Deno.removeSync(log);
  let inOrder = 0;
  for (let at = 8, last = 0; at < logged.byteLength; at += 8 + PACKET_BYTES) {
    if (logged.getUint32(at) > last) [last, inOrder] = [logged.getUint32(at), inOrder + 1];
  }
  return {
    figure: `${total - inOrder} of ${total} lost, at ${rate} a second and ${percent}% of a core`,
    target: "none",
    isMet: inOrder === total,
  };
}

/** From a write to a socket to the record's arrival on a pipe, one record at a time. */
async function latency(tk: string): Promise<Result> {
  const { server, place } = listen();
  const child = new Deno.Command(tk, { args: ["filter", "range < 2", `tcp:${place}`], stdout: "piped" }).spawn();
  const peer = await server.accept(), output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  async function roundTrip(text: string): Promise<number> {
    const started = performance.now();
    await peer.write(encode(text));
    for (let seen = ""; seen !== text;) {
      const { done, value } = await output.read();
      if (done || !text.startsWith(seen += value)) throw new Error(`filter gave ${seen} for ${text}`);
    }
    return performance.now() - started;
  }
  await roundTrip("n,range\n0,1.5\n");
  const times: number[] = [];
  for (; times.length < LATENCY_RECORDS; await sleep(1)) times.push(await roundTrip(`${times.length},1.5\n`));
  peer.close();
  server.close();
  await child.status;
  times.sort((a, b) => a - b);
  const [median, p99] = [0.5, 0.99].map((share) => times[Math.floor(share * times.length)]);
  const figure = `median ${median.toFixed(2)} ms, 99th percentile ${p99.toFixed(2)} ms`;
  return { figure, target: "5 ms", isMet: p99 < 5 };
}

/** The time that all of a process's threads have run for. Linux only. */
function cpuMs(pid: number): number {
  const threads = Array.from(Deno.readDirSync(`/proc/${pid}/task`), ({ name }) => `/proc/${pid}/task/${name}`);
  return threads.reduce((sum, thread) => sum + parseInt(Deno.readTextFileSync(`${thread}/schedstat`)) / 1e6, 0);
}

async function idle(tk: string): Promise<Result> {
  const { server, place } = listen(), cwd = Deno.makeTempDirSync();
  Deno.writeTextFileSync(`${cwd}/log.csv`, "n\n1\n");
  const calls = {
    "io-cat": ["io-cat", `tcp:${place}`, "-"],
    "io-publish": ["io-publish", "local:feed"],
    "udp-client": ["udp-client", `${LOOPBACK}:${freeUdpPort()}`],
    "--follow": ["cat", "--follow", "log.csv"],
  };
  const children = Object.values(calls).map((args) =>
    new Deno.Command(tk, { args, cwd, stdin: "piped", stdout: "null" }).spawn()
  );
  await sleep(SETTLING_MS);
  const before = children.map(({ pid }) => cpuMs(pid));
  await sleep(IDLE_SECONDS * 1000);
  const percents = children.map(({ pid }, index) => (cpuMs(pid) - before[index]) / IDLE_SECONDS / 10);
  await Promise.all(children.map((child) => (child.kill(), child.status)));
  server.close();
  Deno.removeSync(cwd, { recursive: true });
  const figure = Object.keys(calls).map((name, index) => `${name} ${percents[index].toFixed(2)}%`).join(", ");
  return { figure, target: "0.1% of a core", isMet: Math.max(...percents) < 0.1 };
}
