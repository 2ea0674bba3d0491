import { runCommandLine } from "../../core/cli/main.ts";
import { ClosedPipe } from "../../core/io/sinks.ts";
import { bytesSource } from "../../core/mod.ts";
import { PLUGINS } from "../../main.ts";
import { startTk } from "./executable.ts";

export const encode = (text) => new TextEncoder().encode(text);
const PATIENCE_MS = 60_000;

/** Waits for `condition` to give something, and gives that. One that throws is asked again. */
export async function until(condition) {
  for (const deadline = Date.now() + PATIENCE_MS;; await new Promise((resolve) => setTimeout(resolve, 5))) {
    let failure;
    const result = await Promise.resolve().then(condition).catch((error) => void (failure = error));
    if (result) return result;
    if (Date.now() > deadline) throw failure ?? new Error(`Waited in vain for ${condition}`);
  }
}

/** A test whose sockets may still be closing when it ends. */
export function liveTest(name, fn, options = {}) {
  Deno.test({ name, fn, sanitizeOps: false, sanitizeResources: false, ...options });
}

/** A loopback port that the system has just found free. */
export function freePort(transport = "tcp") {
  const options = { hostname: "127.0.0.1", port: 0, transport };
  const socket = transport === "udp" ? Deno.listenDatagram(options) : Deno.listen(options), { port } = socket.addr;
  socket.close();
  return port;
}

export function listen(port = 0) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port });
  return Object.assign(listener, { address: `tcp:127.0.0.1:${listener.addr.port}` });
}

export function connect(place) {
  const options = typeof place === "number"
    ? { hostname: "127.0.0.1", port: place }
    : { transport: "unix", path: place };
  return until(() => Deno.connect(options));
}

export async function send(connection, content) {
  const bytes = typeof content === "string" ? encode(content) : content;
  for (let at = 0; at < bytes.length;) at += await connection.write(bytes.subarray(at));
}

export const textOf = (connection) => new Response(connection.readable).text();

/** Lines `NAME,N` with N from `from` up to `to`. */
export function numbered(name, from, to) {
  return Array.from({ length: to - from }, (_, index) => `${name},${from + index}\n`).join("");
}

/** What a run has written so far. */
class Seen {
  chunks = [];
  stdout = "";
  stderr = "";
  #decoder = new TextDecoder();

  take(chunk) {
    this.chunks.push(chunk.slice());
    this.stdout += this.#decoder.decode(chunk, { stream: true });
  }

  shows(text) {
    return until(() => this.stdout.includes(text));
  }

  says(pattern) {
    return until(() => pattern.test(this.stderr));
  }
}

/** Starts a command line in this process. `input` is its standard input. After `leave`, its next write ends it. */
export function start(args, plugins = PLUGINS) {
  const { readable, writable } = new TransformStream(), writer = writable.getWriter();
  const run = Object.assign(new Seen(), {
    input: (text) => writer.write(encode(text)),
    endInput: () => writer.close(),
    leave: () => void (hasLeft = true),
  });
  let hasLeft = false;
  function write(chunk) {
    if (hasLeft) throw new ClosedPipe();
    run.take(chunk);
  }
  run.status = runCommandLine(args, plugins, {
    input: () => bytesSource(readable, "stdin"),
    output: { write, close() {}, abort() {} },
    error: (text) => void (run.stderr += text),
  });
  return run;
}

/** Starts the real executable, which is killed if the test leaves it running. */
export function spawn(args, options) {
  const child = startTk(args, options), run = new Seen(), writer = child.stdin.getWriter();
  const drained = Promise.all([
    child.stdout.pipeTo(new WritableStream({ write: (chunk) => run.take(chunk) })),
    child.stderr.pipeThrough(new TextDecoderStream()).pipeTo(
      new WritableStream({ write: (text) => void (run.stderr += text) }),
    ),
  ]);
  let hasEnded = false;
  const status = child.status.then(({ code }) => (hasEnded = true, drained.then(() => code)));
  const kill = (signal) => (hasEnded || child.kill(signal), status);
  const input = (text) => writer.write(encode(text));
  return Object.assign(run, { status, kill, input, [Symbol.asyncDispose]: () => kill("SIGKILL") });
}

/** Sends datagrams to a loopback port, or to a group on the loopback interface. */
export function udpSender(port, hostname = "127.0.0.1") {
  const socket = Deno.listenDatagram({ transport: "udp", hostname: "127.0.0.1", port: 0, loopback: true });
  const post = (content) =>
    socket.send(typeof content === "string" ? encode(content) : content, { transport: "udp", hostname, port });
  /** Repeats `filler` until `isDone`, as nothing else tells that a port is listened on. */
  const repeat = (filler, isDone) => until(async () => isDone() || void await post(filler));
  return { post, repeat, [Symbol.dispose]: () => socket.close() };
}

/** Ends a run from `start` that has no end of its own, by having its reader leave. `poke` makes it write. */
export async function stop(run, poke) {
  let status;
  run.leave();
  run.status.then((code) => status = code);
  await until(async () => status !== undefined || void await poke());
  return status;
}
