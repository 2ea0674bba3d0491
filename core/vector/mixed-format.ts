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
  #mixed?: ColumnFormat;

  /** What the cells should carry: nothing if they are plain, and their own format if they all have the same. */
  get format(): ColumnFormat | undefined {
    if (this.#members.length > Math.max(1, this.#compared)) this.#dropRepeats();
    if (this.#members.length > 1) return this.#mixed ??= mixOf([...this.#members]);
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
      if (!this.#members.includes(member)) this.#members.push(member);
    }
    if (this.#members.length > 2 * this.#compared + MOST_UNCOMPARED) this.#dropRepeats();
  }

  #dropRepeats(): void {
    const distinct = Map.groupBy(this.#members, (member) => JSON.stringify(settledFormat(member)));
    this.#members = Array.from(distinct.values(), ([first]) => first);
    if (this.#members.length > this.#compared) this.#mixed = undefined;
    this.#compared = this.#members.length;
  }
}

function mixOf(members: readonly ColumnFormat[]): ColumnFormat {
  const agreed = <Fact extends keyof ColumnFormat>(fact: Fact): ColumnFormat[Fact] =>
    members.every((member) => member[fact] === members[0][fact]) ? members[0][fact] : undefined;
  const given = members.find((member) => !member.isPlain) ?? members[0];
  return {
    members,
    isPlain: agreed("isPlain"),
    isDecimal: agreed("isDecimal"),
    decimal: agreed("decimal"),
    content: members.some(({ content }) => content === "text") ? "text" : given.content,
    hasDoubtfulPoints: members.some((member) => member.hasDoubtfulPoints),
    units: [...new Set(members.flatMap(({ units }) => units ?? []))],
    nulls: given.nulls,
    zone: given.zone,
  };
}

function isEmpty(column: Column): boolean {
  const { starts, ends } = column.cells();
  return starts.every((start, row) => start === ends[row]);
}
