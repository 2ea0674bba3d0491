import {
  Batch,
  CellsBuilder,
  createGrouping,
  createKeyTable,
  createRecordStore,
  defineCommand,
  distinctNames,
  InputError,
  limitsOf,
  quoted,
  type Schema,
  selectColumns,
} from "tk";
import { Literal } from "tk/internal";
import { columnsOfGrid } from "./_grid.ts";
import { oneColumn } from "./_lists.ts";

const AGGREGATES = ["count", "sum", "mean", "min", "max", "stddev", "median", "first", "last", "distinct"] as const;
const BATCH_CELLS = 1 << 16;

export default defineCommand({
  summary: "Turn records into columns: from long to wide",
  description: "Each value of NAMES becomes a column, which holds the cell of VALUES. Records and columns are in " +
    "the order they are first seen. Two records for one cell are an error, unless --aggregate says how to combine " +
    "them.",
  operands: {
    names: { type: "string", help: "The column whose cells name the new columns" },
    values: { type: "string", help: "The column whose cells fill them" },
  },
  options: {
    by: {
      type: "string",
      list: true,
      placeholder: "COLS",
      help: "The columns that identify a record; the default is all the others",
    },
    aggregate: { type: "string", choices: AGGREGATES, help: "How to combine the records for one cell" },
    fill: {
      type: "string",
      placeholder: "VALUE",
      help: "What to put in a cell that no record is for; by default null",
    },
  },
  wholeInput: () => "arranges",
  examples: [{
    task: "Give each month a column",
    args: ["month", "temp"],
    stdin: "city,month,temp\nOslo,jan,-3\nOslo,feb,-2\nLima,jan,23\n",
    stdout: "city,jan,feb\nOslo,-3,-2\nLima,23,\n",
  }, {
    task: "Total the sales by shop and item",
    args: ["item", "sum", "--by", "shop", "--aggregate", "sum"],
    stdin: "day,shop,item,sum\n1,north,tea,4\n1,south,jam,7\n2,north,tea,1\n",
    stdout: "shop,tea,jam\nnorth,5,\nsouth,,7\n",
  }, {
    task: "Count, with 0 where there is nothing to count",
    args: ["item", "day", "--aggregate", "count", "--fill", "0"],
    stdin: "day,shop,item\n1,north,tea\n1,south,jam\n2,north,tea\n",
    stdout: "shop,tea,jam\nnorth,2,0\nsouth,0,1\n",
  }],
  async run({ input, operands, options, reading }) {
    const names = oneColumn(input.schema, operands.names), values = oneColumn(input.schema, operands.values);
    const by = options.by === undefined
      ? [...input.schema.keys()].filter((column) => column !== names && column !== values)
      : selectColumns(input.schema, options.by);
    const aggregate = { name: "value", function: options.aggregate ?? "first", column: values };
    const grouping = await createGrouping(input.schema, [...by, names], [aggregate]);
    const headings = await createKeyTable([input.schema[names].type]), { maxColumns } = limitsOf(reading);
    for await (const batch of input) {
      const known = grouping.size, groups = grouping.add(batch);
      const repeat = options.aggregate ? -1 : groups.findIndex((group, row) => group !== known + row);
      if (repeat >= 0) {
        const hint = "Say how to combine them, such as --aggregate sum, or add columns to --by";
        throw batch.error(
          `A record has a second value for ${quoted(batch.strings(names)[repeat])}`,
          repeat,
          values,
          hint,
        );
      }
      headings.intern(batch, [names]);
      if (by.length + headings.size > maxColumns) {
        throw new InputError(`The result would have more than ${maxColumns} columns`, {
          hint: "Raise the limit with --max-columns",
        });
      }
    }
    const { schema, batches } = await spread(grouping.finish(), options.fill);
    return input.derive(schema, batches);
  },
});

/** Numbers the keys in `columns`: the id of each row's, and the first row with each id. */
async function identify(batch: Batch, columns: number[]): Promise<{ ids: Int32Array; firstRows: Int32Array }> {
  const table = await createKeyTable(columns.map((column) => batch.schema[column].type));
  const ids = table.intern(batch, columns);
  return { ids, firstRows: table.firstRows(ids, 0) };
}

/** A column of values, and then the fill as one more. Where that is not of their type, such as `n/a`, it is a string. */
function withFill(values: Batch, fill: string): Batch[] {
  const { schema } = values, { type } = schema[0], builder = new CellsBuilder(1);
  builder.pushText(fill);
  const cells = builder.finish(), cell = Batch.of(schema, [cells]).copiedFrom(() => [[values, 0]]);
  try {
    if (type !== "string" && type !== "bytes") cell.typed(0);
    return [values, cell];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const marked = Batch.of(schema, [{ ...cells, literals: Uint8Array.of(Literal.string) }]);
    // Only among text does a cell keep that mark.
    return [values.reshape(schema, [values.cells(0)]), marked.copiedFrom(() => [[values, 0]])];
  }
}

/** Lays out a table of keys, a name and a value as one with a column for each name. */
async function spread(long: Batch, fill?: string): Promise<{ schema: Schema; batches: Iterable<Batch> }> {
  const keys = [...long.schema.keys()].slice(0, -2), nameColumn = keys.length, valueField = long.schema[nameColumn + 1];
  const records = await identify(long, keys), columns = await identify(long, [nameColumn]);
  const headings = long.take(columns.firstRows).strings(nameColumn);
  const fields = [...long.schema.slice(0, keys.length), ...headings.map(() => valueField)];
  const schema = distinctNames([...keys.map((key) => fields[key].name), ...headings])
    .map((name, column) => ({ ...fields[column], name }));
  const values = await createRecordStore([valueField]);
  const given = long.reshape([valueField], [nameColumn + 1]), absent = fill ? long.length : -1;
  for (const part of fill ? withFill(given, fill) : [given]) values.add(part);
  const keyColumns = long.reshape(schema.slice(0, keys.length), keys);
  // The cells of each record, as a linked list.
  const firsts = new Int32Array(records.firstRows.length).fill(-1), nexts = new Int32Array(long.length);
  records.ids.forEach((record, cell) => {
    nexts[cell] = firsts[record];
    firsts[record] = cell;
  });

  function* batches(): Generator<Batch> {
    const step = Math.ceil(BATCH_CELLS / schema.length);
    for (let first = 0; first < firsts.length; first += step) {
      const count = Math.min(step, firsts.length - first), grid = new Int32Array(count * headings.length).fill(absent);
      for (let row = 0; row < count; row++) {
        for (let cell = firsts[first + row]; cell >= 0; cell = nexts[cell]) {
          grid[columns.ids[cell] * count + row] = cell;
        }
      }
      const filled = columnsOfGrid(values.take(grid), count);
      yield keyColumns.take(records.firstRows.subarray(first, first + count)).beside(filled, schema);
    }
  }
  return { schema, batches: batches() };
}
