import { type Location, quoted } from "../base/errors.ts";
import { marksShownBy, POINT_OR_THOUSANDS } from "../values/number-format.ts";
import type { Batch } from "../vector/batch.ts";

/** Surely within the sample from which the next tk detects. */
const TELLING_ROWS = 100;

/**
 * Cells are written as they were read, and without what told how to read them. So `1.200` from a file of decimal commas
 * would be 1.2 to the next reader, unless the first records still show such a comma. This warns of that, once.
 */
export function markWatcher(warn: (message: string, at?: Location) => void): (batch: Batch) => Batch {
  let seenRows = 0, isSettled = false;
  return (batch) => {
    if (isSettled) return batch;
    const { columns } = batch.parts;
    if (!columns.some(({ format }) => format.hasDoubtfulPoints)) {
      isSettled = true;
      return batch;
    }
    isSettled = seenRows < TELLING_ROWS && showsDecimalComma(batch.slice(0, TELLING_ROWS - seenRows));
    seenRows += batch.length;
    for (let column = 0; column < columns.length && !isSettled; column++) {
      if (!columns[column].format.hasDoubtfulPoints) continue;
      const text = batch.strings(column).find((text) => POINT_OR_THOUSANDS.test(text));
      if (text === undefined) continue;
      isSettled = true;
      const means = columns[column].format.decimal === "," ? "means" : "may mean";
      warn(
        `${quoted(text)} ${means} ${text.replace(".", "")} in the input, but will be read as ${
          Number(text)
        } from this ` +
          "output; convert the column with map 'x = x * 1', or give the next tk --decimal ,",
        { column: batch.schema[column].name },
      );
    }
    return batch;
  };
}

function showsDecimalComma(batch: Batch): boolean {
  return batch.parts.columns.some(({ format }, column) =>
    format.decimal === "," && marksShownBy(batch.strings(column)).includes(",")
  );
}
