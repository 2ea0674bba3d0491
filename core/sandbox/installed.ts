import { encodeText } from "../base/cells.ts";
import { UsageError } from "../base/errors.ts";
import { systemError } from "../io/files.ts";
import { createFile } from "../io/output-file.ts";
import { absolutePath, isAbsolute, realPath, relativePath } from "../io/paths.ts";
import type { Unchecked } from "./channel.ts";
import { pluginListPath } from "./config-folder.ts";
import { isRemote } from "./fetch/source.ts";
import { checkedManifest, type Manifest } from "./manifest.ts";
import { isWithin, KINDS, type Rights, rightsFrom } from "./rights.ts";
import { copyPath } from "./store.ts";

const LIST_VERSION = 1;

/** A plugin as `tk plugin add` recorded it. The manifest spares help and other commands from loading it. */
export interface Installed {
  /** Where it was copied from, unless it is a single file that stays where it is. */
  readonly source?: string;
  /** The file, or the copy. */
  readonly path: string;
  readonly hash: string;
  readonly granted: Rights;
  /** The first release did not record it. */
  readonly asks?: Rights;
  /** By their paths from its folder, in the order that they are hashed. */
  readonly files: readonly string[];
  readonly manifest: Manifest;
}

/** The user's own `plugins.json`, or a lock file. They differ only in that a lock file's paths start at its folder. */
export class PluginList {
  readonly path: string;

  constructor(private readonly configFolder: string | undefined, readonly lockFile?: string) {
    this.path = lockFile ?? pluginListPath(configFolder ?? "");
  }

  /** Where copies are kept. */
  get home(): string {
    if (this.configFolder) return this.configFolder;
    throw new UsageError("Cannot tell where to keep plugins", { hint: "Set TK_HOME to a folder" });
  }

  /** The entries by name, each still to be checked, so that a damaged one spoils no other. */
  read(mayBeNew: boolean = this.lockFile === undefined): Map<string, Unchecked> {
    try {
      return this.lockFile ?? this.configFolder ? this.parse(Deno.readTextFileSync(this.path)) : new Map();
    } catch (error) {
      if (mayBeNew && error instanceof Deno.errors.NotFound) return new Map();
      throw systemError(`read ${this.path}`, error);
    }
  }

  parse(text: string): Map<string, Unchecked> {
    const at = { source: this.path }, what = this.lockFile ? "lock file" : "list of plugins";
    let list;
    try {
      list = JSON.parse(text);
    } catch {
      // Refused below, as one without a version.
    }
    if (list?.version > LIST_VERSION) {
      throw new UsageError(`This ${what} is of version ${list.version}, and tk reads version ${LIST_VERSION}`, {
        at,
        hint: "Upgrade tk",
      });
    }
    if (list?.version === LIST_VERSION && list.plugins instanceof Object) return new Map(Object.entries(list.plugins));
    throw new UsageError(`This ${what} is damaged`, { at, hint: "Remove it, and add the plugins again" });
  }

  checked(name: string, entry: Unchecked): Installed {
    const { source, path, hash, granted, asks = granted, files } = entry ?? {};
    const lists = [files, [source ?? path], ...KINDS.flatMap((kind) => [granted?.[kind], asks?.[kind]])];
    const isWhole = lists.every((list) => Array.isArray(list) && list.every((item) => typeof item === "string"));
    if (!isWhole || typeof hash !== "string" || !/^[0-9a-f]{64}$/.test(hash)) {
      throw new UsageError(`The record of plugin ${name} is damaged`, { hint: "Add the plugin again" });
    }
    const whole = (path: string): string => isAbsolute(path) ? path : absolutePath(`${this.#folder}/${path}`);
    return {
      ...entry,
      source: typeof source !== "string" ? undefined : isRemote(source) ? source : whole(source),
      path: typeof source === "string" ? copyPath(this.home, hash) : whole(path),
      granted: withPaths(granted, whole),
      manifest: checkedManifest(entry.manifest, name),
    };
  }

  /** An entry as it is written. A lock file has no absolute path inside its folder, nor for a source that `isNearby`. */
  record({ source, path, hash, granted, asks, files, manifest }: Installed, isNearby: boolean): Unchecked {
    const portable = (path: string, always = false): string =>
      this.lockFile && (always || isWithin(path, this.#folder)) ? dottedPath(this.#folder, path) : path;
    const origin = source === undefined
      ? { path: portable(path, isNearby) }
      : { source: isRemote(source) ? source : portable(source, isNearby) };
    return { ...origin, hash, granted: withPaths(granted, (path) => portable(path)), asks, files, manifest };
  }

  /** Applies `change` to the list, which is replaced whole or not at all. Other runs of tk wait their turn. */
  async change(change: (plugins: Map<string, Unchecked>) => void | Promise<void>): Promise<void> {
    try {
      Deno.mkdirSync(this.home, { recursive: true });
      using lock = Deno.openSync(`${this.home}/plugins.lock`, { write: true, create: true });
      await lock.lock(true);
      const plugins = this.read(true);
      await change(plugins);
      const sink = await createFile(this.path, { mustSync: () => true });
      try {
        const list = { version: LIST_VERSION, plugins: Object.fromEntries(plugins) };
        await sink.write(encodeText(`${JSON.stringify(list, undefined, 2)}\n`));
        await sink.close();
      } finally {
        await sink.abort();
      }
    } catch (error) {
      throw systemError(`write ${this.path}`, error);
    }
  }

  get #folder(): string {
    return absolutePath(`${realPath(this.path)}/..`);
  }
}

function withPaths(rights: Rights, change: (path: string) => string): Rights {
  return rightsFrom((kind) =>
    rights[kind].map((item) => (kind === "read" || kind === "write") && item !== "*" ? change(item) : item)
  );
}

/** Starts with a dot, so that it is not taken for a remote source. */
function dottedPath(folder: string, path: string): string {
  const way = relativePath(folder, path);
  return isAbsolute(way) || /^\.\.(?:\/|$)/.test(way) ? way : way === "" ? "." : `./${way}`;
}
