import { type Batch, type Cells, type Context, type Field, type FieldType } from "tk";
import { createLineFormat, readBinary } from "tk/internal";
import { type LineFormat, parseBinaryFormat, quoted, type RecordStream, type Schema } from "tk";
import { textSchema, type TypedData, UsageError } from "tk";
import { BINARY_WRITING, type TextWriting, textWriting } from "./text-format.ts";
import { guessType, readValues } from "./values.ts";

/** How records are laid out: a tool's options, or the properties of a spec. */
export interface Layout {
  readonly fields?: string;
  readonly binary?: string;
  readonly delimiter?: string;
}

/** A column by its position from 0, and the type to read it as. */
export interface Key {
  readonly position: number;
  /** `number` is for text that may hold any number: it is read as `float64`, but an integer stays exact. */
  readonly type: FieldType | "number";
}

export function heldType(type: Key["type"]): FieldType {
  return type === "number" ? "float64" : type;
}

export type Opener = Pick<Context, "open" | "upstream" | "reading"> & Partial<Pick<Context, "warn">>;

/** The fields of a binary format string, each named by its position. */
export function binarySchema(format: string, context?: Opener): Schema {
  const { fields } = parseBinaryFormat(format, context?.reading);
  return fields.map(({ type, code }, index) => ({ name: String(index + 1), type, binary: code }));
}

/**
 * The records at an address, as text or binary, or those of the command before `then`. Text resolves once its first
 * line has arrived. The stream, and any derived from it, is written in the layout that it was read in.
 */
export async function openRecords(context: Opener, layout: Layout, address = "-"): Promise<Records> {
  const { binary } = layout, names = layout.fields ? layout.fields.split(",") : [];
  const lines = await createLineFormat(layout.delimiter), { maxColumns, maxRecordBytes } = context.reading;
  const packed = binary === undefined ? undefined : binarySchema(binary, context);
  if (packed && names.findLastIndex(Boolean) >= packed.length) {
    throw new UsageError(`${quoted(layout.fields!)} names more than the ${packed.length} fields of ${quoted(binary!)}`);
  }
  const upstream = address === "-" ? context.upstream : undefined;
  let stream = upstream && await (packed ? takeAsBinary(upstream, packed) : takeAsText(upstream, lines));
  const isTable = stream !== undefined && !packed && stream.hints.writing?.to !== "comma";
  if (!stream) {
    const source = await context.open(address, { decompress: false });
    const fields = names.slice(0, packed?.length).join(",") || undefined;
    const options = { fields, binary, maxColumns, maxRecordBytes };
    stream = packed ? readBinary(source, options) : await lines.read(source, options);
  }
  // A table's cell may hold the delimiter, so it is still quoted.
  const tableWriting = { outDelimiter: lines.delimiter, noOutHeader: true };
  const writing = packed ? BINARY_WRITING : isTable ? tableWriting : textWriting(lines.delimiter);
  const schema = stream.schema.map((field, position) => ({ ...field, name: names[position] || field.name }));
  const isRenamed = schema.some(({ name }, position) => name !== stream.schema[position].name);
  const named = isRenamed ? stream.map(schema, (batch) => batch.reshape(schema, [...schema.keys()])) : stream;
  return new Records(
    named.derive(named.schema, named, writing),
    names,
    lines,
    packed !== undefined,
    isTable,
    context.warn,
  );
}

/** Undefined where the records must be read again from their bytes, as through a pipe. */
async function takeAsText(upstream: RecordStream, lines: LineFormat): Promise<RecordStream | undefined> {
  const { to, outDelimiter, precision }: TextWriting = upstream.hints.writing ?? {};
  if (to === "comma" && outDelimiter !== lines.delimiter) return undefined;
  if (upstream.schema.every(({ type }) => type === "string")) return upstream;
  const { asText, printRecords } = await import("./print.ts");
  return upstream.map(asText(upstream.schema), (batch) => printRecords(batch, precision));
}

function takeAsBinary(upstream: RecordStream, packed: Schema): RecordStream | undefined {
  const { schema } = upstream;
  if (schema.length === packed.length && schema.every(({ binary }, at) => binary === packed[at].binary)) {
    return upstream;
  }
  if (upstream.hints.writing?.to === "binary" && schema.every(({ binary }) => binary)) return undefined;
  if (schema.length !== packed.length && schema.length > 0) {
    throw new UsageError(`The binary format has ${packed.length} fields, but the records have ${schema.length}`);
  }
  const typed = packed.map((field, column) => ({ ...field, name: schema[column]?.name ?? field.name }));
  return upstream.map(
    typed,
    (batch) =>
      batch.reshape(
        typed,
        typed.map(({ type }, column) => type === "string" ? column : batch.typed(column, type as "time")),
      ),
  );
}

