import { quoted, suggest, UsageError } from "tk";

/** The types of error, named as Frictionless names them: a tag for choosing several at once, and what each means. */
export const ERROR_TYPES = {
  "source-error": ["#file", "The input is empty, or cannot be read to its end"],
  "encoding-error": ["#file", "Bytes are not in the file's encoding"],
  "format-error": ["#file", "A quote or a line end is out of place"],
  "byte-count": ["#file", "The file's size is not the one stated"],
  "hash-count": ["#file", "The file's hash is not the one stated"],
  "row-count": ["#file", "The number of records is not the one expected"],
  "field-count": ["#file", "The number of columns is not the one expected"],
  "blank-label": ["#header", "A column has no name"],
  "duplicate-label": ["#header", "Two columns have the same name"],
  "incorrect-label": ["#header", "A column is not named as the schema says"],
  "missing-label": ["#header", "A field of the schema has no column"],
  "extra-label": ["#header", "A column is not in the schema"],
  "blank-row": ["#row", "A row has nothing in it"],
  "primary-key": ["#row", "A primary key is repeated"],
  "foreign-key": ["#row", "A reference leads to no record"],
  "row-constraint": ["#row", "A record breaks a rule"],
  "missing-cell": ["#cell", "A row has too few cells"],
  "extra-cell": ["#cell", "A row has too many cells"],
  "type-error": ["#cell", "A cell is not of its field's type and format"],
  "constraint-error": ["#cell", "A cell breaks a constraint of its field"],
  "unique-error": ["#cell", "A value that must be unique is repeated"],
} as const;

export type ErrorType = keyof typeof ERROR_TYPES;

/** One thing wrong with the data. */
export interface Finding {
  readonly type: ErrorType;
  /** The `file` of its table's summary. */
  readonly table: string;
  /** The same, unless the table was stacked from several files before it was checked. */
  readonly file: string;
  readonly line?: number;
  /** Counts rows with the header as 1. Not set for the header or the whole file. */
  readonly row?: number;
  /** From 1. */
  readonly field?: number;
  readonly fieldName?: string;
  readonly cell?: string;
  /** Harmless to print. */
  readonly message: string;
  readonly excerpt?: Excerpt;
}

/** A short, printable stretch of a line, in three parts. */
export type Excerpt = readonly [before: string, marked: string, after: string];

export interface FileSummary {
  readonly file: string;
  records: number;
  fields: number;
  errors: number;
}

/** What a report tells. */
export interface Outcome {
  readonly files: readonly FileSummary[];
  /** The first of the findings, by file, row and field. */
  readonly findings: readonly Finding[];
  /** The most frequent first, then by name. */
  readonly counts: ReadonlyMap<ErrorType, number>;
  readonly total: number;
}

interface Entry {
  readonly fileIndex: number;
  readonly order: number;
  readonly finding: Finding;
}

export interface FileLog {
  readonly summary: FileSummary;
  /** Counts an error. `describe` is called at once, and only if the error may be listed. `order` is its row. */
  add(
    type: ErrorType,
    order: number,
    describe: () => Omit<Finding, "type" | "table" | "file"> & { file?: string },
  ): void;
}

/** Counts every error, and keeps those that come first, in whatever order they are found. */
export class Findings {
  readonly #files: FileSummary[] = [];
  readonly #counts = new Map<ErrorType, number>();
  readonly #wanted: Set<ErrorType>;
  #entries: Entry[] = [];
  /** Set once the list is full: nothing after this can be in it. */
  #last?: Entry;

  /** Errors of the types in `always` count whatever is picked or skipped. */
  constructor(
    private readonly mostListed: number,
    pick: readonly string[],
    skip: readonly string[],
    always: readonly ErrorType[] = [],
  ) {
    const skipped = typesNamed(skip);
    const picked = pick.length > 0 ? typesNamed(pick) : Object.keys(ERROR_TYPES) as ErrorType[];
    this.#wanted = new Set([...picked.filter((type) => !skipped.includes(type)), ...always]);
  }

  file(file: string): FileLog {
    const summary = { file, records: 0, fields: 0, errors: 0 }, fileIndex = this.#files.push(summary) - 1;
    return {
      summary,
      add: (type, order, describe) => {
        if (!this.#wanted.has(type)) return;
        summary.errors++;
        this.#counts.set(type, (this.#counts.get(type) ?? 0) + 1);
        const last = this.#last;
        if (this.mostListed === 0 || (last && (fileIndex - last.fileIndex || order - last.order) > 0)) return;
        this.#entries.push({ fileIndex, order, finding: { type, table: file, file, ...describe() } });
        if (this.#entries.length >= 2 * this.mostListed) this.#trim();
      },
    };
  }

  outcome(): Outcome {
    this.#trim();
    const total = this.#files.reduce((sum, { errors }) => sum + errors, 0);
    const counts = new Map([...this.#counts].sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1)));
    return { files: this.#files, findings: this.#entries.map(({ finding }) => finding), counts, total };
  }

  #trim(): void {
    const place = ({ finding }: Entry): number => finding.field ?? Number.MAX_SAFE_INTEGER;
    this.#entries = this.#entries
      .sort((a, b) => a.fileIndex - b.fileIndex || a.order - b.order || place(a) - place(b))
      .slice(0, this.mostListed);
    this.#last = this.#entries[this.mostListed - 1];
  }
}

function typesNamed(lists: readonly string[]): ErrorType[] {
  const types = Object.keys(ERROR_TYPES) as ErrorType[];
  return lists.flatMap((list) => list.split(",")).flatMap((item) => {
    const name = item.trim(), tags = name === "#row" ? [name, "#cell"] : [name];
    const named = types.filter((type) => type === name || tags.includes(ERROR_TYPES[type][0]));
    if (named.length > 0) return named;
    throw new UsageError(`Unknown type of error ${quoted(name)}`, { hint: suggest(name, types) });
  });
}
