import { SpillFile } from "../../io/spill-file.ts";

/** Lets an operator go past its memory. */
export interface Spilling {
  /** About how many bytes to hold before writing to disk. */
  readonly memory: number;
  /** Where to make temporary files. The command must have declared that it reads and writes there. */
  readonly folder: string;
  /** `Context.defer`, which is given the closing of those files. */
  defer(cleanUp: () => void): void;
}

/** The share of the memory that an operator's own state may take. The rest is for pages on their way to and from disk. */
export const STATE_SHARE = 0.75;
/** With less, a partition would be split again and again to no purpose. */
const LEAST_PARTITION_BYTES = 128 << 10;

/** What a hash table may take, for the input itself or, at a greater depth, for a partition of it. */
export function stateBudget(spilling: Spilling | undefined, depth: number): number {
  return Math.max(STATE_SHARE * (spilling?.memory ?? Infinity), depth > 0 ? LEAST_PARTITION_BYTES : 0);
}

export function createSpillFile({ folder, defer }: Spilling): SpillFile {
  const file = new SpillFile(folder);
  defer(() => file.close());
  return file;
}
