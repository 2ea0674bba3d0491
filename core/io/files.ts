import { quoted, UsageError } from "../errors.ts";
import type { ByteSink, ByteSource } from "./bytes.ts";

/** The reader of our output has gone, as `head` does. That ends a run without fault. */
export class ClosedPipe extends Error {}

/** Reading a file never waits, so this often one read is made to, and signals and timers get their turn. */
const LONGEST_BUSY_MS = 100;

export function systemError(action: string, error: unknown): Error {
  if (!(error instanceof Error) || error instanceof UsageError) return error as Error;
  return new UsageError(`Cannot ${action}: ${error.message.replace(/ \(os error \d+\).*/s, "")}`);
}

type Readable = Pick<Deno.FsFile, "read" | "readSync">;

function sourceOf(file: Readable, name: string, size: number | undefined, close: () => void): ByteSource {
  let busySince = Date.now(), closed = false;
  const fail = (error: unknown): never => {
    throw systemError(`read ${quoted(name)}`, error);
  };
  function readBlocking(into: Uint8Array): number {
    try {
      return file.readSync(into) ?? 0;
    } catch (error) {
      return fail(error);
    }
  }
  return {
    name,
    size,
    readBlocking,
    read(into): number | Promise<number> {
      if (size === undefined) return file.read(into).then((count) => count ?? 0, fail);
      if (Date.now() - busySince <= LONGEST_BUSY_MS) return readBlocking(into);
      busySince = Date.now();
      // The runtime reads through a buffer of its own when it waits, so that read is kept small.
      return file.read(into.subarray(0, 4096)).then((count) => count ?? 0, fail);
    },
    close(): void {
      if (!closed) close();
      closed = true;
    },
  };
}

export async function openFile(path: string): Promise<ByteSource> {
  try {
    const info = Deno.statSync(path);
    if (info.isDirectory) throw new Error("It is a folder");
    // Opening a named pipe waits for its writer.
    const file = info.isFile ? Deno.openSync(path) : await Deno.open(path);
    const source = sourceOf(file, path, info.isFile ? info.size : undefined, () => file.close());
    const readAt: ByteSource["readAt"] = (into, position) => {
      file.seekSync(position, Deno.SeekMode.Start);
      return source.read(into);
    };
    return info.isFile ? { ...source, readAt } : source;
  } catch (error) {
    throw systemError(`read ${quoted(path)}`, error);
  }
}

export function standardInput(): ByteSource {
  let size: number | undefined;
  try {
    const info = Deno.statSync("/dev/stdin");
    if (info.isFile) size = info.size;
  } catch {
    // With no way to tell, it is read as a pipe, which is only slower.
  }
  return sourceOf(Deno.stdin, "stdin", size, () => {});
}

function writeAll(file: Pick<Deno.FsFile, "writeSync">, name: string, chunk: Uint8Array): void | Promise<void> {
  let written = 0;
  try {
    while (written < chunk.length) written += file.writeSync(chunk.subarray(written));
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) throw new ClosedPipe();
    if (!(error instanceof Deno.errors.WouldBlock)) throw systemError(`write ${name}`, error);
    // Whoever started us may have left the pipe non-blocking.
    return new Promise((resolve) => setTimeout(resolve, 1)).then(() => writeAll(file, name, chunk.subarray(written)));
  }
}

export function standardOutput(): ByteSink {
  return { write: (chunk) => writeAll(Deno.stdout, "standard output", chunk), close() {}, abort() {} };
}

export function writeStandardError(text: string): void {
  try {
    writeAll(Deno.stderr, "standard error", new TextEncoder().encode(text))?.catch(() => {});
  } catch {
    // There is nowhere left to say so.
  }
}

/** A file that is written beside `path` and takes its place on `close`. A pipe or a device is written directly. */
export async function createFile(path: string): Promise<ByteSink> {
  try {
    const existing = statIfThere(path);
    if (existing?.isDirectory) throw new Error("It is a folder");
    if (existing && (!existing.isFile || /^\/(dev\/(fd\/|std)|proc\/)/.test(path))) {
      const file = await Deno.open(path, { write: true, append: existing.isFile });
      const close = once(() => file.close());
      return { write: (chunk) => writeAll(file, quoted(path), chunk), close, abort: close };
    }
    // Through a link, it is the file linked to that is replaced.
    return replacingFile(existing ? Deno.realPathSync(path) : path, existing?.mode ?? undefined);
  } catch (error) {
    throw systemError(`write ${quoted(path)}`, error);
  }
}

function replacingFile(path: string, mode: number | undefined): ByteSink {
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
        closeFile();
        Deno.renameSync(temporary, path);
        settled = true;
      } catch (error) {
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
