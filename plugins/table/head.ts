import { type Batch, defineCommand, type RecordStream } from "tk";
import { BY, keepByPlace } from "./_per-key.ts";

export default defineCommand({
  summary: "Keep the first records, then stop reading",
  options: { count: { type: "integer", short: "n", min: 0, default: 10, help: "Records to keep" }, by: BY },
  wholeInput: () => "picks",
  examples: [{
    task: "Look at the start of a log; the header is not counted",
    args: ["-n", "2"],
    stdin: "second,depth\n0,1.5\n1,1.7\n2,2.4\n",
    stdout: "second,depth\n0,1.5\n1,1.7\n",
  }, {
    task: "Keep the first record of each sensor",
    args: ["-n", "1", "--by", "sensor"],
    stdin: "sensor,depth\na,1.5\na,1.7\nb,2.4\n",
    stdout: "sensor,depth\na,1.5\nb,2.4\n",
  }],
  plan: ({ options: { count, by } }) =>
    by ? { kind: "window", text: `first ${count} by ${by}` } : { kind: "limit", count },
  run: ({ input, options: { count, by } }) =>
    by ? keepByPlace(input, by, (place) => place <= count) : input.derive(input.schema, firstRecords(input, count)),
});

async function* firstRecords(input: RecordStream, count: number): AsyncGenerator<Batch> {
  if (count === 0) return;
  for await (const batch of input) {
    yield batch.slice(0, count);
    count -= batch.length;
    if (count <= 0) return;
  }
}
