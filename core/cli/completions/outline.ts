import type { OptionSpec } from "../../api/parameters.ts";
import { flagName, printable } from "../../base/errors.ts";
import { acceptedOptions } from "../arguments.ts";
import { topicNames } from "../help.ts";
import { HOST_OPTIONS } from "../host-options.ts";
import type { Registry } from "../registry.ts";

export interface Flag {
  /** With their dashes. */
  readonly formats: readonly string[];
  readonly help: string;
  readonly takesValue: boolean;
  readonly choices: readonly string[];
}

/** All that a shell completes. Every word in it is safe unquoted; only `summary` and `help` are free text. */
export interface Outline {
  /** `operands` are the words that may come first after the command. */
  readonly commands: readonly { name: string; summary: string; operands: readonly string[] }[];
  /** Flags with the commands that take them, so that a shared one is written once. */
  readonly groups: readonly { commands: readonly string[]; flags: readonly Flag[] }[];
}

/** Shells expand the words that they complete, and a plugin chooses its own. */
function isSafe(word: string): boolean {
  return /^[\w.,+/-]+$/.test(word);
}

export async function outlineOf(registry: Registry, shells: readonly string[]): Promise<Outline> {
  const formats = await Promise.all(
    registry.names("formats").map(async (name) => ({ name, format: await registry.format(name) })),
  );
  const able = (use: "read" | "write"): string[] => formats.filter(({ format }) => format[use]).map(({ name }) => name);
  const formatChoices = new Map([["from", able("read")], ["to", able("write")]]);
  const names = [...new Set([...registry.names("commands"), ...registry.names("aliases")])].filter(isSafe);
  const topics = [...new Set([...names, ...topicNames(registry).filter(isSafe)])];
  const commands = [
    { name: "help", summary: "Explain a command, a function or a topic", operands: topics },
    { name: "completions", summary: "Print the completions for a shell", operands: shells },
  ];
  const takers = new Map<string, string[]>();
  for (const name of names) {
    const command = await registry.command(name), [first] = Object.values(command.operands ?? {});
    commands.push({ name, summary: printable(command.summary), operands: first?.choices?.filter(isSafe) ?? [] });
    const flags = [
      ...acceptedOptions(command).map(({ key, spec, longs, short, isShared }) =>
        flagOf(spec, longs, short, isShared ? formatChoices.get(key) : undefined)
      ),
      ...Object.entries(HOST_OPTIONS).map(([key, spec]) => flagOf(spec, [flagName(key)])),
    ];
    for (const flag of flags.filter(({ formats }) => formats.length > 0)) {
      const key = JSON.stringify(flag);
      takers.set(key, [...takers.get(key) ?? [], name]);
    }
  }
  const groups = [...Map.groupBy(takers, ([, names]) => names.join()).values()]
    .map((entries) => ({ commands: entries[0][1], flags: entries.map(([key]): Flag => JSON.parse(key)) }));
  return { commands, groups };
}

function flagOf(spec: OptionSpec, longs: readonly string[], short?: string, choices = spec.choices ?? []): Flag {
  return {
    formats: [...longs.map((long) => `--${long}`), ...short ? [`-${short}`] : []].filter(isSafe),
    help: printable(spec.help),
    takesValue: spec.type !== "flag",
    choices: choices.filter(isSafe),
  };
}
