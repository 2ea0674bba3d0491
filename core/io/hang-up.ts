// The runtime never closes standard output, of which it also holds copies, so the next program in a pipe would wait for
// its end until this process exits. The system's C library can close it.

const SYMBOLS = {
  fstat: { parameters: ["i32", "buffer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  dup2: { parameters: ["i32", "i32"], result: "i32" },
} as const;
const LIBRARIES: Record<string, string> = { linux: "libc.so.6", darwin: "/usr/lib/libSystem.B.dylib" };
const WRITE_ONLY = 1, MOST_DESCRIPTORS = 1024;

/** Gives a function that ends standard output, where the system allows. Call it before rights are given up. */
export function prepareHangUp(): (() => void) | undefined {
  let library: Deno.DynamicLibrary<typeof SYMBOLS>;
  try {
    library = Deno.dlopen(LIBRARIES[Deno.build.os], SYMBOLS);
  } catch {
    return undefined;
  }
  const { fstat, open, dup2 } = library.symbols, status = new Uint8Array(512);
  /** The device and the inode, which come first. */
  const identity = (descriptor: number): string => fstat(descriptor, status) === 0 ? status.slice(0, 16).join() : "";
  return () => {
    const output = identity(1);
    if (["", identity(0), identity(2)].includes(output)) return;
    const nowhere = open(new TextEncoder().encode("/dev/null\0"), WRITE_ONLY);
    for (let descriptor = 1; descriptor < MOST_DESCRIPTORS; descriptor++) {
      if (identity(descriptor) === output) dup2(nowhere, descriptor);
    }
  };
}
