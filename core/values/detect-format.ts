/** Finds how columns write their values, from options and from their first cells. Each fact is found when first asked. */

import { quoted, UsageError } from "../base/errors.ts";
import { splitAmount } from "./amounts.ts";
import type { Basis, ColumnFormat, DateEvidence } from "./column-format.ts";
import { DATE_ORDERS, type DateOrder, evidenceOf, isOrderedByTime } from "./date-format.ts";
import { isUsualMarker } from "./missing.ts";
import { type DecimalMark, isNumberText, marksShownBy, POINT_OR_THOUSANDS, withoutUnit } from "./number-format.ts";
import { bindings, type ReadingLog } from "./reading-log.ts";
import { givenDateReader } from "./time-cell.ts";
import { zoneOf } from "./zones.ts";

/** The reading options that bear on values. */
export interface ValueOptions {
  decimal?: string;
  dateFormat?: string;
  /** The texts that stand for a missing value in any column, separated by commas. The empty string says that none does. */
  null?: string;
  /** Such as 1900: where years of two digits lie. */
  century?: number;
  /** The zone of times that are written without one, such as `Europe/Berlin` or `+02:00`. */
  zone?: string;
}

/** The first cells of a table. */
export interface TableSample {
  readonly source: string;
  readonly names: readonly string[];
  /** The position of the first of them, if they are not the whole table. */
  readonly firstPosition?: number;
  readonly isEndless: boolean;
  /** For delimited text. */
  readonly delimiter?: string;
  /** False for most files, which spares them a look at each cell. */
  mayHaveDecimalCommas(): boolean;
  cellsOf(column: number): readonly string[];
}

/** So many cells tell what a column holds. */
const TELLING_CELLS = 200;

export function checkValueOptions({ decimal, dateFormat, century, zone }: ValueOptions): void {
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new UsageError(`--decimal takes . or , not ${quoted(decimal)}`);
  }
  if (century !== undefined && century % 100 !== 0) {
    throw new UsageError(`--century takes the first year of one, such as 1900, not ${century}`);
  }
  if (dateFormat !== undefined) givenDateReader(dateFormat);
  if (zone !== undefined) zoneOf(zone);
}

export function detectFormats(sample: TableSample, options: ValueOptions, log: () => ReadingLog): ColumnFormat[] {
  checkValueOptions(options);
  const table = new SampledTable(sample, options), { source, isEndless, firstPosition = 0 } = sample;
  sample.names.forEach((column, position) => {
    const format = new SampledFormat(table, position);
    bindings.set(format, { place: { source, column, position: firstPosition + position, isEndless }, log });
    table.columns.push(format);
  });
  return table.columns;
}

class SampledTable {
  readonly columns: SampledFormat[] = [];
  readonly nulls?: string[];
  #mayHaveDecimalCommas?: boolean;
  #marks?: Set<DecimalMark>;
  #orders?: readonly DateOrder[];

  constructor(readonly sample: TableSample, readonly options: ValueOptions) {
    this.nulls = options.null?.split(",").map((marker) => marker.trim()).filter(Boolean);
  }

  get mayHaveDecimalCommas(): boolean {
    return this.#mayHaveDecimalCommas ??= this.sample.mayHaveDecimalCommas();
  }

  get marks(): Set<DecimalMark> {
    return this.#marks ??= new Set(this.columns.flatMap((column) => column.ownMarks));
  }

  get orders(): readonly DateOrder[] {
    return this.#orders ??= DATE_ORDERS.filter((order) =>
      this.columns.every((column) => column.ownOrder.orders.includes(order))
    );
  }
}

class SampledFormat implements ColumnFormat {
  readonly nulls?: readonly string[];
  readonly dateFormat?: string;
  readonly century?: number;
  readonly zone?: string;
  readonly #table: SampledTable;
  readonly #column: number;
  #cells?: readonly string[];
  #content?: "values" | "text";
  #units?: string[];
  #ownMarks?: DecimalMark[];
  #hasDoubtfulPoints?: boolean;
  #ownOrder?: DateEvidence;
  #dateOrder?: DateEvidence;

