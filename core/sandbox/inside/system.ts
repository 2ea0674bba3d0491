// What a plugin has in place of `Deno`, `fetch` and `console`. It is never given a file or socket of the runtime's:
// their classes would make one for standard output.
import { type Channel, ROOT, type Unchecked } from "../channel.ts";
import { endpointOf, type Kind } from "../rights.ts";
import { unavailable } from "./confine.ts";

export function systemGlobals(channel: Channel): Record<string, unknown> {
  const runtime = Deno, runtimeFetch = fetch;
  /** The host follows links and words the refusal. The Worker's own permissions stand behind it. */
  const demand = (kind: Kind, wanted: string): string => (channel.callNow(ROOT, "demand", kind, wanted), wanted);
  const variable = (name: string): string | undefined => channel.callNow(ROOT, "variable", String(name));

  const offered: Record<string, unknown> = {
    build: { os: runtime.build.os, arch: runtime.build.arch },
    errors: { ...runtime.errors },
    env: {
      get: variable,
      has: (name: string) => variable(name) !== undefined,
      toObject: () => unavailable("Deno.env.toObject", "Read each variable by name, with --allow-env=NAME"),
    },
    async connect({ hostname = "127.0.0.1", port }: Unchecked): Promise<unknown> {
      const options = { hostname: String(hostname), port: Number(port) };
      demand("net", `${options.hostname}:${options.port}`);
      const connection = await runtime.connect(options);
      return {
        read: (into: Uint8Array) => connection.read(into),
        write: (bytes: Uint8Array) => connection.write(bytes),
        closeWrite: () => connection.closeWrite(),
        close: () => connection.close(),
      };
    },
  };
  const offerBoth = (name: string, prepare: (...args: Unchecked[]) => unknown[]): void => {
    const [later, now] = [name, `${name}Sync`].map((name) => Reflect.get(runtime, name));
    offered[`${name}Sync`] = (...args: unknown[]) => now(...prepare(...args));
    // readDir gives an iterable at once.
    offered[name] = name === "readDir"
      ? (...args: unknown[]) => later(...prepare(...args))
      : async (...args: unknown[]) => await later(...prepare(...args));
  };
  for (const name of ["readFile", "readTextFile", "readDir", "stat"]) {
    offerBoth(name, (path) => [demand("read", String(path))]);
  }
  for (const name of ["writeFile", "writeTextFile"]) {
    offerBoth(name, (path, data, options) => {
      const checked = demand("write", String(path));
      return [checked, name === "writeFile" ? new Uint8Array(data) : String(data), {
        append: Boolean(options?.append),
      }];
    });
  }
  offerBoth("mkdir", (path, options) => [demand("write", String(path)), { recursive: Boolean(options?.recursive) }]);

  const log = (...values: unknown[]): void =>
    channel.callNow(
      ROOT,
      "log",
      values.map((value) => typeof value === "string" ? value : runtime.inspect(value)).join(" "),
    );

  return {
    Deno: new Proxy(offered, {
      get: (_, name) =>
        typeof name === "symbol" || name in offered
          ? offered[name as string]
          : unavailable(`Deno.${name}`, hintFor(name)),
    }),
    async fetch(input: Unchecked, init?: RequestInit): Promise<Response> {
      const url = new URL(String(input?.url ?? input));
      if (!/^https?:$/.test(url.protocol)) unavailable(`Fetching a ${url.protocol} URL`);
      demand("net", endpointOf(url));
      return await runtimeFetch(input?.url ? input : url, init);
    },
    console: Object.fromEntries(["log", "info", "warn", "error", "debug"].map((level) => [level, log])),
  };
}

function hintFor(name: string): string | undefined {
  if (!/^(open|create)(Sync)?$/.test(name)) return undefined;
  return "Use the context's `open` or `create`, with --allow-read=PATH or --allow-write=PATH";
}
