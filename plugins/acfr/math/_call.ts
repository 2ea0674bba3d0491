/** Reads `np.NAME, key=value, ...`. The values are Python's literals, and nothing is executed. */

import { quoted, UsageError } from "tk";

/** A whole number is a bigint, since numpy tells `1` from `1.0`. */
export type Scalar = number | bigint | boolean | null;
export type Literal = Scalar | Scalar[];

const WORDS = new Map<string, Scalar>([["None", null], ["True", true], ["False", false]]);
const CONSTANTS = new Map([["np.inf", Infinity], ["np.nan", NaN], ["np.pi", Math.PI], ["np.e", Math.E]]);
const LITERAL_HINT = "A value is a number, True, False, None, or a tuple such as (0, 1)";

function parseScalar(text: string): Scalar {
  if (WORDS.has(text)) return WORDS.get(text)!;
  const [, sign, rest] = /^([+-]?)\s*(.*)$/s.exec(text)!;
  if (/^\d{1,20}$/.test(rest)) return BigInt(sign + rest);
  if (/^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(rest)) return Number(sign + rest);
  if (CONSTANTS.has(rest)) return CONSTANTS.get(rest)! * (sign === "-" ? -1 : 1);
  throw new UsageError(`Expected a value, found ${quoted(text)}`, { hint: LITERAL_HINT });
}

/** A value, or a flat tuple or list of them, with or without its brackets. */
export function parseLiteral(text: string): Literal {
  const [, tuple, list] = /^(?:\((.*)\)|\[(.*)\])$/s.exec(text.trim()) ?? [];
  const items = (tuple ?? list ?? text).split(",").map((item) => item.trim());
  if (items.length === 1 && list === undefined && tuple?.trim() !== "") return parseScalar(items[0]);
  return (items.at(-1) === "" ? items.slice(0, -1) : items).map(parseScalar);
}

export function parseCall(text: string): { name: string; given: Map<string, Literal> } {
  const [name, ...items] = text.trim().replace(/,$/, "").split(/,(?=\s*\w+\s*=)/);
  if (name.includes(",")) throw new UsageError(`Expected key=value after the comma in ${quoted(name)}`);
  const given = new Map<string, Literal>();
  for (const item of items) {
    const key = item.split("=", 1)[0].trim();
    if (given.has(key)) throw new UsageError(`${quoted(key)} is given twice`);
    given.set(key, parseLiteral(item.slice(item.indexOf("=") + 1)));
  }
  return { name: name.trim().replace(/^(np|numpy)\s*\.\s*/, "np."), given };
}

export function wholeNumbers(what: string, literal: Literal): number[] {
  return [literal].flat().map((item) => {
    if (typeof item === "bigint" && Number.isSafeInteger(Number(item))) return Number(item);
    throw new UsageError(`${what} takes whole numbers, not ${item ?? "None"}`);
  });
}

/** The keyword arguments of a function of an array with `rank` axes. */
export class Keywords {
  /** The keys that the function has looked for, so that any other can be refused. */
  readonly asked = new Set<string>();

  constructor(private readonly given: ReadonlyMap<string, Literal>, private readonly rank: number) {}

  /** Without a `fallback`, the key is required. */
  get(key: string, fallback?: Literal): Literal {
    this.asked.add(key);
    const value = this.given.has(key) ? this.given.get(key) : fallback;
    if (value === undefined) throw new UsageError(`This function needs ${key}=...`);
    return value;
  }

  /** A number, or null for None. */
  number(key: string, fallback?: Literal): number | bigint | null {
    const value = this.get(key, fallback);
    if (Array.isArray(value)) throw new UsageError(`${key} takes one number`);
    return typeof value === "boolean" ? BigInt(value) : value;
  }

  /** Axes from 0, or null for None. */
  axes(key: string, fallback?: Literal, mayRepeat = false): number[] | null {
    const value = this.get(key, fallback), { rank } = this;
    if (value === null && fallback !== undefined) return null;
    const axes = wholeNumbers(key, value).map((axis) => {
      if (axis < -rank || axis >= rank) throw new UsageError(`An array of ${rank} axes has no axis ${axis}`);
      return (axis + rank) % rank;
    });
    if (!mayRepeat && new Set(axes).size < axes.length) throw new UsageError(`${key} has an axis twice`);
    return axes;
  }

  /** As `axes`, where there may be only one. */
  axis(key: string, fallback?: Literal): number[] | null {
    if (Array.isArray(this.get(key, fallback))) throw new UsageError(`${key} takes one axis`);
    return this.axes(key, fallback);
  }
}
