import { quoted, UsageError } from "../../base/errors.ts";
import type { AGGREGATES } from "../../expr/functions/over-records.ts";
import type { Numeric } from "../../values/decimal.ts";
import type { TimeUse } from "../../values/time-cell.ts";
import type { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Accumulator, exactColumn, integerColumn, lazyColumn, numberColumn } from "./accumulator.ts";
import { CollectState } from "./collect.ts";
import { Correlation } from "./correlation.ts";
import { Counts, Distinct } from "./counts.ts";
import { type ExternalCall, ExternalState } from "./external.ts";
import { Moments } from "./moments.ts";
import { PickByState } from "./pick-by.ts";
import { FirstLastState, MinMaxState } from "./picks.ts";
import { type QuantileMethod, QuantileState } from "./quantiles.ts";
import { roundResult } from "./round.ts";
import type { GroupStates } from "./states.ts";
import { Sums } from "./sums.ts";

/** Stands for the name of a plugin's aggregate, which may be the same as a built-in's. */
export const EXTERNAL = "external" as Aggregate["function"];
/** Those that give one of the cells. */
export const PICKING: readonly string[] = ["min", "max", "first", "last", "min_by", "max_by"];
/** Those that do not need numbers. */
const OF_ANY_CELL: readonly string[] = [...PICKING, EXTERNAL, "count", "distinct", "mode", "string_agg", "list"];

/** One result for each group. Of a `time` column, means and quantiles are times, and spreads are in microseconds. */
export interface Aggregate {
  /** The name of the result's column. */
  readonly name: string;
  readonly function: keyof typeof AGGREGATES;
  /** The column to work on. Only `count` can do without, and then counts records. */
  readonly column?: number;
  /** For `min_by` and `max_by`: the key's column. For `corr`: the second column. */
  readonly other?: number;
  /** For `string_agg`. The default is a comma. */
  readonly separator?: string;
  /** For `stddev`, `variance`, `skew` and `kurtosis`: of the population, rather than estimated from a sample. */
  readonly population?: boolean;
  /** For `quantile`: from 0 to 1. */
  readonly fraction?: number;
  /** For `quantile` and `median`. The default is `linear`. */
  readonly method?: QuantileMethod;
  /** Keeps all the digits of a float, rather than 15. */
  readonly unrounded?: boolean;
  /** @internal */
  readonly external?: ExternalCall;
}

/** Reads an aggregate of `count` groups. If that `isLast`, nothing is added later, so it may be read late. */
export type Result = (count: number, isLast?: boolean) => Column;

/** The accumulators that a list of aggregates needs. Those that need the same one share it. */
export class Accumulators {
  readonly #byPurpose = new Map<string, Accumulator>();

  constructor(
    private readonly schema: Schema,
    private readonly states: GroupStates,
    private readonly use: TimeUse = "order",
  ) {}

  get all(): Accumulator[] {
    return [...this.#byPurpose.values()];
  }

  /** Makes what `aggregate` needs, and gives the function that reads its result for `count` groups. */
  plan(aggregate: Aggregate, others: readonly Aggregate[] = []): Result {
    const { function: name, population = false, fraction = 0.5, method = "linear" } = aggregate;
    const column = aggregate.column!, field = this.schema[column];
    if (!field && name !== "count") throw new TypeError(`The aggregate ${name} needs a column`);
    const round = aggregate.unrounded ? (value: number) => value : roundResult;
    const numbers = (compute: (group: number, count: number) => number | undefined, mayBeTime = false) => {
      const type = mayBeTime ? field.type : "float64";
      return (count: number): Column =>
        numberColumn(count, (group) => {
          const value = compute(group, count);
          return value === undefined || type === "time" ? value : round(value);
        }, type);
    };
    const share = <Kind extends Accumulator>(purpose: string, make: () => Kind): Kind => {
      const key = `${purpose} ${column}`;
      if (!this.#byPurpose.has(key)) this.#byPurpose.set(key, make());
      return this.#byPurpose.get(key) as Kind;
    };
    const isOfNumbers = others.some((other) => other.column === column && !OF_ANY_CELL.includes(other.function));
    const { other, external } = aggregate;
    if (external) {
      const held = share(`${name} ${aggregate.name}`, () => new ExternalState(external, this.schema, [column, other!]));
      return (count) => held.result(count, round);
    }
    if (!this.schema[other!] && ["min_by", "max_by", "corr"].includes(name)) {
      throw new TypeError(`The aggregate ${name} needs another column`);
    }
    switch (name) {
      case "min_by":
      case "max_by": {
        const key = { column: other!, descending: name === "max_by" };
        const picks = share(`${name} ${other}`, () => new PickByState(column, field, key));
        return (count) => picks.result(count);
      }
      case "string_agg":
      case "list": {
        const separator = name === "list" ? undefined : aggregate.separator ?? ",";
        const cells = share(`${name} ${separator}`, () => new CollectState(column, separator));
        return (count) => cells.result(count);
      }
      case "corr": {
        const sums = share(`${name} ${other}`, () => new Correlation(this.states, [column, other!]));
        return numbers((group) => sums.correlation(group));
      }
      case "count": {
        // Beside a mean, it counts what the mean does.
        const counts = share(name, () => new Counts(this.states, column, isOfNumbers));
        return (count, isLast) =>
          isLast ? lazyColumn(count, "int64", (group) => counts.count(group)) : integerColumn(counts.state(count));
      }
      case "distinct": {
        const distinct = share(name, () => new Distinct(this.states.heap, column, field.type));
        return (count) => integerColumn(distinct.counts(count));
      }
      case "sum":
      case "mean": {
        const sums = share("sums", () => new Sums(this.states, column));
        if (name === "mean") return numbers((group) => sums.mean(group), true);
        if (field.type === "time") throw new UsageError(`Cannot add up ${quoted(field.name)}: it holds times`);
        return (count, isLast) => isLast && sums.lazySums(count) || sums.sums(count, round);
      }
      case "min":
      case "max": {
        const extremes = share(name, () => new MinMaxState(column, field, name === "max" ? 1 : -1, this.use));
        return (count) => extremes.result(count);
      }
      case "first":
      case "last": {
        const ends = share(name, () => new FirstLastState(column, field, name));
        return (count) => ends.result(count);
      }
      case "variance":
      case "stddev": {
        const moments = share("squares", () => new Moments(this.states, column, 2));
        return numbers((group) => {
          const variance = moments.variance(group, !population);
          return name === "stddev" && variance ? Math.sqrt(variance) : variance;
        });
      }
      case "skew":
      case "kurtosis": {
        const moments = share("powers", () => new Moments(this.states, column, 4));
        return numbers((group) => moments[name](group, !population));
      }
      case "median":
      case "quantile":
      case "mode": {
        const ranks = share(
          "ranks",
          () => new QuantileState(column, name === "mode" && !isOfNumbers ? this.states.heap : undefined),
        );
        const pick = (group: number, count: number): Numeric | undefined =>
          name === "mode" ? ranks.mode(group, count)?.value : ranks.quantile(group, count, fraction, method);
        const ofFloats = numbers((group, count) => pick(group, count) as number | undefined, true);
        return (count) =>
          ranks.modesAsText(count) ??
            (ranks.isExact ? exactColumn(count, (group) => pick(group, count)) : ofFloats(count));
      }
    }
  }
}
