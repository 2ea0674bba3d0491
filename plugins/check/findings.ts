import { quoted, suggest, UsageError } from "tk";
import type { Baseline } from "./baseline.ts";
import type { DeclaredRule } from "./rules/declared.ts";

/** The types of error, named as Frictionless names them: a tag for choosing several at once, and what each means. */
export const ERROR_TYPES = {
  "source-error": ["#file", "The input is empty, or cannot be read to its end"],
  "encoding-error": ["#file", "Bytes are not in the file's encoding"],
  "format-error": ["#file", "A quote or a line end is out of place"],
  "byte-count": ["#file", "The file's size is not the one stated"],
  "hash-count": ["#file", "The file's hash is not the one stated"],
  "row-count": ["#file", "The number of records is not the one expected"],
  "field-count": ["#file", "The number of columns is not the one expected"],
  "table-constraint": ["#file", "The table as a whole breaks a rule"],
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
  /** The name of the rule that is broken, if it has one. */
  readonly rule?: string;
  /** A warning leaves the data valid. */
  readonly isWarning?: boolean;
}

/** What the check that made a finding says of it. */
export type Details = Omit<Finding, "type" | "table" | "file" | "rule" | "isWarning"> & {
  readonly file?: string;
  /** What a baseline knows it by, if not by `cell`. It holds no position, nor tk's wording, since those change. */
  readonly content?: readonly string[];
};

/** A short, printable stretch of a line, in three parts. */
export type Excerpt = readonly [before: string, marked: string, after: string];

export interface FileSummary {
  readonly file: string;
  records: number;
  fields: number;
  errors: number;
  warnings: number;
}

/** What a report tells. */
export interface Outcome {
  readonly files: readonly FileSummary[];
  /** The first of the findings, by file, row and field. Warnings take only the room that errors leave. */
  readonly findings: readonly Finding[];
  /** Of errors: the most frequent first, then by name. */
  readonly counts: ReadonlyMap<ErrorType, number>;
  /** How many errors there are, without those that the baseline knows. */
  readonly total: number;
  readonly warnings: number;
  readonly known: number;
}

interface Entry {
  readonly isWarning: boolean;
  readonly fileIndex: number;
  readonly order: number;
  readonly finding: Finding;
}

export interface FileLog {
  readonly summary: FileSummary;
  /** Whether every finding is described, and needs its `content`. */
  readonly hasBaseline: boolean;
  readonly mostListed: number;
  /** Counts a finding. `describe` is called at once, and only if there is a use for it. `order` is its row. */
  add(type: ErrorType, order: number, describe: () => Details, rule?: DeclaredRule): void;
}

function byPlace(a: Omit<Entry, "finding">, b: Omit<Entry, "finding">): number {
  return a.fileIndex - b.fileIndex || a.order - b.order;
}

function errorsFirst(a: Omit<Entry, "finding">, b: Omit<Entry, "finding">): number {
  return Number(a.isWarning) - Number(b.isWarning) || byPlace(a, b);
}

/** Counts every error, and keeps those that come first, in whatever order they are found. */
export class Findings {
  readonly #files: FileSummary[] = [];
  readonly #counts = new Map<ErrorType, number>();
  readonly #wanted: Set<ErrorType>;
  #entries: Entry[] = [];
  #known = 0;
  /** Set once the list is full: nothing after this can be in it. */
  #last?: Entry;

  /** Errors of the types in `always` count whatever is picked, skipped or in the baseline. */
  constructor(
    private readonly mostListed: number,
    pick: readonly string[],
    skip: readonly string[],
    private readonly always: readonly ErrorType[] = [],
    private readonly baseline?: Baseline,
  ) {
    const skipped = typesNamed(skip);
    const picked = pick.length > 0 ? typesNamed(pick) : Object.keys(ERROR_TYPES) as ErrorType[];
    this.#wanted = new Set([...picked.filter((type) => !skipped.includes(type)), ...always]);
  }

  file(file: string): FileLog {
    const { mostListed, baseline } = this;
    const summary = { file, records: 0, fields: 0, errors: 0, warnings: 0 }, fileIndex = this.#files.push(summary) - 1;
    return {
      summary,
      mostListed,
      hasBaseline: baseline !== undefined,
      add: (type, order, describe, rule) => {
        if (!this.#wanted.has(type)) return;
        const isWarning = rule?.isWarning ?? false;
        const details = baseline && !isWarning && !this.always.includes(type) ? describe() : undefined;
        if (details && baseline!.passes(type, { file, ...details }, rule)) return void this.#known++;
        summary[isWarning ? "warnings" : "errors"]++;
        if (!isWarning) this.#counts.set(type, (this.#counts.get(type) ?? 0) + 1);
        if (mostListed === 0 || (this.#last && errorsFirst({ isWarning, fileIndex, order }, this.#last) > 0)) return;
        const { content: _, ...shown } = details ?? describe();
        const finding = { type, table: file, file, ...shown, rule: rule?.name, isWarning };
        this.#entries.push({ isWarning, fileIndex, order, finding });
        if (this.#entries.length >= 2 * mostListed) this.#trim();
      },
    };
  }

  outcome(): Outcome {
    this.#trim();
    const sumOf = (key: "errors" | "warnings"): number => this.#files.reduce((sum, file) => sum + file[key], 0);
    return {
      files: this.#files,
      findings: this.#entries.toSorted(byPlace).map(({ finding }) => finding),
      counts: new Map([...this.#counts].sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1))),
      total: sumOf("errors"),
      warnings: sumOf("warnings"),
      known: this.#known,
    };
  }

  #trim(): void {
    const place = ({ finding }: Entry): number => finding.field ?? Number.MAX_SAFE_INTEGER;
    this.#entries = this.#entries
      .sort((a, b) => errorsFirst(a, b) || place(a) - place(b))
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
