import { type Batch, type Cells, CellsBuilder, cellText, defineCommand, quoted, UsageError } from "tk";
import { replaceCells } from "../conventions/columns.ts";
import { DELIMITER, FIELDS, INERT_OPTIONS } from "../conventions/options.ts";
import { printValues } from "../conventions/print.ts";
import { openRecords } from "../conventions/records.ts";
import { NOT_A_TIME, readTimes } from "../conventions/time.ts";
import { isIso, timeFormat } from "./_time-formats.ts";

export default defineCommand({
  summary: "Rewrite the time columns of text in another format",
  description: "Formats: iso (20240312T081500.25), iso-always-with-fractions, seconds, microseconds, " +
    "sql (2024-03-12 08:15:00), xsd (2024-03-12T08:15:00, read with any zone), local (iso in the zone of TZ), " +
    "'format;PATTERN' (strftime), and for input any.",
  input: "none",
  output: "none",
  options: {
    from: { type: "string", default: "iso", placeholder: "FORMAT", help: "How the times are written now" },
    to: { type: "string", default: "iso", placeholder: "FORMAT", help: "How to write them" },
    fields: { ...FIELDS, default: "1", help: "The time columns: any names by position, or numbers from 1" },
    delimiter: DELIMITER,
    acceptEmpty: {
      type: "flag",
      short: "e",
      aliases: ["empty-as-not-a-date-time"],
      help: "An empty column is not-a-date-time rather than an error",
    },
    ...INERT_OPTIONS,
  },
  needs: ({ options }) => options.from === "local" || options.to === "local" ? { env: ["TZ"] } : {},
  parallel: true,
  examples: [{
    task: "Turn the second column into seconds since 1970",
    args: ["--fields", "2", "--to", "seconds"],
    stdin: "imu,20240312T081500.25\n",
    stdout: "imu,1710231300.250000000\n",
  }],
  async run(context) {
    const { from, to, fields, delimiter, acceptEmpty } = context.options;
    const { read } = await timeFormat(from), { write } = await timeFormat(to), positions = timeColumns(fields);
    if (!write) throw new UsageError(`Times cannot be written as ${quoted(to)}`);
    const records = await openRecords(context, { delimiter });

    function readColumn(batch: Batch, column: number): BigInt64Array {
      const cells = batch.borrowedCells(column), empty = acceptEmpty ? -1 : batch.nulls(column)?.indexOf(1) ?? -1;
      if (empty >= 0) {
        throw batch.error("The time is empty", empty, column, "--accept-empty reads it as not-a-date-time");
      }
      if (isIso(from)) return readTimes(batch, column).values as BigInt64Array;
      return new BigInt64Array(batch.length).map((_, row) => {
        const text = cellText(cells, row), time = text === "" ? NOT_A_TIME : read(text);
        if (time !== undefined) return time;
        throw batch.error(`Expected a time as ${quoted(from)}, found ${quoted(text)}`, row, column);
      });
    }

    function writeColumn(values: BigInt64Array): Cells {
      if (isIso(to)) return printValues({ values }, "time", 0);
      const texts = new CellsBuilder(values.length);
      for (const time of values) texts.pushText(write!(time));
      return texts.finish();
    }

    return records.stream.map(records.stream.schema, (batch) => {
      const times = records.values(batch, positions.map((position) => ({ position, type: "string" })));
      const cells = new Map(positions.map((position, column) => [position, writeColumn(readColumn(times, column))]));
      return replaceCells(records, batch, cells);
    });
  },
});

function timeColumns(fields: string): number[] {
  const names = (fields || "1").split(",").map((name) => name.trim());
  const positions = names.every((name) => /^\d{1,5}$/.test(name))
    ? names.map((name) => Number(name) - 1)
    : names.flatMap((name, position) => name === "" ? [] : [position]);
  if (positions.length > 0 && !positions.includes(-1)) return positions;
  throw new UsageError(`--fields takes names, or column numbers from 1, not ${quoted(fields)}`);
}
