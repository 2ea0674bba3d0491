import type { Location } from "../base/errors.ts";
import { compileAssignments, compileExpression } from "../expr/mod.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import type { RowStep } from "../plan/fragment.ts";
import { markWatcher } from "./lost-marks.ts";

/** Takes records through a step, which other threads can then take their morsels through too. */
export async function applyStep<Stream extends BatchStream>(
  input: Stream,
  step: RowStep,
  warn: (message: string, at?: Location) => void = () => {},
): Promise<Stream> {
  switch (step.kind) {
    case "project":
      return input.map(step.schema, (batch) => batch.reshape(step.schema, step.columns), step);
    case "filter": {
      const { matches } = await compileExpression(step.text, input.schema, step.limits);
      return input.map(input.schema, (batch) => {
        const rows = matches(batch);
        return rows.length === batch.length ? batch : batch.take(rows);
      }, step);
    }
    case "assign": {
      const { schema, apply } = await compileAssignments(step.text, input.schema, step.limits);
      return input.map(schema, apply, step);
    }
    case "watch marks":
      return input.map(input.schema, markWatcher(warn), step);
  }
}
