import {
  type Batch,
  createKeyTable,
  defineCommand,
  type KeyTable,
  type RecordStream,
  selectColumns,
  UsageError,
} from "tk";

const READINGS = "sensor,value\na,1\nb,2\na,3\na,1\n";

export default defineCommand({
  summary: "Keep one record for each key",
  description: "The records kept stay in the input's order. Keeping the first streams, and holds only the keys.",
  options: {
    on: { type: "string", list: true, placeholder: "COLS", help: "The key columns; the default is all" },
    keep: { type: "string", choices: ["first", "last"], default: "first", help: "Which record of a key to keep" },
  },
  wholeInput: () => "picks",
  examples: [{
    task: "Drop records that repeat an earlier one",
    args: [],
    stdin: READINGS,
    stdout: "sensor,value\na,1\nb,2\na,3\n",
  }, {
    task: "Keep each sensor's latest reading",
    args: ["--on", "sensor", "--keep", "last"],
    stdin: READINGS,
    stdout: "sensor,value\nb,2\na,1\n",
  }],
  plan: ({ options }) => ({ kind: "distinct", text: `${options.keep} by ${options.on ?? "all columns"}` }),
  async run({ input, options }) {
    if (options.on === "") throw new UsageError("--on needs at least one column");
    const keys = options.on === undefined ? [...input.schema.keys()] : selectColumns(input.schema, options.on);
    const table = await createKeyTable(keys.map((key) => input.schema[key].type));
    if (options.keep === "last") return input.latestBySlot((batch) => table.intern(batch, keys));
    return input.derive(input.schema, firstOfEachKey(input, table, keys));
  },
});

async function* firstOfEachKey(input: RecordStream, table: KeyTable, keys: number[]): AsyncGenerator<Batch> {
  for await (const batch of input) {
    const known = table.size, ids = table.intern(batch, keys);
    yield batch.take(table.firstRows(ids, known));
  }
}
