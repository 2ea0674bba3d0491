import { sameAfter, sameLines } from "../agreement.ts";
import type { Agreement, Bench, Contender, Job } from "../job.ts";
import { duckdb, duckdbScan, ENGINES, polars, polarsScan } from "../peers.ts";
import { type Query, queryJob } from "../query.ts";
import { CUSTOMERS, GROUPBY, ORDERS, tableFile } from "../tables.ts";

/** The same records, with one column in the same order. */
function sameOrder(column: number): Agreement {
  return async (ours, theirs) => await sameAfter(`cut -d, -f${column}`)(ours, theirs) && await sameLines(ours, theirs);
}

export const SORTS: Query[] = [
  {
    name: "sort by number",
    table: ORDERS,
    tk: ["sort", "amount"],
    sql: "FROM t ORDER BY amount::DOUBLE",
    polars: `.sort(pl.col("amount").cast(pl.Float64))`,
    agree: sameOrder(8),
    atMost: 0.5,
  },
  {
    name: "sort by text",
    table: ORDERS,
    tk: ["sort", "email"],
    sql: "FROM t ORDER BY email",
    polars: `.sort("email")`,
    agree: sameOrder(4),
    atMost: 0.5,
  },
  {
    name: "sort, then head",
    table: ORDERS,
    tk: ["sort", "amount:desc", "then", "head", "-n", "10"],
    sql: "FROM t ORDER BY amount::DOUBLE DESC LIMIT 10",
    polars: `.sort(pl.col("amount").cast(pl.Float64), descending=True).head(10)`,
    agree: sameAfter("cut -d, -f8"),
    atMost: 0.5,
  },
];

export default function jobs(bench: Bench): Job[] {
  return [...SORTS.map((query) => queryJob(bench, query)), {
    name: "sort with --memory 256M",
    prepare: async () => [{
      name: "tk",
      command: [bench.tk, "sort", "v3", "--memory", "256M", await tableFile(bench, GROUPBY)],
    }],
  }, {
    name: "join",
    agree: sameLines,
    targets: [{ against: ENGINES, atMost: 0.45 }],
    async prepare(): Promise<Contender[]> {
      const orders = await tableFile(bench, ORDERS), customers = await tableFile(bench, CUSTOMERS);
      const both = (scan: typeof duckdbScan): string[] => [
        scan(orders, ORDERS.columns),
        scan(customers, CUSTOMERS.columns),
      ];
      return [
        { name: "tk", command: [bench.tk, "join", customers, "--on", "customer", orders] },
        await duckdb(bench, `FROM ${both(duckdbScan).join(" a JOIN ")} b USING (customer)`),
        ...await polars(bench, `${both(polarsScan).join(".join(")}, on="customer")`),
      ];
    },
  }];
}
