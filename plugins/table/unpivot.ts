import {
  type Batch,
  type Cells,
  CellsBuilder,
  defineCommand,
  distinctNames,
  type RecordStream,
  type Schema,
  selectColumns,
  UsageError,
} from "tk";

const BATCH_ROWS = 4096;

export default defineCommand({
  summary: "Turn columns into records: from wide to long",
  description:
    "Each record gives one record for each of COLUMNS, with the other columns, that column's name and its cell.",
  operands: { columns: { type: "string", help: "The columns to fold, as select takes them" } },
  options: {
    names: { type: "string", default: "name", placeholder: "NAME", help: "What to call the column of names" },
    values: { type: "string", default: "value", placeholder: "NAME", help: "What to call the column of cells" },
  },
  examples: [{
    task: "Make one record for each city and month",
    args: ["jan:feb", "--names", "month", "--values", "temp"],
    stdin: "city,jan,feb\nOslo,-3,-2\nLima,23,\n",
    stdout: "city,month,temp\nOslo,jan,-3\nOslo,feb,-2\nLima,jan,23\nLima,feb,\n",
  }],
  run({ input, operands, options }) {
    const folded = new Set(selectColumns(input.schema, operands.columns));
    if (folded.size === 0) throw new UsageError("COLUMNS needs at least one column");
    const kept = [...input.schema.keys()].filter((column) => !folded.has(column));
    const types = new Set([...folded].map((column) => input.schema[column].type));
    const names = distinctNames([...kept.map((column) => input.schema[column].name), options.names, options.values]);
    const schema: Schema = [
      ...kept.map((column) => input.schema[column]),
      { name: names.at(-2)!, type: "string" },
      { name: names.at(-1)!, type: types.size === 1 ? [...types][0] : "string" },
    ];
    return input.derive(schema, fold(input, schema, kept, [...folded]));
  },
});

async function* fold(input: RecordStream, schema: Schema, kept: number[], folded: number[]): AsyncGenerator<Batch> {
  const builder = new CellsBuilder();
  for (const column of folded) builder.pushText(input.schema[column].name);
  const labels = builder.finish(), step = Math.ceil(BATCH_ROWS / folded.length);
  const keptSchema = schema.slice(0, kept.length);
  for await (const batch of input) {
    const sources = folded.map((column) => batch.borrowedCells(column));
    for (let first = 0; first < batch.length; first += step) {
      const count = Math.min(step, batch.length - first) * folded.length;
      const rows = new Int32Array(count), values = new CellsBuilder(count);
      const names: Cells = { bytes: labels.bytes, starts: new Int32Array(count), ends: new Int32Array(count) };
      let literals: Uint8Array | undefined;
      for (let at = 0; at < count; at++) {
        const source = at % folded.length, row = rows[at] = first + (at - source) / folded.length;
        const { bytes, starts, ends, nulls } = sources[source], literal = sources[source].literals?.[row];
        if (literal) (literals ??= new Uint8Array(count))[at] = literal;
        names.starts[at] = labels.starts[source];
        names.ends[at] = labels.ends[source];
        if (nulls?.[row]) values.pushNull();
        else values.pushBytes(bytes, starts[row], ends[row]);
      }
      yield batch.reshape(keptSchema, kept).take(rows).reshape(schema, [...kept.keys(), names, {
        ...values.finish(),
        literals,
      }]).copiedFrom((column) => column === schema.length - 1 ? folded.map((source) => [batch, source]) : []);
    }
  }
}
