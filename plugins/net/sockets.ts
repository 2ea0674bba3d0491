// Stream sockets, whether TCP or Unix.
import type { TransportContext } from "tk";
import { type Address, failure, hostsToReach, hostToBind, reasonOf } from "./address.ts";
import { sleep } from "./waiting.ts";

const ACCEPT_RETRY_MS = 100;
const LEFT_EARLY = [Deno.errors.NotConnected, Deno.errors.ConnectionReset, Deno.errors.ConnectionAborted];

export async function connect(address: Address): Promise<Deno.Conn> {
  const { path, port } = address;
  let firstError;
  for (const hostname of path === undefined ? hostsToReach(address) : [""]) {
    try {
      if (path !== undefined) return await Deno.connect({ transport: "unix", path });
      const connection = await Deno.connect({ hostname, port }), { localAddr, remoteAddr } = connection;
      if (localAddr.port !== remoteAddr.port || localAddr.hostname !== remoteAddr.hostname) return tuned(connection);
      // Retried often enough, a port that nobody listens on is given to the caller, which then connects to itself.
      connection.close();
      firstError ??= new Error("Connection refused");
    } catch (error) {
      firstError ??= error;
    }
  }
  throw failure("connect to", address, firstError);
}

/** A record goes out at once, and a peer that has vanished is noticed in the end. */
function tuned(connection: Deno.Conn): Deno.Conn {
  if (connection.localAddr.transport !== "tcp") return connection;
  try {
    (connection as Deno.TcpConn).setNoDelay(true);
    (connection as Deno.TcpConn).setKeepAlive(true);
  } catch {
    // It has already been reset, as its first read or write will say.
  }
  return connection;
}

/** Gives each connection to `accept`, with a name for its peer, until the function that this returns is called. */
export async function listen(
  address: Address,
  { warn }: TransportContext,
  accept: (connection: Deno.Conn, peer: string) => void,
): Promise<() => void> {
  const listener = await bind(address).catch((error) => Promise.reject(failure("listen on", address, error)));
  let isOpen = true, count = 0;
  (async () => {
    while (isOpen) {
      try {
        const connection = tuned(await listener.accept()), peer = connection.remoteAddr;
        accept(
          connection,
          `client ${++count}${"port" in peer && "hostname" in peer ? ` (${peer.hostname}:${peer.port})` : ""}`,
        );
      } catch (error) {
        if (!isOpen) return;
        // A client that left while it waited says nothing of the listener, and those behind it must not wait.
        if (LEFT_EARLY.some((kind) => error instanceof kind)) continue;
        warn(`Cannot accept a client: ${reasonOf(error)}`, { source: address.text });
        await sleep(ACCEPT_RETRY_MS);
      }
    }
  })();
  return () => {
    if (!isOpen) return;
    isOpen = false;
    listener.close();
    if (address.path !== undefined && isSocketFile(address.path)) Deno.removeSync(address.path);
  };
}

async function bind(address: Address): Promise<Deno.Listener> {
  const { path, port } = address;
  if (path === undefined) return Deno.listen({ hostname: hostToBind(address), port });
  if (isSocketFile(path) && await isAbandoned(path)) Deno.removeSync(path);
  return Deno.listen({ transport: "unix", path });
}

function isSocketFile(path: string): boolean {
  try {
    return Deno.lstatSync(path).isSocket === true;
  } catch {
    return false;
  }
}

/** A server that was killed leaves its socket file behind. */
function isAbandoned(path: string): Promise<boolean> {
  return Deno.connect({ transport: "unix", path }).then(
    (connection) => (connection.close(), false),
    (error) => error instanceof Deno.errors.ConnectionRefused,
  );
}

export function hangUp(connection: Pick<Deno.Conn, "close">): void {
  try {
    connection.close();
  } catch {
    // It was closed already.
  }
}

export async function writeAll(connection: Deno.Conn, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;) at += await connection.write(bytes.subarray(at));
}
