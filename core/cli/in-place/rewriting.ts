import { type Location, UsageError } from "../../base/errors.ts";
import type { ByteSource, Chunks } from "../../io/bytes.ts";
import type { Encoding } from "../../io/encoding.ts";
import type { Writing } from "../output.ts";

/** How one file is written back. */
export interface Rewriting {
  readonly writing: Writing;
  /** Is given the file's own records as `writing` writes them, and throws if anything is lost. */
  verify?(written: Chunks): Promise<void>;
}

export type Warn = (message: string, at?: Location) => void;

/** Gives a file's bytes from their start, with any compression undone. */
export type Reopen = () => Promise<ByteSource>;

export function wouldLose(what: string, at: Location, hint = "Write to another file with -o"): UsageError {
  return new UsageError(`--in-place would lose ${what}`, { at, hint });
}

/** As `--out-encoding` takes it. */
export function labelOf({ name, bomBytes }: Encoding): string | undefined {
  return bomBytes > 0 ? `${name}-bom` : name === "utf-8" ? undefined : name;
}
