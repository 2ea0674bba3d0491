import { type Batch, cellText, type Field, type FieldType, InputError, isNumeric, NumberKind } from "tk";
import type { Cells, ReadOptions, RecordStream } from "tk";
import { bindColumn, type BoundColumn } from "./cells/columns.ts";
import { validateCell } from "./cells/validate.ts";
import { Descriptor } from "./descriptor.ts";
import { declareReading } from "./reading.ts";
import { readTableSchema, type SchemaField } from "./table-schema/schema.ts";

type Guess = { readonly type: string } & Record<string, unknown>;

function formats(type: string, ...formats: string[]): Guess[] {
  return formats.map((format) => ({ type, format }));
}

/** In order of preference. A column gets the first that all its cells pass. */
const GUESSES: readonly Guess[] = [
  ...["integer", "number", "boolean", "date", "datetime", "time", "yearmonth"].map((type) => ({ type })),
  ...formats("datetime", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M:%S.%f", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"),
  ...formats("date", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%b %d %Y", "%d %b %Y"),
  { type: "number", decimalChar: "," },
  { type: "number", decimalChar: ",", groupChar: "." },
  { type: "number", groupChar: "," },
  ...["duration", "object", "array"].map((type) => ({ type })),
  ...formats("string", "uuid", "email"),
];

/** These do not make a column of numbers or dates into one of strings. */
const MARKERS = ["NA", "N/A", "n/a", "null", "NULL", "\\N"];
const LONGEST_MARKER = 4;
const MARKER_STARTS = Array.from("Nn\\", (character) => character.charCodeAt(0));
const ZERO = 48, SPACE = 32, PLUS = 43, MINUS = 45;

interface Candidate {
  readonly guess: Guess;
  readonly declared: SchemaField;
  readonly bound: BoundColumn;
}

/** Every guess, for columns of one type. They share these, as a fast check holds memory and a table may be very wide. */
async function candidatesFor(type: FieldType, fields: readonly SchemaField[]): Promise<Candidate[]> {
  const bound = await Promise.all(fields.map((field) => bindColumn(field, [{ name: "", type }], 0)));
  return GUESSES.map((guess, index) => ({ guess, declared: fields[index], bound: bound[index] })).filter(({ guess }) =>
    suits(guess, type)
  );
}

/** A column of floats stays one, even if those seen so far are whole. */
function suits(guess: Guess, type: FieldType): boolean {
  return !isNumeric(type) || guess.type === "number" || (guess.type === "integer" && !type.startsWith("float"));
}

function isMarker(cells: Cells, row: number): boolean {
  const start = cells.starts[row];
  return cells.ends[row] - start <= LONGEST_MARKER && MARKER_STARTS.includes(cells.bytes[start]) &&
    MARKERS.includes(cellText(cells, row));
}

/** Reading a marker as a number announces that it is missing, though its column may yet turn out to be of strings. */
function withoutMarkers(batch: Batch, column: number): Batch {
  const cells = batch.borrowedCells(column), rows = new Int32Array(batch.length);
  let count = 0;
  for (let row = 0; row < rows.length; row++) if (!isMarker(cells, row)) rows[count++] = row;
  return count === rows.length ? batch : batch.take(rows.subarray(0, count));
}

/** Whether a field would read the cells as every other command does, to which `1.200` may be 1200, or ambiguous. */
function givesSameNumbers({ type }: SchemaField, records: Batch, column: number): boolean {
  const batch = withoutMarkers(records, column);
  try {
    const { values, kinds } = batch.tryNumbers(column), cells = batch.borrowedCells(column);
    return kinds.every((kind, row) => {
      if (kind === NumberKind.empty) return true;
      // A plain number has another reading only if its point marks thousands.
      if (type.plain && (kind !== NumberKind.integer || !(Math.abs(values[row]) >= 1000))) return true;
      const rank = type.read(cellText(cells, row))?.rank;
      return rank === undefined || Number(rank) === values[row];
    });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** What is still possible for one column. */
class ColumnGuesses {
  readonly #markers = new Set<string>();
  /** Made at the first value, and only for the guesses that it passes. */
  #candidates?: Candidate[];
  #hasEmpty = false;
  #hasCode = false;

  constructor(private readonly field: Field, private readonly column: number, private readonly all: Candidate[]) {}

  add(batch: Batch): void {
    const { column } = this, cells = batch.borrowedCells(column), firstValue = this.#survey(batch);
    if (firstValue < 0) return;
    const first = cellText(cells, firstValue);
    this.#candidates ??= this.all.filter(({ declared }) => declared.type.read(first));
    let areIntegers = false;
    this.#candidates = this.#candidates.filter(({ guess, declared, bound: { field, fastCheck } }) => {
      if (areIntegers && guess.type === "number") return true;
      const passes = fastCheck!(batch, column).every((row) => validateCell(field, cellText(cells, row)).length === 0);
      if (guess.type === "integer") areIntegers = passes;
      return passes && (guess.type !== "number" || givesSameNumbers(declared, batch, column));
    });
  }

  describe(): Record<string, unknown> {
    const guesses = (this.#candidates ?? []).map(({ guess }) => guess)
      .filter(({ type }) => !this.#hasCode || (type !== "integer" && type !== "number"));
    const isAmbiguous = guesses[0]?.format === "%d/%m/%Y" && guesses[1]?.format === "%m/%d/%Y";
    const guess = isAmbiguous ? undefined : guesses[0], markers = guess ? [...this.#markers] : [];
    const isFull = this.#candidates !== undefined && !this.#hasEmpty && markers.length === 0;
    return {
      name: this.field.name,
      ...guess ?? { type: "string" },
      ...markers.length > 0 && { missingValues: ["", ...markers] },
      ...isFull && { constraints: { required: true } },
    };
  }

  /** Notes empty cells, markers and leading zeros. Gives the first row with a value, or -1. */
  #survey(batch: Batch): number {
    const cells = batch.borrowedCells(this.column), { bytes, starts, ends } = cells;
    let firstValue = -1;
    for (let row = 0; row < starts.length; row++) {
      let at = starts[row];
      const end = ends[row];
      if (at === end) {
        this.#hasEmpty = true;
        continue;
      }
      if (isMarker(cells, row)) {
        this.#markers.add(cellText(cells, row));
        continue;
      }
      if (firstValue < 0) firstValue = row;
      while (at < end && (bytes[at] === SPACE || bytes[at] === PLUS || bytes[at] === MINUS)) at++;
      if (at + 1 < end && bytes[at] === ZERO && (bytes[at + 1] - ZERO) >>> 0 <= 9) this.#hasCode = true;
    }
    return firstValue;
  }
}

/** A Table Schema that all the records pass. */
export async function inferSchema(
  input: RecordStream,
  { blankRows = "skip" }: ReadOptions,
): Promise<Record<string, unknown>> {
  const candidates = { fields: GUESSES.map((guess) => ({ name: "", ...guess })), missingValues: ["", ...MARKERS] };
  const { fields } = await readTableSchema(new Descriptor(candidates, "guesses"));
  const byType = new Map<FieldType, Candidate[]>();
  for (const { type } of input.schema) if (!byType.has(type)) byType.set(type, await candidatesFor(type, fields));
  const columns = input.schema.map((field, column) => new ColumnGuesses(field, column, byType.get(field.type)!));
  let hasBlankRows = false;
  input.hints.watchBlankRows?.(() => hasBlankRows = true);
  for await (const batch of input) for (const column of columns) column.add(batch);
  return {
    $schema: "https://datapackage.org/profiles/2.0/tableschema.json",
    ...declareReading(input, hasBlankRows ? blankRows : undefined),
    fields: columns.map((column) => column.describe()),
  };
}
