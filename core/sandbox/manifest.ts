import type { FileRule, Profile, Rule } from "../api/checks.ts";
import type { Command } from "../api/command.ts";
import type { AggregateFunction, ScalarFunction } from "../api/functions.ts";
import { API_VERSION, type Format, type Plugin, type Transport } from "../api/plugin.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { nearestName } from "../base/suggest.ts";
import { VERSION } from "../base/version.ts";
import type { Unchecked } from "./channel.ts";
import { isReserved, type NameKind } from "./reserved.ts";
import { ensure, isFieldType, Malformed } from "./validate.ts";

/** A thing as plain data, with `true` for each function that it has. */
type Declared<Thing> = {
  readonly [Key in keyof Thing]: NonNullable<Thing[Key]> extends (...args: never[]) => unknown ? true : Thing[Key];
};
type Table<Thing> = Readonly<Record<string, Thing>>;

/** All that a user's plugin declares, which is enough for help and for parsing a command line. */
export interface Manifest extends Pick<Plugin, "api" | "name" | "summary" | "aliases" | "extensions"> {
  readonly commands: Table<Declared<Omit<Command, "wholeInput" | "plan" | "runsJob">>>;
  readonly formats: Table<Declared<Format>>;
  readonly transports: Table<Declared<Transport>>;
  readonly rules: Table<Declared<Partial<Rule & FileRule>> & { readonly summary: string }>;
  readonly functions?: Table<Declared<ScalarFunction>>;
  readonly aggregates?: Table<Declared<AggregateFunction>>;
  readonly profiles: Table<Profile>;
}

/** Gives the value with all that is unknown left out, or throws. `path` names it in the message. */
type Shape = (value: Unchecked, path: string, warn?: Warn) => Unchecked;
type Warn = (message: string) => void;

function where(test: (value: Unchecked) => unknown, expected: string): Shape {
  return (value, path) => (ensure(test(value), `${path} must be ${expected}`), value);
}

const matching = (pattern: RegExp, expected: string): Shape =>
  where((value) => typeof value === "string" && pattern.test(value), expected);
const oneOf = (...values: unknown[]): Shape => where((value) => values.includes(value), `one of ${values.join(", ")}`);
const optional = (shape: Shape): Shape => (value, path, warn) =>
  value === undefined ? undefined : shape(value, path, warn);
const anObject = where((value) => typeof value === "object" && value && !Array.isArray(value), "an object");

const list = (item: Shape): Shape => (value, path, warn) =>
  where(Array.isArray, "an array")(value, path).map((each: unknown, index: number) =>
    item(each, `${path}[${index}]`, warn)
  );

const table = (key: Shape, item: Shape): Shape => (value = {}, path, warn) =>
  Object.fromEntries(
    Object.entries(anObject(value, path)).map((
      [name, each],
    ) => [key(name, `the name ${quoted(name)} in ${path}`), item(each, `${path}.${name}`, warn)]),
  );

const object = (members: Record<string, Shape>): Shape => (value, path, warn) => {
  for (const name of Object.keys(anObject(value, path)).filter((name) => !Object.hasOwn(members, name))) {
    const nearest = nearestName(name, Object.keys(members));
    const problem = `${path} has the unknown key ${quoted(name)}, which is ignored`;
    if (nearest) warn?.(`${problem}. Did you mean ${quoted(nearest)}?`);
    // A rule or a format may keep its state in members of its own.
    else if (path === "plugin") warn?.(problem);
  }
  return Object.fromEntries(
    Object.entries(members).map(([name, shape]) => [name, shape(value[name], `${path}.${name}`, warn)])
      .filter(([, member]) => member !== undefined),
  );
};

/** For a member of the API that means nothing in a sandbox. */
const ignored: Shape = () => undefined;

// Help prints what a plugin says of itself, so none of it may drive the terminal.
const line = matching(/^\P{Cc}*$/u, "one line of text");
const prose = matching(/^[\P{Cc}\n\t]*$/u, "text without control characters");
const text = where((value) => typeof value === "string", "text");
const name = matching(/^[a-z0-9][\w-]{0,63}$/i, "letters, digits, - and _");
const lowerName = matching(/^[a-z0-9][a-z0-9-]{0,63}$/, "lower-case letters, digits and -");
const key = matching(/^(?!constructor$|toString$|valueOf$)[a-z][a-zA-Z0-9-]*$/, "a word in camel case");
const number = optional(where(Number.isFinite, "a number"));
const flag = optional(where((value) => typeof value === "boolean", "true or false"));
const method = where((value) => value === true, "a function");
const setting = where((value) => ["string", "number", "boolean"].includes(typeof value), "text, a number or a flag");

const parameter = object({
  type: oneOf("string", "integer", "number", "size", "flag"),
  help: line,
  placeholder: optional(line),
  default: optional((value, path) => (typeof value === "string" ? line : setting)(value, path)),
  choices: optional(list(line)),
  min: number,
  max: number,
  many: flag,
  short: optional(matching(/^[a-z]$/i, "one letter")),
  aliases: optional(list(name)),
  required: flag,
  takesRest: flag,
  optionalValue: flag,
  optional: flag,
  list: ignored,
  pattern: where((value) => value === undefined, "left out: the host runs no pattern of a plugin's"),
});

const example = object({
  task: line,
  args: (value = [], path) => list(prose)(value, path),
  stdin: optional(text),
  files: optional(table(matching(/^\w[\w. -]*$/, "a file name without a folder"), text)),
  stdout: optional(text),
  status: number,
});

