import { cellText } from "../../base/cells.ts";
import type { SummaryOptions } from "../../plan/fragment.ts";
import { NumberKind } from "../../values/numbers.ts";
import { formatValue } from "../../values/to-text.ts";
import { isFixed, isNumeric, type Value } from "../../values/types.ts";
import { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { distinctNames, type Field, type Schema } from "../../vector/schema.ts";
import type { Aggregation } from "../mod.ts";
import type { Accumulator } from "./accumulator.ts";
import { statisticsOf } from "./batch-statistics.ts";
import { Accumulators, type Aggregate } from "./functions.ts";
import { type Groups, GroupStates } from "./states.ts";

interface ColumnState {
  count: number;
  empty: number;
  seen: number;
  accumulators: unknown[];
}

const ANY_CELL = ["min", "max", "distinct"];

/** One record for each column: its name and type, how many cells are filled and empty, and aggregates of them. */
export class Summary implements Aggregation<ColumnState[]> {
  readonly #aggregates: Aggregate[];
  readonly #columns: ColumnSummary[];
  readonly #states = new GroupStates();

  constructor(schema: Schema, { median, quantiles = [], distinct }: SummaryOptions = {}) {
    const names = ["min", "max", "sum", "mean", "stddev", ...median ? ["median"] as const : []] as const;
    this.#aggregates = [
      ...names.map((name) => ({ name, function: name })),
      ...quantiles.map((fraction) =>
        ({ name: `p${Number((fraction * 100).toPrecision(12))}`, function: "quantile", fraction }) as const
      ),
      ...distinct ? [{ name: "distinct", function: "distinct" } as const] : [],
    ];
    this.#columns = schema.map((field) => new ColumnSummary([field], this.#aggregates, this.#states));
  }

  add(batch: Batch): void {
    const { length, parts } = batch, groups = this.#states.oneGroup(length);
    this.#columns.forEach((summary, index) => {
      // A column of its own, so that what is decoded of each is let go before the next.
      const { storage, type, rows } = parts.columns[index];
      summary.add(new Batch(summary.schema, length, { ...parts, columns: [new Column(storage, type, rows)] }), groups);
    });
  }

  state(): ColumnState[] {
    return this.#columns.map((column) => column.state());
  }

  merge(state: ColumnState[]): void {
    this.#columns.forEach((column, index) => column.merge(state[index], this.#states.oneGroup(1)));
  }

  finish(): Batch {
    const results = this.#columns.map((column) => column.finish()), numeric = results.every((result) => result.numeric);
    const names = distinctNames(this.#aggregates.map(({ name }) => name));
    const schema: Schema = [
      { name: "field", type: "string" },
      { name: "type", type: "string" },
      { name: "count", type: "int64" },
      { name: "empty", type: "int64" },
      ...names.map((name): Field => ({
        name,
        type: name === "distinct" ? "int64" : ANY_CELL.includes(name) && !numeric ? "string" : "float64",
      })),
    ];
    const summary = Batch.fromRows(schema, results.map(({ row }) => row));
    if (numeric) return summary;
    // The least and greatest cells are spelled as their columns were.
    const extremes = new Batch([], 1, { columns: results.map(({ least }) => least) });
    const sources = results.map((_, column) => [extremes, column] as const);
    return summary.copiedFrom((column) => ["min", "max"].includes(schema[column].name) ? sources : []);
  }
}

class ColumnSummary {
  readonly #field: Field;
  readonly #ofAnyCell: Accumulator[];
  readonly #ofNumbers: Accumulator[];
  readonly #results: { needsNumbers: boolean; read?: (count: number) => Column }[];
  #count = 0;
  #empty = 0;
  #seen = 0;

  /** `schema` has the one column. */
  constructor(readonly schema: Schema, aggregates: readonly Aggregate[], states: GroupStates) {
    this.#field = schema[0];
    const ofAnyCell = new Accumulators(schema, states, "summary"), ofNumbers = new Accumulators(schema, states);
    this.#results = aggregates.map((aggregate) => {
      const needsNumbers = !ANY_CELL.includes(aggregate.function);
      if (needsNumbers && this.#field.type === "time") return { needsNumbers };
      return { needsNumbers, read: (needsNumbers ? ofNumbers : ofAnyCell).plan({ ...aggregate, column: 0 }) };
    });
    this.#ofAnyCell = ofAnyCell.all;
    this.#ofNumbers = ofNumbers.all;
  }

  add(batch: Batch, groups: Groups): void {
    // Text in a column that is said to hold numbers is an error, not a finding.
    const numbers = batch.borrowedNumbers(0, isNumeric(this.#field.type));
    const empty = numbers.seen & (1 << NumberKind.empty) ? statisticsOf(numbers).emptyCount : 0;
    this.#tally(batch.length - empty, empty, numbers.seen);
    for (const accumulator of this.#active) accumulator.add(batch, groups);
  }

  state(): ColumnState {
    const accumulators = this.#active.map((accumulator) => accumulator.state(1));
    return { count: this.#count, empty: this.#empty, seen: this.#seen, accumulators };
  }

  merge({ count, empty, seen, accumulators }: ColumnState, groups: Groups): void {
    this.#tally(count, empty, seen);
    this.#active.forEach((accumulator, index) => accumulator.merge(accumulators[index], groups));
  }

  /** `numeric` says whether the least and greatest cells, as they are spelled, are plain numbers. */
  finish(): { row: Value[]; numeric: boolean; least: Column } {
    const columns = this.#results.map(({ needsNumbers, read }) =>
      needsNumbers && this.#has(NumberKind.text) ? undefined : read?.(1)
    );
    const texts = columns.map((column) =>
      !column ? "" : column.storage.cells ? cellText(column.cells(), 0) : formatValue(column.value(0), column.type)
    );
    const numeric = [0, 1].every((extreme) => {
      const { type, format } = columns[extreme]!;
      return isNumeric(type) && !(format.decimal === "," ? /[^\w+-]/ : /[^\w.+-]/).test(texts[extreme]);
    });
    return {
      row: [this.#field.name, this.#type(), this.#count, this.#empty, ...texts.map((text) => text || null)],
      numeric,
      least: columns[0]!,
    };
  }

  get #active(): Accumulator[] {
    return this.#has(NumberKind.text) ? this.#ofAnyCell : [...this.#ofAnyCell, ...this.#ofNumbers];
  }

  #has(kind: number): boolean {
    return (this.#seen & (1 << kind)) !== 0;
  }

  #tally(count: number, empty: number, seen: number): void {
    this.#count += count;
    this.#empty += empty;
    this.#seen |= seen;
  }

  #type(): string {
    if (isFixed(this.#field.type) || this.#count === 0 || this.#has(NumberKind.text)) return this.#field.type;
    return this.#has(NumberKind.decimal) ? "float" : "int";
  }
}
