import { sameAfter, sameButForQuotes, sameRows } from "../agreement.ts";
import type { Bench, Job } from "../job.ts";
import { type Query, queryJob } from "../query.ts";
import { ORDERS } from "../tables.ts";

const PATTERN = "^(gift|wrap)[.][0-9]*77@";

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
    atMost: 2.5,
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
    atMost: 0.95,
  },
  {
    name: "filter",
    table: ORDERS,
    tk: ["filter", "amount > 900"],
    sql: "FROM t WHERE amount::DOUBLE > 900",
    polars: `.filter(pl.col("amount").cast(pl.Float64) > 900)`,
    agree: sameButForQuotes,
    atMost: 0.45,
  },
  {
    name: "regex filter",
    table: ORDERS,
    tk: ["filter", `matches(email, "${PATTERN}")`],
    sql: `FROM t WHERE regexp_matches(email, '${PATTERN}')`,
    polars: `.filter(pl.col("email").str.contains("${PATTERN}"))`,
    qsv: ["search", "--select", "email", PATTERN],
    agree: sameButForQuotes,
    atMost: 0.7,
  },
  {
    name: "round(quantity * amount, 2)",
    table: ORDERS,
    tk: ["map", "total = round(quantity * amount, 2)"],
    sql: "SELECT *, round(quantity::INTEGER * amount::DOUBLE, 2) AS total FROM t",
    polars: `.with_columns(total=(pl.col("quantity").cast(pl.Int64) * pl.col("amount").cast(pl.Float64)).round(2))`,
    agree: sameAfter(String.raw`sed 's/"//g; s/\.0$//'`),
    atMost: 0.6,
  },
  {
    name: "upper and split_part",
    table: ORDERS,
    tk: ["map", `status = upper(status); user = split_part(email, "@", 1)`],
    sql: "SELECT * REPLACE (upper(status) AS status), split_part(email, '@', 1) AS user FROM t",
    polars: `.with_columns(pl.col("status").str.to_uppercase(), user=pl.col("email").str.split("@").list.first())`,
    agree: sameButForQuotes,
    atMost: 0.6,
  },
  {
    name: "sum by month, with format_time",
    table: ORDERS,
    typed: ["placed", "amount"],
    tk: ["map", `month = format_time(placed, "%Y-%m")`, "then", "group", "month", "total = sum(amount)"],
    sql: "SELECT strftime(placed, '%Y-%m') AS month, sum(amount) AS total FROM t GROUP BY month",
    polars: `.group_by(month=pl.col("placed").dt.strftime("%Y-%m")).agg(total=pl.col("amount").sum())`,
    agree: sameRows,
    atMost: 0.7,
  },
  {
    name: "stats",
    table: ORDERS,
    typed: ["id", "quantity", "amount"],
    tk: ["stats", "then", "filter", 'field == "amount"', "then", "select", "min,max"],
    sql: "SELECT min(amount), max(amount), min(COLUMNS(*)), max(COLUMNS(*)) FROM t",
    agree: sameAfter("awk -F, 'NR == 2 { print $1 + 0, $2 + 0 }'"),
    atMost: 0.65,
  },
];

export default function jobs(bench: Bench): Job[] {
  return SCANS.map((query) => queryJob(bench, query));
}
