import { type Aggregate, Batch, createGrouping, type Field, type Grouping, InputError, quoted, type Schema } from "tk";
import type { Ingredient, Operation, Result } from "./_statistics.ts";

/** One result: an operation on a column of the keys. */
export interface Statistic {
  readonly operation: Operation;
  readonly column: number;
  readonly field: Field;
}

/** The statistics of the groups in some whole blocks. */
export class Calculation {
  /** By column and group, the 64-bit integers that ranks are asked of, which the aggregates would round to doubles. */
  readonly #longs = new Map<number, bigint[][]>();

  private constructor(
    private readonly grouping: Grouping,
    private readonly statistics: readonly Statistic[],
    private readonly keyCount: number,
    longColumns: readonly number[],
  ) {
    for (const column of longColumns) this.#longs.set(column, []);
  }

  /** `by` are the columns of `schema` that tell groups apart. */
  static async create(schema: Schema, by: readonly number[], statistics: readonly Statistic[]): Promise<Calculation> {
    const longColumns: number[] = [];
    const aggregates = statistics.flatMap(({ operation, column }) =>
      operation.needs.map((need): Aggregate => {
        const isLong = /int64/.test(schema[column].type) && isRank(need);
        if (isLong) longColumns.push(column);
        const counts = isLong || need.function === "count";
        return counts ? { name: "", function: "count" } : { ...need, name: "", column, unrounded: true };
      })
    );
    return new Calculation(await createGrouping(schema, by, aggregates), statistics, by.length, longColumns);
  }

  /** Gives each record's group. */
  add(keys: Batch): Int32Array {
    const groups = this.grouping.add(keys);
    for (const [column, byGroup] of this.#longs) {
      (keys.typed(column).values as BigInt64Array).forEach((value, row) => (byGroup[groups[row]] ??= []).push(value));
    }
    return groups;
  }

  /** For each group, its statistics, and the columns that tell it apart. */
  finish(): { results: Batch; keys: Batch } {
    const aggregated = this.grouping.finish();
    for (const values of [...this.#longs.values()].flat()) values.sort((a, b) => a < b ? -1 : Number(a > b));
    let next = this.keyCount;
    const columns = this.statistics.map(({ operation, column, field }) => {
      const ingredients = operation.needs.map((need) => {
        const at = next++, longs = isRank(need) && this.#longs.get(column);
        return longs ? longs.map((sorted) => rankOf(need, sorted)) : resultsOf(aggregated, at);
      });
      const { combine } = operation;
      return ingredients[0].map((first, group) =>
        fit(combine ? combine(...ingredients.map((values) => values[group])) : first, field)
      );
    });
    return { results: Batch.of(this.statistics.map(({ field }) => field), columns), keys: aggregated };
  }
}

function isRank({ function: name }: Ingredient): boolean {
  return name === "quantile" || name === "mode";
}

function resultsOf(aggregated: Batch, column: number): Result[] {
  const isWhole = /int|time/.test(aggregated.schema[column].type), nulls = aggregated.nulls(column);
  return Array.from(aggregated.numbers(column), (_, group) => {
    const value = nulls?.[group] ? null : aggregated.exactNumber(column, group);
    return isWhole && value !== null ? BigInt(value) : value;
  });
}

function rankOf({ function: name, fraction = 0, method }: Ingredient, sorted: readonly bigint[]): bigint {
  const count = sorted.length;
  if (name === "mode") {
    let end = 0;
    // A run is the longest so far when it reaches back further than the longest did.
    for (let at = 0, longest = 0; at < count; at++) {
      if (sorted[at] === sorted[at - longest]) [end, longest] = [at, longest + 1];
    }
    return sorted[end];
  }
  const rank = method === "nearest" ? Math.ceil(fraction * count) : fraction * (count + 1);
  const place = Math.min(Math.max(rank, 1), count) - 1, below = sorted[Math.floor(place)];
  const beyond = Number(sorted[Math.ceil(place)] - below) * (place % 1), floor = below + BigInt(Math.floor(beyond));
  return floor < 0n && !Number.isInteger(beyond) ? floor + 1n : floor;
}

/** A result as a value of its field. An integer is cut towards zero, and must be in range. */
function fit(result: Result, { name, type }: Field): Result {
  if (type === "time") return result;
  if (type.startsWith("float")) return Number(result ?? NaN);
  const bits = Number(/\d+/.exec(type));
  const whole = typeof result === "bigint" ? result : Number.isFinite(result) ? BigInt(Math.trunc(result!)) : undefined;
  if (whole !== undefined && whole === (type.startsWith("u") ? BigInt.asUintN : BigInt.asIntN)(bits, whole)) {
    return bits === 64 ? whole : Number(whole);
  }
  throw new InputError(`The result ${quoted(name)} is ${result ?? NaN}, which does not fit ${type}`, {
    hint: "A result has the type of its column: give that a wider one, or d",
  });
}
