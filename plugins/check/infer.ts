import { type Batch, cellText, type Field, isNumeric, type RecordStream } from "tk";
import { bindColumn, type BoundColumn } from "./cells/columns.ts";
import { judgeCell } from "./cells/judge.ts";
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
  ...["duration", "object", "array"].map((type) => ({ type })),
  ...formats("string", "uuid", "email"),
];

/** These do not make a column of numbers or dates into one of strings. */
const MARKERS = ["NA", "N/A", "n/a", "null", "NULL", "\\N"];
const LONGEST_MARKER = 4;
const MARKER_STARTS = Array.from("Nn\\", (character) => character.charCodeAt(0));
const ZERO = 48, SPACE = 32, PLUS = 43, MINUS = 45;

/** What is still possible for one column. */
class ColumnGuesses {
  readonly #markers = new Set<string>();
  /** Made at the first value, and only for the guesses that it passes. */
  #candidates?: { guess: Guess; bound: BoundColumn }[];
  #hasEmpty = false;
  #hasCode = false;
  /** Whether each comma could as well be a thousands mark. */
  #mayBeGrouped = true;

  constructor(private readonly field: Field, private readonly column: number) {}

  async add(batch: Batch, fields: readonly SchemaField[]): Promise<void> {
    const { column } = this, cells = batch.cells(column), firstValue = this.#survey(batch);
    if (firstValue < 0) return;
    if (!this.#candidates) {
      this.#candidates = [];
      for (const [index, field] of fields.entries()) {
        const guess = GUESSES[index];
        if (!this.#suits(guess) || !field.type.read(cellText(cells, firstValue))) continue;
        this.#candidates.push({ guess, bound: await bindColumn(field, batch.schema, column) });
      }
    }
    let areIntegers = false;
    this.#candidates = this.#candidates.filter(({ guess, bound: { field, screen } }) => {
      if (areIntegers && guess.type === "number") return true;
      const passes = screen!(batch, column).every((row) => judgeCell(field, cellText(cells, row)).length === 0);
      if (guess.type === "integer") areIntegers = passes;
      if (passes && guess.decimalChar) {
        this.#mayBeGrouped &&= batch.strings(column).every((text) => !/,(?!\d{3}$)/.test(text));
      }
      return passes;
    });
  }

  describe(): Record<string, unknown> {
    const guesses = (this.#candidates ?? []).map(({ guess }) => guess)
      .filter(({ type }) => !this.#hasCode || (type !== "integer" && type !== "number"))
      .filter(({ decimalChar }) => !decimalChar || !this.#mayBeGrouped);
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

  /** A column of floats stays one, even if those seen so far are whole. */
  #suits({ type }: Guess): boolean {
    if (!isNumeric(this.field.type)) return true;
    return type === "number" || (type === "integer" && !this.field.type.startsWith("float"));
  }

  /** Notes empty cells, markers and leading zeros. Gives the first row with a value, or -1. */
  #survey(batch: Batch): number {
    const cells = batch.cells(this.column), { bytes, starts, ends } = cells;
    let firstValue = -1;
    for (let row = 0; row < starts.length; row++) {
      let at = starts[row];
      const end = ends[row];
      if (at === end) {
        this.#hasEmpty = true;
        continue;
      }
      if (end - at <= LONGEST_MARKER && MARKER_STARTS.includes(bytes[at]) && MARKERS.includes(cellText(cells, row))) {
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
export async function inferSchema(input: RecordStream): Promise<Record<string, unknown>> {
  const candidates = { fields: GUESSES.map((guess) => ({ name: "", ...guess })), missingValues: ["", ...MARKERS] };
  const { fields } = await readTableSchema(new Descriptor(candidates, "guesses"));
  const columns = input.schema.map((field, column) => new ColumnGuesses(field, column));
  for await (const batch of input) for (const column of columns) await column.add(batch, fields);
  return {
    $schema: "https://datapackage.org/profiles/2.0/tableschema.json",
    ...declareReading(input),
    fields: columns.map((column) => column.describe()),
  };
}
