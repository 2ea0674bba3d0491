import { type Needs, quoted, suggest, systemError, UsageError } from "tk";

/** `SCHEME:PORT`, `SCHEME:HOST:PORT` or `SCHEME:PATH`, and after a `?` any settings, joined by `&`. */
export interface Address {
  /** As it was typed. */
  readonly text: string;
  /** Of a Unix socket. */
  readonly path?: string;
  /** Undefined for this machine: every IPv4 interface to listen on, and loopback to connect to. */
  readonly host?: string;
  readonly port: number;
  readonly settings: URLSearchParams;
}

export function parseAddress(text: string, known: readonly string[] = []): Address {
  const [, scheme, place, query] = /^([^:]*):([^?]*)\??(.*)$/s.exec(text)!, settings = new URLSearchParams(query);
  for (const name of settings.keys()) {
    if (known.includes(name)) continue;
    const hint = known.length > 0 ? suggest(name, known) : `${scheme}: takes none`;
    throw new UsageError(`Unknown setting ${quoted(name)} in ${quoted(text)}`, { hint });
  }
  if (scheme.endsWith("local")) {
    if (Deno.build.os === "windows") {
      throw new UsageError(`${quoted(text)} is a Unix socket, which tk does not have on Windows`, {
        hint: `Use ${scheme.replace("local", "tcp")}:127.0.0.1:PORT`,
      });
    }
    if (place === "") throw new UsageError(`${quoted(text)} has no path`, { hint: `Write ${scheme}:PATH` });
    return { text, path: place, port: 0, settings };
  }
  const [, bracketed, name, digits] = /^(?:\/\/)?(?:\[([^\]]+)\]:|([^:/]+):)?(\d+)$/.exec(place) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65535)) {
    throw new UsageError(`${quoted(text)} has no port from 1 to 65535`, {
      hint: `Write ${scheme}:PORT or ${scheme}:HOST:PORT, with an IPv6 host in brackets`,
    });
  }
  return { text, host: name === "*" ? undefined : bracketed ?? name, port, settings };
}

/** The hosts to try in turn. The runtime tries only the first that a name gives, and servers mostly listen on IPv4. */
export function hostsToReach({ host }: Address): string[] {
  return host === undefined || host === "localhost" ? ["127.0.0.1", "::1"] : [host];
}

export function hostToBind({ host = "0.0.0.0" }: Address): string {
  return host === "localhost" ? "127.0.0.1" : host;
}

export function needsOf(address: Address, role: "bind" | "reach"): Needs {
  const { path, port } = address;
  // The runtime asks for all three to use a Unix socket in either role.
  if (path !== undefined) return { read: [path], write: [path], net: [`unix:${path}`] };
  const hosts = role === "bind" ? [hostToBind(address)] : hostsToReach(address);
  return { net: hosts.map((host) => `${host}:${port}`) };
}

/** The system's reason, without its error number. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/ \(os error \d+\).*/s, "");
}

export function failure(action: string, { text }: Address, error: unknown): Error {
  return systemError(`${action} ${quoted(text)}`, error);
}
