/** Writing files, pipes and the standard streams. */

import { quoted, UsageError } from "../errors.ts";
import type { ByteSink } from "./bytes.ts";
import { isWindowsDevice, systemError, wasRead } from "./files.ts";
import { catchesSignals, DESCRIPTOR_PATH, mustOpenAside } from "./interruptible.ts";

/** The reader of our output has gone, as `head` does. That ends a run without fault. */
export class ClosedPipe extends Error {}

/** How long a run that is cut short waits for a reader to take the rest of a write. */
const LAST_WRITE_MS = 400;

type Writable = Pick<Deno.FsFile, "write"> & Partial<Pick<Deno.FsFile, "writeSync">>;

function writeAll(file: Writable, name: string, chunk: Uint8Array): void | Promise<void> {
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
function directSink(file: Writable, name: string, mayWait: boolean, close: () => void): ByteSink {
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

export function standardOutput(): ByteSink {
  let mayWait = true;
  try {
    const { isFile, isCharDevice } = Deno.statSync("/dev/stdout");
    mayWait = !isFile && (!isCharDevice || Deno.stdout.isTerminal());
  } catch {
    // With no way to tell, it is written as a pipe, which is only slower.
  }
  return directSink(Deno.stdout, "standard output", mayWait, () => {});
}

export function writeStandardError(text: string): void {
  try {
    writeAll(Deno.stderr, "standard error", new TextEncoder().encode(text))?.catch(() => {});
  } catch {
    // There is nowhere left to say so.
  }
}

/**
 * A file that is written beside `path` and takes its place on `close`. A pipe or a device is written directly, and so is
 * a file if `inPlace` says so. Waiting for the disk can take longer than a job, so that is done only for what could not
 * be made again after a power cut: a file that is `precious`, or that replaces one which was read.
 */
export async function createFile(
  path: string,
  { inPlace = false, precious = false }: { inPlace?: boolean | "if new"; precious?: boolean } = {},
): Promise<ByteSink> {
  try {
    if (isWindowsDevice(path)) {
      const device = Deno.openSync(path, { write: true });
      return directSink(device, quoted(path), true, once(() => device.close()));
    }
    const existing = statIfThere(path);
    if (existing?.isDirectory) throw new Error("It is a folder");
    if (existing && (!existing.isFile || DESCRIPTOR_PATH.test(path))) {
      const file = mustOpenAside(path, existing)
        ? await (await import("./named-pipe.ts")).openNamedPipe(path, true)
        : Deno.openSync(path, { write: true, append: existing.isFile });
      return directSink(file, quoted(path), !existing.isFile, once(() => file.close()));
    }
    if (inPlace === "if new" ? !existing : inPlace) {
      const file = Deno.openSync(path, { write: true, create: true, truncate: true });
      return directSink(file, quoted(path), false, once(() => file.close()));
    }
    const syncs = precious || (existing !== undefined && wasRead(existing));
    // Through a link, it is the file linked to that is replaced.
    return replacingFile(existing ? Deno.realPathSync(path) : path, existing?.mode ?? undefined, syncs);
  } catch (error) {
    throw systemError(`write ${quoted(path)}`, error);
  }
}

function replacingFile(path: string, mode: number | undefined, syncs: boolean): ByteSink {
  const temporary = `${path.replace(/[^/\\]*$/, "")}.tk-${Deno.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const file = Deno.openSync(temporary, { write: true, createNew: true, mode });
  // The umask applies when a file is made, and may have dropped bits that the old file had.
  if (mode !== undefined && Deno.build.os !== "windows") Deno.chmodSync(temporary, mode & 0o7777);
  const closeFile = once(() => file.close());
  let settled = false;
  return {
    write: (chunk) => writeAll(file, quoted(path), chunk),
    close(): void {
      if (settled) return;
      try {
        if (syncs) syncIfAble(file);
        closeFile();
        Deno.renameSync(temporary, path);
        settled = true;
      } catch (error) {
        if (Deno.build.os === "windows" && /\(os error (5|32)\)/.test(String(error))) {
          throw new UsageError(`Cannot replace ${quoted(path)}: It is read-only, or open in another program`, {
            hint: "Close it there, or write to another file",
          });
        }
        throw systemError(`write ${quoted(path)}`, error);
      }
    },
    abort(): void {
      if (settled) return;
      settled = true;
      closeFile();
      Deno.removeSync(temporary);
    },
  };
}

function syncIfAble(file: Deno.FsFile): void {
  try {
    file.syncSync();
  } catch (error) {
    // Some network and virtual file systems have no such call.
    if (!/not supported|invalid argument|incorrect function|inappropriate ioctl/i.test(String(error))) throw error;
  }
}

function statIfThere(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

function once(action: () => void): () => void {
  let done = false;
  return () => {
    if (!done) action();
    done = true;
  };
}
