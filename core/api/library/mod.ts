/** CSV for programs: thin layers over the command line's scanner. See docs/library.md. */

export { CsvBuilder, CsvStringifyStream, type CsvValue, type CsvWriteOptions, stringify } from "./builder.ts";
export { type Columns, type ColumnSpec, type ColumnType, parseColumns, stringifyColumns } from "./columns.ts";
export { createMapper, type Mapped, type Mapper, type MapperField, type Shape } from "./mapper.ts";
export type { CsvInput, CsvOptions, CsvRecordOptions, CsvRowOptions } from "./options.ts";
export { type CsvDimensions, type CsvHandlers, CsvParser } from "./parser.ts";
export { parse } from "./objects.ts";
export { CsvParseStream } from "./parse-stream.ts";
export {
  createLineFormat,
  createRecordPacking,
  readAll,
  readBinary,
  readChunks,
  readCsv,
  readJson,
} from "./streams.ts";
export { sniffCsv, textSource, writeBinary, writeCsv, writeJson } from "./streams.ts";
export { CsvReader } from "./reader.ts";
export { csvResponse, type CsvResponseOptions } from "./response.ts";
export { CsvTable } from "./table.ts";
