/** Bundled by itself, so that a program which only parses and writes CSV carries nothing else. */

export { CsvStringifyStream, stringify } from "../../core/api/library/builder.ts";
export { CsvParseStream } from "../../core/api/library/parse-stream.ts";
export { parse } from "../../core/api/library/objects.ts";
export { CsvParser } from "../../core/api/library/parser.ts";
export { InputError, UsageError } from "../../core/base/errors.ts";
