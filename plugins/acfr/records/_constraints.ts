import { type Batch, quoted, UsageError } from "tk";
import { expectStalls } from "tk/internal";
import type { Key } from "../conventions/records.ts";
import { parseTime } from "../conventions/time.ts";
import { parseFloat64 } from "../conventions/values.ts";
import { byteString, type Comparable, comparables } from "./_keys.ts";

/** What is asked of one column, as it was typed. */
export interface Constraints {
  readonly equals?: string;
  readonly notEqual?: string;
  readonly less?: string;
  readonly greater?: string;
  readonly from?: string;
  readonly to?: string;
  readonly regex?: string;
  readonly sorted?: boolean;
}

// How a value stands to a bound. Each relation accepts some of these.
const BELOW = 1, SAME = 2, ABOVE = 4, UNORDERED = 8;
const RELATIONS = {
  equals: SAME,
  notEqual: BELOW | ABOVE | UNORDERED,
  less: BELOW,
  greater: ABOVE,
  from: SAME | ABOVE,
  to: BELOW | SAME,
} as const;

const POSIX_CLASSES: Record<string, string> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  blank: " \\t",
  digit: "0-9",
  lower: "a-z",
  print: " -~",
  punct: "!-/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  xdigit: "0-9A-Fa-f",
};

export function hasTest(constraints: Constraints): boolean {
  return [...Object.keys(RELATIONS), "regex"].some((name) => constraints[name as "regex"] !== undefined);
}

/** The constraints on one column of a batch of keys. */
export class Test {
  readonly #bounds: { accepted: number; value: Comparable }[] = [];
  readonly #regex?: RegExp;
  readonly #isSorted: boolean;
  /** Whether rounding a value to a double could carry it across a bound. */
  readonly #needsExact: boolean;

  constructor(private readonly column: number, name: string, type: Key["type"], constraints: Constraints) {
    for (const [relation, accepted] of Object.entries(RELATIONS)) {
      const text = constraints[relation as keyof typeof RELATIONS];
      if (text !== undefined) this.#bounds.push({ accepted, value: boundOf(text, name, type) });
    }
    this.#isSorted = constraints.sorted ?? false;
    this.#needsExact = type === "string" || this.#bounds.some(({ value }) => !(Math.abs(Number(value)) < 2 ** 53));
    if (constraints.regex === undefined) return;
    if (type !== "string") {
      throw new UsageError(`A regex needs text, but ${quoted(name)} is not`, { hint: "Make it an s[N] with --format" });
    }
    this.#regex = wholeMatch(constraints.regex);
  }

  /** 1 for each record that passes, and the first row past a sorted column's upper bound, or the batch's length. */
  run(keys: Batch): { passes: Int8Array; end: number } {
    const passes = new Int8Array(keys.length).fill(1);
    const values = this.#needsExact ? comparables(keys, this.column) : keys.numbers(this.column);
    let end = keys.length;
    for (const { accepted, value } of this.#bounds) {
      const standings = this.#needsExact ? standExactly(values, value) : stand(values as Float64Array, Number(value));
      keepAccepted(passes, standings, accepted);
      if (!this.#isSorted || accepted & ABOVE) continue;
      const past = standings.findIndex((standing) => (standing & (ABOVE | SAME) & ~accepted) !== 0);
      if (past >= 0) end = Math.min(end, past);
    }
    if (this.#regex) keys.strings(this.column).forEach((text, row) => passes[row] &= Number(this.#regex!.test(text)));
    return { passes, end };
  }
}

// HOT PATH, once per record, with no branch to mispredict. `standExactly` is the plain twin.
function stand(values: Float64Array, bound: number): Uint8Array {
  const standings = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    standings[row] = +(value < bound) * BELOW | +(value === bound) * SAME | +(value > bound) * ABOVE |
      +(value !== value) * UNORDERED;
  }
  return standings;
}

function keepAccepted(passes: Int8Array, standings: Uint8Array, accepted: number): void {
  // The sign bit of the negation says whether any bit was set.
  for (let row = 0; row < passes.length; row++) passes[row] &= 0 - (standings[row] & accepted) >>> 31;
}

function standExactly(values: ArrayLike<Comparable>, bound: Comparable): Uint8Array {
  const standings = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    standings[row] = value < bound ? BELOW : value > bound ? ABOVE : value <= bound ? SAME : UNORDERED;
  }
  return standings;
}

function boundOf(text: string, name: string, type: Key["type"]): Comparable {
  if (type === "string") return byteString(new TextEncoder().encode(text));
  const isExact = !type.startsWith("float") && /^[+-]?\d+$/.test(text);
  const value = type === "time" ? parseTime(text) : isExact ? BigInt(text) : parseFloat64(text);
  if (value !== undefined) return value;
  throw new UsageError(
    `${quoted(name)} holds ${type === "time" ? "times" : "numbers"}, and ${quoted(text)} is not one`,
    {
      hint: "To compare the column as text, make it an s[N] with --format",
    },
  );
}

function wholeMatch(pattern: string): RegExp {
  expectStalls();
  const source = pattern.replace(/\[:([a-z]+):\]/g, (all, name) => POSIX_CLASSES[name] ?? all);
  try {
    return new RegExp(`^(?:${new RegExp(source).source})$`, "s");
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
