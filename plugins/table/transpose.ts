import { Batch, cellText, createRecordStore, defineCommand, type Field, isNumeric, limitsOf, type Schema } from "tk";
import { Literal, positionalNames } from "tk/internal";
import { columnsOfGrid } from "./_grid.ts";

/** The result may be very wide, and each of a batch's columns has a cost of its own. */
const BATCH_CELLS = 1 << 20;
const JSON_LITERAL = /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

export default defineCommand({
  summary: "Swap records and columns",
  description: "The first column becomes the header, and the header the first column. With --no-header, all cells " +
    "are swapped alike. The table is held in memory, up to 2 GB, and the result can have at most 100,000 columns " +
    "unless --max-columns allows more.",
  wholeInput: () => "arranges",
  examples: [{
    task: "Give each city a column",
    args: [],
    stdin: "city,jan,feb\nOslo,-3,-2\nLima,23,24\n",
    stdout: "city,Oslo,Lima\njan,-3,23\nfeb,-2,24\n",
  }],
  async run({ input, reading }) {
    if (input.schema.length === 0) return input;
    const labels: Schema = input.hints.writing?.noOutHeader ? [] : [{ name: input.schema[0].name, type: "string" }];
    const fields = input.schema.slice(labels.length), field = commonField(fields), { maxColumns } = limitsOf(reading);
    const store = await createRecordStore([field]), headings: string[] = [];
    // The store has each batch's columns end to end.
    const blocks: { start: number; height: number }[] = [];
    let count = 0;
    for await (const batch of input.inTallBatches()) {
      const room = maxColumns - labels.length - count;
      if (batch.length > room) {
        const hint = "Each record becomes a column. Keep fewer, or raise the limit with --max-columns";
        throw batch.error(`The result would have more than ${maxColumns} columns`, room, undefined, hint);
      }
      count += batch.length;
      blocks.push({ start: store.length, height: batch.length });
      if (labels.length > 0) { for (const heading of batch.strings(0)) headings.push(heading); }
      fields.forEach((_, column) => store.add(asField(batch, labels.length + column, field)));
    }
    const names = labels.length > 0 ? headings : positionalNames(count);
    const schema = [...labels, ...names.map((name) => ({ ...field, name }))];

    function* batches(): Generator<Batch> {
      const step = Math.ceil(BATCH_CELLS / schema.length);
      for (let first = 0; first < fields.length && schema.length > 0; first += step) {
        const own = fields.slice(first, first + step), grid = new Int32Array(own.length * count);
        let at = 0;
        for (const { start, height } of blocks) {
          for (let record = 0; record < height; record++) {
            for (let row = 0; row < own.length; row++) grid[at++] = start + (first + row) * height + record;
          }
        }
        const labelled = Batch.fromRows(labels, own.map(({ name }) => labels.map(() => name)));
        yield labelled.beside(columnsOfGrid(store.take(grid), own.length), schema);
      }
    }
    return input.derive(schema, batches());
  },
});

/** What a column is that has one cell of each field. */
function commonField(fields: Schema): Field {
  const kinds = new Set(fields.map(({ type, logical }) => JSON.stringify([type, logical])));
  return kinds.size === 1
    ? { name: "", type: fields[0].type, logical: fields[0].logical }
    : { name: "", type: "string" };
}

/** One column as `field`. Numbers and booleans that are put among text are marked, so that JSON keeps their kind. */
function asField(batch: Batch, column: number, field: Field): Batch {
  const { type, format } = batch.parts.columns[column];
  const losesKind = type !== field.type && (type === "bool" || isNumeric(type) && format.decimal === ".");
  if (!losesKind) return batch.reshape([field], [column]);
  const cells = batch.borrowedCells(column), nulls = batch.nulls(column);
  const literals = new Uint8Array(batch.length).map((_, row) =>
    cells.literals?.[row] || (!nulls?.[row] && JSON_LITERAL.test(cellText(cells, row)) ? Literal.json : 0)
  );
  return batch.reshape([field], [{ ...cells, nulls, literals }]).copiedFrom(() => [[batch, column]]);
}
