/** Writing to a path. A regular file is replaced in one step, once all of the new one has been written. */

import { quoted, UsageError } from "../base/errors.ts";
import type { ByteSink } from "./bytes.ts";
import { systemError } from "./files.ts";
import { DESCRIPTOR_PATH, mustOpenAside } from "./interruptible.ts";
import { isWindowsDevice, realPath } from "./paths.ts";
import { directSink, writeAll } from "./sinks.ts";
import type { CreateUnnamed } from "./unnamed-file.ts";

export interface FileOptions {
  /** The file is emptied now, and grows as it is written. */
  readonly inPlace?: boolean;
  /** Asked at the end: whether to wait for the disk, which can take longer than the job did. */
  mustSync?(): boolean;
  readonly createUnnamed?: CreateUnnamed;
  warn?(message: string): void;
}

export interface FileSink extends ByteSink {
  /** Whether all is undone, as far as it can be, if the process ends without `abort`. */
  readonly leavesNothing?: boolean;
}

const WRITE_BITS = 0o222, SET_ID_BITS = 0o6000;

/** Whether what is written to `path` lands there at once, and not on `close`. */
export function writesDirectly(path: string, inPlace = false): boolean {
  return inPlace || DESCRIPTOR_PATH.test(path);
}

export async function createFile(path: string, options: FileOptions = {}): Promise<FileSink> {
  const direct = (file: Parameters<typeof directSink>[0] & { close(): void }, mayWait: boolean): ByteSink =>
    directSink(file, quoted(path), mayWait, once(() => file.close()));
  try {
    if (isWindowsDevice(path)) return direct(Deno.openSync(path, { write: true }), true);
    const existing = statIfThere(path);
    if (existing?.isDirectory || /[/\\]$/.test(path)) throw new Error("It is a folder");
    if (existing && (!existing.isFile || DESCRIPTOR_PATH.test(path))) {
      const file = mustOpenAside(path, existing)
        ? await (await import("./named-pipe.ts")).openNamedPipe(path, true)
        : Deno.openSync(path, { write: true, append: existing.isFile });
      return direct(file, !existing.isFile);
    }
    if (existing) refuseReadOnly(path, existing);
    if (options.inPlace) return direct(Deno.openSync(path, { write: true, create: true, truncate: true }), false);
    return replacingFile(path, existing, options);
  } catch (error) {
    throw systemError(`write ${quoted(path)}`, error);
  }
}

/** A rename asks only about the folder, and the system lets root write to anything. */
function refuseReadOnly(path: string, { mode }: Deno.FileInfo): void {
  let isReadOnly = mode !== null && (mode & WRITE_BITS) === 0;
  try {
    if (!isReadOnly) Deno.openSync(path, { write: true }).close();
  } catch (error) {
    isReadOnly = error instanceof Deno.errors.PermissionDenied;
  }
  if (!isReadOnly) return;
  throw new UsageError(`Cannot write ${quoted(path)}: It is read-only`, {
    hint: "Make it writable, or write to another file",
  });
}

function replacingFile(name: string, old: Deno.FileInfo | undefined, options: FileOptions): FileSink {
  // Through a link, it is the file linked to that is replaced, or made.
  const path = statIfThere(name, Deno.lstatSync)?.isSymlink ? realPath(name) : name;
  const folder = path.replace(/[^/\\]*$/, ""), mode = old ? 0o600 : 0o666;
  const temporary = `${folder}.tk-${Deno.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const unnamed = options.createUnnamed?.(folder || ".", mode);
  const file = unnamed ?? Deno.openSync(temporary, { write: true, createNew: true, mode });
  const closeFile = once(() => file.close());
  let isNamed = !unnamed, isSettled = false;
  return {
    leavesNothing: !isNamed,
    write: (chunk) => writeAll(file, quoted(name), chunk),
    close(): void {
      if (isSettled) return;
      try {
        if (options.mustSync?.()) syncIfAble(file);
        unnamed?.link(temporary);
        isNamed = true;
        closeFile();
        const keptOwner = !old || copyOwnerAndMode(old, temporary);
        Deno.renameSync(temporary, path);
        isSettled = true;
        if (!keptOwner) options.warn?.(`${quoted(name)} has a new owner or group: you may not give a file its old one`);
      } catch (error) {
        if (Deno.build.os === "windows" && /\(os error (5|32)\)/.test(String(error))) {
          throw new UsageError(`Cannot replace ${quoted(name)}: It is read-only, or open in another program`, {
            hint: "Close it there, or write to another file",
          });
        }
        throw systemError(`write ${quoted(name)}`, error);
      }
    },
    abort(): void {
      if (isSettled) return;
      isSettled = true;
      closeFile();
      if (isNamed) Deno.removeSync(temporary);
    },
  };
}

/** Says whether the owner and group are now the old ones. If not, the file does not run as its new ones. */
function copyOwnerAndMode({ uid, gid, mode }: Deno.FileInfo, path: string): boolean {
  if (Deno.build.os === "windows") return true;
  const tryChown = (owner: number | null): boolean => {
    try {
      return Deno.chownSync(path, owner, gid), true;
    } catch {
      return false;
    }
  };
  const now = Deno.statSync(path), isKept = (now.uid === uid && now.gid === gid) || tryChown(uid);
  if (!isKept) tryChown(null);
  // After the owner, since a change of owner clears the set-ID bits.
  Deno.chmodSync(path, mode! & 0o7777 & (isKept ? ~0 : ~SET_ID_BITS));
  return isKept;
}

function syncIfAble(file: Pick<Deno.FsFile, "syncSync">): void {
  try {
    file.syncSync();
  } catch (error) {
    // Some network and virtual file systems have no such call.
    if (!/not supported|invalid argument|incorrect function|inappropriate ioctl/i.test(String(error))) throw error;
  }
}

export function statIfThere(path: string, stat: typeof Deno.statSync = Deno.statSync): Deno.FileInfo | undefined {
  try {
    return stat(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

function once(action: () => void): () => void {
  let isDone = false;
  return () => {
    if (isDone) return;
    isDone = true;
    action();
  };
}
