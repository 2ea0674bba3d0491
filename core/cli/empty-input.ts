import type { Context, Output } from "../api/command.ts";
import { RecordStream } from "../api/record-stream.ts";
import { UsageError } from "../base/errors.ts";
import { textSchema } from "../vector/schema.ts";

/**
 * Runs a command on input that has no columns, such as the nothing that an earlier program wrote. That is a table with
 * no records whose header is unknown, so it is taken to have each column that the command asks for.
 */
export async function runWithoutColumns(
  run: (context: Context) => Output | Promise<Output>,
  context: Context,
): Promise<Output> {
  const { first, records } = await context.input.peek();
  if (first) return await run(Object.assign(context, { input: records }));
  for (const assumed: string[] = [];;) {
    let output: Output;
    try {
      output = await run(Object.assign(context, { input: records.derive(textSchema(assumed), []) }));
    } catch (error) {
      // An error with a source is about another table.
      const name = error instanceof UsageError && !error.details.at?.source ? error.details.missingColumn : undefined;
      if (name === undefined || assumed.includes(name)) throw error;
      assumed.push(name);
      continue;
    }
    if (assumed.length === 0) return output;
    // With a place, it is said once for a whole chain of commands.
    context.warn("The input is empty: it has no header and no records", {});
    return output instanceof RecordStream ? await withoutBareHeader(output) : output;
  }
}

/** A header of assumed names would make the next command miss the columns that it asks for. */
async function withoutBareHeader(output: RecordStream): Promise<RecordStream> {
  const { first, records } = await output.peek();
  return first ? records : output.derive([], []);
}
