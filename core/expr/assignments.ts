import { quoted, UsageError } from "../base/errors.ts";
import { isNumeric, type Value } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import { type Field, type Schema } from "../vector/schema.ts";
import { type BoundExpression, constantTerm, onRows } from "./bound.ts";
import { compileInScope } from "./compile.ts";
import type { AssignmentOptions, Assignments, Expression } from "./mod.ts";
import { type Name, Scope } from "./names.ts";
import { type Node, parseExpression, parseStatements } from "./parse.ts";
import { errorAt } from "./span.ts";

type Numeric = number | bigint;
type Step = (batch: Batch) => Batch;

export function compileStatements(text: string, input: Schema, options: AssignmentOptions = {}): Assignments {
  if (options.each) return compileForEach(parseExpression(text, options), input, options.each, options);
  const carried = new Map<string, Numeric | null>(Object.entries(options.variables ?? {}));
  const carriedAndRead = new Set<string>();
  const variable = (at: Name): BoundExpression | undefined => {
    if (!carried.has(at.name)) return undefined;
    carriedAndRead.add(at.name);
    return { at, type: "number", run: (batch) => constantTerm(at, "number", carried.get(at.name)!).run(batch) };
  };

  let schema = input;
  const assigned = new Set<number>(), read = new Set<number>();
  const steps = parseStatements(text, options).map(({ target, value }): Step => {
    if (!target) throw errorAt(value, "Expected a name and = before this", "Write it like: total = price * count");
    const scope = new Scope(schema, options, variable);
    const expression = compileInScope(value, scope, options), { evaluate } = expression;
    const column = targetColumn(target, scope), name = schema[column]?.name ?? target.name;
    const result = schema = schema.toSpliced(column, 1, fieldOf(name, value, expression, schema));
    assigned.add(column);
    for (const used of scope.used) read.add(used);
    return (batch) => batch.reshape(result, result.map((_, index) => index === column ? evaluate(batch) : index));
  });

  const columns = [...assigned], names = columns.map((column) => schema[column].name);
  const applyAll: Step = (batch) => steps.reduce((changed, step) => step(changed), batch);
  const fedBack = columns.filter((column) => carriedAndRead.has(schema[column].name));
  const apply = fedBack.length === 0 ? applyAll : recordByRecord(applyAll, schema, columns, fedBack, carried);
  return { schema, assigned: names, columns: [...read], apply };
}

/** A bare column is copied with all that is known of it. */
function fieldOf(name: string, value: Node, { type, logical, columns }: Expression, schema: Schema): Field {
  return { ...value.kind === "name" ? schema[columns[0]] : logical && { logical }, name, type };
}

/** Every column's expression sees the input, so their order does not matter. */
function compileForEach(value: Node, input: Schema, each: readonly number[], options: AssignmentOptions): Assignments {
  const expressions = new Map(each.map((column) => {
    try {
      return [column, compileInScope(value, new Scope(input, options, undefined, column), options)];
    } catch (error) {
      const { name, type } = input[column];
      // What fits a column of one type may not fit the next.
      if (error instanceof UsageError && type !== "string") {
        error.details.hint = [`Here _ is the ${type} column ${quoted(name)}`, error.details.hint].filter(Boolean).join(
          ". ",
        );
      }
      throw error;
    }
  }));
  const schema = input.map((field, column) => {
    const expression = expressions.get(column);
    return expression ? { ...fieldOf(field.name, value, expression, input), path: field.path } : field;
  });
  return {
    schema,
    assigned: Array.from(expressions.keys(), (column) => input[column].name),
    columns: [...new Set([...expressions.values()].flatMap(({ columns }) => columns))],
    apply: (batch) =>
      batch.reshape(schema, schema.map((_, column) => expressions.get(column)?.evaluate(batch) ?? column)),
  };
}

/** A name that differs only in case is the same column, unless the statement also spells that column exactly. */
function targetColumn(target: Name, scope: Scope): number {
  const column = scope.findColumn(target), { schema } = scope;
  if (column === undefined) return schema.length;
  return schema[column].name !== target.name && scope.spelledExactly.has(column) ? schema.length : column;
}

/** For statements that read what they gave for the record before. A batch that fails leaves the variables as they were. */
function recordByRecord(
  apply: Step,
  schema: Schema,
  assigned: readonly number[],
  fedBack: readonly number[],
  carried: Map<string, Numeric | null>,
): Step {
  return (batch) => {
    const before = new Map(carried), results = new Map(assigned.map((column) => [column, [] as Value[]]));
    try {
      for (let row = 0; row < batch.length; row++) {
        onRows(batch, Int32Array.of(row), (record) => {
          const changed = apply(record);
          for (const [column, values] of results) values.push(onlyValue(changed, column, schema[column]));
          for (const column of fedBack) carried.set(schema[column].name, onlyNumber(changed, column));
        });
      }
    } catch (error) {
      before.forEach((value, name) => carried.set(name, value));
      throw error;
    }
    return batch.reshape(schema, schema.map((_, column) => results.get(column) ?? column));
  };
}

function onlyNumber(record: Batch, column: number): Numeric | null {
  return Number.isNaN(record.numbers(column)[0]) && record.nulls(column) ? null : record.exactNumber(column, 0);
}

function onlyValue(record: Batch, column: number, { type }: Field): Value {
  return isNumeric(type) ? onlyNumber(record, column) : record.value(column, 0);
}
