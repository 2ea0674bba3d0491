import type { Plugin } from "../api/plugin.ts";
import type { OpaqueWork, Port, Setup } from "../exec/threads/messages.ts";
import type { ReadFormat } from "../exec/threads/fragment.ts";
import { serveFragment, serveMorsels } from "../exec/threads/serve.ts";
import { type ByteSource, bytesSource } from "../io/bytes.ts";
import { failSpeculation, type Scheduler } from "../io/splittable.ts";
import type { PlainCall } from "./call.ts";
import { Lifetime } from "./lifetime.ts";
import { Registry } from "./registry.ts";
import { Run, type StandardStreams } from "./run.ts";

/** The life of a Worker that has the built-in plugins, for their formats or their commands. */
export async function serveWithPlugins(port: Port, setup: Setup, plugins: readonly Plugin[]): Promise<void> {
  if (!("fragment" in setup.work)) return await serveOpaque(port, setup, plugins);
  const readFormat: ReadFormat = async (name, ...input) =>
    (await new Registry(plugins).format(name, "read")).read(...input);
  await serveFragment(port, Promise.resolve(setup), readFormat);
}

/**
 * Opaque steps can be made only by their commands. So this runs those on the head of the input, and comes to the same
 * scan and work as the main thread. There it stays. It can write nothing.
 */
async function serveOpaque(port: Port, setup: Setup, plugins: readonly Plugin[]): Promise<void> {
  const { call, name, size, head } = setup.work as OpaqueWork & { call: PlainCall };
  let isServing = false;
  const scheduler: Scheduler = {
    run: (scan, { work, sentWork = work }) => ({
      rest: failSpeculation,
      [Symbol.asyncIterator]: () => ({
        async next(): Promise<never> {
          isServing = true;
          await serveMorsels(port, setup, scan, sentWork);
          return new Promise(() => {});
        },
      }),
    }),
  };
  const replay = bytesSource(head);
  const read = async (into: Uint8Array): Promise<number> => await replay.read(into) || failSpeculation();
  const source: ByteSource = { name, size, scheduler, read, close() {} };
  const streams: StandardStreams = {
    input: failSpeculation,
    proxyInput: source,
    output: { write() {}, close() {}, abort() {} },
    // The main thread has given the warnings of setting up.
    error: () => isServing && failSpeculation(),
  };
  const registry = new Registry(plugins);
  const stages = await Promise.all(
    call.stages.map(async (stage) => ({ ...stage, command: await registry.command(stage.name) })),
  );
  await new Run({ ...call, stages }, registry, streams, new Lifetime()).execute();
}
