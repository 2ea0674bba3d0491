import { type Batch, InputError, quoted } from "tk";
import { stripped } from "./scalars.ts";

export interface GatherOptions {
  readonly prefix?: string;
  readonly equalSign: string;
  readonly unsorted: boolean;
}

const ROWS_A_BATCH = 4096;

/** Gathers path-value lines into a row for each index of an array. */
export class RowGatherer {
  readonly #columnsOf: Map<string, number[]>;
  readonly #unindexedValues: Map<string, string>;
  readonly #opener: string;
  /** A row must wait for the end if a later line can still change it. */
  readonly #holdsRows: boolean;
  readonly #held = new Map<number, string[]>();
  #finished: string[][] = [];
  #index = -1;
  #row?: string[];
  #sawPair = false;

  constructor(
    private readonly fields: readonly string[],
    private readonly unindexed: readonly string[],
    private readonly options: GatherOptions,
  ) {
    this.#columnsOf = Map.groupBy(fields.keys(), (column) => fields[column]);
    this.#unindexedValues = new Map(unindexed.map((path) => [path, ""]));
    this.#opener = `${options.prefix ?? ""}[`;
    this.#holdsRows = options.unsorted || unindexed.length > 0;
  }

  /** Rows in groups, each as soon as it is known to be whole. */
  async *gather(lines: AsyncIterable<Batch>): AsyncGenerator<string[][], void> {
    for await (const batch of lines) {
      const texts = batch.strings(0);
      let row = 0;
      try {
        for (; row < texts.length; row++) this.#take(stripped(texts[row]));
      } catch (error) {
        if (error instanceof InputError) error.details.at = batch.locate(row);
        yield this.#finished;
        throw error;
      }
      yield this.#finished;
      this.#finished = [];
    }
    const tail = this.unindexed.map((path) => this.#unindexedValues.get(path)!);
    if (this.fields.length === 0 && this.#sawPair) yield [tail];
    if (this.#row && !this.#holdsRows) yield [this.#row];
    const indices = Array.from(Float64Array.from(this.#held.keys()).sort());
    for (let first = 0; first < indices.length; first += ROWS_A_BATCH) {
      yield indices.slice(first, first + ROWS_A_BATCH).map((index) => this.#held.get(index)!.concat(tail));
    }
  }

  #take(line: string): void {
    if (line === "" || line.startsWith("#")) return;
    const { equalSign } = this.options, equals = line.indexOf(equalSign);
    if (equals < 0) throw new InputError(`Expected path${equalSign}value, found ${quoted(line)}`);
    const path = stripped(line.slice(0, equals)), value = stripped(line.slice(equals + 1));
    this.#sawPair = true;
    if (this.unindexed.length > 0 && this.#unindexedValues.has(path)) this.#unindexedValues.set(path, value);
    if (this.fields.length === 0 || !path.startsWith(this.#opener)) return;
    const close = path.indexOf("]", this.#opener.length);
    if (close >= 0 && path[close + 1] !== "/") return;
    const digits = close < 0 ? "" : path.slice(this.#opener.length, close);
    if (!/^\d{1,15}$/.test(digits)) throw new InputError(`${quoted(path)} has a malformed index`);
    const row = this.#rowAt(Number(digits));
    for (const column of this.#columnsOf.get(path.slice(close + 2)) ?? []) row[column] = value;
  }

  #rowAt(index: number): string[] {
    if (index === this.#index) return this.#row!;
    if (index < this.#index && !this.#holdsRows) {
      throw new InputError(`Index ${index} comes after ${this.#index}`, { hint: "--unsorted accepts any order" });
    }
    if (this.#row && !this.#holdsRows) this.#finished.push(this.#row);
    this.#index = index;
    this.#row = this.#held.get(index) ?? this.fields.map(() => "");
    if (this.#holdsRows) this.#held.set(index, this.#row);
    return this.#row;
  }
}
