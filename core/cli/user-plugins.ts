import type { Needs } from "../api/command.ts";
import type { Plugin } from "../api/plugin.ts";
import { UsageError } from "../base/errors.ts";
import { realPath } from "../io/paths.ts";
import { grantsOf } from "../sandbox/grants.ts";
import { checkedEntry, type Installed, parsePluginList } from "../sandbox/installed.ts";
import { clashOf, givingWay, type Manifest, namesOf } from "../sandbox/manifest.ts";
import { proxyPlugin } from "../sandbox/proxy.ts";
import { type Rights, unite } from "../sandbox/rights.ts";
import type { PluginHost, PluginSource, UserPlugin } from "../sandbox/user-plugin.ts";
import type { HostOptions } from "./host-options.ts";
import type { Lifetime } from "./lifetime.ts";
import { formatMessage } from "./messages.ts";
import { resolveAddresses } from "./needs.ts";
import { Registry } from "./registry.ts";
import type { StandardStreams } from "./run.ts";

/** The user's plugins in one run, beside the built-in ones. */
export class UserPlugins {
  readonly registry: Registry;
  /** What the command line grants. */
  readonly granted: Rights;
  /** Those that have a sandbox. */
  readonly loaded: UserPlugin[] = [];
  /** Why installed plugins were left out. */
  readonly problems: UsageError[] = [];
  /** What managing plugins takes: their list, and the grants, to pass on to examples. */
  managerNeeds: Needs = {};
  readonly #plugins: Plugin[];
  readonly #offered: { manifest: Manifest; load(): Promise<UserPlugin> }[] = [];
  readonly #host: PluginHost;

  constructor(
    readonly builtIn: readonly Plugin[],
    options: HostOptions,
    streams: StandardStreams,
    private readonly lifetime: Lifetime,
  ) {
    this.registry = new Registry(this.#plugins = [...builtIn]);
    this.granted = grantsOf(options);
    this.#host = {
      timeoutSeconds: options.pluginTimeout,
      warn: (message, at) => streams.error(formatMessage(message, at)),
      defer: (cleanUp) => lifetime.defer(cleanUp),
      resolve: (needs) => resolveAddresses(needs, this.registry),
    };
  }

  /** Starts a plugin's sandbox and reads its declaration. */
  async load(source: PluginSource): Promise<UserPlugin> {
    const plugin = new (await import("../sandbox/user-plugin.ts")).UserPlugin(source, this.#host);
    this.lifetime.own(() => plugin.stop());
    this.loaded.push(await plugin.load());
    return plugin;
  }

  async offerFiles(paths: readonly string[], granted: Rights = this.granted): Promise<void> {
    const distinct = new Map(paths.map((path) => [realPath(path), path]));
    for (const plugin of await Promise.all(Array.from(distinct.values(), (path) => this.load({ path, granted })))) {
      this.#offer(plugin.manifest, () => Promise.resolve(plugin));
    }
  }

  /** Loads none of them. One that is damaged, or whose names are taken, is left out. */
  offerInstalled(list: string, folder: string): void {
    const orNote = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        this.problems.push(error);
      }
    };
    orNote(() =>
      parsePluginList(list, folder).forEach((entry, name) =>
        orNote(() => this.#offerEntry(name, checkedEntry(name, entry)))
      )
    );
  }

  hasCommand(name: string): boolean {
    return this.#offered.some(({ manifest }) => namesOf(manifest).includes(`command ${name}`));
  }

  /** Readies, while the process still has the rights, every plugin that the run may call. */
  async empower(words: readonly string[]): Promise<void> {
    // A failure is met again if the plugin is in fact called.
    await Promise.allSettled(
      this.#offered.filter(({ manifest }) => isMentioned(manifest, words)).map(({ load }) => load()),
    );
    for (const plugin of this.loaded) await plugin.empower();
  }

  #offerEntry(name: string, { path, hash, granted, manifest }: Installed): void {
    // A file named on the command line stands in for the installed plugin of its name.
    if (this.#offered.some((offered) => offered.manifest.name === name)) return;
    let loading: Promise<UserPlugin> | undefined;
    this.#offer(manifest, () => loading ??= this.load({ path, name, hash, granted: unite(granted, this.granted) }));
  }

  #offer(manifest: Manifest, load: () => Promise<UserPlugin>): void {
    const clash = clashOf(manifest, this.#offered.map((offered) => offered.manifest));
    if (clash) throw new UsageError(clash);
    this.#offered.push({ manifest, load });
    this.builtIn.forEach((_, at) => this.#plugins[at] = givingWay(this.#plugins[at], manifest));
    this.#plugins.push(proxyPlugin(manifest, load));
  }
}

/** Commands and transports are loaded when asked for their needs. The rest show only as words of the command line. */
function isMentioned({ formats, extensions, rules, profiles }: Manifest, words: readonly string[]): boolean {
  const parts = new Set(words.flatMap((word) => word.toLowerCase().split(/[=.?#]/)));
  return Object.keys({ ...formats, ...extensions, ...rules, ...profiles }).some((name) =>
    parts.has(name.toLowerCase())
  );
}
