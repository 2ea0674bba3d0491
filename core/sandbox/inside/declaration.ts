import { API_VERSION } from "../../api/plugin.ts";
import { UsageError } from "../../base/errors.ts";
import type { Unchecked } from "../channel.ts";

const LAZY_TABLES = ["commands", "formats", "transports", "rules", "profiles"];

/** The plugin, with all that it would load lazily in place. */
export async function loadAll(plugin: Unchecked): Promise<Unchecked> {
  if (typeof plugin !== "object" || plugin === null) {
    throw new UsageError("It exports no plugin", { hint: "End the file with `export default definePlugin({ ... })`" });
  }
  // Of another version nothing else can be assumed. The host refuses it.
  if (plugin.api !== API_VERSION) return { api: plugin.api };
  const loaded = { ...plugin };
  for (const table of LAZY_TABLES) {
    loaded[table] = {};
    for (const [name, thing] of Object.entries<Unchecked>(plugin[table] ?? {})) {
      loaded[table][name] = typeof thing === "function" ? (await thing()).default : thing;
    }
  }
  return loaded;
}

/** The plugin as JSON, with `true` for each function. */
export function declarationOf(plugin: unknown): string {
  return JSON.stringify(plugin, (_, value) => typeof value === "function" ? true : value);
}
