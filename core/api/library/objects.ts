/** Rows as objects, under the names in a header. */

import { InputError } from "../../base/errors.ts";
import { distinctNames } from "../../vector/schema.ts";
import type { CsvChunk, CsvField, CsvInput, CsvRecordOptions, CsvRowOptions } from "./options.ts";
import { chunksOf } from "./options.ts";
import { CsvParser } from "./parser.ts";

/** With `header`, each row is an object, and must have a field for each name. */
export interface CsvObjectOptions extends CsvRowOptions, Pick<CsvRecordOptions, "header"> {
  /** Is given each row of the wrong width, which is then skipped and no longer thrown. */
  onBadRow?(error: InputError, fields: (string | null)[]): void;
}

export type CsvRow<Options> = Options extends { header: readonly (infer Name extends string)[] }
  ? Record<Name, CsvField<Options>>
  : Options extends { header: true } ? Record<string, CsvField<Options>>
  : CsvField<Options>[];

/** As `CsvParseStream` takes them. */
interface Shaping {
  skipFirstRow?: boolean;
  fieldsPerRecord?: number;
}

export function objectParser(
  options: CsvObjectOptions & Shaping = {},
  take: (row: object) => void,
): { push(chunk: CsvChunk): unknown; end(): unknown } {
  const { header, onBadRow, name = "input" } = options, checksWidth = Boolean(onBadRow && options.sameWidth);
  let { skipFirstRow = header === true, fieldsPerRecord = checksWidth ? 0 : -1 } = options;
  let names = typeof header === "object" ? header : undefined;
  function onRecord(fields: (string | null)[], line: number): void {
    if (fieldsPerRecord === 0) fieldsPerRecord = fields.length;
    if (skipFirstRow) {
      skipFirstRow = false;
      // An object has each key once, so a name that repeats would lose a column.
      return void (names ??= distinctNames(fields.map((field) => field ?? "")));
    }
    const width = fieldsPerRecord > 0 && fields.length !== fieldsPerRecord
      ? fieldsPerRecord
      : names?.length ?? fields.length;
    if (fields.length === width) {
      return take(names ? Object.fromEntries(names.map((key, at) => [key, fields[at]])) : fields);
    }
    const error = new InputError(`This row has ${fields.length} fields, where ${width} are expected`, {
      at: { source: name, line },
    });
    if (!onBadRow) throw error;
    onBadRow(error, fields);
  }
  return new CsvParser<CsvRowOptions>({ onRecord }, checksWidth ? { ...options, sameWidth: false } : options);
}

/** Reads CSV as an array of rows: each an array of fields or, with `header`, an object. */
export function parse<const Options extends CsvObjectOptions = Record<never, never>>(
  input: CsvInput,
  options?: Options & Pick<CsvObjectOptions, "onBadRow">,
): CsvRow<Options>[] {
  const rows: object[] = [], parser = objectParser(options, (row) => void rows.push(row));
  for (const chunk of chunksOf(input)) parser.push(chunk);
  parser.end();
  return rows as CsvRow<Options>[];
}
