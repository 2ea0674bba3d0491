import type { Plugin } from "../api/plugin.ts";
import { shellWord, UsageError } from "../base/errors.ts";
import { mayCall } from "../io/external-functions.ts";
import { realPath } from "../io/paths.ts";
import { grantsOf } from "../sandbox/grants.ts";
import type { Installed, PluginList } from "../sandbox/installed.ts";
import { clashOf, givingWay, type Manifest, namesOf } from "../sandbox/manifest.ts";
import { proxyPlugin } from "../sandbox/proxy.ts";
import { type Rights, unite } from "../sandbox/rights.ts";
import { statusOf } from "../sandbox/store.ts";
import type { PluginHost, PluginSource, UserPlugin } from "../sandbox/user-plugin.ts";
import type { Given } from "./arguments.ts";
import { mayCheckPackage } from "./find-plugins.ts";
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
  /** Set for the command that manages plugins: what it takes, given its operands. */
  managerNeeds?: (operands: Given) => Rights;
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
  offerInstalled(list: PluginList, text: string): void {
    const orNote = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        this.problems.push(error);
      }
    };
    orNote(() => list.parse(text).forEach((entry, name) => orNote(() => this.#offerEntry(list, name, entry))));
  }

  /** Loads none of them. The user asked for these, so any fault is an error. */
  offerLocked(list: PluginList): void {
    list.read().forEach((entry, name) => this.#offerEntry(list, name, entry));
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

  #offerEntry(list: PluginList, name: string, record: unknown): void {
    const entry = list.checked(name, record), { path, hash, granted, manifest } = entry;
    // A file on the command line stands in for the locked plugin of its name, and that for the installed one.
    if (this.#offered.some((offered) => offered.manifest.name === name)) return;
    const load = (): Promise<UserPlugin> =>
      this.load({ path, name, hash, granted: unite(granted, this.granted) }).catch(async (error) => {
        throw await staleError(list, entry) ?? error;
      });
    let loading: Promise<UserPlugin> | undefined;
    this.#offer(manifest, () => loading ??= load());
  }

  #offer(manifest: Manifest, load: () => Promise<UserPlugin>): void {
    const clash = clashOf(manifest, this.#offered.map((offered) => offered.manifest));
    if (clash) throw new UsageError(clash);
    this.#offered.push({ manifest, load });
    this.builtIn.forEach((_, at) => this.#plugins[at] = givingWay(this.#plugins[at], manifest));
    this.#plugins.push(proxyPlugin(manifest, load));
  }
}

/** Says how to mend a copy, or a lock file's plugin, that is not as it was recorded. */
async function staleError(list: PluginList, entry: Installed): Promise<UsageError | undefined> {
  const { source, path, files, hash, manifest: { name } } = entry;
  const status = source ?? list.lockFile ? await statusOf(path, files, hash) : "ok";
  if (status === "ok") return undefined;
  const lock = list.lockFile ? ` --lock ${shellWord(list.lockFile)}` : "";
  const problem = status === "changed" ? "has changed since it was added" : source ? "is not fetched" : "is missing";
  return new UsageError(`Plugin ${name} ${problem}`, {
    hint: source
      ? `\`tk plugin sync${lock}\` fetches the code that has the recorded hash`
      : `If you trust it as it is, run \`tk plugin add ${shellWord(path)}${lock}\` again, with its --allow- options`,
  });
}

/** Commands and transports are loaded when asked for their needs. The rest show only as words of the command line. */
function isMentioned(manifest: Manifest, words: readonly string[]): boolean {
  const { formats, extensions, rules, profiles, functions, aggregates } = manifest, text = words.join(" ");
  // The rules of `check` may lie in a file.
  const isCalled = (name: string): boolean => words.includes("check") || mayCall(text, name);
  if (Object.keys({ ...functions, ...aggregates }).some(isCalled)) return true;
  if (Object.keys(rules).length > 0 && mayCheckPackage(words)) return true;
  const parts = new Set(words.flatMap((word) => word.toLowerCase().split(/[=.?#]/)));
  return Object.keys({ ...formats, ...extensions, ...rules, ...profiles }).some((name) =>
    parts.has(name.toLowerCase())
  );
}
