/** `--types` and `--infer`, for records of any format. Cells keep their text; each is checked against its type. */

import { cellText, Literal } from "../base/cells.ts";
import { InputError, quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { BadRecords } from "../io/bad-records.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { changedFormat } from "../values/column-format.ts";
import { ARRAY_TYPES, type FieldType, isFixed, isNumeric } from "../values/types.ts";
import { Batch } from "../vector/batch.ts";
import { Column } from "../vector/column.ts";
import { type Schema } from "../vector/schema.ts";
import { selectColumns } from "../vector/selection.ts";
import { csvLine } from "./csv/respell.ts";
import { firstCode, firstRecords, inferType } from "./infer.ts";

const TYPE_NAMES = new Map<string, FieldType>([
  ...Object.entries(
    { int: "int64", integer: "int64", float: "float64", number: "float64", double: "float64" } as const,
  ),
  ...Object.entries({ string: "string", text: "string", boolean: "bool", date: "time", datetime: "time" } as const),
  ...Object.keys(ARRAY_TYPES).map((type) => [type, type] as [string, FieldType]),
]);
/** After one bad cell a batch is checked this many rows at a time, so that many bad cells do not take long. */
const ROWS_PER_RECHECK = 32;

export async function typedRecords(
  records: BatchStream,
  options: ReadOptions,
  source: ByteSource,
): Promise<BatchStream> {
  const given = parseTypes(options.types ?? "", records.schema);
  const { sample, batches } = options.infer
    ? await firstRecords(records, source.size === undefined)
    : { sample: [], batches: records };
  const schema = records.schema.map((field, column) => {
    const type = given.get(column) ?? (field.type === "string" ? inferType(sample, column) : field.type);
    return type === field.type && !(given.has(column) && field.logical)
      ? field
      : { name: field.name, type, ...field.path && { path: field.path } };
  });
  const columns = [...schema.keys()], changed = columns.filter((column) => schema[column] !== records.schema[column]);
  const bad = new BadRecords(source.name, options);

  function faultIn(batch: Batch, column: number): InputError | undefined {
    const { name, type } = schema[column], wasInferred = !given.has(column);
    const hint = `The first rows made it ${type}; choose its type with --types ${quoted(`${name}=string`)} or =float`;
    try {
      if (isFixed(type)) batch.typed(column);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (wasInferred) error.details.hint ??= hint;
      return error;
    }
    const row = wasInferred && isNumeric(type) ? firstCode(batch.borrowedCells(column)) : -1;
    if (row < 0) return undefined;
    return batch.error(
      `Expected a number, found the code ${quoted(cellText(batch.borrowedCells(column), row))}`,
      row,
      column,
      hint,
    );
  }

  /** Passes on the rows up to the first bad one, which is dealt with, and says how many rows that was in all. */
  function* upToFault(batch: Batch): Generator<Batch, number> {
    const faults = changed.flatMap((column) => faultIn(batch, column) ?? []);
    const [first] = faults.sort((a, b) => a.details.row! - b.details.row!), row = first?.details.row ?? batch.length;
    yield batch.slice(0, row);
    if (!first) return row;
    delete first.details.row;
    const record = batch.slice(row, row + 1);
    if (bad.handle(first, () => csvLine(columns.map((column) => record.strings(column)[0])))) yield keptAsText(record);
    return row + 1;
  }

  /** In JSON, each cell that is not of its column's type is a string. */
  function keptAsText(record: Batch): Batch {
    const literals = Uint8Array.of(Literal.string);
    const isBad = (column: number): boolean => changed.includes(column) && faultIn(record, column) !== undefined;
    return record.reshape(
      schema,
      columns.map((column) => isBad(column) ? { ...record.borrowedCells(column), literals } : column),
    );
  }

  async function* checked(): AsyncGenerator<Batch> {
    try {
      for await (const text of batches) {
        const sources = columns.map((column) =>
          // Asked for as strings, JSON's other kinds become strings too.
          given.get(column) === "string" && text.borrowedCells(column).literals
            ? { ...text.borrowedCells(column), literals: undefined }
            : column
        );
        const batch = withoutUsualMarkers(text.reshape(schema, sources), given);
        let done = yield* upToFault(batch);
        while (done < batch.length) done += yield* upToFault(batch.slice(done, done + ROWS_PER_RECHECK));
      }
    } finally {
      bad.finish();
    }
  }
  return records.derive(schema, checked());
}

/** A column whose type is given has no missing values but those of `--null`. */
function withoutUsualMarkers(batch: Batch, given: ReadonlyMap<number, FieldType>): Batch {
  const columns = batch.parts.columns.map((column, position) => {
    const { storage, format, type, rows } = column;
    if (!given.has(position) || !isFixed(type) || !storage.cells || format.isPlain || format.nulls) return column;
    const cells = storage.cells.bind(storage);
    return new Column({ ...storage, cells, format: changedFormat(format, { nulls: [] }) }, type, rows);
  });
  return new Batch(batch.schema, batch.length, { ...batch.parts, columns });
}

function parseTypes(text: string, schema: Schema): Map<number, FieldType> {
  const types = new Map<number, FieldType>();
  // A type ends an item, so that `a,b=int` gives two columns one type.
  for (const item of text === "" || schema.length === 0 ? [] : text.split(/(?<==[^,=]*),/)) {
    const at = item.lastIndexOf("="), name = item.slice(at + 1).trim(), type = TYPE_NAMES.get(name.toLowerCase());
    if (at < 0) {
      throw new UsageError(`--types takes COLUMN=TYPE, not ${quoted(item)}`, {
        hint: "--infer finds the types by itself",
      });
    }
    if (!type) {
      throw new UsageError(`No type is named ${quoted(name)}`, { hint: suggest(name, [...TYPE_NAMES.keys()]) });
    }
    for (const column of selectColumns(schema, item.slice(0, at))) types.set(column, type);
  }
  return types;
}
