import { encodeText } from "../base/cells.ts";
import { UsageError } from "../base/errors.ts";
import { systemError } from "../io/files.ts";
import { createFile } from "../io/output-file.ts";
import type { Unchecked } from "./channel.ts";
import { pluginListPath } from "./config-folder.ts";
import { checkedManifest, type Manifest } from "./manifest.ts";
import { KINDS, type Rights } from "./rights.ts";

const LIST_VERSION = 1;

/** A plugin as `tk plugin add` recorded it. The manifest spares help and other commands from loading it. */
export interface Installed {
  readonly path: string;
  /** By their paths from its folder, the entry first. */
  readonly files: readonly string[];
  readonly hash: string;
  readonly granted: Rights;
  readonly manifest: Manifest;
}

/** The entries of `plugins.json` by name, each still to be checked, so that a damaged one spoils no other. */
export function parsePluginList(text: string | undefined, folder: string): Map<string, Unchecked> {
  const at = { source: pluginListPath(folder) };
  let list;
  try {
    list = text === undefined ? { version: LIST_VERSION, plugins: {} } : JSON.parse(text);
  } catch {
    // Refused below, as one without a version.
  }
  if (list?.version > LIST_VERSION) {
    throw new UsageError(`This list of plugins is of version ${list.version}, and tk reads version ${LIST_VERSION}`, {
      at,
      hint: "Upgrade tk",
    });
  }
  if (list?.version === LIST_VERSION && list.plugins instanceof Object) return new Map(Object.entries(list.plugins));
  throw new UsageError("This list of plugins is damaged", { at, hint: "Remove it, and add the plugins again" });
}

export function checkedEntry(name: string, entry: Unchecked): Installed {
  const isText = (value: unknown): boolean => typeof value === "string";
  const lists = [entry?.files, ...KINDS.map((kind) => entry?.granted?.[kind]), [entry?.path, entry?.hash]];
  const isWhole = lists.every((list) => Array.isArray(list) && list.every(isText));
  if (!isWhole) throw new UsageError(`The record of plugin ${name} is damaged`, { hint: "Add the plugin again" });
  return { ...entry, manifest: checkedManifest(entry.manifest, name) };
}

/** Applies `change` to the list, which is replaced whole or not at all. Other runs of tk wait their turn. */
export async function changePluginList(
  folder: string,
  change: (plugins: Map<string, Unchecked>) => void,
): Promise<void> {
  const path = pluginListPath(folder);
  try {
    Deno.mkdirSync(folder, { recursive: true });
    using lock = Deno.openSync(`${folder}/plugins.lock`, { write: true, create: true });
    await lock.lock(true);
    const plugins = parsePluginList(readIfThere(path), folder);
    change(plugins);
    const sink = await createFile(path, { mustSync: () => true });
    try {
      const list = { version: LIST_VERSION, plugins: Object.fromEntries(plugins) };
      await sink.write(encodeText(`${JSON.stringify(list, undefined, 2)}\n`));
      await sink.close();
    } finally {
      await sink.abort();
    }
  } catch (error) {
    throw systemError(`write ${path}`, error);
  }
}

function readIfThere(path: string): string | undefined {
  try {
    return Deno.readTextFileSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}
