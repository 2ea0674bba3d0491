/** Writing to what is already open: pipes, devices and the standard streams. */

import type { ByteSink } from "./bytes.ts";
import { systemError } from "./files.ts";
import { catchesSignals } from "./interruptible.ts";

/** The reader of our output has gone, as `head` does. That ends a run without fault. */
export class ClosedPipe extends Error {}

/** How long a run that is cut short waits for a reader to take the rest of a write. */
const LAST_WRITE_MS = 400;

type Writable = Pick<Deno.FsFile, "write"> & Partial<Pick<Deno.FsFile, "writeSync">>;

export function writeAll(file: Omit<Writable, "write">, name: string, chunk: Uint8Array): void | Promise<void> {
  let written = 0;
  try {
    while (written < chunk.length) written += file.writeSync!(chunk.subarray(written));
  } catch (error) {
    return afterRefusal(name, error).then(() => writeAll(file, name, chunk.subarray(written)));
  }
}

/** Throws, or settles when the write is worth trying again. */
function afterRefusal(name: string, error: unknown): Promise<void> {
  if (error instanceof Deno.errors.BrokenPipe) throw new ClosedPipe();
  if (!(error instanceof Deno.errors.WouldBlock)) throw systemError(`write ${name}`, error);
  // Whoever started us may have left the pipe non-blocking.
  return new Promise((resolve) => setTimeout(resolve, 1));
}

/** A sink with nothing to take back. `mayWait` says that it has a reader, who can keep a write waiting. */
export function directSink(file: Writable, name: string, mayWait: boolean, close: () => void): ByteSink {
  let writing: Promise<void> | undefined, isAborted = false;
  async function writeAside(chunk: Uint8Array): Promise<void> {
    for (let written = 0; written < chunk.length;) {
      written += await file.write(chunk.subarray(written)).catch((error) => afterRefusal(name, error).then(() => 0));
    }
  }
  return {
    write(chunk): void | Promise<void> {
      if (isAborted) throw new ClosedPipe();
      return mayWait && catchesSignals ? writing = writeAside(chunk) : writeAll(file, name, chunk);
    },
    close,
    async abort(): Promise<void> {
      // The write that has begun is finished and no other begins, so that the output ends with a whole record.
      isAborted = true;
      let timer;
      await Promise.race([
        writing?.catch(() => {}),
        new Promise((resolve) => timer = setTimeout(resolve, LAST_WRITE_MS)),
      ]);
      clearTimeout(timer);
      close();
    },
  };
}

/** `info` is what standard output is. With no way to tell, it is written as a pipe, which is only slower. */
export function standardOutput(info?: Deno.FileInfo): ByteSink {
  const mayWait = !info?.isFile && (!info?.isCharDevice || Deno.stdout.isTerminal());
  return directSink(Deno.stdout, "standard output", mayWait, () => {});
}

export function writeStandardError(text: string): void {
  try {
    writeAll(Deno.stderr, "standard error", new TextEncoder().encode(text))?.catch(() => {});
  } catch {
    // There is nowhere left to say so.
  }
}
