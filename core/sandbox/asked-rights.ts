import type { OptionSpec } from "../api/parameters.ts";
import { flagName } from "../base/errors.ts";
import { type Rights, unite } from "./rights.ts";
import type { UserPlugin } from "./user-plugin.ts";

const LONGEST_MS = 10_000;
/** For a `needs` that cannot answer without a real call. */
const UNKNOWN = "<depends on the call>";

/**
 * What a plugin will ask for, as far as that can be told without a call. Its `needs` are tried on a call with only
 * defaults, and on one with every flag set and a placeholder such as `<--key>` for each other value.
 */
export async function askedRights(plugin: UserPlugin): Promise<Rights> {
  const { commands, transports } = plugin.manifest, asked: Rights[] = [];
  async function ask(table: "commands" | "transports", name: string, ...calls: unknown[][]): Promise<void> {
    const answers = await Promise.allSettled(calls.map((args) => plugin.needs(table, name, ...args)));
    const given = answers.flatMap((answer) => answer.status === "fulfilled" ? [answer.value] : []);
    const unknown = { read: [UNKNOWN], write: [UNKNOWN], net: [UNKNOWN], env: [UNKNOWN] };
    asked.push(...given, ...answers.at(-1)!.status === "rejected" ? [unite(unknown)] : []);
  }
  const timer = setTimeout(() => plugin.stop(), LONGEST_MS);
  for (const [name, { needs, options, operands }] of Object.entries(commands)) {
    const calls = [false, true].map((isFull) => [{
      options: valuesOf(options, isFull, (key) => `<--${flagName(key)}>`),
      operands: valuesOf(operands, isFull, (key) => `<${flagName(key).toUpperCase()}>`),
      files: isFull ? ["<FILE>"] : [],
    }]);
    if (needs) await ask("commands", name, ...calls);
  }
  for (const [name, { needs, open, create }] of Object.entries(transports)) {
    if (needs && open) await ask("transports", name, [`${name}:<ADDRESS>`, "read"]);
    if (needs && create) await ask("transports", name, [`${name}:<ADDRESS>`, "write"]);
  }
  clearTimeout(timer);
  return unite(...asked);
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
