import type { Command } from "../api/command.ts";
import type { OperandSpec, OptionSpec } from "../api/parameters.ts";
import { sharedOptionsOf } from "../api/shared-options.ts";
import { flagName, quoted, UsageError } from "../base/errors.ts";
import { nearestName, suggest } from "../base/suggest.ts";
import { type Flag, tokenize } from "./argument-tokens.ts";

export type Given = Record<string, unknown>;

/** One command's part of a command line, checked against its declaration. */
export interface ParsedArguments {
  readonly options: Given;
  readonly operands: Given;
  /** Only the shared options that were given. */
  readonly shared: Given;
  readonly files: string[];
  readonly wantsHelp: boolean;
  /** What to tell the user of options that were given again with another value. */
  readonly repeats: string[];
}

/** An option that a command takes, with the spellings that reach it. */
export interface AcceptedOption {
  readonly key: string;
  readonly spec: OptionSpec;
  readonly longs: readonly string[];
  readonly short?: string;
  readonly isShared: boolean;
}

const HELP: OptionSpec = { type: "flag", short: "h", help: "Show this help" };

export function operandName(key: string, spec: OperandSpec): string {
  return spec.placeholder ?? flagName(key).toUpperCase();
}

export function acceptedOptions(command: Command): AcceptedOption[] {
  const taken = new Set<string | undefined>([undefined]);
  const accepted: AcceptedOption[] = [];
  for (const specs of [command.options ?? {}, { ...sharedOptionsOf(command), help: HELP }]) {
    for (const [key, spec] of Object.entries<OptionSpec>(specs)) {
      const longs = [flagName(key), ...spec.aliases ?? []].filter((long) => !taken.has(long));
      const short = taken.has(spec.short) ? undefined : spec.short;
      if (longs.length === 0) continue;
      for (const format of [...longs, short]) taken.add(format);
      accepted.push({ key, spec, longs, short, isShared: specs !== command.options });
    }
  }
  return accepted;
}

export function flagsOf(accepted: readonly AcceptedOption[]): Flag[] {
  return accepted.flatMap(({ spec, longs, short }) =>
    longs.map((long) => ({ long, short: long === longs[0] ? short : undefined, takesValue: spec.type !== "flag" }))
  );
}

export function parseArguments(name: string, command: Command, args: readonly string[]): ParsedArguments {
  const accepted = acceptedOptions(command);
  const byLong = new Map(accepted.flatMap((option) => option.longs.map((long) => [long, option])));
  const taker = accepted.find(({ spec }) => spec.takesRest), rest = args.indexOf("--");
  if (taker && rest >= 0) args = [...args.slice(0, rest), `--${taker.longs[0]}=${args.slice(rest + 1).join(" ")}`];
  const tokens = tokenize(withEmptyValues(args, accepted), flagsOf(accepted));
  const options: Given = {}, shared: Given = {}, operands: Given = {};
  const repeats: string[] = [], parsed = { options, operands, shared, repeats };
  if (tokens.some((token) => token.name === "help")) return { ...parsed, files: [], wantsHelp: true };

  const words: string[] = [];
  for (const { name: long, typed = "", value } of tokens) {
    if (long === undefined) {
      words.push(value!);
      continue;
    }
    const option = byLong.get(long);
    if (!option) {
      const nearest = nearestName(long, [...byLong.keys()]);
      const hint = nearest ? `Did you mean --${nearest}?` : `\`tk ${name} --help\` lists the options`;
      throw new UsageError(`Unknown option ${quoted(typed)}`, { hint });
    }
    const { key, spec, isShared } = option;
    repeats.push(...setOption(isShared ? shared : options, key, spec, parseValue(typed, spec, value)));
  }
  const usage = { hint: `\`tk ${name} --help\` shows how to call it` };
  for (const [key, spec] of Object.entries(command.options ?? {})) {
    if (spec.required && options[key] === undefined) throw new UsageError(`--${flagName(key)} is required`, usage);
    options[key] ??= defaultOf(spec);
  }
  for (const [key, spec] of Object.entries(command.operands ?? {})) {
    const taken = spec.many ? words.length : spec.pattern?.test(words[0]) === false ? 0 : 1;
    const values = words.splice(0, taken).map((word) => parseValue(operandName(key, spec), spec, word));
    if (values.length === 0 && !spec.optional && spec.default === undefined) {
      throw new UsageError(`${operandName(key, spec)} is missing`, usage);
    }
    operands[key] = spec.many ? values : values[0] ?? defaultOf(spec);
  }
  if (command.input === "none" && words.length > 0) {
    const hint = /\.\w+$/.test(words[0]) ? `If it is the input, write < before it. ${usage.hint}` : usage.hint;
    throw new UsageError(`Unexpected operand ${quoted(words[0])}`, { hint });
  }
  return { ...parsed, files: words, wantsHelp: false };
}

