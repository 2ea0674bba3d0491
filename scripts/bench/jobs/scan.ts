import { sameAfter, sameButForQuotes, sameRows } from "../agreement.ts";
import type { Bench, Contender, Job } from "../job.ts";
import { duckdb, duckdbScan, ENGINES, polars, polarsScan } from "../peers.ts";
import { type Query, queryJob } from "../query.ts";
import { convertedFile, ORDERS, tableFile } from "../tables.ts";

export const SCANS: Query[] = [
  {
    name: "count",
    table: ORDERS,
    tk: ["count"],
    sql: "SELECT count() FROM t",
    polars: ".select(pl.len())",
    qsv: ["count"],
    zsv: (file) => ["count", "--parser", "fast", "--parallel", file],
    agree: sameAfter("tail -n 1"),
  },
  {
    name: "select",
    table: ORDERS,
    tk: ["select", "id,email,amount"],
    sql: "SELECT id, email, amount FROM t",
    polars: `.select("id", "email", "amount")`,
    qsv: ["select", "id,email,amount"],
    zsv: (file) => ["select", "--parser", "fast", "--parallel", "-W", file, "--", "id", "email", "amount"],
    agree: sameButForQuotes,
  },
  {
    name: "filter",
    table: ORDERS,
    tk: ["filter", "amount > 900"],
    sql: "FROM t WHERE amount::DOUBLE > 900",
    polars: `.filter(pl.col("amount").cast(pl.Float64) > 900)`,
    agree: sameButForQuotes,
  },
  {
    name: "stats",
    table: ORDERS,
    typed: ["id", "quantity", "amount"],
    tk: ["stats", "then", "filter", 'field == "amount"', "then", "select", "min,max"],
    sql: "SELECT min(amount), max(amount), min(COLUMNS(*)), max(COLUMNS(*)) FROM t",
    agree: sameAfter("awk -F, 'NR == 2 { print $1 + 0, $2 + 0 }'"),
  },
];

const POLARS_READERS = { "csv.gz": "scan_csv", jsonl: "scan_ndjson", parquet: "scan_parquet" };

function groupFrom(bench: Bench, ending: keyof typeof POLARS_READERS): Job {
  return {
    name: `group from ${ending}`,
    agree: sameRows,
    targets: [{ against: ENGINES }],
    async prepare(): Promise<Contender[]> {
      const file = await convertedFile(bench, ORDERS, ending);
      const frame = `pl.${POLARS_READERS[ending]}("${file}").group_by("country").agg(total=pl.col("amount").sum())`;
      return [
        { name: "tk", command: [bench.tk, "group", "country", "total = sum(amount)", file] },
        await duckdb(bench, `SELECT country, sum(amount) AS total FROM '${file}' GROUP BY country`),
        ...await polars(bench, frame),
      ];
    },
  };
}

export default function jobs(bench: Bench): Job[] {
  return [...SCANS.map((query) => queryJob(bench, query)), {
    name: "CSV to JSON Lines",
    targets: [{ against: ENGINES }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, ORDERS);
      return [
        { name: "tk", command: [bench.tk, "cat", file, "--to", "jsonl"] },
        await duckdb(bench, `FROM ${duckdbScan(file, ORDERS.columns)}`, "FORMAT json"),
        ...await polars(bench, polarsScan(file, ORDERS.columns), "ndjson"),
      ];
    },
  }, ...(["csv.gz", "jsonl", "parquet"] as const).map((ending) => groupFrom(bench, ending))];
}
