import type { Command, Example } from "../api/command.ts";
import type { OptionSpec, OptionSpecs } from "../api/parameters.ts";
import { LIMIT_OPTIONS, READING_OPTIONS, WRITING_OPTIONS } from "../api/shared-options.ts";
import { flagName, printable, quoted, shellWord, UsageError } from "../base/errors.ts";
import { editDistance } from "../base/suggest.ts";
import { acceptedOptions, operandName } from "./arguments.ts";
import { listExternals } from "./external.ts";
import { functionHelp, functionNames } from "./help-functions.ts";
import { type Entry, section, wrap } from "./help-layout.ts";
import { HOST_OPTIONS } from "./host-options.ts";
import { findPage, pageNames, pageTitle, readPage } from "./manual.ts";
import { standaloneNames } from "./program-name.ts";
import type { Registry } from "./registry.ts";

const PLACEHOLDERS = { string: "TEXT", integer: "N", number: "X", size: "SIZE", flag: "" };

const COMPLETIONS = "Print the script with which a shell completes tk's commands and options";
const COMPLETIONS_USAGE = `Usage: tk completions bash|zsh|fish

  source <(tk completions bash)    in ~/.bashrc
  source <(tk completions zsh)     in ~/.zshrc, after compinit
  tk completions fish | source     in ~/.config/fish/config.fish
`;

/** Commands by task. One that is not here is listed under its plugin. */
const TASKS = {
  "Look at a table": "view headers count sniff stats frequency plot serve",
  "Choose and order records": "filter search head tail sample dedup sort",
  "Change columns": "select rename map window",
  "Summarise and reshape": "group merge pivot unpivot explode transpose",
  "Convert, combine and split": "cat join diff split",
  "Check, query and automate": "check schema sql run",
};

export const SHARED_SECTIONS: [string, OptionSpecs][] = [
  ["Reading", READING_OPTIONS],
  ["Writing", WRITING_OPTIONS],
  ["Limits", LIMIT_OPTIONS],
  ["Plugins and permissions", HOST_OPTIONS],
];

/** What `tk help` explains besides commands, functions and pages. */
const TOPICS: Record<string, (registry: Registry) => string | Promise<string>> = {
  tools: async (registry) => (await listings(registry, true)).join("\n"),
  completions: () => `${COMPLETIONS}\n\n${COMPLETIONS_USAGE}`,
  options: () => SHARED_SECTIONS.map(([title, specs]) => section(title, optionEntries(specs))).join("\n"),
  formats: async (registry) => section("Formats, for --from, --to and file extensions", await formatEntries(registry)),
  functions: (registry) => functionHelp(undefined, registry),
  topics: (registry) =>
    section("The manual, for `tk help TOPIC`", pageNames().map((name) => [pageTopic(name, registry), pageTitle(name)])),
};
/** These came before any plugin could take their names. */
const RESERVED_TOPICS = ["tools", "completions", "options", "formats"];

/** A command comes before a function, and that before a page. What is passed over is mentioned. */
export async function helpOn(
  topic: string | undefined,
  registry: Registry,
  programs: readonly Entry[] = [],
): Promise<string> {
  if (topic === undefined || topic === "help") return await overview(registry, programs);
  const program = programs.find(([name]) => name === topic);
  if (program) return `${topic} is the program ${program[1]}, which is not sandboxed. Try \`tk ${topic} --help\`\n`;
  const page = findPage(topic), name = topic.replace(/\(\)$/, ""), isFunction = functionNames(registry).includes(name);
  const hasCommand = registry.hasCommand(topic);
  const isTopic = hasCommand ? RESERVED_TOPICS.includes(topic) : Object.hasOwn(TOPICS, topic);
  if (!hasCommand && !isTopic) {
    if (isFunction) return functionHelp(name, registry);
    if (page) return readPage(page);
    refuseMisspelledTopic(topic, registry);
  }
  return [
    isTopic ? await TOPICS[topic](registry) : commandHelp(topic, await registry.command(topic)),
    isFunction && `${name} is also a function: \`tk help '${name}()'\`\n`,
    page && `The manual has more: \`tk help ${page}.md\`\n`,
  ].filter(Boolean).join("\n");
}

/** The word that reaches a page. */
function pageTopic(page: string, registry: Registry): string {
  const isTaken = registry.hasCommand(page) || Object.hasOwn(TOPICS, page) || functionNames().includes(page);
  return isTaken ? `${page}.md` : page;
}

/** All that may follow `tk help`, other than commands. */
export function topicNames(registry: Registry): string[] {
  return [...Object.keys(TOPICS), ...pageNames().map((page) => pageTopic(page, registry)), ...functionNames()];
}

/** Refuses a word that is one slip from a topic. Any other is left to the registry, which knows other tools' names. */
function refuseMisspelledTopic(word: string, registry: Registry): void {
  const meant = [...registry.names("commands"), ...topicNames(registry)].find((name) =>
    editDistance(word.toLowerCase(), name) <= 1
  );
  if (meant === undefined || registry.hasCommand(meant)) return;
  throw new UsageError(`No command, function or topic is named ${quoted(word)}`, {
    hint: `Did you mean ${quoted(meant)}?`,
  });
}

/** The `tk-NAME` programs on PATH, but for those whose name a user's plugin has. */
export function programEntries(isTaken: (name: string) => boolean): Entry[] {
  return listExternals().filter(([name]) => !isTaken(name)).map(([name, path]) => [name, printable(path)]);
}

async function overview(registry: Registry, programs: readonly Entry[]): Promise<string> {
  const tools = standaloneNames(registry.plugins);
  return [
    "Usage: tk COMMAND [options] [operands] [FILE...] [then COMMAND ...]\n",
    ...await listings(registry, false),
    ...programs.length > 0 ? [section("Programs on PATH, which are not sandboxed", [...programs])] : [],
    section("About tk", [["help", "Explain a command, a function or a topic"], ["completions", COMPLETIONS]]),
    ...tools.length > 0 ? [`The tools of comma and snark (\`tk help tools\`):\n  ${wrap(tools.join(" "), 2)}\n`] : [],
    "More: `tk help COMMAND`, `tk help options`, `tk help formats`, `tk help functions`, `tk help topics`\n",
  ].join("\n");
}

/** The commands that stand alone, or the others: a section for each task, then one for what each plugin has left. */
async function listings(registry: Registry, standalone: boolean): Promise<string[]> {
  const entryOf = async (name: string): Promise<Entry> => [name, (await registry.command(name)).summary];
  const plugins = registry.plugins.filter((plugin) => (plugin.standalone ?? false) === standalone)
    .map(({ name, summary, commands = {} }) => ({ title: summary ?? name, names: Object.keys(commands) }));
  const tasks = Object.entries(TASKS).map(([title, names]) => ({ title, names: names.split(" ") }));
  const unlisted = new Set(plugins.flatMap(({ names }) => names));
  const sections = [...tasks, ...plugins].map(async ({ title, names }) =>
    section(title, await Promise.all(names.filter((name) => unlisted.delete(name)).map(entryOf)))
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
