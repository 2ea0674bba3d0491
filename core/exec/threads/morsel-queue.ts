/** How threads share out a file, with no messages: each part has a state in shared memory. */

import { byteRange, type ByteSource, fill } from "../../io/bytes.ts";
import type { SplittableScan } from "../../io/splittable.ts";
import type { MorselQueue, Stretch } from "./messages.ts";

/** A part that is `AHEAD` is in the way of a morsel that grows. No morsel will grow into one that is `OPEN`. */
const AHEAD = 0, OPEN = 1, TAKEN = 2;
/** How much is looked at to find a record's end: a little, and more if that is not enough. */
const EVIDENCE_BYTES = [4 << 10, 1 << 20];
/** With less than this share of the longest morsel ahead of a thread, helping it is not worth one more result. */
const LEAST_SHARED = 1 / 8;

/** The edges of parts of about `partBytes`. */
export function evenTargets(from: number, size: number, partBytes: number): Float64Array {
  const count = Math.ceil((size - 1 - from) / partBytes);
  return new Float64Array(count + 1).map((_, index) => Math.round(from + (size - 1 - from) * index / count));
}

/** A morsel is one part, or as many in a row as are within about `longestBytes`. */
export function createQueue(file: string, targets: Float64Array, longestBytes: number): MorselQueue {
  const count = targets.length - 1,
    longest = Math.max(1, Math.ceil(longestBytes * count / (targets[count] - targets[0])));
  const states = new Uint8Array(new SharedArrayBuffer(count)).fill(OPEN, 0, longest > 1 ? 1 : count);
  return { file, targets, states, longest, first: 0 };
}

export function cancelFrom({ states }: MorselQueue, index: number): void {
  states.fill(TAKEN, index);
}

/** Takes a morsel, if one is worth taking. If no record's end can be found, it is empty. */
export async function claim(queue: MorselQueue, scan: SplittableScan, file: ByteSource): Promise<Stretch | undefined> {
  const { targets, states, longest } = queue;
  async function edge(index: number): Promise<number> {
    if (index === 0 || scan.edges) return targets[index];
    for (const most of EVIDENCE_BYTES) {
      const from = Math.max(targets[index - 1], targets[index] - most), bytes = new Uint8Array(targets[index] - from);
      const cut = scan.cut(bytes.subarray(0, await fill(byteRange(file, from, targets[index]), bytes)), from);
      if (cut > 0) return from + cut;
    }
    return NaN;
  }
  let index: number;
  do index = bestStart(queue); while (index >= 0 && Atomics.exchange(states, index, TAKEN) === TAKEN);
  if (index < 0) return undefined;
  const end = Math.min(index + longest, states.length), from = await edge(index);
  const stretch = {
    index,
    next: index + 1,
    from,
    to: await edge(index + 1),
    async extend(): Promise<boolean> {
      if (stretch.next === end || Atomics.exchange(states, stretch.next, TAKEN) === TAKEN) return false;
      stretch.to = await edge(++stretch.next);
      return true;
    },
    release(): void {
      if (stretch.next < states.length) Atomics.compareExchange(states, stretch.next, AHEAD, OPEN);
    },
  };
  return stretch;
}

/** The first open part, or else the middle of the most work that lies ahead of another thread. -1 if there is none. */
function bestStart(queue: MorselQueue): number {
  const { states, longest } = queue;
  while (states[queue.first] === TAKEN) queue.first++;
  let best = states.indexOf(OPEN, queue.first), most = Math.max(1, LEAST_SHARED * longest);
  if (best >= 0) return best;
  for (let start = states.indexOf(AHEAD, queue.first), end; start >= 0; start = states.indexOf(AHEAD, end)) {
    for (end = start + 1; states[end] === AHEAD && end - start < 2 * longest - 2;) end++;
    if (end - start > most) [best, most] = [start + end >> 1, end - start];
    if (states[end] === AHEAD) break;
  }
  return best;
}
