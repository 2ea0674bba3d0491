/** Reading files, pipes and standard input. */

import { quoted, UsageError } from "../base/errors.ts";
import type { ByteSource } from "./bytes.ts";
import { mustOpenAside } from "./interruptible.ts";
import { infoOf, isWindowsDevice } from "./paths.ts";

/** Reading a file never waits, so this often one read is made to, and signals and timers get their turn. */
const LONGEST_BUSY_MS = 100;

/** What the system threw, as the UsageError "Cannot ACTION: its reason". */
export function systemError(action: string, error: unknown, hint?: string): Error {
  if (!(error instanceof Error) || error instanceof UsageError) return error as Error;
  return new UsageError(`Cannot ${action}: ${error.message.replace(/ \(os error \d+\).*/s, "")}`, { hint });
}

type Readable = Pick<Deno.FsFile, "read"> & Partial<Pick<Deno.FsFile, "readSync">>;

function sourceOf(file: Readable, name: string, size: number | undefined, close: () => void): ByteSource {
  let busySince = Date.now(), closed = false;
  const fail = (error: unknown): never => {
    throw systemError(`read ${quoted(name)}`, error);
  };
  function readBlocking(into: Uint8Array): number {
    try {
      return file.readSync!(into) ?? 0;
    } catch (error) {
      return fail(error);
    }
  }
  return {
    name,
    size,
    readBlocking: file.readSync && readBlocking,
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
    if (isWindowsDevice(path)) {
      const device = Deno.openSync(path);
      return sourceOf(device, path, undefined, () => device.close());
    }
    const info = Deno.statSync(path);
    if (info.isDirectory) throw new Error("It is a folder");
    if (mustOpenAside(path, info)) {
      const pipe = await (await import("./named-pipe.ts")).openNamedPipe(path, false);
      return sourceOf(pipe, path, undefined, pipe.close);
    }
    const file = Deno.openSync(path);
    const source = sourceOf(file, path, info.isFile ? info.size : undefined, () => file.close());
    const readAt: ByteSource["readAt"] = (into, position) => {
      file.seekSync(position, Deno.SeekMode.Start);
      return source.read(into);
    };
    const readAtBlocking: ByteSource["readAtBlocking"] = (into, position) => {
      file.seekSync(position, Deno.SeekMode.Start);
      return source.readBlocking!(into);
    };
    return info.isFile ? { ...source, readAt, readAtBlocking } : source;
  } catch (error) {
    throw systemError(`read ${quoted(path)}`, error);
  }
}

/** What a standard stream is, where the system can tell. It takes rights that a run gives up. */
export function statStandardStream(name: "stdin" | "stdout"): Deno.FileInfo | undefined {
  return infoOf(`/dev/${name}`);
}

/** `info` is what standard input is. With no way to tell, it is read as a pipe, which is only slower. */
export function standardInput(info?: Deno.FileInfo): ByteSource {
  return sourceOf(Deno.stdin, "stdin", info?.isFile ? info.size : undefined, () => {});
}
