import { quoted, type Schema, selectColumns, splitList, UsageError } from "tk";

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

/** The pairs of columns that a list such as `id,city=town` names: one of the input, and one of the other table. */
export function keyPairs(list: string, input: Schema, other: Schema, otherName: string): [number, number][] {
  if (list === "") throw new UsageError("--on needs at least one column");
  return splitList(list).flatMap((item) => {
    const [left, right = left] = splitPair(item);
    const lefts = selectColumns(input, left), rights = inOther(otherName, () => selectColumns(other, right));
    if (lefts.length === rights.length) return lefts.map((column, index): [number, number] => [column, rights[index]]);
    throw new UsageError(
      `${quoted(item)} picks ${lefts.length} columns of one table and ${rights.length} of the other`,
    );
  });
}

function inOther<Result>(source: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) error.details.at ??= { source };
    throw error;
  }
}
