import { SaxesParser } from "saxes";
import { BadRecords, Batch, bytesSource, InputError, limitsOf, quoted, RecordStream, textSchema } from "tk";
import { readChunks, textSource } from "tk/internal";
import type { ByteSource, ReadOptions, Schema } from "tk";
import { xmlLine } from "./markup.ts";

const ELEMENTS = ["csvFile", "line", "value"];
const MOST_CELLS_PER_BATCH = 1 << 18;
const DECLARED_ENCODING = /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]+)["']/i;

interface Line {
  readonly cells: string[];
  readonly line: number;
}

export async function readXml(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  const groups = parseLines(source, options), first = (await groups.next()).value ?? [];
  const hasHeader = !options.noHeader && options.fields === undefined;
  const firstCells = (hasHeader ? first.shift() : first[0])?.cells ?? [];
  const names = hasHeader ? firstCells : options.fields?.split(",") ?? firstCells.map((_, index) => `${index + 1}`);
  const schema = textSchema(names), bad = new BadRecords(source.name, options);
  const fit = lineFitter(schema, source.name, bad, options);
  async function* batches(): AsyncGenerator<Batch> {
    yield* fit(first);
    for await (const lines of groups) yield* fit(lines);
    bad.finish();
  }
  return new RecordStream(schema, batches(), {
    writing: { noOutHeader: options.noHeader && options.fields === undefined },
    close: () => source.close(),
  });
}

/** Makes batches of lines, by the rules for CSV's rows: a short one is padded, and a long one is bad. */
function lineFitter(
  schema: Schema,
  source: string,
  bad: BadRecords,
  { warn }: ReadOptions,
): (lines: Line[]) => Generator<Batch> {
  const width = schema.length, step = Math.ceil(MOST_CELLS_PER_BATCH / Math.max(1, width));
  let warned = false;

  function admit({ cells, line }: Line): boolean {
    const at = { source, line }, filled = cells.findLastIndex(Boolean) + 1;
    if (cells.length < width && !warned) {
      warned = true;
      warn?.(`This line has ${cells.length} of ${width} values; short lines are padded`, at);
    }
    if (filled <= width) return true;
    const message = `This line has ${cells.length} values, but the table has ${width} columns`;
    const details = { at, hint: "Go on with --on-error keep or skip" };
    const isKept = bad.handle({ message, details }, () => xmlLine(cells));
    cells[width - 1] = cells.slice(width - 1, filled).join(",");
    return isKept;
  }

  return function* (lines): Generator<Batch> {
    for (let from = 0; from < lines.length; from += step) {
      const good: Line[] = [];
      try {
        for (const line of lines.slice(from, from + step)) if (admit(line)) good.push(line);
      } finally {
        // The lines before a bad one come out before its error.
        yield Batch.fromRows(schema, good.map(({ cells }) => cells.slice(0, width)), {
          locate: (row) => ({ source, line: good[row].line }),
        });
      }
    }
  };
}

/** The `line` elements that each chunk completes. */
async function* parseLines(source: ByteSource, options: ReadOptions): AsyncGenerator<Line[], void> {
  const parser = new LineParser(source.name, options), decoder = new TextDecoder();
  try {
    for await (const chunk of readChunks(await decodedAsDeclared(source, options))) {
      parser.write(decoder.decode(chunk, { stream: true }));
      if (parser.lines.length > 0) yield parser.lines.splice(0);
    }
    parser.end();
  } catch (error) {
    if (parser.lines.length > 0) yield parser.lines;
    throw error;
  }
}

async function decodedAsDeclared(source: ByteSource, options: ReadOptions): Promise<ByteSource> {
  const chunks = readChunks(source), first = (await chunks.next()).value ?? new Uint8Array(0);
  const declared = DECLARED_ENCODING.exec(String.fromCharCode(...first.subarray(0, 200)))?.[1];
  async function* all(): AsyncGenerator<Uint8Array> {
    yield first;
    yield* chunks;
  }
  return textSource(bytesSource(all(), source.name), { ...options, encoding: options.encoding ?? declared });
}

class LineParser {
  readonly lines: Line[] = [];
  readonly #parser = new SaxesParser();
  #current: Line = { cells: [], line: 0 };
  #depth = 0;
  #lastLineEnd = 0;
  #written = 0;

  constructor(private readonly source: string, private readonly options: ReadOptions) {
    const parser = this.#parser;
    parser.on("error", ({ message }) => this.#fail(`Bad XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`));
    parser.on("opentag", ({ name }) => this.#open(name));
    parser.on("text", (text) => this.#text(text));
    parser.on("cdata", (text) => this.#text(text));
    parser.on("closetag", () => {
      if (--this.#depth !== 1) return;
      this.#checkLength(parser.position);
      this.#lastLineEnd = parser.position;
      if (this.#current.cells.length > 0) this.lines.push(this.#current);
    });
  }

  write(text: string): void {
    this.#parser.write(text);
    this.#checkLength(this.#written += text.length);
  }

  end(): void {
    if (this.#written > 0) this.#parser.close();
  }

  #open(name: string): void {
    const expected = ELEMENTS[this.#depth++], { maxColumns } = limitsOf(this.options);
    if (name !== expected) {
      const shape = "A table in XML is <csvFile><line><value>text</value>...</line>...</csvFile>";
      this.#fail(`Expected ${expected ? `<${expected}>` : "text"}, found the element ${quoted(name)}`, shape);
    }
    if (name === "line") this.#current = { cells: [], line: this.#parser.line };
    if (name === "value" && this.#current.cells.push("") > maxColumns) {
      this.#fail(`This line has more than ${maxColumns} values`, "Raise the limit with --max-columns");
    }
  }

  #text(text: string): void {
    const { cells } = this.#current;
    if (this.#depth === ELEMENTS.length) cells[cells.length - 1] += text;
    else if (text.trim() !== "") this.#fail(`The text ${quoted(text.trim())} is outside any <value>`);
  }

  #checkLength(position: number): void {
    const { maxRecordBytes } = limitsOf(this.options);
    if (position - this.#lastLineEnd <= maxRecordBytes) return;
    this.#fail(`This record is longer than ${maxRecordBytes} bytes`, "Raise the limit with --max-record-bytes");
  }

  #fail(message: string, hint?: string): never {
    throw new InputError(message, { at: { source: this.source, line: this.#parser.line }, hint });
  }
}
