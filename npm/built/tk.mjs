// Made by `deno task package`.
export * from "./mod.js";
export { CsvParseStream, CsvParser, CsvStringifyStream, InputError, UsageError, parse, stringify } from "./csv.js";
