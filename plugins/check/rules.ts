import { type Batch, compileExpression, type Context, type Expression, type FieldType, findColumn } from "tk";
import { InputError, printable, quoted, type Schema, UsageError } from "tk";
import type { BoundColumn } from "./cells/columns.ts";
import { Lack, type Values } from "./cells/values.ts";
import { cellOf } from "./excerpt.ts";
import type { TypeName } from "./types/mod.ts";

export interface RuleFault {
  readonly row: number;
  readonly column?: number;
  /** Call it while the batch is valid. */
  message(): string;
}

export type RuleCheck = (batch: Batch) => RuleFault[] | Promise<RuleFault[]>;

const EXPRESSION_TYPES: Partial<Record<TypeName, FieldType>> = {
  integer: "int64",
  year: "int64",
  number: "float64",
  boolean: "bool",
  date: "time",
  datetime: "time",
};
const MOST_SHOWN_VALUES = 6;

/**
 * `text` is the name of a plugin's rule, or else an expression. Either sees the columns of `bound` as their fields
 * read them, and is not asked about a record in which one that it uses has a type error.
 */
export async function compileRule(
  text: string,
  input: Schema,
  bound: readonly BoundColumn[],
  context: Pick<Context, "findRule" | "reading">,
): Promise<RuleCheck> {
  const schema = [...input];
  for (const { column, field } of bound) {
    schema[column] = { name: field.name, type: EXPRESSION_TYPES[field.typeName] ?? "string" };
  }
  const rule = await context.findRule(text);
  if (!rule) {
    const expression = await compileExpression(text, schema, context.reading);
    const used = bound.filter(({ column }) => expression.columns.includes(column));
    return (batch) => {
      const { records, rowOf } = readable(batch, schema, used);
      return falseRows(expression, records).map(({ row, reason }) => ({
        row: rowOf(row),
        message(): string {
          const values = expression.columns.slice(0, MOST_SHOWN_VALUES)
            .map((column) => `${printable(schema[column].name)} = ${quoted(cellOf(batch, rowOf(row), column))}`);
          if (reason !== undefined) return `Cannot work out ${printable(text)}: ${printable(reason)}`;
          return `Expected ${printable(text)}${values.length > 0 ? `, found ${values.join(", ")}` : ""}`;
        },
      }));
    };
  }
  return async (batch) => {
    const { records, rowOf } = readable(batch, schema, bound);
    return (records.length === 0 ? [] : await rule.check(records)).map(({ row, column, message }) => {
      if (!Number.isInteger(row) || row < 0 || row >= records.length) {
        throw new UsageError(`The rule ${quoted(text)} named a row that its batch does not have`);
      }
      return {
        row: rowOf(row),
        column: column === undefined ? undefined : findColumn(schema, column),
        message: () => `${printable(String(message))} (${printable(text)})`,
      };
    });
  };
}

/** Sound cells in a default format need no respelling to be read. */
function operandsOf(batch: Batch, { column, field, fastCheck, values }: BoundColumn): Values {
  const isPlain = field.type.plain && field.missingValues.every((text) => text === "") &&
    (field.type.plain === "text" || field.constraints.every(({ ranks }) => ranks));
  return isPlain && !fastCheck?.(batch, column).length ? { cells: batch.borrowedCells(column) } : values(batch);
}

function readable(
  batch: Batch,
  schema: Schema,
  used: readonly BoundColumn[],
): { records: Batch; rowOf(row: number): number } {
  const values = new Map(used.map((bound) => [bound.column, operandsOf(batch, bound)]));
  const records = batch.reshape(schema, schema.map((_, column) => values.get(column)?.cells ?? column));
  const spoiled = [...values.values()].filter(({ lacks }) => lacks?.includes(Lack.unreadable));
  if (spoiled.length === 0) return { records, rowOf: (row) => row };
  const rows = Int32Array.from({ length: batch.length }, (_, row) => row)
    .filter((row) => spoiled.every(({ lacks }) => lacks![row] !== Lack.unreadable));
  return { records: records.take(rows), rowOf: (row) => rows[row] };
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
