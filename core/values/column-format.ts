import { InputError, quoted } from "../base/errors.ts";
import type { DateOrder } from "./date-format.ts";
import type { DecimalMark } from "./number-format.ts";
import { bindings } from "./reading-log.ts";

/** What a reading rests on: an option, the column's own first cells, those of other columns, or nothing. */
export type Basis = "given" | "own" | "borrowed" | "assumed";

/** How a column writes its values. It is data: number-cell.ts and time-cell.ts read cells by it. */
export interface ColumnFormat {
  /** Only numbers as programs write them: no thousands, amounts or markers. */
  readonly isPlain?: boolean;
  /** For stored floats: they are exact decimals, and not the results of binary arithmetic. */
  readonly isDecimal?: boolean;
  /** What most of its first cells are. Undefined if that is not known. */
  readonly content?: "values" | "text";
  /** From `--null`. Without it, the usual markers hold where numbers or dates are wanted. */
  readonly nulls?: readonly string[];

  /** Undefined if the column has both marks, or gives reason to doubt the point. */
  readonly decimal?: DecimalMark;
  readonly decimalBasis?: Basis;
  /** Whether it has cells such as `1.200`, whose point is not known to be a decimal one. */
  readonly hasDoubtfulPoints?: boolean;
  /** The currencies of its first cells, or `%`. */
  readonly units?: readonly string[];

  /** From `--date-format`. */
  readonly dateFormat?: string;
  readonly dateOrder?: DateEvidence;
  readonly century?: number;
  readonly zone?: string;

  /** Set if its cells came from columns that differ. A cell no longer knows which was its own. */
  readonly members?: readonly ColumnFormat[];
}

export interface DateEvidence {
  /** Those that nothing has ruled out. */
  readonly orders: readonly DateOrder[];
  readonly isBorrowed?: boolean;
  /** Whether dates such as `23/11/05` could all be read year first too. */
  readonly mayBeYearFirst?: boolean;
  /** Whether the first cells fall in the same sequence by each of `orders`. */
  readonly sortsAlike?: boolean;
}

const FACTS = [
  "isPlain",
  "isDecimal",
  "content",
  "nulls",
  "decimal",
  "decimalBasis",
  "hasDoubtfulPoints",
  "units",
  "dateFormat",
  "dateOrder",
  "century",
  "zone",
] as const;

/** For text of which nothing is known. */
export const PLAIN_FORMAT: ColumnFormat = { isPlain: true, decimal: ".", decimalBasis: "given" };
/** For the results of exact arithmetic. */
export const DECIMAL_FORMAT: ColumnFormat = { ...PLAIN_FORMAT, isDecimal: true };

/** A format with all worked out that a reader leaves until it is asked, for JSON or for another thread. */
export function settledFormat(format: ColumnFormat): ColumnFormat {
  const facts = FACTS.flatMap((name) => format[name] === undefined ? [] : [[name, format[name]]]);
  return { ...Object.fromEntries(facts), ...format.members && { members: format.members.map(settledFormat) } };
}

/** A format that is fetched when a fact is first asked. */
export function lazyFormat(fetch: () => ColumnFormat): ColumnFormat {
  let format: ColumnFormat | undefined;
  const facts = [...FACTS, "members" as const].map((name) => [name, { get: () => (format ??= fetch())[name] }]);
  return Object.defineProperties({}, Object.fromEntries(facts));
}

const variants = new WeakMap<ColumnFormat, Map<string, ColumnFormat>>();

/** The same column's format with some facts changed. Asked twice, it gives the same object. */
export function changedFormat(format: ColumnFormat, changes: ColumnFormat): ColumnFormat {
  const known = variants.get(format) ?? new Map(), key = JSON.stringify(Object.entries(changes));
  if (!known.has(key)) {
    const members = format.members?.map((member) => changedFormat(member, changes));
    const changed = { ...settledFormat(format), ...changes, members }, binding = bindings.get(format);
    if (binding) bindings.set(changed, binding);
    variants.set(format, known.set(key, changed));
  }
  return known.get(key);
}

/** What the members of a mixed format read a cell as. Text that they read differently is an error. */
export function agreedReading<Reading>(
  text: string,
  readings: readonly (Reading | undefined)[],
  kind: "numbers" | "dates",
): Reading | undefined {
  const [first, ...others] = readings.filter((reading) => reading !== undefined);
  if (others.every((other) => other === first)) return first;
  throw new InputError(`${quoted(text)} has two readings, as its column mixes sources that write ${kind} differently`, {
    hint: `Convert the cells before they are mixed, by starting with map 'x = ${
      kind === "dates" ? "time(x)" : "x * 1"
    }'`,
  });
}