const examples = optional(list(example));
const functionName = matching(/^[a-z][a-z0-9_]{0,63}$/i, "a letter, and then letters, digits and _");
const valueType = oneOf("float64", "int64", "string", "bool", "time");

const functions = (mostArguments: number): Shape => {
  const fits = where(
    (takes) => Object.keys(takes).length > 0 && Object.keys(takes).length <= mostArguments,
    `from 1 to ${mostArguments} arguments`,
  );
  const takes: Shape = (value, path) => fits(table(functionName, valueType)(value, path), path);
  return optional(table(functionName, object({ summary: line, takes, returns: valueType, examples, compute: method })));
};

const command = object({
  summary: line,
  description: optional(prose),
  options: table(key, parameter),
  operands: table(key, parameter),
  fields: optional(
    table(line, where((type) => isFieldType(String(type).replace(/\?$/, "")), "a type such as float64")),
  ),
  input: optional(oneOf("records", "files", "none")),
  output: optional(oneOf("records", "text", "none")),
  needs: optional(method),
  examples: (value = [], path, warn) => list(example)(value, path, warn),
  parallel: ignored,
  run: method,
});

const manifest = object({
  api: number,
  name,
  summary: optional(line),
  commands: table(name, command),
  aliases: table(name, name),
  formats: table(
    lowerName,
    object({ summary: line, read: optional(method), write: optional(method), examples, appends: ignored }),
  ),
  extensions: table(lowerName, lowerName),
  signatures: where((value) => value === undefined, "left out: only built-in formats are picked by a file's content"),
  transports: table(
    matching(/^[a-z][a-z0-9-]+$/, "two or more lower-case letters, digits and -"),
    object({ summary: line, needs: optional(method), open: optional(method), create: optional(method) }),
  ),
  rules: table(name, object({ summary: line, check: optional(method), start: optional(method), examples })),
  functions: functions(32),
  aggregates: functions(2),
  profiles: table(
    name,
    object({
      summary: line,
      reading: optional(table(key, setting)),
      lineEnding: optional(oneOf("\r\n", "\n")),
      schema: optional(anObject),
      rules: optional(list(text)),
    }),
  ),
});

/** `warn` is told of each key that is unknown. */
export function checkedManifest(declared: Unchecked, label: string, warn?: Warn): Manifest {
  const api = declared?.api;
  if (api !== API_VERSION) {
    const problem = Number.isInteger(api) ? `is written for version ${api} of the plugin API` : "names no API version";
    throw new UsageError(`Plugin ${label} ${problem}; tk ${VERSION} has version ${API_VERSION}`, {
      hint: api > API_VERSION ? "Upgrade tk" : `Declare \`api: ${API_VERSION}\``,
    });
  }
  try {
    const checked: Manifest = manifest(declared, "plugin", warn);
    for (const [name, { check, start }] of Object.entries(checked.rules)) {
      ensure(check || start, `plugin.rules.${name}.check must be a function, unless the rule has start`);
    }
    for (const name of Object.keys(checked.aggregates ?? {})) {
      ensure(!Object.hasOwn(checked.functions ?? {}, name), `${name} cannot be both a function and an aggregate`);
    }
    for (const [names, own] of [[checked.aliases, checked.commands], [checked.extensions, checked.formats]] as const) {
      for (const target of Object.values(names!)) {
        ensure(Object.hasOwn(own, target), `${target} is not the plugin's own`);
      }
    }
    return checked;
  } catch (error) {
    throw error instanceof Malformed ? new UsageError(`Plugin ${label} is wrongly declared: ${error.message}`) : error;
  }
}

/** Each table shares its names with those beside it. */
const NAMESPACES = {
  command: ["commands", "aliases"],
  format: ["formats", "extensions"],
  transport: ["transports"],
  function: ["functions", "aggregates"],
  rule: ["rules"],
  profile: ["profiles"],
} as const;

/** What a plugin adds, as `command distance` and `format nmea`. */
export function namesOf(plugin: Manifest | Plugin): string[] {
  return Object.entries(NAMESPACES).flatMap(([kind, tables]) =>
    tables.flatMap((table) => Object.keys(plugin[table] ?? {}).map((name) => `${kind} ${name}`))
  );
}

/** Why a plugin cannot stand beside the built-in ones and `others`, if it cannot. */
export function clashOf(plugin: Manifest, others: readonly Manifest[] = []): string | undefined {
  for (const name of namesOf(plugin)) {
    const other = others.find((other) => namesOf(other).includes(name));
    const owner = isReserved(...name.split(" ") as [NameKind, string])
      ? "the built-in"
      : other && `plugin ${other.name}'s`;
    if (owner) return `Plugin ${plugin.name} cannot replace ${owner} ${name}`;
  }
}

/** A built-in plugin without the names that a user's plugin has, and without what leads to them. */
export function givingWay(builtIn: Plugin, user: Manifest): Plugin {
  const taken = namesOf(user);
  const tables = Object.entries({ ...NAMESPACES, format: [...NAMESPACES.format, "signatures"] as const });
  const kept = tables.flatMap(([kind, names]) =>
    names.map((table) => {
      const isFree = (name: unknown): boolean => typeof name !== "string" || !taken.includes(`${kind} ${name}`);
      return [table, Object.fromEntries(Object.entries(builtIn[table] ?? {}).filter((entry) => entry.every(isFree)))];
    })
  );
  return { ...builtIn, ...Object.fromEntries(kept) };
}
