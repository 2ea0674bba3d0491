/** Binds a call of a plugin's function. */

import { InputError } from "../../base/errors.ts";
import { Decimal } from "../../values/decimal.ts";
import type { Batch } from "../../vector/batch.ts";
import type { ColumnData } from "../../vector/storage.ts";
import { type BoundExpression, constantTerm, onRows, readColumn } from "../bound.ts";
import { convert } from "../convert.ts";
import { spanText } from "../span.ts";
import { eitherNull, type Flags, interleave, type Numbers, rowsWhere, scalarReader } from "../vectors.ts";
import type { Texts, Vector } from "../vectors.ts";
import type { Definition } from "./definition.ts";
import {
  type ExternalFunction,
  type ExternalSignature,
  type ExternalType,
  usageOf,
} from "../../io/external-functions.ts";

const TYPES = { float64: "number", int64: "number", string: "text", bool: "bool", time: "time" } as const;

export function externalDefinition(external: ExternalFunction): Definition {
  const type = TYPES[external.returns];
  return {
    usage: usageOf(external),
    help: external.summary,
    takes: ["any"],
    build(at, ...terms): BoundExpression {
      const argumentsOf = bindArguments(external, terms), nothing = constantTerm(at, type, null);
      const schema = [{ name: spanText(at), type: external.returns }];
      const compute = (args: Batch): Vector => readColumn(args.reshape(schema, [callLocated(external, args)]), 0, type);
      function run(batch: Batch): Vector {
        const { args, rows, empty } = argumentsOf(batch);
        if (rows.length === 0) return nothing.run(batch);
        const results = onRows(args, rows, compute);
        return empty ? interleave(type, [results, nothing.run(batch)], Int32Array.from(empty)) : results;
      }
      return { at, type, integer: external.returns === "int64", run };
    },
  };
}

/** Gives a batch's arguments in the declared types, the `rows` in which none is empty, and flags for the others. */
export function bindArguments(
  { takes }: ExternalSignature,
  terms: readonly BoundExpression[],
): (batch: Batch) => { args: Batch; rows: Int32Array; empty?: Uint8Array } {
  const types = Object.values(takes), converted = terms.map((term, index) => convert(term, TYPES[types[index]]));
  const schema = terms.map(({ at }, index) => ({ name: spanText(at), type: types[index] }));
  return (batch) => {
    const args = batch.reshape(schema, converted.map((term, index) => dataOf(term.run(batch), types[index])));
    // For the located error of a number that is no int64.
    types.forEach((type, index) => type === "int64" && args.typed(index));
    const empty = types.map((_, index) => args.nulls(index)).reduce(eitherNull);
    return { args, rows: rowsWhere(empty ?? new Uint8Array(batch.length), 0), empty };
  };
}

function dataOf(vector: Vector, type: ExternalType): ColumnData {
  if (type === "string") return (vector as Texts).cells();
  const { values, nulls } = vector as Numbers | Flags;
  if (type === "float64" || type === "bool") return { values, nulls };
  const read = scalarReader("number", vector);
  return Array.from(values, (_, row) => {
    const value = read(row);
    return value instanceof Decimal ? `${value}` : Number.isSafeInteger(value) ? BigInt(value as number) : value;
  });
}

/** A function is not told where its records lie, so the first that it refuses is found by halving the batch. */
function callLocated(external: ExternalFunction, args: Batch): ColumnData {
  const attempt = (start: number, end: number): ColumnData | InputError => {
    try {
      return external.call(args.slice(start, end));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const result = attempt(0, args.length);
  if (!(result instanceof InputError)) return result;
  let start = 0, end = args.length;
  while (end - start > 1) {
    const middle = (start + end) >> 1;
    if (attempt(start, middle) instanceof InputError) end = middle;
    else start = middle;
  }
  const alone = attempt(start, end), { message, details } = alone instanceof InputError ? alone : result;
  throw args.error(message, start, undefined, details.hint);
}
