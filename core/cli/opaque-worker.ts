import type { Plugin } from "../api/plugin.ts";
import type { FromWorker, Port, Setup, Task } from "../exec/threads/messages.ts";
import { fingerprintOf, tryPart } from "../exec/threads/trial.ts";
import { type ByteSource, bytesSource } from "../io/bytes.ts";
import { openFile } from "../io/files.ts";
import { failSpeculation, type Scheduler } from "../io/splittable.ts";
import { parseCall } from "./call.ts";
import { Lifetime } from "./lifetime.ts";
import { Registry } from "./registry.ts";
import { Run, type StandardStreams } from "./run.ts";

/**
 * A Worker's whole life. It runs the main thread's call on the head of the input, and so comes to the same `inParts` with
 * the same work. There it stays, and tries the parts that it is sent. It can write nothing.
 */
export async function serveParts(port: Port, plugins: readonly Plugin[]): Promise<void> {
  const post = (message: FromWorker, ...transfer: ArrayBuffer[]): void => port.postMessage(message, transfer);
  const { args, name, size, head, isFile } = await new Promise<Setup>((resolve) => {
    port.onmessage = ({ data }) => resolve(data);
    post({ kind: "started" });
  });
  const file = isFile ? await openFile(name) : undefined;
  let serving = false;

  const scheduler: Scheduler = {
    inParts: (splittable, work) => ({
      rest: failSpeculation,
      [Symbol.asyncIterator]: () => ({
        async next(): Promise<never> {
          let queue = Promise.resolve();
          port.onmessage = ({ data: task }: MessageEvent<Task>): void => {
            queue = queue.then(async () =>
              post({ kind: "outcome", outcome: await tryPart(splittable, work, task, file) }, task.buffer)
            );
          };
          post({ kind: "ready", fingerprint: await fingerprintOf(splittable) });
          serving = true;
          return new Promise(() => {});
        },
      }),
    }),
  };
  const replay = bytesSource(head);
  const source: ByteSource = {
    name,
    size,
    scheduler,
    read: async (into) => await replay.read(into) || failSpeculation(),
    close() {},
  };
  const streams: StandardStreams = {
    input: failSpeculation,
    proxyInput: source,
    output: { write() {}, close() {}, abort() {} },
    // The main thread has given the warnings of setting up.
    error: () => serving && failSpeculation(),
  };

  const registry = new Registry(plugins), call = await parseCall(args, registry);
  const firstSerial = call.stages.findIndex(({ command }) => !command.parallel);
  const stages = firstSerial < 0 ? call.stages : call.stages.slice(0, firstSerial);
  await new Run({ ...call, stages }, registry, streams, new Lifetime()).execute();
}
