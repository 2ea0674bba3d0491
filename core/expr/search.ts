import type { Batch } from "../vector/batch.ts";
import type { Schema } from "../vector/schema.ts";
import { columnTerm } from "./bound.ts";
import { convert } from "./convert.ts";
import { matcherOf, regexOf } from "./functions/regex.ts";
import { literal } from "./names.ts";
import { rowsWhere } from "./vectors.ts";

/** Gives the rows of a batch in which `matches` is true of any of `columns`, or with `invert` of none. */
export function compileSearch(
  pattern: string,
  schema: Schema,
  columns: readonly number[],
  { ignoreCase, invert, zone }: { ignoreCase?: boolean; invert?: boolean; zone?: string },
): (batch: Batch) => Int32Array {
  const at = { source: pattern, start: 0, end: pattern.length };
  const match = matcherOf(regexOf(literal(at, pattern), ignoreCase ? "i" : ""));
  const texts = columns.map((column) => convert({ ...columnTerm(at, column, schema[column], zone), zone }, "text"));
  return (batch) => {
    const found = new Uint8Array(batch.length);
    for (const text of texts) match(text.run(batch), found);
    return rowsWhere(found, invert ? 0 : 1);
  };
}
