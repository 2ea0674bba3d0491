// Deno can give up a kind of right, such as the network, but cannot narrow one that the main thread keeps. So the kinds
// that a run does not need are revoked, and within the others each call of the runtime is checked here.
import { quoted, UsageError } from "../base/errors.ts";
import { absolutePath, isWindowsDevice, realPath } from "../io/paths.ts";
import { allows, endpointOf, type Kind, type Rights } from "./rights.ts";

/** Settings that any command may read without declaring them. */
const COMMON_VARIABLES = /^(TK_\w+|NO_COLOR|TERM|COLORTERM|COLUMNS|LINES|TZ|TMPDIR|TMP|TEMP|LANG|LC_\w+)$/;
const SPECIAL_PATH = /^\/(\/|(proc|sys|dev(?!\/(null|zero|u?random)$))(\/|$))/;
/** What a shell passes for `<(command)`. */
const INHERITED_PATH = /^\/(dev|proc\/self)\/fd\/(?![012]$)\d+$/;
/** What `createFile` writes beside its target. */
const TEMPORARY_SIBLING = /[/\\]?\.tk-[^/\\]*\.tmp$/;

// deno-lint-ignore no-explicit-any
type Arguments = any[];

/**
 * The first path that Deno opens only for a process with every right: a device, a file under /proc or /sys, or on
 * Windows one on a share, even by way of a mapped drive.
 */
export function specialPath({ read, write }: Rights): string | undefined {
  return [...read.filter((path) => !isInheritedPipe(path)), ...write].find((path) =>
    isWindowsDevice(path) || [absolutePath(path), realPath(path)].some((whole) => SPECIAL_PATH.test(whole))
  );
}

/** Deno on Linux lets a process that may only read open a pipe that it inherited, other than a standard one. */
function isInheritedPipe(path: string): boolean {
  return INHERITED_PATH.test(path) && /\/pipe:\[\d+\]$/.test(realPath(path));
}

/** The kinds of right that the runtime is told to refuse. */
export function revocable(rights: Rights): Deno.PermissionName[] {
  if (specialPath(rights) !== undefined) return [];
  const needed = (...kinds: Kind[]): boolean => kinds.some((kind) => rights[kind].length > 0);
  const kept = {
    // Replacing a file takes looking at it, and a local socket is a file that is both read and written.
    read: needed("read", "write"),
    write: needed("write"),
    net: needed("net"),
    sys: needed("net"),
    run: needed("run"),
    env: needed("run"),
    ffi: false,
    import: false,
  };
  return Object.entries(kept).filter(([, isKept]) => !isKept).map(([name]) => name as Deno.PermissionName);
}

/** Gives up, for the rest of the process, all but `rights`. */
export function dropPrivileges(rights: Rights, denied: Rights): void {
  const names = revocable(rights);
  if (!rights.run.length) hideEnvironment(rights);
  checkCalls(rights, denied);
  for (const name of names) Deno.permissions.revokeSync({ name });
}

/** A variable that was not declared reads as unset, since libraries look for all sorts as they load. */
function hideEnvironment(rights: Rights): void {
  const shown = new Map(
    Object.entries(Deno.env.toObject()).filter(([name]) => COMMON_VARIABLES.test(name) || allows(rights, "env", name)),
  );
  Object.assign(Deno.env, {
    get: (name: string) => shown.get(name),
    has: (name: string) => shown.has(name),
    toObject: () => Object.fromEntries(shown),
  });
}

function checkCalls(declared: Rights, denied: Rights): void {
  const write = [...declared.write], read = [...declared.read, ...write];
  const rights = { ...declared, read, write };
  const demand = (kind: Kind, wanted: string): void => {
    if (allows(rights, kind, wanted)) return;
    throw new UsageError(`This run gave up the right to ${kind === "net" ? "reach" : kind} ${quoted(wanted)}`, {
      hint: "`tk --explain-permissions COMMAND ...` shows what a run holds",
    });
  };
  const path = (kind: Kind, name: string | URL): void => {
    if (write.length === 0 || !TEMPORARY_SIBLING.test(String(name))) demand(kind, String(name));
  };
  const socket = ({ path: file, hostname, port = 8000 }: Arguments[0], usualHost: string): void =>
    file === undefined ? demand("net", `${hostname ?? usualHost}:${port}`) : path("read", file);

  before(Deno, ["open", "openSync"], (name, how) => path(how?.write || how?.append ? "write" : "read", name));
  before(Deno, withSync("readFile", "readTextFile", "readDir"), (name) => path("read", name));
  before(Deno, withSync("writeFile", "writeTextFile", "create", "remove", "truncate"), (name) => path("write", name));
  before(Deno, withSync("rename", "copyFile", "link", "symlink"), (from, to) => {
    path("read", from);
    path("write", to);
  });
  if (write.length > 0 || denied.write.length > 0) {
    // What a run makes for itself is its own.
    const own = (made: string): string => (read.push(made), write.push(made), made);
    for (const name of withSync("makeTempDir", "makeTempFile")) {
      wrap(Deno, name, (call, [{ dir = "*" } = {}]) => {
        if (allows(denied, "write", dir)) {
          throw new UsageError("This run needs a temporary file, which --deny-write forbids");
        }
        const made = call() as string | Promise<string>;
        return typeof made === "string" ? own(made) : made.then(own);
      });
    }
  }
  // Without the network there is nothing to narrow, and merely looking at these functions loads them.
  if (rights.net.length === 0 && specialPath(declared) === undefined) return;
  before(Deno, ["connect", "connectTls"], (options) => socket(options, "127.0.0.1"));
  before(Deno, ["listen", "listenTls", "listenDatagram", "serve"], (options) => socket(options, "0.0.0.0"));
  before(globalThis, ["fetch"], (request) => demand("net", endpointOf(new URL(request.url ?? request))));
}

function withSync(...names: string[]): string[] {
  return names.flatMap((name) => [name, `${name}Sync`]);
}

function before(owner: object, names: string[], check: (...args: Arguments) => void): void {
  for (const name of names) wrap(owner, name, (call, args) => (check(...args), call()));
}

function wrap(owner: object, name: string, around: (call: () => unknown, args: Arguments) => unknown): void {
  const original = Reflect.get(owner, name);
  if (original) Reflect.set(owner, name, (...args: Arguments) => around(() => original(...args), args));
}
