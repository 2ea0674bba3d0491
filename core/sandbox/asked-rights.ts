import type { Needs } from "../api/command.ts";
import type { OptionSpec } from "../api/parameters.ts";
import { flagName } from "../base/errors.ts";
import { type Rights, rightsFrom, unite } from "./rights.ts";
import type { UserPlugin } from "./user-plugin.ts";

const LONGEST_MS = 10_000;
/** For a `needs` that cannot answer without a real call. */
const UNKNOWN = rightsFrom((kind) => kind === "run" ? [] : ["<unknown>"]);

/**
 * What a plugin will ask for, as far as that can be told without a call. Its `needs` are tried on a call with only
 * defaults, and on one with every flag set and a placeholder such as `<--key>` for each other value.
 */
export async function askedRights(plugin: UserPlugin): Promise<Rights> {
  const { commands, transports } = plugin.manifest, asked: Needs[] = [];
  const ask = (...call: Parameters<UserPlugin["needs"]>): Promise<Rights | undefined> =>
    plugin.needs(...call).catch(() => undefined);
  const timer = setTimeout(() => plugin.stop(), LONGEST_MS);
  for (const [name, { needs, options, operands }] of Object.entries(commands)) {
    if (!needs) continue;
    const askWith = (
      isFull: boolean,
      spell = (placeholder: string): string => placeholder,
    ): Promise<Rights | undefined> =>
      ask("commands", name, {
        options: valuesOf(options, isFull, (key) => spell(`<--${flagName(key)}>`)),
        operands: valuesOf(operands, isFull, (key) => spell(`<${flagName(key).toUpperCase()}>`)),
        files: isFull ? ["<FILE>"] : [],
      });
    asked.push(
      await askWith(false) ?? {},
      await askWith(true) ?? await asUrls((spell) => askWith(true, spell)) ?? UNKNOWN,
    );
  }
  for (const [name, { needs, open, create }] of Object.entries(transports)) {
    if (needs && open) asked.push(await ask("transports", name, `${name}:<ADDRESS>`, "read") ?? UNKNOWN);
    if (needs && create) asked.push(await ask("transports", name, `${name}:<ADDRESS>`, "write") ?? UNKNOWN);
  }
  clearTimeout(timer);
  return unite(...asked);
}

/** For a `needs` that takes the host from a URL, which a placeholder is not. */
async function asUrls(
  ask: (spell: (placeholder: string) => string) => Promise<Rights | undefined>,
): Promise<Rights | undefined> {
  const placeholders: string[] = [];
  const rights = await ask((placeholder) => `https://value${placeholders.push(placeholder) - 1}.invalid`);
  const restored = (item: string): string =>
    item.replace(/(?:https:\/\/)?value(\d+)\.invalid(?::443)?/g, (_, index) => placeholders[index]);
  return rights && rightsFrom((kind) => rights[kind].map(restored));
}

function valuesOf(
  specs: Readonly<Record<string, OptionSpec>> = {},
  isFull: boolean,
  placeholder: (key: string) => string,
): object {
  return Object.fromEntries(
    Object.entries(specs).map(([key, spec]) => {
      if (spec.type === "flag") return [key, isFull];
      if (spec.many) return [key, isFull ? [placeholder(key)] : []];
      return [key, spec.default ?? (isFull || spec.required ? placeholder(key) : undefined)];
    }),
  );
}
