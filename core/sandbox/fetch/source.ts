import { printable, quoted, UsageError } from "../../base/errors.ts";
import { kindOfPath } from "../code.ts";
import { type Rights, unite } from "../rights.ts";

/** Where a plugin comes from. */
export type Source =
  | { readonly kind: "file" | "folder" | "tarball"; readonly path: string }
  | { readonly kind: "url"; readonly url: URL }
  | { readonly kind: "git"; readonly url: string; readonly ref?: string }
  | { readonly kind: "npm"; readonly name: string; readonly version?: string };

// No part may start with a dash, which git, ssh or npm would take for an option. Git's other protocols run programs.
const GIT_URL = /^((https?|ssh|git):\/\/(\w[^@/\s]*@)?[\w[][^@/\s]*\/|file:\/\/\/|\w[\w.-]*@\w[\w.-]*:(?!-))\P{Cc}*$/u;
const GIT_REF = /^\w[\w./+@-]*$/;
const NPM_PACKAGE = /^((?:@\w[\w.-]*\/)?\w[\w.-]*)(?:@(\w[\w.+-]*))?$/;
const TARBALL = /\.(tgz|tar(\.gz|\.zst)?)$/i;

export function isRemote(text: string): boolean {
  return /^(git\+|npm:|[a-z][a-z+]+:\/\/)/i.test(text);
}

export function parseSource(text: string): Source {
  if (!isRemote(text)) {
    return { kind: kindOfPath(text) === "folder" ? "folder" : TARBALL.test(text) ? "tarball" : "file", path: text };
  }
  if (/^[\w+]+:\/\/[^/@]*:[^/@]*@/.test(text)) {
    throw new UsageError("A source cannot hold a password, since the source is recorded", {
      hint: "Use git+ or npm:, which have your credentials",
    });
  }
  const refuse = (hint: string): never => {
    throw new UsageError(`${quoted(text)} is not a plugin's source`, { hint });
  };
  if (text.startsWith("git+")) {
    const [, url, ref] = /^git\+([^#]*)(?:#(.*))?$/s.exec(text)!;
    if (GIT_URL.test(url) && (ref === undefined || GIT_REF.test(ref))) return { kind: "git", url, ref };
    return refuse("Write git+URL#REF, with an https, ssh or file URL and a tag, branch or commit");
  }
  if (text.startsWith("npm:")) {
    const [, name, version] = NPM_PACKAGE.exec(text.slice("npm:".length)) ?? [];
    // To npm, a name or version that ends like a tarball is a local file.
    if (name && !TARBALL.test(name) && !TARBALL.test(text)) return { kind: "npm", name, version };
    return refuse("Write npm:NAME@VERSION, with one version or a tag");
  }
  if (URL.canParse(text) && isSecure(new URL(text))) return { kind: "url", url: new URL(text) };
  return refuse("A URL starts with https://, or with git+ for a repository");
}

/** Whether nobody on the way can change what it gives. */
export function isSecure({ protocol, hostname }: URL): boolean {
  return protocol === "https:" || (protocol === "http:" && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname));
}

/** What fetching takes. Redirects, mirrors and proxies may lead to any server. */
export function needsOf(source: Source): Rights {
  const isOnline = source.kind === "git" ? !source.url.startsWith("file:") : !("path" in source);
  return unite({
    net: isOnline ? ["*"] : [],
    run: source.kind === "git" || source.kind === "npm" ? [source.kind] : [],
  });
}

/** Whether two sources differ at most in their ref or version. */
export function isSameOrigin(a: string, b: string): boolean {
  const origin = (text: string): string =>
    /^(git\+[^#]*|npm:.[^@]*)/.exec(text)?.[0] ?? text.replace(/(?<!:\/\/[^/]*)\d+(\.\d+)*/g, "");
  return origin(a) === origin(b);
}

export function cannotFetch(source: string, reason: string, hint?: string): UsageError {
  return new UsageError(`Cannot fetch ${printable(source)}: ${printable(reason)}`, { hint });
}
