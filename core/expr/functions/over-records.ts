/** Declares the functions of many records. The engine computes them; expressions and help only need to know of them. */

export interface Declaration {
  /** The arguments, as for any other function. */
  readonly usage: string;
  readonly help: string;
}

/** For `group`, and for `window`, where each is over the record's whole partition. */
export const AGGREGATES = {
  count: { usage: "x?", help: "How many records there are, or how many have a value for x" },
  sum: { usage: "x", help: "The sum, exact for decimals" },
  mean: { usage: "x", help: "The mean" },
  min: { usage: "x", help: "The least value" },
  max: { usage: "x", help: "The greatest value" },
  stddev: { usage: "x", help: "The standard deviation of a sample" },
  variance: { usage: "x", help: "The variance of a sample" },
  skew: { usage: "x", help: "The skewness of a sample" },
  kurtosis: { usage: "x", help: "The kurtosis of a sample, not the excess: 3 for a normal distribution" },
  median: { usage: "x", help: "The middle value, or the mean of the two" },
  quantile: { usage: "x, fraction", help: "The value that this fraction of the values lie below" },
  mode: { usage: "x", help: "The commonest value. Of several, the least number or else the first text" },
  first: { usage: "x", help: "The first value" },
  last: { usage: "x", help: "The last value" },
  distinct: { usage: "x", help: "How many different values there are" },
  min_by: { usage: "x, key", help: "x in the record with the least key, of those that have both" },
  max_by: { usage: "x, key", help: "x in the record with the greatest key, of those that have both" },
  string_agg: { usage: "x, separator?", help: "The values as one text, with commas or the separator between them" },
  list: { usage: "x", help: "The values as a list" },
  corr: { usage: "x, y", help: "Pearson's correlation, over the records that have both" },
} as const satisfies Record<string, Declaration>;

const FRAME = 'over this record and the n - 1 before it, or over a time such as "5 minutes"';

/** For `window`. Each works within the record's partition, in its order. */
export const WINDOW_FUNCTIONS = {
  row_number: { usage: "", help: "The record's place, from 1" },
  rank: {
    usage: "x",
    help: "The place of x among the values, from 1 for the least. Equals share one, and leave a gap",
  },
  dense_rank: { usage: "x", help: "As rank, with no gaps" },
  lag: { usage: "x, n?", help: "x in the record before, or n before" },
  lead: { usage: "x, n?", help: "x in the record after, or n after" },
  cumsum: { usage: "x", help: "The sum so far" },
  cummin: { usage: "x", help: "The least value so far" },
  cummax: { usage: "x", help: "The greatest value so far" },
  fill_down: { usage: "x", help: "x, or where it is null the last value before it" },
  fill_up: { usage: "x", help: "x, or where it is null the next value after it" },
  rolling_sum: { usage: "x, n", help: `The sum ${FRAME}` },
  rolling_mean: { usage: "x, n", help: `The mean ${FRAME}` },
  rolling_min: { usage: "x, n", help: `The least value ${FRAME}` },
  rolling_max: { usage: "x, n", help: `The greatest value ${FRAME}` },
} as const satisfies Record<string, Declaration>;
