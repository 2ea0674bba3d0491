import type { Plugin } from "../api/plugin.ts";
import { configFolder, readPluginList } from "../sandbox/config-folder.ts";
import type { HostOptions } from "./host-options.ts";
import type { Lifetime } from "./lifetime.ts";
import { Registry } from "./registry.ts";
import type { StandardStreams } from "./run.ts";
import type { UserPlugins } from "./user-plugins.ts";

/** The built-in command that manages plugins. It loads none by itself, so that a broken one can be removed. */
const MANAGING_COMMAND = "plugin";
/** What a job uses does not show on the command line. */
const JOB_COMMAND = "run";

/**
 * The plugins that `--plugin` and `--lock` name and, for a run that `ownsProcess`, those of TK_PLUGINS and TK_LOCK and
 * the installed ones. Where the run can use none, no more code is loaded.
 */
export async function findUserPlugins(
  args: readonly string[],
  options: HostOptions,
  run: { builtIn: readonly Plugin[]; streams: StandardStreams; lifetime: Lifetime; ownsProcess: boolean },
): Promise<UserPlugins | undefined> {
  const folder = run.ownsProcess ? configFolder() : undefined, list = readPluginList(folder);
  const listed = (run.ownsProcess && Deno.env.get("TK_PLUGINS")) || "";
  const paths = [...options.plugin ?? [], ...listed.split(Deno.build.os === "windows" ? ";" : ":").filter(Boolean)];
  const lock = options.lock ?? ((run.ownsProcess && Deno.env.get("TK_LOCK")) || undefined);
  const isManaging = args[0] === MANAGING_COMMAND;
  const mayUseList = list !== undefined &&
    (!new Registry(run.builtIn).hasCommand(args[0]) || args.includes(JOB_COMMAND) || sharesWord(list, args));
  if (paths.length === 0 && lock === undefined && !mayUseList && !isManaging) return undefined;

  const plugins = new (await import("./user-plugins.ts")).UserPlugins(run.builtIn, options, run.streams, run.lifetime);
  const { PluginList } = await import("../sandbox/installed.ts");
  if (isManaging) {
    const { managerNeeds, pluginManager } = await import("./plugin-manager.ts"), managed = new PluginList(folder, lock);
    plugins.registry.manager = pluginManager(plugins, options, managed);
    plugins.managerNeeds = (operands) => managerNeeds(operands, managed, plugins.granted);
    return plugins;
  }
  await plugins.offerFiles(paths);
  if (lock !== undefined) plugins.offerLocked(new PluginList(folder, lock));
  if (list !== undefined) plugins.offerInstalled(new PluginList(folder), list);
  return plugins;
}

/** A Data Package may name a plugin's rule, which then does not show on the command line. */
export function mayCheckPackage(words: readonly string[]): boolean {
  return words.includes("check") && words.some((word) => /\.(?:json|ya?ml)$/i.test(word));
}

/** Whether any part of a command line is a key in the list, as the name of all that a plugin adds is. */
function sharesWord(list: string, args: readonly string[]): boolean {
  const keys = list.toLowerCase();
  // The rules of `check` may lie in a file.
  if (args.includes("check") && /"(functions|aggregates)":/.test(keys)) return true;
  if (mayCheckPackage(args) && /"rules":\s*\{\s*"/.test(keys)) return true;
  const called = args.flatMap((word) => word.toLowerCase().match(/\w+(?=\s*\()/g) ?? []);
  return [...called, ...args.flatMap((word) => word.toLowerCase().split(/[=.?#:;]/))].some((part) =>
    keys.includes(`"${part}":`)
  );
}
