import { columnOf, refuseMisfits } from "../../api/field-views.ts";
import type { Cells } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import { ARRAY_TYPES, type FixedType, isFixed, type TypedData } from "../../values/types.ts";
import { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { type ColumnData, dataLength } from "../../vector/storage.ts";
import type { Unchecked } from "../channel.ts";
import { copyOf } from "../proxy-records.ts";

/** Calls a function once, or an aggregate for each run of rows up to one of `ends`. */
export function compute(name: string, declared: Unchecked, data: ColumnData[], ends?: Int32Array): Cells | TypedData {
  const schema = Object.entries(declared.takes).map(([name, type]) => ({ name, type })) as Schema;
  const args = Batch.of(schema, data), columns: Unchecked[] = schema.map((_, index) => columnOf(args, index));
  const call = (pick: (column: Unchecked) => unknown): Unchecked => {
    const result = declared.compute(Object.fromEntries(schema.map(({ name }, index) => [name, pick(columns[index])])));
    if (result instanceof Promise) throw new UsageError(`${name} gave a promise, but an expression cannot wait`);
    if (result === undefined) {
      throw new UsageError(`${name} returned nothing`, { hint: "For an empty cell, give null" });
    }
    return result;
  };
  const values = ends
    ? Array.from(ends, (end, group) => call((column) => column.slice(group === 0 ? 0 : ends[group - 1], end)))
    : call((column) => column);
  if (
    !ends &&
    !((Array.isArray(values) || ArrayBuffer.isView(values)) && dataLength(values as ColumnData) === args.length)
  ) {
    throw new UsageError(`${name} must give an array with a value for each record`, {
      hint: "It is called with whole columns, so map over them",
    });
  }
  // Mapping over an argument gives an array of its type, which need not be the result's.
  const isOwnType = ArrayBuffer.isView(values) && isFixed(declared.returns) &&
    values instanceof ARRAY_TYPES[declared.returns as FixedType];
  const result = Batch.of([{ name, type: declared.returns }], [
    isOwnType ? values as ColumnData : Array.from<Unchecked>(values as Unchecked),
  ]);
  refuseMisfits(result, 0);
  return isFixed(declared.returns) ? result.typed(0) : copyOf(result.parts.columns[0]);
}
