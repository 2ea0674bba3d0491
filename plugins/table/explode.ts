import { type Batch, type Cells, cellText, type ColumnData, defineCommand, type Field } from "tk";
import { InputError, quoted, UsageError } from "tk";
import { changedFormat, type ColumnFormat, decodeBase64, encodeText } from "tk/internal";
import { explodeCells } from "./_items.ts";
import { oneColumn } from "./_lists.ts";

const BATCH_ROWS = 4096;

export default defineCommand({
  summary: "Make a record for each item of a list",
  description: "COLUMN holds lists, as JSON and Parquet have them and `split` makes them, or a list's JSON text, or " +
    "text that --separator cuts. The other cells are repeated. An empty list or cell leaves one record with a null. " +
    "`group` with `list` or `string_agg` does the reverse.",
  operands: { column: { type: "string", help: "The column of lists" } },
  options: { separator: { type: "string", help: "What stands between the items of a cell that is text" } },
  parallel: true,
  examples: [{
    task: "Give each tag a record",
    args: ["tags", "--separator", ";"],
    stdin: "id,tags\n1,red;blue\n2,\n",
    stdout: "id,tags\n1,red\n1,blue\n2,\n",
  }, {
    task: "Unfold a JSON array; its numbers stay numbers",
    args: ["n", "--to", "jsonl"],
    stdin: '{"id":1,"n":[4,5]}\n{"id":2,"n":[]}\n',
    stdout: '{"id":1,"n":4}\n{"id":1,"n":5}\n{"id":2,"n":null}\n',
  }],
  run({ input, operands, options }) {
    if (options.separator === "") throw new UsageError("--separator cannot be empty");
    const separator = options.separator === undefined ? undefined : encodeText(options.separator);
    const column = oneColumn(input.schema, operands.column), field = itemField(input.schema[column]);
    const schema = input.schema.with(column, field);

    async function* exploded(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
      for await (const batch of batches) {
        const lists = batch.borrowedCells(column), { cells, rows, refusedRow } = explodeCells(lists, separator);
        const { format } = batch.parts.columns[column];
        // One record may have millions of items.
        for (let first = 0; first < rows.length; first += BATCH_ROWS) {
          const items = itemData(part(cells, first, first + BATCH_ROWS), field, format);
          yield batch.take(rows.subarray(first, first + BATCH_ROWS))
            .reshape(schema, schema.map((_, other) => other === column ? items : other));
        }
        if (refusedRow === undefined) continue;
        const at = batch.locate(refusedRow, column), hint = "To cut text into items, give a --separator";
        throw new InputError(`Expected a list, found ${quoted(cellText(lists, refusedRow))}`, { at, hint });
      }
    }
    return input.transform((stream) => stream.derive(schema, exploded(stream)));
  },
});

/** Parquet and Arrow say what a list's items are. Those of JSON each say so themselves. */
function itemField({ name, path, logical }: Field): Field {
  const item = logical?.kind === "list" ? logical.members[0] : undefined;
  return { name, path, type: item?.type ?? "string", logical: item?.logical };
}

function part({ bytes, starts, ends, nulls, literals }: Cells, from: number, to: number): Cells {
  const cut = <Items extends Int32Array | Uint8Array>(items?: Items): Items => items?.subarray(from, to) as Items;
  return { bytes, starts: cut(starts), ends: cut(ends), nulls: cut(nulls), literals: cut(literals) };
}

function itemData(cells: Cells, { type }: Field, format: ColumnFormat): ColumnData {
  // In a list's text, bytes are base64.
  if (type === "bytes") {
    return Array.from(
      cells.starts,
      (_, row) => cells.nulls?.[row] ? null : decodeBase64(cellText(cells, row)),
    );
  }
  if (type !== "string") return { ...cells, literals: undefined };
  // Items are written as their cells are, except that JSON's numbers have a point in any file.
  const point = cells.literals && { decimal: ".", decimalBasis: "given", hasDoubtfulPoints: false } as const;
  return Object.assign(cells, { format: changedFormat(format, { content: undefined, ...point }) });
}
