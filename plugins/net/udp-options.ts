// The runtime cannot size a socket's receive buffer (`node:dgram` only pretends to), and the usual one holds a few
// milliseconds of a lidar. It also takes a turn of its event loop for each datagram. So five socket functions of the
// system's C library are bound, while the run still has the right to.

const SYMBOLS = {
  getsockname: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  getsockopt: { parameters: ["i32", "i32", "i32", "buffer", "buffer"], result: "i32" },
  setsockopt: { parameters: ["i32", "i32", "i32", "buffer", "u32"], result: "i32" },
  recv: { parameters: ["i32", "buffer", "usize", "i32"], result: "i32" },
  ioctl: { parameters: ["i32", "usize", "buffer"], result: "i32" },
} as const;

const SYSTEMS = {
  linux: { library: "libc.so.6", SOL_SOCKET: 1, SO_TYPE: 3, SO_RCVBUF: 8, MSG_DONTWAIT: 0x40 },
  darwin: {
    library: "/usr/lib/libSystem.B.dylib",
    SOL_SOCKET: 0xffff,
    SO_TYPE: 0x1008,
    SO_RCVBUF: 0x1002,
    MSG_DONTWAIT: 0x80,
  },
};
const SOCK_DGRAM = 2;
/** Only Linux has these. */
const SO_MEMINFO = 55, SK_MEMINFO_DROPS = 8, SIOCGSTAMP = 0x8906n;
const MOST_DESCRIPTORS = 4096, LEAST_BUFFER_BYTES = 256 * 1024;

let library: Deno.DynamicLibrary<typeof SYMBOLS> | null | undefined;

/** What the system offers on a socket, where it does. None may be called once the socket is closed. */
export interface SocketExtras {
  /** Takes a datagram that is already there, and gives its length, or else -1. */
  receiveNow(into: Uint8Array): number;
  /** When the datagram last received reached this machine, in microseconds since 1970. */
  arrival(): number | undefined;
  /** How many datagrams the system has dropped. */
  drops(): number;
}

const NO_EXTRAS: SocketExtras = { receiveNow: () => -1, arrival: () => undefined, drops: () => 0 };

function thisSystem(): typeof SYSTEMS.linux | undefined {
  return SYSTEMS[Deno.build.os as keyof typeof SYSTEMS];
}

export function loadSocketOptions(): void {
  try {
    library ??= Deno.dlopen(thisSystem()!.library, SYMBOLS);
  } catch {
    // On another system, or without the right, a socket stays as the runtime made it.
    library = null;
  }
}

/** Has `bind` make a socket on `port`, and gives that as much of a buffer of `bufferBytes` as the system allows. */
export function withSocketOptions(
  port: number,
  bufferBytes: number,
  bind: () => Deno.DatagramConn,
): { socket: Deno.DatagramConn; extras: SocketExtras } {
  if (!library) return { socket: bind(), extras: NO_EXTRAS };
  const { symbols } = library, { SOL_SOCKET, SO_RCVBUF, MSG_DONTWAIT } = thisSystem()!;
  const before = descriptorsOn(port), socket = bind();
  const descriptor = descriptorsOn(port).find((found) => !before.includes(found));
  if (descriptor === undefined) return { socket, extras: NO_EXTRAS };
  // Linux cuts the size to its limit, and macOS refuses one that is over.
  for (let size = bufferBytes; symbols.setsockopt(descriptor, SOL_SOCKET, SO_RCVBUF, Int32Array.of(size), 4) !== 0;) {
    if ((size >>= 1) < LEAST_BUFFER_BYTES) break;
  }
  const receiveNow = (into: Uint8Array): number => symbols.recv(descriptor, into, BigInt(into.length), MSG_DONTWAIT);
  if (Deno.build.os !== "linux") return { socket, extras: { ...NO_EXTRAS, receiveNow } };
  const time = new Uint32Array(4), timeBytes = new Uint8Array(time.buffer);
  const arrival = (): number | undefined =>
    symbols.ioctl(descriptor, SIOCGSTAMP, timeBytes) === 0 ? time[0] * 1e6 + time[2] : undefined;
  // Asking once is what turns stamping on.
  arrival();
  return { socket, extras: { receiveNow, arrival, drops: () => option(descriptor, SO_MEMINFO)[SK_MEMINFO_DROPS] } };
}

function option(descriptor: number, name: number): Uint32Array {
  const words = new Uint32Array(16);
  library!.symbols.getsockopt(descriptor, thisSystem()!.SOL_SOCKET, name, words, Uint32Array.of(words.byteLength));
  return words;
}

/** The runtime does not tell a socket's descriptor, so it is found by its port among the process's own. */
function descriptorsOn(port: number): number[] {
  const found: number[] = [], name = new Uint8Array(128), length = new Uint32Array(1);
  for (let descriptor = 0; descriptor < MOST_DESCRIPTORS; descriptor++) {
    length[0] = name.length;
    if (library!.symbols.getsockname(descriptor, name, length) !== 0 || (name[2] << 8 | name[3]) !== port) continue;
    if (option(descriptor, thisSystem()!.SO_TYPE)[0] === SOCK_DGRAM) found.push(descriptor);
  }
  return found;
}
