import type { ExampleResult, PluginInfo, PluginManager } from "../api/manager.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { PluginCode } from "../sandbox/code.ts";
import { readPluginList } from "../sandbox/config-folder.ts";
import { changePluginList, checkedEntry, type Installed, parsePluginList } from "../sandbox/installed.ts";
import { checkedManifest, clashOf, type Manifest, namesOf } from "../sandbox/manifest.ts";
import { unite } from "../sandbox/rights.ts";
import type { HostOptions } from "./host-options.ts";
import { runExamples } from "./run-examples.ts";
import type { UserPlugins } from "./user-plugins.ts";

export function pluginManager(plugins: UserPlugins, options: HostOptions, configFolder?: string): PluginManager {
  const folder = (): string => {
    if (configFolder) return configFolder;
    throw new UsageError("Cannot tell where to keep plugins", { hint: "Set TK_HOME to a folder" });
  };
  const installed = (): Map<string, unknown> => parsePluginList(readPluginList(configFolder), configFolder ?? "");
  const unknown = (name: string, known: Map<string, unknown>): UsageError =>
    new UsageError(`No plugin named ${quoted(name)} is installed`, { hint: suggest(name, [...known.keys()]) });
  const refuseClash = (manifest: Manifest, others: Manifest[] = []): void => {
    const clash = clashOf(manifest, others);
    if (clash) throw new UsageError(clash);
  };

  async function inspect(path: string): Promise<Installed> {
    const { code, manifest } = await plugins.load({ path, granted: unite() });
    refuseClash(manifest);
    return { path: code.path, files: code.files, hash: await code.hash(), granted: plugins.granted, manifest };
  }

  function find(name: string): Installed {
    const known = installed();
    if (!known.has(name)) throw unknown(name, known);
    return checkedEntry(name, known.get(name));
  }

  async function describe(entry: Installed): Promise<PluginInfo> {
    const { path, hash, granted, manifest } = entry;
    const status = clashOf(manifest) ?? await statusOf(entry);
    return { name: manifest.name, summary: manifest.summary, adds: namesOf(manifest), path, hash, granted, status };
  }

  return {
    checkName(name): void {
      if (!/^[a-z0-9][\w-]{0,63}$/i.test(name)) {
        throw new UsageError(`${quoted(name)} cannot name a command`, { hint: "Use letters, digits, - and _" });
      }
      refuseClash(checkedManifest({ api: 1, name, commands: { [name]: { summary: "", run: true } } }, name));
    },

    async add(path): Promise<PluginInfo> {
      const entry = await inspect(path), { name } = entry.manifest;
      await changePluginList(folder(), (known) => {
        const earlier = known.get(name)?.path;
        if (earlier && earlier !== entry.path) {
          throw new UsageError(`A plugin named ${name} is installed from ${earlier}`, {
            hint: `\`tk plugin remove ${name}\` removes it`,
          });
        }
        const others = [...known].filter(([other, entry]) => other !== name && entry?.manifest);
        refuseClash(entry.manifest, others.map(([, { manifest }]) => manifest));
        known.set(name, entry);
      });
      return await describe(entry);
    },

    remove: (name) =>
      changePluginList(folder(), (known) => {
        if (!known.delete(name)) throw unknown(name, known);
      }),

    list: () =>
      Promise.all(Array.from(installed(), async ([name, entry]): Promise<PluginInfo> => {
        try {
          return await describe(checkedEntry(name, entry));
        } catch (error) {
          return { name, path: "", hash: "", adds: [], granted: {}, status: (error as Error).message };
        }
      })),

    info: async (target) => describe(isFile(target) ? await inspect(target) : find(target)),

    async *test(target): AsyncGenerator<ExampleResult> {
      const { path, manifest } = await inspect(isFile(target) ? target : find(target).path);
      yield* runExamples(path, manifest, plugins.builtIn, options);
    },
  };
}

/** A plugin's name has no dot and no slash. */
function isFile(target: string): boolean {
  return /[./\\]/.test(target);
}

/** Runs none of the plugin. */
async function statusOf({ path, files, hash }: Installed): Promise<string> {
  const code = new PluginCode(path);
  try {
    code.read();
    for (const file of files.slice(1)) code.read(`./${file}`);
  } catch {
    return "missing";
  }
  return await code.hash() === hash ? "ok" : "changed";
}
