import { sameAfter } from "../agreement.ts";
import type { Bench, Job } from "../job.ts";
import { type Query, queryJob } from "../query.ts";
import { ORDERS } from "../tables.ts";

/** DuckDB gives a window's rows in any order, so it is not made to restore the input's. The peers add up floats. */
const sameResults = sameAfter(String.raw`awk -F, '{ printf "%s %.2f\n", $1, $NF }' | LC_ALL=C sort`);

const WINDOWS: Query[] = [
  {
    name: "running sum, 300,000 keys",
    table: ORDERS,
    typed: ["id", "amount"],
    tk: ["window", "total = cumsum(amount)", "--by", "customer"],
    sql: "SELECT *, sum(amount) OVER (PARTITION BY customer ORDER BY id ROWS UNBOUNDED PRECEDING) AS total FROM t",
    polars: `.with_columns(total=pl.col("amount").cum_sum().over("customer"))`,
    agree: sameResults,
    atMost: 0.7,
  },
  {
    name: "rank, 300,000 keys",
    table: ORDERS,
    typed: ["amount"],
    tk: ["window", "place = rank(amount)", "--by", "customer"],
    sql: "SELECT *, rank() OVER (PARTITION BY customer ORDER BY amount) AS place FROM t",
    polars: `.with_columns(place=pl.col("amount").rank("min").over("customer"))`,
    agree: sameResults,
    atMost: 0.9,
  },
];

export default function jobs(bench: Bench): Job[] {
  return WINDOWS.map((query) => queryJob(bench, query));
}
