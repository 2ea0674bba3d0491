import { type Cells, cellStrings, compactCells } from "../base/cells.ts";
import { BatchStream } from "../io/batch-stream.ts";
import type { ByteSource } from "../io/bytes.ts";
import { logOf, type ReadOptions } from "../io/options.ts";
import type { ColumnFormat } from "../values/column-format.ts";
import { checkValueOptions, detectFormats } from "../values/detect-format.ts";
import { withMarkedNumbers } from "../values/missing.ts";
import type { ReadingLog } from "../values/reading-log.ts";
import { isNumeric } from "../values/types.ts";
import { Batch } from "../vector/batch.ts";
import { Column } from "../vector/column.ts";
import type { Schema } from "../vector/schema.ts";
import type { Storage } from "../vector/storage.ts";

const SAMPLED_ROWS = 1000;

/** Records as the options `types` and `infer` ask, and with formats for their text. `source` is what they are read from. */
export async function withTypes(
  records: BatchStream,
  options: ReadOptions,
  source: ByteSource,
): Promise<BatchStream> {
  if (!records.hints.delimited && !records.hints.hasFormats) records = withFormats(records, options, source);
  // Empty input has none of the columns that `types` names, and nothing to check.
  if ((options.types === undefined && !options.infer) || records.schema.length === 0) return records;
  const typed = await (await import("./typing.ts")).typedRecords(records, options, source);
  return new BatchStream(typed.schema, typed, { ...typed.hints, unread: records.hints.unread });
}

/**
 * Gives the format of a column of any input but delimited text, if it has one. `firstCells` is asked only if a fact needs
 * them.
 */
export function formatFinder(
  schema: Schema,
  source: Pick<ByteSource, "name" | "size">,
  options: ReadOptions,
  log: () => ReadingLog,
): (position: number, firstCells: () => Cells) => ColumnFormat | undefined {
  checkValueOptions(options);
  const formats = new Map<number, ColumnFormat>();
  return (position, firstCells) => {
    const { name, type } = schema[position];
    // Numbers that a format has typed are written by its own grammar.
    if (formats.has(position) || type !== "string" && !options.null) return formats.get(position);
    let texts: string[] | undefined;
    const cellsOf = (): string[] => texts ??= firstTexts(firstCells());
    const sample = {
      source: source.name,
      isEndless: source.size === undefined,
      names: [name],
      firstPosition: position,
      mayHaveDecimalCommas: () => cellsOf().some((text) => /,\d|\.\d{3}\.\d{3}/.test(text)),
      cellsOf,
    };
    const [format] = detectFormats(sample, type === "string" ? options : { null: options.null, decimal: "." }, log);
    formats.set(position, format);
    return format;
  };
}

function firstTexts({ bytes, starts, ends }: Cells): string[] {
  return cellStrings({ bytes, starts: starts.subarray(0, SAMPLED_ROWS), ends: ends.subarray(0, SAMPLED_ROWS) });
}

/** For readers that find no formats themselves. A column is judged by the batch in which it is first used. */
function withFormats(records: BatchStream, options: ReadOptions, source: ByteSource): BatchStream {
  const { schema, hints } = records, find = formatFinder(schema, source, options, logOf(options));
  const isText = schema.map(({ type }) => type === "string"), formats: (ColumnFormat | undefined)[] = [];
  // Of these readers only that of binary records is split among threads, and its text is left plain.
  if (!options.null && (hints.splittable || !isText.includes(true))) return records;
  const markers = (options.null ?? "").split(",").filter((marker) => marker.trim() !== "").map(Number);
  function formatOf(position: number, storage: Storage): ColumnFormat {
    if (formats[position]) return formats[position];
    const { bytes, starts, ends } = storage.cells!();
    const kept = compactCells({
      bytes,
      starts: starts.subarray(0, SAMPLED_ROWS),
      ends: ends.subarray(0, SAMPLED_ROWS),
    });
    return formats[position] = find(position, () => kept)!;
  }
  function formatted({ length, parts }: Batch): Batch {
    const columns = parts.columns.map((column, position) =>
      isText[position] || options.null
        ? new Column(
          new FormattedStorage(
            column.storage,
            isNumeric(column.type) ? markers : [],
            () => formatOf(position, column.storage),
          ),
          column.type,
          column.rows,
        )
        : column
    );
    return new Batch(schema, length, { ...parts, columns });
  }
  async function* withEach(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    for await (const batch of batches) yield formatted(batch);
  }
  return new BatchStream(schema, withEach(records), { ...hints, splittable: undefined });
}

/** It asks nothing of its storage until it is asked itself, since that may be costly to decode. */
class FormattedStorage implements Storage {
  constructor(
    private readonly storage: Storage,
    private readonly markers: readonly number[],
    private readonly detect: () => ColumnFormat,
  ) {}

  get cells(): Storage["cells"] {
    return this.storage.cells?.bind(this.storage);
  }

  get typed(): Storage["typed"] {
    const { storage, markers } = this;
    return storage.typed && ((rows) => withMarkedNumbers(storage.typed!(rows), markers));
  }

  get format(): ColumnFormat | undefined {
    return this.storage.format ?? (this.storage.cells && this.detect());
  }
}
