import type { RecordStream } from "../api/record-stream.ts";
import { type Location, quoted } from "../base/errors.ts";
import { ORDERED_ROWS_SEEN } from "../io/batch-stream.ts";
import { isUnsortableDate } from "../values/date-format.ts";

/** Warns, once, if the first cells of the columns that a command has put in order are dates such as `15.01.2024`. */
export function warnOfDatesAsText(records: RecordStream, warn: (message: string, at?: Location) => void): RecordStream {
  let hasLooked = false;
  return records.map(records.schema, (batch) => {
    if (hasLooked) return batch;
    hasLooked = true;
    for (const [name, texts] of records.hints.orderedCells!(batch.slice(0, ORDERED_ROWS_SEEN))) {
      const date = texts.find(isUnsortableDate);
      if (date === undefined) continue;
      warn(
        `Dates such as ${quoted(date)} are ordered as text; to order them by time, give --types COLUMN=time`,
        { column: name },
      );
      break;
    }
    return batch;
  });
}
