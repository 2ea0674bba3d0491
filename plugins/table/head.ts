import { type Batch, defineCommand, type RecordStream } from "tk";

export default defineCommand({
  summary: "Keep the first records, then stop reading",
  options: { count: { type: "integer", short: "n", min: 0, default: 10, help: "Records to keep" } },
  wholeInput: () => "picks",
  examples: [{
    task: "Look at the start of a log; the header is not counted",
    args: ["-n", "2"],
    stdin: "second,depth\n0,1.5\n1,1.7\n2,2.4\n",
    stdout: "second,depth\n0,1.5\n1,1.7\n",
  }],
  plan: ({ options }) => ({ kind: "limit", count: options.count }),
  run: ({ input, options }) => input.derive(input.schema, firstRecords(input, options.count)),
});

async function* firstRecords(input: RecordStream, count: number): AsyncGenerator<Batch> {
  if (count === 0) return;
  for await (const batch of input) {
    yield batch.slice(0, count);
    count -= batch.length;
    if (count <= 0) return;
  }
}
