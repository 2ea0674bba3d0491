// Linux can make a file that has no name until it is given one (O_TMPFILE). However the process ends, even killed or out
// of memory, such a file leaves nothing behind, so no signal need be caught for it. The runtime has no call for this.

const SYMBOLS = {
  open: { parameters: ["buffer", "i32", "u32"], result: "i32" },
  write: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  fsync: { parameters: ["i32"], result: "i32" },
  linkat: { parameters: ["i32", "buffer", "i32", "buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  __errno_location: { parameters: [], result: "pointer" },
  __xpg_strerror_r: { parameters: ["i32", "buffer", "u32"], result: "i32" },
} as const;
const O_WRONLY = 1, O_CLOEXEC = 0o2000000, O_TMPFILE = Deno.build.arch === "aarch64" ? 0o20040000 : 0o20200000;
const AT_FDCWD = -100, AT_SYMLINK_FOLLOW = 0x400;
const MOST_WRITE_BYTES = 1 << 30;

export interface UnnamedFile extends Pick<Deno.FsFile, "writeSync" | "syncSync" | "close"> {
  link(path: string): void;
}

/** Makes a file in a folder. Undefined where the file system cannot. */
export type CreateUnnamed = (folder: string, mode: number) => UnnamedFile | undefined;

/** Undefined where the system has no such files. Call it before rights are given up. */
export function bindUnnamedFiles(): CreateUnnamed | undefined {
  let libc: Deno.DynamicLibrary<typeof SYMBOLS>["symbols"], errno: Int32Array;
  try {
    // The name is given by way of /proc, which some containers lack.
    Deno.statSync("/proc/self/fd");
    libc = Deno.dlopen("libc.so.6", SYMBOLS).symbols;
    errno = new Int32Array(Deno.UnsafePointerView.getArrayBuffer(libc.__errno_location()!, 4));
  } catch {
    return undefined;
  }
  const cString = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(`${text}\0`);
  function checked(result: number): number {
    if (result >= 0) return result;
    const [number] = errno, reason = new Uint8Array(256);
    libc.__xpg_strerror_r(number, reason, reason.length);
    throw new Error(new TextDecoder().decode(reason.subarray(0, reason.indexOf(0))));
  }
  return (folder, mode) => {
    const descriptor = libc.open(cString(folder), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (descriptor < 0) return undefined;
    return {
      writeSync: (bytes) =>
        checked(libc.write(descriptor, bytes as Uint8Array<ArrayBuffer>, Math.min(bytes.length, MOST_WRITE_BYTES))),
      syncSync: () => void checked(libc.fsync(descriptor)),
      link(path): void {
        checked(
          libc.linkat(AT_FDCWD, cString(`/proc/self/fd/${descriptor}`), AT_FDCWD, cString(path), AT_SYMLINK_FOLLOW),
        );
      },
      close: () => void checked(libc.close(descriptor)),
    };
  };
}
