import { bytesSource, defineFormat, InputError, isNumeric, limitsOf, quoted } from "tk";
import { readChunks, readCsv, textSource } from "tk/internal";
import type { ByteSource, ReadOptions, RecordStream, Schema, WriteOptions } from "tk";
import { namesOf, writeLines } from "./text-lines.ts";

/** An optional width, type and alignment, then any description. `D` is a date, as the USGS writes it; `M` a month. */
const DEFINITION = /^ *\d*([sndm]?)[<>]?(?: .*)?$/is;
const forbidden = { pattern: /[\t\r\n]/, message: "RDB cannot hold a tab or a line end" };

interface HeaderRow {
  readonly cells: string[];
  readonly line: number;
}

/** The rows of names and of types, and all the bytes again. Comments are allowed only above the data. */
async function readHeader(source: ByteSource, options: ReadOptions): Promise<{ rows: HeaderRow[]; all: ByteSource }> {
  const chunks = readChunks(source), held: Uint8Array[] = [], rows: HeaderRow[] = [];
  const decoder = new TextDecoder(), { maxRecordBytes, maxColumns } = limitsOf(options);
  let line = 0, heldBytes = 0, unfinished = "", afterCr = false;
  for (let ended = false; !ended && rows.length < 2;) {
    const chunk = (await chunks.next()).value;
    if (chunk) held.push(chunk.slice());
    if ((heldBytes += chunk?.length ?? 0) - (chunk?.length ?? 0) > maxRecordBytes) {
      throw new InputError(`The header is longer than ${maxRecordBytes} bytes`, {
        at: { source: source.name },
        hint: "Raise the limit with --max-record-bytes",
      });
    }
    ended = !chunk;
    const text: string = chunk ? decoder.decode(chunk, { stream: true }) : unfinished && "\n";
    const lines = text.slice(afterCr && text[0] === "\n" ? 1 : 0).split(/\r\n?|\n/);
    afterCr = text.endsWith("\r");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    for (let i = 0; i < lines.length && rows.length < 2; i++) {
      if (++line <= (options.skipLines ?? 0) || /^ *#/.test(lines[i])) continue;
      if (rows.length === 0 && lines[i].trim() === "") continue;
      const cells = lines[i].split("\t", Math.min(maxColumns + 1, 2 ** 31));
      if (cells.length > maxColumns) {
        throw new InputError(`This row has more than ${maxColumns} columns`, {
          at: { source: source.name, line },
          hint: "Raise the limit with --max-columns",
        });
      }
      rows.push({ cells, line });
    }
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    yield* held.splice(0);
    yield* chunks;
  }
  return { rows, all: { ...bytesSource(all(), source.name), size: source.size, close: () => source.close() } };
}

function schemaOf([names, types]: HeaderRow[], source: string): Schema {
  const refuse = (message: string): InputError =>
    new InputError(message, {
      at: { source, line: (types ?? names).line },
      hint: "Under its names, RDB has a row of types such as S, N or 10s. Read a file without one --from tsv",
    });
  if (!types) throw refuse("The row of types is missing");
  if (types.cells.length !== names.cells.length) {
    throw refuse(`There are ${types.cells.length} types for ${names.cells.length} names`);
  }
  const letters = types.cells.map((definition) => DEFINITION.exec(definition)?.[1].toUpperCase());
  const bad = letters.indexOf(undefined);
  // A row with no type at all is more likely the first record of a file that has no row of types.
  if (bad >= 0 || !letters.some(Boolean)) {
    throw refuse(`Expected a type, found ${quoted(types.cells[Math.max(0, bad)])}`);
  }
  return names.cells.map((name, column) => ({ name, type: letters[column] === "N" ? "float64" : "string" }));
}

async function read(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  const { rows, all } = await readHeader(await textSource(source, options), options);
  if (rows.length === 0) return readCsv(bytesSource("", source.name));
  const schema = schemaOf(rows, source.name), columns = schema.map((_, column) => column);
  const dialect = { encoding: "utf-8", delimiter: "\t", quote: "none", escape: "double", comment: "" } as const;
  const body = await readCsv(all, {
    ...options,
    ...dialect,
    headerRows: undefined,
    skipLines: rows[1].line,
    fields: columns.join(","),
  });
  return body.map(schema, (batch) => batch.reshape(schema, columns));
}

async function* write(records: RecordStream, { crlf, noOutHeader }: WriteOptions): AsyncGenerator<string, void> {
  const names = namesOf(records), end = crlf ? "\r\n" : "\n";
  const line = (cells: readonly string[]): string => cells.join("\t") + end;
  // These would be read back as a comment, a byte-order mark and a blank line.
  const losesHeader = /^( *#|\ufeff|\s*$)/.test(names.join("\t"));
  const refused = losesHeader ? names[0] : names.find((name) => forbidden.pattern.test(name));
  if (refused !== undefined) {
    throw new InputError(`RDB cannot hold the name ${quoted(refused)}`, { hint: "Give it another with `rename`" });
  }
  if (names.length > 0 && !noOutHeader) {
    yield line(names) + line(records.schema.map(({ type }) => isNumeric(type) ? "N" : "S"));
  }
  yield* writeLines(records, { forbidden, line });
}

export default defineFormat({ summary: "RDB: tabs, # comments, a row of names and a row of types", read, write });
