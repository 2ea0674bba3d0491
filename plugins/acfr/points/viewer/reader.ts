import { type Batch, type Context, InputError, type Location, type RecordStream } from "tk";
import { type Key, type Opener, openRecords, Records } from "../../conventions/records.ts";
import type { Source } from "./source.ts";

const STYLE_FIELDS = ["id", "scalar", "r", "g", "b", "a", "block"];
const NUMBER = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*$/i;

/** Some records: a column for each of a reader's `keys`, and one for each of its `textNames`. */
export interface Fields {
  readonly values: Batch;
  readonly texts: readonly (readonly string[])[];
}

/** Finds which columns of a source are drawn, and reads them. Every other named column is kept for clicks. */
export class SourceReader {
  readonly keys: readonly Key[];
  readonly names: readonly string[];
  /** Those of `names` that decide where or how a record is drawn. */
  readonly drawn: readonly string[];
  readonly textNames: readonly string[];
  /** How many lines were too short. */
  skipped = 0;
  /** If set, a short line is skipped, and the first is told of. Otherwise it is an error. */
  onShortLine?: (at: Location) => void;
  readonly #textPositions: readonly number[];

  private constructor(
    private readonly source: Source,
    private readonly records: Records,
    drawn: readonly string[],
  ) {
    const { names } = records;
    const isValue = (position: number): boolean =>
      drawn.includes(names[position]) ||
      (records.isBinary && !["string", "bytes"].includes(records.field(position).type));
    this.keys = records.positions().filter(isValue).map((position) => {
      const { type } = records.field(position);
      return { position, type: type === "time" || type === "int64" || type === "uint64" ? type : "float64" };
    });
    this.names = this.keys.map(({ position }) => names[position]);
    this.drawn = this.names.filter((name) => drawn.includes(name));
    this.#textPositions = records.positions().filter((position) => !isValue(position));
    this.textNames = this.#textPositions.map((position) => names[position]);
  }

  get columnNames(): readonly string[] {
    return this.records.names;
  }

  /** `upstream` is the command before `then`. */
  static async open(
    source: Source,
    opener: Opener,
    upstream: Context["upstream"],
  ): Promise<SourceReader> {
    const { shape, layout, address, hasFields } = source;
    const before = address === "-" ? upstream : undefined;
    const records = await openRecords(opener, { ...layout, ...hasFields ? {} : layoutOf(source, before) }, address);
    const first = records.isBinary ? undefined : await records.first();
    const line = first && records.split(first.slice(0, 1), first.schema.length);
    const cells = first?.schema.map((_, column) => line!.strings(column)[0]) ?? [];
    const header = cells.some((cell) => NUMBER.test(cell)) ? undefined : namesIn(source, cells);
    const found = hasFields ? undefined : header ?? namesIn(source, before?.schema.map(({ name }) => name) ?? []);
    const names = found ?? records.names;
    const stream = header ? withoutFirst(records.stream) : records.stream;
    // A table's id may be text, and its column `a` need be no opacity.
    const sample = found && !records.isBinary ? await stream.peek() : { records: stream, first: undefined };
    const named = new Records(sample.records, names, records.lines, records.isBinary, records.isTable);
    const isNumeric = (name: string): boolean => {
      const position = names.indexOf(name);
      if (!sample.first) return named.field(position).type !== "string";
      return NUMBER.test(named.split(sample.first.slice(0, 1), position + 1).strings(position)[0]);
    };
    const styles = STYLE_FIELDS.filter((name) =>
      names.includes(name) && (!found || isNumeric(name)) &&
      // A lidar's range and bearing are also called r and b.
      (names.includes("g") || !(name === "r" || name === "b" || (found && name === "a")))
    );
    return new SourceReader(source, named, [...shape.fields, ...styles]);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Fields, void> {
    const { records } = this, width = Math.max(0, ...this.#textPositions) + 1;
    for await (const arrived of records.stream) {
      const batch = this.#withoutShortLines(arrived);
      const isWhole = records.isBinary || this.#textPositions.length === 0;
      const cells = isWhole ? batch : records.split(batch, width);
      yield { values: this.#valuesOf(batch), texts: this.#textPositions.map((position) => cells.strings(position)) };
    }
  }

  #valuesOf(batch: Batch): Batch {
    try {
      return this.records.values(batch, this.keys);
    } catch (error) {
      if (!(error instanceof InputError) || this.source.hasFields) throw error;
      const { names, isBinary, isTable } = this.records;
      if (isTable) throw error;
      const others = ", and give --binary FORMAT if the input is not text. For a table as a spreadsheet saves it, " +
        "use `tk cat FILE then view-points`";
      const hint = `The columns were taken as ${names.join(",")}. Name them with --fields, as in --fields ,id,x,y,z` +
        (isBinary ? "" : others);
      throw new InputError(error.message, { ...error.details, hint });
    }
  }

  #withoutShortLines(batch: Batch): Batch {
    const { records } = this, needed = Math.max(...this.keys.map(({ position }) => position)) + 1;
    if (!this.onShortLine || records.isBinary) return batch;
    if (needed <= batch.schema.length && records.lines.isEven(batch)) return batch;
    const isShort = records.split(batch, needed).borrowedCells(needed - 1).nulls, first = isShort?.indexOf(1) ?? -1;
    if (first < 0) return batch;
    if (this.skipped === 0) this.onShortLine(batch.locate(first));
    const whole = Int32Array.from(isShort!.keys()).filter((row) => row < batch.length && !isShort![row]);
    this.skipped += batch.length - whole.length;
    return batch.take(whole);
  }
}

/** Columns' names as fields, if they give the shape a position. */
function namesIn({ shape }: Source, columns: readonly string[]): string[] | undefined {
  // A lidar's point is the far end of its ray.
  const names = columns.map((name) => name.trim().replace(/^ray\/second\//, "")).map((name) =>
    [...shape.fields, ...STYLE_FIELDS, "label"].includes(name.toLowerCase()) ? name.toLowerCase() : name
  );
  return names.filter((name) => shape.fields.includes(name)).length >= 2 ? names : undefined;
}

/** Binary records from the command before `then` stay binary, which keeps every digit. */
function layoutOf(source: Source, upstream?: RecordStream): { binary?: string } {
  const isBinary = upstream?.hints.writing?.to === "binary" && upstream.schema.every(({ binary }) => binary);
  if (!isBinary || source.layout.binary || !namesIn(source, upstream.schema.map(({ name }) => name))) return {};
  return { binary: upstream.schema.map(({ binary }) => binary).join(",") };
}

function withoutFirst(stream: RecordStream): RecordStream {
  let isFirst = true;
  return stream.map(stream.schema, (batch) => {
    if (!isFirst || batch.length === 0) return batch;
    isFirst = false;
    return batch.slice(1);
  });
}
