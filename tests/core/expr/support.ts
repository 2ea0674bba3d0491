import assert from "node:assert/strict";
import { Batch, textSchema } from "tk";
import type { TkError } from "../../../core/base/errors.ts";
import { compileText } from "../../../core/expr/compile.ts";

/** A batch of text columns, as if read from a file with a header. */
export function table(columns: Record<string, string[]>): Batch {
  return Batch.of(textSchema(Object.keys(columns)), Object.values(columns), { locate: (row) => ({ line: row + 2 }) });
}

/** The results as a text format would write them. */
export function results(text: string, batch: Batch = table({ unused: [""] })): readonly string[] {
  const { type, evaluate } = compileText(text, batch.schema);
  return batch.reshape([{ name: "result", type }], [evaluate(batch)]).strings(0);
}

export function matching(text: string, batch: Batch): number[] {
  return [...compileText(text, batch.schema).matches(batch)];
}

export function assertResults(cases: Record<string, string>, batch?: Batch) {
  for (const [text, expected] of Object.entries(cases)) assert.equal(results(text, batch).join("|"), expected, text);
}

export function failure(work: () => unknown): TkError {
  try {
    work();
  } catch (error) {
    assert.match((error as Error).name, /^(Input|Usage)Error$/, (error as Error).stack);
    return error as TkError;
  }
  assert.fail("Expected an error");
}
