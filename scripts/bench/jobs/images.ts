import { dataFile } from "../data.ts";
import type { Bench, Contender, Job } from "../job.ts";

const ROWS = 2185, COLS = 3314, BGR = 16;
const RECTANGLES = [800, 500, 1600, 1700, 2500, 750, 3100, 1700];
const HEADER_BYTES = 52, FRAME_BYTES = HEADER_BYTES + ROWS * COLS * 3;

/** Colour frames of 22 MB, each after two rectangles. No pixel is 0. */
function* frames(): Generator<Uint8Array, never> {
  const frame = new Uint8Array(FRAME_BYTES).map((_, at) => 1 + at % 251);
  new Uint32Array(frame.buffer, 0, HEADER_BYTES / 4).set([...RECTANGLES, 0, 0, ROWS, COLS, BGR]);
  while (true) yield frame;
}

/** As many bytes as `cat` gave, with just the rectangles' pixels left in the first frame. */
function isMasked(ours: string, theirs: string): boolean {
  using file = Deno.openSync(ours);
  const first = new Uint8Array(FRAME_BYTES);
  for (let at = 0; at < first.length;) at += file.readSync(first.subarray(at)) ?? Infinity;
  const area = (at: number): number =>
    (RECTANGLES[at + 2] - RECTANGLES[at]) * (RECTANGLES[at + 3] - RECTANGLES[at + 1]);
  const kept = first.subarray(HEADER_BYTES).reduce((count, byte) => count + Math.sign(byte), 0);
  return file.statSync().size === Deno.statSync(theirs).size && kept === 3 * (area(0) + area(4));
}

export default function jobs(bench: Bench): Job[] {
  const roi = "cv-calc roi --fields rectangles,t,rows,cols,type --binary 8ui,t,3ui --rectangles 2".split(" ");
  return [{
    name: "cv-calc roi",
    agree: isMasked,
    targets: [{ against: ["cat"], atMost: 3 }],
    async prepare(): Promise<Contender[]> {
      const stdin = await dataFile(bench, "frames.bin", 2000, frames);
      return [{ name: "tk", command: [bench.tk, ...roi], stdin }, { name: "cat", command: ["cat"], stdin }];
    },
  }];
}
