import type { Needs } from "../api/command.ts";
import { realPath } from "../io/paths.ts";

export const KINDS = ["read", "write", "net", "env", "run"] as const;
export type Kind = (typeof KINDS)[number];

/** Paths, `HOST:PORT`s, variables and programs, by what may be done with them. `*` stands for any. */
export type Rights = Readonly<Record<Kind, readonly string[]>>;

export function rightsFrom(each: (kind: Kind) => readonly string[]): Rights {
  return Object.fromEntries(KINDS.map((kind) => [kind, [...new Set(each(kind))]])) as Record<Kind, string[]>;
}

export function unite(...all: readonly Needs[]): Rights {
  return rightsFrom((kind) => all.flatMap((needs) => needs[kind] ?? []));
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

function splitEndpoint(endpoint: string): [host: string, port?: string] {
  const [, host = endpoint, port] = /^(.*):(\d+)$/.exec(endpoint) ?? [];
  return [host.toLowerCase().replace(/^\[(.*)\]$/, "$1"), port];
}

/** Whether one right includes another of its kind. A folder includes what is in it, and a host its ports. */
export function covers(kind: Kind, held: string, wanted: string): boolean {
  if (held === "*" || held === wanted) return true;
  if (wanted === "*") return false;
  if (kind === "read" || kind === "write") return isWithin(realPath(wanted), realPath(held));
  if (kind !== "net") return false;
  const [heldHost, heldPort] = splitEndpoint(held), [host, port] = splitEndpoint(wanted);
  return (heldHost === host || heldHost === "*") && (heldPort === undefined || heldPort === port);
}

export function allows(rights: Rights, kind: Kind, wanted: string): boolean {
  return rights[kind].includes(wanted) || rights[kind].some((held) => covers(kind, held, wanted));
}

export function endpointOf(url: URL): string {
  return `${url.hostname}:${url.port || (/s:$/.test(url.protocol) ? 443 : 80)}`;
}
