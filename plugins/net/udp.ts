import { type ByteSink, type ByteSource, defineTransport, InputError, quoted, type TransportContext } from "tk";
import { UsageError } from "tk";
import { type Address, failure, hostsToReach, hostToBind, needsOf, parseAddress } from "./address.ts";
import { Inbox, nowMicros } from "./inbox.ts";
import { hangUp } from "./sockets.ts";
import { loadSocketOptions, withSocketOptions } from "./udp-options.ts";

const SETTINGS = ["reuse", "interface", "buffer"];
const SYSTEM_BUFFER_BYTES = 16 * 1024 * 1024;
/** What is held for a reader that has fallen behind: over two seconds of twenty lidars. */
const INBOX_BYTES = 64 * 1024 * 1024;
const LONGEST_DATAGRAM = 65_507, RECEIVING_BYTES = 65_536, SLAB_BYTES = 1024 * 1024;
const LOSS_REPORT_MS = 1000, DATAGRAMS_PER_TURN = 8192;

export default defineTransport({
  summary: "UDP datagrams: reading listens on a port or joins a multicast group, and writing sends a record in each",
  needs(text, use) {
    const address = parseAddress(text, SETTINGS);
    if (use === "write") return { net: [...needsOf(address, "reach").net!, `${senderHost(address)}:0`] };
    // This is the last moment at which the run has every right.
    loadSocketOptions();
    return { net: [`${hostToBind(address)}:${address.port}`, `${receiverHost(address)}:${address.port}`] };
  },
  open: (text, context) => receiver(parseAddress(text, SETTINGS), context),
  create: (text) => sender(parseAddress(text, SETTINGS)),
});

function isGroup({ host = "" }: Address): boolean {
  return /^(22[4-9]|23\d)(\.\d+){3}$|^ff[\da-f]{2}:/i.test(host);
}

/** Bound to its group, a socket gets no other group's datagrams; Windows does not allow that. */
function receiverHost(address: Address): string {
  const isAny = isGroup(address) && (Deno.build.os === "windows" || address.host!.includes(":"));
  return isAny ? address.host!.includes(":") ? "::" : "0.0.0.0" : hostToBind(address);
}

function senderHost({ host, settings }: Address): string {
  return host?.includes(":") ? "::" : settings.get("interface") ?? "0.0.0.0";
}

function bufferBytes({ text, settings }: Address): number {
  const given = settings.get("buffer");
  if (given === null) return SYSTEM_BUFFER_BYTES;
  if (/^[1-9]\d*$/.test(given)) return Math.min(Number(given), 2 ** 30);
  throw new UsageError(`The buffer in ${quoted(text)} takes a number of bytes`);
}

async function join(socket: Deno.DatagramConn, { host, settings }: Address): Promise<void> {
  const chosen = settings.get("interface");
  if (host!.includes(":")) await socket.joinMulticastV6(host!, Number(chosen ?? 0));
  else await socket.joinMulticastV4(host!, chosen ?? "0.0.0.0");
}

async function receiver(address: Address, { warn }: TransportContext): Promise<ByteSource> {
  const { text, port } = address, reuseAddress = address.settings.has("reuse") || isGroup(address);
  const { socket, extras } = withSocketOptions(port, bufferBytes(address), () => {
    try {
      return Deno.listenDatagram({ transport: "udp", hostname: receiverHost(address), port, reuseAddress });
    } catch (error) {
      throw failure("listen on", address, error);
    }
  });
  if (isGroup(address)) {
    await join(socket, address).catch((error) => (socket.close(), Promise.reject(failure("join", address, error))));
  }
  const inbox = new Inbox(text, INBOX_BYTES);
  let slab = new Uint8Array(SLAB_BYTES);
  let refused = 0, reported = 0, lossTimer: ReturnType<typeof setTimeout> | undefined;

  function reportLoss(): void {
    lossTimer = void clearTimeout(lossTimer);
    const lost = refused + extras.drops();
    if (lost > reported) warn(`${text}: lost ${lost} datagrams so far, which came faster than they were read`);
    reported = lost;
  }

  /** HOT PATH, once per datagram: each is received where it will stay, at the start of `slab`. */
  function keep(length: number): void {
    if (inbox.isFull) return void refused++;
    inbox.add({ bytes: slab.subarray(0, length), time: extras.arrival() ?? nowMicros() });
    slab = slab.length - length < RECEIVING_BYTES ? new Uint8Array(SLAB_BYTES) : slab.subarray(length);
  }

  function keepWaiting(): void {
    for (let left = DATAGRAMS_PER_TURN, length; left > 0 && (length = extras.receiveNow(slab)) >= 0; left--) {
      keep(length);
    }
  }

  async function pump(): Promise<void> {
    while (!inbox.isClosed) {
      const [{ length }] = await socket.receive(slab);
      if (inbox.isClosed) return;
      keep(length);
      keepWaiting();
      lossTimer ??= setTimeout(reportLoss, LOSS_REPORT_MS);
    }
  }
  pump().catch((error) => inbox.close(failure("read", address, error)));

  let isOpen = true;
  return inbox.source(() => {
    if (!isOpen) return;
    isOpen = false;
    keepWaiting();
    reportLoss();
    socket.close();
  });
}

function sender(address: Address): ByteSink {
  const to = { transport: "udp", hostname: hostsToReach(address)[0], port: address.port } as const;
  const fail = (error: unknown): never => {
    throw failure("send to", address, error);
  };
  let socket: Deno.DatagramConn;
  try {
    socket = Deno.listenDatagram({ transport: "udp", hostname: senderHost(address), port: 0, loopback: true });
  } catch (error) {
    fail(error);
  }
  async function send(records: Uint8Array, ends: readonly number[]): Promise<void> {
    let start = 0;
    for (const end of ends) {
      if (end - start > LONGEST_DATAGRAM) {
        throw new InputError(
          `A record of ${end - start} bytes does not fit a datagram, which holds ${LONGEST_DATAGRAM}`,
          {
            at: { source: address.text },
          },
        );
      }
      await socket.send(records.subarray(start, start = end), to).catch(fail);
    }
  }
  const close = (): void => hangUp(socket);
  return { write: (chunk) => send(chunk, [chunk.length]), send, close, abort: close };
}
