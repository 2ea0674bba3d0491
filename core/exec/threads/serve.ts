import { openFile } from "../../io/files.ts";
import type { MorselWork, SplittableScan } from "../../io/splittable.ts";
import { bindFragment, bindSink, type ReadFormat } from "./fragment.ts";
import { type FromWorker, MOST_WAITING, type Port, type Setup, type Stretch, type ToWorker } from "./messages.ts";
import { buffersOf, fingerprintOf, speculate } from "./speculate.ts";
import { claim } from "./morsel-queue.ts";

/** Memory is moved between threads only from this size on: the runtime takes long over each piece. */
const LEAST_MOVED_BYTES = 16 << 10;

export function receiveSetup(port: Port): Promise<Setup> {
  return new Promise((resolve) => port.onmessage = ({ data }) => resolve(data));
}

/** The life of a Worker that is sent a plan fragment. */
export async function serveFragment(port: Port, sent = receiveSetup(port), readFormat?: ReadFormat): Promise<void> {
  const setup = await sent;
  if (!("fragment" in setup.work)) throw new Error("This Worker has no commands");
  const { schema, hints } = await bindFragment(setup.work.fragment, readFormat);
  await serveMorsels(port, setup, hints.splittable!, await bindSink(schema, setup.work.sink));
}

/** Works on morsels until the queue has no more, or the Worker is ended. */
export async function serveMorsels(
  port: Port,
  { queue, fingerprint }: Setup,
  scan: SplittableScan,
  work: MorselWork<unknown>,
): Promise<void> {
  if (await fingerprintOf(scan) !== fingerprint) return;
  const file = queue && await openFile(queue.file), sent: Stretch[] = [];
  const rooms = new Array<ArrayBuffer | undefined>(MOST_WAITING).fill(undefined);
  let wake = (): void => {};
  port.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
    if (data.kind === "morsel") sent.push(data.stretch);
    else rooms.push(data.room);
    wake();
  };
  port.postMessage({ kind: "ready" } satisfies FromWorker);
  while (true) {
    while (rooms.length === 0 || !queue && sent.length === 0) await new Promise<void>((resolve) => wake = resolve);
    const stretch = queue ? await claim(queue, scan, file!) : sent.shift();
    if (!stretch) return await file?.close();
    const outcome = await speculate(scan, work, stretch, file, rooms.pop());
    const moved = [...buffersOf(outcome)].filter(({ byteLength }) => byteLength >= LEAST_MOVED_BYTES);
    port.postMessage({ kind: "outcome", outcome } satisfies FromWorker, moved);
  }
}
