import { sameAfter, sameRows } from "../agreement.ts";
import type { Bench, Job } from "../job.ts";
import { type Query, queryJob } from "../query.ts";
import { GROUPBY, ORDERS, tableFile } from "../tables.ts";

const SQL_NAMES: Record<string, string> = { mean: "avg" }, POLARS_NAMES: Record<string, string> = { stddev: "std" };

/** `aggregates` are such as `sum(v1)`. */
function grouping(name: string, keys: string[], aggregates: string[], atMost?: number): Query {
  const parts = aggregates.map((text, index) => [`a${index}`, ...text.split(/[()]/)]);
  const sql = parts.map(([as, call, of]) => `${SQL_NAMES[call] ?? call}(${of}) AS ${as}`);
  const polars = parts.map(([as, call, of]) =>
    `${as}=${of ? `pl.col("${of}").${POLARS_NAMES[call] ?? call}()` : "pl.len()"}`
  );
  return {
    name,
    table: GROUPBY,
    typed: Object.keys(GROUPBY.columns),
    tk: ["group", keys.join(), aggregates.map((text, index) => `a${index} = ${text}`).join()],
    sql: `SELECT ${keys}, ${sql} FROM t GROUP BY ${keys}`,
    polars: `.group_by(${JSON.stringify(keys)}).agg(${polars})`,
    agree: sameRows,
    atMost,
  };
}

const SIX_KEYS = ["id1", "id2", "id3", "id4", "id5", "id6"];
const MOST_KEYS = grouping("group, ten million keys of six columns", SIX_KEYS, ["sum(v3)", "count()"], 0.9);

export const GROUPINGS: Query[] = [
  grouping("group, 100 keys", ["id1"], ["sum(v1)"], 0.55),
  grouping("group, 10,000 keys of two columns", ["id1", "id2"], ["sum(v1)"], 0.65),
  grouping("group, 100,000 keys", ["id3"], ["sum(v1)", "mean(v3)"], 0.7),
  grouping("median and stddev, 10,000 keys", ["id4", "id5"], ["median(v3)", "stddev(v3)"], 0.8),
  MOST_KEYS,
  {
    name: "frequency, 300,000 keys",
    table: ORDERS,
    tk: ["frequency", "email", "then", "select", "email,count"],
    sql: "SELECT email, count() AS count FROM t GROUP BY email ORDER BY count DESC",
    polars: `.group_by("email").agg(count=pl.len()).sort("count", descending=True)`,
    agree: sameRows,
  },
  {
    name: "distinct values by key",
    table: ORDERS,
    tk: ["group", "status", "n = distinct(customer)"],
    sql: "SELECT status, count(DISTINCT customer) AS n FROM t GROUP BY status",
    polars: `.group_by("status").agg(n=pl.col("customer").n_unique())`,
    agree: sameRows,
  },
  {
    name: "dedup",
    table: ORDERS,
    tk: ["dedup", "--on", "customer"],
    sql: "SELECT DISTINCT ON (customer) * FROM t",
    polars: `.unique("customer", keep="first", maintain_order=True)`,
    // DuckDB keeps any record of a key.
    agree: sameAfter("cut -d, -f3 | sort"),
    atMost: 0.6,
  },
];

export default function jobs(bench: Bench): Job[] {
  return [...GROUPINGS.map((query) => queryJob(bench, query)), {
    name: "group, ten million keys with --memory 256M",
    async prepare() {
      const command = [bench.tk, ...MOST_KEYS.tk, await tableFile(bench, GROUPBY)];
      return [{ name: "tk", command: [...command, "--memory", "256M"] }, { name: "in memory", command }];
    },
  }];
}
