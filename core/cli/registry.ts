import type { FileRule, Profile, Rule } from "../api/checks.ts";
import type { Command } from "../api/command.ts";
import type { PluginManager } from "../api/manager.ts";
import type { Format, Lazy, Plugin, Transport } from "../api/plugin.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { nearestName, suggest } from "../base/suggest.ts";
import type { ExternalFunction, ExternalFunctions } from "../io/external-functions.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { startingWith } from "../io/peek.ts";

type Table = "commands" | "aliases" | "formats" | "extensions" | "signatures" | "transports" | "rules" | "profiles";

/** What xan, Miller, csvkit and the shell call each command. */
const NAMES_ELSEWHERE: Record<string, string[]> = {
  cat: ["look", "table", "fmt", "stack", "to", "from"],
  select: ["cut", "drop", "reorder"],
  filter: ["where"],
  search: ["grep"],
  window: ["step", "fill-down", "enum"],
  explode: ["nest"],
  map: ["put", "transform", "mutate"],
  dedup: ["uniq", "unique", "distinct"],
  group: ["groupby", "agg", "stats1"],
  stats: ["summary", "describe"],
  frequency: ["freq", "count-distinct"],
  unpivot: ["melt"],
  split: ["partition"],
  check: ["validate"],
};

async function load<Thing extends object>(thing: Lazy<Thing>): Promise<Thing> {
  return typeof thing === "function" ? (await thing()).default : thing;
}

/** Finds what the plugins offer, and loads it when it is needed. An earlier plugin wins. */
export class Registry {
  /** Set for the command that manages plugins. */
  manager?: PluginManager;

  constructor(readonly plugins: readonly Plugin[]) {}

  names(table: Table): string[] {
    return this.plugins.flatMap((plugin) => Object.keys(plugin[table] ?? {}));
  }

  hasCommand(name: string): boolean {
    return this.#find("commands", this.#find("aliases", name) ?? name) !== undefined;
  }

  command(name: string): Promise<Command> {
    const command = this.#find("commands", this.#find("aliases", name) ?? name);
    if (command) return load(command);
    const known = Object.keys(NAMES_ELSEWHERE).find((own) =>
      NAMES_ELSEWHERE[own].includes(name) && this.hasCommand(own)
    );
    const nearest = known ?? nearestName(name, [...this.names("commands"), "completions", "help"]);
    const hint = nearest ? `Did you mean ${quoted(nearest)}?` : "`tk help` lists the commands";
    throw new UsageError(`Unknown command ${quoted(name)}`, { hint });
  }

  /** A format, which must be able to do what `use` names. */
  async format<Use extends "read" | "write" = never>(
    name: string,
    use?: Use,
  ): Promise<Format & Required<Pick<Format, Use>>> {
    const found = this.#find("formats", this.#formatName(name.toLowerCase()) ?? name);
    if (!found) throw new UsageError(`Unknown format ${quoted(name)}`, { hint: suggest(name, this.names("formats")) });
    const format = await load(found);
    if (use && !format[use]) throw new UsageError(`tk cannot ${use} the ${name} format`);
    return format as Format & Required<Pick<Format, Use>>;
  }

  /** The name of the format that an address's extension picks, looking past that of any compression. */
  formatOf(address: string): string | undefined {
    const path = /^https?:/.test(address) ? address.replace(/[?#].*/s, "") : address;
    const extension = /\.([^./\\]+)$/.exec(path.toLowerCase().replace(/\.(gz|zst)$/, ""))?.[1];
    return extension === undefined ? undefined : this.#formatName(extension);
  }

  /** The `update` of the output's format, if it has one and the output is a plain file. */
  async updaterOf({ output = "-", to }: { output?: string; to?: string }): Promise<Format["update"]> {
    const name = to ?? this.formatOf(output);
    if (output === "-" || name === undefined || /\.(gz|zst)$/i.test(output) || this.transport(output)) return undefined;
    return (await this.format(name)).update;
  }

  /** The name of the format that the options, the address or else the first bytes pick, and the source from its start. */
  async formatToRead(
    unread: ByteSource,
    address: string,
    reading: ReadOptions,
  ): Promise<{ name: string; source: ByteSource }> {
    const name = reading.from ?? (reading.binary === undefined ? this.formatOf(address) : "binary");
    if (name !== undefined || reading.delimiter !== undefined) return { name: name ?? "csv", source: unread };
    const { signature, source } = await startingWith(unread, this.names("signatures"));
    return { name: signature === undefined ? "csv" : this.#find("signatures", signature)!, source };
  }

  /** The transport for an address, or undefined for a path. */
  transport(address: string): Promise<Transport> | undefined {
    const transport = this.#find("transports", /^([a-z][a-z0-9-]+):/.exec(address)?.[1] ?? "");
    return transport && load(transport);
  }

  /** The functions and aggregates of users' plugins. */
  externals(): [string, NonNullable<Plugin["externals"]>[string]][] {
    return this.plugins.flatMap(({ externals = {} }) => Object.entries(externals));
  }

  /** Undefined if none `isWanted`. One whose plugin cannot be loaded fails only if it is called. */
  async functions(isWanted: (name: string) => boolean): Promise<ExternalFunctions | undefined> {
    const functions = new Map<string, ExternalFunction>();
    for (const [name, { load, ...signature }] of this.externals().filter(([name]) => isWanted(name))) {
      const call = await load().catch((error) => (): never => {
        throw error;
      });
      functions.set(name, { ...signature, call });
    }
    return functions.size > 0 ? functions : undefined;
  }

  findRule(name: string): Promise<Rule | FileRule> | undefined {
    const rule = this.#find("rules", name);
    return rule && load(rule);
  }

  profile(name: string): Promise<Profile> {
    const profile = this.#find("profiles", name);
    if (profile) return load(profile);
    throw new UsageError(`Unknown profile ${quoted(name)}`, { hint: suggest(name, this.names("profiles")) });
  }

  #formatName(extension: string): string | undefined {
    return this.#find("formats", extension) ? extension : this.#find("extensions", extension);
  }

  #find<Name extends Table>(table: Name, key: string): NonNullable<Plugin[Name]>[string] | undefined {
    const entries = this.plugins.map((plugin) => plugin[table]).find((entries) =>
      entries && Object.hasOwn(entries, key)
    );
    return entries?.[key] as NonNullable<Plugin[Name]>[string] | undefined;
  }
}
