import { TK } from "./executable.ts";

/** Waits for `look` to give something truthy, and gives that. */
export async function until(look) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const found = await look();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Waited in vain for ${look}`);
}

/** Starts the real tk for each command line, piped together. `await using` ends them. */
export function startPipeline(...commandLines) {
  const stages = commandLines.map((args) => {
    const streams = { stdin: "piped", stdout: "piped", stderr: "piped" };
    // With no screen, no browser opens.
    const env = { DISPLAY: "", WAYLAND_DISPLAY: "", CI: "1" };
    const child = new Deno.Command(TK[0], { args: [...TK.slice(1), ...args], env, ...streams }).spawn();
    const stage = {
      child,
      stderr: "",
      address: () => until(() => /http:\S+(?=\n)/.exec(stage.stderr)?.[0]),
      heard: child.stderr.pipeThrough(new TextDecoderStream())
        .pipeTo(new WritableStream({ write: (text) => void (stage.stderr += text) })),
    };
    return stage;
  });
  const pipes = stages.slice(1).map(({ child }, at) => stages[at].child.stdout.pipeTo(child.stdin).catch(() => {}));
  const input = stages[0].child.stdin.getWriter(), chunks = [];
  const ended = stages.at(-1).child.stdout.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return {
    stages,
    write: (data) => input.write(typeof data === "string" ? new TextEncoder().encode(data) : data),
    close: () => input.close(),
    soFar: () => new Blob(chunks).text(),
    /** All of the output, once it has ended. */
    output: () => ended.then(() => new Blob(chunks).text()),
    async [Symbol.asyncDispose]() {
      for (const { child } of stages) await Promise.try(() => child.kill("SIGKILL")).catch(() => {});
      await input.close().catch(() => {});
      await Promise.all([ended, ...pipes, ...stages.flatMap(({ child, heard }) => [child.status, heard])]);
    },
  };
}

/** Asks a viewer for its scene as its page does. Each layer has the `vertices` that came. */
export async function sceneAt(address, request = { version: -1, cursors: [] }) {
  const headers = { origin: new URL(address).origin };
  const bytes = await (await fetch(`${address}scene`, { method: "POST", headers, body: JSON.stringify(request) }))
    .bytes();
  let at = bytes.indexOf(10) + 1;
  const scene = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  for (const layer of scene.layers) {
    const floats = new Float32Array(bytes.slice(at, at += 16 * (layer.end - layer.from)).buffer);
    layer.vertices = Array.from({ length: floats.length / 4 }, (_, at) => [...floats.subarray(4 * at, 4 * at + 3)]);
  }
  return scene;
}

/** A viewer's first layer, once it passes `test`. */
export function layerAt(address, test) {
  return until(async () => (await sceneAt(address)).layers.slice(0, 1).find(test));
}
