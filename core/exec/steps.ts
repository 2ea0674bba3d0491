import { CellsBuilder } from "../base/cells.ts";
import type { Location } from "../base/errors.ts";
import { compileAssignments, compileExpression } from "../expr/mod.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import type { RowStep } from "../plan/fragment.ts";
import { formatZonedTime, timeOfWall, type Zone, zoneOf } from "../values/zones.ts";
import type { Batch } from "../vector/batch.ts";
import { isWallClock } from "../vector/schema.ts";
import { markWatcher } from "./lost-marks.ts";

/** Takes records through a step, which other threads can then take their morsels through too. */
export async function applyStep<Stream extends BatchStream>(
  input: Stream,
  step: RowStep,
  warn: (message: string, at?: Location) => void = () => {},
): Promise<Stream> {
  switch (step.kind) {
    case "project":
      input.hints.pushdown?.useOnly(step.columns);
      return passingDown(
        input,
        input.map(step.schema, (batch) => batch.reshape(step.schema, step.columns), step),
        (used) => used.map((column) => step.columns[column]),
      );
    case "filter": {
      const { matches, columns, ranges } = await compileExpression(step.text, input.schema, {
        ...step.limits,
        zone: step.zone,
        constants: step.constants,
        functions: step.functions,
      });
      input.hints.pushdown?.skipUnless?.(ranges);
      const filtered = input.map(input.schema, (batch) => {
        const rows = matches(batch);
        return rows.length === batch.length ? batch : batch.take(rows);
      }, step);
      return passingDown(input, filtered, (used) => [...used, ...columns]);
    }
    case "assign": {
      const { schema, apply, columns } = await compileAssignments(step.text, input.schema, {
        ...step.limits,
        zone: step.zone,
        constants: step.constants,
        functions: step.functions,
        each: step.each,
      });
      const sourcesOf = (used: readonly number[]): number[] =>
        [...used, ...columns].filter((at) => at < input.schema.length);
      return passingDown(input, input.map(schema, apply, step), sourcesOf);
    }
    case "print times":
      return input.map(input.schema, (batch) => withPrintedTimes(batch, zoneOf(step.zone)), step);
    case "watch marks":
      return input.map(input.schema, markWatcher(warn), step);
  }
}

/** Lets what comes after `output` tell the scan before `input` which columns it needs. */
function passingDown<Stream extends BatchStream>(
  { hints: { pushdown } }: BatchStream,
  output: Stream,
  sourcesOf: (used: readonly number[]) => number[],
): Stream {
  if (!pushdown) return output;
  return output.withHints({ pushdown: { useOnly: (used) => pushdown.useOnly([...new Set(sourcesOf(used))]) } });
}

/** Times that are stored as text stay as they were written. */
function withPrintedTimes(batch: Batch, zone: Zone): Batch {
  const sources = batch.parts.columns.map(({ type, storage }, column) => {
    if (type !== "time" || !storage.typed) return column;
    const { values, nulls } = batch.typed(column), texts = new CellsBuilder(batch.length);
    const isWall = isWallClock(batch.schema[column]);
    (values as BigInt64Array).forEach((time, row) =>
      nulls?.[row] ? texts.pushNull() : texts.pushText(formatZonedTime(isWall ? timeOfWall(time, zone) : time, zone))
    );
    return texts.finish();
  });
  return batch.reshape(batch.schema, sources);
}
