import type { ExampleResult, PluginInfo, PluginManager } from "../api/manager.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { isAbsolute, realPath } from "../io/paths.ts";
import { askedRights } from "../sandbox/asked-rights.ts";
import { kindOfPath, PluginCode } from "../sandbox/code.ts";
import { cannotFetch, isRemote, isSameOrigin, needsOf, parseSource } from "../sandbox/fetch/source.ts";
import type { Installed, PluginList } from "../sandbox/installed.ts";
import { checkedManifest, clashOf, type Manifest, namesOf } from "../sandbox/manifest.ts";
import { type Rights, unite } from "../sandbox/rights.ts";
import { copyPath, keepCopy, scratchFolder, statusOf } from "../sandbox/store.ts";
import type { Given } from "./arguments.ts";
import type { HostOptions } from "./host-options.ts";
import { runExamples } from "./run-examples.ts";
import type { UserPlugins } from "./user-plugins.ts";

/** A plugin's files on this machine, until the scope ends. `source` is what to record, if they are to be copied. */
type Opened = Disposable & Pick<Installed, "path" | "source">;

export function pluginManager(plugins: UserPlugins, options: HostOptions, list: PluginList): PluginManager {
  const unknown = (name: string, known: Map<string, unknown>): UsageError =>
    new UsageError(`No plugin named ${quoted(name)} is installed`, { hint: suggest(name, [...known.keys()]) });
  const refuseClash = (manifest: Manifest, others: Manifest[] = []): void => {
    const clash = clashOf(manifest, others);
    if (clash) throw new UsageError(clash);
  };

  async function open(text: string): Promise<Opened> {
    const parsed = parseSource(text), source = "path" in parsed ? realPath(text) : text;
    if (parsed.kind === "file" || parsed.kind === "folder") {
      return { path: text, source: parsed.kind === "folder" ? source : undefined, [Symbol.dispose](): void {} };
    }
    const { fetchInto } = await import("../sandbox/fetch/fetch.ts"), scratch = scratchFolder(list.home);
    try {
      const { root, pinned } = await fetchInto(scratch.path, parsed, text);
      return { ...scratch, path: root, source: pinned ?? source };
    } catch (error) {
      scratch[Symbol.dispose]();
      throw error;
    }
  }

  async function inspect({ path, source }: Pick<Opened, "path" | "source">): Promise<Installed & { code: PluginCode }> {
    const plugin = await plugins.load({ path, granted: unite() }).catch((error) => {
      // The folder that it was unpacked in means nothing to the user.
      if (source && isAbsolute(path)) {
        error.message = error.message.replaceAll(quoted(path), path).replaceAll(path, source);
      }
      throw error;
    });
    const { code, manifest } = plugin, { files } = code, { granted } = plugins;
    refuseClash(manifest);
    return {
      source,
      path: code.path,
      hash: await code.hash(),
      granted,
      asks: await askedRights(plugin),
      files,
      manifest,
      code,
    };
  }

  function find(name: string): Installed {
    const known = list.read();
    if (!known.has(name)) throw unknown(name, known);
    return list.checked(name, known.get(name));
  }

  async function describe({ source, path, hash, granted, asks, files, manifest }: Installed): Promise<PluginInfo> {
    const { name, summary } = manifest, status = clashOf(manifest) ?? await statusOf(path, files, hash);
    return { name, summary, adds: namesOf(manifest), source, path, hash, granted, asks, status };
  }

  /** Runs none of what it fetches. */
  async function restore({ source, path, hash, files, manifest: { name } }: Installed): Promise<void> {
    if (await statusOf(path, files, hash) === "ok") return;
    const from = source ?? path;
    if (!isRemote(from) && !kindOfPath(from)) throw cannotFetch(from, "there is no such file or folder");
    using opened = await open(from);
    let code;
    try {
      code = new PluginCode(opened.path).readAll(files);
    } catch {
      // One that lacks a file is other code too.
    }
    if (!code || await code.hash() !== hash) {
      throw new UsageError(
        `Plugin ${name} has changed: the SHA-256 hash of ${from} differs from that in ${list.path}`,
        {
          hint: "If you trust the new code, add the plugin again",
        },
      );
    }
    await keepCopy(list.home, code);
  }

  return {
    checkName(name): void {
      if (!/^[a-z0-9][\w-]{0,63}$/i.test(name)) {
        throw new UsageError(`${quoted(name)} cannot name a command`, { hint: "Use letters, digits, - and _" });
      }
      refuseClash(checkedManifest({ api: 1, name, commands: { [name]: { summary: "", run: true } } }, name));
    },

    async add(text): Promise<PluginInfo> {
      using opened = await open(text);
      const entry = await inspect(opened), { source, hash, manifest: { name } } = entry;
      let earlier: Installed | undefined;
      await list.change(async (known) => {
        try {
          earlier = list.checked(name, known.get(name));
        } catch {
          // It is new, or its record is damaged and is now replaced.
        }
        if (earlier && !isUpdate(earlier, entry)) {
          throw new UsageError(`A plugin named ${name} is installed from ${earlier.source ?? earlier.path}`, {
            hint: `\`tk plugin remove ${name}\` removes it`,
          });
        }
        const others = [...known].filter(([other, entry]) => other !== name && entry?.manifest);
        refuseClash(entry.manifest, others.map(([, { manifest }]) => manifest));
        if (source) await keepCopy(list.home, entry.code);
        known.set(name, list.record(entry, !isAbsolute(text)));
      });
      const added = await describe({ ...entry, path: source ? copyPath(list.home, hash) : entry.path });
      return { ...added, replaced: earlier && await describe(earlier) };
    },

    async *sync(): AsyncGenerator<PluginInfo> {
      for (const [name, record] of list.read()) {
        const entry = list.checked(name, record);
        await restore(entry);
        yield await describe(entry);
      }
    },

    remove: (name) =>
      list.change((known) => {
        if (!known.delete(name)) throw unknown(name, known);
      }),

    list: () =>
      Promise.all(Array.from(list.read(), async ([name, entry]): Promise<PluginInfo> => {
        try {
          return await describe(list.checked(name, entry));
        } catch (error) {
          return { name, path: "", hash: "", adds: [], granted: {}, status: (error as Error).message };
        }
      })),

    async info(target): Promise<PluginInfo> {
      if (isName(target, list)) {
        const entry = find(target), info = await describe(entry);
        return info.asks || info.status !== "ok" ? info : { ...info, asks: (await inspect(entry)).asks };
      }
      using opened = await open(target);
      return { ...await describe(await inspect(opened)), ...opened.source && { path: "" } };
    },

    async *test(target): AsyncGenerator<ExampleResult> {
      using opened = await open(isName(target, list) ? find(target).path : target);
      const { path, manifest } = await inspect(opened);
      yield* runExamples(path, manifest, plugins.builtIn, options);
    },
  };
}

/** What a call of `tk plugin` takes beyond what the command can declare. Examples are passed the grants. */
export function managerNeeds({ action, target }: Given, list: PluginList, granted: Rights): Rights {
  const sources = action === "sync"
    ? Array.from(list.read(), ([name, record]) => list.checked(name, record).source ?? []).flat()
    : typeof target === "string" && ["add", "info", "test"].includes(action as string)
    ? [target]
    : [];
  const parsed = sources.map(parseSource), changesList = action === "add" || action === "remove";
  const usesStore = action === "sync" || parsed.some(({ kind }) => kind !== "file" && kind !== "folder");
  const write = changesList ? [list.home, list.path] : usesStore ? [list.home] : [];
  return unite({ write }, ...parsed.map(needsOf), action === "test" ? granted : {});
}

/** A plugin's name has no dot, slash or colon. An installed plugin comes before a folder of its name. */
function isName(target: string, list: PluginList): boolean {
  return !/[./\\:]/.test(target) && (kindOfPath(target) !== "folder" || list.read(true).has(target));
}

function isUpdate(earlier: Installed, later: Installed): boolean {
  return earlier.source && later.source ? isSameOrigin(earlier.source, later.source) : earlier.path === later.path;
}
