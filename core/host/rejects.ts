import { csvLine } from "../csv/respell.ts";
import { UsageError } from "../errors.ts";
import type { ByteSink } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { encodeText } from "../record/cells.ts";
import type { Call } from "./call.ts";

/** The file of `--rejects`: a table of the bad rows, and the reading options that fill it. */
export async function openRejects(
  { reading, writing, stages }: Call,
  create: (address: string) => Promise<ByteSink>,
): Promise<{ options: ReadOptions; close(): Promise<void> }> {
  const { rejects = "", onError = "skip" } = reading;
  if (onError === "fail") throw new UsageError("--rejects needs --on-error skip or keep");
  if ([writing.output ?? "-", ...stages[0].files].includes(rejects)) {
    throw new UsageError("--rejects needs a file of its own, not the input or the output");
  }
  const sink = await create(rejects);
  let writes: void | Promise<void>;
  function write(cells: string[]): void {
    const line = encodeText(`${csvLine(cells)}\n`);
    writes = writes ? writes.then(() => sink.write(line)) : sink.write(line);
    // A failure is reported by `close`.
    writes?.catch(() => {});
  }
  write(["source", "line", "reason", "row"]);
  return {
    options: { onError, reject: (row, reason, at) => write([at.source ?? "", `${at.line ?? ""}`, reason, row]) },
    async close(): Promise<void> {
      await writes;
      await sink.close();
    },
  };
}
