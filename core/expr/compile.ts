import { asInt64 } from "../base/cells.ts";
import { Decimal } from "../values/decimal.ts";
import type { FieldType } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import { decimalData } from "../vector/exact-numbers.ts";
import type { Schema } from "../vector/schema.ts";
import type { ColumnData } from "../vector/storage.ts";
import { microseconds } from "./arithmetic.ts";
import type { BoundExpression } from "./bound.ts";
import { build } from "./build.ts";
import { formatOf, formattedCells } from "./column-format.ts";
import { convert } from "./convert.ts";
import type { Expression, ExpressionOptions } from "./mod.ts";
import { Scope } from "./names.ts";
import { type Node, parseExpression } from "./parse.ts";
import { withinStack } from "./span.ts";
import { anyUnsafe, type Flags, type Numbers, type Numeric, rowsWhere, scalarReader } from "./vectors.ts";

export function compileText(text: string, schema: Schema, options: ExpressionOptions = {}): Expression {
  return compileNode(parseExpression(text, options), schema, options);
}

/** Compiles one node of a parsed statement. `errorAt` in span.ts points at a node. */
export function compileNode(node: Node, schema: Schema, options: ExpressionOptions = {}): Expression {
  return compileInScope(node, new Scope(schema, options), options);
}

export function compileInScope(node: Node, scope: Scope, options: ExpressionOptions): Expression {
  const built = withinStack(() => build(node, scope));
  // A choice between a duration and a number may give a fraction, which an int64 cannot hold.
  const term = built.type === "duration" && !built.integer ? microseconds(built, "duration") : built;
  const column = term.fieldType && term.column, type = term.fieldType ?? fieldTypeOf(term);
  let test: BoundExpression<Flags> | undefined;
  return {
    type,
    logical: column === undefined ? term.logical : undefined,
    columns: [...scope.used].sort((a, b) => a - b),
    ranges: term.ranges ?? [],
    evaluate: (batch) => column ?? withinStack(() => columnData(term, type, batch, options.numpy)),
    matches: (batch) => withinStack(() => rowsWhere((test ??= convert(term, "bool")).run(batch).values, 1)),
  };
}

function fieldTypeOf({ type, integer }: BoundExpression): FieldType {
  if (type === "number") return integer ? "int64" : "float64";
  return type === "duration" ? "int64" : type === "text" || type === "null" ? "string" : type;
}

function columnData(term: BoundExpression, type: FieldType, batch: Batch, signedZero = false): ColumnData {
  if (type === "string") return formattedCells(term, batch);
  const vector = term.run(batch);
  if (type === "bool") return vector as Flags;
  const { values, nulls, exact, isBinary } = vector as Numbers;
  if (type === "float64") {
    const floats = signedZero ? values : withPlainZeros(values), longs = new Map<number, Numeric>();
    for (let row = 0; exact && row < values.length; row++) {
      const value = nulls?.[row] ? 0 : exact(row);
      if (typeof value !== "number") longs.set(row, value);
    }
    if (!isBinary) return decimalData(floats, nulls, longs);
    if (longs.size === 0) return { values: floats, nulls };
  } else if (!anyUnsafe(values)) {
    return Object.assign({ values: asInt64(values), nulls }, type === "time" && { format: formatOf(term, batch) });
  }
  // The batch keeps as text whatever the type's array cannot hold.
  const read = scalarReader(term.type, vector);
  return Array.from(values, (value, row) => value === 0 && !signedZero ? 0 : read(row)).map((value) =>
    value instanceof Decimal ? `${value}` : value
  );
}

function withPlainZeros(values: Float64Array): Float64Array {
  const plain = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) plain[row] = values[row] + 0;
  return plain;
}
