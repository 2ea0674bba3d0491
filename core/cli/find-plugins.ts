import type { Plugin } from "../api/plugin.ts";
import { configFolder, readPluginList } from "../sandbox/config-folder.ts";
import { unite } from "../sandbox/rights.ts";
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
 * The plugins that `--plugin` names and, for a run that `ownsProcess`, those of TK_PLUGINS and the installed ones.
 * Where the run can use none, no more code is loaded.
 */
export async function findUserPlugins(
  args: readonly string[],
  options: HostOptions,
  run: { builtIn: readonly Plugin[]; streams: StandardStreams; lifetime: Lifetime; ownsProcess: boolean },
): Promise<UserPlugins | undefined> {
  const folder = run.ownsProcess ? configFolder() : undefined, list = readPluginList(folder);
  const listed = (run.ownsProcess && Deno.env.get("TK_PLUGINS")) || "";
  const paths = [...options.plugin ?? [], ...listed.split(Deno.build.os === "windows" ? ";" : ":").filter(Boolean)];
  const isManaging = args[0] === MANAGING_COMMAND;
  const mayUseList = list !== undefined &&
    (!new Registry(run.builtIn).hasCommand(args[0]) || args.includes(JOB_COMMAND) || sharesWord(list, args));
  if (paths.length === 0 && !mayUseList && !isManaging) return undefined;

  const plugins = new (await import("./user-plugins.ts")).UserPlugins(run.builtIn, options, run.streams, run.lifetime);
  if (isManaging) {
    plugins.registry.manager = (await import("./plugin-manager.ts")).pluginManager(plugins, options, folder);
    plugins.managerNeeds = unite(plugins.granted, { write: folder ? [folder] : [] });
    return plugins;
  }
  await plugins.offerFiles(paths);
  if (list !== undefined) plugins.offerInstalled(list, folder!);
  return plugins;
}

/** Whether any part of a command line is a key in the list, as the name of all that a plugin adds is. */
function sharesWord(list: string, args: readonly string[]): boolean {
  const keys = list.toLowerCase();
  return args.flatMap((word) => word.toLowerCase().split(/[=.?#:;]/)).some((part) => keys.includes(`"${part}":`));
}
