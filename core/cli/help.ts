import type { Command, Example } from "../api/command.ts";
import type { OptionSpec, OptionSpecs } from "../api/parameters.ts";
import { LIMIT_OPTIONS, READING_OPTIONS, WRITING_OPTIONS } from "../api/shared-options.ts";
import { flagName, shellWord } from "../base/errors.ts";
import { acceptedOptions, operandName } from "./arguments.ts";
import { HOST_OPTIONS } from "./host-options.ts";
import { standaloneNames } from "./program-name.ts";
import type { Registry } from "./registry.ts";

const WIDTH = 100;
const WIDEST_TERM = 30;
const PLACEHOLDERS = { string: "TEXT", integer: "N", number: "X", size: "SIZE", flag: "" };

const COMPLETIONS = "Print the script with which a shell completes tk's commands and options";
const COMPLETIONS_USAGE = `Usage: tk completions bash|zsh|fish

  source <(tk completions bash)    in ~/.bashrc
  source <(tk completions zsh)     in ~/.zshrc, after compinit
  tk completions fish | source     in ~/.config/fish/config.fish
`;

export type Entry = [term: string, meaning: string];

export const SHARED_SECTIONS: [string, OptionSpecs][] = [
  ["Reading", READING_OPTIONS],
  ["Writing", WRITING_OPTIONS],
  ["Limits", LIMIT_OPTIONS],
  ["Plugins and permissions", HOST_OPTIONS],
];

/** `tk help`, `tk help tools`, `tk help options`, `tk help formats` or `tk help COMMAND`. */
export async function helpOn(topic: string | undefined, registry: Registry): Promise<string> {
  if (topic === undefined) return await overview(registry);
  if (topic === "tools") return (await listings(registry, true)).join("\n");
  if (topic === "completions") return `${COMPLETIONS}\n\n${COMPLETIONS_USAGE}`;
  if (topic === "options") {
    return SHARED_SECTIONS.map(([title, specs]) => section(title, optionEntries(specs))).join("\n");
  }
  if (topic === "formats") {
    return section("Formats, for --from, --to and file extensions", await formatEntries(registry));
  }
  return commandHelp(topic, await registry.command(topic));
}

async function overview(registry: Registry): Promise<string> {
  const tools = standaloneNames(registry.plugins);
  return [
    "Usage: tk COMMAND [options] [operands] [FILE...] [then COMMAND ...]\n",
    ...await listings(registry, false),
    section("About tk", [["help", "Explain a command, or list the options or formats"], ["completions", COMPLETIONS]]),
    ...tools.length > 0 ? [`The tools of comma and snark (\`tk help tools\`):\n  ${wrap(tools.join(" "), 2)}\n`] : [],
    "More: `tk COMMAND --help`, `tk help options`, `tk help formats`\n",
  ].join("\n");
}

/** A section for each plugin that has commands, of those that stand alone or of the others. */
async function listings(registry: Registry, standalone: boolean): Promise<string[]> {
  const entryOf = async (name: string): Promise<Entry> => [name, (await registry.command(name)).summary];
  const plugins = registry.plugins.filter((plugin) => (plugin.standalone ?? false) === standalone);
  const sections = plugins.map(async ({ name, summary, commands = {} }) =>
    section(summary ?? name, await Promise.all(Object.keys(commands).map(entryOf)))
  );
  return (await Promise.all(sections)).filter(Boolean);
}

export function formatEntries(registry: Registry): Promise<Entry[]> {
  return Promise.all(
    registry.names("formats").map(async (name): Promise<Entry> => {
      const { summary, read, write } = await registry.format(name);
      return [name, `${summary}${read && write ? "" : read ? " (input only)" : " (output only)"}`];
    }),
  );
}

function commandHelp(name: string, command: Command): string {
  const takesShared = acceptedOptions(command).some(({ key, isShared }) =>
    isShared && (key === "from" || key === "to")
  );
  return [
    `${command.summary}\n\nUsage: ${usageLine(name, command)}\n`,
    command.description && `${command.description.split("\n").map((line) => wrap(line, 0)).join("\n")}\n`,
    section("Operands", operandEntries(command)),
    section("Input fields", Object.entries(command.fields ?? {})),
    section("Options", optionEntries(command.options ?? {})),
    takesShared && "`tk help options` lists the options for reading and writing.\n",
    ...command.examples.map((example) => `${example.task}:\n${transcript(name, example).replace(/^(?=.)/gm, "  ")}`),
  ].filter(Boolean).join("\n");
}

export function usageLine(name: string, { options = {}, operands = {}, input }: Command): string {
  const required = Object.entries(options).filter(([, spec]) => spec.required)
    .map(([key, spec]) => `--${flagName(key)} ${placeholderOf(spec)}`);
  const words = Object.entries(operands).map(([key, spec]) => {
    const word = operandName(key, spec) + (spec.many ? "..." : "");
    return spec.optional || spec.default !== undefined ? `[${word}]` : word;
  });
  return ["tk", name, "[options]", ...required, ...words, ...input === "none" ? [] : ["[FILE...]"]].join(" ");
}

export function operandEntries({ operands = {} }: Command): Entry[] {
  return Object.entries(operands).map(([key, spec]) => [operandName(key, spec), meaningOf(spec)]);
}

export function optionEntries(specs: OptionSpecs): Entry[] {
  return Object.entries(specs).map(([key, spec]) => {
    const longs = [flagName(key), ...spec.aliases ?? []].map((long) => `--${long}`);
    return [
      `${[...spec.short ? [`-${spec.short}`] : [], ...longs].join(", ")} ${placeholderOf(spec)}`.trim(),
      meaningOf(spec),
    ];
  });
}

function placeholderOf(spec: OptionSpec): string {
  return spec.placeholder ?? spec.choices?.join("|") ?? PLACEHOLDERS[spec.type];
}

function meaningOf(spec: OptionSpec): string {
  return spec.default === undefined ? spec.help : `${spec.help} (default ${spec.default})`;
}

/** An example as it would look in a shell. */
export function transcript(name: string, { args, stdin, files = {}, stdout = "" }: Example): string {
  const printf = (text: string): string =>
    `printf ${text.startsWith("-") ? "-- " : ""}${
      shellWord(text.replaceAll("%", "%%").replace(/[\\\p{Cc}]/gu, printfEscape))
    }`;
  const setUp = Object.entries(files).map(([file, text]) => `$ ${printf(text)} > ${shellWord(file)}\n`).join("");
  const call = ["tk", name, ...args].map(shellWord).join(" ");
  const shown = stdout.replace(/[^\P{Cc}\n\t]/gu, printfEscape);
  return `${setUp}$ ${stdin === undefined ? "" : `${printf(stdin)} | `}${call}\n${shown.replace(/[^\n]$/, "$&\n")}`;
}

function printfEscape(character: string): string {
  const named = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" }[character];
  return named ?? `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
}

function section(title: string, entries: Entry[]): string {
  if (entries.length === 0) return "";
  const width = Math.max(0, ...entries.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  const lines = entries.map(([term, meaning]) =>
    `  ${term.length > width ? `${term}\n${" ".repeat(width + 2)}` : term.padEnd(width)}  ${wrap(meaning, width + 4)}\n`
  );
  return `${title}:\n${lines.join("")}`;
}

function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`.{1,${WIDTH - indent}}(?: |$)|\\S+ ?`, "g")) ?? [];
  return lines.map((line) => line.trimEnd()).join(`\n${" ".repeat(indent)}`);
}
