/** Either slash, but not the two that start `\\server\share`: they are part of its root. */
const WINDOWS_SEPARATOR = /(?<!^[/\\]?)[/\\]/;

/** As many links in a row as Linux follows. */
const MOST_LINKS = 40;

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

/** The way to a file from a folder, with forward slashes. Links are not followed. On another drive, it is absolute. */
export function relativePath(folder: string, file: string): string {
  const [from, to] = [folder || ".", file].map((path) => absolutePath(path).replace(/\/$/, "").split("/"));
  if (from[0] !== to[0]) return absolutePath(file);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).fill(".."), ...to.slice(shared)].join("/");
}

/** Where a path leads once links are followed, whether or not its last names exist yet. */
export function realPath(path: string, linksLeft: number = MOST_LINKS): string {
  try {
    return absolutePath(Deno.realPathSync(path));
  } catch {
    const [, parent = ".", name] = /^(.*[/\\])?([^/\\]+)[/\\]*$/s.exec(path) ?? [];
    if (name === undefined || path === ".") return absolutePath(path);
    const folder = realPath(parent, linksLeft), target = linksLeft > 0 ? linkTarget(path) : undefined;
    if (target === undefined) return absolutePath(`${folder}/${name}`);
    return realPath(isAbsolute(target) ? target : `${folder}/${target}`, linksLeft - 1);
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return Deno.readLinkSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Text that is the same for all the names of one regular file, or of one that is yet to be made. Undefined for a pipe,
 * a device or a folder.
 */
export function fileIdentity(path: string): string | undefined {
  if (isWindowsDevice(path)) return undefined;
  try {
    const info = Deno.statSync(path);
    return info.isFile ? identityOf(info) ?? realPath(path) : undefined;
  } catch (error) {
    return error instanceof Deno.errors.NotFound ? realPath(path) : undefined;
  }
}

/** Undefined on a file system that does not number its files. */
export function identityOf({ dev, ino }: Deno.FileInfo): string | undefined {
  return ino ? `${dev} ${ino}` : undefined;
}

/** `NUL`, `CON`, a serial port, or a path such as `\\.\pipe\feed`. Looking at one fails, or uses up a connection. */
export function isWindowsDevice(path: string): boolean {
  return Deno.build.os === "windows" && /^(nul$|con$|com\d$|[/\\]{2}\.[/\\])/i.test(path);
}

/** Undefined for whatever cannot be looked at. */
export function infoOf(path: string, stat: typeof Deno.statSync = Deno.statSync): Deno.FileInfo | undefined {
  try {
    return stat(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return infoOf(path)?.isFile ?? false;
}
