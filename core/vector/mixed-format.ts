import { InputError, quoted } from "../base/errors.ts";
import { type ColumnFormat, PLAIN_FORMAT } from "../values/column-format.ts";
import type { DecimalMark } from "../values/number-format.ts";
import type { Column } from "./column.ts";

/** Telling which formats are alike takes a look at their samples, but lets go of all but one sample. */
const MOST_UNCOMPARED = 64;

/**
 * The format of a column whose cells came from several, as when stacked files are sorted. A cell no longer knows
 * which was its own, so text that they read differently is an error.
 */
export class MixedFormat implements ColumnFormat {
  #members: ColumnFormat[] = [];
  /** How many of the members are known to differ from each other. */
  #compared = 0;
  #latest?: ColumnFormat;

  /** What the cells should carry: nothing if they are plain, and their own format if they all have the same. */
  get format(): ColumnFormat | undefined {
    if (this.#members.length > 1) return this;
    return this.#members[0] === PLAIN_FORMAT ? undefined : this.#members[0];
  }

  add(column: Column): void {
    const { format } = column;
    if (format === this.#latest) return;
    // The empty cells that stand for a column which a file lacks are spelled in no way.
    if (format === PLAIN_FORMAT && column.storage.cells && isEmpty(column)) return;
    this.addFormat(format);
  }

  addFormat(format: ColumnFormat): void {
    this.#latest = format;
    for (const member of format instanceof MixedFormat ? format.#members : [format]) {
      if (!this.#members.includes(member)) this.#members.push(member);
    }
    if (this.#members.length > 2 * this.#compared + MOST_UNCOMPARED) this.#distinct();
  }

  get decimal(): DecimalMark | undefined {
    const { decimal } = this.#members[0];
    return this.#members.every((member) => member.decimal === decimal) ? decimal : undefined;
  }

  get readsIso(): boolean {
    return this.#members.every((member) => member.readsIso);
  }

  get hasDoubtfulPoints(): boolean {
    return this.#members.some((member) => member.hasDoubtfulPoints);
  }

  plainNumber(text: string): string | undefined {
    return this.#agreed(text, "numbers", "x * 1", (member) => {
      // The plain format passes any text on, for the caller to judge.
      const plain = member.plainNumber(text);
      return Number.isNaN(Number(plain)) ? undefined : plain;
    });
  }

  readTime(text: string): bigint | undefined {
    return this.#agreed(text, "dates", "time(x)", (member) => {
      try {
        return member.readTime(text);
      } catch (error) {
        // A date that only one order allows is refused by the others, and so did not come from them.
        if (!(error instanceof InputError) || PLAIN_FORMAT.readTime(text) === undefined) throw error;
      }
    });
  }

  #agreed<Reading>(
    text: string,
    kind: string,
    conversion: string,
    read: (member: ColumnFormat) => Reading | undefined,
  ): Reading | undefined {
    const [first, ...others] = this.#distinct().map(read).filter((reading) => reading !== undefined);
    if (others.every((other) => other === first)) return first;
    throw new InputError(
      `${quoted(text)} has two readings, as its column mixes sources that write ${kind} differently`,
      {
        hint: `Convert the cells before they are mixed, by starting with map 'x = ${conversion}'`,
      },
    );
  }

  #distinct(): ColumnFormat[] {
    if (this.#compared < this.#members.length) {
      this.#members = [...new Map(this.#members.map((member) => [member.signature ?? member, member])).values()];
      this.#compared = this.#members.length;
    }
    return this.#members;
  }
}

function isEmpty(column: Column): boolean {
  const { starts, ends } = column.cells();
  return starts.every((start, row) => start === ends[row]);
}
