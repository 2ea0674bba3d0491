import type { FileRule, Rule } from "../api/checks.ts";
import type { Command } from "../api/command.ts";
import type { Format, Plugin, Transport } from "../api/plugin.ts";
import type { Manifest } from "./manifest.ts";
import type { UserPlugin } from "./user-plugin.ts";

function mapTable<From, To>(
  table: Readonly<Record<string, From>>,
  make: (from: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([name, from]) => [name, make(from, name)]));
}

/** A user's plugin in the shape of a built-in one. Its sandbox is asked for only when one of its functions is called. */
export function proxyPlugin(manifest: Manifest, loaded: () => Promise<UserPlugin>): Plugin {
  const { functions = {}, aggregates = {}, ...declared } = manifest;
  return {
    ...declared,
    externals: mapTable({ ...functions, ...aggregates }, ({ summary, takes, returns }, name) => ({
      summary,
      takes,
      returns,
      isAggregate: Object.hasOwn(aggregates, name),
      load: async () => (await loaded()).function(name, returns),
    })),
    summary: `Plugin ${manifest.name}${manifest.summary ? ` (${manifest.summary})` : ""}`,
    commands: mapTable(manifest.commands, (command, name): Command => ({
      ...command,
      needs: async (call) => (await loaded()).needs("commands", name, call),
      run: async (context) => (await loaded()).run(name, context),
    })),
    formats: mapTable(manifest.formats, ({ summary, read, write }, name): Format => ({
      summary,
      read: read && (async (source, options) => (await loaded()).read(name, source, options)),
      write: write && (async (records, options) => (await loaded()).write(name, records, options)),
    })),
    transports: mapTable(manifest.transports, ({ summary, open, create }, name): Transport => ({
      summary,
      needs: async (address, use) => (await loaded()).needs("transports", name, address, use),
      open: open && (async (address, { reading }) => (await loaded()).open(name, address, reading)),
      create: create && (async (address, { reading }) => (await loaded()).create(name, address, reading)),
    })),
    rules: mapTable(
      manifest.rules,
      ({ summary, check }, name): Rule | FileRule =>
        check
          ? { summary, check: async (batch) => (await loaded()).check(name, batch) }
          : { summary, start: async (file) => (await loaded()).startRule(name, file) },
    ),
  };
}
