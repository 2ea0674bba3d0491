import { quoted, UsageError } from "../base/errors.ts";
import { nearestName, suggest } from "../base/suggest.ts";
import { Decimal } from "../values/decimal.ts";
import { findColumn, type Schema } from "../vector/schema.ts";
import { type BoundExpression, columnTerm, constantTerm } from "./bound.ts";
import type { ExpressionOptions } from "./mod.ts";
import { errorAt, type Span } from "./span.ts";
import type { Numbers, Scalar } from "./vectors.ts";

export const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E, inf: Infinity, nan: NaN };

export type Name = Span & { readonly name: string };

/** What the names in an expression mean. */
export class Scope {
  /** The columns that names were found to mean. */
  readonly used = new Set<number>();
  readonly spelledExactly = new Set<number>();

  constructor(
    readonly schema: Schema,
    readonly options: ExpressionOptions,
    private readonly variable: (name: Name) => BoundExpression | undefined = () => undefined,
    /** The column that `_` means, whatever the columns are named. */
    private readonly current?: number,
  ) {}

  /** The column that a name matches, exactly or loosely. */
  findColumn(name: Name): number | undefined {
    if (name.name === "_" && this.current !== undefined) return this.current;
    if (this.options.numpy && !this.schema.some((field) => field.name === name.name)) return undefined;
    try {
      return findColumn(this.schema, name.name);
    } catch (error) {
      throw error instanceof UsageError ? errorAt(name, error.message, error.details.hint) : error;
    }
  }

  resolve(at: Name): BoundExpression {
    const { name } = at, { constants = {} } = this.options;
    const column = this.findColumn(at);
    const isCurrent = name === "_" && this.current !== undefined;
    if (!isCurrent && (column === undefined || this.schema[column].name !== name)) {
      const given = this.variable(at) ?? (Object.hasOwn(constants, name) ? literal(at, constants[name]) : undefined);
      if (given) return given;
    }
    if (column !== undefined) {
      this.used.add(column);
      if (this.schema[column].name === name) this.spelledExactly.add(column);
      return columnTerm(at, column, this.schema[column], this.options.zone);
    }
    if (Object.hasOwn(CONSTANTS, name)) return asBinary(literal(at, CONSTANTS[name]));
    const error = errorAt(at, `No column is named ${quoted(name)}`, this.#hint(at));
    error.details.missingColumn = name;
    throw error;
  }

  #hint({ name, source, start }: Name): string | undefined {
    const known = [...this.schema.map((field) => field.name), ...Object.keys(this.options.constants ?? {})];
    if (name === "_") return "`map --each COLS` gives _ each of those columns in turn";
    if (known.length === 0) return "The input is empty";
    const odd = known.find((other) => other.length > name.length && source.startsWith(other, start));
    if (odd !== undefined) return `Put the name ${quoted(odd)} in \`backticks\``;
    const hint = suggest(name, known);
    return hint && nearestName(name, known) === undefined ? `${hint}; or put text in quotes` : hint;
  }
}

/** A number that is taken for its float, so that arithmetic with it is binary. Integers stay exact. */
export function asBinary(term: BoundExpression): BoundExpression {
  if (term.type !== "number") return term;
  const { run } = term.constant instanceof Decimal ? literal(term.at, Number(term.constant)) : term;
  return { ...term, run: (batch) => ({ ...run(batch) as Numbers, isBinary: true }) };
}

export function literal(
  at: Span,
  value: Scalar,
  integer?: boolean,
): BoundExpression {
  const type = value === null
    ? "null"
    : typeof value === "string"
    ? "text"
    : typeof value === "boolean"
    ? "bool"
    : "number";
  const safe = typeof value === "bigint" && Number.isSafeInteger(Number(value));
  return constantTerm(at, type, safe ? Number(value) : value, integer);
}
