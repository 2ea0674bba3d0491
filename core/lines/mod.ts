import type { LineFormat } from "./line-format.ts";

export type { LineFormat };

/** Reads and writes lines that are split at every `delimiter`, with no quoting. Its code is loaded on first use. */
export async function createLineFormat(delimiter = ","): Promise<LineFormat> {
  return new (await import("./line-format.ts")).LineFormat(delimiter);
}
