import { type Batch, defineCommand, quoted, type RecordStream, UsageError } from "tk";
import { BY, keepByPlace, keepLastOfEach } from "./_per-key.ts";

const LOG = "second,depth\n0,1.5\n1,1.7\n2,2.4\n3,2.2\n";

export default defineCommand({
  summary: "Keep the last records",
  options: {
    count: {
      type: "string",
      short: "n",
      placeholder: "N|+K",
      default: "10",
      help: "Records to keep; +K keeps all from the Kth",
    },
    by: BY,
  },
  wholeInput: () => "picks",
  examples: [
    { task: "Look at the end of a log", args: ["-n", "2"], stdin: LOG, stdout: "second,depth\n2,2.4\n3,2.2\n" },
    { task: "Drop the first record", args: ["-n", "+2"], stdin: LOG, stdout: "second,depth\n1,1.7\n2,2.4\n3,2.2\n" },
  ],
  run({ input, options }) {
    const count = Number(options.count);
    if (!/^\+?\d+$/.test(options.count) || !Number.isSafeInteger(count)) {
      throw new UsageError(`-n takes a whole number from 0, or +K, not ${quoted(options.count)}`);
    }
    const isFrom = options.count.startsWith("+"), { by } = options;
    if (by) return isFrom ? keepByPlace(input, by, (place) => place >= count) : keepLastOfEach(input, by, count);
    if (isFrom) return input.derive(input.schema, recordsAfter(input, count - 1));
    let seen = 0;
    return input.latestBySlot(({ length }) => {
      const slots = new Int32Array(length).fill(-1);
      for (let row = Math.max(0, length - count); row < length; row++) slots[row] = (seen + row) % count;
      seen += length;
      return slots;
    });
  },
});

async function* recordsAfter(input: RecordStream, skipped: number): AsyncGenerator<Batch> {
  for await (const batch of input) {
    yield batch.slice(Math.max(0, skipped));
    skipped -= batch.length;
  }
}
