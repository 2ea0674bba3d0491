import { encodeText } from "../base/cells.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { csvLine } from "../formats/csv/respell.ts";
import type { ByteSink } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { ClosedPipe } from "../io/sinks.ts";
import type { Call } from "./call.ts";

/** The file of `--rejects`: a table of the bad rows, and the reading options that fill it. */
export async function openRejects(
  { reading, writing, stages }: Call,
  create: (address: string) => Promise<ByteSink>,
): Promise<{ options: ReadOptions; close(): Promise<void> }> {
  const { rejects = "", onError = "skip" } = reading;
  if (onError === "fail") throw new UsageError("--rejects needs --on-error skip or keep");
  // By name, for what is no file. `FileAccess` knows files by any name.
  if (rejects !== "/dev/null" && [writing.output ?? "-", ...stages[0].files].includes(rejects)) {
    throw new UsageError("--rejects needs a file of its own, not the input or the output");
  }
  const sink = await create(rejects);
  let writes: void | Promise<void>;
  function fail(error: unknown): never {
    // Only the output's reader may leave early without fault.
    throw error instanceof ClosedPipe ? new UsageError(`Cannot write ${quoted(rejects)}: Its reader has gone`) : error;
  }
  function write(cells: string[]): void {
    const line = encodeText(`${csvLine(cells)}\n`);
    try {
      writes = writes ? writes.then(() => sink.write(line)) : sink.write(line);
    } catch (error) {
      fail(error);
    }
    // A failure is reported by `close`.
    writes?.catch(() => {});
  }
  write(["source", "line", "reason", "row"]);
  return {
    options: { onError, reject: (row, reason, at) => write([at.source ?? "", `${at.line ?? ""}`, reason, row]) },
    async close(): Promise<void> {
      await writes?.catch(fail);
      await sink.close();
    },
  };
}
