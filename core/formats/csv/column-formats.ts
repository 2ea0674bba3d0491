import { decodeText } from "../../base/cells.ts";
import { limitsOf } from "../../base/limits.ts";
import type { ReadOptions } from "../../io/options.ts";
import { type ColumnFormat, givenFormat } from "../../values/column-format.ts";
import { DATE_ORDERS, type DateOrder, ordersShownBy, readDate } from "../../values/date-format.ts";
import {
  type DecimalMark,
  marksShownBy,
  POINT_OR_THOUSANDS,
  respellEitherWay,
  respellNumber,
  withoutUnit,
} from "../../values/number-format.ts";
import type { TableLayout } from "./layout.ts";
import { PlainParser } from "./plain-parser.ts";

const COMMA = 44, SEMICOLON = 59;
/** Dates without a time repeat, so they are remembered. A longer text would also keep its whole batch in memory. */
const LONGEST_KEPT_DATE = 12, MOST_KEPT_DATES = 1 << 14;

/** How each column spells numbers and dates: as `options` say, or else as the sample shows, once that is first asked. */
export function columnFormatsOf(layout: TableLayout, options: ReadOptions): ColumnFormat[] {
  const table = new SampledTable(layout), given = givenFormat(options);
  return layout.schema.map((_, column) => new SampledFormat(table, column, given));
}

class SampledTable {
  #columns?: string[][];
  #mayHaveDecimalCommas?: boolean;
  #mayHaveThousands?: boolean;
  #marks?: Set<DecimalMark>;
  #orders?: readonly DateOrder[];

  constructor(readonly layout: TableLayout) {}

  get columns(): string[][] {
    if (this.#columns) return this.#columns;
    const { dialect, sample, schema } = this.layout, columns = schema.map((): string[] => []);
    const parser = new PlainParser({ ...dialect, recover: true }, limitsOf({ maxColumns: Infinity }), "");
    parser.feed(sample.bytes);
    if (sample.isWhole) parser.end();
    while (parser.next()) {
      if (parser.cellCount > columns.length) continue;
      for (let cell = 0; cell < parser.cellCount; cell++) columns[cell].push(parser.text(cell));
    }
    return this.#columns = columns;
  }

  /** False for most files, which spares them a look at each cell. */
  get mayHaveDecimalCommas(): boolean {
    const { dialect: { delimiter }, sample } = this.layout;
    const sign = delimiter === COMMA ? /,\d+[ \xa0\p{Sc}%]*["']|\\,\d|\.\d{3}\.\d{3}/u : /,\d|\.\d{3}\.\d{3}/;
    return this.#mayHaveDecimalCommas ??= delimiter === SEMICOLON || sign.test(decodeText(sample.bytes));
  }

  get mayHaveThousands(): boolean {
    return this.#mayHaveThousands ??= /\d\.\d{3}(?!\d)/.test(decodeText(this.layout.sample.bytes));
  }

  get marks(): Set<DecimalMark> {
    return this.#marks ??= new Set(this.columns.flatMap(marksShownBy));
  }

  get orders(): readonly DateOrder[] {
    return this.#orders ??= ordersShownBy(this.columns.flat());
  }
}

class SampledFormat implements ColumnFormat {
  #marks?: DecimalMark[];
  #hasDoubtfulPoints?: boolean;
  #signature?: string;
  #dates?: Map<string, bigint | undefined>;
  #orders?: readonly DateOrder[];

  constructor(
    private readonly table: SampledTable,
    private readonly column: number,
    private readonly given: Partial<ColumnFormat>,
  ) {}

  get decimal(): DecimalMark | undefined {
    if (this.given.decimal) return this.given.decimal;
    if (!this.table.mayHaveDecimalCommas) return ".";
    // With no sign of decimal commas anywhere, not even semicolons, 1.234 is what it is to every program.
    const isPlain = this.table.marks.size === 0 && this.table.layout.dialect.delimiter !== SEMICOLON;
    return this.#settledMark() ?? (isPlain ? "." : undefined);
  }

  plainNumber(text: string): string | undefined {
    if (this.given.plainNumber) return this.given.plainNumber(text);
    if (!text.includes(",") && this.decimal === ".") return respellNumber(text, ".");
    if (this.#ownMarks().length === 1) return respellNumber(text, this.#ownMarks()[0]);
    return respellEitherWay(text, () => this.#settledMark());
  }

  get hasDoubtfulPoints(): boolean {
    const { table, given } = this;
    return this.#hasDoubtfulPoints ??= (given.decimal === "," || table.mayHaveDecimalCommas) &&
      table.mayHaveThousands &&
      table.columns[this.column].some((text) => POINT_OR_THOUSANDS.test(withoutUnit(text))) && this.decimal !== ".";
  }

  get readsIso(): boolean {
    return this.given.readsIso ?? true;
  }

  readTime(text: string): bigint | undefined {
    const known = this.#dates?.get(text);
    if (known !== undefined) return known;
    const time = this.given.readTime ? this.given.readTime(text) : readDate(text, this.#settledOrders);
    if (text.length <= LONGEST_KEPT_DATE && (this.#dates ??= new Map()).size < MOST_KEPT_DATES) {
      this.#dates.set(text, time);
    }
    return time;
  }

  get signature(): string {
    return this.#signature ??= [this.decimal, this.#ownMarks(), this.#settledMark(), this.#settledOrders()].join(";");
  }

  #ownMarks(): DecimalMark[] {
    return this.#marks ??= marksShownBy(this.table.columns[this.column]);
  }

  /** The column's own cells decide, or else those of the other columns. */
  #settledMark(): DecimalMark | undefined {
    const own = this.#ownMarks();
    if (own.length > 0) return own.length === 1 ? own[0] : undefined;
    const [mark, another] = this.table.marks;
    // Between commas, "1,2" in another column may well be a list.
    return another || (mark === "," && this.table.layout.dialect.delimiter === COMMA) ? undefined : mark;
  }

  readonly #settledOrders = (): readonly DateOrder[] => {
    if (this.#orders) return this.#orders;
    const own = ordersShownBy(this.table.columns[this.column]);
    const shared = own.length > 1 ? own.filter((order) => this.table.orders.includes(order)) : own;
    return this.#orders = shared.length > 0 ? shared : own.length > 0 ? own : DATE_ORDERS;
  };
}
