// The tables that jobs run on. They are seeded, and no row repeats.
import { run } from "../build/run.ts";
import { Random } from "../fuzz/shared/random.ts";
import { cachedFile } from "./data.ts";
import type { Bench } from "./job.ts";
import { peerProgram } from "./peers.ts";

export type ColumnType = "string" | "integer" | "number" | "datetime";

export interface Table {
  readonly name: string;
  readonly rows: number;
  readonly columns: Readonly<Record<string, ColumnType>>;
  line(random: Random, row: number, scale: number): string;
}

const padded = (number: number, digits: number): string => String(number).padStart(digits, "0");
const decimal = (units: number, places: number): string => (units / 10 ** places).toFixed(places);

/** The shape of the table that h2oai's db-benchmark groups: keys of 100 and of 100,000 values, and three measures. */
export const GROUPBY: Table = {
  name: "groupby",
  rows: 10_000_000,
  columns: {
    id1: "string",
    id2: "string",
    id3: "string",
    id4: "integer",
    id5: "integer",
    id6: "integer",
    v1: "integer",
    v2: "integer",
    v3: "number",
  },
  line(random): string {
    const upTo = (most: number): number => 1 + random.below(most);
    const texts = `id${padded(upTo(100), 3)},id${padded(upTo(100), 3)},id${padded(upTo(100_000), 10)}`;
    return `${texts},${upTo(100)},${upTo(100)},${upTo(100_000)},${upTo(5)},${upTo(15)},${decimal(upTo(1e8), 6)}`;
  },
};

const CUSTOMER_COUNT = 300_000, YEAR_START = Date.UTC(2025, 0, 1), YEAR_SECONDS = 365 * 86_400;
const COUNTRIES = "AU BR CA DE ES FR GB IN IT JP KE MX NL NO PL SE US ZA".split(" ");
const WORDS = "back box call day door fragile front gate gift late leave new office parcel ring side wrap".split(" ");
const customerId = (customer: number): string => `C${padded(customer * 7919 % 10_000_019, 8)}`;

export const ORDERS: Table = {
  name: "orders",
  rows: 2_500_000,
  columns: {
    id: "integer",
    placed: "datetime",
    customer: "string",
    email: "string",
    country: "string",
    status: "string",
    quantity: "integer",
    amount: "number",
    note: "string",
  },
  line(random, row, scale): string {
    const customer = random.below(CUSTOMER_COUNT * scale);
    const words = (): string => random.list(1, 3, () => random.pick(WORDS)).join(" ");
    return [
      1_000_001 + row,
      new Date(YEAR_START + 1000 * random.below(YEAR_SECONDS)).toISOString().replace(".000", ""),
      customerId(customer),
      `${WORDS[customer % WORDS.length]}.${customer}@example.com`,
      COUNTRIES[customer % COUNTRIES.length],
      random.pick(["placed", "paid", "shipped", "delivered", "returned"]),
      1 + random.below(12),
      decimal(100 + random.below(99_900), 2),
      random.oneIn(10) ? `"${words()}, ${random.oneIn(4) ? `""${words()}""` : words()}"` : words(),
    ].join();
  },
};

export const CUSTOMERS: Table = {
  name: "customers",
  rows: CUSTOMER_COUNT,
  columns: { customer: "string", name: "string", segment: "string", credit: "number" },
  line: (random, row) =>
    [customerId(row), `Customer ${row}`, random.pick(["home", "trade", "public"]), decimal(random.below(1e6), 2)]
      .join(),
};

/** The table as CSV, or the first `share` of it. */
export function tableFile(bench: Bench, table: Table, share = 1): Promise<string> {
  const rows = Math.ceil(table.rows * bench.scale * share), random = new Random(table.rows), step = 10_000;
  return cachedFile(bench, `${table.name}-${rows}.csv`, (path) => {
    Deno.writeTextFileSync(path, `${Object.keys(table.columns)}\n`);
    for (let row = 0; row < rows; row += step) {
      const line = (_: unknown, index: number): string => `${table.line(random, row + index, bench.scale)}\n`;
      Deno.writeTextFileSync(path, Array.from({ length: Math.min(step, rows - row) }, line).join(""), { append: true });
    }
    return Promise.resolve();
  });
}

/** The table as DuckDB writes it in another format. */
export async function convertedFile(
  bench: Bench,
  table: Table,
  ending: "csv.gz" | "jsonl" | "parquet",
): Promise<string> {
  const csv = await tableFile(bench, table), duckdb = await peerProgram(bench, "duckdb");
  const name = csv.slice(bench.folder.length + 1).replace(/csv$/, ending);
  return await cachedFile(bench, name, (path) => run(duckdb, ["-c", `COPY (FROM '${csv}') TO '${path}'`]));
}
