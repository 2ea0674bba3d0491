/** The public face of the expression language. The language itself is loaded on first use. */

import type { Limits } from "../base/limits.ts";
import type { ValueRange } from "../io/pushdown.ts";
import type { FieldType } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import type { ExternalFunctions } from "../io/external-functions.ts";
import type { Logical, Schema } from "../vector/schema.ts";
import type { ColumnData } from "../vector/storage.ts";

export interface ExpressionOptions extends Partial<Limits> {
  /** Values by name. A column of the same name hides one. */
  readonly constants?: Readonly<Record<string, number | bigint | string | boolean>>;
  /** @internal Plugins' functions. One hides a built-in of its name. */
  readonly functions?: ExternalFunctions;
  /** The zone of calendar functions, and of times that name none. By default UTC. */
  readonly zone?: string;
  /** Follows numpy where tables differ from it: arithmetic is binary, names match only exactly, and -0 keeps its sign. */
  readonly numpy?: boolean;
}

export interface AssignmentOptions extends ExpressionOptions {
  /** Start values of names that keep, from one record to the next, the number last assigned to them. */
  readonly variables?: Readonly<Record<string, number | bigint>>;
  /** @internal With this, the text is one expression, which replaces each of these columns and calls it `_`. */
  readonly each?: readonly number[];
}

export interface Expression {
  readonly type: FieldType;
  /** @internal What a computed result is, where its type does not say all. */
  readonly logical?: Logical;
  /** The positions of the columns that it reads. */
  readonly columns: number[];
  /** @internal It is false, with no error, for a record that is outside any of these. */
  readonly ranges: readonly ValueRange[];
  /** The result as `Batch.reshape` takes it: a position if the expression is a bare column. */
  evaluate(batch: Batch): number | ColumnData;
  /** The rows where it is true. */
  matches(batch: Batch): Int32Array;
}

export interface Assignments {
  /** The input's fields, with those assigned to replaced or appended. */
  readonly schema: Schema;
  /** The names assigned to, in order of first assignment. */
  readonly assigned: string[];
  /** @internal The positions of the columns that it reads. */
  readonly columns: number[];
  /** Fit for `RecordStream.map`: a call that throws changes no variable. */
  apply(batch: Batch): Batch;
}

/** Compiles an expression for batches of one schema. A mistake in it is a UsageError that points into the text. */
export async function compileExpression(
  text: string,
  schema: Schema,
  options?: ExpressionOptions,
): Promise<Expression> {
  return (await import("./compile.ts")).compileText(text, schema, options);
}

/** Compiles statements such as `a = x * 2; b += a`. Each sees what those before it assigned. */
export async function compileAssignments(
  text: string,
  schema: Schema,
  options?: AssignmentOptions,
): Promise<Assignments> {
  return (await import("./assignments.ts")).compileStatements(text, schema, options);
}