/** Notes an option's value. A list adds up. Of any other option the last value counts, and this gives the warning. */
export function setOption(given: Given, key: string, spec: OptionSpec, value: unknown): string[] {
  const earlier = given[key];
  given[key] = spec.many ? [...earlier as unknown[] ?? [], value] : value;
  if (spec.many || earlier === undefined || earlier === value) return [];
  if (spec.list) {
    given[key] = `,${earlier},`.includes(`,${value},`) ? earlier : [earlier, value].filter(Boolean).join();
    return [];
  }
  return [
    `--${flagName(key)} is given more than once, so ${quoted(`${value}`)} counts and not ${quoted(`${earlier}`)}`,
  ];
}

/** Spells out the value that an option with `optionalValue` was not given. */
function withEmptyValues(args: readonly string[], accepted: readonly AcceptedOption[]): string[] {
  const formats = accepted.filter(({ spec }) => spec.optionalValue)
    .flatMap(({ longs, short }) => [...longs.map((long) => `--${long}`), ...short ? [`-${short}`] : []]);
  return args.flatMap((word, at) => formats.includes(word) && /^-/.test(args[at + 1] ?? "-") ? [word, ""] : [word]);
}

function defaultOf(spec: OptionSpec): unknown {
  if (spec.type === "flag" || spec.many) return spec.many ? [] : false;
  return spec.default === undefined ? undefined : parseValue("The default", spec, String(spec.default));
}

const NUMBER_FORMS = {
  integer: { pattern: /^([+-]?\d+)$/, expected: "a whole number" },
  number: { pattern: /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)$/i, expected: "a number" },
  size: { pattern: /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:i?b)?$/i, expected: "a size such as 4096, 64K, 512M or 2G" },
};

export function parseValue(label: string, spec: OptionSpec, text: string | undefined): string | number | boolean {
  if (spec.type === "flag") {
    if (text === undefined) return true;
    throw new UsageError(`${label} takes no value`);
  }
  if (text === undefined) throw new UsageError(`${label} needs a value`);
  if (spec.choices && !spec.choices.includes(text)) {
    throw new UsageError(`${label} cannot be ${quoted(text)}`, { hint: suggest(text, spec.choices) });
  }
  if (spec.type === "string") return text;
  const { pattern, expected } = NUMBER_FORMS[spec.type];
  const [, digits, unit] = pattern.exec(text) ?? [];
  const scaled = Number(digits) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0);
  const value = spec.type === "size" ? Math.round(scaled) : scaled;
  if (!(spec.type === "number" ? Number.isFinite(value) : Number.isSafeInteger(value))) {
    throw new UsageError(`${label} takes ${expected}, not ${quoted(text)}`);
  }
  if (value < (spec.min ?? -Infinity)) throw new UsageError(`${label} must be at least ${spec.min}, not ${text}`);
  if (value > (spec.max ?? Infinity)) throw new UsageError(`${label} must be at most ${spec.max}, not ${text}`);
  return value;
}
