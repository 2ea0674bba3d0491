import { chunksOf, type CsvChunk, type CsvField, type CsvInput, type CsvRowOptions } from "./options.ts";
import { fieldOf } from "./parser.ts";
import { ChunkRows } from "./rows.ts";

/** A pull reader. It holds one chunk and one record, and makes a string only of a field that is asked for. */
export class CsvReader<const Options extends CsvRowOptions = Record<never, never>> {
  readonly #scanner: ChunkRows;
  readonly #chunks: Iterator<CsvChunk> | AsyncIterator<CsvChunk>;
  readonly #isAsync: boolean;
  readonly #emptyAsNull: boolean | undefined;
  #feeding: Iterator<unknown> | undefined;
  #ended = false;
  #field = 0;
  #fieldCount = 0;

  constructor(input: CsvInput | AsyncIterable<CsvChunk>, options?: Options) {
    this.#scanner = new ChunkRows(options ?? {}, false);
    this.#emptyAsNull = options?.emptyAsNull;
    this.#isAsync = Symbol.asyncIterator in Object(input);
    this.#chunks = this.#isAsync
      ? (input as AsyncIterable<CsvChunk>)[Symbol.asyncIterator]()
      : chunksOf(input as CsvInput)[Symbol.iterator]();
  }

  /** The line where the current record starts. */
  get line(): number {
    return this.#scanner.parser.line;
  }

  /** Moves to the next record, past any fields left in this one, and says whether there is one. */
  async nextRecord(): Promise<boolean> {
    while (!this.#advance()) {
      if (this.#ended) return false;
      this.#take(await this.#chunks.next());
    }
    return true;
  }

  /** `nextRecord` for input that is not asynchronous. */
  nextRecordSync(): boolean {
    if (this.#isAsync) throw new TypeError("This input is asynchronous: use nextRecord");
    while (!this.#advance()) {
      if (this.#ended) return false;
      this.#take(this.#chunks.next() as IteratorResult<CsvChunk>);
    }
    return true;
  }

  /** The record's next field, or undefined if it has no more. */
  nextField(): CsvField<Options> | undefined {
    if (!this.skipField()) return undefined;
    return fieldOf(this.#scanner, this.#field - 1, this.#emptyAsNull) as CsvField<Options>;
  }

  /** Passes the record's next field, and says whether there was one. */
  skipField(): boolean {
    if (this.#field === this.#fieldCount) return false;
    this.#field++;
    return true;
  }

  /** Ends the input early. */
  async close(): Promise<void> {
    this.#ended = this.#scanner.stopped = true;
    await this.#chunks.return?.();
  }

  #advance(): boolean {
    const scanner = this.#scanner;
    this.#field = this.#fieldCount = 0;
    while (!scanner.nextRow()) {
      this.#ended ||= scanner.stopped;
      if (this.#feeding?.next().done ?? true) return false;
    }
    this.#fieldCount = scanner.isEmptyLine ? 0 : scanner.parser.cellCount;
    return true;
  }

  #take({ done = false, value }: IteratorResult<CsvChunk>): void {
    this.#ended = done;
    this.#feeding = this.#scanner.feed(done ? undefined : value);
  }
}