/** A stream of comma's records, and the ways to get at their columns. In text, every column is a string. */
export class Records {
  constructor(
    public stream: RecordStream,
    /** `--fields`, by position. */
    readonly names: readonly string[],
    readonly lines: LineFormat,
    readonly isBinary: boolean,
    /** Whether the records came from a table verb, so that a cell may hold the delimiter. */
    readonly isTable: boolean,
    private readonly warn?: Context["warn"],
  ) {}

  /** The positions of the columns whose names pass `test`. An empty name never does. */
  positions(test: (name: string) => boolean = () => true): number[] {
    return this.names.flatMap((name, position) => name !== "" && test(name) ? [position] : []);
  }

  /** The position of a column that the tool cannot do without. */
  require(name: string): number {
    if (this.names.includes(name)) return this.names.indexOf(name);
    throw new UsageError(`No column is named ${quoted(name)}`, { hint: `Name one, as in --fields ,${name}` });
  }

  /** The field at a position, even one that only some lines have. */
  field(position: number): Field {
    return this.stream.schema[position] ?? { name: this.names[position] || String(position + 1), type: "string" };
  }

  /** The types of the columns at `positions`: from `--binary`, else from `format`, else guessed from the first line. */
  async types(positions: readonly number[], format?: string): Promise<FieldType[]> {
    if (this.isBinary) return positions.map((position) => this.field(position).type);
    const given = format ? binarySchema(format) : [];
    const first = positions.every((position) => position < given.length) ? undefined : await this.first();
    return positions.map((position) => given[position]?.type ?? (first ? this.#guess(first, position) : "float64"));
  }

  #guess(first: Batch, position: number): FieldType {
    const cell = this.columns(first, [position]).strings(0)[0], type = guessType(cell);
    const isName = (at: number): boolean => at < first.schema.length && first.strings(at)[0] === this.names[at];
    if (type === "string" && cell !== "" && isName(position) && this.positions().every(isName)) {
      const message = "This looks like a header, and makes its columns text; leave it out, as --no-out-header does";
      this.warn?.(message, first.locate(0));
    }
    return type;
  }

  /** Keys that compare the columns at `positions` by their `types`. A first line's integer may be followed by `2.5`. */
  async keys(positions: readonly number[], format?: string): Promise<Key[]> {
    const types = await this.types(positions, format);
    const inText = (type: FieldType): Key["type"] =>
      /int/.test(type) ? "number" : type === "float32" ? "float64" : type;
    return types.map((type, at) => ({ position: positions[at], type: this.isBinary ? type : inText(type) }));
  }

  /** The first record, if there is one. It stays in `stream`. */
  async first(): Promise<Batch | undefined> {
    const { first, records } = await this.stream.peek();
    this.stream = records;
    return first;
  }

  /** The columns at `positions`, as they are. A line that lacks one is a located error. */
  columns(batch: Batch, positions: readonly number[]): Batch {
    const needed = positions.reduce((most, position) => Math.max(most, position + 1), 0);
    const schema = positions.map((position) => this.field(position));
    if (needed === 0 || (needed <= batch.schema.length && this.lines.isEven(batch))) {
      return batch.reshape(schema, positions);
    }
    const split = this.split(batch, needed), row = split.borrowedCells(needed - 1).nulls?.indexOf(1) ?? -1;
    if (row >= 0) throw batch.error(`This line has fewer than ${needed} columns`, row);
    // As cells, so that nothing after this takes them for lines of uneven width.
    return split.reshape(schema, positions.map((position) => split.borrowedCells(position)));
  }

  /** Text records as `width` columns, null where a line is too short, and one more that holds the rest of each line. */
  split(batch: Batch, width: number): Batch {
    return this.lines.split(batch, this.lines.join(batch), textSchema(Array(width + 1).fill("")));
  }

  /** The values of some columns, one for each key. What is not of its type is a located error. */
  values(batch: Batch, keys: readonly Key[]): Batch {
    const columns = this.columns(batch, keys.map(({ position }) => position));
    const schema = keys.map(({ type }, index) => ({ name: columns.schema[index].name, type: heldType(type) }));
    return columns.reshape(schema, keys.map(({ type }, index) => this.#read(columns, index, type)));
  }

  #read(columns: Batch, index: number, type: Key["type"]): number | Cells | TypedData {
    if (type === "number") {
      readValues(columns, index, "float64");
      return index;
    }
    if (!this.isBinary) return readValues(columns, index, type);
    const isText = type === "string" || type === "bytes";
    return isText || type === columns.schema[index].type ? index : columns.typed(index, type);
  }
}
