import { type Batch, type Cells, CellsBuilder, quoted, suggest, UsageError } from "tk";
import type { Records } from "../conventions/records.ts";
import { PathSyntax } from "./path-syntax.ts";

export interface PairOptions {
  readonly prefix?: string;
  readonly lineNumber: boolean;
  readonly indices?: string;
  readonly noBrackets: boolean;
  readonly endOfLine: string;
  readonly strict: boolean;
  readonly unquoteNumbers: boolean;
}

const LF = 10, CR = 13, SPACE = 32, QUOTE = 34, BACKSLASH = 92;
const CHUNK_BYTES = 256 * 1024;

/** Writes records as path-value pairs. A cell becomes a string only if its spelling is in doubt. */
export class PairWriter {
  readonly #indices: number[];
  readonly #syntax: PathSyntax;
  /** Where each pair's cell is, and its `name=`. */
  readonly #pairs: { position: number; lead: Uint8Array }[];
  readonly #quote = Uint8Array.of(QUOTE);
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  #count = 0;

  constructor(private readonly names: readonly string[], private readonly options: PairOptions) {
    this.#indices = (options.indices ?? "").split(",").filter(Boolean).map((name) => {
      if (names.includes(name)) return names.indexOf(name);
      throw new UsageError(`The index ${quoted(name)} is not one of the fields`, { hint: suggest(name, names) });
    });
    this.#syntax = new PathSyntax({ unquoteNumbers: options.unquoteNumbers, delimiter: options.endOfLine });
    this.#pairs = names.map((name, position) => ({ position, lead: new TextEncoder().encode(`${name}=`) }))
      .filter(({ position }) => names[position] !== "" && !this.#indices.includes(position));
  }

  async *write(records: Records): AsyncGenerator<Uint8Array, void> {
    for await (const batch of records.stream) {
      // The cell of a table may hold the delimiter, so columns that are already apart are left so.
      const split = records.lines.isEven(batch) ? batch : records.split(batch, this.names.length);
      const width = Math.min(split.schema.length, this.names.length + 1);
      const columns = Array.from({ length: width }, (_, position) => split.borrowedCells(position));
      const has = (position: number, row: number): boolean =>
        position < width && (split === batch || !columns[position].nulls?.[row]);
      yield* this.#writeBatch(batch, columns, has);
    }
  }

  *#writeBatch(batch: Batch, columns: Cells[], has: (position: number, row: number) => boolean): Generator<Uint8Array> {
    const { names, options: { strict, endOfLine } } = this, ending = new TextEncoder().encode(endOfLine);
    let output = new CellsBuilder();
    for (let row = 0; row < batch.length; row++) {
      const lacking = this.#indices.find((position) => !has(position, row));
      if (lacking !== undefined || (strict && has(names.length, row))) {
        yield output.finish().bytes;
        const fault = lacking === undefined ? `more than ${names.length} columns` : `no ${quoted(names[lacking])}`;
        throw batch.error(`This line has ${fault}`, row);
      }
      for (const { position, lead } of this.#pairs) {
        if (!has(position, row)) break;
        this.#writeRecordPath(output, columns, row);
        output.pushBytes(lead);
        this.#writeValue(output, columns[position], row);
        output.pushBytes(ending);
      }
      this.#count++;
      if (output.byteLength < CHUNK_BYTES) continue;
      yield output.finish().bytes;
      output = new CellsBuilder();
    }
    yield output.finish().bytes;
  }

  #writeRecordPath(output: CellsBuilder, columns: Cells[], row: number): void {
    const { prefix, lineNumber, noBrackets } = this.options;
    if (prefix) output.pushText(lineNumber && !noBrackets ? prefix : `${prefix}/`);
    if (lineNumber) output.pushText(noBrackets ? `${this.#count}/` : `[${this.#count}]/`);
    for (const position of this.#indices) {
      const { bytes, starts, ends } = columns[position];
      if (!noBrackets) output.pushText(`${this.names[position]}[`);
      output.pushBytes(bytes, starts[row], ends[row]);
      output.pushText(noBrackets ? "/" : "]/");
    }
  }

  #writeValue(output: CellsBuilder, { bytes, starts, ends }: Cells, row: number): void {
    let start = starts[row], end = ends[row], quotes = 0, needsEscapes = false;
    for (let at = start; at < end; at++) {
      if (bytes[at] === QUOTE) quotes++;
      else if (bytes[at] === BACKSLASH || bytes[at] === LF || bytes[at] === CR) needsEscapes = true;
    }
    // A quote at an end is an outer one, unless it pairs with one inside, as in: say "stop"
    for (let mayUnquote = true;; mayUnquote = false) {
      while (start < end && bytes[start] === SPACE) start++;
      while (start < end && bytes[end - 1] === SPACE) end--;
      if (!mayUnquote || quotes === 0) break;
      const opens = Number(bytes[start] === QUOTE), closes = Number(end - start > 1 && bytes[end - 1] === QUOTE);
      if (opens === closes || quotes % 2 === 1) {
        [start, end, quotes] = [start + opens, end - closes, quotes - opens - closes];
      }
    }
    if (quotes > 0 || needsEscapes || this.options.unquoteNumbers) {
      return output.pushText(this.#syntax.spellValue(this.#decoder.decode(bytes.subarray(start, end))));
    }
    output.pushBytes(this.#quote);
    output.pushBytes(bytes, start, end);
    output.pushBytes(this.#quote);
  }
}
