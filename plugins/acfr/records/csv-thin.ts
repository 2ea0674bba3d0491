import { type Batch, defineCommand, UsageError } from "tk";
import { rowsWhere } from "../conventions/columns.ts";
import { binaryOrSize, DELIMITER, FIELDS, RECORD_OPTIONS, SIZE } from "../conventions/options.ts";
import { openRecords, type Records } from "../conventions/records.ts";
import { NOT_A_TIME, now } from "../conventions/time.ts";
import { withKeys } from "./_keys.ts";

export default defineCommand({
  summary: "Keep a share of the records, or one for each period of time",
  input: "none",
  output: "none",
  operands: { rate: { type: "number", min: 0, max: 1, optional: true, help: "The chance that a record is kept" } },
  options: {
    ...RECORD_OPTIONS,
    deterministic: { type: "flag", short: "d", help: "Keep evenly spaced records rather than random ones" },
    period: {
      type: "number",
      min: 0,
      max: 9e12,
      placeholder: "SECONDS",
      help: "Keep a record this often, by the clock",
    },
    fields: { ...FIELDS, help: "Column names; --period then goes by the column t" },
    size: { ...SIZE, short: "s" },
    delimiter: { ...DELIMITER, short: undefined },
  },
  wholeInput: () => "arranges",
  examples: [
    { task: "Keep every second record", args: ["0.5", "--deterministic"], stdin: "a\nb\nc\nd\n", stdout: "b\nd\n" },
    {
      task: "Keep a record a minute, by its own time",
      args: ["--period", "60", "--fields", "t"],
      stdin: "20240312T081500\n20240312T081530\n20240312T081600\n20240312T081630\n",
      stdout: "20240312T081530\n20240312T081630\n",
    },
  ],
  async run(context) {
    const { operands: { rate }, options } = context, { period, fields } = options;
    if (period === undefined && fields !== undefined) throw new UsageError("--fields needs --period");
    if (period === undefined && rate === undefined) throw new UsageError("Give a RATE, or --period");
    const records = await openRecords(context, { ...options, binary: binaryOrSize(options) });
    const batches = period === undefined
      ? keepIf(records, options.deterministic ? evenly(rate!) : () => Math.random() < rate!)
      : fields === undefined
      ? byClock(records, metronome(period))
      : byColumn(records, records.require("t"), metronome(period));
    return records.stream.derive(records.stream.schema, batches);
  },
});

async function* keepIf(records: Records, keeps: () => boolean): AsyncGenerator<Batch, void> {
  for await (const batch of records.stream) yield batch.take(rowsWhere(batch.length, keeps));
}

function evenly(rate: number): () => boolean {
  let seen = 0, kept = 0;
  return () => ++seen >= (kept + 1) / rate && ++kept > 0;
}

/** Says whether a time is past the deadline, and if so moves that on. The first time sets the first deadline. */
function metronome(seconds: number): (time: bigint) => boolean {
  const period = BigInt(Math.round(seconds * 1e6));
  let deadline: bigint | undefined;
  return (time) => {
    if (time === NOT_A_TIME || time <= (deadline ??= time)) return false;
    // After a gap, by as many periods as it takes, so that no burst gets through.
    if (period > 0n) deadline += (time - deadline + period - 1n) / period * period;
    return true;
  };
}

async function* byClock(records: Records, isDue: (time: bigint) => boolean): AsyncGenerator<Batch, void> {
  let isStarted = false;
  for await (const batch of records.stream) {
    const time = now();
    // The first deadline is just before the first record, which is therefore kept.
    if (!isStarted) isDue(time - 1n);
    isStarted = true;
    yield batch.take(rowsWhere(batch.length, () => isDue(time)));
  }
}

async function* byColumn(
  records: Records,
  position: number,
  isDue: (time: bigint) => boolean,
): AsyncGenerator<Batch, void> {
  for await (const { batch, keys } of withKeys(records, [{ position, type: "time" }])) {
    const times = keys.typed(0).values as BigInt64Array;
    yield batch.take(rowsWhere(batch.length, (row) => isDue(times[row])));
  }
}
