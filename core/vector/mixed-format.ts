import { type ColumnFormat, PLAIN_FORMAT, settledFormat } from "../values/column-format.ts";
import type { Column } from "./column.ts";

/** Telling which formats are alike takes a look at their samples, but lets go of all but one sample. */
const MOST_UNCOMPARED = 64;

/** Gathers the formats of cells that are put in one column, as when stacked files are sorted. */
export class MixedFormat {
  #members: ColumnFormat[] = [];
  /** How many of the members are known to differ from each other. */
  #compared = 0;
  #latest?: ColumnFormat;
  #mix?: Mix;

  /** What the cells should carry: nothing if they are plain, and their own format if they all have the same. */
  get format(): ColumnFormat | undefined {
    if (this.#members.length > 1) return this.#mix ??= new Mix([...this.#members]);
    return this.#members[0] === PLAIN_FORMAT ? undefined : this.#members[0];
  }

  add(column: Column): void {
    const { format } = column;
    if (format === this.#latest) return;
    // The empty cells that stand for a column which a file lacks are written in no way.
    if (format === PLAIN_FORMAT && column.storage.cells && isEmpty(column)) return;
    this.addFormat(format);
  }

  addFormat(format?: ColumnFormat): void {
    if (!format) return;
    this.#latest = format;
    for (const member of format.members ?? [format]) {
      if (this.#members.includes(member)) continue;
      // Most columns have one format, and an array that is pushed to takes room for many.
      if (this.#members.length === 0) this.#members = [member];
      else this.#members.push(member);
      this.#mix = undefined;
    }
    if (this.#members.length <= 2 * this.#compared + MOST_UNCOMPARED) return;
    this.#members = distinct(this.#members);
    this.#compared = this.#members.length;
  }
}

function distinct(formats: readonly ColumnFormat[]): ColumnFormat[] {
  return Array.from(
    Map.groupBy(formats, (format) => JSON.stringify(settledFormat(format))).values(),
    ([first]) => first,
  );
}

/** The facts that its members share. Like theirs, they are worked out only when asked. */
class Mix implements ColumnFormat {
  #members?: ColumnFormat[];

  constructor(private readonly all: readonly ColumnFormat[]) {}

  get members(): ColumnFormat[] {
    return this.#members ??= distinct(this.all);
  }

  get isPlain(): boolean {
    return this.all.every(({ isPlain }) => isPlain);
  }

  get isDecimal(): boolean {
    return this.all.every(({ isDecimal }) => isDecimal);
  }

  get decimal(): ColumnFormat["decimal"] {
    const { decimal } = this.all[0];
    return this.all.every((member) => member.decimal === decimal) ? decimal : undefined;
  }

  get content(): ColumnFormat["content"] {
    return this.all.some(({ content }) => content === "text") ? "text" : this.#detected.content;
  }

  get hasDoubtfulPoints(): boolean {
    return this.all.some((member) => member.hasDoubtfulPoints);
  }

  get units(): string[] {
    return [...new Set(this.all.flatMap(({ units }) => units ?? []))];
  }

  get nulls(): ColumnFormat["nulls"] {
    return this.#detected.nulls;
  }

  get zone(): string | undefined {
    return this.#detected.zone;
  }

  /** One that has the run's options. */
  get #detected(): ColumnFormat {
    return this.all.find(({ isPlain }) => !isPlain) ?? this.all[0];
  }
}

function isEmpty(column: Column): boolean {
  const { starts, ends } = column.cells();
  return starts.every((start, row) => start === ends[row]);
}
