import { exists } from "../build/run.ts";
import { Random } from "../fuzz/shared/random.ts";
import type { Bench } from "./job.ts";

/** The same numbers from 0 up to 1 on every run. */
export function seededRandom(seed: number): () => number {
  const random = new Random(seed);
  return () => random.below(2 ** 32) / 2 ** 32;
}

/** A file in the benchmark's folder, which `write` makes the first time. */
export async function cachedFile(bench: Bench, name: string, write: (path: string) => Promise<void>): Promise<string> {
  const path = `${bench.folder}/${name}`, partial = `${bench.folder}/${Deno.pid}-${name}`;
  if (exists(path)) return path;
  await write(partial);
  Deno.renameSync(partial, path);
  return path;
}

/** The path of a file of about `megabytes` times the scale, which is written once from what `pieces` gives. */
export function dataFile(
  bench: Bench,
  name: string,
  megabytes: number,
  pieces: () => Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<string> {
  return cachedFile(bench, `${megabytes * bench.scale}MB-${name}`, async (path) => {
    let written = 0;
    for await (const piece of pieces()) {
      const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
      Deno.writeFileSync(path, bytes, { append: true });
      if ((written += bytes.length) >= megabytes * bench.scale * 1e6) break;
    }
  });
}