  constructor(table: SampledTable, column: number) {
    ({ dateFormat: this.dateFormat, century: this.century, zone: this.zone } = table.options);
    this.nulls = table.nulls;
    this.#table = table;
    this.#column = column;
  }

  get content(): "values" | "text" {
    return this.#content ??= contentOf(this.#filledCells.slice(0, TELLING_CELLS), this.dateFormat);
  }

  get units(): string[] {
    return this.#units ??= this.content === "text"
      ? []
      : [...new Set(this.#filledCells.flatMap((text) => /^[-\d.,]*$/.test(text) ? [] : splitAmount(text)?.unit ?? []))];
  }

  get decimal(): DecimalMark | undefined {
    const table = this.#table, given = table.options.decimal as DecimalMark | undefined;
    if (given || !table.mayHaveDecimalCommas) return given ?? ".";
    if (this.ownMarks.length > 0) return this.ownMarks.length === 1 ? this.ownMarks[0] : undefined;
    // With no sign of decimal commas anywhere, not even semicolons, 1.234 is what it is to every program.
    return this.#borrowedMark ?? (table.marks.size === 0 && table.sample.delimiter !== ";" ? "." : undefined);
  }

  get decimalBasis(): Basis {
    if (this.#table.options.decimal) return "given";
    return this.ownMarks.length > 0 ? "own" : this.#borrowedMark ? "borrowed" : "assumed";
  }

  get hasDoubtfulPoints(): boolean {
    return this.#hasDoubtfulPoints ??= (this.#table.options.decimal === "," || this.#table.mayHaveDecimalCommas) &&
      this.#filledCells.some((text) => POINT_OR_THOUSANDS.test(withoutUnit(text))) && this.decimal !== ".";
  }

  get dateOrder(): DateEvidence {
    if (this.#dateOrder) return this.#dateOrder;
    const own = this.ownOrder, { orders } = own;
    const shared = orders.length > 1 ? orders.filter((order) => this.#table.orders.includes(order)) : orders;
    if (shared.length === 0) return this.#dateOrder = { ...own, orders: orders.length > 0 ? orders : DATE_ORDERS };
    return this.#dateOrder = { ...own, orders: shared, isBorrowed: shared.length < orders.length };
  }

  get ownMarks(): DecimalMark[] {
    return this.#ownMarks ??= marksShownBy(this.#filledCells);
  }

  get ownOrder(): DateEvidence {
    return this.#ownOrder ??= evidenceOf(this.#filledCells);
  }

  get #borrowedMark(): DecimalMark | undefined {
    const [mark, another] = this.#table.marks;
    // Between commas, "1,2" in another column may well be a list.
    return another || (mark === "," && this.#table.sample.delimiter === ",") ? undefined : mark;
  }

  get #filledCells(): readonly string[] {
    return this.#cells ??= this.#table.sample.cellsOf(this.#column)
      .filter((text) => text.trim() !== "" && !this.nulls?.includes(text.trim()));
  }
}

function contentOf(cells: readonly string[], dateFormat?: string): "values" | "text" {
  const readGiven = dateFormat === undefined ? undefined : givenDateReader(dateFormat).pattern;
  // Alone, these are more likely ratings such as ** or years such as (1999).
  const doubtful = new Set<string>();
  let values = 0, words = 0;
  for (const text of cells) {
    if (isUsualMarker(text) || /^\s*(?:\(\d+\)|\d+-)\s*$/.test(text)) doubtful.add(text);
    else if (!/\d/.test(text)) words += /^[+-]?(?:nan|inf)/i.test(text) ? 0 : 1;
    else if (isNumberText(withoutUnit(text)) || isOrderedByTime(text) || readGiven?.(text.trim())) values++;
    else words++;
  }
  return words > values || values === 0 && doubtful.size > 1 ? "text" : "values";
}
