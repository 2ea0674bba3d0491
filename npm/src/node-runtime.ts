/** As much of Deno's API as reading, spilling and writing files take, on Node. */

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { promisify } from "node:util";

class NotFound extends Error {}
class PermissionDenied extends Error {}
class BrokenPipe extends Error {}
class WouldBlock extends Error {}
class NotCapable extends Error {}

const ERRORS: Record<string, new (message: string) => Error> = {
  ENOENT: NotFound,
  EACCES: PermissionDenied,
  EPERM: PermissionDenied,
  EPIPE: BrokenPipe,
  EAGAIN: WouldBlock,
};

/** Node words an error as `ENOENT: no such file or directory, open 'a.csv'`. */
function translated(error: unknown): unknown {
  const { code = "", message } = error as NodeJS.ErrnoException, reason = /^[A-Z]+: ([^,]+)/.exec(message)?.[1];
  return reason ? new (ERRORS[code] ?? Error)(reason[0].toUpperCase() + reason.slice(1)) : error;
}

function calling<Args extends unknown[], Result>(work: (...args: Args) => Result): (...args: Args) => Result {
  return (...args) => {
    try {
      return work(...args);
    } catch (error) {
      throw translated(error);
    }
  };
}

function infoOf(stats: fs.Stats | fs.Dirent): object {
  const kinds = { isFile: stats.isFile(), isDirectory: stats.isDirectory(), isSymlink: stats.isSymbolicLink() };
  return { ...stats, ...kinds, isFifo: stats.isFIFO() };
}

function open(name: string, { read, write, append, create, createNew, truncate, mode }: Deno.OpenOptions = {}): object {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
  const flags = (write || append ? read ? O_RDWR : O_WRONLY : O_RDONLY) | (append ? O_APPEND : 0) |
    (create ? O_CREAT : 0) | (createNew ? O_CREAT | O_EXCL : 0) | (truncate ? O_TRUNC : 0);
  const descriptor = fs.openSync(name, flags, mode);
  // Node has no seek, so a file that was once positioned is read by position from then on.
  let position: number | null = null;
  const advance = (count: number): number | null => (position !== null && (position += count), count || null);
  const fail = (error: unknown): Promise<never> => Promise.reject(translated(error));
  return {
    readSync: calling((into: Uint8Array) => advance(fs.readSync(descriptor, into, 0, into.length, position))),
    read: (into: Uint8Array) =>
      promisify(fs.read)(descriptor, into, 0, into.length, position).then(({ bytesRead }) => advance(bytesRead), fail),
    writeSync: calling((bytes: Uint8Array) => fs.writeSync(descriptor, bytes)),
    write: (bytes: Uint8Array) => promisify(fs.write)(descriptor, bytes).then(({ bytesWritten }) => bytesWritten, fail),
    seekSync: (offset: number) => position = offset,
    syncSync: calling(() => fs.fsyncSync(descriptor)),
    close: () => fs.closeSync(descriptor),
  };
}

// Node has this from 21.
Map.groupBy ??= (items, keyOf) => {
  const groups = new Map();
  Array.from(items).forEach((item, index) => {
    const key = keyOf(item, index);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  });
  return groups;
};

export default {
  build: { os: process.platform === "win32" ? "windows" : process.platform },
  env: { get: (name: string) => process.env[name] },
  errors: { NotFound, PermissionDenied, BrokenPipe, WouldBlock, NotCapable },
  pid: process.pid,
  SeekMode: { Start: 0 },
  stdout: { isTerminal: () => false },
  cwd: process.cwd,
  openSync: calling(open),
  statSync: calling((name: string) => infoOf(fs.statSync(name))),
  lstatSync: calling((name: string) => infoOf(fs.lstatSync(name))),
  readDirSync: calling((name: string) => fs.readdirSync(name, { withFileTypes: true }).map(infoOf)),
  readLinkSync: calling(fs.readlinkSync),
  realPathSync: calling(fs.realpathSync.native),
  renameSync: calling(fs.renameSync),
  removeSync: calling(fs.unlinkSync),
  mkdirSync: calling(fs.mkdirSync),
  chmodSync: calling(fs.chmodSync),
  chownSync: calling((name: string, uid: number | null, gid: number | null) =>
    fs.chownSync(name, uid ?? -1, gid ?? -1)
  ),
  makeTempFileSync: calling(({ dir = os.tmpdir(), prefix = "" }: Deno.MakeTempOptions) => {
    const name = path.join(dir, prefix + crypto.randomUUID());
    fs.writeFileSync(name, "", { flag: "wx", mode: 0o600 });
    return name;
  }),
};
