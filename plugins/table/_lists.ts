import { quoted, type Schema, selectColumns, UsageError } from "tk";

/** The column that a list must pick alone. */
export function oneColumn(schema: Schema, name: string): number {
  const columns = selectColumns(schema, name);
  if (columns.length === 1) return columns[0];
  throw new UsageError(`${quoted(name)} picks ${columns.length} columns, not one`);
}

/** Splits `A=B` at the first `=` outside backticks. */
export function splitPair(item: string): [string, string?] {
  const left = /^(?:`[^`]*`|[^=])*/.exec(item)![0];
  return left === item ? [item] : [left, item.slice(left.length + 1)];
}
