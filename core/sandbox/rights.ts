import type { Needs } from "../plugin/command.ts";

export const KINDS = ["read", "write", "net", "env", "run"] as const;
export type Kind = (typeof KINDS)[number];

/** Either slash, but not the two that start `\\server\share`: they are part of its root. */
const WINDOWS_SEPARATOR = /(?<!^[/\\]?)[/\\]/;

/** Paths, `HOST:PORT`s, variables and programs, by what may be done with them. `*` stands for any. */
export type Rights = Readonly<Record<Kind, readonly string[]>>;

export function rightsFrom(each: (kind: Kind) => readonly string[]): Rights {
  return Object.fromEntries(KINDS.map((kind) => [kind, [...new Set(each(kind))]])) as Record<Kind, string[]>;
}

export function unite(...all: readonly Needs[]): Rights {
  return rightsFrom((kind) => all.flatMap((needs) => needs[kind] ?? []));
}

export function isAbsolute(path: string): boolean {
  return (Deno.build.os === "windows" ? /^([a-z]:|[/\\])[/\\]/i : /^\//).test(path);
}

/** Absolute, with forward slashes and no `.` or `..`. Links are not followed. */
export function absolutePath(path: string): string {
  const whole = isAbsolute(path) ? path : `${Deno.cwd()}/${path}`;
  const [root, ...names] = Deno.build.os === "windows" ? whole.split(WINDOWS_SEPARATOR) : whole.split("/");
  const kept: string[] = [];
  for (const name of names) {
    if (name === "..") kept.pop();
    else if (name !== "." && name !== "") kept.push(name);
  }
  return `${root.replaceAll("\\", "/")}/${kept.join("/")}`;
}

/** Where a path leads once links are followed, whether or not its last names exist yet. */
export function realPath(path: string): string {
  try {
    return absolutePath(Deno.realPathSync(path));
  } catch {
    const [, parent, name] = /^(.*[/\\])?([^/\\]+)[/\\]*$/s.exec(path) ?? [];
    return absolutePath(name === undefined || path === "." ? path : `${realPath(parent ?? ".")}/${name}`);
  }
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
