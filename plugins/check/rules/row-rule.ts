import { type Batch, compileExpression, type Context, type Expression, findColumn, InputError } from "tk";
import { printable, quoted, type RuleFailure, type Schema, UsageError } from "tk";
import type { BoundColumn } from "../cells/columns.ts";
import { cellOf } from "../excerpt.ts";
import { type DeclaredRule, withName } from "./declared.ts";
import { readable } from "./operands.ts";
import type { PluginCall } from "./plugin-call.ts";

export interface RuleFault {
  readonly row: number;
  readonly column?: number;
  /** Call it while the batch is valid. */
  message(): string;
}

interface Verdict {
  /** How many of the records the rule was asked about. */
  readonly asked: number;
  readonly faults: readonly RuleFault[];
}

/** A rule at work on one file. It is not asked about a record in which a cell that it uses has a type error. */
export interface RowRule {
  check(batch: Batch): Verdict | Promise<Verdict>;
  /** What is wrong with the file as a whole. */
  end?(): Promise<{ column?: number; message: string }[]>;
}

/** One file of a table, as rules see it. */
export interface RuleInput {
  readonly name: string;
  readonly schema: Schema;
  readonly bound: readonly BoundColumn[];
}

const MOST_SHOWN_VALUES = 6;

export async function startExpression(
  { text, name }: DeclaredRule,
  { schema, bound }: RuleInput,
  reading: Context["reading"],
): Promise<RowRule> {
  const expression = await compileExpression(text, schema, reading);
  const used = bound.filter(({ column }) => expression.columns.includes(column));
  return {
    check(batch): Verdict {
      const { records, rowOf } = readable(batch, schema, used);
      const faults = falseRows(expression, records).map(({ row, reason }) => ({
        row: rowOf(row),
        message(): string {
          if (reason !== undefined) return withName(`Cannot work out ${printable(text)}: ${printable(reason)}`, name);
          const values = expression.columns.slice(0, MOST_SHOWN_VALUES)
            .map((column) => `${printable(schema[column].name)} = ${quoted(cellOf(batch, rowOf(row), column))}`);
          return withName(
            `Expected ${printable(text)}${values.length > 0 ? `, found ${values.join(", ")}` : ""}`,
            name,
          );
        },
      }));
      return { asked: records.length, faults };
    },
  };
}

export async function startPluginRule(
  { text, name = text }: DeclaredRule,
  { name: file, schema, bound }: RuleInput,
  { rule, args }: PluginCall,
): Promise<RowRule> {
  const run = "start" in rule ? await rule.start({ name: file, schema, args }) : { check: rule.check.bind(rule) };
  const described = ({ column, message }: Omit<RuleFailure, "row">): { column?: number; message: string } => ({
    column: column === undefined ? undefined : findColumn(schema, column),
    message: withName(printable(String(message)), name),
  });
  return {
    async check(batch): Promise<Verdict> {
      const { records, rowOf } = readable(batch, schema, bound);
      const faults = (records.length === 0 ? [] : await run.check(records)).map((failure) => {
        const { row } = failure, { column, message } = described(failure);
        if (!Number.isInteger(row) || row < 0 || row >= records.length) {
          throw new UsageError(`The rule ${quoted(text)} named a row that its batch does not have`);
        }
        return { row: rowOf(row), column, message: () => message };
      });
      return { asked: records.length, faults };
    },
    end: async () => (await run.end?.() ?? []).map(described),
  };
}

/**
 * The rows where an expression is false or cannot be worked out. One row of the second kind stops all that are tried
 * with it, so the stretch that is tried shrinks after a failure and grows after a success.
 */
function falseRows(expression: Expression, batch: Batch): { row: number; reason?: string }[] {
  const bad: { row: number; reason?: string }[] = [];
  for (let start = 0, length = batch.length; start < batch.length;) {
    const stretch = batch.slice(start, start + length);
    try {
      const good = expression.matches(stretch);
      for (let row = 0, next = 0; good.length < stretch.length && row < stretch.length; row++) {
        if (good[next] === row) next++;
        else bad.push({ row: start + row });
      }
      start += stretch.length;
      length *= 2;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (stretch.length === 1) bad.push({ row: start++, reason: error.message });
      length = Math.max(1, stretch.length >> 1);
    }
  }
  return bad;
}
