import { InputError, quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { ARRAY_TYPES, type FieldType, isFixed } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import { type Field, findColumn, type Row, type Schema } from "../vector/schema.ts";
import { type ColumnData, storageOf } from "../vector/storage.ts";
import type { FieldSpecs, FieldViews, NewFields } from "./fields.ts";
import type { RecordStream } from "./record-stream.ts";

interface Declared extends Field {
  readonly column: number;
  readonly optional: boolean;
}

/** Refuses an input that lacks one of `fields`. */
export function fieldViews(input: RecordStream, fields: FieldSpecs, source?: string): FieldViews<FieldSpecs> {
  const declared = Object.entries(fields).map(([name, spec]): Declared => {
    const type = knownType(name, spec.replace(/\?$/, "")), column = findColumn(input.schema, name);
    if (column !== undefined) return { name, type, column, optional: spec.endsWith("?") };
    throw new UsageError(`The input lacks the field ${quoted(name)} (${type})`, {
      at: { source, column: name },
      hint: suggest(name, input.schema.map((field) => field.name)) ?? "The input is empty",
      missingColumn: name,
    });
  });
  const view = new DeclaredView(input, declared);
  return {
    mapRows: (added, compute, options) => view.mapRows(added, compute as ComputeRow, options?.concurrency),
    mapColumns: (added, compute) => view.mapColumns(added, compute as ComputeColumns),
  };
}

type ComputeRow = (row: Row) => Row | null | Promise<Row | null>;
type ComputeColumns = (columns: Record<string, unknown>, batch: Batch) => Record<string, ColumnData>;

function knownType(name: string, type: string): FieldType {
  const types = ["string", "bytes", ...Object.keys(ARRAY_TYPES)];
  if (types.includes(type)) return type as FieldType;
  throw new UsageError(`The field ${quoted(name)} has the unknown type ${quoted(type)}`, {
    hint: suggest(type, types),
  });
}

class DeclaredView {
  /** The input, then the declared fields again in their declared types. It ends at the first cell that does not fit. */
  readonly #decoded: RecordStream;
  readonly #width: number;

  constructor(private readonly input: RecordStream, private readonly declared: readonly Declared[]) {
    this.#width = input.schema.length;
    const schema = [...input.schema, ...declared], own = input.schema.map((_, column) => column);
    this.#decoded = input.map(schema, (batch) =>
      batch.reshape(schema, [
        ...own,
        ...declared.map(({ column, type }) => isFixed(type) ? batch.typed(column, type) : column),
      ]));
  }

  mapRows(added: NewFields, compute: ComputeRow, concurrency = 1): RecordStream {
    if (!Number.isInteger(concurrency) || concurrency < 1) {
      throw new UsageError(`The concurrency of mapRows must be a whole number from 1, not ${concurrency}`);
    }
    const { schema, assemble } = this.#plan(added), names = Object.keys(added);
    const { declared } = this, places = declared.map((_, index) => this.#width + index);
    const decoded = this.#decoded, emptyRows = (batch: Batch): Uint8Array | undefined => this.#emptyRows(batch);

    async function* batches(): AsyncGenerator<Batch> {
      for await (const batch of decoded) {
        const empty = emptyRows(batch), columns = names.map((): Row[string][] => []), kept: number[] = [];
        const rows = batch.reshape(declared, places).rows();
        const resultOf = startingAhead(
          rows.length,
          concurrency,
          (row) => empty?.[row] ? undefined : compute(rows[row]),
        );
        let failure: { error: unknown } | undefined;
        for (let row = 0; row < rows.length; row++) {
          try {
            const given = resultOf(row);
            const result = empty?.[row] ? undefined : checkedRow(given instanceof Promise ? await given : given, names);
            if (result === null) continue;
            for (let field = 0; field < names.length; field++) columns[field].push(result?.[names[field]] ?? null);
            kept.push(row);
          } catch (error) {
            if (error instanceof InputError) error.details.at = { ...batch.locate(row), ...error.details.at };
            failure = { error };
            break;
          }
        }
        yield assemble(kept.length === batch.length ? batch : batch.take(Int32Array.from(kept)), columns);
        if (failure) throw failure.error;
      }
    }
    return this.input.derive(schema, batches());
  }

  mapColumns(added: NewFields, compute: ComputeColumns): RecordStream {
    const { schema, fields, assemble } = this.#plan(added);
    const own = this.input.schema.map((_, column) => column);
    return this.#decoded.map(schema, (batch) => {
      const columns = this.declared.map((field, index) => [field.name, columnOf(batch, this.#width + index)]);
      const result = compute(Object.fromEntries(columns), batch.reshape(this.input.schema, own));
      const empty = this.#emptyRows(batch);
      return assemble(
        batch,
        fields.map((field) => {
          const data = result?.[field.name];
          if (typeof data !== "object" || !data) throw new TypeError(`mapColumns got no column ${quoted(field.name)}`);
          return empty ? blanked(data, field, empty) : data;
        }),
      );
    });
  }

  /** 1 for each record in which a field that is not optional is empty. */
  #emptyRows(batch: Batch): Uint8Array | undefined {
    const masks = this.declared.flatMap(({ optional }, index) => (!optional && batch.nulls(this.#width + index)) || []);
    return masks.length === 0 ? undefined : masks.reduce((all, mask) => all.map((bit, row) => bit | mask[row]));
  }

  #plan(added: NewFields): { schema: Schema; fields: Schema; assemble(batch: Batch, data: ColumnData[]): Batch } {
    const fields = Object.entries(added).map(([name, type]) => ({ name, type: knownType(name, type) }));
    const schema = [...this.input.schema];
    const places = fields.map((field) => {
      const column = findColumn(this.input.schema, field.name);
      if (column === undefined) return schema.push(field) - 1;
      schema[column] = { name: schema[column].name, type: field.type };
      return column;
    });
    function assemble(batch: Batch, data: ColumnData[]): Batch {
      const result = batch.reshape(schema, schema.map((_, at) => places.includes(at) ? data[places.indexOf(at)] : at));
      for (const column of places) refuseMisfits(result, column);
      return result;
    }
    return { schema, fields, assemble };
  }
}

/** A value that does not fit its type is held as text, for which whatever read it later would blame the input. */
export function refuseMisfits(batch: Batch, column: number): void {
  const { name, type } = batch.schema[column];
  try {
    if (isFixed(type)) batch.typed(column);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const row = error.details.row ?? 0, value = quoted(batch.strings(column)[row]);
    throw new UsageError(`It gave ${value} for the field ${quoted(name)}, which it declares as ${type}`, {
      at: batch.locate(row),
      hint: "The fault is in the command: it must declare a type that holds the value, or give null",
    });
  }
}

/** Gives the result of each index in turn, having started those up to `concurrency` from it. */
function startingAhead<Result>(
  count: number,
  concurrency: number,
  start: (index: number) => Result | Promise<Result>,
): (index: number) => Result | Promise<Result> {
  if (concurrency === 1) return start;
  const started: Promise<Result>[] = [];
  return (index) => {
    while (started.length < Math.min(count, index + concurrency)) {
      const result = new Promise<Result>((resolve) => resolve(start(started.length)));
      // It is awaited in its turn, or never if one before it fails.
      result.catch(() => {});
      started.push(result);
    }
    return started[index];
  };
}

function checkedRow(result: Row | null | undefined, names: readonly string[]): Row | null {
  if (result === null) return null;
  if (typeof result !== "object") {
    throw new TypeError("The function given to mapRows must return an object, or null to drop the record");
  }
  for (const name of names) if (!(name in result)) throw new TypeError(`mapRows got no field ${quoted(name)}`);
  return result;
}

export function columnOf(batch: Batch, column: number): unknown {
  const { type } = batch.schema[column];
  if (isFixed(type)) return batch.typed(column).values;
  if (type === "string") return batch.strings(column);
  const { bytes, starts, ends } = batch.borrowedCells(column);
  return Array.from(starts, (start, row) => bytes.slice(start, ends[row]));
}

function blanked(data: ColumnData, field: Field, empty: Uint8Array): ColumnData {
  const storage = storageOf(data, field), stored = storage.typed?.() ?? storage.cells!();
  const nulls = stored.nulls?.map((bit, row) => bit | empty[row]) ?? empty;
  if ("values" in stored) return { values: stored.values, nulls };
  return { ...stored, ends: stored.ends.map((end, row) => nulls[row] ? stored.starts[row] : end), nulls };
}
